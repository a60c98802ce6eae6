//! Results, as far as the state needs to know them. The rest of each record is read when it is drawn.

use std::rc::Rc;

use vitrine_shared::{Facet, Loosened, Query};

use crate::paging::last_page;
use crate::view::View;

/// The JSON that something was read from.
#[derive(Clone, Default)]
pub struct Original(#[cfg(target_arch = "wasm32")] pub wasm_bindgen::JsValue);

impl PartialEq for Original {
    /// So that an answer which only repeats the last one draws nothing again.
    #[cfg(target_arch = "wasm32")]
    fn eq(&self, other: &Self) -> bool {
        let text = |json| js_sys::JSON::stringify(json).ok();
        self.0 == other.0 || text(&self.0) == text(&other.0)
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Default, PartialEq)]
pub struct Record {
    pub reference: String,
    pub id: String,
    pub title: String,
    /// Empty if it is that of the rest.
    pub title_lang: String,
    pub is_brief: bool,
    pub original: Original,
}

#[derive(Default)]
pub struct Found {
    pub is_stale: bool,
    pub total: u32,
    /// A source may allow only smaller pages than were asked for. 0 if it does not say.
    pub per_page: u32,
    pub records: Vec<Rc<Record>>,
    pub facets: Vec<Rc<Facet>>,
    pub corrected: String,
    pub suggested: String,
    pub loosened: Option<Loosened>,
    /// Their messages.
    pub warnings: Vec<String>,
    pub original: Original,
}

pub struct Page {
    /// The visitor's, without what the owner has fixed.
    pub query: Query,
    pub found: Rc<Found>,
    /// Whether the results are old, and the source has failed to give newer ones.
    pub is_outdated: bool,
}

/// Whether both show the same cards.
impl PartialEq for Page {
    fn eq(&self, other: &Self) -> bool {
        self.query == other.query
            && self.found.total == other.found.total
            && self.found.records == other.found.records
    }
}

impl Page {
    fn per_page(&self) -> u32 {
        if self.found.per_page > 0 { self.found.per_page } else { self.query.per_page }
    }

    /// How many results come before it.
    pub fn offset(&self) -> u32 {
        self.query.page.saturating_sub(1).saturating_mul(self.per_page())
    }

    pub fn last(&self) -> u32 {
        last_page(self.found.total, self.per_page())
    }

    pub fn index_of(&self, reference: &str) -> Option<usize> {
        self.found.records.iter().position(|record| record.reference == reference)
    }

    /// The words that were really searched for.
    pub fn words(&self) -> &str {
        if self.found.corrected.is_empty() { &self.query.text } else { &self.found.corrected }
    }

    /// The count that a visitor is told. The rest of the total are only offered, and come last.
    pub fn matches(&self) -> u32 {
        self.found.total.saturating_sub(self.found.loosened.as_ref().map_or(0, |loosened| loosened.related))
    }

    /// This page's matches, and then its offered results.
    pub fn split_at_offered(&self) -> (&[Rc<Record>], &[Rc<Record>]) {
        let records = &self.found.records;
        let matches = match self.matches() {
            all if all == self.found.total => records.len(),
            matches => matches.saturating_sub(self.offset()) as usize,
        };
        records.split_at(matches.min(records.len()))
    }

    pub fn is_of_highlights(&self) -> bool {
        !self.query.ids.is_empty()
    }

    /// Its view, which may be the old results still standing.
    pub fn view(&self, is_list: bool) -> View {
        View { query: self.query.clone(), item: String::new(), is_list }
    }
}
