//! The static index: [`write`] splits a collection into small files, and [`Index`] searches them,
//! fetching only those that a query touches. `format` says what is in each.

pub mod colour;
mod format;
pub mod query;
pub mod ranking;
mod read;
mod slips;
#[cfg(feature = "source")]
mod source;
pub mod text;

#[cfg(feature = "write")]
pub mod write;

#[cfg(all(feature = "browser", target_arch = "wasm32"))]
mod browser;

pub use format::{FORMAT_VERSION, MANIFEST, Site, page_path};
pub use read::{Files, Index, item_id, item_reference};
#[cfg(feature = "source")]
pub use source::source;
