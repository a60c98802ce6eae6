//! Cuts the sorted words and their postings into files.

use rayon::prelude::*;

use super::files::{FileSet, pack_all};
use super::spellings::standing;
use super::terms::Term;
use crate::alphabet::is_of_letters;
use crate::format::{Pack, Shard, Shelf, Sorted, mark};
use crate::lexicon::{Standing, is_never_offered};

const WORDS_PER_SHARD: usize = 600;
/// The root says where each starts.
const MOST_SHARDS: usize = 1_200;
/// Words share a pack up to this many postings, or this share of the items if that is more.
const POSTINGS_PER_PACK: usize = 4_000;
const ONE_IN: usize = 60;

pub fn write(terms: &[Term], items: usize, items_per_chunk: u32, files: &mut FileSet) -> Shelf {
    let per_shard = WORDS_PER_SHARD.max(terms.len().div_ceil(MOST_SHARDS));
    let packs = packs(terms, POSTINGS_PER_PACK.max(items / ONE_IN));
    let postings =
        files.add_all(pack_all(packs.par_iter().map(|pack| Vec::from_iter(pack.iter().map(Term::postings)))));
    let positions = files
        .add_all(pack_all(packs.par_iter().map(|pack| Vec::from_iter(pack.iter().map(Term::positions)))));

    // By word, its pack and its number there. A pack may span shards, or each of object numbers would need its own.
    let lists: Vec<(usize, u32)> = packs
        .iter()
        .enumerate()
        .flat_map(|(pack, words)| (0..words.len() as u32).map(move |list| (pack, list)))
        .collect();
    let shard = |(terms, lists): (&[Term], &[(usize, u32)])| {
        let pack = |run: &[(usize, u32)]| {
            let (pack, first_list) = run[0];
            Pack { words: run.len() as u32, first_list, postings: postings[pack], positions: positions[pack] }
        };
        let numbers_where = |test: &dyn Fn(&str) -> bool| -> Vec<u32> {
            let words = terms.iter().map(|term| mark::without_any(&term.word));
            (0..)
                .zip(words)
                .filter(|(_, word)| is_of_letters(word) && test(word))
                .map(|(number, _)| number)
                .collect()
        };
        Shard {
            words: Sorted::of(terms.iter().map(|term| term.word.as_str())),
            items: terms.iter().map(|term| term.items() as u32).collect(),
            chunks: terms.iter().map(|term| term.chunks(items_per_chunk)).collect(),
            delicate: numbers_where(&|word| standing(word) == Standing::Delicate),
            never_offered: numbers_where(&is_never_offered),
            packs: lists.chunk_by(|a, b| a.0 == b.0).map(pack).collect(),
        }
    };
    let shards = pack_all(terms.par_chunks(per_shard).zip(lists.par_chunks(per_shard)).map(shard));
    files.add_shelf(
        &Vec::from_iter(terms.iter().map(|term| term.word.as_str())),
        per_shard,
        shards,
        &postings,
    )
}

fn packs(mut terms: &[Term], most_postings: usize) -> Vec<&[Term]> {
    let mut packs = Vec::new();
    while !terms.is_empty() {
        let mut postings = 0;
        // A list costs as much as a few postings, however short it is.
        let fits = |term: &&Term| {
            postings += term.items() + 2;
            postings <= most_postings
        };
        let (pack, rest) = terms.split_at(terms.iter().take_while(fits).count().max(1));
        packs.push(pack);
        terms = rest;
    }
    packs
}
