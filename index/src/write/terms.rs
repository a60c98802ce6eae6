//! Turns items into sorted words with their postings.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use vitrine_shared::Item;
use vitrine_shared::language::Language;

use super::numbers::SmallNumbers;
use crate::format::{JOINED, Positions, Postings};
use crate::ranking::{ZONES, impact, searched_values};
use crate::text::for_each_word;

const JOINERS: [char; 8] = ['-', '‐', '‑', '\'', '’', 'ʼ', '`', ','];

/// Two words' numbers.
type Pair = [u32; 2];

#[derive(Default)]
pub struct Term {
    pub word: String,
    gaps: SmallNumbers,
    impacts: Vec<u8>,
    positions: SmallNumbers,
    pub last_item: u32,
}

impl Term {
    /// A word that no item has.
    pub fn of_note(word: String) -> Self {
        Self { word, ..Self::default() }
    }

    /// Whether it has no digit and no mark.
    pub fn is_of_letters(&self) -> bool {
        !self.word.contains(|c: char| c.is_ascii_digit() || c.is_ascii_punctuation())
    }

    pub fn items(&self) -> usize {
        self.impacts.len()
    }

    pub fn postings(&self) -> Postings {
        Postings { gaps: self.gaps.iter().collect(), impacts: self.impacts.clone() }
    }

    pub fn positions(&self) -> Positions {
        self.positions.iter().collect()
    }
}

/// Every item's words, as numbers. A word's weight depends on all the items, so it waits for the last.
#[derive(Default)]
pub struct Texts {
    numbers: FxHashMap<Box<str>, u32>,
    /// For each value its length, zone and words. A length of 0 ends an item.
    stream: SmallNumbers,
    total_lengths: [usize; ZONES],
    /// By a word's number.
    uses: Vec<u32>,
    /// Pairs of words that a hyphen, an apostrophe or a comma joins somewhere.
    hyphenated: FxHashSet<Pair>,
    items: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Occurrence {
    word: u32,
    position: u32,
    zone: usize,
}

impl Texts {
    pub fn add(&mut self, items: &[Item]) {
        // Most values repeat, and are split only once.
        let mut split: FxHashMap<&str, Range<usize>> = FxHashMap::default();
        let mut words: Vec<u32> = Vec::new();
        for item in items {
            for (zone, value) in searched_values(item).filter(|(_, value)| !value.is_empty()) {
                let range = split.entry(value).or_insert_with(|| {
                    let start = words.len();
                    for_each_word(value, |word| words.push(self.number(word)));
                    self.note_hyphenated(value);
                    start..words.len()
                });
                self.add_value(zone, &words[range.clone()]);
            }
            self.stream.push(0);
            self.items += 1;
        }
    }

    fn number(&mut self, word: &str) -> u32 {
        let next = self.numbers.len() as u32;
        self.numbers.get(word).copied().unwrap_or_else(|| *self.numbers.entry(word.into()).or_insert(next))
    }

    fn note_hyphenated(&mut self, value: &str) {
        let is_joined = |chunk: &&str| chunk.trim_matches(|c: char| !c.is_alphanumeric()).contains(JOINERS);
        for chunk in value.split(' ').filter(|_| value.contains(JOINERS)).filter(is_joined) {
            for pair in
                crate::text::words(chunk).windows(2).filter(|pair| is_one_word(&pair[0], &pair[1], chunk))
            {
                let pair = [self.number(&pair[0]), self.number(&pair[1])];
                self.hyphenated.insert(pair);
            }
        }
    }

    /// How often the items have this word.
    pub fn uses(&self, word: &str) -> u32 {
        self.numbers.get(word).and_then(|number| self.uses.get(*number as usize)).copied().unwrap_or(0)
    }

