//! Gets any run of results from a server that gives numbered pages.

use std::ops::Range;

use crate::Error;
use crate::xml::bad_reply;

/// A record may be withdrawn between the counting and the listing.
const MISCOUNTED: u32 = 1;

pub struct Page<T> {
    pub total: u32,
    pub found: Vec<T>,
}

/// `fetch` gives the page of `size` that has this number, from 0. It is called at least once, for the total.
pub async fn covering<T>(
    window: Range<u32>,
    size: u32,
    mut fetch: impl AsyncFnMut(u32) -> Result<Page<T>, Error>,
) -> Result<Page<T>, Error> {
    let first = window.start / size;
    let (mut all, mut number) = (Vec::new(), first);
    loop {
        let Page { total, found } = fetch(number).await?;
        let (start, count) = (number.saturating_mul(size), found.len());
        let end = start.saturating_add(size);
        // Later results would then be skipped, with nothing to show for it.
        if count < size as usize && start.saturating_add(count as u32).saturating_add(MISCOUNTED) < total {
            return Err(bad_reply(format!(
                "it gave {count} of the {size} records asked for; its largest page may be {count}"
            )));
        }
        all.extend(found.into_iter().take(size as usize));
        if end >= window.end.min(total) {
            let skipped = (window.start - first * size) as usize;
            return Ok(Page { total, found: all.into_iter().skip(skipped).take(window.len()).collect() });
        }
        number += 1;
    }
}
