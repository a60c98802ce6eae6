//! Works out what a search needs to know of the collection's words: their language, which are
//! misspelled, and which dictionary words have a like meaning.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use vitrine_shared::language::{Inflections, Language, Spellings};

use super::terms::{Term, Texts};
use super::{FileSet, Options};
use crate::format::{FileId, MEANT, Neighbours, Wording};
use crate::slips::{ONE_SLIP, SLIGHT, Typed};
use crate::text::words;

/// Made by `scripts/related-words`, whose README gives the credits.
const TABLE: &[u8] = include_bytes!("../../data/related-words.zlib");
/// The most neighbours that are kept for a word.
const NEIGHBOURS: usize = 10;
const BUCKET_BYTES: usize = 12_000;
const MOST_BUCKETS: usize = 160;
/// A word that more items than this have is no stray misspelling.
const STRAY: usize = 3;

/// The language whose telltale words the records and their columns use most. One alone proves nothing.
pub fn language(texts: &Texts, options: Options) -> Language {
    let hints: Vec<String> = options.column_names.iter().flat_map(|name| words(name)).collect();
    let evidence = |language: &Language| {
        let uses = |sign: &&str| texts.uses(sign) + hints.iter().filter(|hint| hint == sign).count() as u32;
        let uses: Vec<u32> = language.entries("signs").iter().map(uses).filter(|uses| *uses > 0).collect();
        if uses.len() >= 2 || *language == Language::ENGLISH { uses.iter().sum::<u32>() } else { 0 }
    };
    options
        .language
        .or_else(|| Language::ALL.into_iter().rev().max_by_key(evidence))
        .unwrap_or(Language::ENGLISH)
}

/// Adds a note to `terms` for each misspelling.
pub fn write(terms: &mut Vec<Term>, language: Language, options: Options, files: &mut FileSet) -> Wording {
    let table = if language == Language::ENGLISH {
        miniz_oxide::inflate::decompress_to_vec_zlib(TABLE)
    } else {
        Ok(Vec::new())
    };
    let table = String::from_utf8(table.expect("the table is zlib")).expect("the table is ASCII");
    let vocabulary = Vocabulary::of(terms, language);
    let notes = vocabulary.misspellings(&table);
    let related = vocabulary.write_related(&table, options.has_related_words, files);
    terms.extend(notes.into_iter().map(Term::of_note));
    terms.par_sort_unstable_by(|a, b| a.word.cmp(&b.word));

    let phrase = |text: &String| Some(folded_phrase(text)).filter(|phrase| !phrase.is_empty());
    let synonyms =
        options.synonyms.iter().map(|group| group.iter().filter_map(phrase).collect::<Vec<_>>().join("="));
    Wording { language: language.code.into(), synonyms: synonyms.collect(), related }
}

/// A run of Chinese or Japanese is one term of a query.
fn folded_phrase(text: &str) -> String {
    let words = words(text);
    let is_unspaced = words.iter().all(|word| word.chars().all(crate::text::is_unspaced));
    words.join(if is_unspaced { "" } else { "_" })
}

struct Vocabulary<'a> {
    spellings: Spellings,
    inflections: Inflections,
    terms: Vec<&'a Term>,
    /// By a hash of each word, and of each with one letter left out. Words one slip apart share one.
    by_slip: FxHashMap<u64, Vec<&'a Term>>,
}

impl<'a> Vocabulary<'a> {
    fn of(terms: &'a [Term], language: Language) -> Self {
        let terms: Vec<&Term> =
            terms.iter().filter(|term| term.is_of_letters() && term.word.len() >= 3).collect();
        let mut by_slip: FxHashMap<u64, Vec<&Term>> = FxHashMap::default();
        for term in &terms {
            slip_keys(&term.word).for_each(|key| by_slip.entry(key).or_default().push(term));
        }
        Self { spellings: Spellings::of(language), inflections: Inflections::of(language), terms, by_slip }
    }

