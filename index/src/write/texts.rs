//! Every item's words, as numbers. A word's weight depends on all the items, so it waits for the last.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use vitrine_shared::Item;

use super::numbers::SmallNumbers;
use super::options::Options;
use super::variants::ALPHABET;
use crate::alphabet::is_of_letters;
use crate::format::{mark, slot};
use crate::ranking::{Origin, Part, ZONES, searched_parts};

const JOINERS: [char; 8] = ['-', '‐', '‑', '\'', '’', 'ʼ', '`', ','];

/// Two words' numbers.
pub type Pair = [u32; 2];

#[derive(Default)]
pub struct Texts {
    pub numbers: FxHashMap<Box<str>, u32>,
    /// For each value its length, zone, slot and words. A length of 0 ends an item.
    pub stream: SmallNumbers,
    pub total_lengths: [usize; ZONES],
    /// Pairs of words that a hyphen, an apostrophe or a comma joins somewhere.
    pub hyphenated: FxHashSet<Pair>,
    pub items: u32,
    pub slotted_fields: Vec<String>,
    field_slots: FxHashMap<String, u32>,
    /// By a word's number.
    uses: Vec<u32>,
}

impl Texts {
    pub fn add(&mut self, items: &[Item], options: Options) {
        // Most values repeat, and are split only once.
        let mut split: FxHashMap<(usize, &str), Range<usize>> = FxHashMap::default();
        let mut words: Vec<u32> = Vec::new();
        for item in items {
            let is_row_number =
                |part: &Part| options.ids_are_row_numbers && std::ptr::eq(part.value, item.id.as_str());
            for part in searched_parts(item).filter(|part| !part.value.is_empty() && !is_row_number(part)) {
                let view = options.languages.iter().position(|tag| tag == part.lang).unwrap_or(0);
                let range = split.entry((view, part.value)).or_insert_with(|| {
                    let start = words.len();
                    ALPHABET.for_each_plain_word(part.value, &mut |word| words.push(self.number(word, view)));
                    self.note_hyphenated(part.value, view);
                    start..words.len()
                });
                self.add_value(&part, &words[range.clone()]);
            }
            self.stream.push(0);
            self.items += 1;
        }
    }

    fn number(&mut self, word: &str, view: usize) -> u32 {
        if view > 0 {
            return self.number(&mark::in_view(word, view), 0);
        }
        let next = self.numbers.len() as u32;
        self.numbers.get(word).copied().unwrap_or_else(|| *self.numbers.entry(word.into()).or_insert(next))
    }

    fn slot(&mut self, origin: Origin) -> u32 {
        match origin {
            Origin::Job(job) => slot::JOBS.iter().position(|own| *own == job.key()).unwrap_or(0) as u32,
            Origin::Field(name) => self.field_slots.get(name).copied().unwrap_or_else(|| {
                let slot = (slot::JOBS.len() + self.slotted_fields.len()) as u32;
                self.slotted_fields.push(name.into());
                *self.field_slots.entry(name.into()).or_insert(slot)
            }),
        }
    }

    fn note_hyphenated(&mut self, value: &str, view: usize) {
        let is_joined = |chunk: &&str| chunk.trim_matches(|c: char| !c.is_alphanumeric()).contains(JOINERS);
        for chunk in value.split(' ').filter(is_joined) {
            let commas = (chunk.contains(','), chunk.trim_end_matches(',').contains(','));
            for pair in
                ALPHABET.plain_words(chunk).windows(2).filter(|pair| is_one_word(&pair[0], &pair[1], commas))
            {
                let pair = [self.number(&pair[0], view), self.number(&pair[1], view)];
                self.hyphenated.insert(pair);
            }
        }
    }

    /// How often the items have this word.
    pub fn uses(&self, word: &str) -> u32 {
        self.numbers.get(word).and_then(|number| self.uses.get(*number as usize)).copied().unwrap_or(0)
    }

    fn add_value(&mut self, part: &Part, words: &[u32]) {
        if !words.is_empty() {
            let slot = self.slot(part.origin);
            [words.len() as u32, part.zone as u32, slot]
                .into_iter()
                .for_each(|number| self.stream.push(number));
            self.uses.resize(self.numbers.len(), 0);
            for word in words {
                self.stream.push(*word);
                self.uses[*word as usize] += 1;
            }
            self.total_lengths.get_mut(part.zone).into_iter().for_each(|total| *total += words.len());
        }
    }
}

/// As "self-portrait", "O'Conor" and "10,000" are, and "Turner's" and "1914-18" are not.
fn is_one_word(first: &str, second: &str, (has_comma, has_inner_comma): (bool, bool)) -> bool {
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let is_thousands = is_number(first) && is_number(second) && second.len() == 3 && has_comma;
    is_thousands || (is_of_letters(first) && is_of_letters(second) && second.len() > 1 && !has_inner_comma)
}
