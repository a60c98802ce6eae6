//! Reads items: by place for a page of results, and by id or name through the table of keys.

use vitrine_shared::{AltText, Code, Cover, Error, Field, Item, Media, Related, RelatedRef, Rights};

use super::session::{Session, damaged, decode};
use super::{Extent, Files};
use crate::format::{
    Bundled, Details, DetailsFile, Extras, FileId, Key, KeyEntry, Root, StoredMedia, Summary, SummaryBlock,
    page_path,
};

/// A `ref` is this version and the id, so a shared link outlasts any rebuild.
const REF_PREFIX: &str = "i1.";

pub fn item_id(reference: &str) -> Result<&str, Error> {
    reference.strip_prefix(REF_PREFIX).ok_or_else(|| Code::InvalidRef.into())
}

pub fn item_reference(id: &str) -> String {
    [REF_PREFIX, id].concat()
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
    Ok(briefs(session, places).await?.into_iter().map(|brief| brief.item).collect())
}

/// As [`summaries`], with all that each item has.
pub async fn wholes<F: Files>(session: &Session<'_, F>, places: &[usize]) -> Result<Vec<Item>, Error> {
    let mut briefs = briefs(session, places).await?;
    let mut files: Vec<FileId> = briefs.iter().map(|brief| brief.details).collect();
    files.truncate(session.affordable(&files, 0, |calls| calls));
    briefs.truncate(files.len());
    session.fetch_ahead(&files).await?;

    let (mut items, mut briefs) = (Vec::new(), briefs.into_iter());
    for run in files.chunk_by(|a, b| a == b) {
        let file = session.file(run[0]).await?;
        let DetailsFile { items: details, mut extras, galleries } = decode(&file)?;
        for Brief { item, index, .. } in briefs.by_ref().take(run.len()) {
            let own = extras.iter_mut().find(|(own, _)| *own as usize == index);
            let extras = own.map(|(_, extras)| std::mem::take(extras)).unwrap_or_default();
            let mut item =
                with_details(session, item, details.get(index).ok_or_else(|| damaged("a block"))?, extras);
            match galleries.iter().find(|(own, _)| *own as usize == index) {
                Some((_, gallery)) if session.affordable(&[*gallery], 0, |calls| calls) == 0 => {
                    item.brief = true
                }
                Some((_, gallery)) => {
                    item.images =
                        media_list(&decode::<Vec<_>>(&*session.file(*gallery).await?)?, session.base)
                }
                None => {}
            }
            items.push(item);
        }
    }
    Ok(items)
}

pub async fn place_of<F: Files>(session: &Session<'_, F>, id: &str) -> Result<usize, Error> {
    for (place, _) in with_key(session, &Key::of_id(id)).await? {
        if summaries(session, &[place]).await?.iter().any(|item| item.id == id) {
            return Ok(place);
        }
    }
    Err(Code::NotFound.into())
}

/// The places of those of `ids` that the index has, in their order. It takes two rounds of fetches.
pub async fn places_of<F: Files>(session: &Session<'_, F>, ids: &[String]) -> Result<Vec<u32>, Error> {
    let keys: Vec<Key> = ids.iter().map(|id| Key::of_id(id)).collect();
    let buckets: Vec<FileId> = keys.iter().filter_map(|key| bucket_of(session.root, key)).collect();
    session.consider_bundle(Bundled::Keys, &buckets).await?;
    session.fetch_ahead(&buckets).await?;
    let mut candidates = Vec::new();
    for key in &keys {
        candidates.extend(with_key(session, key).await?.into_iter().map(|(place, _)| place));
    }
    session.consider_bundle(Bundled::Summaries, &blocks_of(session.root, &candidates)).await?;
    let items = summaries(session, &candidates).await?;
    let place_of = |id: &String| Some(candidates[items.iter().position(|item| item.id == *id)?] as u32);
    Ok(ids.iter().filter_map(place_of).collect())
}

pub async fn whole<F: Files>(session: &Session<'_, F>, id: &str) -> Result<Item, Error> {
    wholes(session, &[place_of(session, id).await?]).await?.pop().ok_or_else(Error::out_of_calls)
}

