use serde::{Deserialize, Serialize};

use crate::Item;

/// One page of the items that match a query.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Results {
    /// First, so that the edge can flip it in a cached body without parsing the rest.
    pub stale: bool,
    pub total: u32,
    pub page: u32,
    pub per_page: u32,
    pub items: Vec<Item>,
    pub facets: Vec<Facet>,
    /// The query as it was respelled, when that was searched for.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub corrected: String,
    /// A respelling that is offered, and was not searched for.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub suggested: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loosened: Option<Loosened>,
    pub warnings: Vec<Warning>,
}

/// How a search was made looser than its words, other than by respelling them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Loosened {
    /// Words that the results need not have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dropped: Vec<String>,
    /// Whether the results have only some of the words, each its own.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub any_word: bool,
    /// Words of like meaning that the related results have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub related_words: Vec<String>,
    /// How many of the total are not matches, and are only offered. They come last.
    pub related: u32,
}

impl Results {
    /// The count that a visitor is told.
    pub fn matches(&self) -> u32 {
        self.total.saturating_sub(self.loosened.as_ref().map_or(0, |loosened| loosened.related))
    }
}

/// A facet's commonest values, and any that are chosen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Facet {
    pub name: String,
    pub label: String,
    pub values: Vec<FacetValue>,
    /// Whether rarer values were left out.
    pub more: bool,
}

impl Facet {
    /// The name of a facet whose values are runs of years, such as `1800/1849`. No field's facet has it.
    pub const TIMELINE: &str = "_years";
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FacetValue {
    pub value: String,
    /// Items that have the value, match the query, and pass every other facet's filter.
    pub count: u32,
}

/// Whole queries that complete the one typed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Suggestions {
    pub suggestions: Vec<String>,
}

/// Why an answer is less than whole.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Warning {
    pub source: String,
    pub code: String,
    pub message: String,
}

impl Warning {
    /// The code for a page that has fewer items than were counted.
    pub const SHORT_PAGE: &str = "short_page";
    /// The code for a total that counts only the matches that could be checked.
    pub const CUT_SHORT: &str = "cut_short";
    /// The code for an answer that may be whole if it is asked for again.
    pub const PARTIAL: &str = "partial";
    /// The code for an answer from a source of which some part refuses Vitrine.
    pub const PARTLY_CLOSED: &str = "partly_closed";
}
