//! Finds the words of the index that a mistyped word may have meant.

use fst::Streamer;
use vitrine_shared::Error;

use super::Files;
use super::session::{Session, damaged};
use crate::slips::Typed;
use crate::text::{is_unspaced, runs};

const ALTERNATIVES: usize = 5;
const SPLITS: usize = 2;
/// What a point of cost weighs, and a doubling of the items that have a word.
const COST_WEIGHT: u32 = 4;
const DOUBLING_WEIGHT: u32 = 3;
/// Beyond so many doublings, a word is no likelier to be searched for.
const MOST_DOUBLINGS: u64 = 8;
/// A word that fewer than 8 items have is mostly a name that visitors do not know.
const RARE_DOUBLINGS: u64 = 2;
const RARE_WEIGHT: u32 = 6;

pub struct Speller(fst::Map<Vec<u8>>);

pub struct Alternative {
    pub word: String,
    pub cost: u32,
    /// Lower is likelier.
    doubt: u32,
}

/// Numbers are never corrected.
pub fn may_be_mistyped(word: &str) -> bool {
    word.chars().count() >= 2 && !word.chars().any(|c| c.is_ascii_digit() || is_unspaced(c))
}

impl Speller {
    pub async fn load<F: Files>(session: &Session<'_, F>) -> Result<Self, Error> {
        let map = fst::Map::new(session.read(session.root.vocabulary).await?)
            .ok()
            // zlib has checked the file. This check's table would cost every visitor 16 kB.
            .filter(|map| cfg!(feature = "browser") || map.as_fst().verify().is_ok());
        map.map(Self).ok_or_else(|| damaged("the vocabulary"))
    }

    /// For each word, the likeliest first. None costs more than `most`.
    pub fn alternatives(&self, words: &[&str], most: u32) -> Vec<Vec<Alternative>> {
        let typed: Vec<Typed> = words.iter().map(|word| Typed::new(word)).collect();
        let mut all: Vec<Vec<Alternative>> = words.iter().map(|_| Vec::new()).collect();
        let mut vocabulary = self.0.stream();
        while let Some((other, commonness)) = vocabulary.next() {
            let Ok(other) = str::from_utf8(other) else { continue };
            for (typed, found) in typed.iter().zip(&mut all) {
                let Some(cost) = typed.cost(other, typed.most().min(most)).filter(|cost| *cost > 0) else {
                    continue;
                };
                let doubt =
                    COST_WEIGHT * cost + DOUBLING_WEIGHT * MOST_DOUBLINGS.saturating_sub(commonness) as u32;
                let doubt = doubt + if commonness <= RARE_DOUBLINGS { RARE_WEIGHT } else { 0 };
                found.insert(
                    found.partition_point(|better| better.doubt <= doubt),
                    Alternative { word: other.into(), cost, doubt },
                );
                found.truncate(ALTERNATIVES);
            }
        }
        all
    }

    /// The ways in which it may be two words that were run together.
    pub fn splits(&self, word: &str) -> Vec<Vec<String>> {
        let runs = runs(word);
        if runs.len() == 2 {
            return vec![runs.into_iter().map(String::from).collect()];
        }
        let halves = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
        let are_words = |(start, end): &(&str, &str)| {
            start.len() >= 2 && end.len() >= 2 && self.0.contains_key(start) && self.0.contains_key(end)
        };
        let mut splits: Vec<(&str, &str)> = halves.filter(are_words).collect();
        while splits.len() > SPLITS {
            // The evenest are likeliest.
            let last = splits.len() - 1;
            splits.remove(if splits[0].0.len() < splits[last].1.len() { 0 } else { last });
        }
        splits.into_iter().map(|(start, end)| vec![start.into(), end.into()]).collect()
    }
}
