//! Finds an iBase server's item types. It has no call that lists them, but it numbers them from 1.

use std::collections::BTreeMap;

use vitrine_shared::Error;
use vitrine_shared::sources::ibase::{Details, Page, Request, TypeFilter};

/// Types may have been deleted, so this many numbers in a row must have none before the search ends.
const LONGEST_GAP: u32 = 12;
const HIGHEST_ID: u32 = 300;

/// By name, with their ids. `seen` is a page of the results of `request`.
pub fn find(
    ask: impl Fn(&Request) -> Result<Page, Error>,
    request: &Request,
    seen: &Page,
) -> BTreeMap<String, u32> {
    let types_on = |page: &Page| -> Vec<(String, u32)> {
        page.items.iter().map(|item| (item.item_type.name.clone(), item.item_type.id)).collect()
    };
    let mut types: BTreeMap<String, u32> = types_on(seen).into_iter().collect();
    let highest_seen = types.values().copied().max().unwrap_or(0);
    let has_seen_all = seen.items.len() >= seen.results as usize;
    let (mut unaccounted, mut last_found) = (if has_seen_all { 0 } else { seen.results }, highest_seen);
    for id in 1..=HIGHEST_ID {
        if unaccounted == 0 || id > last_found.saturating_add(LONGEST_GAP) {
            break;
        }
        let of_type = Request { item_type: TypeFilter::Id(id), details: Details::Brief, ..request.clone() };
        match ask(&of_type) {
            Ok(page) if page.results > 0 => {
                types.extend(types_on(&page));
                (unaccounted, last_found) = (unaccounted.saturating_sub(page.results), last_found.max(id));
            }
            _ => {}
        }
    }
    types.retain(|name, _| !name.is_empty());
    types
}
