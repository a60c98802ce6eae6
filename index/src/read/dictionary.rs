//! Looks words up in the shards, and reads their postings. What the allowance does not cover reads as absent.

use std::rc::Rc;

use super::reader::{Kind, Reader};
use crate::fetch::{Share, Step, damaged};
use crate::format::{Chunks, FileId, Positions, Postings, Shard, mark};

/// An item's place, and a word's impact in it.
pub type Posting = (usize, u8);

/// A word of the index with any marks, and where its lists are.
#[derive(Clone)]
pub struct Entry {
    pub word: String,
    pub items: u32,
    pub chunks: Chunks,
    pub is_delicate: bool,
    pub may_be_offered: bool,
    postings: FileId,
    positions: FileId,
    list: usize,
}

/// Where a word stands, once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    pub place: u32,
    pub slot: u32,
    pub position: u32,
}

/// The entries from `first` up to `beyond`.
pub struct Span {
    first: String,
    beyond: String,
}

impl Span {
    fn ending(first: &str, end: char) -> Self {
        let mut beyond = first.to_owned();
        beyond.push(end);
        Self { first: first.into(), beyond }
    }

    /// The word, with any marks.
    pub fn of_word(word: &str) -> Self {
        Self::ending(word, mark::BEYOND)
    }

    pub fn starting(start: &str) -> Self {
        Self::ending(start, char::MAX)
    }

    fn shards(&self, reader: &Reader) -> Vec<FileId> {
        let shelf = &reader.root.words;
        shelf.covering(&self.first, &self.beyond).filter_map(|number| shelf.files.file(number)).collect()
    }
}

fn entries_of(Shard { words, items, chunks, delicate, never_offered, packs }: Shard) -> Option<Vec<Entry>> {
    let (mut entries, mut words) = (Vec::with_capacity(items.len()), words.texts().into_iter());
    for pack in packs {
        for list in pack.first_list..pack.first_list.checked_add(pack.words)? {
            let at = entries.len();
            entries.push(Entry {
                word: words.next()?,
                items: *items.get(at)?,
                chunks: *chunks.get(at)?,
                is_delicate: delicate.contains(&(at as u32)),
                may_be_offered: !never_offered.contains(&(at as u32)),
                postings: pack.postings,
                positions: pack.positions,
                list: list as usize,
            });
        }
    }
    Some(entries)
}

fn need_afforded(reader: &Reader, files: &[FileId], share: Share) -> Step<()> {
    reader.session.need_afforded(files, reader.root.words.files.bundle, share)
}

pub fn need_shards(reader: &Reader, spans: &[Span]) -> Step<()> {
    need_afforded(reader, &spans.iter().flat_map(|span| span.shards(reader)).collect::<Vec<_>>(), Share::Half)
}

pub fn need_postings(reader: &Reader, entries: &[Entry]) -> Step<()> {
    let listed = entries.iter().filter(|entry| entry.items > 0);
    need_afforded(reader, &listed.map(|entry| entry.postings).collect::<Vec<_>>(), Share::All)
}

pub fn need_positions(reader: &Reader, entries: &[Entry]) -> Step<()> {
    let files: Vec<FileId> = entries.iter().map(|entry| entry.positions).collect();
    reader.session.need_afforded(&files, None, Share::All)
}

pub fn look_up(reader: &Reader, span: &Span) -> Step<Vec<Entry>> {
    let (shards, mut found) = (span.shards(reader), Vec::new());
    need_afforded(reader, &shards, Share::Half)?;
    for shard in shards.into_iter().filter(|shard| !reader.session.is_refused(*shard)) {
        let entries: Rc<Vec<Entry>> = reader.arranged(shard, Kind::Shard, entries_of)?;
        let from_first = &entries[entries.partition_point(|entry| entry.word < span.first)..];
        found.extend(from_first.iter().take_while(|entry| entry.word < span.beyond).cloned());
    }
    Ok(found)
}

/// Whether the allowance left out any of the span's words or lists.
pub fn is_cut_short(reader: &Reader, span: &Span) -> Step<bool> {
    let postings = look_up(reader, span)?.into_iter().map(|entry| entry.postings);
    Ok(span.shards(reader).into_iter().chain(postings).any(|file| reader.session.is_refused(file)))
}

pub fn places(Postings { gaps, impacts }: &Postings, all: usize) -> Step<Vec<Posting>> {
    let (mut list, mut place) = (Vec::with_capacity(gaps.len()), 0_usize);
    for (gap, impact) in gaps.iter().zip(impacts) {
        place = place.saturating_add(*gap as usize);
        list.push((place, *impact));
    }
    if place < all || list.is_empty() { Ok(list) } else { Err(damaged("a list").into()) }
}

pub fn postings(reader: &Reader, entry: &Entry) -> Step<Vec<Posting>> {
    need_postings(reader, std::slice::from_ref(entry))?;
    if entry.items == 0 || reader.session.is_refused(entry.postings) {
        return Ok(Vec::new());
    }
    let pack = reader.read::<Vec<Postings>>(entry.postings, Kind::Postings)?;
    places(pack.get(entry.list).ok_or_else(|| damaged("a pack"))?, reader.items())
}

/// In order.
pub fn occurrences(reader: &Reader, entry: &Entry) -> Step<Vec<Occurrence>> {
    let (postings, positions) =
        (postings(reader, entry), need_positions(reader, std::slice::from_ref(entry)));
    let (postings, ()) = (postings?, positions?);
    if reader.session.is_refused(entry.positions) {
        return Ok(Vec::new());
    }
    let pack = reader.read::<Vec<Positions>>(entry.positions, Kind::Positions)?;
    let mut numbers = pack.get(entry.list).ok_or_else(|| damaged("a pack"))?.iter().copied();
    let mut occurrences = Vec::with_capacity(postings.len());
    for (place, _) in postings {
        while let Some(slot) = numbers.next().and_then(|number| number.checked_sub(1)) {
            occurrences.push(Occurrence { place: place as u32, slot, position: numbers.next().unwrap_or(0) });
        }
    }
    Ok(occurrences)
}
