//! Each maker's works, with those first that show their range.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use vitrine_shared::roles::Role;
use vitrine_shared::{Item, names};

use super::terms::Term;
use super::variants::ALPHABET;
use crate::maker_names;
use crate::ranking::is_searched;

/// What a work gains by being the first of its type and year, by a title that the maker has not used yet, and by a picture.
const LEADS_A_SERIES: u8 = 1;
const HAS_A_NEW_TITLE: u8 = 2;
const HAS_A_PICTURE: u8 = 4;

#[derive(Default)]
pub struct Works {
    terms: Vec<Term>,
    by_entry: FxHashMap<String, usize>,
    /// By a record's whole text of makers.
    by_makers: FxHashMap<Box<str>, Vec<usize>>,
    /// Hashes of a maker with a title, or with a type and year.
    seen: FxHashSet<u64>,
    items: u32,
}

impl Works {
    pub fn add(&mut self, items: &[Item]) {
        for item in items {
            if is_searched(item, Role::Maker) && !item.maker.is_empty() {
                self.add_work(item);
            }
            self.items += 1;
        }
    }

    fn add_work(&mut self, item: &Item) {
        if !self.by_makers.contains_key(item.maker.as_str()) {
            let entries = names::split(&item.maker)
                .flat_map(|name| maker_names::entries(names::without_biography(name), &ALPHABET));
            let numbers = entries.map(|entry| self.number(entry)).collect();
            self.by_makers.insert(item.maker.as_str().into(), numbers);
        }
        // A title in brackets is a cataloguer's note.
        let is_new = !item.title.starts_with('[')
            && self.seen.insert(FxBuildHasher.hash_one((&item.maker, &item.title)));
        let series = FxBuildHasher.hash_one((
            &item.maker,
            &item.item_type,
            item.years.map(|[first, _]| first),
            item.has_picture(),
        ));
        let gains = [
            (is_new && self.seen.insert(series), LEADS_A_SERIES),
            (is_new, HAS_A_NEW_TITLE),
            (item.has_picture(), HAS_A_PICTURE),
        ];
        let prominence = 1 + gains.iter().filter(|(is_so, _)| *is_so).map(|(_, gain)| gain).sum::<u8>();
        self.by_makers[item.maker.as_str()]
            .iter()
            .for_each(|number| self.terms[*number].add(self.items, prominence));
    }

    fn number(&mut self, entry: String) -> usize {
        *self.by_entry.entry(entry).or_insert_with_key(|entry| {
            self.terms.push(Term::new(entry.clone()));
            self.terms.len() - 1
        })
    }

    pub fn into_terms(self) -> Vec<Term> {
        self.terms
    }
}
