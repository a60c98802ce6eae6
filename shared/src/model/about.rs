use serde::{Deserialize, Serialize};

/// What the sources can do, so that a widget shows only controls that work.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct About {
    pub types: Vec<String>,
    pub facets: Vec<FacetName>,
    pub sorts: Vec<String>,
    pub min_query_length: u32,
    /// Whether an empty query lists the whole collection.
    pub browse: bool,
    /// The earliest and latest year, if results can be limited to a range of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub years: Option<[i32; 2]>,
    /// Whether results can be limited to items with a picture.
    pub picture_filter: bool,
    /// Whether there are completions.
    pub suggest: bool,
    /// Absent when the widget should decide by how quickly answers come.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search_as_you_type: Option<bool>,
    /// Whether a search can ask for what is `like` an item.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub similar: bool,
    /// Whether a search can ask for a `colour`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub colour: bool,
    /// Whether the facet [`crate::Facet::TIMELINE`] can be asked for.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub timeline: bool,
    /// The museum's or the collection's.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// What a visitor should know of the content before looking.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub notice: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub actions: Vec<Action>,
    /// For a collection that is published in builds, something that changes with each.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub build: String,
    /// The language that records are given in, if it is known.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub language: String,
    /// Those that `lang` can ask for, if there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub languages: Vec<String>,
    /// Whether a query can have `title:word`, `NOT` and `word*`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub syntax: bool,
}

/// A link that the owner puts on every record, such as "Enquire".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Action {
    pub label: String,
    /// It may hold [placeholders](crate::reading::Placeholder).
    pub url: String,
}

impl Action {
    pub fn new(label: impl Into<String>, url: impl Into<String>) -> Self {
        Self { label: label.into(), url: url.into() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FacetName {
    pub name: String,
    pub label: String,
}
