//! Puts matches in order.

use fixedbitset::FixedBitSet;
use vitrine_shared::Sort;

use crate::fetch::Step;
use crate::format::{Chunks, ColumnFiles, Dated};
use crate::read::Reader;
use crate::read::columns::{self, Column};

/// The places that are the low 32 bits of the least `count` keys, in order. Most keys are turned away by one comparison.
pub fn least(keys: &mut dyn Iterator<Item = u128>, count: usize) -> Vec<usize> {
    let (mut kept, mut bound) = (Vec::new(), u128::MAX);
    let trim = |kept: &mut Vec<u128>| {
        kept.sort_unstable();
        kept.truncate(count);
        kept.last().copied().unwrap_or(0)
    };
    for key in keys {
        if key < bound {
            kept.push(key);
        }
        if kept.len() > count.saturating_mul(4) {
            bound = trim(&mut kept);
        }
    }
    trim(&mut kept);
    kept.into_iter().map(|key| key as u32 as usize).collect()
}

pub struct Order {
    sort: Sort,
    keys: Column,
    pictures: Column,
}

impl Order {
    pub fn read(reader: &Reader, sort: Sort, chunks: Chunks) -> Step<Self> {
        let keys = match sort {
            Sort::Relevance => None,
            Sort::Title => Some(&reader.view.title_ranks),
            Sort::Oldest | Sort::Newest => reader.root.years.as_ref().map(|(_, column)| column),
        };
        let read = |files: Option<&ColumnFiles>| {
            files.map_or_else(|| Ok(Column::default()), |files| columns::read(reader, files, chunks))
        };
        let (keys, pictures) = (read(keys), read(reader.root.pictures.as_ref()));
        Ok(Self { sort, keys: keys?, pictures: pictures? })
    }

    /// It has 48 bits. Undated items come last either way.
    fn sort_key(&self, place: usize) -> u64 {
        const UNDATED: u64 = 1 << 47;
        let in_time =
            |dated: Dated| ((i64::from(dated.years[0]) + (1 << 31)) as u64) << 9 | u64::from(dated.day % 512);
        match self.sort {
            Sort::Relevance => 0,
            Sort::Title => self.keys.of(place).first().map_or(0, |rank| (*rank).into()),
            Sort::Oldest => Dated::of(self.keys.of(place)).map_or(UNDATED, in_time),
            Sort::Newest => {
                Dated::of(self.keys.of(place)).map_or(UNDATED, |dated| UNDATED - 1 - in_time(dated))
            }
        }
    }

    /// The first `count`. Ties go by score, then to items with a picture, and then by the export's own order.
    pub fn first(&self, items: &FixedBitSet, scores: &[u32], count: usize) -> Vec<usize> {
        let key = |place: usize| {
            u128::from(self.sort_key(place)) << 65
                | u128::from(!scores[place]) << 33
                | u128::from(self.pictures.of(place).is_empty()) << 32
                | place as u128
        };
        least(&mut items.ones().map(key), count)
    }
}
