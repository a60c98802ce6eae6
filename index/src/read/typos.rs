//! Finds the words of the index that a mistyped word may have meant.

use fst::{IntoStreamer, Streamer};
use levenshtein_automata::LevenshteinAutomatonBuilder;
use vitrine_shared::Error;

use super::Files;
use super::session::{Session, damaged};
use crate::text::is_unspaced;

const ALTERNATIVES: usize = 6;
/// Letters from which a word may have two slips.
const LONG_WORD: usize = 8;

pub struct Speller(fst::Map<Vec<u8>>);

/// Numbers are never corrected, nor a short word that stands alone.
pub fn may_be_mistyped(word: &str, is_alone: bool) -> bool {
    word.chars().count() >= if is_alone { 3 } else { 2 }
        && !word.chars().any(|c| c.is_ascii_digit() || is_unspaced(c))
}

impl Speller {
    pub async fn load<F: Files>(session: &Session<'_, F>) -> Result<Self, Error> {
        let map = fst::Map::new(session.read(session.root.vocabulary).await?)
            .ok()
            .filter(|map| map.as_fst().verify().is_ok());
        map.map(Self).ok_or_else(|| damaged("the vocabulary"))
    }

    /// The nearest words: first those with two letters swapped, then the commonest.
    pub fn alternatives(&self, word: &str) -> Vec<String> {
        let letter_sum = |text: &[u8]| text.iter().map(|byte| usize::from(*byte).pow(2)).sum::<usize>();
        let mut found: Vec<(u64, String)> = Vec::new();
        for slips in 1..=if word.chars().count() >= LONG_WORD { 2 } else { 1 } {
            let automaton = LevenshteinAutomatonBuilder::new(slips, true).build_dfa(word);
            let mut near = self.0.search(&automaton).into_stream();
            while let Some((other, commonness)) = near.next() {
                if other != word.as_bytes() {
                    let merit =
                        commonness.saturating_add(if letter_sum(other) == letter_sum(word.as_bytes()) {
                            64
                        } else {
                            0
                        });
                    let at = found.partition_point(|(better, _)| *better >= merit);
                    found.insert(at, (merit, String::from_utf8_lossy(other).into_owned()));
                    found.truncate(ALTERNATIVES);
                }
            }
            if !found.is_empty() {
                break;
            }
        }
        found.into_iter().map(|(_, word)| word).collect()
    }
}
