//! Turns items into sorted words with their postings, and cuts those into files.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::Item;

use super::{FileSet, pack};
use crate::format::{FileId, Positions, Postings, Shard, Word};
use crate::ranking::{ZONES, impact, searched_values};
use crate::text::for_each_word;

const WORDS_PER_SHARD: usize = 800;
/// Words share a pack up to this many postings, or a twelfth of the items if that is more.
const POSTINGS_PER_PACK: usize = 6_000;

#[derive(Default)]
pub struct Term {
    word: String,
    gaps: SmallNumbers,
    impacts: Vec<u8>,
    positions: SmallNumbers,
    last_item: u32,
}

impl Term {
    fn items(&self) -> usize {
        self.impacts.len()
    }

    fn postings(&self) -> Postings {
        Postings { gaps: self.gaps.to_vec(), impacts: self.impacts.clone() }
    }

    fn positions(&self) -> Positions {
        self.positions.to_vec()
    }
}

/// Most take one byte here, where a `Vec<u32>` takes four. A build holds millions.
#[derive(Default)]
struct SmallNumbers(Vec<u8>);

impl SmallNumbers {
    fn push(&mut self, number: u32) {
        self.0 = postcard::to_extend(&number, std::mem::take(&mut self.0)).expect("a Vec can grow");
    }

    fn to_vec(&self) -> Vec<u32> {
        let mut rest = &self.0[..];
        let next = || {
            let number;
            (number, rest) = postcard::take_from_bytes::<u32>(rest).ok()?;
            Some(number)
        };
        std::iter::from_fn(next).collect()
    }
}

/// Every word, in order.
pub fn invert(items: &[Item]) -> Vec<Term> {
    let mut numbers: FxHashMap<Box<str>, u32> = FxHashMap::default();
    // Each value's words as numbers. Most values repeat, and are split only once.
    let mut split: FxHashMap<&str, Range<usize>> = FxHashMap::default();
    let mut stream: Vec<u32> = Vec::new();
    let mut total_lengths = [0; ZONES];
    for (zone, value) in items.iter().flat_map(searched_values) {
        let range = split.entry(value).or_insert_with(|| {
            let start = stream.len();
            for_each_word(value, |word| {
                let next = numbers.len() as u32;
                stream.push(
                    numbers.get(word).copied().unwrap_or_else(|| *numbers.entry(word.into()).or_insert(next)),
                );
            });
            start..stream.len()
        });
        total_lengths[zone] += range.len();
    }
    let mean_lengths = total_lengths.map(|total| total as f32 / items.len() as f32);

    let mut words: Vec<_> = numbers.into_iter().collect();
    words.sort_unstable_by_key(|(_, number)| *number);
    let new_term = |(word, _): (Box<str>, u32)| Term { word: word.into(), ..Term::default() };
    let mut terms: Vec<Term> = words.into_iter().map(new_term).collect();
    let mut occurrences: Vec<(u32, u32, usize)> = Vec::new();
    for (item, place) in items.iter().zip(0..) {
        let (mut lengths, mut position) = ([0; ZONES], 0);
        occurrences.clear();
        for (zone, value) in searched_values(item) {
            let words = &stream[split[value].clone()];
            occurrences
                .extend(words.iter().zip(position + 1..).map(|(word, position)| (*word, position, zone)));
            lengths[zone] += words.len() as u32;
            // A gap, so that no phrase spans two values.
            position += words.len() as u32 + 1;
        }
        occurrences.sort_unstable();
        for same_word in occurrences.chunk_by(|a, b| a.0 == b.0) {
            let (term, mut counts) = (&mut terms[same_word[0].0 as usize], [0; ZONES]);
            for (_, position, zone) in same_word {
                counts[*zone] += 1;
                term.positions.push(*position);
            }
            term.positions.push(0);
            term.gaps.push(place - std::mem::replace(&mut term.last_item, place));
            term.impacts.push(impact(counts, lengths, mean_lengths));
        }
    }
    terms.sort_unstable_by(|a, b| a.word.cmp(&b.word));
    terms
}

/// Returns the shards and the vocabulary.
pub fn write(terms: Vec<Term>, files: &mut FileSet) -> (Vec<(String, FileId)>, FileId) {
    let items = terms.iter().map(|term| term.last_item as usize).max().unwrap_or(0);
    let packs: Vec<Vec<&[Term]>> =
        terms.chunks(WORDS_PER_SHARD).map(|shard| packs(shard, POSTINGS_PER_PACK.max(items / 12))).collect();
    let all_packs = packs.concat();
    let postings =
        files.add_all(all_packs.par_iter().map(|pack| pack.iter().map(Term::postings).collect::<Vec<_>>()));
    let positions =
        files.add_all(all_packs.par_iter().map(|pack| pack.iter().map(Term::positions).collect::<Vec<_>>()));

    let mut pack_files = postings.into_iter().zip(positions).map(<[FileId; 2]>::from);
    let word = |(index, term): (usize, &Term)| Word {
        text: term.word.clone(),
        items: term.items() as u32,
        starts_pack: index == 0,
    };
    let shard = |packs: &Vec<&[Term]>| Shard {
        packs: pack_files.by_ref().take(packs.len()).collect(),
        words: packs.iter().flat_map(|pack| pack.iter().enumerate().map(word)).collect(),
    };
    let shards: Vec<Shard> = packs.iter().map(shard).collect();
    let starts = (0..terms.len()).step_by(WORDS_PER_SHARD).map(|at| match at {
        0 => String::new(),
        _ => distinguishing_prefix(&terms[at - 1].word, &terms[at].word),
    });
    (starts.zip(files.add_all(shards.into_par_iter())).collect(), files.add(pack(&vocabulary(&terms))))
}

fn packs(mut terms: &[Term], most_postings: usize) -> Vec<&[Term]> {
    let mut packs = Vec::new();
    while !terms.is_empty() {
        let mut postings = 0;
        let fits = |term: &&Term| {
            postings += term.items();
            postings <= most_postings
        };
        let (pack, rest) = terms.split_at(terms.iter().take_while(fits).count().max(1));
        packs.push(pack);
        terms = rest;
    }
    packs
}

fn distinguishing_prefix(before: &str, word: &str) -> String {
    let shared = before.chars().zip(word.chars()).take_while(|(a, b)| a == b).count();
    word.chars().take(shared + 1).collect()
}

fn vocabulary(terms: &[Term]) -> Vec<u8> {
    let of_letters = terms.iter().filter(|term| !term.word.bytes().any(|byte| byte.is_ascii_digit()));
    // Only the order of magnitude, which keeps the automaton small.
    let entries = of_letters.map(|term| (&term.word, u64::from(term.items().ilog2())));
    fst::Map::from_iter(entries).expect("the words are sorted and distinct").into_fst().into_inner()
}
