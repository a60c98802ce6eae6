//! Finds the columns that add to a job: a date's first and last year, a maker's qualifier, a picture's text.

use anyhow::{Result, ensure};
use vitrine_shared::dates;
use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::WordList;

use super::jobs::{self, Jobs};
use super::names::{BEGIN, END, RIGHTS};
use super::{Name, Survey, fields};
use crate::export::publicity::Flag;
use crate::export::records::year_of;
use crate::export::table::Prominence;

static QUALIFIER_COLUMNS: WordList = WordList::new("qualifier.column");
static ROLE_COLUMNS: WordList = WordList::new("qualifier.role");
static PUBLIC_DOMAIN: WordList = WordList::new("rights.public");
static ALT_TEXTS: WordList = WordList::new("picture.alt");

#[derive(Default)]
pub struct Companions {
    /// The first year's column, and any for the last.
    pub years: Vec<usize>,
    pub qualifiers: Vec<usize>,
    pub alt_text: Vec<usize>,
    pub rights: Vec<usize>,
    pub public_domain: Vec<usize>,
    pub cover: Vec<usize>,
    /// Columns that can hold a record's pictures back.
    pub picture_flags: Vec<(usize, Flag)>,
}

/// How a column speaks of a maker.
#[derive(Clone, Copy, PartialEq)]
pub enum Qualifier {
    /// It goes before the name, as "Workshop of".
    Prefix,
    Suffix,
    /// It is mostly "Painter" or the like, and now and then "After" or "Donor".
    Role,
    /// It names the maker again, perhaps with a qualifier.
    Statement,
}

impl Qualifier {
    pub fn named(name: &Name) -> Self {
        let has_word = |word: &str| name.own_words().iter().any(|own| own == word);
        if has_word("suffix") {
            Self::Suffix
        } else if ROLE_COLUMNS.find_in(name.own_words()).is_some() {
            Self::Role
        } else if QUALIFIER_COLUMNS.find_in(name.own_words()).is_some() && !has_word("attribution") {
            Self::Prefix
        } else {
            Self::Statement
        }
    }
}

impl Companions {
    pub(super) fn find(survey: &Survey, jobs: &Jobs) -> Result<Self> {
        let config = survey.given.config;
        let years =
            survey.configured("years", config.years.as_ref())?.unwrap_or_else(|| year_columns(survey, jobs));
        ensure!(
            years.len() <= 2,
            "`years` under [export] names the columns of the first and the last year, and no more"
        );
        let named = |list: &WordList| -> Vec<usize> {
            let is_named = |column: &usize| list.has(&survey.names[*column].own_words().concat());
            usable(survey)
                .filter(|column| {
                    is_named(column)
                        && survey.is_allowed(*column)
                        && survey.names[*column].prominence == Prominence::Main
                })
                .collect()
        };
        let alt_text =
            || named(&ALT_TEXTS).into_iter().filter(|_| jobs.contains_key(&Role::Picture)).take(1).collect();
        let flag = |column: usize| {
            Some((
                column,
                Flag::named(survey.name(column)).filter(|flag| flag.is_of_picture && flag.is_telling)?,
            ))
        };
        Ok(Self {
            years,
            qualifiers: survey
                .configured("qualifiers", config.qualifiers.as_ref())?
                .unwrap_or_else(|| qualifier_columns(survey, jobs)),
            alt_text: survey.configured("alt_text", config.alt_text.as_ref())?.unwrap_or_else(alt_text),
            rights: survey.configured("rights", config.rights.as_ref())?.unwrap_or_else(|| named(&RIGHTS)),
            public_domain: if config.rights.is_some() { Vec::new() } else { named(&PUBLIC_DOMAIN) },
            cover: survey.configured("cover", config.cover.as_ref())?.unwrap_or_default(),
            picture_flags: survey
                .columns()
                .filter(|_| config.public_rows.is_none())
                .filter_map(flag)
                .collect(),
        })
    }
}

fn usable<'a>(survey: &'a Survey) -> impl Iterator<Item = usize> + 'a {
    survey.columns().filter(|column| {
        let is_current = survey.names[*column].prominence != Prominence::Superseded;
        survey.profiles[*column].filled > 0 && is_current && !survey.is_barred(*column)
    })
}

