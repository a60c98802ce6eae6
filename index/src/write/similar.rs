//! Finds for each item those most like it. That is done here, so that a page needs one small file for them.
//!
//! Items are alike by the traits that they share, the rarer the more: words, subjects, makers, types and short
//! values such as a medium. A near date and a picture add to that. The list is then chosen for variety.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use vitrine_shared::roles::Role;
use vitrine_shared::{Item, names};

use super::files::{FileSet, pack_all};
use crate::format::{Series, SimilarFile};
use crate::ranking::is_searched;
use crate::text::words;

const LISTED: usize = 12;
const MOST_TRAITS: usize = 48;
/// A longer value is prose, and counts by its words.
const SHORT_VALUE: usize = 80;
/// How many holders of one trait are looked at, and of all an item's traits. They keep the time linear.
const HOLDERS_OF_ONE: usize = 48;
const HOLDERS_OF_ALL: usize = 240;
/// How many of those are then compared in full.
const COMPARED: usize = 48;
/// How many of a list may be of one series, while there are others.
const OF_ONE_SERIES: usize = 3;
/// Works this many years apart get half of what a near date adds.
const NEAR_YEARS: f32 = 15.0;

#[derive(Clone, Copy, Hash)]
enum Kind {
    TitleWord,
    Subject,
    Maker,
    Type,
    Value,
    ProseWord,
}

impl Kind {
    fn weight(self) -> f32 {
        match self {
            Self::TitleWord | Self::Subject | Self::Maker => 1.0,
            Self::Type => 0.6,
            Self::Value => 0.35,
            Self::ProseWord => 0.2,
        }
    }
}

/// What is known of an item, beside its traits.
#[derive(Clone, Copy)]
struct Work {
    /// Where its traits end among all.
    end: u32,
    year: Option<i32>,
    has_picture: bool,
    /// Hashes of its title, its maker, and its maker with its first year: the pages of a sketchbook share that.
    title: u32,
    maker: u32,
    series: u32,
}

struct Candidate {
    place: u32,
    score: f32,
    work: Work,
}

#[derive(Default)]
pub struct Traits {
    numbers: FxHashMap<u64, u32>,
    /// By a trait's number.
    weights: Vec<f32>,
    /// Each item's traits, sorted, one item after another.
    held: Vec<u32>,
    works: Vec<Work>,
}

/// The items that have each trait, in order of date.
struct Holders {
    starts: Vec<u32>,
    places: Vec<u32>,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

fn traits_of(item: &Item) -> Vec<(u64, Kind)> {
    let mut traits = Vec::new();
    let mut add = |kind: Kind, text: &str| traits.push((hash((kind, text)), kind));
    let is_telling =
        |word: &&String| !word.is_ascii() || (word.len() > 2 && word.contains(char::is_alphabetic));
    if is_searched(item, Role::Maker) {
        names::split(&item.maker).for_each(|name| add(Kind::Maker, names::without_biography(name)));
    }
    item.all_types().iter().for_each(|name| add(Kind::Type, name));
    for word in words(&item.title).iter().filter(is_telling) {
        add(Kind::TitleWord, word.strip_suffix('s').unwrap_or(word));
    }
    item.subjects.iter().for_each(|subject| add(Kind::Subject, subject));
    let values = item.fields.iter().filter(|field| !field.unsearched).flat_map(|field| &field.values);
    let (short, prose): (Vec<&String>, Vec<&String>) = values
        .filter(|value| {
            !item.maker.contains(*value) && **value != item.date && value.contains(char::is_alphabetic)
        })
        .partition(|value| value.len() <= SHORT_VALUE);
    short.iter().for_each(|value| add(Kind::Value, value));
    // A long word is likelier to be a rare one.
    for word in prose.iter().take(2).flat_map(|text| words(text)).filter(|word| word.len() > 5) {
        add(Kind::ProseWord, &word);
    }
    traits.truncate(MOST_TRAITS);
    traits
}

impl Traits {
    pub fn add(&mut self, items: &[Item]) {
        let all: Vec<_> = items.par_iter().map(traits_of).collect();
        for (item, traits) in items.iter().zip(all) {
            let mut own: Vec<u32> = traits.into_iter().map(|(hash, kind)| self.number(hash, kind)).collect();
            own.sort_unstable();
            own.dedup();
            self.held.extend(own);
            let year = item.years.map(|[first, _]| first);
            self.works.push(Work {
                end: self.held.len() as u32,
                year,
                has_picture: item.has_picture(),
                title: hash(&item.title) as u32,
                maker: hash(&item.maker) as u32,
                series: hash((&item.maker, year)) as u32,
            });
        }
    }

    fn number(&mut self, hash: u64, kind: Kind) -> u32 {
        *self.numbers.entry(hash).or_insert_with(|| {
            self.weights.push(kind.weight());
            self.weights.len() as u32 - 1
        })
    }

    fn of(&self, place: u32) -> &[u32] {
        let start = place.checked_sub(1).map_or(0, |before| self.works[before as usize].end);
        &self.held[start as usize..self.works[place as usize].end as usize]
    }

    /// A file for each `run` of items.
    pub fn write(mut self, run: usize, files: &mut FileSet) -> Series {
        self.numbers = FxHashMap::default();
        let holders = Holders::of(&self);
        let all = self.works.len();
        for (weight, number) in self.weights.iter_mut().zip(0..) {
            let count = holders.having(number).len();
            let rarity = (1.0 + all as f32 / count as f32).ln();
            *weight = if count > 1 { *weight * rarity * rarity } else { 0.0 };
        }
        let file = |start: usize| -> SimilarFile {
            (start..all.min(start + run)).map(|place| self.similar_to(place as u32, &holders)).collect()
        };
        files.add_series(pack_all((0..all).into_par_iter().step_by(run).map(file)))
    }

