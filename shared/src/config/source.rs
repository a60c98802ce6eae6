//! One `[[source]]` of the config.

use encoding_rs::Encoding;
use serde::Deserialize;
use url::Url;

use super::values::{self, HostRule};
use crate::http::is_same_server;
use crate::sources::ibase::{self, Details};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Ibase,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SourceConfig {
    #[serde(deserialize_with = "values::source_name")]
    pub name: String,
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
    /// The secrets that hold the username and the password.
    pub fn secret_names(&self) -> [String; 2] {
        let prefix = self.name.to_ascii_uppercase().replace('-', "_");
        ["USERNAME", "PASSWORD"].map(|suffix| format!("{prefix}_{suffix}"))
    }

    /// Hiding goes by name or label, and showing by name alone: each errs towards less.
    pub fn shows_field(&self, name: &str, label: &str) -> bool {
        let lists = |list: &[String], text: &str| {
            list.iter().any(|entry| same_ignoring_case(entry.trim(), text.trim()))
        };
        let hidden = lists(&self.hide_fields, name) || lists(&self.hide_fields, label);
        !hidden && self.show_fields.as_ref().is_none_or(|shown| lists(shown, name))
    }

    pub fn allows_media(&self, url: &Url) -> bool {
        matches!(url.scheme(), "http" | "https") && (self.is_own_host(url) || self.lists_host(url))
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

    pub(super) fn check(&self) -> Result<(), String> {
        match self.kind {
            Kind::Ibase => ibase::check_config(self),
        }
    }
}

pub(crate) fn same_ignoring_case(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}
