//! The tables of `vitrine.toml`, as plain values. `config` reads the file and exports these.

mod export;
pub(crate) mod kind;
mod search;
mod source;
pub(crate) mod values;

pub use export::{AllRows, Columns, ExportConfig, PublicRows};
pub use kind::Kind;
pub use search::SearchConfig;
pub use source::{Details, ItemType, SourceConfig};
pub(crate) use source::{lists, same_ignoring_case};
pub use values::{HostRule, OriginRule};
