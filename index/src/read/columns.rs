//! Reads the chunks of a column that a search touches, and a facet's values.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::reader::{Kind, Reader};
use crate::fetch::{Step, damaged};
use crate::format::{Chunk, Chunks, ColumnFiles, FacetFiles, FileId, MOST_CHUNKS};
use crate::text::facet_key;

pub const ALL_CHUNKS: Chunks = Chunks::MAX;
/// About what a slow phone could have taken in for the time that one more request costs it.
const REQUEST_BYTES: u32 = 3_000;

#[derive(Default)]
pub struct Column {
    items_per_chunk: usize,
    chunks: Vec<Option<Rc<Lists>>>,
}

struct Lists {
    /// By item, its run; and by run, where its numbers start. The last start is their end.
    runs: Vec<u32>,
    starts: Vec<u32>,
    numbers: Vec<u32>,
}

impl Lists {
    fn of(Chunk { repeats, lengths, numbers }: Chunk, most_items: usize) -> Option<Self> {
        let (mut runs, mut starts) = (Vec::new(), vec![0_u32]);
        for ((repeat, length), run) in repeats.into_iter().zip(lengths).zip(0..) {
            runs.resize(runs.len().checked_add(repeat as usize).filter(|items| *items <= most_items)?, run);
            starts
                .push(starts[run as usize].checked_add(length).filter(|end| *end as usize <= numbers.len())?);
        }
        Some(Self { runs, starts, numbers })
    }
}

impl Column {
    /// Empty too for an item whose chunk was not read.
    #[inline]
    pub fn of(&self, place: usize) -> &[u32] {
        let size = self.items_per_chunk.max(1);
        let (chunk, within) = if place < size { (0, place) } else { (place / size, place % size) };
        let Some(Some(lists)) = self.chunks.get(chunk) else { return &[] };
        let Some(run) = lists.runs.get(within).map(|run| *run as usize) else { return &[] };
        &lists.numbers[lists.starts[run] as usize..lists.starts[run + 1] as usize]
    }
}

/// The chunks that these items are in.
pub fn chunks_of(reader: &Reader, items: &FixedBitSet) -> Chunks {
    let size = reader.root.items_per_chunk as usize;
    let range = |chunk: usize| (chunk * size).min(items.len())..((chunk + 1) * size).min(items.len());
    (0..MOST_CHUNKS)
        .filter(|chunk| items.contains_any_in_range(range(*chunk)))
        .fold(0, |all, chunk| all | 1 << chunk)
}

/// What it costs to read these chunks one by one.
fn cost_of_chunks(files: &ColumnFiles, chunks: Chunks) -> u32 {
    chunks.count_ones().min(files.chunks.count) * (files.bytes / files.chunks.count.max(1) + REQUEST_BYTES)
}

pub fn bytes_for(files: &ColumnFiles, chunks: Chunks) -> u32 {
    cost_of_chunks(files, chunks).min(files.bytes)
}

/// The whole column's file if that is the cheaper, or else one for each chunk that is wanted.
fn files_for(reader: &Reader, files: &ColumnFiles, chunks: Chunks) -> (usize, Vec<Option<FileId>>) {
    let is_cheaper = |whole: &FileId| {
        let is_as_good = reader.session.counts_calls() || reader.session.is_coming(*whole);
        chunks != 0
            && (files.chunks.count == 0
                || is_as_good
                || cost_of_chunks(files, chunks) > files.bytes + REQUEST_BYTES)
    };
    if let Some(whole) = files.whole.filter(is_cheaper) {
        return (reader.items(), vec![Some(whole)]);
    }
    let file = |number: usize| files.chunks.file(number).filter(|_| chunks >> number & 1 == 1);
    (reader.root.items_per_chunk as usize, (0..MOST_CHUNKS).map(file).collect())
}

pub fn need(reader: &Reader, files: &ColumnFiles, chunks: Chunks) -> Step<()> {
    reader.session.need(&files_for(reader, files, chunks).1.into_iter().flatten().collect::<Vec<_>>(), None)
}

pub fn read(reader: &Reader, files: &ColumnFiles, chunks: Chunks) -> Step<Column> {
    need(reader, files, chunks)?;
    let (items_per_chunk, files) = files_for(reader, files, chunks);
    let lists = |file| reader.arranged(file, Kind::Chunk, |chunk| Lists::of(chunk, items_per_chunk));
    let chunks = files.into_iter().map(|file| file.map(lists).transpose()).collect::<Step<_>>()?;
    Ok(Column { items_per_chunk, chunks })
}

/// A facet's value, and its number in the column.
pub type Numbered = (u32, String);

/// Those of these files' values that are wanted.
fn values_in(
    reader: &Reader,
    facet: &FacetFiles,
    files: &[usize],
    is_wanted: &dyn Fn(u32, &str) -> bool,
) -> Step<Vec<Numbered>> {
    let series = &facet.values.files;
    let ids: Option<Vec<FileId>> = files.iter().map(|number| series.file(*number)).collect();
    let ids = ids.ok_or_else(|| damaged("a facet"))?;
    reader.session.need(&ids, series.bundle)?;
    let mut values = Vec::new();
    for (at, file) in files.iter().enumerate().filter(|(at, file)| !files[..*at].contains(file)) {
        let own = reader.read::<Vec<String>>(ids[at], Kind::FacetValues)?;
        let numbered = ((*file as u32).wrapping_mul(facet.values_per_file)..).zip(own.iter());
        values.extend(
            numbered
                .filter(|(number, value)| is_wanted(*number, value))
                .map(|(number, value)| (number, value.clone())),
        );
    }
    Ok(values)
}

pub fn values_numbered(reader: &Reader, facet: &FacetFiles, numbers: &[u32]) -> Step<Vec<Numbered>> {
    let files: Vec<usize> =
        numbers.iter().map(|number| (number / facet.values_per_file.max(1)) as usize).collect();
    values_in(reader, facet, &files, &|number, _| numbers.contains(&number))
}

/// The values that have one of these `facet_key`s.
pub fn values_keyed(reader: &Reader, facet: &FacetFiles, keys: &[String]) -> Step<Vec<Numbered>> {
    let files: Vec<usize> =
        keys.iter().flat_map(|key| facet.values.covering(key, &[key, "\0"].concat())).collect();
    values_in(reader, facet, &files, &|_, value| keys.contains(&facet_key(value)))
}

/// It reads them all.
pub fn values_where(reader: &Reader, facet: &FacetFiles, test: &dyn Fn(&str) -> bool) -> Step<Vec<Numbered>> {
    values_in(reader, facet, &Vec::from_iter(0..facet.values.starts.len()), &|_, value| test(value))
}
