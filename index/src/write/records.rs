//! The items themselves, in one language: blocks of cards, and files of the rest.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::{Field, Item, Media};

use super::files::{FileSet, pack, pack_all};
use crate::format::{
    Block, Card, Details, FILE_BYTES, FieldName, FileId, Kept, Series, StoredField, StoredMedia,
};

/// A page of results may fetch a block for each result, so blocks are small. They grow only to
/// keep a huge collection under a static host's limit on files.
const ITEMS_PER_BLOCK: usize = 32;
const MOST_BLOCKS: usize = 11_000;
const BLOCKS_PER_DETAILS: usize = 8;
/// A book of hundreds of pages would slow every result that shares its block, so its card has only the first few.
const MOST_CARD_IMAGES: usize = 36;
const FIRST_IMAGES: usize = 6;
/// Longer details have a file to themselves.
const MOST_SHARED_BYTES: usize = 32_000;

pub fn items_per_block(count: usize) -> usize {
    ITEMS_PER_BLOCK.max(count.div_ceil(MOST_BLOCKS))
}

pub fn items_per_file(count: usize) -> usize {
    items_per_block(count) * BLOCKS_PER_DETAILS
}

#[derive(Default)]
pub struct Records {
    items_per_block: usize,
    pub fields: Vec<FieldName>,
    /// By name, the indexes into `fields` of its labels.
    field_numbers: FxHashMap<String, Vec<u32>>,
    blocks: Vec<Vec<u8>>,
    files: FileSet,
    /// The ids of the items that no file can hold.
    pub oversized: Vec<String>,
}

fn size(value: &impl serde::Serialize) -> usize {
    postcard::serialize_with_flavor(value, postcard::ser_flavors::Size::default()).unwrap_or(usize::MAX)
}

impl Records {
    pub fn new(count: usize) -> Self {
        Self { items_per_block: items_per_block(count), ..Self::default() }
    }

    /// Every batch but the last must fill whole files.
    pub fn add(&mut self, items: &[Item]) {
        items.iter().flat_map(|item| &item.fields).for_each(|field| self.note_field(field));
        let kept: Vec<Kept> = items.iter().map(|item| self.kept(item)).collect();
        let details =
            self.files.add_all(pack_all(kept.par_chunks(self.items_per_block * BLOCKS_PER_DETAILS)));
        let block = |(number, items): (usize, &[Item])| {
            let start = number % BLOCKS_PER_DETAILS * self.items_per_block;
            pack(&Block {
                details: (details[number / BLOCKS_PER_DETAILS], start as u32),
                cards: items.iter().map(card).collect(),
            })
        };
        let blocks: Vec<Vec<u8>> = items.par_chunks(self.items_per_block).enumerate().map(block).collect();
        self.blocks.extend(blocks);
    }

    pub fn write(&mut self, files: &mut FileSet) -> Series {
        files.0.append(&mut self.files.0);
        files.add_bundled(std::mem::take(&mut self.blocks), &[])
    }

    fn field_number(&self, field: &Field) -> Option<u32> {
        let namesakes = self.field_numbers.get(&field.name)?;
        namesakes.iter().copied().find(|number| self.fields[*number as usize].label == field.label)
    }

    fn note_field(&mut self, field: &Field) {
        if self.field_number(field).is_none() {
            self.field_numbers.entry(field.name.clone()).or_default().push(self.fields.len() as u32);
            let Field { name, label, group, data_type, .. } = field.clone();
            self.fields.push(FieldName { name, label, group, data_type, label_lang: String::new() });
        }
    }

    fn kept<'a>(&mut self, item: &'a Item) -> Kept<'a> {
        let gallery =
            (item.images.len() > MOST_CARD_IMAGES).then(|| self.files.add(pack(&stored(&item.images))));
        let details = self.details(item, gallery);
        let bytes = size(&details);
        if bytes >= FILE_BYTES || size(&card(item)) >= FILE_BYTES / self.items_per_block {
            self.oversized.push(item.id.clone());
        }
        if bytes > MOST_SHARED_BYTES {
            Kept::Apart(self.files.add(pack(&details)))
        } else {
            Kept::Here(Box::new(details))
        }
    }

    fn details<'a>(&self, item: &'a Item, gallery: Option<FileId>) -> Details<'a> {
        let borrowed = |texts: &'a [String]| texts.iter().map(String::as_str).collect();
        let field = |field: &'a Field| {
            Some(StoredField {
                number: self.field_number(field)?,
                values: borrowed(&field.values),
                lang: &field.lang,
            })
        };
        Details {
            number: &item.number,
            url: &item.url,
            fields: item.fields.iter().filter_map(field).collect(),
            sounds: stored(&item.sounds),
            videos: stored(&item.videos),
            downloads: stored(&item.downloads),
            subjects: borrowed(&item.subjects),
            subjects_lang: &item.langs.subjects,
            types: borrowed(&item.types),
            related: item.related.iter().map(|other| [&*other.id, &other.title, &other.relation]).collect(),
            openable: item.related_refs.iter().map(|other| other.id.as_str()).collect(),
            alt_texts: item.alt_texts.iter().map(|alt| [&*alt.id, &alt.text]).collect(),
            rights: item.rights.as_ref().map(|rights| [&*rights.label, &rights.url]),
            gallery,
        }
    }
}

fn stored(media: &[Media]) -> Vec<StoredMedia<'_>> {
    media.iter().map(StoredMedia::from).collect()
}

fn card(item: &Item) -> Card<'_> {
    Card {
        id: &item.id,
        title: &item.title,
        maker: &item.maker,
        date: &item.date,
        years: item.years,
        item_type: &item.item_type,
        thumbnail: item.thumbnail.as_ref().map(StoredMedia::from),
        images: stored(if item.images.len() > MOST_CARD_IMAGES {
            &item.images[..FIRST_IMAGES]
        } else {
            &item.images
        }),
        cover: item.cover.as_ref().map(|cover| cover.reason.as_str()),
        title_lang: &item.langs.title,
        type_lang: &item.langs.item_type,
    }
}
