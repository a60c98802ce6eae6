//! One `[[source]]` of the config.

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use serde::Deserialize;
use url::Url;

use super::jobs::Jobs;
use super::json::JsonConfig;
use super::kind::Kind;
use super::rules::{ByColumn, FlagSetting, PublicRows, StatedRules};
use super::values::{self, HostRule};
use crate::http::is_same_server;

/// How much of each item an iBase search asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Details {
    Brief,
    #[default]
    Full,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SourceConfig {
    #[serde(deserialize_with = "values::source_name")]
    pub name: String,
    /// What visitors see it called.
    pub label: Option<String>,
    pub kind: Kind,
    #[serde(deserialize_with = "values::web_address")]
    pub url: Url,

    #[serde(default)]
    pub media_hosts: Vec<HostRule>,
    /// Whether `media_hosts` get the source's log-in, as its own host does.
    #[serde(default)]
    pub media_credentials: bool,
    #[serde(default)]
    pub hide_fields: Vec<String>,
    pub show_fields: Option<Vec<String>>,
    #[serde(default)]
    pub flags: BTreeMap<String, FlagSetting>,
    #[serde(default)]
    pub guards: ByColumn,
    pub public_rows: Option<PublicRows>,
    #[serde(default)]
    pub hold_rows: ByColumn,
    #[serde(default)]
    pub public_values: ByColumn,
    #[serde(default)]
    pub hide_values: ByColumn,
    /// The fields that do each job. A job that is not named here is guessed.
    #[serde(default)]
    pub map: Jobs,
    /// A LAKE schema: its API's root, or a file.
    pub schema: Option<String>,
    /// Corrections to what a protocol's module assumes of the wire format.
    #[serde(default)]
    pub guess: BTreeMap<String, String>,
    /// What `vitrine build` searches for, where the source cannot list everything.
    #[serde(default)]
    pub harvest: Vec<String>,
    /// How many records the server counts and never sends. A harvest that lacks more is not whole.
    #[serde(default)]
    pub may_lack: u32,

    /// Seconds for a whole answer, however many calls it takes.
    #[serde(default = "default_timeout", deserialize_with = "values::timeout")]
    pub timeout: f64,
    #[serde(default = "number::<4>", deserialize_with = "values::at_least_one")]
    pub max_in_flight: u32,
    #[serde(default = "number::<5>", deserialize_with = "values::at_least_one")]
    pub pause_after_failures: u32,
    /// Seconds.
    #[serde(default = "number::<5>")]
    pub pause: u32,
    pub search_as_you_type: Option<bool>,

    #[serde(default = "number::<1>", deserialize_with = "values::at_least_one")]
    pub min_query_length: u32,
    /// Empty when the server accepts any.
    #[serde(default, deserialize_with = "values::page_sizes")]
    pub page_sizes: Vec<u32>,
    #[serde(default)]
    pub item_types: Vec<ItemType>,
    #[serde(default, deserialize_with = "values::query_charset")]
    pub query_charset: Option<&'static Encoding>,
    /// For replies that are not UTF-8 and do not rightly say what they are.
    #[serde(default, deserialize_with = "values::charset")]
    pub reply_charset: Option<&'static Encoding>,
    /// Criteria that match the whole collection.
    pub browse: Option<String>,
    #[serde(default)]
    pub search_details: Details,
    /// A CONTENTdm collection's alias.
    pub collection: Option<String>,
    /// OAI-PMH's `set` and `metadataPrefix`.
    pub set: Option<String>,
    pub format: Option<String>,
    /// Whether each canvas of a IIIF manifest is an object of its own.
    #[serde(default)]
    pub split_manifests: bool,
    pub json: Option<JsonConfig>,
    /// Whether `[publish] snapshot` is set, which is no key of the source's own.
    #[serde(skip)]
    pub is_of_snapshot: bool,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "an item type is a name, or { name = \"Drawings\", id = 7 }"
)]
pub enum ItemType {
    Named(String),
    Numbered { name: String, id: u32 },
}

impl ItemType {
    pub fn name(&self) -> &str {
        match self {
            Self::Named(name) | Self::Numbered { name, .. } => name,
        }
    }
}

fn default_timeout() -> f64 {
    10.0
}

fn number<const N: u32>() -> u32 {
    N
}

impl SourceConfig {
    pub fn rules(&self) -> StatedRules<'_> {
        let Self { flags, guards, public_rows, hold_rows, public_values, hide_values, .. } = self;
        StatedRules {
            flags,
            guards,
            public_rows: public_rows.as_ref(),
            hold_rows,
            public_values,
            hide_values,
        }
    }

    /// The secrets that hold the username and the password.
    pub fn secret_names(&self) -> [String; 2] {
        ["USERNAME", "PASSWORD"].map(|suffix| self.binding(suffix))
    }

    pub fn binding(&self, suffix: &str) -> String {
        format!("{}_{suffix}", self.name.to_ascii_uppercase().replace('-', "_"))
    }

    pub fn label(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.name)
    }

    /// The address of `path` under `url`.
    pub fn under(&self, path: &str) -> String {
        format!("{}/{path}", self.url.as_str().trim_end_matches('/'))
    }

    /// Hiding goes by name or label, and showing by name alone: each errs towards less.
    pub fn shows_field(&self, name: &str, label: &str) -> bool {
        !self.hides_field(name, label) && self.show_fields.as_ref().is_none_or(|shown| lists(shown, name))
    }

    pub fn hides_field(&self, name: &str, label: &str) -> bool {
        lists(&self.hide_fields, name) || lists(&self.hide_fields, label)
    }

    pub fn allows_media(&self, url: &Url) -> bool {
        matches!(url.scheme(), "http" | "https") && (self.is_own_host(url) || self.lists_host(url))
    }

    /// Whether it is a file of the source's that a browser could not load: plain HTTP, or behind the log-in.
    pub fn keeps_from_browsers(&self, url: &Url, needs_log_in: bool) -> bool {
        self.allows_media(url) && (url.scheme() == "http" || needs_log_in)
    }

    pub fn sends_credentials_to(&self, url: &Url) -> bool {
        is_same_server(&self.url, url) || (self.media_credentials && self.lists_host(url))
    }

    fn is_own_host(&self, url: &Url) -> bool {
        self.url.host() == url.host() && self.url.port() == url.port()
    }

    fn lists_host(&self, url: &Url) -> bool {
        self.media_hosts.iter().any(|rule| rule.matches(url))
    }
}

pub(crate) fn lists(list: &[String], text: &str) -> bool {
    list.iter().any(|entry| same_ignoring_case(entry.trim(), text.trim()))
}

pub(crate) fn same_ignoring_case(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}
