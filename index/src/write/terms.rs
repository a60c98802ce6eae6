//! Turns items into sorted words with their postings.

use std::ops::Range;

use rustc_hash::FxHashMap;
use vitrine_shared::Item;

use super::numbers::SmallNumbers;
use crate::format::{Positions, Postings};
use crate::ranking::{ZONES, impact, searched_values};
use crate::text::for_each_word;

#[derive(Default)]
pub struct Term {
    pub word: String,
    gaps: SmallNumbers,
    impacts: Vec<u8>,
    positions: SmallNumbers,
    pub last_item: u32,
}

impl Term {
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

    fn add_value(&mut self, zone: usize, words: &[u32]) {
        if !words.is_empty() {
            self.stream.push(words.len() as u32);
            self.stream.push(zone as u32);
            words.iter().for_each(|word| self.stream.push(*word));
            self.total_lengths[zone] += words.len();
        }
    }

    /// Every word, in order.
    pub fn invert(self) -> Vec<Term> {
        let mean_lengths = self.total_lengths.map(|total| total as f32 / self.items as f32);
        let mut terms: Vec<Term> = (0..self.numbers.len()).map(|_| Term::default()).collect();
        for (word, number) in self.numbers {
            terms[number as usize].word = word.into();
        }
        let mut stream = self.stream.iter();
        let mut occurrences = Vec::new();
        for place in 0..self.items {
            let lengths = read_item(&mut stream, &mut occurrences);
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
        terms.sort_unstable_by(|a, b| a.word.cmp(&b.word));
        terms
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
