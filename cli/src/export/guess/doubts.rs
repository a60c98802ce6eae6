//! Warns of whatever in a plan the owner might not expect.

use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::WordList;

use super::jobs::{self, is_plain_date};
use super::names::PLAIN;
use super::{Fate, Plan, Reason, Survey, fields};
use crate::export::table::Prominence;
use crate::export::values::{
    as_flag, is_encoded, is_page, is_personal_name, is_web_address, names_a_picture,
};
use crate::export::warnings::{Warnings, count_of};

static NOTES: WordList = WordList::new("notes");
static COORDINATES: WordList = WordList::new("coordinates");

/// A warning names no more columns than this.
const NAMED: usize = 12;

pub(super) fn report(survey: &Survey, plan: &Plan, warnings: &mut Warnings) {
    report_privacy(survey, plan, warnings);
    report_guesses(survey, plan, warnings);
    for role in [Role::Maker, Role::Date, Role::Number, Role::Link, Role::Picture] {
        report_unused(survey, plan, role, warnings);
    }
}

/// Such as `"A", "B"`, if there are any.
fn list(survey: &Survey, columns: impl Iterator<Item = usize>) -> Option<(String, usize)> {
    let names: Vec<String> = columns.map(|column| format!("\"{}\"", survey.name(column))).collect();
    let more = if names.len() > NAMED { format!(" and {} more", names.len() - NAMED) } else { String::new() };
    (!names.is_empty()).then(|| (names[..names.len().min(NAMED)].join(", ") + &more, names.len()))
}

fn report_privacy(survey: &Survey, plan: &Plan, warnings: &mut Warnings) {
    let is_own = |column: &usize| survey.names[*column].prominence != Prominence::Superseded;
    let private = survey.columns().filter(|column| plan.fates[*column] == Fate::Private && is_own(column));
    if let Some((names, count)) = list(survey, private).filter(|_| survey.listed.is_none()) {
        let (verb, left) = if count == 1 { ("looks", "it is") } else { ("look", "they are") };
        warnings.say(format!("{names} {verb} private, so {left} left out; to publish a column, add it to `fields` under [export]"));
    }
    let shown = || plan.fields.iter().copied().filter(|column| plan.jobs_of(*column).next().is_none());
    if let Some((names, count)) = list(survey, shown().filter(|column| fields::is_private(survey, *column))) {
        warnings.say(format!(
            "{} that may be private will be published, as the config says: {names}",
            count_of(count, "column")
        ));
    }
    let has_coordinates = survey.names.iter().any(|name| name.has(&COORDINATES));
    let may_be_private = |column: &usize| {
        survey.names[*column].has(&NOTES) || (fields::is_place(survey, *column) && !has_coordinates)
    };
    let is_guessed = survey.listed.is_none() && survey.given.schema.is_none();
    if let Some((names, _)) = list(survey, shown().filter(may_be_private)).filter(|_| is_guessed) {
        warnings.say(format!("{names} will be published, and might hold what is for staff; if so, add it to `hide_fields` under [export]"));
    }
    let subjects = plan
        .jobs
        .get(&Role::Subjects)
        .filter(|job| job.reason != Reason::Config && !survey.is_allowed(job.columns[0]));
    if let Some(job) = subjects {
        let name = survey.name(job.columns[0]);
        warnings.say(format!("\"{name}\" gives the subjects, though it is not in `fields`; for none, set `subjects = []` under [export]"));
    }
}

fn report_guesses(survey: &Survey, plan: &Plan, warnings: &mut Warnings) {
    for (role, job) in &plan.jobs {
        let (key, name, notes) = (role.key(), survey.name(job.columns[0]), &plan.notes[job.columns[0]]);
        let is_weak = job.reason == Reason::Values && !role.is_media() && *role != Role::Link;
        let is_long_stand_in = job.reason == Reason::NothingBetter
            && *role == Role::Title
            && survey.profiles[job.columns[0]].mean_length() > 40;
        if is_weak {
            warnings.say(format!("\"{name}\" is taken as the {key} by its values alone; if it is not, set `{key}` under [export]"));
        } else if is_long_stand_in {
            warnings.say(format!("no column looks like a title, so the start of \"{name}\" stands in; name a better one as `title` under [export]"));
        } else if *role == Role::Subjects && notes.has_comma_lists {
            warnings.say(format!("\"{name}\" is split at commas; if a comma belongs inside a subject, separate subjects with semicolons"));
        } else if *role == Role::Date && notes.has_day_numbers {
            warnings.say(format!("\"{name}\" is read as a spreadsheet's day numbers, counted from 1900; if that is wrong, format it as dates or text"));
        }
    }
    if !plan.jobs.contains_key(&Role::Title) {
        warnings.say(
            "no column looks like a title, so every item is untitled; name one as `title` under [export]",
        );
    }
}

fn report_unused(survey: &Survey, plan: &Plan, role: Role, warnings: &mut Warnings) {
    let has_years = role == Role::Date && !plan.companions.years.is_empty();
    if plan.jobs.contains_key(&role) || has_years || survey.given.config.columns(role).is_some() {
        return;
    }
    let key = role.key();
    let is_free = |column: &usize| {
        plan.jobs_of(*column).all(|job| job == Role::Id)
            && plan.fates[*column] != Fate::Private
            && !survey.is_barred(*column)
    };
    let unlisted = jobs::candidates(survey)
        .into_iter()
        .find(|own| own.role == role && is_free(&own.column) && !survey.is_allowed(own.column));
    if let Some(own) = unlisted.filter(|own| own.reason != Reason::Values) {
        let name = survey.name(own.column);
        warnings.say(format!("\"{name}\" looks like the {key}, and is left out since it is not listed as public; add it to `fields` or name it as `{key}` under [export], or set `{key} = []`"));
    } else if let Some((names, _)) =
        list(survey, survey.columns().filter(is_free).filter(|column| hints_at(survey, *column, role)))
    {
        let pattern = if role == Role::Picture {
            ", with `picture_url` if it holds only part of an address"
        } else {
            ""
        };
        warnings.say(format!("no {key} was found, though {names} may hold one; if so, name it as `{key}` under [export]{pattern}"));
    }
}

fn hints_at(survey: &Survey, column: usize, role: Role) -> bool {
    let (name, profile) = (&survey.names[column], &survey.profiles[column]);
    if profile.filled == 0
        || name.prominence == Prominence::Superseded
        || profile.always(|value| as_flag(value).is_some())
    {
        return false;
    }
    let has_word = role.names().find_in(&name.words).is_some();
    let is_open = !name.is_vetoed(role);
    match role {
        Role::Maker => {
            name.mentions(role)
                || ((has_word || is_open) && profile.mostly(is_personal_name) && profile.distinct() > 1)
        }
        Role::Date => is_open && (has_word || profile.mostly(is_plain_date)),
        Role::Link => {
            is_open
                && (profile.mostly(is_page) && profile.variety() >= 0.5
                    || name.is_listed(role) && !profile.mostly(is_web_address))
        }
        Role::Picture => {
            profile.share(names_a_picture) > 0.0
                || (name.mentions(role)
                    && profile.mean_length() < 200
                    && profile.variety() >= 0.5
                    && !profile.mostly(|value| {
                        value.contains(' ') || is_encoded(value) && value.starts_with("data:")
                    })
                    && !name.has(&PLAIN))
        }
        _ => false,
    }
}
