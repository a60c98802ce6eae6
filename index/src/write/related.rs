//! Chooses, for each thing that few items are about, the best items about things like it.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::DEFAULT_PER_PAGE;
use vitrine_shared::language::{Inflections, Language, Spellings};

use super::files::{FileSet, pack_all};
use super::terms::{self, Term};
use crate::format::{Neighbours, Postings, Series, bucket_of, hash, mark};

/// Made by `scripts/word-data`, whose README gives the credits. It has only things that can be seen.
const TABLE: &[u8] = include_bytes!("../../data/related-words.zlib");
/// The most neighbours that are kept for a word, and items. Some of the items may be matches, or fail a filter.
const NEIGHBOURS: usize = 10;
const ITEMS: usize = 64;
const ITEMS_PER_BUCKET: usize = 1_500;
const MOST_BUCKETS: usize = 128;
/// An item's further related words count for one part in so many.
const FURTHER: u32 = 3;

/// The items that a thing describes, the best first, with how well; and the commonest form of its word.
struct Described<'a> {
    items: Vec<(u32, u8)>,
    word: &'a str,
}

/// `terms` are sorted, and `view` is the one in English.
pub fn write(terms: &[Term], view: usize, files: &mut FileSet) -> Series {
    let table = miniz_oxide::inflate::decompress_to_vec_zlib(TABLE).expect("the table is zlib");
    let lines: Vec<(&str, &str)> = str::from_utf8(&table)
        .expect("the table is ASCII")
        .lines()
        .map(|line| line.split_once(' ').unwrap_or((line, "")))
        .collect();
    let (inflections, spellings) = (Inflections::of(Language::ENGLISH), Spellings::of(Language::ENGLISH));
    let held_forms = |word: &str| -> Vec<&Term> {
        let forms = spellings
            .others(word)
            .into_iter()
            .chain([word.into()])
            .flat_map(|spelling| inflections.forms(&spelling));
        forms
            .filter(|form| !form.is_distant)
            .filter_map(|form| terms::find(terms, &mark::in_view(&form.word, view)))
            .collect()
    };
    let forms: Vec<Vec<&Term>> = lines.par_iter().map(|(word, _)| held_forms(word)).collect();
    let described: FxHashMap<&str, Described> = lines
        .par_iter()
        .zip(&forms)
        .filter_map(|((word, _), forms)| Some((*word, described_by(forms)?)))
        .collect();

    // Either spelling must find the same.
    let near_by_word: FxHashMap<&str, &str> = lines.iter().copied().collect();
    let near_of = |word: &str| {
        let spellings = spellings.others(word).into_iter().chain([word.into()]);
        spellings
            .filter_map(|own| near_by_word.get(own.as_str()).copied())
            .max_by_key(|near| (near.len(), *near))
    };
    let is_scarce =
        |forms: &[&Term]| forms.iter().map(|term| term.items()).sum::<usize>() < DEFAULT_PER_PAGE as usize;
    let scarce = lines.par_iter().zip(&forms).filter(|(_, forms)| is_scarce(forms));
    let entries: Vec<Neighbours> =
        scarce.filter_map(|((word, _), forms)| entry(word, near_of(word)?, forms, &described)).collect();
    let count = entries
        .iter()
        .map(|entry| entry.reasons.len())
        .sum::<usize>()
        .div_ceil(ITEMS_PER_BUCKET)
        .min(MOST_BUCKETS);
    let mut buckets: Vec<Vec<Neighbours>> = (0..count).map(|_| Vec::new()).collect();
    entries.into_iter().for_each(|entry| buckets[bucket_of(hash(&entry.word), count)].push(entry));
    files.add_series(pack_all(buckets.into_par_iter()))
}

fn described_by<'a>(forms: &[&'a Term]) -> Option<Described<'a>> {
    let mut items: Vec<(u32, u8)> = forms.iter().flat_map(|term| term.described()).collect();
    items.sort_unstable_by_key(|(place, impact)| (Reverse(*impact), *place));
    items.truncate(ITEMS);
    let commonest = forms.iter().max_by_key(|term| term.items()).filter(|_| !items.is_empty())?;
    Some(Described { items, word: mark::without_any(&commonest.word) })
}

/// `near` is such as "cemetery9 tomb4", the nearest first.
fn entry(
    word: &str,
    near: &str,
    own_forms: &[&Term],
    described: &FxHashMap<&str, Described>,
) -> Option<Neighbours> {
    let held = near.split(' ').filter_map(|neighbour| {
        let (other, nearness) = neighbour.split_at(neighbour.len().checked_sub(1)?);
        let other = described
            .get(other)
            .filter(|other| own_forms.iter().all(|own| mark::without_any(&own.word) != other.word))?;
        Some((other, nearness.parse::<u32>().ok()?))
    });
    let mut words: Vec<String> = Vec::new();
    // By place, its score and the first word that gave it one.
    let mut scores: FxHashMap<u32, (u32, u8)> = FxHashMap::default();
    for (other, nearness) in held.take(NEIGHBOURS) {
        if words.iter().all(|word| word != other.word) {
            for (place, impact) in &other.items {
                let gain = (nearness + 2).pow(2) * u32::from(*impact);
                scores
                    .entry(*place)
                    .and_modify(|(score, _)| *score += gain / FURTHER)
                    .or_insert((gain, words.len() as u8));
            }
            words.push(other.word.into());
        }
    }
    let mut best: Vec<(u32, (u32, u8))> = scores.into_iter().collect();
    best.sort_unstable_by_key(|(place, (score, _))| (Reverse(*score), *place));
    best.truncate(ITEMS);
    let top = best.first()?.1.0;
    best.sort_unstable();
    let befores = [0].into_iter().chain(best.iter().map(|(place, _)| *place));
    let items = Postings {
        gaps: best.iter().zip(befores).map(|((place, _), before)| place - before).collect(),
        impacts: best.iter().map(|(_, (score, _))| (score * 63).div_ceil(top) as u8).collect(),
    };
    Some(Neighbours {
        word: word.into(),
        words,
        items,
        reasons: best.iter().map(|(_, (_, reason))| *reason).collect(),
    })
}
