//! Finds the words that a German, Dutch or Swedish compound ends in: "kanne" in "Kaffeekanne".

use vitrine_shared::language::Language;

use crate::lexicon;

/// Made by `scripts/word-data`, whose README gives the credits.
const PARTS: &[u8] = include_bytes!("../../data/compound-parts.bin");
const SHORTEST_PART: usize = 3;
/// So long an end is no chance, whatever comes before it, in a word that no dictionary has.
const TELLING_HEAD: usize = 4;
/// So long an end is no chance in any word.
const SURE_HEAD: usize = 6;

pub struct Compounds<'a> {
    code: &'static str,
    joints: Vec<&'static str>,
    no_heads: Vec<&'static str>,
    small: Vec<&'static str>,
    is_held: &'a (dyn Fn(&str) -> bool + Sync),
}

impl<'a> Compounds<'a> {
    /// `None` for a language that writes them apart. `is_held` tells the collection's own words.
    pub fn of(language: Language, is_held: &'a (dyn Fn(&str) -> bool + Sync)) -> Option<Self> {
        let [joints, no_heads, small] = ["joints", "no heads", "small"].map(|key| language.entries(key));
        (!joints.is_empty()).then_some(Self { code: language.code, joints, no_heads, small, is_held })
    }

    fn is_listed(&self, word: &str) -> bool {
        lexicon::has(PARTS, self.code, word)
    }

    fn is_word(&self, word: &str) -> bool {
        word.len() >= SHORTEST_PART && (self.is_listed(word) || (self.is_held)(word))
    }

    /// A word, with or without a joint; or the stem of one, as in "Kirchturm" and "Schreibtisch".
    fn is_start(&self, start: &str) -> bool {
        let without_joint = self.joints.iter().filter_map(|joint| start.strip_suffix(joint));
        [start].into_iter().chain(without_joint).any(|word| self.is_word(word))
            || ["e", "en", "a"].iter().any(|ending| self.is_listed(&[start, ending].concat()))
    }

    pub fn heads<'w>(&self, word: &'w str) -> Vec<&'w str> {
        let is_coined = !self.is_listed(word);
        let is_a_split = |(start, head): &(&str, &str)| {
            let is_a_head = self.is_word(head) && !self.no_heads.contains(head) && !self.small.contains(head);
            let is_no_chance = head.len() >= SURE_HEAD || (is_coined && head.len() >= TELLING_HEAD);
            start.len() >= SHORTEST_PART && is_a_head && (is_no_chance || self.is_start(start))
        };
        word.char_indices()
            .map(|(at, _)| word.split_at(at))
            .filter(is_a_split)
            .map(|(_, head)| head)
            .collect()
    }
}
