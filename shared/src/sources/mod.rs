//! Repositories. [`Source`] is all that the edge and the command know of them.
//!
//! A [`Protocol`] finds records, and the source sends each through its [`crate::plan`]. Vitrine only
//! reads: no module has a way to change a record.

mod bindings;
mod chosen;
mod clues;
mod collectionspace;
mod contentdm;
pub mod ibase;
mod json;
mod kinds;
mod landmarks;
pub(crate) mod listing;
mod oasis;
mod omeka;
mod paging;
pub(crate) mod protocol;
pub(crate) mod repository;
mod retries;
mod source;
mod waramu;

pub use clues::Clue;
pub use contentdm::{Collection as ContentdmCollection, SERVICES as CONTENTDM_SERVICES};
pub(crate) use kinds::check_config;
pub use kinds::guesses;
pub use landmarks::Landmarks;
pub use listing::Listing;
pub use protocol::{Download, Protocol};
pub use repository::Repository;
pub use source::Source;

pub use crate::memo::Memo;
pub use crate::reference::Reference;
