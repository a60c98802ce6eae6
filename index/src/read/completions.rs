//! Completes a query's last word.

use fixedbitset::FixedBitSet;
use vitrine_shared::Error;

use super::dictionary::{self, Entry, Span};
use super::session::Session;
use super::{Files, matching};
use crate::format::{JOINED, MEANT};
use crate::query::Reading;
use crate::text::words;

const SHORTEST_COMPLETED: usize = 2;
const COMPLETIONS: usize = 6;
const MOST_SHARDS: usize = 8;

/// `text` with its last word completed, commonest first. Each completion has results, among the items
/// `within` if those are given.
pub async fn of<F: Files>(
    session: &Session<'_, F>,
    text: &str,
    mut within: Option<FixedBitSet>,
) -> Result<Vec<String>, Error> {
    let before = text.trim_end_matches(char::is_alphanumeric);
    let prefix = match words(&text[before.len()..]).as_slice() {
        [word] if word.chars().count() >= SHORTEST_COMPLETED => word.clone(),
        _ => return Ok(Vec::new()),
    };
    let span = Span { start: &prefix, is_prefix: true };
    let mut shards = span.shards(session.root);
    shards.truncate(MOST_SHARDS);
    session.fetch_ahead(&shards).await?;
    let mut best = Vec::new();
    for entry in dictionary::look_up(session, &shards, &[span]).await? {
        if entry.word != prefix && !entry.word.contains([JOINED, MEANT]) {
            best.insert(best.partition_point(|other: &Entry| other.items >= entry.items), entry);
            best.truncate(2 * COMPLETIONS);
        }
    }
    // The framing of "pictures of hor" need not be in a record.
    let reading = Reading::of(text, matching::rules(session.root, false))?;
    let needed =
        reading.terms.iter().rev().skip(1).filter(|term| term.is_needed() && !term.text.contains(" OR "));
    let earlier = needed.map(|term| term.text.as_str()).collect::<Vec<_>>().join(" ");
    if !earlier.is_empty() {
        let mut items = matching::find(session, &earlier, true, Vec::new()).await?.items;
        within.iter().for_each(|within| items.intersect_with(within));
        within = Some(items);
    }
    if let Some(within) = within {
        let mut lists = dictionary::postings(session, &best.iter().collect::<Vec<_>>()).await?.into_iter();
        best.retain(|_| lists.next().is_some_and(|list| list.iter().any(|(place, _)| within[*place])));
    }
    Ok(best.iter().take(COMPLETIONS).map(|entry| [before, &entry.word].concat()).collect())
}
