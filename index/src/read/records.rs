//! Reads items: by place for a page of results, and by id or name through the table of keys.

use std::rc::Rc;

use vitrine_shared::{AltText, Code, Cover, Error, Field, Item, Media, Query, Related, RelatedRef, Rights};

use super::reader::{Kind, Reader, decode};
use crate::fetch::{Share, Step, damaged};
use crate::format::{
    Block, Card, Details, FieldName, FileId, Kept, Key, KeyEntry, StoredField, StoredMedia, page_path_in,
};

/// A `ref` is this version and the id, so a shared link outlasts any rebuild.
const REF_PREFIX: &str = "i1.";

/// How much of each result to read.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Brief,
    Whole,
}

impl Extent {
    pub fn of(query: &Query) -> Self {
        if query.whole { Self::Whole } else { Self::Brief }
    }
}

pub fn item_id(reference: &str) -> Result<&str, Error> {
    reference.strip_prefix(REF_PREFIX).ok_or_else(|| Code::InvalidRef.into())
}

pub fn item_reference(id: &str) -> String {
    [REF_PREFIX, id].concat()
}

pub fn need_buckets(reader: &Reader, keys: &[Key]) -> Step<()> {
    let table = &reader.root.keys;
    reader
        .session
        .need(&keys.iter().filter_map(|key| table.bucket(key.hash)).collect::<Vec<_>>(), table.bundle)
}

pub fn bucket(reader: &Reader, key: &Key) -> Step<Rc<Vec<KeyEntry>>> {
    let file = reader.root.keys.bucket(key.hash).ok_or_else(|| damaged("the root"))?;
    let is_sound = |entries: &Vec<KeyEntry>| entries.iter().all(|entry| entry.item < reader.root.items);
    reader.arranged(file, Kind::Other, |entries| Some(entries).filter(is_sound))
}

/// The places of those of `ids` that the index has, in their order.
pub fn places_of(reader: &Reader, ids: &[String]) -> Step<Vec<u32>> {
    let keys: Vec<Key> = ids.iter().map(|id| Key::of_id(id)).collect();
    need_buckets(reader, &keys)?;
    let mut candidates = Vec::new();
    for key in &keys {
        let entries = bucket(reader, key)?;
        candidates.extend(
            entries.iter().filter(|entry| entry.check == key.check()).map(|entry| entry.item as usize),
        );
    }
    let items = cards(reader, &candidates)?;
    let place_of = |id: &String| Some(candidates[items.iter().position(|item| item.id == *id)?] as u32);
    Ok(ids.iter().filter_map(place_of).collect())
}

pub fn place_of(reader: &Reader, id: &str) -> Step<usize> {
    Ok(*places_of(reader, &[id.into()])?.first().ok_or(Error::from(Code::NotFound))? as usize)
}

pub fn whole(reader: &Reader, id: &str) -> Step<Item> {
    Ok(wholes(reader, &[place_of(reader, id)?])?.pop().ok_or_else(Error::out_of_calls)?)
}

/// The items at the first of `places` that there are the calls to read.
pub fn affordable(reader: &Reader, places: &[usize], extent: Extent) -> Step<Vec<Item>> {
    let blocks = blocks_of(reader, places)?;
    reader.session.consider(reader.view.cards.bundle, &blocks)?;
    let share = if extent == Extent::Whole { Share::Half } else { Share::All };
    let places = &places[..reader.session.affordable_results(&blocks, share)];
    if extent == Extent::Whole { wholes(reader, places) } else { cards(reader, places) }
}

pub fn cards(reader: &Reader, places: &[usize]) -> Step<Vec<Item>> {
    Ok(briefs(reader, places)?.into_iter().map(|brief| brief.item).collect())
}

/// As [`cards`], with all that each item has.
pub fn wholes(reader: &Reader, places: &[usize]) -> Step<Vec<Item>> {
    let briefs = briefs(reader, places)?;
    let mut files: Vec<FileId> = briefs.iter().map(|brief| brief.details).collect();
    files.truncate(reader.session.affordable(&files, 0, Share::All));
    reader.session.need(&files, None)?;

    let (mut items, mut briefs) = (Vec::new(), briefs.into_iter());
    for run in files.chunk_by(|a, b| a == b) {
        let file = reader.file(run[0], Kind::Details)?;
        let all: Vec<Kept> = decode(&file)?;
        for Brief { item, index, .. } in briefs.by_ref().take(run.len()) {
            items.push(match all.get(index) {
                Some(Kept::Here(details)) => with_details(reader, item, details),
                Some(Kept::Apart(own)) => with_details_apart(reader, item, *own),
                None => Err(damaged("a block").into()),
            });
        }
    }
    // Only now, so that the further files of all come in one round.
    items.into_iter().collect()
}

fn is_affordable(reader: &Reader, file: FileId) -> bool {
    reader.session.affordable(&[file], 0, Share::All) == 1
}

