//! Checks the jobs that were guessed, and looks for those that were missed.

use vitrine_shared::roles::Role;

use super::evidence::Survey;
use super::facts::Facts;
use super::jobs::Candidate;
use super::profile::{MOST, NEARLY_ALL};
use crate::names::PLAIN;
use crate::proposal::{Fate, Proposal, Reason};
use crate::table::Prominence;
use crate::text::{excerpt, share};
use crate::values::{as_flag, is_personal_name, is_plain_date, is_web_address, names_a_picture};

/// The jobs that a card shows, in which a wrong guess misleads.
const CHECKED: [Role; 4] = [Role::Number, Role::Title, Role::Maker, Role::Date];
/// A win by less than this is narrow.
const CLEAR_LEAD: f32 = 5.0;
/// With fewer rows, that they agree or are empty may be chance.
const FEWEST_ROWS: usize = 5;
const SAMPLE_CHARS: usize = 40;

/// Such as `"Year", with "1894"`.
pub(super) fn with_sample(survey: &Survey, column: usize) -> String {
    let sample = excerpt(survey.profiles[column].firsts().next().unwrap_or_default(), SAMPLE_CHARS);
    format!("\"{}\", with \"{sample}\"", survey.name(column))
}

/// Why the job's column may be the wrong one, and which would come next.
pub(super) fn fault(
    survey: &Survey,
    proposal: &Proposal,
    all: &[Candidate],
    role: Role,
) -> Option<(String, Option<usize>)> {
    let job = proposal.jobs.get(&role).filter(|job| job.reason != Reason::Config)?;
    let (first, rows) = (job.columns[0], survey.rows.len());
    let values = &survey.profiles[first];
    let is_another = |column: usize| {
        let other = &survey.profiles[column];
        is_unused(survey, proposal, column)
            && !other.agrees_with(values)
            && !other.repeats(values)
            && !values.repeats(other)
    };
    let own = all.iter().find(|own| own.role == role && own.column == first)?;
    let rival = all.iter().find(|other| other.role == role && is_another(other.column));
    let hinted = || survey.columns().find(|column| is_another(*column) && hints_at(survey, *column, role));
    let runner_up = rival.map(|rival| rival.column).or_else(hinted);

    let years = if role == Role::Date { &proposal.companions.years[..] } else { &[] };
    let filled: usize = job.columns.iter().chain(years).map(|column| survey.profiles[*column].filled).sum();
    let may_be_wrong = rows >= FEWEST_ROWS && (job.reason != Reason::System || rival.is_some());
    let is_half_known = survey.names[first].fit(role).is_some_and(|fit| !fit.is_sure && fit.unknown > 0);
    // Many things are rightly called the same.
    let is_same =
        values.distinct() == 1 && values.coverage() >= NEARLY_ALL && (role != Role::Title || rival.is_some());
    let why = match survey.much_older_than(first).filter(|_| role == Role::Date) {
        _ if job.reason == Reason::Values && !role.is_media() && role != Role::Link => {
            "by its values alone".into()
        }
        _ if !CHECKED.contains(&role) => return None,
        Some(older) => {
            return Some(("though its dates are recent, and another's much older".into(), Some(older)));
        }
        _ if may_be_wrong && values.is_thin() && filled * 2 < rows => {
            format!("though only {} of records have one", share(filled, rows))
        }
        _ if may_be_wrong && is_same => "though it is the same in every record".into(),
        _ if role == Role::Date && may_be_wrong && values.has_round_years() => {
            "though its years look rounded".into()
        }
        _ if job.reason == Reason::NameAndValues && is_half_known && role != Role::Number => {
            "by half of its name".into()
        }
        _ if job.reason != Reason::System
            && rival.is_some_and(|rival| own.score - rival.score < CLEAR_LEAD) =>
        {
            "by a narrow lead".into()
        }
        _ => return None,
    };
    Some((why, runner_up))
}

/// Whether it has no job but the id's, adds to none, and could be given one.
pub(super) fn is_unused(survey: &Survey, proposal: &Proposal, column: usize) -> bool {
    proposal.jobs_of(column).all(|job| job == Role::Id)
        && !proposal.companions.published().iter().any(|(_, columns)| columns.contains(&column))
        && proposal.fates[column] != Fate::Private
        && survey.may_be_given_a_job(column)
}

/// Whether it may hold what the job needs, though too little speaks for that.
pub(super) fn hints_at(survey: &Survey, column: usize, role: Role) -> bool {
    let Some(Facts { name, values, .. }) = Facts::new(survey, column, role) else { return false };
    if values.filled == 0
        || name.prominence == Prominence::Superseded
        || values.always(|value| as_flag(value).is_some())
    {
        return false;
    }
    let (has_word, is_open) = (name.has(role.names()), !name.is_vetoed(role));
    match role {
        Role::Maker => {
            name.mentions(role)
                || ((has_word || is_open) && values.mostly(is_personal_name) && values.distinct() > 1)
        }
        Role::Date => is_open && (has_word || values.mostly(is_plain_date)),
        Role::Link => is_open && name.is_listed(role) && !values.mostly(is_web_address),
        Role::Picture => {
            let may_name_files = values.is_short()
                && values.variety() >= MOST
                && !values.mostly(|value| value.contains(' ') || value.starts_with("data:"));
            values.share(names_a_picture) > 0.0
                || (name.mentions(role) && may_name_files && !name.has(&PLAIN))
        }
        _ => false,
    }
}
