//! Where words stand in their items: for phrases, for one field, and for ranking words that stand together.

use crate::fetch::Step;
use crate::read::Reader;
use crate::read::dictionary::{self, Entry, Occurrence, Posting};

/// The items in which the row's words follow each other, in one of `slots` if any are given. Each has the least
/// of their impacts there.
pub fn in_a_row(reader: &Reader, row: &[Vec<Entry>], slots: &[u32]) -> Step<Vec<Posting>> {
    let mut found = Vec::new();
    // Only the last word can have several entries.
    let Some((lasts, earlier)) = row.split_last().filter(|_| !row.iter().any(Vec::is_empty)) else {
        return Ok(found);
    };
    let mut before = Vec::new();
    for entries in earlier.iter().rev() {
        before.push((
            dictionary::postings(reader, &entries[0])?,
            dictionary::occurrences(reader, &entries[0])?,
        ));
    }
    for last in lasts {
        let mut ends = dictionary::occurrences(reader, last)?;
        ends.retain(|end| slots.is_empty() || slots.contains(&end.slot));
        let mut holders = dictionary::postings(reader, last)?;
        for ((postings, occurrences), distance) in before.iter().zip(1..) {
            ends.retain(|end| {
                occurrences
                    .binary_search(&Occurrence { position: end.position.wrapping_sub(distance), ..*end })
                    .is_ok()
            });
            for (place, impact) in &mut holders {
                *impact = postings
                    .binary_search_by_key(place, |(own, _)| *own)
                    .map_or(0, |at| postings[at].1.min(*impact));
            }
        }
        holders.retain(|(place, _)| ends.binary_search_by_key(place, |end| end.place as usize).is_ok());
        found.extend(holders);
    }
    Ok(found)
}

/// The items in which `second` comes at most `reach` words after `first`, perhaps more than once.
pub fn together(reader: &Reader, first: &Entry, second: &Entry, reach: u32) -> Step<Vec<usize>> {
    let (firsts, seconds) =
        (dictionary::occurrences(reader, first)?, dictionary::occurrences(reader, second)?);
    let is_followed = |own: &&Occurrence| {
        let next = seconds.get(seconds.partition_point(|other| other <= own));
        next.is_some_and(|next| {
            (next.place, next.slot) == (own.place, own.slot) && next.position - own.position <= reach
        })
    };
    Ok(firsts.iter().filter(is_followed).map(|own| own.place as usize).collect())
}
