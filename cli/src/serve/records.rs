//! From a catalogue's item to an iBase record.

use std::path::Path;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use vitrine_export::is_web_address;
use vitrine_shared::http::public_link;
use vitrine_shared::sources::ibase::{self, Details};
use vitrine_shared::{Item, Media};

use super::Catalogue;
use crate::pictures::{self, RESOLUTIONS, Size, THUMBNAIL};

/// A brief record has the title, maker and date, and no media but its thumbnail.
pub fn record(catalogue: &Catalogue, position: usize, details: Details, base: &str) -> ibase::Item {
    let item = &catalogue.items[position];
    let media_url = format!("{base}/media/{}", utf8_percent_encode(&item.id, NON_ALPHANUMERIC));
    let sized = |(index, image)| sizes(image, index + 1, &media_url);
    let brief = ibase::Item {
        id: item.id.clone(),
        title: item.title.clone(),
        thumbnail: item.images.first().and_then(|image| thumbnail(image, &media_url)).unwrap_or_default(),
        user_page: encoded(&item.url),
        item_type: ibase::ItemType { id: catalogue.type_id(&item.item_type), name: item.item_type.clone() },
        record_id: (position + 1).to_string(),
        fields: fields(item, details),
        ..ibase::Item::default()
    };
    if details == Details::Brief {
        return brief;
    }
    let links = |list: &[Media], kind: &str| -> Vec<(String, String)> {
        let link = |media: &Media, number| match is_web_address(&media.src) {
            true => encoded(&media.src),
            false => format!("{media_url}/{kind}/{number}"),
        };
        list.iter().zip(1..).map(|(media, number)| (link(media, number), format!("{number}"))).collect()
    };
    let sound = |(src, data_id)| ibase::Sound { src, data_id, ..ibase::Sound::default() };
    let video = |(src, data_id)| ibase::Video { src, data_id, ..ibase::Video::default() };
    let subject =
        |name: &String| ibase::Subject { id: catalogue.subject_id(name).to_string(), name: name.clone() };
    ibase::Item {
        images: item.images.iter().enumerate().flat_map(sized).collect(),
        sounds: links(&item.sounds, "sound").into_iter().map(sound).collect(),
        videos: links(&item.videos, "video").into_iter().map(video).collect(),
        subjects: item.subjects.iter().map(subject).collect(),
        ..brief
    }
}

fn encoded(link: &str) -> String {
    public_link(link, None).map(String::from).unwrap_or_default()
}

fn fields(item: &Item, details: Details) -> Vec<ibase::Field> {
    let field = |name: &str, label: &str, value: &String| ibase::Field {
        name: name.into(),
        data_type: "text".into(),
        label: label.into(),
        value: value.clone(),
    };
    // A record must have a field, and the title is the one that every item has.
    let mut fields = vec![field("title", "Title", &item.title)];
    for own in &item.fields {
        let text = vitrine_shared::tidy(&own.values.join("; "));
        if details == Details::Full || text == item.maker || text == item.date {
            fields.extend(own.values.iter().map(|value| field(&own.name, &own.label, value)));
        }
    }
    fields
}

fn thumbnail(image: &Media, media_url: &str) -> Option<ibase::Thumbnail> {
    if is_web_address(&image.src) {
        return Some(ibase::Thumbnail { src: encoded(&image.src), width: 0, height: 0 });
    }
    let Size { width, height } = pictures::measure(Path::new(&image.src)).ok()?.within(THUMBNAIL);
    Some(ibase::Thumbnail { src: format!("{media_url}/thumbnail/1"), width, height })
}

/// A picture at each resolution that differs from the one before.
fn sizes(image: &Media, number: usize, media_url: &str) -> Vec<ibase::Image> {
    let plain =
        ibase::Image { data_id: number.to_string(), resolution: 1, depth: 24, ..ibase::Image::default() };
    if is_web_address(&image.src) {
        return vec![ibase::Image { src: encoded(&image.src), ..plain }];
    }
    let Ok(original) = pictures::measure(Path::new(&image.src)) else { return Vec::new() };
    let at = |((kind, longest), resolution): ((&str, u32), u32)| {
        let Size { width, height } = original.within(longest);
        ibase::Image {
            src: format!("{media_url}/{kind}/{number}"),
            resolution,
            width,
            height,
            ..plain.clone()
        }
    };
    let mut sizes: Vec<_> = RESOLUTIONS.into_iter().zip(1..).map(at).collect();
    sizes.dedup_by_key(|image| (image.width, image.height));
    sizes
}
