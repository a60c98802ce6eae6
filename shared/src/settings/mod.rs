//! The tables of `vitrine.toml`, as plain values. `config` reads the file and exports these.

mod export;
mod jobs;
mod json;
pub(crate) mod kind;
mod search;
mod site;
mod source;
pub(crate) mod values;

pub use export::{AllRows, Columns, ExportConfig, PublicRows};
pub use jobs::Jobs;
pub use json::{JsonConfig, Syntax};
pub use kind::Kind;
pub use search::SearchConfig;
pub use site::SiteConfig;
pub use source::{Details, ItemType, SourceConfig};
pub(crate) use source::{lists, same_ignoring_case};
pub use values::{HostRule, OriginRule};
