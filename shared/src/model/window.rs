use serde::{Deserialize, Serialize};

use crate::{Facet, Item, Loosened, Results, Warning};

/// One place among a search's results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Place<T> {
    Held(T),
    /// A record that the repository counted and that may not be shown. It keeps its place, so that
    /// paging neither repeats nor skips.
    Withheld,
}

impl<T> Place<T> {
    pub fn held(self) -> Option<T> {
        match self {
            Self::Held(value) => Some(value),
            Self::Withheld => None,
        }
    }

    pub fn held_mut(&mut self) -> Option<&mut T> {
        match self {
            Self::Held(value) => Some(value),
            Self::Withheld => None,
        }
    }
}

impl<T> From<Option<T>> for Place<T> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Withheld, Self::Held)
    }
}

/// A run of places among a search's results: records before the plan, and items after it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Window<T> {
    /// First, so that the edge can flip it in a cached body without parsing the rest.
    pub stale: bool,
    pub total: u32,
    pub places: Vec<Place<T>>,
    pub facets: Vec<Facet>,
    pub corrected: String,
    #[serde(default)]
    pub suggested: String,
    pub loosened: Option<Loosened>,
    pub warnings: Vec<Warning>,
}

impl<T> Default for Window<T> {
    fn default() -> Self {
        Self {
            stale: false,
            total: 0,
            places: Vec::new(),
            facets: Vec::new(),
            corrected: String::new(),
            suggested: String::new(),
            loosened: None,
            warnings: Vec::new(),
        }
    }
}

impl<T> Window<T> {
    /// `change` is given each held value, and how far into the window it is.
    pub fn map<U>(self, mut change: impl FnMut(T, u32) -> U) -> Window<U> {
        self.filter_map(|value, at| Some(change(value, at)))
    }

    /// As [`Self::map`], where `None` withholds the place.
    pub fn filter_map<U>(self, mut change: impl FnMut(T, u32) -> Option<U>) -> Window<U> {
        let Self { stale, total, places, facets, corrected, suggested, loosened, warnings } = self;
        let changed = |(place, at): (Place<T>, u32)| place.held().and_then(|value| change(value, at)).into();
        let places = places.into_iter().zip(0..).map(changed).collect();
        Window { stale, total, places, facets, corrected, suggested, loosened, warnings }
    }
}

impl Window<Item> {
    /// The page without its withheld places. The total changes only when this page is all there is,
    /// since it must not differ from one page to the next.
    pub fn into_page(self, page: u32, per_page: u32) -> Results {
        let is_all = page == 1 && self.places.len() == self.total as usize;
        let mut results = Results { page, per_page, ..self.into_results(Place::held) };
        if is_all {
            results.total = results.items.len() as u32;
            results.warnings.retain(|warning| warning.code != Warning::SHORT_PAGE);
        }
        results
    }

    fn into_results(self, item_at: fn(Place<Item>) -> Option<Item>) -> Results {
        let Self { stale, total, places, facets, corrected, suggested, loosened, warnings } = self;
        let items = places.into_iter().filter_map(item_at).collect();
        Results {
            stale,
            total,
            items,
            facets,
            corrected,
            suggested,
            loosened,
            warnings,
            ..Results::default()
        }
    }
}

/// For the functions that pass a window as [`Results`], where a withheld place is an item with no id.
impl From<Window<Item>> for Results {
    fn from(window: Window<Item>) -> Self {
        window.into_results(|place| Some(place.held().unwrap_or_default()))
    }
}

impl From<Results> for Window<Item> {
    fn from(results: Results) -> Self {
        let Results { stale, total, items, facets, corrected, suggested, loosened, warnings, .. } = results;
        let place = |item: Item| if item.id.is_empty() { Place::Withheld } else { Place::Held(item) };
        Self {
            stale,
            total,
            places: items.into_iter().map(place).collect(),
            facets,
            corrected,
            suggested,
            loosened,
            warnings,
        }
    }
}
