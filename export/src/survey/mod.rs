//! Proposes what the config leaves unsaid. It decides nothing: the shared publisher does that, by the plan.
//!
//! `flags` proposes the rules for rows, and `privacy` reads every value. For jobs, the system, a column's name and
//! its sampled `profile` give `facts`, which `weights` scores from one table. `jobs` chooses, `companions` finds the
//! columns that add to a job, `fields` deals with the rest, and `checks` says which choices are in doubt.

mod checks;
mod companions;
mod doubts;
mod evidence;
mod facts;
mod fields;
pub mod flags;
mod jobs;
mod notes;
pub mod privacy;
mod profile;
mod technical;
mod weights;

use anyhow::Result;

pub use fields::is_usual_facet;

use crate::findings::Findings;
use crate::given::Given;
use crate::proposal::{FlagColumn, Proposal};
use crate::rows::Kept;
use evidence::Survey;
use privacy::Privacy;

/// For the public `rows`.
pub fn propose(
    given: Given,
    rows: &[Kept],
    flags: &[FlagColumn],
    privacy: &Privacy,
) -> Result<(Proposal, Findings)> {
    let survey = Survey::new(given, rows, flags, privacy)?;
    let candidates = jobs::candidates(&survey);
    let jobs = jobs::choose(&survey, &candidates)?;
    let companions = companions::find(&survey, &jobs, &candidates)?;
    let notes = notes::of_columns(given, &survey.profiles)?;
    let mut proposal = Proposal { jobs, companions, notes, ..Proposal::default() };
    fields::choose(&survey, &mut proposal)?;
    let (findings, unconfirmed) = doubts::of(&survey, &proposal, &candidates);
    Ok((Proposal { unconfirmed, ..proposal }, findings))
}