/// Whether the name and values say that it is one end of a range of years, of the object and not of its maker.
pub(super) fn is_year_column(survey: &Survey, column: usize, own_end: &WordList) -> bool {
    let name = &survey.names[column];
    let is_of_date = name.mentions(Role::Date)
        || name.words.len() == 1
        || name.words.iter().any(|word| Role::Date.is_filler(word));
    name.has(own_end)
        && name.has(&BEGIN) != name.has(&END)
        && is_of_date
        && !name.is_vetoed(Role::Date)
        && survey.profiles[column].share(|value| value == "0" || year_of(value).is_some()) >= 0.8
        && !fields::is_private(survey, column)
}

fn year_columns(survey: &Survey, jobs: &Jobs) -> Vec<usize> {
    let date = jobs.get(&Role::Date).map(|job| job.columns[0]);
    // They say no more than the date does. With no public date, they are public only as any field is.
    let is_seen = |column: usize| {
        date.is_some() || (survey.is_allowed(column) && survey.given.config.columns(Role::Date).is_none())
    };
    let candidates =
        |end| usable(survey).filter(move |column| is_seen(*column) && is_year_column(survey, *column, end));
    let agreement = |column: usize| date.map_or(1.0, |date| agreement(survey, column, date));
    let begin = candidates(&BEGIN)
        .filter(|column| agreement(*column) >= 0.5)
        .reduce(|a, b| if agreement(b) > agreement(a) { b } else { a });
    let Some(begin) = begin else { return Vec::new() };
    let end = candidates(&END).min_by_key(|column| column.abs_diff(begin + 1));
    [begin].into_iter().chain(end).collect()
}

/// How often a first year is near the date beside it. A year of birth is not.
fn agreement(survey: &Survey, begin: usize, date: usize) -> f32 {
    let is_near = |sampled: &super::profile::Sampled| {
        let [first, last] = dates::years(survey.profiles[date].in_row(sampled.row)?)?;
        let year = year_of(sampled.values[0])?;
        let slack = if first < 1400 { 200 } else { 15 };
        Some(
            (first - slack..=last + slack).contains(&year) || (first - slack..=last + slack).contains(&-year),
        )
    };
    let verdicts: Vec<bool> = survey.profiles[begin].sample().iter().filter_map(is_near).collect();
    if verdicts.is_empty() {
        0.5
    } else {
        verdicts.iter().filter(|is_near| **is_near).count() as f32 / verdicts.len() as f32
    }
}

fn qualifier_columns(survey: &Survey, jobs: &Jobs) -> Vec<usize> {
    let Some(makers) = jobs.get(&Role::Maker).map(|job| &job.columns) else { return Vec::new() };
    let maker = &survey.names[makers[0]];
    let other_makers: Vec<usize> =
        jobs::candidates(survey).iter().filter(|own| own.role == Role::Maker).map(|own| own.column).collect();
    let qualifies = |column: &usize| {
        let name = &survey.names[*column];
        let is_beside = name.parent_words() == maker.parent_words() || name.parent_words() == maker.words;
        // A table that links objects to people holds their roles.
        let is_in_link_table = [name, maker]
            .iter()
            .all(|own| !own.parent_words().is_empty() && own.prominence == Prominence::Main)
            && !name.mentions(Role::Picture);
        let is_filler = |word: &String| {
            QUALIFIER_COLUMNS.has(word)
                || ROLE_COLUMNS.has(word)
                || Role::Maker.is_filler(word)
                || maker.words.contains(word)
                || word.parse::<u32>().is_ok()
        };
        let is_of_maker = name.mentions(Role::Maker) || name.own_words().iter().all(is_filler);
        match Qualifier::named(name) {
            Qualifier::Statement => {
                is_beside
                    && other_makers.contains(column)
                    && (name.words == ["attribution"]
                        || name.words.iter().any(|word| maker.words.contains(word)))
            }
            _ => (is_beside || is_in_link_table) && is_of_maker,
        }
    };
    usable(survey).filter(|column| !makers.contains(column) && qualifies(column)).collect()
}
