//! The table that finds an item by its id, title or number.

use rayon::prelude::*;
use vitrine_shared::roles::Role;
use vitrine_shared::{Item, tidy};

use super::files::{FileSet, pack_all};
use super::options::Options;
use super::variants::ALPHABET;
use crate::format::{Key, KeyEntry, Series, bucket_of};
use crate::ranking::{is_searched, number_of};

const KEYS_PER_BUCKET: usize = 800;
const MOST_BUCKETS: usize = 2_000;
/// Fewer digits could be a year.
const TELLING_DIGITS: usize = 5;

/// Each key, after the place of its item.
#[derive(Default)]
pub struct Keys {
    all: Vec<(u32, Key)>,
    items: u32,
}

impl Keys {
    pub fn add(&mut self, items: &[Item], options: Options) {
        for item in items {
            self.all.extend(keys_of(item, options).into_iter().map(|key| (self.items, key)));
            self.items += 1;
        }
    }

    pub fn write(self, files: &mut FileSet) -> Series {
        let count = self.all.len().div_ceil(KEYS_PER_BUCKET).clamp(1, MOST_BUCKETS);
        let mut buckets: Vec<Vec<KeyEntry>> = (0..count).map(|_| Vec::new()).collect();
        for (item, key) in self.all {
            buckets[bucket_of(key.hash, count)].push(KeyEntry {
                check: key.check(),
                spelling: key.spelling,
                item,
            });
        }
        files.add_bundled(pack_all(buckets.into_par_iter()), &[])
    }
}

fn keys_of(item: &Item, options: Options) -> Vec<Key> {
    let mut keys = vec![Key::of_id(&item.id)];
    let mut add =
        |key: Option<Key>| keys.extend(key.filter(|key| keys.iter().all(|known| known.hash != key.hash)));
    if is_searched(item, Role::Title) {
        let translated = item.translations.iter().map(|own| &own.title).filter(|title| !title.is_empty());
        [&item.title]
            .into_iter()
            .chain(translated)
            .for_each(|title| add(Some(Key::of_name(&tidy(title), &ALPHABET))));
    }
    if is_searched(item, Role::Number) && !(item.number.is_empty() && options.ids_are_row_numbers) {
        let number = tidy(number_of(item));
        add(Some(Key::of_name(&number, &ALPHABET)));
        add(Key::of_number(&number, &ALPHABET));
        // Visitors leave off a prefix that every number has.
        let digits = number.trim_start_matches(|c: char| !c.is_ascii_digit());
        add((digits.len() >= TELLING_DIGITS && !item.number.is_empty())
            .then(|| Key::of_name(digits, &ALPHABET)));
    }
    keys
}
