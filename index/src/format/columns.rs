//! A column has a list of numbers for each item. It is cut into chunks, so that a search fetches only those
//! in which it has matches. It is also stored whole, for a search that has them in most.

use serde::{Deserialize, Serialize};

use super::names::{FileId, Series};

/// A set of chunks, a bit for each.
pub type Chunks = u32;
pub const MOST_CHUNKS: usize = Chunks::BITS as usize;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ColumnFiles {
    /// Empty where there would be only one.
    pub chunks: Series,
    pub whole: Option<FileId>,
    pub bytes: u32,
}

/// Neighbours with the same list are one run.
#[derive(Default, Serialize, Deserialize)]
pub struct Chunk {
    /// By run: how many items it has, and how many numbers.
    pub repeats: Vec<u32>,
    pub lengths: Vec<u32>,
    pub numbers: Vec<u32>,
}

#[cfg(feature = "compat")]
impl Chunk {
    pub fn push(&mut self, list: &[u32]) {
        match (self.repeats.last_mut(), self.lengths.last()) {
            (Some(repeats), Some(length))
                if *length as usize == list.len() && self.numbers.ends_with(list) =>
            {
                *repeats += 1
            }
            _ => {
                self.repeats.push(1);
                self.lengths.push(list.len() as u32);
                self.numbers.extend(list);
            }
        }
    }
}

/// An item's entry in the column of years.
#[derive(Clone, Copy)]
pub struct Dated {
    pub years: [i32; 2],
    /// The month times 32, and the day. 0 if the date has neither.
    pub day: u32,
}

impl Dated {
    pub fn of(list: &[u32]) -> Option<Self> {
        let [first, length, day @ ..] = list else { return None };
        let first = *first as i32;
        Some(Self {
            years: [first, first.saturating_add_unsigned(*length)],
            day: day.first().copied().unwrap_or(0),
        })
    }

    #[cfg(feature = "compat")]
    pub fn to_list(self) -> Vec<u32> {
        let [first, last] = self.years;
        [first as u32, last.abs_diff(first)].into_iter().chain((self.day > 0).then_some(self.day)).collect()
    }
}

/// For each item of a run, the places of those most like it, the best first.
pub type SimilarFile = Vec<Vec<u32>>;
