//! For each facet, its values and a column of which items have them.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::names;
use vitrine_shared::{Item, limits, tidy};

use super::columns::Column;
use super::files::{FileSet, pack_all};
use super::numbers::SmallNumbers;
use crate::format::{FacetFiles, FieldName};
use crate::text::{facet_key, words};

/// Facets beyond maker and type are counted for every search while together they are this small.
const EAGER_BYTES: usize = 6_000;
/// The values that are shown may each lie in a file of their own.
const VALUES_PER_FILE: usize = 96;
const MOST_FILES: usize = 64;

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

    /// By facet. `None` for one that gives way to another of its name.
    pub fn names(&self) -> Vec<Option<String>> {
        let mut taken: Vec<Option<String>> = Vec::new();
        for facet in &self.0 {
            let mut name = words(facet.named_after.as_ref().unwrap_or(&facet.label)).join("-");
            let is_taken = |name: &String| taken.iter().flatten().any(|own| own == name);
            // Shared links may hold that name for a field.
            let gives_way = matches!(facet.origin, Origin::Rights) && is_taken(&name);
            while name.is_empty() || is_taken(&name) {
                name.push('_');
            }
            taken.push((!gives_way).then_some(name));
        }
        taken
    }

    /// A field's facet has the label that `fields` give it.
    pub fn write(
        self,
        count: usize,
        names: &[Option<String>],
        fields: &[FieldName],
        relabel: &dyn Fn(&str, &str) -> Option<String>,
        files: &mut FileSet,
    ) -> Vec<FacetFiles> {
        let columns: Vec<_> = self.0.par_iter().map(|facet| facet.column(count)).collect();
        let (mut budget, mut written) = (EAGER_BYTES, Vec::new());
        for ((facet, name), (values, column)) in self.0.into_iter().zip(names).zip(columns) {
            let Some(name) = name.clone().filter(|_| !values.is_empty()) else { continue };
            let values_per_file = VALUES_PER_FILE.max(values.len().div_ceil(MOST_FILES));
            let (column, lists) = (column.write(files), pack_all(values.par_chunks(values_per_file)));
            let bytes = column.bytes as usize + lists.iter().map(Vec::len).sum::<usize>();
            let cost = if matches!(facet.origin, Origin::Type | Origin::Maker) { 0 } else { bytes };
            let label = match &facet.origin {
                Origin::Field(own) => {
                    fields.iter().find(|field| field.name == *own).map(|field| field.label.clone())
                }
                _ => relabel(&name, &facet.label),
            };
            let keys: Vec<String> = values.iter().map(|value| facet_key(value)).collect();
            written.push(FacetFiles {
                name,
                label: label.unwrap_or(facet.label),
                column,
                values: files.add_shelf(
                    &Vec::from_iter(keys.iter().map(String::as_str)),
                    values_per_file,
                    lists,
                    &[],
                ),
                values_per_file: values_per_file as u32,
                is_eager: budget.checked_sub(cost).inspect(|left| budget = *left).is_some(),
            });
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

    /// The values in order, and their numbers by item.
    fn column(&self, count: usize) -> (Vec<String>, Column) {
        // As a URL's parameter will spell them.
        let mut spellings: Vec<(String, Spelling)> =
            self.spellings.iter().map(|(text, spelling)| (tidy(text), *spelling)).collect();
        spellings.retain(|(text, _)| (1..=limits::QUERY_CHARS).contains(&text.chars().count()));
        // The commonest spelling of a value stands for the rest.
        spellings.sort_by_cached_key(|(text, spelling)| {
            (facet_key(text), Reverse(spelling.uses), spelling.number)
        });
        let groups = spellings.chunk_by(|a, b| facet_key(&a.0) == facet_key(&b.0));

        let mut cell_of = vec![0_u32; self.spellings.len() + 1];
        let mut values = Vec::new();
        for alike in groups {
            values.push(alike[0].0.clone());
            alike.iter().for_each(|(_, spelling)| cell_of[spelling.number as usize] = values.len() as u32);
        }
        let mut column = Column::for_items(count);
        let mut own = Vec::new();
        for number in self.cells.iter() {
            if number > 0 {
                own.extend(cell_of[number as usize].checked_sub(1));
            } else {
                own.sort_unstable();
                own.dedup();
                column.push(&own);
                own.clear();
            }
        }
        (values, column)
    }
}
