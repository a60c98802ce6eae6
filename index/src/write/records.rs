//! The items themselves, in blocks, and the table that finds one by id, title or number.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::{Item, tidy};

use super::{FileSet, pack};
use crate::format::{Details, FileId, Key, KeyEntry, StoredMedia, Summary, SummaryBlock};
use crate::ranking::number_of;

/// A page of results may fetch a block for each result, so blocks are small. They grow only to
/// keep a huge collection under a static host's limit on files.
const ITEMS_PER_BLOCK: usize = 32;
const MOST_BLOCKS: usize = 9_000;
const BLOCKS_PER_DETAILS: usize = 4;
const KEYS_PER_BUCKET: usize = 800;

pub struct Records {
    pub items_per_block: usize,
    pub fields: Vec<(String, String)>,
    pub field_notes: Vec<[String; 2]>,
    details: Vec<Vec<u8>>,
}

impl Records {
    pub fn prepare(items: &[Item]) -> Self {
        let (mut fields, mut field_notes, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
        for field in items.iter().flat_map(|item| &item.fields) {
            numbers.entry((&field.name, &field.label)).or_insert_with(|| {
                fields.push((field.name.clone(), field.label.clone()));
                field_notes.push([field.group.clone(), field.data_type.clone()]);
                fields.len() as u32 - 1
            });
        }
        let details = |item: &Item| Details {
            number: item.number.clone(),
            url: item.url.clone(),
            fields: item
                .fields
                .iter()
                .map(|field| (numbers[&(&field.name, &field.label)], field.values.clone()))
                .collect(),
            sounds: item.sounds.iter().map(StoredMedia::from).collect(),
            videos: item.videos.iter().map(StoredMedia::from).collect(),
            subjects: item.subjects.clone(),
            related: item
                .related
                .iter()
                .map(|other| [&other.id, &other.title, &other.relation].map(String::clone))
                .collect(),
        };
        let items_per_block = ITEMS_PER_BLOCK.max(items.len().div_ceil(MOST_BLOCKS));
        let runs = items.par_chunks(items_per_block * BLOCKS_PER_DETAILS);
        Self {
            items_per_block,
            fields,
            field_notes,
            details: runs.map(|run| pack(&run.iter().map(details).collect::<Vec<_>>())).collect(),
        }
    }

    /// Returns the summary blocks.
    pub fn write(self, items: &[Item], files: &mut FileSet) -> Vec<FileId> {
        let details: Vec<FileId> = self.details.into_iter().map(|bytes| files.add(bytes)).collect();
        files.add_all(items.par_chunks(self.items_per_block).enumerate().map(|(block, items)| SummaryBlock {
            details: (
                details[block / BLOCKS_PER_DETAILS],
                (block % BLOCKS_PER_DETAILS * self.items_per_block) as u32,
            ),
            items: items.iter().map(summary).collect(),
        }))
    }
}

fn summary(item: &Item) -> Summary {
    Summary {
        id: item.id.clone(),
        title: item.title.clone(),
        maker: item.maker.clone(),
        date: item.date.clone(),
        years: item.years,
        item_type: item.item_type.clone(),
        thumbnail: item.thumbnail.as_ref().map(StoredMedia::from),
        images: item.images.iter().map(StoredMedia::from).collect(),
    }
}

pub fn write_keys(items: &[Item], files: &mut FileSet) -> Vec<FileId> {
    let keys_of = |item: &Item| {
        [Key::of_id(&item.id), Key::of_name(&tidy(&item.title)), Key::of_name(&tidy(number_of(item)))]
    };
    let keys: Vec<[Key; 3]> = items.par_iter().map(keys_of).collect();
    let count = (keys.len() * 3).div_ceil(KEYS_PER_BUCKET).max(1);
    let mut buckets: Vec<Vec<KeyEntry>> = (0..count).map(|_| Vec::new()).collect();
    for (keys, item) in keys.iter().zip(0..) {
        for key in keys {
            buckets[key.bucket(count)].push(KeyEntry { check: key.check(), spelling: key.spelling, item });
        }
    }
    files.add_all(buckets.into_par_iter())
}
