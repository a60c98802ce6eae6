//! Takes a picture row by row, and keeps it in sRGB, on white, and at most twice the size that is published.

use anyhow::{Context, Result};
use image::RgbImage;

use super::colour::{Converter, FULL, Model, Profile, times};
use super::size::{LARGEST, Size};

/// What follows a pixel's colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alpha {
    None,
    Straight,
    Premultiplied,
}

/// How a row's samples are arranged.
#[derive(Clone, Copy, Debug)]
pub struct Samples {
    pub model: Model,
    pub alpha: Alpha,
    /// Any after the colour and its alpha are ignored.
    pub per_pixel: usize,
}

pub struct Canvas {
    samples: Samples,
    converter: Converter,
    size: Size,
    /// The side of each square of pixels that becomes one.
    shrink: usize,
    rows_taken: usize,
    colours: Vec<u16>,
    row: Vec<[u16; 3]>,
    /// Of the squares that are being filled.
    sums: Vec<[u32; 3]>,
    kept: Vec<u8>,
}

impl Canvas {
    pub fn new(size: Size, samples: Samples, profile: &Profile) -> Result<Self> {
        let (width, shrink) = (size.width as usize, (size.longest() / LARGEST).max(1) as usize);
        let converter = Converter::new(samples.model, profile);
        Ok(Self {
            samples,
            converter: converter.ok().context("its colour profile cannot be used; save it again as sRGB")?,
            size,
            shrink,
            rows_taken: 0,
            colours: Vec::new(),
            row: vec![[0; 3]; width],
            sums: vec![[0; 3]; width.div_ceil(shrink)],
            kept: Vec::new(),
        })
    }

    pub fn push_row(&mut self, row: &[u16]) -> Result<()> {
        if self.samples.per_pixel == self.samples.model.channels() {
            self.converter.convert(row, &mut self.row)?;
        } else {
            self.convert_on_white(row)?;
        }
        for (sum, pixels) in self.sums.iter_mut().zip(self.row.chunks(self.shrink)) {
            for pixel in pixels {
                *sum = [
                    sum[0] + u32::from(pixel[0]),
                    sum[1] + u32::from(pixel[1]),
                    sum[2] + u32::from(pixel[2]),
                ];
            }
        }
        self.rows_taken += 1;
        if self.rows_taken.is_multiple_of(self.shrink) || self.rows_taken == self.size.height as usize {
            self.keep_sums();
        }
        Ok(())
    }

    /// JPEG has no transparency, and cut-outs would otherwise stand on black.
    fn convert_on_white(&mut self, row: &[u16]) -> Result<()> {
        let Samples { model, alpha, per_pixel } = self.samples;
        let opacity = |pixel: &[u16]| if alpha == Alpha::None { FULL } else { pixel[model.channels()] };
        self.colours.clear();
        for pixel in row.chunks_exact(per_pixel) {
            let share = u32::from(if alpha == Alpha::Premultiplied { opacity(pixel).max(1) } else { FULL });
            let whole = |sample: &u16| (u32::from(*sample) * u32::from(FULL) / share).min(FULL.into()) as u16;
            self.colours.extend(pixel[..model.channels()].iter().map(whole));
        }
        self.converter.convert(&self.colours, &mut self.row)?;
        for (rgb, opacity) in self.row.iter_mut().zip(row.chunks_exact(per_pixel).map(opacity)) {
            *rgb = rgb.map(|level| times(level, opacity) + (FULL - opacity));
        }
        Ok(())
    }

    fn keep_sums(&mut self) {
        let rows = (self.rows_taken - 1) % self.shrink + 1;
        for (sum, pixels) in self.sums.iter_mut().zip(self.row.chunks(self.shrink)) {
            let divisor = (rows * pixels.len()) as u32 * 257;
            self.kept.extend(std::mem::take(sum).map(|sum| ((sum + divisor / 2) / divisor) as u8));
        }
    }

    pub fn finish(self) -> Result<RgbImage> {
        let height = self.size.height.div_ceil(self.shrink as u32);
        RgbImage::from_raw(self.sums.len() as u32, height, self.kept).context("some of its rows are missing")
    }
}
