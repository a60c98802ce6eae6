//! The colours of the pictures that a build holds.

use std::path::Path;

use image::imageops::{self, FilterType};
use vitrine_export::is_web_address;
use vitrine_index::colour::{Palette, palette};
use vitrine_shared::Item;

use crate::pictures;

/// Pixels along a side. More would not change a palette.
const SAMPLED: u32 = 48;

/// Of the first picture, from its smallest size in `site`. Empty if that is on the web.
pub fn of(item: &Item, site: &Path) -> Palette {
    let smallest = item.images.first().filter(|image| !is_web_address(&image.src));
    let Some(Ok(picture)) = smallest.map(|image| pictures::open(&site.join(&image.src))) else {
        return Palette::new();
    };
    // Averaging would turn strokes of two colours into a third.
    let sampled = imageops::resize(&picture.pixels, SAMPLED, SAMPLED, FilterType::Nearest);
    palette(sampled.pixels().map(|pixel| pixel.0))
}
