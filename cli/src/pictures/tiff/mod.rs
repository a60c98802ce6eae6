//! TIFF and BigTIFF, as scanners and image servers write them.
//!
//! A file is a list of directories, each a page, a smaller copy or a mask (`directories`). A directory's tags
//! say how its pixels lie in strips or tiles (`layout`). Those are unpacked (`packing`) one band of rows at a
//! time, and read as samples (`rows`).

mod directories;
mod fax;
mod layout;
mod packing;
mod rows;
mod tags;

use std::path::Path;

use anyhow::Result;
use image::metadata::Orientation;
use tiff::tags::Tag;

pub use layout::Layout;
pub use rows::pixels;

use super::colour::Profile;
use super::header::Header;
use super::size::Size;
use directories::Page;
use tags::Tiff;

/// A fax's pixels are twice as tall as they are wide. Outside this, the resolutions are equal or wrong.
const PIXEL_SHAPES: std::ops::RangeInclusive<f64> = 1.2..=4.5;

pub fn is_start(bytes: &[u8]) -> bool {
    matches!(bytes, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

pub fn pages(path: &Path) -> Result<impl Iterator<Item = Result<(Header, Layout)>> + use<>> {
    let mut tiff = Tiff::open(path)?;
    let pages = directories::pages(&mut tiff)?;
    Ok(pages.into_iter().map(move |page| read(&mut tiff, &page?)))
}

fn read(tiff: &mut Tiff, page: &Page) -> Result<(Header, Layout)> {
    let whole = tiff.directory(page.whole)?;
    let layout = match page.copy.map(|copy| Layout::read(tiff, copy)) {
        Some(Ok(layout)) => layout,
        _ => Layout::read(tiff, page.whole)?,
    };
    let mut tags = tiff.tags(&whole);
    let orientation = tags.number(Tag::Orientation).ok().flatten().and_then(Orientation::from_exif);
    let profile = tags.bytes(Tag::IccProfile);
    let header = Header {
        size: with_square_pixels(tags.size()?, tags.ratio(Tag::XResolution), tags.ratio(Tag::YResolution)),
        orientation: orientation.unwrap_or(Orientation::NoTransforms),
        samples: layout.samples,
        profile: profile
            .map_or(Profile::Unreadable, |bytes| Profile::read(bytes.as_deref(), layout.samples.model)),
    };
    Ok((header, layout))
}

fn with_square_pixels(size: Size, across: Option<f64>, down: Option<f64>) -> Size {
    let Some((across, down)) = across.zip(down) else { return size };
    let stretched = |side: u32, by: f64| {
        if PIXEL_SHAPES.contains(&by) { (f64::from(side) * by).round() as u32 } else { side }
    };
    Size { width: stretched(size.width, down / across), height: stretched(size.height, across / down) }
}
