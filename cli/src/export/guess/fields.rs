//! Decides the fate of each column that has no job: shown, a filter too, or left out and why.

use anyhow::{Result, bail};
use vitrine_shared::record::Standing;
use vitrine_shared::roles::{Role, looks_private};
use vitrine_shared::vocabulary::{UNSURE, WordList, tokens};

use super::companions::is_year_column;
use super::names::{BEGIN, END, FACETS, LABEL_WORDS, PLAIN, RIGHTS};
use super::{Plan, Qualifier, Survey};
use crate::export::publicity::Flag;
use crate::export::table::Prominence;
use crate::export::values::{
    as_flag, is_encoded, is_media_type, is_number, is_path, is_personal, is_timestamp, is_web_address,
    is_zero,
};

static TECHNICAL: WordList = WordList::new("technical");
static LOCATIONS: WordList = WordList::new("private.location");
static INSIDE: WordList = WordList::new("location.inside");
static PRIVATE_STARTS: WordList = WordList::new("notes.private");

/// With fewer filled cells, how varied they are says little.
const FEW_CELLS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Shown,
    /// It has a job, or adds to one, and is not shown again.
    Used,
    Empty,
    Private,
    /// By `hide_fields` or a schema.
    Hidden,
    /// It would be shown, but for an allow-list.
    Unlisted,
    /// What it holds.
    Technical(&'static str),
}

impl Fate {
    /// Whether the gate must look for its values elsewhere in a record.
    pub fn is_secret(self) -> bool {
        matches!(self, Self::Private | Self::Hidden | Self::Unlisted)
    }
}

pub(super) fn choose(survey: &Survey, plan: &mut Plan) -> Result<()> {
    plan.fates = survey.columns().map(|column| fate(survey, plan, column)).collect();
    let is_shown = |column: &usize| plan.fates[*column] == Fate::Shown;
    let leading =
        [Role::Maker, Role::Date, Role::Number].into_iter().flat_map(|role| plan.columns(role)).copied();
    let order: Vec<usize> =
        survey.listed.clone().unwrap_or_else(|| leading.chain(survey.columns()).collect());
    let mut is_placed = vec![false; plan.fates.len()];
    plan.fields = order
        .into_iter()
        .filter(is_shown)
        .filter(|column| !std::mem::replace(&mut is_placed[*column], true))
        .collect();

    let suits = |column: &usize| {
        !plan.jobs_of(*column).any(|job| job != Role::Title) && suits_a_facet(survey, *column)
    };
    let guessed = || plan.fields.iter().copied().filter(suits).collect();
    let facets: Vec<usize> =
        survey.configured("facets", survey.given.config.facets.as_ref())?.unwrap_or_else(guessed);
    for column in facets.iter().filter(|column| !plan.fields.contains(column)) {
        if survey.listed.is_some() || plan.fates[*column].is_secret() {
            bail!("the facet \"{}\" is not public: add it to `fields` under [export]", survey.name(*column));
        }
    }
    for column in &facets {
        if std::mem::replace(&mut plan.fates[*column], Fate::Shown) != Fate::Shown {
            plan.fields.push(*column);
        }
    }
    plan.facets = facets;
    Ok(())
}

fn fate(survey: &Survey, plan: &Plan, column: usize) -> Fate {
    let is_described = survey.given.schema.is_some() && survey.standings[column] == Standing::Public;
    let has_job = plan.jobs_of(column).next().is_some();
    match guessed_fate(survey, plan, column) {
        _ if survey.is_barred(column) => Fate::Hidden,
        _ if survey.listed.is_some() && survey.is_allowed(column) => Fate::Shown,
        // A schema has said what is public, whatever the guess.
        Fate::Private | Fate::Technical(_) if is_described && survey.listed.is_none() => Fate::Shown,
        Fate::Shown if !survey.is_allowed(column) => {
            if has_job {
                Fate::Used
            } else {
                Fate::Unlisted
            }
        }
        fate => fate,
    }
}

