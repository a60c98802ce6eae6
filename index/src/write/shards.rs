//! Cuts the sorted words and their postings into files.

use rayon::prelude::*;

use super::terms::Term;
use super::{FileSet, pack};
use crate::format::{FileId, Shard, Word};

const WORDS_PER_SHARD: usize = 800;
/// Words share a pack up to this many postings, or a twelfth of the items if that is more.
const POSTINGS_PER_PACK: usize = 6_000;

pub struct Written {
    pub shards: Vec<(String, FileId)>,
    pub postings: Vec<FileId>,
    pub vocabulary: FileId,
}

pub fn write(terms: &[Term], files: &mut FileSet) -> Written {
    let items = terms.iter().map(|term| term.last_item as usize).max().unwrap_or(0);
    let packs: Vec<Vec<&[Term]>> =
        terms.chunks(WORDS_PER_SHARD).map(|shard| packs(shard, POSTINGS_PER_PACK.max(items / 12))).collect();
    let all_packs = packs.concat();
    let postings =
        files.add_all(all_packs.par_iter().map(|pack| pack.iter().map(Term::postings).collect::<Vec<_>>()));
    let positions =
        files.add_all(all_packs.par_iter().map(|pack| pack.iter().map(Term::positions).collect::<Vec<_>>()));

    let mut pack_files = postings.iter().copied().zip(positions).map(<[FileId; 2]>::from);
    let shards = packs.iter().map(|packs| Shard {
        packs: pack_files.by_ref().take(packs.len()).collect(),
        words: packs.iter().flat_map(|pack| pack.iter().enumerate().map(word)).collect(),
    });
    let shards: Vec<Shard> = shards.collect();
    let starts = (0..terms.len()).step_by(WORDS_PER_SHARD).map(|at| match at {
        0 => String::new(),
        _ => distinguishing_prefix(&terms[at - 1].word, &terms[at].word),
    });
    let shards = starts.zip(files.add_all(shards.into_par_iter())).collect();
    Written { shards, postings, vocabulary: files.add(pack(&vocabulary(terms))) }
}

fn word((place_in_pack, term): (usize, &Term)) -> Word<'_> {
    Word { text: &term.word, items: term.items() as u32, starts_pack: place_in_pack == 0 }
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
    let of_letters = terms.iter().filter(|term| term.is_of_letters());
    // Only the order of magnitude, which keeps the automaton small.
    let entries = of_letters.map(|term| (&term.word, u64::from(term.items().ilog2())));
    fst::Map::from_iter(entries).expect("the words are sorted and distinct").into_fst().into_inner()
}