fn with_details<F>(session: &Session<'_, F>, brief: Item, details: &Details, extras: Extras) -> Item {
    let field = |(number, values): &(u32, Vec<String>)| {
        let (name, label) = session.root.fields.get(*number as usize)?.clone();
        let [group, data_type] = session.root.field_notes.get(*number as usize).cloned().unwrap_or_default();
        Some(Field { name, label, values: values.clone(), group, data_type, ..Field::default() })
    };
    let related = |[id, title, relation]: [String; 3]| Related { id, title, relation };
    let related_ref = |id: String| RelatedRef { reference: item_reference(&id), id };
    Item {
        number: details.number.clone(),
        url: details.url.clone(),
        fields: details.fields.iter().filter_map(field).collect(),
        sounds: media_list(&details.sounds, session.base),
        videos: media_list(&details.videos, session.base),
        subjects: details.subjects.clone(),
        related: details.related.iter().cloned().map(related).collect(),
        related_refs: extras.openable.into_iter().map(related_ref).collect(),
        types: extras.types,
        alt_texts: extras.alt_texts.into_iter().map(|[id, text]| AltText { id, text }).collect(),
        downloads: media_list(&extras.downloads, session.base),
        rights: extras.rights.map(|[label, url]| Rights { label, url }),
        brief: false,
        ..brief
    }
}

fn block_of(root: &Root, place: usize) -> Option<FileId> {
    root.summaries.get(place / root.items_per_block as usize).copied()
}

fn blocks_of(root: &Root, places: &[usize]) -> Vec<FileId> {
    places.iter().filter_map(|place| block_of(root, *place)).collect()
}

struct Brief {
    item: Item,
    /// The file of its details, and where they are in it.
    details: FileId,
    index: usize,
}

async fn briefs<F: Files>(session: &Session<'_, F>, places: &[usize]) -> Result<Vec<Brief>, Error> {
    let root = session.root;
    let mut blocks = blocks_of(root, places);
    blocks.dedup();
    session.fetch_ahead(&blocks).await?;
    let mut briefs = Vec::new();
    for run in places.chunk_by(|a, b| block_of(root, *a) == block_of(root, *b)) {
        let file = session.file(block_of(root, run[0]).ok_or_else(|| damaged("the root"))?).await?;
        let SummaryBlock { details: (details, start), items, covers } = decode(&file)?;
        for place in run {
            let index = place % root.items_per_block as usize;
            let mut item = summary(session, items.get(index).ok_or_else(|| damaged("a block"))?);
            let cover = covers.iter().find(|(own, _)| *own as usize == index);
            item.cover = cover.map(|(_, reason)| Cover { reason: (*reason).into() });
            briefs.push(Brief { item, details, index: index.saturating_add(start as usize) });
        }
    }
    Ok(briefs)
}

fn summary<F>(session: &Session<'_, F>, stored: &Summary) -> Item {
    let site = &session.root.site.url;
    Item {
        reference: item_reference(stored.id),
        id: stored.id.into(),
        page: if site.is_empty() { String::new() } else { site.clone() + &page_path(stored.id) },
        title: stored.title.into(),
        maker: stored.maker.into(),
        date: stored.date.into(),
        years: stored.years,
        item_type: stored.item_type.into(),
        thumbnail: stored.thumbnail.as_ref().map(|thumbnail| media(thumbnail, session.base)),
        images: media_list(&stored.images, session.base),
        brief: true,
        ..Item::default()
    }
}

fn media(&StoredMedia { src, id, width, height, duration }: &StoredMedia, base: &str) -> Media {
    let is_absolute = vitrine_shared::reading::is_web_address(src);
    Media { src: [if is_absolute { "" } else { base }, src].concat(), id: id.into(), width, height, duration }
}

fn media_list(stored: &[StoredMedia], base: &str) -> Vec<Media> {
    stored.iter().map(|stored| media(stored, base)).collect()
}

/// With no file of pictures, all items have one or none does.
pub async fn first_has_picture<F: Files>(session: &Session<'_, F>) -> Result<bool, Error> {
    let first = summaries(session, &[0][..session.items().min(1)]).await?;
    Ok(first.iter().any(Item::has_picture))
}
