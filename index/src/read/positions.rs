//! Where words stand in their items: for phrases, and for ranking words that stand together.

use vitrine_shared::Error;

use super::Files;
use super::dictionary;
use super::lookup::Lookup;

/// Each item and position of a word, in order.
type Occurrences = Vec<(usize, u32)>;

/// `None` if the index lacks the word, or the search can afford no more files.
async fn occurrences<F: Files>(lookup: &mut Lookup<'_, F>, word: &str) -> Result<Option<Occurrences>, Error> {
    let Some(file) = lookup.word(word).map(|listed| listed.entry.pack[1]) else { return Ok(None) };
    let is_afforded = !lookup.afford(vec![file]).is_empty();
    let Some(listed) = lookup.word(word).filter(|_| is_afforded) else { return Ok(None) };
    let positions = dictionary::positions(lookup.session, &listed.entry).await?;
    let mut occurrences = Vec::new();
    for ((place, _), own) in listed.postings.iter().zip(positions.split(|position| *position == 0)) {
        occurrences.extend(own.iter().map(|position| (*place, *position)));
    }
    Ok(Some(occurrences))
}

/// The items in which the words follow each other, each with the least of their impacts there.
pub async fn phrase<F: Files>(
    lookup: &mut Lookup<'_, F>,
    words: &[String],
) -> Result<Vec<(usize, u8)>, Error> {
    let mut holders = lookup.word(&words[0]).map(|listed| listed.postings.clone()).unwrap_or_default();
    for word in &words[1..] {
        let postings = lookup.word(word).map_or(&[][..], |listed| &listed.postings);
        holders.retain_mut(|(place, impact)| {
            let found = postings.binary_search_by_key(place, |(own, _)| *own);
            found.inspect(|at| *impact = postings[*at].1.min(*impact)).is_ok()
        });
    }
    if holders.is_empty() {
        return Ok(holders);
    }
    let files = words.iter().filter_map(|word| Some(lookup.word(word)?.entry.pack[1])).collect();
    let files = lookup.afford(files);
    lookup.session.fetch_ahead(&files).await?;
    // Each item and position at which the phrase may start.
    let mut starts = occurrences(lookup, &words[0]).await?.unwrap_or_default();
    for (word, offset) in words.iter().zip(0..).skip(1) {
        let next = occurrences(lookup, word).await?.unwrap_or_default();
        starts.retain(|(place, start)| next.binary_search(&(*place, start.saturating_add(offset))).is_ok());
    }
    holders.retain(|(place, _)| starts.binary_search_by_key(place, |(own, _)| *own).is_ok());
    Ok(holders)
}

/// The items in which `second` comes at most `reach` words after `first`.
pub async fn together<F: Files>(
    lookup: &mut Lookup<'_, F>,
    first: &str,
    second: &str,
    reach: u32,
) -> Result<Vec<usize>, Error> {
    let firsts = occurrences(lookup, first).await?.unwrap_or_default();
    let seconds = occurrences(lookup, second).await?.unwrap_or_default();
    let is_followed = |(place, position): &&(usize, u32)| {
        let next = seconds.get(seconds.partition_point(|own| *own <= (*place, *position)));
        next.is_some_and(|(own, later)| own == place && later - position <= reach)
    };
    let mut places: Vec<usize> = firsts.iter().filter(is_followed).map(|(place, _)| *place).collect();
    places.dedup();
    Ok(places)
}
