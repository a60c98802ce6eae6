//! A file for each facet, with its values and which items have them.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::names;
use vitrine_shared::{Item, limits, tidy};

use super::numbers::SmallNumbers;
use super::{FileSet, pack};
use crate::format::{FacetColumn, FacetFile};
use crate::text::{facet_key, words};

/// Facets beyond maker and type are counted for every search while together they are this small.
const EAGER_BYTES: usize = 6_000;

pub struct Facets(Vec<Facet>);

enum Origin {
    Type,
    Maker,
    Subjects,
    Field(String),
    Rights,
}

struct Facet {
    origin: Origin,
    /// A field's is known once an item has it.
    label: String,
    named_after: Option<String>,
    /// Each spelling, with its number from 1 and how often it is used.
    spellings: FxHashMap<Box<str>, Spelling>,
    /// For each item, the numbers of its spellings, and then 0.
    cells: SmallNumbers,
}

#[derive(Clone, Copy)]
struct Spelling {
    number: u32,
    uses: u32,
}

impl Facets {
    pub fn new(fields: &[String], names: &[String]) -> Self {
        let fixed = [(Origin::Type, "Type"), (Origin::Maker, "Maker"), (Origin::Subjects, "Subjects")];
        let fields = fields.iter().map(|name| (Origin::Field(name.clone()), ""));
        let names = std::iter::repeat_n(None, fixed.len()).chain(names.iter().map(Some));
        let facet = |((origin, label), named_after): ((Origin, &str), Option<&String>)| Facet {
            origin,
            named_after: named_after.cloned(),
            label: label.into(),
            spellings: FxHashMap::default(),
            cells: SmallNumbers::default(),
        };
        let origins = fixed.into_iter().chain(fields).chain([(Origin::Rights, "Rights")]);
        Self(origins.zip(names.chain(std::iter::repeat(None))).map(facet).collect())
    }

    pub fn add(&mut self, items: &[Item]) {
        for facet in &mut self.0 {
            items.iter().for_each(|item| facet.add(item));
        }
    }

    pub fn write(self, files: &mut FileSet) -> Vec<FacetFile> {
        let columns: Vec<Option<Vec<u8>>> =
            self.0.par_iter().map(|facet| Some(pack(&facet.column()?))).collect();
        let mut budget = EAGER_BYTES;
        let mut taken: Vec<String> = Vec::new();
        let mut written = Vec::new();
        for (facet, column) in self.0.into_iter().zip(columns) {
            let mut name = words(facet.named_after.as_ref().unwrap_or(&facet.label)).join("-");
            // Shared links may hold that name for a field.
            if matches!(facet.origin, Origin::Rights) && taken.contains(&name) {
                continue;
            }
            while name.is_empty() || taken.contains(&name) {
                name.push('_');
            }
            taken.push(name.clone());
            let Some(column) = column else { continue };
            let cost = if matches!(facet.origin, Origin::Type | Origin::Maker) { 0 } else { column.len() };
            let is_eager = budget.checked_sub(cost).inspect(|left| budget = *left).is_some();
            written.push(FacetFile { name, label: facet.label, file: files.add(column), is_eager });
        }
        written
    }
}

impl Facet {
    fn add(&mut self, item: &Item) {
        let Self { origin, label, spellings, cells, .. } = self;
        let mut add = |value: &str| {
            let next = Spelling { number: spellings.len() as u32 + 1, uses: 0 };
            let spelling = match spellings.get_mut(value) {
                Some(known) => known,
                None => spellings.entry(value.into()).or_insert(next),
            };
            spelling.uses += 1;
            cells.push(spelling.number);
        };
        match origin {
            Origin::Type => item.all_types().iter().for_each(|name| add(name)),
            Origin::Maker => names::split(&item.maker).map(names::without_biography).for_each(add),
            Origin::Subjects => item.subjects.iter().for_each(|subject| add(subject)),
            Origin::Rights => item.rights.iter().for_each(|rights| add(&rights.name())),
            Origin::Field(name) => {
                for field in item.fields.iter().filter(|field| field.name == *name) {
                    if label.is_empty() {
                        label.clone_from(&field.label);
                    }
                    field.values.iter().for_each(|value| add(value));
                }
            }
        }
        cells.push(0);
    }

    /// `None` when no item has a value.
    fn column(&self) -> Option<FacetColumn> {
        // As a URL's parameter will spell them.
        let mut spellings: Vec<(String, Spelling)> =
            self.spellings.iter().map(|(text, spelling)| (tidy(text), *spelling)).collect();
        spellings.retain(|(text, _)| (1..=limits::QUERY_CHARS).contains(&text.chars().count()));
        // The commonest spelling of a value stands for the rest.
        spellings.sort_by_cached_key(|(text, spelling)| {
            (facet_key(text), Reverse(spelling.uses), spelling.number)
        });
        let mut groups: Vec<_> = spellings.chunk_by(|a, b| facet_key(&a.0) == facet_key(&b.0)).collect();
        groups.sort_unstable_by_key(|alike| &alike[0].0);

        let mut cell_of = vec![0; self.spellings.len() + 1];
        let mut values = Vec::new();
        for alike in groups {
            values.push(alike[0].0.clone());
            alike.iter().for_each(|(_, spelling)| cell_of[spelling.number as usize] = values.len() as u32);
        }
        let mut cells = Vec::new();
        let mut own = Vec::new();
        for number in self.cells.iter() {
            if number > 0 {
                own.extend(Some(cell_of[number as usize]).filter(|cell| *cell > 0));
            } else {
                own.sort_unstable();
                own.dedup();
                cells.extend(own.drain(..).chain([0]));
            }
        }
        (!values.is_empty()).then_some(FacetColumn { values, cells })
    }
}
