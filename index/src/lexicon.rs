//! Tells whether a text is a real word or name, from Bloom filters that `scripts/word-data` makes.
//!
//! A filter may take about one text in 800 for a word of a given kind. It never misses one.

use crate::format::hash;

const PROBES: u64 = 10;

/// What a text is, outside any one collection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// It names a people, a faith, a festival, a condition or a harm.
    Delicate,
    English,
    /// Of a place, a language or a person.
    Name,
    /// An everyday word of another of the widget's languages.
    Foreign,
    /// Only the largest dictionaries have it.
    Obscure,
    NoWord,
    /// The index is too old to say.
    Untold,
}

const KINDS: [(&str, Standing); 5] = [
    ("d", Standing::Delicate),
    ("e", Standing::English),
    ("n", Standing::Name),
    ("f", Standing::Foreign),
    ("o", Standing::Obscure),
];

/// `bucket` is the one for the word's hash.
pub fn standing(bucket: &[u8], word: &str) -> Standing {
    KINDS.iter().find(|(kind, _)| has(bucket, kind, word)).map_or(Standing::NoWord, |(_, standing)| *standing)
}

pub fn has(filter: &[u8], kind: &str, word: &str) -> bool {
    let value = hash(&[kind, word].concat());
    let is_set = |probe: u64| {
        let bit = value.wrapping_add(probe * (value >> 32)) as u32 as usize % (8 * filter.len());
        filter[bit / 8] >> (bit % 8) & 1 == 1
    };
    !filter.is_empty() && (0..PROBES).all(is_set)
}

/// The slurs that no search is respelled, completed or widened to.
#[cfg(feature = "compat")]
pub fn is_never_offered(word: &str) -> bool {
    use std::sync::LazyLock;
    static SORTED: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let lines = include_str!("../data/never-offered.txt").lines().filter(|line| !line.starts_with('#'));
        let mut words: Vec<&str> = lines.flat_map(|line| line.split(' ')).collect();
        words.sort_unstable();
        words
    });
    [word, word.strip_suffix('s').unwrap_or(word)].iter().any(|form| SORTED.binary_search(form).is_ok())
}