fn guessed_fate(survey: &Survey, plan: &Plan, column: usize) -> Fate {
    let companions = &plan.companions;
    let is_stand_in = plan.columns(Role::Title).contains(&column)
        && !plan.columns(Role::Type).contains(&column)
        && survey.names[column].is_title_stand_in()
        && (plan.columns(Role::Title)[0] != column || survey.profiles[column].mean_length() > 40);
    let is_affix = companions.qualifiers.contains(&column)
        && matches!(Qualifier::named(&survey.names[column]), Qualifier::Prefix | Qualifier::Suffix);
    let is_flag = survey.selection.columns.contains(&column)
        || companions.picture_flags.iter().any(|(own, _)| *own == column);
    if plan.jobs_of(column).any(|job| matches!(job, Role::Maker | Role::Date | Role::Number)) || is_stand_in {
        Fate::Shown
    } else if plan.jobs_of(column).next().is_some()
        || is_affix
        || companions.years.contains(&column)
        || companions.alt_text.contains(&column)
    {
        Fate::Used
    } else if survey.profiles[column].filled == 0 {
        Fate::Empty
    } else if is_flag && says_only_if_public(survey, column) {
        Fate::Technical("whether a record is public")
    } else if is_private(survey, column) && !is_only_a_key(survey, column) {
        Fate::Private
    } else {
        technical_content(survey, plan, column).map_or(Fate::Shown, Fate::Technical)
    }
}

/// As "internal_department_id" is. It stays out either way, and is not worth a warning.
fn is_only_a_key(survey: &Survey, column: usize) -> bool {
    let name = &survey.names[column];
    let is_nested_value = !name.parent_words().is_empty()
        && !looks_private(&name.parent_words().join(" "))
        && name.own_words().first().is_some_and(|word| word == "value");
    let is_id = name.own_words().last().is_some_and(|word| word == "id")
        || Role::Id.names().has(&name.own_words().concat());
    (is_id && survey.profiles[column].mostly(is_number))
        || (is_nested_value && name.prominence == Prominence::Minor)
}

/// A "Status" of "On loan" or "Missing" is no more for the public than one of "Draft".
fn says_only_if_public(survey: &Survey, column: usize) -> bool {
    let is_a_place = survey.names[column].has(&PLAIN)
        && Flag::named(survey.name(column)).is_some_and(|flag| {
            !survey.profiles[column].mostly(|value| flag.withholds(value) || as_flag(value).is_some())
        });
    survey.given.config.public_rows.is_none() && !is_a_place
}

pub(super) fn is_private(survey: &Survey, column: usize) -> bool {
    let (name, profile) = (&survey.names[column], &survey.profiles[column]);
    let starts_as_private = |value: &str| {
        let opening: String = value.chars().take(30).take_while(|c| !":.,;-–!)]".contains(*c)).collect();
        PRIVATE_STARTS.names(&opening)
    };
    let has_private_values = || {
        profile.share(starts_as_private) > 0.0 || (profile.share(is_personal) >= 0.3 && !name.has(&RIGHTS))
    };
    (looks_private(survey.name(column)) && !is_place(survey, column)) || has_private_values()
}

/// Whether it is a location on the map, and not in the museum's store.
pub(super) fn is_place(survey: &Survey, column: usize) -> bool {
    let name = &survey.names[column];
    let others: Vec<&str> =
        name.words.iter().filter(|word| !LOCATIONS.has(word)).map(String::as_str).collect();
    let is_inside =
        |value: &str| value.contains(char::is_numeric) || INSIDE.find_in(&tokens(value)).is_some();
    name.has(&LOCATIONS)
        && !name.has(&INSIDE)
        && !looks_private(&others.join(" "))
        && survey.profiles[column].share(is_inside) <= 0.2
}

pub(super) fn has_technical_name(survey: &Survey, column: usize) -> bool {
    let name = &survey.names[column];
    let is_code =
        |value: &str| is_number(value) || (value.contains(char::is_numeric) && !value.contains(' '));
    let found = TECHNICAL.find_in(&name.words);
    found.is_some_and(|found| found.rank < UNSURE || survey.profiles[column].mostly(is_code))
        || survey.name(column).starts_with('@')
}