    /// Adds a marked word for each pair of words that is also written as one, and returns its number by the pair.
    fn joined_words(&self, terms: &mut Vec<Term>, language: Language) -> FxHashMap<Pair, u32> {
        let small: FxHashSet<&str> = language.typed("small").into_iter().collect();
        let part =
            |word: &str| self.numbers.get(word).copied().filter(|_| word.len() >= 3 && !small.contains(word));
        let mut pairs: Vec<Pair> = self.hyphenated.iter().copied().collect();
        for word in self.numbers.keys().filter(|word| !word.contains(|c: char| c.is_ascii_digit())) {
            let halves = word.char_indices().map(|(at, _)| word.split_at(at));
            pairs.extend(halves.filter_map(|(start, end)| Some([part(start)?, part(end)?])));
        }
        let mut numbers: FxHashMap<String, u32> = FxHashMap::default();
        let number = |pair: Pair| {
            let word = format!("{}{}{JOINED}", terms[pair[0] as usize].word, terms[pair[1] as usize].word);
            let number = numbers.entry(word).or_insert_with_key(|word| {
                terms.push(Term::of_note(word.clone()));
                terms.len() as u32 - 1
            });
            (pair, *number)
        };
        pairs.into_iter().map(number).collect()
    }

    fn add_value(&mut self, zone: usize, words: &[u32]) {
        if !words.is_empty() {
            self.stream.push(words.len() as u32);
            self.stream.push(zone as u32);
            self.uses.resize(self.numbers.len(), 0);
            for word in words {
                self.stream.push(*word);
                self.uses[*word as usize] += 1;
            }
            self.total_lengths[zone] += words.len();
        }
    }

    /// Every word, in order.
    pub fn invert(self, language: Language) -> Vec<Term> {
        let mean_lengths = self.total_lengths.map(|total| total as f32 / self.items as f32);
        let mut terms: Vec<Term> = (0..self.numbers.len()).map(|_| Term::default()).collect();
        for (word, number) in &self.numbers {
            terms[*number as usize].word = word.to_string();
        }
        let joined = self.joined_words(&mut terms, language);
        drop(self.numbers);
        let mut stream = self.stream.iter();
        let mut occurrences = Vec::new();
        for place in 0..self.items {
            let lengths = read_item(&mut stream, &mut occurrences);
            add_joined(&mut occurrences, &joined);
            occurrences.sort_unstable();
            for same_word in occurrences.chunk_by(|a, b| a.word == b.word) {
                let term = &mut terms[same_word[0].word as usize];
                let mut counts = [0; ZONES];
                for occurrence in same_word {
                    counts[occurrence.zone] += 1;
                    term.positions.push(occurrence.position);
                }
                term.positions.push(0);
                term.gaps.push(place - std::mem::replace(&mut term.last_item, place));
                term.impacts.push(impact(counts, lengths, mean_lengths));
            }
        }
        terms.retain(|term| term.items() > 0);
        terms.sort_unstable_by(|a, b| a.word.cmp(&b.word));
        terms
    }
}

/// As "self-portrait", "O'Conor" and "10,000" are, and "Turner's" and "1914-18" are not.
fn is_one_word(first: &str, second: &str, chunk: &str) -> bool {
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let is_letters = |word: &str| word.chars().all(|c| c.is_alphabetic() && !crate::text::is_unspaced(c));
    let is_thousands = is_number(first) && is_number(second) && second.len() == 3 && chunk.contains(',');
    is_thousands
        || (is_letters(first)
            && is_letters(second)
            && second.len() > 1
            && !chunk.trim_end_matches(',').contains(','))
}

/// `occurrences` are in the order of their positions.
fn add_joined(occurrences: &mut Vec<Occurrence>, joined: &FxHashMap<Pair, u32>) {
    for at in 1..occurrences.len() {
        let (first, second) = (occurrences[at - 1], occurrences[at]);
        if let Some(word) =
            joined.get(&[first.word, second.word]).filter(|_| first.position + 1 == second.position)
        {
            occurrences.push(Occurrence { word: *word, ..first });
        }
    }
}

/// Returns the length of each zone.
fn read_item(stream: &mut impl Iterator<Item = u32>, occurrences: &mut Vec<Occurrence>) -> [u32; ZONES] {
    let mut lengths = [0; ZONES];
    let mut first_position = 1;
    occurrences.clear();
    while let Some(length @ 1..) = stream.next() {
        let zone = stream.next().unwrap_or_default() as usize;
        let words = (first_position..first_position + length).zip(&mut *stream);
        occurrences.extend(words.map(|(position, word)| Occurrence { word, position, zone }));
        lengths[zone] += length;
        // A gap, so that no phrase spans two values.
        first_position += length + 1;
    }
    lengths
}
