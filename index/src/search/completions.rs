//! Completes a query's last word.

use fixedbitset::FixedBitSet;

use super::lookup::commonest_starting;
use super::matching::Asking;
use crate::alphabet::is_of_a_word;
use crate::fetch::Step;
use crate::format::mark;
use crate::read::dictionary;

const SHORTEST_COMPLETED: usize = 2;
const COMPLETIONS: usize = 6;

/// `text` with its last word completed, commonest first. Each completion has results, among the items
/// `within` if those are given.
pub fn of(asking: Asking, text: &str, mut within: Option<FixedBitSet>) -> Step<Vec<String>> {
    let reader = asking.reader;
    let before = text.trim_end_matches(is_of_a_word);
    let start = match reader.alphabet().plain_words(&text[before.len()..]).as_slice() {
        [word] if word.chars().count() >= SHORTEST_COMPLETED => word.clone(),
        _ => return Ok(Vec::new()),
    };
    // The framing of "pictures of hor" need not be in a record.
    let mut earlier = asking.read(text)?.terms;
    earlier.pop();
    earlier.retain(|term| term.is_needed());
    let (best, having) = (commonest_starting(reader, &start, 2 * COMPLETIONS), asking.having_all(&earlier));
    let (mut best, mut having) = (best?, having?.items);
    if !earlier.is_empty() {
        within.iter().for_each(|within| having.intersect_with(within));
        within = Some(having);
    }
    if let Some(within) = within {
        dictionary::need_postings(reader, &best)?;
        let lists: Vec<_> =
            best.iter().map(|entry| dictionary::postings(reader, entry)).collect::<Step<_>>()?;
        let mut lists = lists.into_iter();
        best.retain(|_| lists.next().is_some_and(|list| list.iter().any(|(place, _)| within[*place])));
    }
    let mut completions: Vec<String> = Vec::new();
    for completion in best.iter().map(|entry| [before, mark::without_any(&entry.word)].concat()) {
        if completions.len() < COMPLETIONS && !completions.contains(&completion) {
            completions.push(completion);
        }
    }
    Ok(completions)
}
