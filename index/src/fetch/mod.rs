//! Gets an index's files, in as few rounds as can be.
//!
//! An answer is worked out by plain code that never waits. When it lacks a file it notes that and stops. All that
//! was noted is then fetched at once, and the answer is worked out again from the start.

#[cfg(feature = "compat")]
mod bundles;
mod cache;
mod files;
mod session;

pub use cache::{Cache, File};
pub use files::{Files, damaged};
pub use session::{Session, Share, Step, if_afforded};