fn with_details_apart(reader: &Reader, brief: Item, file: FileId) -> Step<Item> {
    if is_affordable(reader, file) {
        with_details(reader, brief, &decode(&*reader.file(file, Kind::Other)?)?)
    } else {
        Ok(brief)
    }
}

fn with_details(reader: &Reader, mut item: Item, details: &Details) -> Step<Item> {
    let owned = |texts: &[&str]| texts.iter().map(|text| (*text).to_owned()).collect::<Vec<_>>();
    let field = |StoredField { number, values, lang }: &StoredField| {
        let FieldName { name, label, label_lang, group, data_type } =
            reader.view.fields.get(*number as usize)?.clone();
        Some(Field {
            name,
            label,
            label_lang,
            group,
            data_type,
            values: owned(values),
            lang: (*lang).into(),
            unsearched: false,
        })
    };
    let related = |&[id, title, relation]: &[&str; 3]| Related {
        id: id.into(),
        title: title.into(),
        relation: relation.into(),
    };
    item.number = details.number.into();
    item.url = details.url.into();
    item.fields = details.fields.iter().filter_map(field).collect();
    item.sounds = media_list(&details.sounds, reader.base);
    item.videos = media_list(&details.videos, reader.base);
    item.downloads = media_list(&details.downloads, reader.base);
    item.subjects = owned(&details.subjects);
    item.langs.subjects = details.subjects_lang.into();
    item.types = owned(&details.types);
    item.related = details.related.iter().map(related).collect();
    item.related_refs = details
        .openable
        .iter()
        .map(|id| RelatedRef { id: (*id).into(), reference: item_reference(id) })
        .collect();
    item.alt_texts =
        details.alt_texts.iter().map(|&[id, text]| AltText { id: id.into(), text: text.into() }).collect();
    item.rights = details.rights.map(|[label, url]| Rights { label: label.into(), url: url.into() });
    item.brief = details.gallery.is_some_and(|gallery| !is_affordable(reader, gallery));
    if let Some(gallery) = details.gallery.filter(|_| !item.brief) {
        item.images = media_list(&decode::<Vec<_>>(&*reader.file(gallery, Kind::Other)?)?, reader.base);
    }
    Ok(item)
}

fn blocks_of(reader: &Reader, places: &[usize]) -> Step<Vec<FileId>> {
    let block = |place: &usize| reader.view.cards.file(place / reader.root.items_per_block as usize);
    Ok(places.iter().map(block).collect::<Option<_>>().ok_or_else(|| damaged("the root"))?)
}

struct Brief {
    item: Item,
    /// The file of its details, and where they are in it.
    details: FileId,
    index: usize,
}

fn briefs(reader: &Reader, places: &[usize]) -> Step<Vec<Brief>> {
    let blocks = blocks_of(reader, places)?;
    let runs = || blocks.chunk_by(|a, b| a == b);
    reader.session.need(&runs().map(|run| run[0]).collect::<Vec<_>>(), reader.view.cards.bundle)?;
    let (mut briefs, mut places) = (Vec::new(), places.iter());
    for run in runs() {
        let file = reader.file(run[0], Kind::Block)?;
        let Block { details: (details, start), cards } = decode(&file)?;
        for place in places.by_ref().take(run.len()) {
            let index = place % reader.root.items_per_block as usize;
            let item = item_of(reader, cards.get(index).ok_or_else(|| damaged("a block"))?);
            briefs.push(Brief { item, details, index: index.saturating_add(start as usize) });
        }
    }
    Ok(briefs)
}

fn item_of(reader: &Reader, card: &Card) -> Item {
    let site = &reader.root.site.url;
    let lang = if reader.view_number == 0 { "" } else { &reader.view.language };
    let mut item = Item {
        reference: item_reference(card.id),
        id: card.id.into(),
        page: if site.is_empty() { String::new() } else { site.clone() + &page_path_in(card.id, lang) },
        title: card.title.into(),
        maker: card.maker.into(),
        date: card.date.into(),
        years: card.years,
        item_type: card.item_type.into(),
        thumbnail: card.thumbnail.as_ref().map(|thumbnail| media(thumbnail, reader.base)),
        images: media_list(&card.images, reader.base),
        cover: card.cover.map(|reason| Cover { reason: reason.into() }),
        brief: true,
        ..Item::default()
    };
    (item.langs.title, item.langs.item_type) = (card.title_lang.into(), card.type_lang.into());
    item
}

fn media(&StoredMedia { src, id, width, height, duration }: &StoredMedia, base: &str) -> Media {
    let is_absolute = vitrine_shared::reading::is_web_address(src);
    Media { src: [if is_absolute { "" } else { base }, src].concat(), id: id.into(), width, height, duration }
}

fn media_list(stored: &[StoredMedia], base: &str) -> Vec<Media> {
    stored.iter().map(|stored| media(stored, base)).collect()
}
