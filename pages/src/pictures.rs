//! What a template is given of a picture.

use serde::Serialize;
use vitrine_shared::reading::{self, Picture};
use vitrine_shared::{Item, Media};

use crate::links::Links;

/// A page of a book's hundreds would be heavy. The widget shows them all.
const MOST: usize = 24;
/// Link previews refuse a very large file.
const WIDEST_SHARED: u32 = 1_600;

#[derive(Serialize)]
pub struct PictureView {
    src: String,
    srcset: String,
    alt: String,
    width: u32,
    height: u32,
}

fn view(picture: &Picture, alt: &str, links: &Links) -> PictureView {
    let Media { src, width, height, .. } = picture.largest();
    PictureView {
        src: links.near(src),
        srcset: picture.srcset(&|src| links.near(src)),
        alt: alt.into(),
        width: *width,
        height: *height,
    }
}

pub fn all(item: &Item, title: &str, links: &Links) -> Vec<PictureView> {
    let described =
        |picture: &Picture| view(picture, if picture.alt.is_empty() { title } else { picture.alt }, links);
    reading::pictures(item).iter().take(MOST).map(described).collect()
}

pub fn preview(item: &Item, links: &Links) -> Option<PictureView> {
    reading::preview(item).map(|picture| view(&picture, "", links))
}

/// For link previews and search engines, which cannot ask before they show it.
pub fn shared(item: &Item) -> Option<&Media> {
    let sizes = reading::pictures(item).into_iter().next().filter(|_| item.cover.is_none())?.sizes;
    sizes.iter().rfind(|size| size.width <= WIDEST_SHARED).or(sizes.first()).copied()
}
