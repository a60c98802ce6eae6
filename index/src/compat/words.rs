//! The dictionary of formats 1 to 3. It had no entries for makers, so those are made from the makers' facet.

use fst::Streamer;
use serde::Deserialize;
use vitrine_shared::Error;

use super::decoding::Decoder;
use crate::alphabet::Alphabet;
use crate::format::{
    FileId, Pack, Positions, Postings, Shard, Sorted, Spellings, encode, mark, spelling_key,
};
use crate::lexicon::is_never_offered;
use crate::maker_names;

#[derive(Deserialize)]
pub struct FacetColumn {
    values: Vec<String>,
    /// For each item, one more than the index of each of its values, and then 0.
    cells: Vec<u32>,
}

#[derive(Deserialize)]
struct OldWord<'a> {
    text: &'a str,
    items: u32,
    starts_pack: bool,
}

impl FacetColumn {
    pub fn lists(&self) -> impl Iterator<Item = Vec<u32>> {
        self.cells
            .split_inclusive(|cell| *cell == 0)
            .map(|cells| cells.iter().filter_map(|cell| cell.checked_sub(1)).collect())
    }
}

pub fn with_present_marks(word: &str) -> String {
    word.chars()
        .map(|c| {
            if c == '+' {
                mark::JOINED
            } else if c == '!' {
                mark::MEANT
            } else {
                c
            }
        })
        .collect()
}

pub fn shard(
    old: &mut Decoder,
    (first, beyond): (&str, Option<&str>),
    makers: Option<(FileId, FacetColumn)>,
    alphabet: &Alphabet,
) -> Result<Vec<u8>, Error> {
    let (packs, words): (Vec<[FileId; 2]>, Vec<OldWord>) = old.take()?;
    let (mut packs, mut files, mut list) = (packs.into_iter(), None, 0);
    let mut entries: Vec<(String, u32, Pack)> = Vec::new();
    for word in words {
        (files, list) = if word.starts_pack { (packs.next(), 0) } else { (files, list + 1) };
        let [postings, positions] = files.ok_or_else(|| old.damaged())?;
        // What such a build took for a misspelling may have been a name.
        if !word.text.contains('!') {
            entries.push((
                with_present_marks(word.text),
                word.items,
                Pack { words: 1, first_list: list, postings, positions },
            ));
        }
    }
    if let Some((file, column)) = makers {
        for (name, first_list) in column.values.iter().zip(0..) {
            let own = maker_names::entries(name, alphabet).into_iter().filter(|entry| {
                entry.as_str() >= first && beyond.is_none_or(|beyond| entry.as_str() < beyond)
            });
            entries.extend(
                own.map(|entry| (entry, 1, Pack { words: 1, first_list, postings: file, positions: file })),
            );
        }
    }
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(encode(&Shard {
        words: Sorted::of(entries.iter().map(|(word, ..)| word.as_str())),
        items: entries.iter().map(|(_, items, _)| *items).collect(),
        chunks: vec![1; entries.len()],
        delicate: Vec::new(),
        never_offered: (0..)
            .zip(&entries)
            .filter(|(_, (word, ..))| is_never_offered(word))
            .map(|(at, _)| at)
            .collect(),
        packs: entries.into_iter().map(|(.., pack)| pack).collect(),
    }))
}

pub fn works_by_maker(column: &FacetColumn) -> Vec<u8> {
    let mut lists: Vec<(u32, Postings)> = column.values.iter().map(|_| Default::default()).collect();
    for (makers, place) in column.lists().zip(0..) {
        for maker in makers {
            if let Some((last, works)) = lists.get_mut(maker as usize) {
                works.gaps.push(place - std::mem::replace(last, place));
                works.impacts.push(1);
            }
        }
    }
    encode(&Vec::from_iter(lists.into_iter().map(|(_, works)| works)))
}

/// They were counted from 1 through the whole item.
pub fn positions(old: &mut Decoder) -> Result<Vec<u8>, Error> {
    let in_first_slot = |position: u32| [1, position].into_iter().skip(usize::from(position == 0));
    let upgraded = |list: Positions| list.into_iter().flat_map(in_first_slot).collect::<Positions>();
    Ok(encode(&Vec::from_iter(old.take::<Vec<Positions>>()?.into_iter().map(upgraded))))
}

/// They were one automaton.
pub fn spellings(old: &mut Decoder) -> Result<Vec<u8>, Error> {
    let map = fst::Map::new(old.take::<&[u8]>()?)
        .ok()
        .filter(|map| map.as_fst().verify().is_ok())
        .ok_or_else(|| old.damaged())?;
    let (mut words, mut keys) = (map.stream(), Vec::new());
    while let Some((word, doublings)) = words.next() {
        let word = str::from_utf8(word).ok().filter(|word| !is_never_offered(word));
        keys.extend(word.into_iter().flat_map(spelling_key::all_of).map(|key| (key, doublings as u8)));
    }
    keys.sort_unstable();
    let doublings = keys.iter().map(|(_, doublings)| *doublings).collect();
    Ok(encode(&Spellings { keys: Sorted::of(keys.iter().map(|(key, _)| key.as_str())), doublings }))
}
