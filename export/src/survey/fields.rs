//! Decides the fate of each column that has no job: shown, a filter too, or left out and why.

use anyhow::{Result, bail};
use vitrine_shared::plan::Standing;
use vitrine_shared::roles::{Role, looks_private};
use vitrine_shared::vocabulary::tokens;

use super::evidence::Survey;
use super::profile::MOST;
use super::technical::technical_content;
use crate::name_kinds::Qualifier;
use crate::names::{FACETS, LABEL_WORDS, PLAIN};
use crate::proposal::{Fate, FlagColumn, Proposal};
use crate::table::Prominence;
use crate::values::is_number;

/// With fewer filled cells, how varied they are says little.
const FEW_CELLS: usize = 20;

pub(super) fn choose(survey: &Survey, proposal: &mut Proposal) -> Result<()> {
    let fate_of = |column: usize| match fate(survey, proposal, survey.given.table.leader(column)) {
        Fate::Shown if survey.given.table.leader(column) != column => Fate::Used,
        fate => fate,
    };
    proposal.fates = survey.columns().map(fate_of).collect();
    let is_shown = |column: &usize| proposal.fates[*column] == Fate::Shown;
    let leading =
        [Role::Maker, Role::Date, Role::Number].into_iter().flat_map(|role| proposal.columns(role)).copied();
    let order: Vec<usize> =
        survey.listed.clone().unwrap_or_else(|| leading.chain(survey.columns()).collect());
    let mut is_placed = vec![false; proposal.fates.len()];
    proposal.fields = order
        .into_iter()
        .filter(is_shown)
        .filter(|column| !std::mem::replace(&mut is_placed[*column], true))
        .collect();

    let suits = |column: &usize| {
        !proposal.jobs_of(*column).any(|job| job != Role::Title) && suits_a_facet(survey, *column)
    };
    let guessed = || proposal.fields.iter().copied().filter(suits).collect();
    let named =
        survey.given.config.facets.as_ref().map(|names| survey.given.columns_still_there("facets", names));
    let mut facets: Vec<usize> = named.transpose()?.unwrap_or_else(guessed);
    facets.retain(|column| !survey.is_barred(*column));
    for column in facets.iter().filter(|column| !proposal.fields.contains(column)) {
        if survey.listed.is_some() || proposal.fates[*column].is_secret() {
            bail!("the facet \"{}\" is not public: add it to `fields` under [export]", survey.name(*column));
        }
    }
    for column in &facets {
        if std::mem::replace(&mut proposal.fates[*column], Fate::Shown) != Fate::Shown {
            proposal.fields.push(*column);
        }
    }
    proposal.facets = facets;
    Ok(())
}

fn fate(survey: &Survey, proposal: &Proposal, column: usize) -> Fate {
    let is_described = survey.given.schema.is_some() && survey.standings[column] == Standing::Public;
    let has_job = proposal.jobs_of(column).next().is_some();
    let adds_to_a_job = proposal.companions.published().iter().any(|(_, columns)| columns.contains(&column));
    match guessed_fate(survey, proposal, column) {
        _ if survey.is_barred(column) => Fate::Hidden,
        _ if survey.is_new(column) && survey.privacy.is_filled(column) && !adds_to_a_job => Fate::New,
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

fn guessed_fate(survey: &Survey, proposal: &Proposal, column: usize) -> Fate {
    let companions = &proposal.companions;
    let is_stand_in = proposal.columns(Role::Title).contains(&column)
        && !proposal.columns(Role::Type).contains(&column)
        && survey.names[column].is_title_stand_in()
        && (proposal.columns(Role::Title)[0] != column || !survey.profiles[column].is_name_sized());
    let is_affix = companions.qualifiers.contains(&column)
        && matches!(Qualifier::named(&survey.names[column]), Qualifier::Prefix | Qualifier::Suffix);
    if proposal.jobs_of(column).any(|job| matches!(job, Role::Maker | Role::Date | Role::Number))
        || is_stand_in
    {
        Fate::Shown
    } else if proposal.jobs_of(column).next().is_some()
        || is_affix
        || companions.years.contains(&column)
        || companions.alt_text.contains(&column)
    {
        Fate::Used
    } else if survey.profiles[column].filled == 0 {
        Fate::Empty
    } else if survey.names[column].prominence == Prominence::Superseded {
        Fate::Technical("a detail of another column")
    } else if says_only_if_public(survey, column) {
        Fate::Technical("whether a record is public")
    } else if survey.privacy.is_private(column) && !is_only_a_key(survey, column) {
        Fate::Private
    } else {
        technical_content(survey, proposal, column).map_or(Fate::Shown, Fate::Technical)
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

/// A "Status" of "On loan" or "Missing" is no more for the public than one of "Draft". A "State" may be a place.
fn says_only_if_public(survey: &Survey, column: usize) -> bool {
    survey.flag(column).is_some_and(|FlagColumn { flag, .. }| {
        !survey.names[column].has(&PLAIN)
            || survey.profiles[column].mostly(|value| flag.known_answer(value).is_some())
    })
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
    let is_place = survey.privacy.is_place(column);
    let is_spread = match profile.filled {
        ..=3 => is_place || profile.distinct() < profile.filled,
        4..FEW_CELLS => is_place || (2..profile.filled).contains(&profile.distinct()),
        _ => profile.distinct() > 1 && profile.variety() < MOST,
    };
    let label = survey.given.table.system.and_then(|system| system.label(own.plain_name()));
    let is_usual = is_place
        || is_usual_facet(own.plain_name())
        || is_usual_facet(own.own_name())
        || label.is_some_and(is_usual_facet);
    property.is_some_and(|property| property.choices.is_some())
        || (is_usual && is_spread && profile.is_short())
}
