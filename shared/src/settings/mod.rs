//! The tables of `vitrine.toml`, as plain values. `config` reads the file and exports these.

mod export;
pub(crate) mod kind;
mod source;
pub(crate) mod values;

pub use export::{Columns, ExportConfig};
pub use kind::Kind;
pub use source::{Details, ItemType, SourceConfig};
pub(crate) use source::{lists, same_ignoring_case};
pub use values::{HostRule, OriginRule};
