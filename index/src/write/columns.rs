//! The columns that are the same in every language: years, pictures and colours.

use rayon::prelude::*;
use vitrine_shared::{Item, dates};

use super::files::{FileSet, pack, pack_all};
use super::options::Options;
use crate::format::{Chunk, ColumnFiles, Dated, MOST_CHUNKS};

/// A smaller chunk would cost more to ask for than to read.
const FEWEST_ITEMS: usize = 8_192;
const FEWEST_BYTES: usize = 2_000;

pub fn items_per_chunk(count: usize) -> usize {
    FEWEST_ITEMS.max(count.div_ceil(MOST_CHUNKS))
}

pub struct Column {
    chunks: Vec<Chunk>,
    items_per_chunk: usize,
    items: usize,
    /// How many items have a list that is not empty.
    filled: usize,
}

impl Column {
    pub fn for_items(count: usize) -> Self {
        Self { chunks: Vec::new(), items_per_chunk: items_per_chunk(count), items: 0, filled: 0 }
    }

    pub fn push(&mut self, list: &[u32]) {
        let number = self.items / self.items_per_chunk;
        self.chunks.resize_with(number + 1, Chunk::default);
        self.chunks[number].push(list);
        self.items += 1;
        self.filled += usize::from(!list.is_empty());
    }

    pub fn write(&self, files: &mut FileSet) -> ColumnFiles {
        let mut whole = Chunk::default();
        for Chunk { repeats, lengths, numbers } in &self.chunks {
            whole.repeats.extend(repeats);
            whole.lengths.extend(lengths);
            whole.numbers.extend(numbers);
        }
        let whole = pack(&whole);
        let is_worth_cutting = self.chunks.len() > 1 && whole.len() > FEWEST_BYTES;
        let chunks =
            files.add_series(if is_worth_cutting { pack_all(self.chunks.par_iter()) } else { Vec::new() });
        ColumnFiles { chunks, bytes: whole.len() as u32, whole: Some(files.add(whole)) }
    }
}

pub struct Columns {
    years: Column,
    range: Option<[i32; 2]>,
    pictures: Column,
    palettes: Column,
}

impl Columns {
    pub fn new(count: usize) -> Self {
        let [years, pictures, palettes] = [(); 3].map(|()| Column::for_items(count));
        Self { years, range: None, pictures, palettes }
    }

    pub fn add(&mut self, items: &[Item], options: Options) {
        for item in items {
            let dated = item
                .years
                .map(|years| Dated { years, day: dates::day_in_year(&item.date).unwrap_or(0).into() });
            self.years.push(&dated.map(Dated::to_list).unwrap_or_default());
            self.range =
                self.range.into_iter().chain(item.years).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
            self.pictures.push(&[1][..usize::from(item.has_picture())]);
        }
        if let Some(palette_of) = options.palette_of {
            let numbers =
                |item: &Item| Vec::from_iter(palette_of(item).into_iter().map(|patch| patch.to_number()));
            items
                .par_iter()
                .map(numbers)
                .collect::<Vec<_>>()
                .iter()
                .for_each(|list| self.palettes.push(list));
        }
    }

    pub fn write_years(&self, files: &mut FileSet) -> Option<([i32; 2], ColumnFiles)> {
        self.range.map(|range| (range, self.years.write(files)))
    }

    pub fn write_pictures(&self, files: &mut FileSet) -> Option<ColumnFiles> {
        (1..self.pictures.items).contains(&self.pictures.filled).then(|| self.pictures.write(files))
    }

    pub fn write_palettes(&self, files: &mut FileSet) -> Option<ColumnFiles> {
        (self.palettes.filled > 0).then(|| self.palettes.write(files))
    }
}
