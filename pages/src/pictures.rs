//! An item's pictures, each with its sizes for the browser to choose from.

use serde::Serialize;
use vitrine_shared::{Item, Media};

use crate::links::Links;

/// A page of a book's hundreds would be heavy. The widget shows them all.
const MOST: usize = 24;
const WIDEST_PREVIEW: u32 = 1_000;
/// Link previews refuse a very large file.
const WIDEST_SHARED: u32 = 1_600;

#[derive(Serialize)]
pub struct Picture {
    src: String,
    srcset: String,
    alt: String,
    width: u32,
    height: u32,
}

/// The sizes of each picture, smallest first. The thumbnail stands in only when there is no other.
fn sizes(item: &Item) -> Vec<Vec<&Media>> {
    let media = if item.images.is_empty() { item.thumbnail.as_slice() } else { &item.images };
    let mut groups: Vec<Vec<&Media>> = Vec::new();
    for image in media {
        match groups.iter().position(|group| !image.id.is_empty() && group[0].id == image.id) {
            Some(known) => groups[known].push(image),
            None if groups.len() < MOST => groups.push(vec![image]),
            None => {}
        }
    }
    groups.iter_mut().for_each(|group| group.sort_by_key(|size| size.width));
    groups
}

fn picture(sizes: &[&Media], alt: &str, links: &Links) -> Picture {
    let mut measured: Vec<&&Media> = sizes.iter().filter(|size| size.width > 0).collect();
    measured.dedup_by_key(|size| size.width);
    let candidates: Vec<String> =
        measured.iter().map(|size| format!("{} {}w", links.near(&size.src), size.width)).collect();
    let Media { src, width, height, .. } = sizes[sizes.len() - 1];
    Picture {
        src: links.near(src),
        srcset: candidates.join(", "),
        alt: alt.into(),
        width: *width,
        height: *height,
    }
}

pub fn all(item: &Item, title: &str, links: &Links) -> Vec<Picture> {
    let described = |sizes: &Vec<&Media>| {
        let own = item.alt_texts.iter().find(|alt| alt.id == sizes[0].id);
        picture(sizes, own.map_or(title, |alt| &alt.text), links)
    };
    sizes(item).iter().map(described).collect()
}

/// For a card: the first, unless that may be huge and there is a thumbnail.
pub fn preview(item: &Item, links: &Links) -> Option<Picture> {
    let first = sizes(item).into_iter().next().filter(|_| item.cover.is_none())?;
    let has_modest_size = first.iter().any(|size| (1..=WIDEST_PREVIEW).contains(&size.width));
    Some(match &item.thumbnail {
        Some(thumbnail) if !has_modest_size => picture(&[thumbnail], "", links),
        _ => picture(&first, "", links),
    })
}

pub fn largest(item: &Item) -> Option<&Media> {
    sizes(item).first()?.last().copied()
}

/// For link previews and search engines, which cannot ask before they show it.
pub fn shared(item: &Item) -> Option<&Media> {
    let first = sizes(item).into_iter().next().filter(|_| item.cover.is_none())?;
    first.iter().rfind(|size| size.width <= WIDEST_SHARED).or(first.first()).copied()
}
