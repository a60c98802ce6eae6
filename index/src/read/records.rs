//! Reads items: by place for a page of results, and by id or name through the table of keys.

use vitrine_shared::{AltText, Code, Error, Field, Item, Media, Related, RelatedRef, Rights};

use super::session::{Session, damaged, decode};
use super::{Extent, Files};
use crate::format::{Bundled, DetailsFile, FileId, Key, KeyEntry, Root, StoredMedia, Summary, SummaryBlock};

/// A `ref` is this version and the id, so a shared link outlasts any rebuild.
const REF_PREFIX: &str = "i1.";

pub fn item_id(reference: &str) -> Result<&str, Error> {
    reference.strip_prefix(REF_PREFIX).ok_or_else(|| Code::InvalidRef.into())
}

pub fn bucket_of(root: &Root, key: &Key) -> Option<FileId> {
    root.keys.get(key.bucket(root.keys.len())).copied()
}

/// The places that may have `key`, and whether each is spelled the same.
pub async fn with_key<F: Files>(session: &Session<'_, F>, key: &Key) -> Result<Vec<(usize, bool)>, Error> {
    let bucket: Vec<KeyEntry> =
        session.read(bucket_of(session.root, key).ok_or_else(|| damaged("the root"))?).await?;
    let entries = bucket.iter().filter(|entry| entry.check == key.check() && entry.item < session.root.items);
    Ok(entries.map(|entry| (entry.item as usize, entry.spelling == key.spelling)).collect())
}

/// The first of `places` that there are the calls to read.
pub async fn affordable<F: Files>(
    session: &Session<'_, F>,
    mut places: Vec<usize>,
    extent: Extent,
) -> Result<Vec<usize>, Error> {
    let blocks = blocks_of(session.root, &places);
    session.consider_bundle(Bundled::Summaries, &blocks).await?;
    let calls_each = if matches!(extent, Extent::Whole) { 2 } else { 1 };
    places.truncate(session.affordable(&blocks, 0, |calls| calls / calls_each));
    Ok(places)
}

pub async fn summaries<F: Files>(session: &Session<'_, F>, places: &[usize]) -> Result<Vec<Item>, Error> {
    session.fetch_ahead(&blocks_of(session.root, places)).await?;
    let mut items = Vec::new();
    for place in places {
        items.push(summary(session, *place).await?.0);
    }
    Ok(items)
}

/// As [`summaries`], with all that each item has.
pub async fn wholes<F: Files>(session: &Session<'_, F>, places: &[usize]) -> Result<Vec<Item>, Error> {
    summaries(session, places).await?;
    let mut briefs = Vec::new();
    for place in places {
        briefs.push(summary(session, *place).await?);
    }
    let mut files: Vec<FileId> = briefs.iter().map(|(_, (file, _))| *file).collect();
    files.truncate(session.affordable(&files, 0, |calls| calls));
    briefs.truncate(files.len());
    session.fetch_ahead(&files).await?;
    let mut items = Vec::new();
    for (brief, whereabouts) in briefs {
        items.push(with_details(session, brief, whereabouts).await?);
    }
    Ok(items)
}

pub async fn whole<F: Files>(session: &Session<'_, F>, id: &str) -> Result<Item, Error> {
    for (place, _) in with_key(session, &Key::of_id(id)).await? {
        let (brief, whereabouts) = summary(session, place).await?;
        if brief.id == id {
            return with_details(session, brief, whereabouts).await;
        }
    }
    Err(Code::NotFound.into())
}

async fn with_details<F: Files>(
    session: &Session<'_, F>,
    brief: Item,
    (file, index): (FileId, usize),
) -> Result<Item, Error> {
    let file = session.file(file).await?;
    let DetailsFile { items, extras } = decode(&file)?;
    let details = items.into_iter().nth(index).ok_or_else(|| damaged("a block"))?;
    let (_, extras) = extras.into_iter().find(|(own, _)| *own as usize == index).unwrap_or_default();
    let field = |(number, values): (u32, Vec<String>)| {
        let (name, label) = session.root.fields.get(number as usize)?.clone();
        let [group, data_type] = session.root.field_notes.get(number as usize).cloned().unwrap_or_default();
        Some(Field { name, label, values, group, data_type, unsearched: false })
    };
    let related = |[id, title, relation]: [String; 3]| Related { id, title, relation };
    let related_ref = |id: String| RelatedRef { reference: [REF_PREFIX, &id].concat(), id };
    Ok(Item {
        number: details.number,
        url: details.url,
        fields: details.fields.into_iter().filter_map(field).collect(),
        sounds: media_list(details.sounds, session.base),
        videos: media_list(details.videos, session.base),
        subjects: details.subjects,
        related: details.related.into_iter().map(related).collect(),
        related_refs: extras.openable.into_iter().map(related_ref).collect(),
        types: extras.types,
        alt_texts: extras.alt_texts.into_iter().map(|[id, text]| AltText { id, text }).collect(),
        downloads: media_list(extras.downloads, session.base),
        rights: extras.rights.map(|[label, url]| Rights { label, url }),
        brief: false,
        ..brief
    })
}

fn block_of(root: &Root, place: usize) -> Option<FileId> {
    root.summaries.get(place / root.items_per_block as usize).copied()
}

fn blocks_of(root: &Root, places: &[usize]) -> Vec<FileId> {
    places.iter().filter_map(|place| block_of(root, *place)).collect()
}

/// The brief item, and where its details are.
async fn summary<F: Files>(session: &Session<'_, F>, place: usize) -> Result<(Item, (FileId, usize)), Error> {
    let file = session.file(block_of(session.root, place).ok_or_else(|| damaged("the root"))?).await?;
    let block: SummaryBlock = decode(&file)?;
    let index = place % session.root.items_per_block as usize;
    let Summary { id, title, maker, date, years, item_type, thumbnail, images } =
        block.items.into_iter().nth(index).ok_or_else(|| damaged("a block"))?;
    let item = Item {
        reference: [REF_PREFIX, id].concat(),
        id: id.into(),
        title: title.into(),
        maker: maker.into(),
        date: date.into(),
        years,
        item_type: item_type.into(),
        thumbnail: thumbnail.map(|stored| media(stored, session.base)),
        images: media_list(images, session.base),
        brief: true,
        ..Item::default()
    };
    Ok((item, (block.details.0, index.saturating_add(block.details.1 as usize))))
}

fn media(StoredMedia { src, id, width, height, duration }: StoredMedia, base: &str) -> Media {
    let is_absolute = src.starts_with("http://") || src.starts_with("https://");
    Media { src: [if is_absolute { "" } else { base }, src].concat(), id: id.into(), width, height, duration }
}

fn media_list(stored: Vec<StoredMedia>, base: &str) -> Vec<Media> {
    stored.into_iter().map(|stored| media(stored, base)).collect()
}

/// With no file of pictures, all items have one or none does.
pub async fn first_has_picture<F: Files>(session: &Session<'_, F>) -> Result<bool, Error> {
    let first = summaries(session, &[0][..session.items().min(1)]).await?;
    Ok(first.iter().any(|item| item.thumbnail.is_some() || !item.images.is_empty()))
}
