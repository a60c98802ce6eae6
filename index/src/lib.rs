//! The static index: [`write`] splits a collection into small files, and [`Index`] searches them,
//! fetching only those that a query touches. FORMAT.md says what is in each.

mod alphabet;
mod caution;
pub mod colour;
#[cfg(feature = "compat")]
mod compat;
mod fetch;
mod format;
mod index;
mod lexicon;
#[cfg(feature = "compat")]
mod maker_names;
mod opening;
pub mod query;
pub mod ranking;
mod read;
mod search;
mod slips;
#[cfg(feature = "source")]
mod source;
pub mod text;

#[cfg(feature = "write")]
pub mod write;

#[cfg(all(feature = "browser", target_arch = "wasm32"))]
mod browser;

pub use fetch::Files;
pub use format::{FORMAT_VERSION, MANIFEST, Site, page_path, page_path_in};
pub use index::Index;
pub use read::records::{item_id, item_reference};
#[cfg(feature = "source")]
pub use source::source;
