//! Chooses the jobs together: of all the ways to deal out the columns, the one with the strongest evidence.

use std::collections::BTreeMap;

use anyhow::Result;
use rayon::prelude::*;
use vitrine_shared::plan::Standing;
use vitrine_shared::roles::Role;

use super::evidence::Survey;
use super::facts::Facts;
use super::profile::NEARLY_ALL;
use super::weights;
use crate::name_kinds::{Size, is_further_view};
use crate::proposal::{Job, Reason};
use crate::table::Prominence;

/// How many of a job's best columns are tried against the other jobs'.
const TRIED: usize = 3;
const MOST_TITLES: usize = 3;
/// Jobs that one column can do at once.
const SHARING: [[Role; 2]; 3] = [[Role::Id, Role::Number], [Role::Id, Role::Link], [Role::Title, Role::Type]];

pub type Jobs = BTreeMap<Role, Job>;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub role: Role,
    pub column: usize,
    pub score: f32,
    pub reason: Reason,
}

/// Best first, whatever any allow-list says.
pub fn candidates(survey: &Survey) -> Vec<Candidate> {
    let is_open = |column: &usize| {
        let is_current = survey.names[*column].prominence != Prominence::Superseded;
        is_current
            && survey.profiles[*column].filled > 0
            && survey.may_be_given_a_job(*column)
            && survey.flag(*column).is_none()
    };
    let candidate = |column: usize, role: Role| {
        let (score, reason) = weights::score(Facts::new(survey, column, role)?)?;
        Some(Candidate { role, column, score, reason })
    };
    let of_column = |column: usize| Role::ALL.into_iter().filter_map(move |role| candidate(column, role));
    let mut all: Vec<Candidate> =
        survey.columns().into_par_iter().filter(is_open).flat_map_iter(of_column).collect();
    all.sort_by(|a, b| b.score.total_cmp(&a.score));
    all
}

pub fn choose(survey: &Survey, all: &[Candidate]) -> Result<Jobs> {
    let mut jobs = Jobs::new();
    for role in Role::ALL {
        if let Some(mut columns) = survey.configured(role.key(), survey.given.config.columns(role))? {
            columns.retain(|column| survey.standings[*column].allows(role, true));
            jobs.insert(role, Job { columns, reason: Reason::Config });
        }
    }
    let is_free = |own: &Candidate, jobs: &Jobs| {
        let mut others = jobs.iter().filter(|(_, job)| job.columns.contains(&own.column));
        others.all(|(role, job)| may_share(own, *role, job.reason)) && may_be_guessed(survey, own)
    };
    let of_role = |role: Role, jobs: &Jobs| -> Vec<Candidate> {
        all.iter().filter(|own| own.role == role && is_free(own, jobs)).copied().collect()
    };
    let open = Role::ALL.into_iter().filter(|role| !jobs.contains_key(role));
    let lists: Vec<Vec<Candidate>> = open.map(|role| of_role(role, &jobs)).collect();
    let mut best = Vec::new();
    deal(&lists, &mut Vec::new(), &mut best);
    jobs.extend(best.iter().map(|own| (own.role, Job { columns: vec![own.column], reason: own.reason })));
    for first in best {
        let mut rivals = of_role(first.role, &jobs);
        rivals.retain(|other| other.column != first.column);
        rivals.insert(0, first);
        let columns = columns_with(survey, first, &rivals);
        jobs.insert(first.role, Job { columns, reason: first.reason });
    }
    jobs.retain(|_, job| !job.columns.is_empty());
    Ok(jobs)
}

fn may_share(own: &Candidate, role: Role, reason: Reason) -> bool {
    let is_meant = [own.reason, reason].iter().any(|own| matches!(own, Reason::StandIn | Reason::System));
    role == own.role
        || (is_meant && SHARING.iter().any(|pair| pair.contains(&role) && pair.contains(&own.role)))
}

