//! Decodes an index's files. It knows only the present format.

pub mod columns;
pub mod dictionary;
mod reader;
pub mod records;
pub mod spellings;

#[cfg(feature = "compat")]
pub use reader::Upgrade;
pub use reader::{Kind, Opened, Reader, decode};