    fn near(&self, word: &str) -> impl Iterator<Item = &'a Term> {
        slip_keys(word).filter_map(|key| self.by_slip.get(&key)).flatten().copied()
    }

    /// For each rare word that no dictionary has and that is one slip from a common one, "rare!common".
    fn misspellings(&self, table: &str) -> Vec<String> {
        let dictionary: FxHashSet<&str> = table.lines().filter_map(|line| line.split(' ').next()).collect();
        // With no dictionary, only a slip that no one would make on purpose counts.
        let most = if dictionary.is_empty() { SLIGHT } else { ONE_SLIP };
        let note = |term: &&Term| {
            let is_commoner = |other: &&Term| other.items() >= 4 * term.items();
            let mut commoner = self.near(&term.word).filter(is_commoner).peekable();
            commoner.peek()?;
            let (forms, typed) = (self.inflections.forms(&term.word), Typed::new(&term.word));
            let spellings = self.spellings.others(&term.word);
            let is_known =
                self.inflections.bases(&term.word).iter().any(|base| dictionary.contains(base.word.as_str()));
            let is_found_anyway =
                |word: &String| spellings.contains(word) || forms.iter().any(|form| form.word == *word);
            let slips = commoner.filter(|other| {
                !is_known && !is_found_anyway(&other.word) && typed.cost(&other.word, most).is_some()
            });
            Some(format!("{}{MEANT}{}", term.word, slips.max_by_key(|other| other.items())?.word))
        };
        self.terms
            .par_iter()
            .filter(|term| term.items() <= STRAY && term.word.chars().count() >= 5)
            .filter_map(note)
            .collect()
    }

    /// With no neighbours, the table still tells real words from misspellings.
    fn write_related(&self, table: &str, with_neighbours: bool, files: &mut FileSet) -> Vec<FileId> {
        let bases: Vec<_> = self
            .terms
            .par_iter()
            .filter(|_| !table.is_empty())
            .map(|term| (*term, self.inflections.bases(&term.word)))
            .collect();
        let mut by_base: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for (term, bases) in &bases {
            bases
                .iter()
                .filter(|base| !base.is_distant)
                .for_each(|base| by_base.entry(&base.word).or_default().push(&term.word));
        }
        let lines: FxHashMap<&str, &str> = table.lines().map(word_and_rest).collect();
        let entry = |word: &str| {
            // Either spelling must find the same.
            let spellings = self.spellings.others(word);
            let own_lines =
                spellings.iter().map(String::as_str).chain([word]).filter_map(|own| lines.get(own));
            let mut neighbours: Vec<(Reverse<u8>, &str)> =
                own_lines.flat_map(|line| line.split(' ')).filter_map(nearness_and_word).collect();
            neighbours.retain(|(_, own)| with_neighbours && by_base.contains_key(own));
            neighbours.sort_unstable();
            let mut near: Vec<(String, u8)> = Vec::new();
            for (Reverse(nearness), base) in neighbours.into_iter().take(NEIGHBOURS) {
                let forms = by_base[base].iter().filter(|form| near.iter().all(|(own, _)| own != *form));
                near.extend(forms.map(|form| ((*form).to_owned(), nearness)).collect::<Vec<_>>());
            }
            Neighbours { word: word.into(), near }
        };
        let entries: Vec<Neighbours> = table.par_lines().map(|line| entry(word_and_rest(line).0)).collect();
        let bytes: usize = entries.iter().map(|entry| 10 + 9 * entry.near.len()).sum();
        let count = bytes.div_ceil(BUCKET_BYTES).min(MOST_BUCKETS);
        let mut buckets: Vec<Vec<Neighbours>> = (0..count).map(|_| Vec::new()).collect();
        entries.into_iter().for_each(|entry| buckets[Neighbours::bucket(&entry.word, count)].push(entry));
        files.add_all(buckets.into_par_iter())
    }
}

fn word_and_rest(line: &str) -> (&str, &str) {
    line.split_once(' ').unwrap_or((line, ""))
}

/// From such as "cemetery9".
fn nearness_and_word(neighbour: &str) -> Option<(Reverse<u8>, &str)> {
    let (word, nearness) = neighbour.split_at(neighbour.len().checked_sub(1)?);
    Some((Reverse(nearness.parse().ok()?), word))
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
