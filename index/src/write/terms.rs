//! A word of the dictionary with its lists, as a build holds it.

use super::numbers::SmallNumbers;
use crate::alphabet::is_of_letters;
use crate::format::{Chunks, Positions, Postings};

/// In an impact, it says that the word is in the item's title, type or subjects.
pub const DESCRIBES: u8 = 0x80;

#[derive(Default)]
pub struct Term {
    pub word: String,
    gaps: SmallNumbers,
    impacts: Vec<u8>,
    pub positions: SmallNumbers,
    last_item: u32,
}

impl Term {
    pub fn new(word: String) -> Self {
        Self { word, ..Self::default() }
    }

    /// Items come in order. One that comes twice counts once.
    pub fn add(&mut self, place: u32, impact: u8) {
        if self.impacts.is_empty() || place > self.last_item {
            self.gaps.push(place - std::mem::replace(&mut self.last_item, place));
            self.impacts.push(impact);
        }
    }

    /// Whether it has no digit and no mark.
    pub fn is_of_letters(&self) -> bool {
        is_of_letters(&self.word)
    }

    pub fn items(&self) -> usize {
        self.impacts.len()
    }

    fn places(&self) -> impl Iterator<Item = u32> {
        self.gaps.iter().scan(0, |place, gap| {
            *place += gap;
            Some(*place)
        })
    }

    pub fn chunks(&self, items_per_chunk: u32) -> Chunks {
        self.places().fold(0, |chunks, place| chunks | 1 << (place / items_per_chunk))
    }

    /// The items that it describes, with its impact in each.
    pub fn described(&self) -> impl Iterator<Item = (u32, u8)> {
        self.places()
            .zip(&self.impacts)
            .filter(|(_, impact)| *impact & DESCRIBES != 0)
            .map(|(place, impact)| (place, impact & !DESCRIBES))
    }

    pub fn postings(&self) -> Postings {
        Postings {
            gaps: self.gaps.iter().collect(),
            impacts: self.impacts.iter().map(|impact| impact & !DESCRIBES).collect(),
        }
    }

    pub fn positions(&self) -> Positions {
        self.positions.iter().collect()
    }
}

pub fn find<'a>(sorted: &'a [Term], word: &str) -> Option<&'a Term> {
    sorted.binary_search_by(|term| term.word.as_str().cmp(word)).ok().map(|at| &sorted[at])
}
