//! JPEG, as a file and inside a TIFF. The `image` crate would turn its inks to RGB before a profile could.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Result, ensure};
use image::RgbImage;
use image::metadata::Orientation;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::{ZByteReaderTrait, ZCursor};
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::canvas::{Alpha, Canvas, Samples};
use super::colour::{FULL, Model, Profile, from_ycbcr, widened};
use super::header::{Header, damaged};
use super::size::Size;

/// Even a blank picture takes a bit for each block of 8 by 8.
const MOST_PIXELS_IN_A_BYTE: u64 = 8 * 64;

/// A JPEG whose headers have been read.
pub struct Jpeg<T> {
    decoder: JpegDecoder<T>,
    pub size: Size,
    pub channels: usize,
    stored_as: ColorSpace,
}

impl<T: ZByteReaderTrait> Jpeg<T> {
    pub fn new(source: T) -> Result<Self> {
        let options = DecoderOptions::default().set_strict_mode(false);
        let mut decoder = JpegDecoder::new_with_options(
            source,
            options.set_max_width(usize::MAX).set_max_height(usize::MAX),
        );
        decoder.decode_headers().map_err(damaged)?;
        let (info, stored_as) =
            decoder.info().zip(decoder.input_colorspace()).ok_or_else(|| damaged("no header"))?;
        ensure!(matches!(info.components, 1 | 3 | 4), damaged("neither grey, RGB nor CMYK"));
        let size = Size { width: info.width.into(), height: info.height.into() };
        Ok(Self { decoder, size, channels: info.components.into(), stored_as })
    }

    /// YCbCr becomes RGB, unless the caller knows that it is RGB already. Four channels come as they are stored.
    pub fn unpack(mut self, is_stored_as_rgb: bool) -> Result<Vec<u8>> {
        let wanted = match (self.channels, self.stored_as) {
            (1, _) => ColorSpace::Luma,
            (3, ColorSpace::YCbCr) if is_stored_as_rgb => ColorSpace::YCbCr,
            (3, _) => ColorSpace::RGB,
            (_, inks) => inks,
        };
        self.decoder.set_options(self.decoder.options().jpeg_set_out_colorspace(wanted));
        let samples = self.decoder.decode().map_err(damaged)?;
        ensure!(
            samples.len() as u64 == self.size.pixels() * self.channels as u64,
            damaged("too few samples")
        );
        Ok(samples)
    }
}

pub fn header(path: &Path) -> Result<Header> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let Jpeg { decoder, size, channels, .. } = Jpeg::new(BufReader::new(file))?;
    size.check()?;
    size.check_memory(size.pixels() * channels as u64)?;
    ensure!(size.pixels() / MOST_PIXELS_IN_A_BYTE <= length, damaged(format!("too short for {size}")));
    let model = match channels {
        1 => Model::Grey,
        3 => Model::Rgb,
        _ => Model::Cmyk,
    };
    let orientation = decoder.exif().and_then(|exif| Orientation::from_exif_chunk(exif));
    Ok(Header {
        size,
        orientation: orientation.unwrap_or(Orientation::NoTransforms),
        samples: Samples { model, alpha: Alpha::None, per_pixel: channels },
        profile: Profile::read(decoder.icc_profile().as_deref(), model),
    })
}

pub fn pixels(path: &Path, header: &Header) -> Result<RgbImage> {
    let jpeg = Jpeg::new(ZCursor::new(std::fs::read(path)?))?;
    ensure!(
        (jpeg.size, jpeg.channels) == (header.size, header.samples.per_pixel),
        "it has just been changed"
    );
    let has_luma = jpeg.stored_as == ColorSpace::YCCK;
    let mut canvas = Canvas::new(header.size, header.samples, &header.profile)?;
    let mut row = Vec::new();
    for stored in jpeg.unpack(false)?.chunks_exact(header.size.width as usize * header.samples.per_pixel) {
        row.clear();
        row.extend(stored.iter().copied().map(widened));
        if header.samples.model == Model::Cmyk {
            row.as_chunks_mut().0.iter_mut().for_each(|pixel| *pixel = inks(*pixel, has_luma));
        }
        canvas.push_row(&row)?;
    }
    canvas.finish()
}

/// Adobe stores how much paper is left. Its YCCK is made from the opposite of that, which is the ink again.
fn inks(stored: [u16; 4], has_luma: bool) -> [u16; 4] {
    if !has_luma {
        return stored.map(|paper| FULL - paper);
    }
    let [cyan, magenta, yellow] = from_ycbcr([stored[0], stored[1], stored[2]]);
    [cyan, magenta, yellow, FULL - stored[3]]
}