    fn similar_to(&self, place: u32, holders: &Holders) -> Vec<u32> {
        let mut scored = self.candidates(place, holders);
        scored.iter_mut().for_each(|(other, score)| *score = self.likeness(place, *other));
        self.varied(scored)
    }

    /// Those that share the most of the item's rarest traits.
    fn candidates(&self, place: u32, holders: &Holders) -> Vec<(u32, f32)> {
        let weight = |number: &u32| self.weights[*number as usize];
        let mut own: Vec<u32> =
            self.of(place).iter().copied().filter(|number| weight(number) > 0.0).collect();
        own.sort_by(|a, b| weight(b).total_cmp(&weight(a)));

        let mut shared = FxHashMap::<u32, f32>::with_capacity_and_hasher(2 * HOLDERS_OF_ALL, FxBuildHasher);
        for number in &own {
            let sample = self.sample(place, holders.having(*number));
            sample
                .filter(|other| *other != place)
                .for_each(|other| *shared.entry(other).or_default() += weight(number));
            if shared.len() >= HOLDERS_OF_ALL {
                break;
            }
        }
        let mut candidates: Vec<(u32, f32)> = shared.into_iter().collect();
        if candidates.len() > COMPARED {
            candidates.select_nth_unstable_by(COMPARED, |a, b| b.1.total_cmp(&a.1));
            candidates.truncate(COMPARED);
        }
        candidates
    }

    /// Of many holders, half are the nearest in date, and half are spread over all.
    fn sample<'a>(&self, place: u32, holders: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        let half = HOLDERS_OF_ONE / 2;
        let (mut near, mut stride) = (0..holders.len(), holders.len().max(1));
        if holders.len() > HOLDERS_OF_ONE {
            let own = holders.partition_point(|other| self.in_time(*other) < self.in_time(place));
            let start = own.saturating_sub(half / 2).min(holders.len() - half);
            (near, stride) = (start..start + half, holders.len() / half);
        }
        let spread = (place as usize % stride..holders.len()).step_by(stride);
        near.clone().chain(spread.filter(move |at| !near.contains(at))).map(|at| holders[at])
    }

    fn in_time(&self, place: u32) -> (Option<i32>, u32) {
        (self.works[place as usize].year, place)
    }

    fn likeness(&self, place: u32, other: u32) -> f32 {
        let own = self.of(place);
        let (mut shared, mut whole) = (0.0, 1.0_f32);
        for number in self.of(other) {
            whole += self.weights[*number as usize];
            if own.contains(number) {
                shared += self.weights[*number as usize];
            }
        }
        let [work, other] = [place, other].map(|place| self.works[place as usize]);
        let apart = work.year.zip(other.year).map(|(own, theirs)| own.abs_diff(theirs) as f32);
        let nearness = apart.map_or(0.0, |years| NEAR_YEARS / (NEAR_YEARS + years));
        // A record that has a bit of everything is not like everything.
        shared / whole.sqrt().sqrt() * (1.0 + 0.5 * nearness) * if other.has_picture { 1.0 } else { 0.4 }
    }

    /// Each choice makes its namesakes, its maker's other works and the rest of its series count for less.
    fn varied(&self, scored: Vec<(u32, f32)>) -> Vec<u32> {
        let candidate =
            |(place, score): (u32, f32)| Candidate { place, score, work: self.works[place as usize] };
        let mut left: Vec<Candidate> = scored.into_iter().map(candidate).collect();
        let mut chosen: Vec<Candidate> = Vec::with_capacity(LISTED);
        while chosen.len() < LISTED {
            let Some(best) = (0..left.len()).max_by_key(|at| left[*at].rank()) else { break };
            let Work { title, maker, series, .. } = left[best].work;
            chosen.push(left.swap_remove(best));
            let is_full = chosen.iter().filter(|other| other.work.series == series).count() == OF_ONE_SERIES;
            let of_series = if is_full { 0.001 } else { 0.8 };
            for Candidate { score, work, .. } in &mut left {
                *score *= if work.title == title { 0.6 } else { 1.0 };
                *score *= if work.maker == maker { 0.75 } else { 1.0 };
                *score *= if work.series == series { of_series } else { 1.0 };
            }
        }
        chosen.iter().map(|candidate| candidate.place).collect()
    }
}

impl Candidate {
    /// Higher is better. No score is negative, so its bits are in its order. A tie goes to the earlier place.
    fn rank(&self) -> u64 {
        u64::from(self.score.to_bits()) << 32 | u64::from(!self.place)
    }
}

impl Holders {
    fn of(traits: &Traits) -> Self {
        let mut starts = vec![0; traits.weights.len() + 1];
        traits.held.iter().for_each(|number| starts[*number as usize + 1] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);

        let mut by_date: Vec<u32> = (0..traits.works.len() as u32).collect();
        by_date.par_sort_unstable_by_key(|place| traits.in_time(*place));
        let (mut places, mut next) = (vec![0; traits.held.len()], starts.clone());
        for place in by_date {
            for number in traits.of(place) {
                places[next[*number as usize] as usize] = place;
                next[*number as usize] += 1;
            }
        }
        Self { starts, places }
    }

    fn having(&self, number: u32) -> &[u32] {
        &self.places[self.starts[number as usize] as usize..self.starts[number as usize + 1] as usize]
    }
}