/// What the column holds, if that is of no use to a visitor.
fn technical_content(survey: &Survey, plan: &Plan, column: usize) -> Option<&'static str> {
    let (name, profile) = (&survey.names[column], &survey.profiles[column]);
    let is_wanted_detail = || {
        let is_plain = [&PLAIN, &FACETS].iter().any(|list| list.has(&name.own_words().concat()))
            || name.own_words().ends_with(&["credit".into(), "line".into()]);
        is_plain
            && !profile.mostly(is_number)
            && !Role::ALL.iter().any(|role| {
                *role != Role::Date && name.parent_words().iter().any(|word| role.names().has(word))
            })
    };
    let is_of_picture = || {
        let is_nested_in_one = name.parent_words().iter().any(|word| Role::Picture.names().has(word));
        is_nested_in_one || (name.mentions(Role::Picture) && profile.always(|value| !value.contains(' ')))
    };
    let is_bare_number = || {
        !name.parent_words().is_empty()
            && profile.mostly(is_number)
            && PLAIN.find_in(name.own_words()).is_none()
            && !name.mentions(Role::Date)
    };
    let jobs = || plan.jobs.values().flat_map(|job| &job.columns);
    let tests: [(&str, &dyn Fn() -> bool); 13] = [
        ("a detail of another column", &|| {
            name.prominence == Prominence::Superseded
                || (name.prominence == Prominence::Minor && !is_wanted_detail())
        }),
        ("a detail of the picture", &is_of_picture),
        ("a detail of another column", &is_bare_number),
        ("yes or no", &|| {
            profile.always(|value| {
                as_flag(value).is_some()
                    && (value.len() > 1 || !value.contains(char::is_alphabetic) || profile.distinct() <= 2)
            })
        }),
        ("time stamps", &|| profile.mostly(is_timestamp)),
        ("encoded data", &|| profile.mostly(is_encoded)),
        ("web addresses", &|| profile.mostly(|value| is_web_address(value) && !value.contains(' '))),
        ("file paths", &|| profile.mostly(is_path)),
        ("file formats", &|| profile.mostly(is_media_type)),
        ("only zeros", &|| profile.always(is_zero)),
        ("a database's own data", &|| {
            has_technical_name(survey, column)
                || Role::Id.names().rank(&name.own_words().concat()).is_some_and(|rank| rank < UNSURE)
        }),
        ("one end of a range of years", &|| {
            [&BEGIN, &END].iter().any(|end| is_year_column(survey, column, end))
        }),
        ("the same as another column", &|| jobs().any(|other| profile.repeats(&survey.profiles[*other]))),
    ];
    tests.into_iter().find(|(_, applies)| applies()).map(|(content, _)| content)
}

/// Whether visitors like to filter by a field of this name.
pub fn is_usual_facet(name: &str) -> bool {
    let words = tokens(name);
    let is_telling = |word: &&String| !LABEL_WORDS.has(word) && !Role::Date.is_filler(word);
    FACETS.has(&words.concat())
        || FACETS.has(&words.iter().filter(is_telling).map(String::as_str).collect::<String>())
}

fn suits_a_facet(survey: &Survey, column: usize) -> bool {
    let (own, profile) = (&survey.given.table.columns[column], &survey.profiles[column]);
    let property = survey.given.schema.and_then(|schema| schema.property(&own.name, ""));
    let is_place = is_place(survey, column);
    let is_spread = match profile.filled {
        ..=3 => is_place || profile.distinct() < profile.filled,
        4..FEW_CELLS => is_place || (2..profile.filled).contains(&profile.distinct()),
        _ => profile.distinct() > 1 && profile.variety() < 0.5,
    };
    let is_usual = is_place || is_usual_facet(&own.name) || is_usual_facet(own.own_name());
    property.is_some_and(|property| property.choices.is_some())
        || (is_usual && is_spread && profile.mean_length() <= 80)
}
