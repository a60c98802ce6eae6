//! Reads items: by place for a page of results, and by id or name through the table of keys.

use vitrine_shared::{Code, Error, Field, Item, Media, Related};

use super::Files;
use super::session::{Session, damaged};
use crate::format::{Details, FileId, Key, KeyEntry, Root, StoredMedia, Summary, SummaryBlock};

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

pub async fn summaries<F: Files>(session: &Session<'_, F>, places: &[usize]) -> Result<Vec<Item>, Error> {
    session
        .fetch_ahead(&places.iter().filter_map(|place| block_of(session.root, *place)).collect::<Vec<_>>())
        .await?;
    let mut items = Vec::new();
    for place in places {
        items.push(summary(session, *place).await?.0);
    }
    Ok(items)
}

pub async fn whole<F: Files>(session: &Session<'_, F>, id: &str) -> Result<Item, Error> {
    for (place, _) in with_key(session, &Key::of_id(id)).await? {
        let (item, (file, index)) = summary(session, place).await?;
        if item.id != id {
            continue;
        }
        let details = session
            .read::<Vec<Details>>(file)
            .await?
            .into_iter()
            .nth(index)
            .ok_or_else(|| damaged("a block"))?;
        let field = |(number, values): (u32, Vec<String>)| {
            let (name, label) = session.root.fields.get(number as usize)?.clone();
            let [group, data_type] =
                session.root.field_notes.get(number as usize).cloned().unwrap_or_default();
            Some(Field { name, label, values, group, data_type, unsearched: false })
        };
        return Ok(Item {
            number: details.number,
            url: details.url,
            fields: details.fields.into_iter().filter_map(field).collect(),
            sounds: media_list(details.sounds, session.base),
            videos: media_list(details.videos, session.base),
            subjects: details.subjects,
            related: details
                .related
                .into_iter()
                .map(|[id, title, relation]| Related { id, title, relation })
                .collect(),
            brief: false,
            ..item
        });
    }
    Err(Code::NotFound.into())
}

fn block_of(root: &Root, place: usize) -> Option<FileId> {
    root.summaries.get(place / root.items_per_block as usize).copied()
}

/// The brief item, and where its details are.
async fn summary<F: Files>(session: &Session<'_, F>, place: usize) -> Result<(Item, (FileId, usize)), Error> {
    let block: SummaryBlock =
        session.read(block_of(session.root, place).ok_or_else(|| damaged("the root"))?).await?;
    let index = place % session.root.items_per_block as usize;
    let Summary { id, title, maker, date, years, item_type, thumbnail, images } =
        block.items.into_iter().nth(index).ok_or_else(|| damaged("a block"))?;
    let item = Item {
        reference: [REF_PREFIX, &id].concat(),
        id,
        title,
        maker,
        date,
        years,
        item_type,
        thumbnail: thumbnail.map(|stored| media(stored, session.base)),
        images: media_list(images, session.base),
        brief: true,
        ..Item::default()
    };
    Ok((item, (block.details.0, index.saturating_add(block.details.1 as usize))))
}

fn media(StoredMedia(src, id, [width, height, duration]): StoredMedia, base: &str) -> Media {
    let is_absolute = src.starts_with("http://") || src.starts_with("https://");
    Media { src: if is_absolute { src } else { [base, &src].concat() }, id, width, height, duration }
}

fn media_list(stored: Vec<StoredMedia>, base: &str) -> Vec<Media> {
    stored.into_iter().map(|stored| media(stored, base)).collect()
}
