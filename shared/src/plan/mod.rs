//! The one way from any record to the public.
//!
//! A reader or protocol gives a [`Record`]. A [`Plan`] is plain data: each field's job and standing,
//! and the [`Rules`] for rows. [`Publisher::publish`] turns the two into an item, or into the reason
//! for withholding it. Exports, harvests and live sources all go through it.

mod answers;
mod clearance;
mod data;
mod flag_names;
mod held;
mod item;
mod judge;
mod mapped;
mod mapping;
mod mentions;
mod notes;
mod private_names;
mod publisher;
mod record;
mod redaction;
mod rules;
mod secrets;
mod standings;
mod terms;
mod versions;
mod words;

pub use answers::{Answer, Certainty, Flag, Sense, as_flag, is_hidden_state};
pub use clearance::Clearance;
pub use data::Plan;
pub use flag_names::{NamedFlag, Subject};
pub use held::{Held, HeldBack, Names, Published, Verdict, Why, Withheld};
pub use judge::Judge;
pub use mapping::Mapping;
pub use mentions::Mentions;
pub use notes::{is_personal, is_staff_note};
pub use private_names::{Suspicion, is_private_role};
pub use publisher::Publisher;
pub use record::{Record, Summary};
pub use rules::{ByField, Rules, comparable};
pub use standings::{Standing, Standings};
