//! Repositories. [`Source`] is all that the edge and the command know of them.
//!
//! A [`Protocol`] finds records, and the source sends each through [`crate::record`]. Vitrine only
//! reads: no module has a way to change a record.

mod clues;
mod collectionspace;
pub mod ibase;
mod kinds;
mod oasis;
mod protocol;
mod repository;
mod retries;
mod source;
mod waramu;

pub use clues::Clue;
pub(crate) use kinds::check_config;
pub use kinds::guesses;
pub use protocol::{Download, Protocol};
pub use repository::Repository;
pub use source::Source;

pub use crate::memo::Memo;
pub use crate::reference::Reference;
