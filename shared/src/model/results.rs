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
    pub warnings: Vec<Warning>,
}

/// Why an answer is less than whole.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Warning {
    pub source: String,
    pub code: String,
    pub message: String,
}
