//! The widget's one state. It follows the address, and every [`Event`] goes through [`State::handle`].
//!
//! An event changes only what the visitor has chosen. The rest is derived: from the view come the requests
//! that it needs, and from their answers comes the screen. Answers are kept by request, so a late one
//! cannot be taken for another's. What must happen in the page is returned as [`Effect`]s.

mod answers;
mod completions;
mod event;
mod fixed;
mod found;
mod handling;
mod model;
mod panel;
mod record;
mod searching;
mod settled;
mod setup;
#[cfg(test)]
mod tests;
mod timers;
mod trail;
mod typing;
mod years;

pub use answers::{Body, Failure, Load, Params, Request, Route, Ticket};
pub use event::{BoxKey, Effect, Event, GALLERY_KEY, ListEvent, STATUS_KEY, Step};
pub use found::{Found, Original, Page, Record};
pub use model::{List, Outcome, State};
pub use panel::Values;
pub use record::Detail;
pub use setup::{Control, Setup, Shape};
