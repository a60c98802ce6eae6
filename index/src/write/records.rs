//! The items themselves, in blocks, and the table that finds one by id, title or number.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::roles::Role;
use vitrine_shared::{Field, Item, tidy};

use super::{FileSet, pack};
use crate::format::{
    Details, DetailsFile, Extras, FileId, Key, KeyEntry, StoredMedia, Summary, SummaryBlock,
};
use crate::ranking::{is_searched, number_of};

/// A page of results may fetch a block for each result, so blocks are small. They grow only to
/// keep a huge collection under a static host's limit on files.
const ITEMS_PER_BLOCK: usize = 32;
const MOST_BLOCKS: usize = 9_000;
const BLOCKS_PER_DETAILS: usize = 4;
/// A book of hundreds of pages would slow every result that shares its block, so its summary has only the first few.
const MOST_SUMMARY_IMAGES: usize = 36;
const FIRST_IMAGES: usize = 6;
const KEYS_PER_BUCKET: usize = 800;

#[derive(Default)]
pub struct Records {
    pub items_per_block: usize,
    pub fields: Vec<(String, String)>,
    pub field_notes: Vec<[String; 2]>,
    pub summaries: Vec<FileId>,
    /// By name, the indexes into `fields` of its labels.
    field_numbers: FxHashMap<String, Vec<u32>>,
    /// By place.
    keys: Vec<[Option<Key>; 5]>,
}

impl Records {
    pub fn new(count: usize) -> Self {
        let items_per_block = ITEMS_PER_BLOCK.max(count.div_ceil(MOST_BLOCKS));
        Self { items_per_block, keys: Vec::with_capacity(count), ..Self::default() }
    }

    pub fn items_per_file(&self) -> usize {
        self.items_per_block * BLOCKS_PER_DETAILS
    }

    /// Every batch but the last must fill whole files.
    pub fn add(&mut self, items: &[Item], files: &mut FileSet) {
        items.iter().flat_map(|item| &item.fields).for_each(|field| self.note_field(field));
        let mut gallery = |(at, item): (u32, &Item)| {
            let is_long = item.images.len() > MOST_SUMMARY_IMAGES;
            is_long.then(|| (at, files.add(pack(&Vec::from_iter(item.images.iter().map(StoredMedia::from))))))
        };
        let galleries: Vec<Vec<(u32, FileId)>> = items
            .chunks(self.items_per_file())
            .map(|run| (0..).zip(run).filter_map(&mut gallery).collect())
            .collect();
        let runs = items.par_chunks(self.items_per_file()).zip(galleries);
        let details = files.add_all(runs.map(|(run, galleries)| self.details_file(run, galleries)));
        let blocks = items.par_chunks(self.items_per_block).enumerate().map(|(block, items)| {
            let start = block % BLOCKS_PER_DETAILS * self.items_per_block;
            SummaryBlock {
                details: (details[block / BLOCKS_PER_DETAILS], start as u32),
                items: items.iter().map(summary).collect(),
                covers: (0..)
                    .zip(items)
                    .filter_map(|(at, item)| Some((at, &*item.cover.as_ref()?.reason)))
                    .collect(),
            }
        });
        let blocks = files.add_all(blocks);
        self.summaries.extend(blocks);
        self.keys.par_extend(items.par_iter().map(keys));
    }

    fn field_number(&self, field: &Field) -> Option<u32> {
        let namesakes = self.field_numbers.get(&field.name)?;
        namesakes.iter().copied().find(|number| self.fields[*number as usize].1 == field.label)
    }

    fn note_field(&mut self, field: &Field) {
        if self.field_number(field).is_none() {
            self.field_numbers.entry(field.name.clone()).or_default().push(self.fields.len() as u32);
            self.fields.push((field.name.clone(), field.label.clone()));
            self.field_notes.push([field.group.clone(), field.data_type.clone()]);
        }
    }

    fn details_file<'a>(&self, items: &'a [Item], galleries: Vec<(u32, FileId)>) -> DetailsFile<'a> {
        let extras = (0..).zip(items.iter().map(extras)).filter(|(_, extras)| *extras != Extras::default());
        DetailsFile {
            items: items.iter().map(|item| self.details(item)).collect(),
            extras: extras.collect(),
            galleries,
        }
    }

    fn details<'a>(&self, item: &'a Item) -> Details<'a> {
        let field = |field: &Field| Some((self.field_number(field)?, field.values.clone()));
        Details {
            number: item.number.clone(),
            url: item.url.clone(),
            fields: item.fields.iter().filter_map(field).collect(),
            sounds: item.sounds.iter().map(StoredMedia::from).collect(),
            videos: item.videos.iter().map(StoredMedia::from).collect(),
            subjects: item.subjects.clone(),
            related: item
                .related
                .iter()
                .map(|other| [&other.id, &other.title, &other.relation].map(String::clone))
                .collect(),
        }
    }

    pub fn write_keys(&self, files: &mut FileSet) -> Vec<FileId> {
        let count = self.keys.iter().flatten().flatten().count().div_ceil(KEYS_PER_BUCKET).max(1);
        let mut buckets: Vec<Vec<KeyEntry>> = (0..count).map(|_| Vec::new()).collect();
        for (keys, item) in self.keys.iter().zip(0..) {
            for key in keys.iter().flatten() {
                buckets[key.bucket(count)].push(KeyEntry {
                    check: key.check(),
                    spelling: key.spelling,
                    item,
                });
            }
        }
        files.add_all(buckets.into_par_iter())
    }
}

fn keys(item: &Item) -> [Option<Key>; 5] {
    let title = is_searched(item, Role::Title).then(|| Key::of_name(&tidy(&item.title)));
    let number = is_searched(item, Role::Number).then(|| tidy(number_of(item)));
    let as_written = number.as_deref().map(Key::of_name);
    let is_new = |key: &Key| as_written.as_ref().is_some_and(|written| !written.finds_the_same(key));
    let plain = number.as_deref().and_then(Key::of_number).filter(is_new);
    // Visitors leave off a prefix that every number has. Digits that could be a year stay a year.
    let is_telling = |digits: &&str| digits.len() >= 5 && digits.starts_with(|c: char| c.is_ascii_digit());
    let digits = number
        .as_deref()
        .map(|number| number.trim_start_matches(|c: char| !c.is_ascii_digit()))
        .filter(is_telling);
    let unprefixed = digits.filter(|_| !item.number.is_empty()).map(Key::of_name).filter(is_new);
    [Some(Key::of_id(&item.id)), title, as_written, plain, unprefixed]
}

fn summary(item: &Item) -> Summary<'_> {
    let images =
        if item.images.len() > MOST_SUMMARY_IMAGES { &item.images[..FIRST_IMAGES] } else { &item.images };
    Summary {
        id: &item.id,
        title: &item.title,
        maker: &item.maker,
        date: &item.date,
        years: item.years,
        item_type: &item.item_type,
        thumbnail: item.thumbnail.as_ref().map(StoredMedia::from),
        images: images.iter().map(StoredMedia::from).collect(),
    }
}

fn extras(item: &Item) -> Extras<'_> {
    Extras {
        types: item.types.clone(),
        alt_texts: item.alt_texts.iter().map(|alt| [alt.id.clone(), alt.text.clone()]).collect(),
        downloads: item.downloads.iter().map(StoredMedia::from).collect(),
        rights: item.rights.clone().map(|rights| [rights.label, rights.url]),
        openable: item.related_refs.iter().map(|other| other.id.clone()).collect(),
    }
}
