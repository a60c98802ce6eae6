//! Proposes what the config leaves unsaid. It decides nothing: the shared publisher does that, by the plan.
//!
//! `flags` proposes the rules for rows, and `privacy` reads every value. For jobs, a column's name and its sampled
//! `profile` are the evidence: `jobs` weighs them, `companions` finds the columns that add to a job, and `fields`
//! deals with the rest.

mod companions;
mod doubts;
mod evidence;
mod fields;
pub mod flags;
mod jobs;
mod pictures;
pub mod privacy;
mod profile;
mod technical;

use anyhow::Result;

pub use fields::is_usual_facet;

use crate::findings::Findings;
use crate::given::Given;
use crate::proposal::{FlagColumn, Proposal};
use crate::rows::Kept;
use evidence::Survey;
use privacy::Privacy;
use profile::Profile;

/// For the public `rows`.
pub fn propose(
    given: Given,
    rows: &[Kept],
    flags: &[FlagColumn],
    privacy: &Privacy,
) -> Result<(Proposal, Findings)> {
    let survey = Survey::new(given, rows, flags, privacy)?;
    let jobs = jobs::choose(&survey)?;
    let companions = companions::find(&survey, &jobs)?;
    let notes = survey.profiles.iter().map(Profile::notes).collect();
    let mut proposal = Proposal { jobs, companions, notes, ..Proposal::default() };
    fields::choose(&survey, &mut proposal)?;
    let (findings, unconfirmed) = doubts::of(&survey, &proposal);
    Ok((Proposal { unconfirmed, ..proposal }, findings))
}
