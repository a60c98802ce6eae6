//! Groups an item's images into pictures, each with its sizes for the browser to choose from.

use crate::{Item, Media};

/// A card takes the thumbnail if the picture has no size up to this.
const WIDEST_PREVIEW: u32 = 1_000;

#[non_exhaustive]
pub struct Picture<'a> {
    /// Smallest first, and never empty.
    pub sizes: Vec<&'a Media>,
    /// What it shows. Empty if the record does not say.
    pub alt: &'a str,
}

impl<'a> Picture<'a> {
    pub fn largest(&self) -> &'a Media {
        self.sizes[self.sizes.len() - 1]
    }

    /// `address` gives what to write for each size's `src`.
    pub fn srcset(&self, address: &dyn Fn(&str) -> String) -> String {
        let (mut candidates, mut widest) = (Vec::new(), 0);
        for size in &self.sizes {
            if size.width > widest {
                candidates.push([&address(&size.src), " ", &size.width.to_string(), "w"].concat());
                widest = size.width;
            }
        }
        candidates.join(", ")
    }
}

/// The thumbnail stands in only when there is no other picture, since it may be cropped.
pub fn pictures(item: &Item) -> Vec<Picture<'_>> {
    let mut pictures: Vec<Picture> = Vec::new();
    for image in if item.images.is_empty() { item.thumbnail.as_slice() } else { &item.images } {
        // From the end, since a book has thousands and a picture's sizes mostly stand together.
        match pictures.iter_mut().rfind(|picture| !image.id.is_empty() && picture.sizes[0].id == image.id) {
            Some(Picture { sizes, .. }) => {
                sizes.insert(sizes.iter().take_while(|size| size.width <= image.width).count(), image);
            }
            None => {
                let alt = item.alt_texts.iter().find(|alt| alt.id == image.id);
                pictures.push(Picture { sizes: vec![image], alt: alt.map_or("", |alt| &alt.text) });
            }
        }
    }
    pictures
}

/// For a card: the first picture, unless that may be huge and there is a thumbnail. None if it is covered.
pub fn preview(item: &Item) -> Option<Picture<'_>> {
    let first = pictures(item).into_iter().next().filter(|_| item.cover.is_none())?;
    let has_modest_size = first.sizes.iter().any(|size| (1..=WIDEST_PREVIEW).contains(&size.width));
    Some(match &item.thumbnail {
        Some(thumbnail) if !has_modest_size => Picture { sizes: vec![thumbnail], ..first },
        _ => first,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Cover;

    fn image(id: &str, src: &str, width: u32) -> Media {
        Media { id: id.into(), src: src.into(), width, ..Media::default() }
    }

    #[test]
    fn sizes_of_one_picture_go_together() {
        let images = [("1", "c", 800), ("2", "b", 0), ("1", "a", 400), ("", "d", 0), ("", "e", 0)];
        let item =
            Item { images: images.map(|(id, src, width)| image(id, src, width)).into(), ..Item::default() };
        let found = pictures(&item);
        assert_eq!(
            found.iter().map(|picture| &*picture.largest().src).collect::<Vec<_>>(),
            ["c", "b", "d", "e"]
        );
        assert_eq!(found[0].srcset(&str::to_owned), "a 400w, c 800w");
    }

    #[test]
    fn a_card_uses_the_thumbnail_only_to_avoid_a_huge_file_and_nothing_that_is_covered() {
        let item = |width| Item {
            thumbnail: Some(image("", "thumb", 120)),
            images: vec![image("1", "full", width)],
            ..Item::default()
        };
        let src = |width| preview(&item(width)).unwrap().largest().src.clone();
        assert_eq!([src(400), src(4000), src(0)], ["full", "thumb", "thumb"]);
        assert!(preview(&Item { cover: Some(Cover::default()), ..item(400) }).is_none());
    }
}
