//! The tables of `vitrine.toml`, as plain values. `config` reads the file and exports these.

mod columns;
mod export;
mod jobs;
mod json;
pub(crate) mod kind;
mod labels;
mod publish;
mod rules;
mod search;
mod site;
mod source;
pub(crate) mod values;
mod wording;

pub use columns::Columns;
pub use export::{ExportConfig, Separator};
pub use jobs::Jobs;
pub use json::{JsonConfig, Syntax};
pub use kind::Kind;
pub use labels::Labels;
pub use publish::PublishConfig;
pub use rules::{AllRows, ByColumn, FlagSetting, PublicRows, StatedRules};
pub use search::SearchConfig;
pub use site::SiteConfig;
pub use source::{Details, ItemType, SourceConfig};
pub(crate) use source::{lists, same_ignoring_case};
pub use values::{HostRule, OriginRule};
