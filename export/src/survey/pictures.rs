//! Finds the columns of pictures, and tells sizes of one picture from further pictures.

use vitrine_shared::roles::Role;

use super::evidence::Survey;
use super::technical::has_technical_name;
use crate::name_kinds::{Size, is_further_view};
use crate::names::{CERTAIN, ENOUGH};
use crate::proposal::{Job, Reason};
use crate::table::Prominence;
use crate::values::{FileKind, file_kind, is_web_address, names_a_picture};

/// How many of a column's names are looked for on disk.
const FILES_TRIED: usize = 30;

struct Candidate {
    column: usize,
    score: f32,
    reason: Reason,
    /// Whether its pictures can be had.
    works: bool,
}

pub(super) fn choose(survey: &Survey, is_taken: &dyn Fn(usize) -> bool) -> Option<Job> {
    let free = survey.columns().filter(|column| !is_taken(*column) && survey.may_be_given_a_job(*column));
    let mut all: Vec<Candidate> = free.filter_map(|column| candidate(survey, column)).collect();
    // With none that works, the best is kept, so that the owner hears which files are missing.
    if all.iter().any(|candidate| candidate.works) {
        all.retain(|candidate| candidate.works || candidate.reason == Reason::Name);
    }
    let order = |candidate: &Candidate| {
        let name = &survey.names[candidate.column];
        let is_front = name.words.iter().any(|word| ["front", "recto", "obverse"].contains(&word.as_str()));
        (Size::named(name), is_further_view(name) && !is_front, name.ordinal())
    };
    all.sort_by(|a, b| order(a).cmp(&order(b)).then(b.score.total_cmp(&a.score)));
    let reason = all.first()?.reason;
    Some(Job { columns: all.iter().map(|candidate| candidate.column).collect(), reason })
}

fn candidate(survey: &Survey, column: usize) -> Option<Candidate> {
    let (name, profile) = (&survey.names[column], &survey.profiles[column]);
    let score = name.score(Role::Picture).filter(|score| *score >= ENOUGH);
    let is_surely_named = score >= Some(CERTAIN) || (score.is_some() && name.mentions(Role::Picture));
    let has_extensions = profile.share(names_a_picture) >= if score.is_some() { 0.01 } else { 0.5 };
    let is_usable_address =
        |value: &str| is_web_address(value) && file_kind(value).is_none_or(|kind| kind == FileKind::Picture);
    let has_addresses = (is_surely_named || has_extensions) && profile.share(is_usable_address) > 0.0;
    let has_files = || (score.is_some() || has_extensions) && has_local_files(survey, column);
    let has_pattern = survey.given.config.picture_url.is_some() && (is_surely_named || has_extensions);
    let works = has_addresses || has_pattern || has_files();

    let is_about_something_else = score.is_none()
        && (name.prominence == Prominence::Superseded
            || name.mentions(Role::Maker)
            || name.words.iter().any(|word| ["logo", "icon", "avatar"].contains(&word.as_str())));
    let is_one_for_all = profile.filled >= 10 && profile.distinct() == 1 && !name.is_listed(Role::Picture);
    let is_seen = survey.is_allowed(column)
        || name.is_listed(Role::Picture)
        || (has_extensions && name.prominence == Prominence::Main);
    let is_private = || !name.is_listed(Role::Picture) && survey.privacy.is_private(column);
    let is_mere_file_name = !works
        && score.is_none()
        && (name.prominence != Prominence::Main || has_technical_name(survey, column));
    let is_picture =
        (works || has_extensions) && !is_about_something_else && !is_one_for_all && !is_mere_file_name;
    let reason = match score {
        Some(score) if score >= CERTAIN => Reason::Name,
        Some(_) => Reason::NameAndValues,
        None => Reason::Values,
    };
    (is_picture && is_seen && !is_private()).then_some(Candidate {
        column,
        score: score.unwrap_or(0.0),
        reason,
        works,
    })
}

fn has_local_files(survey: &Survey, column: usize) -> bool {
    let sample = survey.profiles[column].sample();
    sample.iter().step_by(sample.len().div_ceil(FILES_TRIED).max(1)).any(|sampled| {
        let export = survey.given.table.file_of(&survey.rows[sampled.row].row);
        let cell = sampled.values[0];
        let mut names = [cell].into_iter().chain(cell.split(['|', ';', ',', '\n']).next());
        names.any(|name| {
            survey
                .given
                .local_files
                .find(export, name.trim())
                .is_some_and(|path| names_a_picture(&path.to_string_lossy()))
        })
    })
}
