//! From an iBase item to a record.

use std::collections::HashMap;

use super::reply;
use crate::plan::Record;
use crate::{Field, Item, Media, Related};

/// All that the reply holds, through no plan.
impl From<reply::Item> for Item {
    fn from(item: reply::Item) -> Self {
        let record = Record::from(item);
        Self {
            id: record.id,
            title: record.title,
            item_type: record.types.concat(),
            url: record.url,
            thumbnail: record.thumbnail,
            fields: record.fields,
            images: record.images,
            sounds: record.sounds,
            videos: record.videos,
            subjects: record.subjects,
            related: record.related,
            ..Self::default()
        }
    }
}

impl From<reply::Item> for Record {
    fn from(item: reply::Item) -> Self {
        let reply::Thumbnail { src, width, height } = item.thumbnail;
        let images = item.images.into_iter().map(|image| Media {
            src: image.src,
            id: image.data_id,
            width: image.width,
            height: image.height,
            duration: 0,
        });
        let sounds = item.sounds.into_iter().map(|sound| Media {
            src: sound.src,
            id: sound.data_id,
            duration: sound.duration,
            ..Media::default()
        });
        let videos = item.videos.into_iter().map(|video| Media {
            src: video.src,
            id: video.data_id,
            width: video.width,
            height: video.height,
            duration: video.duration,
        });
        let related = item.related.into_iter().map(|related| Related {
            id: related.item_id,
            title: related.item_title,
            relation: if related.forward_description.is_empty() {
                related.description
            } else {
                related.forward_description
            },
        });
        Self {
            id: item.id,
            title: item.title,
            types: Vec::from_iter(Some(item.item_type.name).filter(|name| !name.is_empty())),
            url: item.user_page,
            thumbnail: (!src.is_empty()).then(|| Media { src, width, height, ..Media::default() }),
            fields: merge_repeated(item.fields),
            images: images.collect(),
            sounds: sounds.collect(),
            videos: videos.collect(),
            subjects: item
                .subjects
                .into_iter()
                .map(|subject| subject.name)
                .filter(|name| !name.is_empty())
                .collect(),
            related: related.collect(),
            ..Self::default()
        }
    }
}

/// iBase repeats a field for each of its values.
fn merge_repeated(mut fields: Vec<reply::Field>) -> Vec<Field> {
    fields.retain(|field| !field.value.is_empty());
    let mut seen = HashMap::with_capacity(fields.len());
    let mut place_of = |key| {
        let next = seen.len();
        *seen.entry(key).or_insert(next)
    };
    let places: Vec<usize> = fields.iter().map(|field| place_of((&field.name, &field.label))).collect();

    let mut merged: Vec<Field> = Vec::with_capacity(fields.len());
    for (reply::Field { name, label, value, .. }, place) in fields.into_iter().zip(places) {
        match merged.get_mut(place) {
            Some(field) => field.values.push(value),
            None => {
                let label = if label.is_empty() { name.clone() } else { label };
                merged.push(Field { name, label, values: vec![value], ..Field::default() });
            }
        }
    }
    merged
}
