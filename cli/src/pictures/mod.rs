//! Measures and scales the pictures that lie beside a collection file.
//!
//! A file's header is read and checked first. Its decoder then hands rows to a `Canvas`, which converts
//! their colours and shrinks them, so that no second copy of a large picture is ever held.

mod canvas;
mod colour;
mod header;
mod jpeg;
mod size;
#[cfg(test)]
pub mod specimens;
#[cfg(test)]
mod tests;
mod tiff;
mod web;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Result, bail};
use image::codecs::jpeg::JpegEncoder;
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageFormat, RgbImage};

use colour::Profile;
use header::Header;
pub use size::{RESOLUTIONS, Size, THUMBNAIL};

const JPEG_QUALITY: u8 = 82;
/// Enough to tell a format, and a PNG's size.
const START_BYTES: u64 = 32;

/// A picture whose header has been read. Only a TIFF has more than one.
pub struct Page<'a> {
    path: &'a Path,
    header: Header,
    format: Format,
}

enum Format {
    Jpeg,
    Web,
    Tiff(Box<tiff::Layout>),
}

/// In sRGB, upright, and on white.
pub struct Picture {
    /// The original's, of which the pixels may be a smaller copy.
    size: Size,
    pub pixels: RgbImage,
}

/// A file's pages, at least one, each read when it is asked for.
pub type Pages<'a> = Box<dyn Iterator<Item = Result<Page<'a>>> + 'a>;

pub fn pages(path: &Path) -> Result<Pages<'_>> {
    let mut start = Vec::new();
    File::open(path)?.take(START_BYTES).read_to_end(&mut start)?;
    if tiff::is_start(&start) {
        let page = move |(header, layout)| Page { path, header, format: Format::Tiff(Box::new(layout)) };
        return Ok(Box::new(tiff::pages(path)?.map(move |read| read.map(page))));
    }
    let (header, format) = match image::guess_format(&start) {
        Ok(ImageFormat::Jpeg) => (jpeg::header(path)?, Format::Jpeg),
        Ok(ImageFormat::Png | ImageFormat::Gif | ImageFormat::WebP) => {
            web::check_png_size(&start)?;
            (web::header(path)?, Format::Web)
        }
        _ => bail!("it is not a JPEG, PNG, GIF, WebP or TIFF picture"),
    };
    Ok(Box::new(std::iter::once(Ok(Page { path, header, format }))))
}

pub fn first_page(path: &Path) -> Result<Page<'_>> {
    pages(path)?.next().unwrap_or_else(|| bail!("it has no pages"))
}

/// Of the first page.
pub fn measure(path: &Path) -> Result<Size> {
    Ok(first_page(path)?.size())
}

/// The first page.
pub fn open(path: &Path) -> Result<Picture> {
    first_page(path)?.open()
}

impl Page<'_> {
    /// As shown, once the camera's rotation is applied.
    pub fn size(&self) -> Size {
        self.header.size.turned(self.header.orientation)
    }

    /// Whether any decoder would give the same picture: it is no TIFF, and no profile changes its colours.
    pub fn is_plain(&self) -> bool {
        !matches!(self.format, Format::Tiff(_)) && !matches!(self.header.profile, Profile::Own(..))
    }

    pub fn has_unreadable_profile(&self) -> bool {
        matches!(self.header.profile, Profile::Unreadable)
    }

    pub fn open(&self) -> Result<Picture> {
        let mut pixels = DynamicImage::from(match &self.format {
            Format::Jpeg => jpeg::pixels(self.path, &self.header)?,
            Format::Web => web::pixels(self.path, &self.header)?,
            Format::Tiff(layout) => tiff::pixels(self.path, &self.header, layout)?,
        });
        pixels.apply_orientation(self.header.orientation);
        Ok(Picture { size: self.size(), pixels: pixels.into_rgb8() })
    }
}

pub fn scaled_jpeg(picture: &Picture, longest: u32) -> Result<Vec<u8>> {
    let Size { width, height } = picture.size.within(longest);
    let mut jpeg = Vec::new();
    imageops::resize(&picture.pixels, width, height, FilterType::Triangle)
        .write_with_encoder(JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY))?;
    Ok(jpeg)
}
