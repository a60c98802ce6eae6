//! Says what a build adds, changes and withdraws, by reading the old index beside the new.

use std::collections::HashMap;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use pollster::block_on;
use rayon::prelude::*;
use vitrine_export::excerpt;
use vitrine_index::write::Built;
use vitrine_index::{Files, Index};
use vitrine_shared::Item;

use super::former::BuiltSite;

const ITEMS_PER_TASK: usize = 4_096;
const EXAMPLES: usize = 5;

#[derive(Default)]
pub struct Changes {
    added: Tally,
    changed: Tally,
    withdrawn: Tally,
    new_fields: Vec<String>,
}

#[derive(Default)]
struct Tally {
    count: usize,
    examples: Vec<String>,
}

/// An item's id, and the hash of all the rest.
type Print = (String, u64);

impl Changes {
    /// `None` if the old site is damaged.
    pub fn between(old: &BuiltSite, new: &Built, count: usize) -> Option<Self> {
        let (before, after) = (prints(&old.files, old.count)?, prints(new, count)?);
        let mut gone: HashMap<&str, (usize, u64)> =
            before.iter().enumerate().map(|(place, (id, hash))| (id.as_str(), (place, *hash))).collect();
        let (mut added, mut changed) = (Vec::new(), Vec::new());
        for (place, (id, hash)) in after.iter().enumerate() {
            match gone.remove(id.as_str()) {
                None => added.push(place),
                Some((_, former)) if former != *hash => changed.push(place),
                Some(_) => {}
            }
        }
        let mut withdrawn: Vec<usize> = gone.into_values().map(|(place, _)| place).collect();
        withdrawn.sort_unstable();

        let (known, fields) = (fields(&old.files), fields(new));
        let new_fields = fields.into_iter().filter(|(name, _)| known.iter().all(|(own, _)| own != name));
        Some(Self {
            added: Tally::of(new, &added),
            changed: Tally::of(new, &changed),
            withdrawn: Tally::of(&old.files, &withdrawn),
            new_fields: new_fields.map(|(_, label)| excerpt(&label, 60)).collect(),
        })
    }
}

fn fields(files: &impl Files) -> Vec<(String, String)> {
    block_on(Index::new(String::new()).fields(files)).unwrap_or_default()
}

fn items_at(files: &impl Files, places: &[usize]) -> Option<Vec<Item>> {
    block_on(Index::new(String::new()).items_at(files, places)).ok()
}

fn prints(files: &(impl Files + Sync), count: usize) -> Option<Vec<Print>> {
    let print = |item: Item| {
        // A new address for the site changes no record.
        let item = Item { page: String::new(), ..item };
        let mut hasher = DefaultHasher::new();
        serde_json::to_vec(&item).unwrap_or_default().hash(&mut hasher);
        (item.id, hasher.finish())
    };
    let places = Vec::from_iter(0..count);
    let of_some = |places| Some(items_at(files, places)?.into_iter().map(print).collect());
    Some(places.par_chunks(ITEMS_PER_TASK).map(of_some).collect::<Option<Vec<Vec<Print>>>>()?.concat())
}

impl Tally {
    fn of(files: &impl Files, places: &[usize]) -> Self {
        let name = |item: Item| {
            let number = if item.number.is_empty() { &item.id } else { &item.number };
            format!("{} \"{}\"", excerpt(number, 40), excerpt(&item.title, 40))
        };
        let examples = items_at(files, &places[..places.len().min(EXAMPLES)]).unwrap_or_default();
        Self { count: places.len(), examples: examples.into_iter().map(name).collect() }
    }
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { added, changed, withdrawn, new_fields } = self;
        writeln!(
            f,
            "Since the last build: {} added, {} changed, {} withdrawn.",
            added.count, changed.count, withdrawn.count
        )?;
        for (heading, tally) in [("Added", added), ("Changed", changed), ("Withdrawn", withdrawn)] {
            if tally.count > 0 {
                let more = if tally.count > tally.examples.len() { "; and more" } else { "" };
                writeln!(f, "  {heading}: {}{more}.", tally.examples.join("; "))?;
            }
        }
        if !new_fields.is_empty() {
            writeln!(f, "  Shown for the first time: {}.", new_fields.join(", "))?;
        }
        Ok(())
    }
}
