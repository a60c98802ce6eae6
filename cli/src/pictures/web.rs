//! PNG, GIF and WebP, by the `image` crate. Of an animation, the first frame.

use std::path::Path;

use anyhow::{Result, ensure};
use image::{ImageDecoder, ImageFormat, ImageReader, Limits, RgbImage};

use super::canvas::{Alpha, Canvas, Samples};
use super::colour::{Model, Profile, widened};
use super::header::{Header, damaged};
use super::size::Size;

/// For a PNG's rows and its packed text and profile, which are unpacked with its header.
const PNG_WORKING_BYTES: u64 = 64 << 20;

fn decoder(path: &Path) -> Result<impl ImageDecoder + use<>> {
    let mut reader = ImageReader::open(path)?.with_guessed_format()?;
    if reader.format() == Some(ImageFormat::Png) {
        let mut limits = Limits::default();
        limits.max_alloc = Some(PNG_WORKING_BYTES);
        reader.limits(limits);
    }
    reader.into_decoder().map_err(damaged)
}

/// The library refuses a PNG with very long rows without saying how long they are.
pub fn check_png_size(start: &[u8]) -> Result<()> {
    let Some([width, height, ..]) =
        start.strip_prefix(b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR").map(|rest| rest.as_chunks().0)
    else {
        return Ok(());
    };
    Size { width: u32::from_be_bytes(*width), height: u32::from_be_bytes(*height) }.check()
}

pub fn header(path: &Path) -> Result<Header> {
    let mut decoder = decoder(path)?;
    let ((width, height), colours) = (decoder.dimensions(), decoder.color_type());
    let size = Size { width, height };
    size.check()?;
    size.check_memory(decoder.total_bytes())?;
    let model = if colours.has_color() { Model::Rgb } else { Model::Grey };
    let alpha = if colours.has_alpha() { Alpha::Straight } else { Alpha::None };
    Ok(Header {
        size,
        orientation: decoder.orientation().map_err(damaged)?,
        samples: Samples { model, alpha, per_pixel: colours.channel_count().into() },
        profile: decoder
            .icc_profile()
            .map_or(Profile::Unreadable, |bytes| Profile::read(bytes.as_deref(), model)),
    })
}

pub fn pixels(path: &Path, header: &Header) -> Result<RgbImage> {
    let decoder = decoder(path)?;
    let (Size { width, height }, colours) = (header.size, decoder.color_type());
    let is_as_before = usize::from(colours.channel_count()) == header.samples.per_pixel;
    ensure!(is_as_before && decoder.dimensions() == (width, height), "it has just been changed");
    let mut unpacked = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut unpacked).map_err(damaged)?;
    let mut canvas = Canvas::new(header.size, header.samples, &header.profile)?;
    let mut row = Vec::new();
    for stored in unpacked.chunks_exact(width as usize * usize::from(colours.bytes_per_pixel())) {
        row.clear();
        if colours.bytes_per_pixel() == colours.channel_count() {
            row.extend(stored.iter().copied().map(widened));
        } else {
            row.extend(stored.as_chunks().0.iter().copied().map(u16::from_ne_bytes));
        }
        canvas.push_row(&row)?;
    }
    canvas.finish()
}
