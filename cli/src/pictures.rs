//! Measures and scales the pictures that lie beside a collection file.

use std::path::Path;

use anyhow::Result;
use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageReader, Rgb, RgbImage};

/// Longest sides, in pixels.
pub const THUMBNAIL: u32 = 240;
pub const RESOLUTIONS: [(&str, u32); 3] = [("small", 480), ("medium", 1_000), ("large", 2_400)];

const JPEG_QUALITY: u8 = 82;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    /// Scaled down, never up, until neither side is longer than `longest`.
    pub fn within(self, longest: u32) -> Self {
        let scale = (f64::from(longest) / f64::from(self.width.max(self.height).max(1))).min(1.0);
        let side = |length: u32| ((f64::from(length) * scale).round() as u32).max(1);
        Self { width: side(self.width), height: side(self.height) }
    }
}

fn decoder(path: &Path) -> Result<impl ImageDecoder> {
    Ok(ImageReader::open(path)?.with_guessed_format()?.into_decoder()?)
}

/// The size as shown, once the camera's rotation is applied.
pub fn measure(path: &Path) -> Result<Size> {
    use Orientation::*;
    let mut decoder = decoder(path)?;
    let (width, height) = decoder.dimensions();
    Ok(match decoder.orientation()? {
        Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => Size { width: height, height: width },
        _ => Size { width, height },
    })
}

pub fn open(path: &Path) -> Result<DynamicImage> {
    let mut decoder = decoder(path)?;
    // The default limit, 512 MB decoded, turns an absurd picture into an error.
    image::Limits::default().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}

pub fn scaled_jpeg(picture: &DynamicImage, longest: u32) -> Result<Vec<u8>> {
    let size = Size { width: picture.width(), height: picture.height() }.within(longest);
    let scaled =
        picture.resize_exact(size.width, size.height, image::imageops::FilterType::Triangle).into_rgba8();
    // JPEG has no transparency, and cut-outs would otherwise stand on black.
    let on_white = RgbImage::from_fn(size.width, size.height, |x, y| {
        let [red, green, blue, alpha] = scaled.get_pixel(x, y).0.map(u32::from);
        Rgb([red, green, blue].map(|channel| ((channel * alpha + 255 * (255 - alpha)) / 255) as u8))
    });
    let mut jpeg = Vec::new();
    on_white.write_with_encoder(JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY))?;
    Ok(jpeg)
}
