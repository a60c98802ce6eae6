//! What a search needs for a word that may be mistyped: the real words, the collection's own, and its own slips.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::language::{self, Inflections, Language};

use super::files::{FileSet, pack_all};
use super::terms::Term;
use crate::alphabet::is_of_letters;
use crate::caution::{Suspect, Trust};
use crate::format::{Series, Shelf, Sorted, Spellings, bucket_of, encode, hash, mark, spelling_key};
use crate::lexicon::{self, Standing, is_never_offered};
use crate::slips::{ONE_SLIP, Typed};

/// Made by `scripts/word-data`, whose README gives the credits.
const REAL_WORDS: &[u8] = include_bytes!("../../data/real-words.bin");
const BUCKETS: usize = 128;
const KEYS_PER_FILE: usize = 500;
const MOST_FILES: usize = 400;
/// A word that more items than this have is no stray misspelling. What was meant is this many times commoner.
const STRAY: usize = 3;
const COMMONER: usize = 4;

fn buckets() -> impl Iterator<Item = &'static [u8]> {
    REAL_WORDS.chunks(REAL_WORDS.len() / BUCKETS)
}

pub fn standing(word: &str) -> Standing {
    lexicon::standing(buckets().nth(bucket_of(hash(word), BUCKETS)).unwrap_or_default(), word)
}

pub fn write_real_words(files: &mut FileSet) -> Series {
    // A filter's bits are as good as random, so they are only wrapped.
    let wrapped = |bucket: &[u8]| miniz_oxide::deflate::compress_to_vec_zlib(&encode(&bucket), 0);
    files.add_series(buckets().map(wrapped).collect())
}

/// `terms` are sorted.
pub fn write(terms: &[Term], files: &mut FileSet) -> Shelf {
    let is_offered = |term: &&Term| {
        let word = mark::without_any(&term.word);
        is_of_letters(word)
            && !term.word.contains(|c| mark::is_one(c) && c != mark::LANGUAGE)
            && !is_never_offered(word)
    };
    let offered: Vec<&Term> = terms.par_iter().filter(is_offered).collect();
    let mut keys: Vec<(String, u8)> = Vec::new();
    for alike in offered.chunk_by(|a, b| mark::without_any(&a.word) == mark::without_any(&b.word)) {
        let doublings = alike.iter().map(|term| term.items()).sum::<usize>().ilog2() as u8;
        keys.extend(spelling_key::all_of(mark::without_any(&alike[0].word)).map(|key| (key, doublings)));
    }
    keys.par_sort_unstable();
    let per_file = KEYS_PER_FILE.max(keys.len().div_ceil(MOST_FILES));
    let file = |run: &[(String, u8)]| Spellings {
        keys: Sorted::of(run.iter().map(|(key, _)| key.as_str())),
        doublings: run.iter().map(|(_, doublings)| *doublings).collect(),
    };
    let packed = pack_all(keys.par_chunks(per_file).map(file));
    files.add_shelf(&Vec::from_iter(keys.iter().map(|(key, _)| key.as_str())), per_file, packed, &[])
}

/// For each rare word that is no word, and is surely a slip for a common one, an entry that says so.
pub fn misspellings(terms: &[Term], language: Language) -> Vec<Term> {
    // By a hash of each word, and of each with one letter left out. Words one slip apart share one.
    let mut by_slip: FxHashMap<u64, Vec<&Term>> = FxHashMap::default();
    for term in terms
        .iter()
        .filter(|term| term.items() >= COMMONER && term.is_of_letters() && !is_never_offered(&term.word))
    {
        slip_keys(&term.word).for_each(|key| by_slip.entry(key).or_default().push(term));
    }
    let (inflections, spellings) = (Inflections::of(language), language::Spellings::of(language));
    let note = |term: &Term| {
        let near = slip_keys(&term.word).filter_map(|key| by_slip.get(&key)).flatten();
        let mut commoner = near.filter(|other| other.items() >= COMMONER * term.items()).peekable();
        commoner.peek()?;
        let suspect = Suspect {
            typed: Typed::new(&term.word),
            standing: standing(&term.word),
            is_held: false,
            has_company: false,
            may_be_inflected: language.code != Language::ENGLISH.code,
        };
        let (forms, others) = (inflections.forms(&term.word), spellings.others(&term.word));
        let is_found_anyway =
            |word: &String| others.contains(word) || forms.iter().any(|form| form.word == *word);
        let is_sure = |word: &str| {
            suspect.typed.cost(word, ONE_SLIP).is_some_and(|cost| suspect.trust_in(word, cost) == Trust::Sure)
        };
        let meant = commoner
            .filter(|other| is_sure(&other.word) && !is_found_anyway(&other.word))
            .max_by_key(|other| other.items())?;
        Some(Term::new(format!("{}{}{}", term.word, mark::MEANT, meant.word)))
    };
    let may_be_a_slip = |term: &&Term| term.items() <= STRAY && term.word.len() >= 5 && term.is_of_letters();
    terms.par_iter().filter(may_be_a_slip).filter_map(note).collect()
}

fn slip_keys(word: &str) -> impl Iterator<Item = u64> {
    let hash_without = |skipped: usize| {
        let kept = word.char_indices().filter(|(at, _)| *at != skipped);
        kept.fold(0_u64, |hash, (_, letter)| {
            (hash ^ u64::from(letter)).wrapping_mul(0x100_0000_01B3).rotate_left(23)
        })
    };
    word.char_indices().map(|(at, _)| at).chain([usize::MAX]).map(hash_without)
}
