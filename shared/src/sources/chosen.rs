//! Answers a search for some ids, from a repository that gives one record at a time.

use std::ops::Range;

use super::repository::Repository;
use crate::{Code, Error, Item, Place, Query, Window};

/// Each record costs a call or more, and a free Worker may make 50.
pub(super) const LARGEST_PAGE: u32 = 20;

/// A record that is missing or withheld leaves its place empty.
pub(super) async fn find(
    query: &Query,
    window: Range<u32>,
    source: &Repository<'_>,
    item_with: impl AsyncFn(&str) -> Result<Item, Error>,
) -> Result<Window<Item>, Error> {
    if !query.asks_only_for_ids() {
        let message = "This collection cannot search among chosen records.";
        return Err(Error::with_message(Code::InvalidFilter, message));
    }
    let place_of = async |id: &String| match item_with(id).await {
        Err(error) if matches!(error.code, Code::NotFound | Code::InvalidRef) => Ok(Place::Withheld),
        found => found.map(Place::Held),
    };
    let ids = query.ids.iter().skip(window.start as usize).take(window.len());
    let places = source.affordable(ids.map(place_of)).await?;
    Ok(Window { total: query.ids.len() as u32, places, ..Window::default() })
}
