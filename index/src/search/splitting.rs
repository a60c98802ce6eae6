//! Tries a word that the index lacks as two that were run together.

use super::lookup;
use super::matching::Search;
use super::scoring::Scored;
use crate::fetch::Step;
use crate::format::mark;
use crate::query::{Way, weight};
use crate::read::Reader;
use crate::read::dictionary::{self, Span};
use crate::text::runs;

const SPLITS: usize = 2;
const SHORTEST_PART: usize = 2;

fn halves(word: &str) -> Vec<(&str, &str)> {
    let is_long_enough = |part: &str| part.chars().count() >= SHORTEST_PART;
    let all = word.char_indices().map(|(at, _)| word.split_at(at));
    match runs(word).as_slice() {
        [letters, digits] => vec![(letters, digits)],
        _ => all.filter(|(start, end)| is_long_enough(start) && is_long_enough(end)).collect(),
    }
}

pub fn need_starts(reader: &Reader, word: &str) -> Step<()> {
    dictionary::need_shards(
        reader,
        &halves(word).iter().map(|(start, _)| Span::of_word(start)).collect::<Vec<_>>(),
    )
}

/// `None` if no record has the two side by side.
pub fn split(search: &Search, places: &[usize]) -> Step<Option<Scored>> {
    let reader = search.asking.reader;
    let small = reader.language().typed("small");
    let mut terms = search.reading.terms.clone();
    for at in places
        .iter()
        .filter(|at| search.reading.terms[**at].is_needed() && !search.reading.terms[**at].is_literal)
    {
        let word = reader.alphabet().plain(&terms[*at].text);
        need_starts(reader, &word)?;
        for view in 0..reader.root.views.len() {
            let mut splits = Vec::new();
            // "Forrest" is no "for rest". The longest starts are likeliest.
            for (start, end) in halves(&word)
                .into_iter()
                .rev()
                .filter(|(start, end)| !small.contains(start) && !small.contains(end))
            {
                let words = [start, end].map(|part| mark::in_view(part, view)).to_vec();
                if splits.len() < SPLITS && !lookup::of_word(reader, &words[0], false)?.is_empty() {
                    splits.push(Way::Phrase { words, weight: weight::JOINED });
                }
            }
            terms[*at].ways.extend(splits);
        }
    }
    if terms == search.reading.terms { Ok(None) } else { Ok(search.asking.having_all(&terms)?.if_any()) }
}
