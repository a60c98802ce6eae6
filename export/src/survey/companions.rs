//! Finds the columns that add to a job: a date's first and last year, a maker's qualifier, a picture's text.

use anyhow::{Result, ensure};
use vitrine_shared::dates;
use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::WordList;

use super::evidence::Survey;
use super::jobs::{Candidate, Jobs};
use super::profile::{MOST, Sampled};
use super::technical::is_year_column;
use crate::name_kinds::{QUALIFIER_COLUMNS, Qualifier};
use crate::names::{BEGIN, END, RIGHTS, ROLE_COLUMNS};
use crate::proposal::Companions;
use crate::systems::{Pattern, place_among};
use crate::table::Prominence;
use crate::values::year_of;

static PUBLIC_DOMAIN: WordList = WordList::new("rights.public");
static ALT_TEXTS: WordList = WordList::new("picture.alt");
static WARNINGS: WordList = WordList::new("cover");

pub(super) fn find(survey: &Survey, jobs: &Jobs, candidates: &[Candidate]) -> Result<Companions> {
    let config = survey.given.config;
    let years =
        survey.configured("years", config.years.as_ref())?.unwrap_or_else(|| year_columns(survey, jobs));
    ensure!(
        years.len() <= 2,
        "`years` under [export] names the columns of the first and the last year, and no more"
    );
    let named = |list: &WordList| -> Vec<usize> {
        let is_named = |column: &usize| {
            let name = &survey.names[*column];
            list.has(&name.own_words().concat()) && name.prominence == Prominence::Main
        };
        usable(survey).filter(|column| is_named(column) && survey.is_allowed(*column)).collect()
    };
    let has_pictures = jobs.contains_key(&Role::Picture);
    let alt_text = || named(&ALT_TEXTS).into_iter().filter(|_| has_pictures).take(1).collect();
    let public_domain = || if config.rights.is_some() { Vec::new() } else { named(&PUBLIC_DOMAIN) };

    let beside_makers = qualifier_columns(survey, jobs, candidates);
    let kind = |column: usize| Qualifier::named(&survey.names[column]);
    // A fuller statement stands in place of the name, and so needs a place on any allow-list.
    let may_be_shown = |column: &usize| {
        survey.may_be_given_a_job(*column)
            && (kind(*column) != Qualifier::Statement || survey.is_allowed(*column))
    };
    let qualifiers = || beside_makers.iter().copied().filter(may_be_shown).collect();
    Ok(Companions {
        years,
        qualifiers: survey.configured("qualifiers", config.qualifiers.as_ref())?.unwrap_or_else(qualifiers),
        roles: beside_makers.iter().copied().filter(|column| kind(*column) == Qualifier::Role).collect(),
        alt_text: survey.configured("alt_text", config.alt_text.as_ref())?.unwrap_or_else(alt_text),
        rights: survey.configured("rights", config.rights.as_ref())?.unwrap_or_else(|| named(&RIGHTS)),
        public_domain: survey
            .configured("public_domain", config.public_domain.as_ref())?
            .unwrap_or_else(public_domain),
        cover: cover_columns(survey, has_pictures)?,
    })
}

/// The owner's, hidden or not, and any content warning that the owner has not spoken of.
fn cover_columns(survey: &Survey, has_pictures: bool) -> Result<Vec<usize>> {
    let given = survey.given;
    let mut columns = given.all_with_namesakes("cover", &given.config.cover.clone().unwrap_or_default())?;
    let wants_none = given.config.cover.is_some() && columns.is_empty() && given.config.columns.is_none();
    let is_settled = |column: usize| given.config.cover.is_some() && given.plan_has_seen(column);
    let is_warning = |column: &usize| {
        let name = &survey.names[*column];
        name.has(&WARNINGS) && name.prominence != Prominence::Superseded && survey.flag(*column).is_none()
    };
    if has_pictures && !wants_none {
        let guessed = survey.columns().filter(|column| is_warning(column) && !is_settled(*column));
        columns.extend(guessed.filter(|column| !columns.contains(column)).collect::<Vec<_>>());
    }
    Ok(columns)
}

fn usable<'a>(survey: &'a Survey) -> impl Iterator<Item = usize> + 'a {
    filled(survey).filter(|column| survey.may_be_given_a_job(*column))
}

fn filled<'a>(survey: &'a Survey) -> impl Iterator<Item = usize> + 'a {
    let is_current = |column: &usize| survey.names[*column].prominence != Prominence::Superseded;
    survey.columns().filter(move |column| survey.profiles[*column].filled > 0 && is_current(column))
}

fn year_columns(survey: &Survey, jobs: &Jobs) -> Vec<usize> {
    let date = jobs.get(&Role::Date).map(|job| job.columns[0]);
    // They say no more than the date does. With no public date, they are public only as any field is.
    let is_seen = |column: usize| {
        date.is_some() || (survey.is_allowed(column) && survey.given.config.columns(Role::Date).is_none())
    };
    let table = survey.given.table;
    let named = |patterns: &[Pattern]| {
        usable(survey).find(|at| is_seen(*at) && place_among(patterns, table.plain_heading(*at)).is_some())
    };
    if let Some((first, system)) = table.system.and_then(|system| Some((named(&system.first_year)?, system)))
    {
        return [first].into_iter().chain(named(&system.last_year)).collect();
    }
    let candidates =
        |end| usable(survey).filter(move |column| is_seen(*column) && is_year_column(survey, *column, end));
    let agreement = |column: usize| date.map_or(1.0, |date| agreement(survey, column, date));
    let begin = candidates(&BEGIN)
        .filter(|column| agreement(*column) >= MOST)
        .reduce(|a, b| if agreement(b) > agreement(a) { b } else { a });
    let Some(begin) = begin else { return Vec::new() };
    let end = candidates(&END).min_by_key(|column| column.abs_diff(begin + 1));
    [begin].into_iter().chain(end).collect()
}

/// How often a first year is near the date beside it. A year of birth is not.
fn agreement(survey: &Survey, begin: usize, date: usize) -> f32 {
    let is_near = |sampled: &Sampled| {
        let [first, last] = dates::years(survey.profiles[date].in_row(sampled.row)?)?;
        let year = year_of(sampled.values[0])?;
        let slack = if first < 1400 { 200 } else { 15 };
        Some(
            (first - slack..=last + slack).contains(&year) || (first - slack..=last + slack).contains(&-year),
        )
    };
    let verdicts: Vec<bool> = survey.profiles[begin].sample().iter().filter_map(is_near).collect();
    if verdicts.is_empty() {
        MOST
    } else {
        verdicts.iter().filter(|is_near| **is_near).count() as f32 / verdicts.len() as f32
    }
}

fn qualifier_columns(survey: &Survey, jobs: &Jobs, candidates: &[Candidate]) -> Vec<usize> {
    let Some(makers) = jobs.get(&Role::Maker).map(|job| &job.columns) else { return Vec::new() };
    let maker = &survey.names[makers[0]];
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
                    && candidates.iter().any(|own| own.role == Role::Maker && own.column == *column)
                    && (name.words == ["attribution"]
                        || name.words.iter().any(|word| maker.words.contains(word)))
            }
            _ => (is_beside || is_in_link_table) && is_of_maker,
        }
    };
    filled(survey).filter(|column| !makers.contains(column) && qualifies(column)).collect()
}
