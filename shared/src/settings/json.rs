//! `[source.json]`: the shape of a JSON API. A path is keys joined by dots.

use serde::Deserialize;

use super::values;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct JsonConfig {
    /// The path of a search's list of records. Empty for a reply that is the list.
    #[serde(default)]
    pub records: String,
    /// Its path, or `header:` and a header's name.
    pub total: String,
    /// Its path in a record.
    pub id: String,
    /// The address of one record, with `{id}`.
    pub record_url: String,
    /// The path of the record in that reply.
    #[serde(default)]
    pub record: String,
    /// Addresses that are made of a record's values, each `{path}` standing for one.
    pub picture_url: Option<String>,
    pub link_url: Option<String>,
    #[serde(default = "largest_page", deserialize_with = "values::at_least_one")]
    pub largest_page: u32,
    #[serde(default)]
    pub syntax: Syntax,
    /// The header that carries the key, where no `{key}` does.
    pub key_header: Option<KeyHeader>,
}

/// How the API reads the words of a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Syntax {
    #[default]
    Plain,
    /// Solr's and Elasticsearch's, where a visitor's words could name a field.
    Lucene,
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub enum KeyHeader {
    #[serde(rename = "X-API-Key")]
    ApiKey,
    /// As a bearer token.
    Authorization,
}

fn largest_page() -> u32 {
    crate::limits::PER_PAGE
}

impl KeyHeader {
    pub fn carrying(self, key: &str) -> (&'static str, String) {
        match self {
            Self::ApiKey => ("X-API-Key", key.to_owned()),
            Self::Authorization => ("Authorization", format!("Bearer {key}")),
        }
    }
}