/// A column that an allow-list leaves out is to stay unseen, unless it is plainly the title or the like.
fn may_be_guessed(survey: &Survey, Candidate { role, column, reason, .. }: &Candidate) -> bool {
    let name = &survey.names[*column];
    let is_plainly_so = name.is_listed(*role) || *reason == Reason::System;
    match role {
        _ if survey.is_allowed(*column) => true,
        Role::Id => true,
        Role::Maker | Role::Date | Role::Number => false,
        Role::Subjects => is_plainly_so && survey.standings[*column] == Standing::Public,
        Role::Picture => is_plainly_so || name.prominence == Prominence::Main,
        _ => is_plainly_so,
    }
}

/// Squares, so that no job gives up a sure column for two weak guesses.
fn worth<'a>(dealt: impl IntoIterator<Item = &'a Candidate>) -> f32 {
    dealt.into_iter().map(|own| own.score.max(1.0).powi(2)).sum()
}

/// `lists` are the candidates for each job that is left.
fn deal(lists: &[Vec<Candidate>], dealt: &mut Vec<Candidate>, best: &mut Vec<Candidate>) {
    if worth(&*dealt) + worth(lists.iter().filter_map(|list| list.first())) <= worth(&*best) {
        return;
    }
    let Some((list, rest)) = lists.split_first() else { return best.clone_from(dealt) };
    for own in list.iter().take(TRIED) {
        if dealt.iter().all(|other| other.column != own.column || may_share(own, other.role, other.reason)) {
            dealt.push(*own);
            deal(rest, dealt, best);
            dealt.pop();
        }
    }
    deal(rest, dealt, best);
}

/// The job's columns in order: "Artist 2" after "Artist 1", "Photographer" where "Artist" is empty, each size of picture.
fn columns_with(survey: &Survey, first: Candidate, rivals: &[Candidate]) -> Vec<usize> {
    let (table, names, role) = (survey.given.table, &survey.names, first.role);
    let is_at_hand =
        |own: &Candidate| Facts::new(survey, own.column, role).is_some_and(|it| it.has_pictures_at_hand());
    let has_any_at_hand = role == Role::Picture && rivals.iter().any(is_at_hand);
    let belongs = |other: &&Candidate| {
        let is_known = matches!(other.reason, Reason::System | Reason::Name);
        let gaps_filled = survey.profiles[other.column].fills_gaps_of(&survey.profiles[first.column]);
        let is_of_a_series = names[other.column].is_in_series_with(&names[first.column]);
        match role {
            // With none at hand they are kept, so that the owner hears which files are missing.
            Role::Picture => !has_any_at_hand || is_known || is_at_hand(other),
            _ if other.column == first.column => true,
            Role::Id | Role::Number | Role::Link => false,
            Role::Title => gaps_filled > 0.0 && matches!(other.reason, Reason::StandIn | Reason::System),
            _ if first.reason == Reason::System && other.reason != Reason::System => false,
            Role::Date if other.reason == Reason::System => gaps_filled > 0.0,
            Role::Subjects | Role::Type if other.reason == Reason::System => {
                role == Role::Subjects || gaps_filled > 0.0
            }
            Role::Maker | Role::Subjects if is_of_a_series => true,
            Role::Maker | Role::Subjects | Role::Date => is_known && gaps_filled >= NEARLY_ALL,
            _ => false,
        }
    };
    let mut columns: Vec<usize> = rivals.iter().filter(belongs).map(|own| own.column).collect();
    match role {
        Role::Picture => columns.sort_by_key(|own| {
            (
                Size::named(&names[*own]),
                is_further_view(&names[*own]) && !names[*own].is_front(),
                names[*own].ordinal(),
            )
        }),
        Role::Maker | Role::Subjects => {
            columns.sort_by_key(|own| (names[*own].stem() != names[first.column].stem(), *own))
        }
        _ => {}
    }
    if role.is_media() || matches!(role, Role::Maker | Role::Type | Role::Subjects) {
        // A list is often written as several columns under one heading.
        let namesakes =
            columns.iter().flat_map(|own| table.namesakes(*own)).filter(|own| !columns.contains(own));
        let public =
            namesakes.filter(|own| survey.may_be_given_a_job(*own) && !survey.privacy.is_private(*own));
        columns.extend(public.collect::<Vec<_>>());
    }
    columns.truncate(if role == Role::Title { MOST_TITLES } else { usize::MAX });
    columns
}
