//! The collection in memory, ready to be searched by a plain scan.

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;
use rayon::prelude::*;
use vitrine_export::quoted;
use vitrine_shared::sources::ibase::{Fault, FaultKind, TypeFilter};
use vitrine_shared::{Item, tidy};

use super::criteria::{Criteria, searchable};

use crate::export;

/// So that a type filter can reach every item.
const TYPE_WHEN_NONE: &str = "Other";

pub struct Catalogue {
    pub items: Vec<Item>,
    texts: Vec<Texts>,
    positions: HashMap<String, usize>,
    /// Sorted. A type's or subject's id is its place here, from 1.
    types: Vec<String>,
    subjects: Vec<String>,
    /// Holds the pictures of any archive.
    _unpacked: Vec<tempfile::TempDir>,
}

struct Texts {
    title: String,
    whole: String,
}

impl Catalogue {
    pub fn load(export: &export::Args) -> Result<Self> {
        let export::Opened { export, config, .. } = export.open()?;
        let mut collection = export.collection(&config, None)?;
        let mut items = collection.all_items();
        eprintln!("{}", collection.summary());
        drop(collection);
        // Types that differ only by letter case are one, since a request may spell them either way.
        let mut spellings = HashMap::new();
        let has_types = items.iter().any(|item| !item.item_type.is_empty());
        for item in items.iter_mut().filter(|_| has_types) {
            let name = if item.item_type.is_empty() { TYPE_WHEN_NONE } else { &item.item_type };
            item.item_type = spellings.entry(name.to_lowercase()).or_insert_with(|| name.to_owned()).clone();
        }
        let sorted = |names: BTreeSet<&String>| names.into_iter().cloned().collect();
        Ok(Self {
            texts: items.par_iter().map(Texts::of).collect(),
            positions: items.iter().enumerate().map(|(position, item)| (item.id.clone(), position)).collect(),
            types: sorted(spellings.values().collect()),
            subjects: sorted(items.iter().flat_map(|item| &item.subjects).collect()),
            items,
            _unpacked: export.into_unpacked(),
        })
    }

    pub fn item(&self, id: &str) -> Option<&Item> {
        self.positions.get(id).map(|position| &self.items[*position])
    }

    pub fn type_id(&self, name: &str) -> u32 {
        id_in(&self.types, name)
    }

    pub fn subject_id(&self, name: &str) -> u32 {
        id_in(&self.subjects, name)
    }

    /// The positions of the matches: those by title first, and otherwise in the file's order.
    pub fn find(&self, criteria: &Criteria, filter: &TypeFilter) -> Result<Vec<usize>, Fault> {
        let unsupported =
            || FaultKind::UnsupportedItemType.fault(format!("There are {} types", self.types.len()));
        let wanted = match filter {
            TypeFilter::All => None,
            TypeFilter::Id(id) => {
                Some(self.types.get((*id as usize).wrapping_sub(1)).ok_or_else(unsupported)?)
            }
            TypeFilter::Name(name) => {
                let name = tidy(name).to_lowercase();
                Some(self.types.iter().find(|known| known.to_lowercase() == name).ok_or_else(unsupported)?)
            }
        };
        let (mut by_title, others): (Vec<usize>, Vec<usize>) = (0..self.items.len())
            .filter(|at| wanted.is_none_or(|name| self.items[*at].item_type == *name))
            .filter(|at| criteria.matches(&self.texts[*at].whole))
            .partition(|at| criteria.matches(&self.texts[*at].title));
        by_title.extend(others);
        Ok(by_title)
    }

    /// The `[[source]]` that puts the Worker in front of this catalogue.
    pub fn source_config(&self, origin: &str) -> String {
        let mut config = format!(
            "[[source]]\nname = \"collection\"\nkind = \"ibase\"\nurl = \"{origin}/search\"\nbrowse = \"*\"\n"
        );
        if self.types.len() > 1 {
            let types: Vec<_> = self.types.iter().map(|name| quoted(name)).collect();
            config += &format!("item_types = [{}]\n", types.join(", "));
        }
        config
    }
}

fn id_in(sorted: &[String], name: &str) -> u32 {
    sorted.binary_search_by(|known| known.as_str().cmp(name)).map_or(0, |index| index as u32 + 1)
}

impl Texts {
    fn of(item: &Item) -> Self {
        let fields = item.fields.iter().flat_map(|field| &field.values);
        let values = [&item.title, &item.item_type].into_iter().chain(fields).chain(&item.subjects);
        Self { title: searchable([item.title.as_str()]), whole: searchable(values.map(String::as_str)) }
    }
}
