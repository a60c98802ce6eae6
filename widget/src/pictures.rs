//! Groups an item's images into pictures, each with its sizes for the browser to choose from.
//!
//! For programs that draw items in Rust. The widget draws them before its wasm has loaded, in `web/pictures.ts`.

use vitrine_shared::{Item, Media};

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    /// For when no size is known.
    pub src: String,
    pub srcset: String,
    /// What it shows, if the record says.
    pub alt: String,
}

/// Every picture of the item. The thumbnail stands in only when there is no other, since it may be cropped.
pub fn pictures(item: &Item) -> Vec<Picture> {
    let mut groups: Vec<Vec<&Media>> = Vec::new();
    for image in &item.images {
        match groups.iter_mut().find(|group| !image.id.is_empty() && group[0].id == image.id) {
            Some(group) => group.push(image),
            None => groups.push(vec![image]),
        }
    }
    if groups.is_empty() {
        groups.extend(item.thumbnail.iter().map(|thumbnail| vec![thumbnail]));
    }
    let described = |sizes: &Vec<&Media>| {
        let alt = item.alt_texts.iter().find(|alt| alt.id == sizes[0].id);
        Picture { alt: alt.map(|alt| alt.text.clone()).unwrap_or_default(), ..picture(sizes) }
    };
    groups.iter().map(described).collect()
}

/// The picture for a result: the first, unless that may be huge and there is a thumbnail.
pub fn preview(item: &Item) -> Option<Picture> {
    const WIDEST: u32 = 1_000;
    let first_id = item.images.first().map(|image| &image.id);
    let has_modest_size =
        item.images.iter().any(|image| Some(&image.id) == first_id && (1..=WIDEST).contains(&image.width));
    match &item.thumbnail {
        Some(thumbnail) if !has_modest_size => Some(picture(&[thumbnail])),
        _ => pictures(item).into_iter().next(),
    }
}

fn picture(sizes: &[&Media]) -> Picture {
    let mut srcset = String::new();
    for size in sizes.iter().filter(|size| size.width > 0) {
        for part in [if srcset.is_empty() { "" } else { ", " }, &size.src, " ", &size.width.to_string(), "w"]
        {
            srcset.push_str(part);
        }
    }
    Picture { src: sizes.last().map(|size| size.src.clone()).unwrap_or_default(), srcset, alt: String::new() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn image(id: &str, src: &str, width: u32) -> Media {
        Media { id: id.into(), src: src.into(), width, ..Media::default() }
    }

    #[test]
    fn sizes_of_one_picture_go_together() {
        let images = vec![
            image("1", "a", 400),
            image("2", "b", 0),
            image("1", "c", 800),
            image("", "d", 0),
            image("", "e", 0),
        ];
        let found = pictures(&Item { images, ..Item::default() });
        assert_eq!(found.iter().map(|picture| &*picture.src).collect::<Vec<_>>(), ["c", "b", "d", "e"]);
        assert_eq!(found[0].srcset, "a 400w, c 800w");
    }

    #[test]
    fn a_result_uses_the_thumbnail_only_to_avoid_a_huge_file() {
        let src = |width| {
            let item = Item {
                thumbnail: Some(image("", "thumb", 120)),
                images: vec![image("1", "full", width)],
                ..Item::default()
            };
            preview(&item).unwrap().src
        };
        assert_eq!([src(400), src(4000), src(0)], ["full", "thumb", "thumb"]);
    }
}
