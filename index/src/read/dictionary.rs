//! Looks words up in the shards, and reads their postings.

use vitrine_shared::Error;

use super::Files;
use super::session::{Session, damaged, decode};
use crate::format::{FileId, JOINED, MEANT, Positions, Postings, Root, Shard};

/// A word of the index, and where its postings are.
#[derive(Clone)]
pub struct Entry {
    pub word: String,
    pub items: u32,
    pub pack: [FileId; 2],
    pub slot: usize,
}

/// Words to look for: this one with any marks, or all that start so.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub start: &'a str,
    pub is_prefix: bool,
}

impl Span<'_> {
    pub fn holds(&self, word: &str) -> bool {
        word.strip_prefix(self.start)
            .is_some_and(|rest| self.is_prefix || rest.is_empty() || rest.starts_with([JOINED, MEANT]))
    }

    pub fn shards(&self, root: &Root) -> Vec<FileId> {
        let first = root.shards.partition_point(|(start, _)| start.as_str() <= self.start).saturating_sub(1);
        let shards = root.shards.iter().skip(first).enumerate();
        shards
            .take_while(|(index, (start, _))| *index == 0 || self.holds(start))
            .map(|(_, (_, file))| *file)
            .collect()
    }
}

/// The words of these shards that any span holds, in order.
pub async fn look_up<F: Files>(
    session: &Session<'_, F>,
    shards: &[FileId],
    spans: &[Span<'_>],
) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::new();
    for file in shards {
        let own: Vec<&Span> = spans.iter().filter(|span| span.shards(session.root).contains(file)).collect();
        let file = session.file(*file).await?;
        let shard: Shard = decode(&file)?;
        let (mut packs, mut pack, mut slot) = (shard.packs.iter(), None, 0);
        for word in shard.words {
            (pack, slot) = if word.starts_pack { (packs.next(), 0) } else { (pack, slot + 1) };
            if own.iter().any(|span| span.holds(word.text)) {
                let pack = *pack.ok_or_else(|| damaged("a shard"))?;
                entries.push(Entry { word: word.text.into(), items: word.items, pack, slot });
            }
        }
    }
    Ok(entries)
}

/// Each entry's items, with the word's impact in each.
pub async fn postings<F: Files>(
    session: &Session<'_, F>,
    entries: &[&Entry],
) -> Result<Vec<Vec<(usize, u8)>>, Error> {
    session.fetch_ahead(&entries.iter().map(|entry| entry.pack[0]).collect::<Vec<_>>()).await?;
    let (mut lists, mut open, mut pack) = (Vec::new(), None, Vec::<Postings>::new());
    for entry in entries {
        if open.replace(entry.pack[0]) != Some(entry.pack[0]) {
            pack = session.read(entry.pack[0]).await?;
        }
        let Postings { gaps, impacts } = pack.get(entry.slot).ok_or_else(|| damaged("a pack"))?;
        let mut place = 0usize;
        let mut list = Vec::with_capacity(gaps.len());
        for (gap, impact) in gaps.iter().zip(impacts) {
            place = place.saturating_add(*gap as usize);
            list.push((place, *impact));
        }
        if place >= session.items().max(1) {
            return Err(damaged("a pack"));
        }
        lists.push(list);
    }
    Ok(lists)
}

pub async fn positions<F: Files>(session: &Session<'_, F>, entry: &Entry) -> Result<Positions, Error> {
    let pack: Vec<Positions> = session.read(entry.pack[1]).await?;
    pack.into_iter().nth(entry.slot).ok_or_else(|| damaged("a pack"))
}
