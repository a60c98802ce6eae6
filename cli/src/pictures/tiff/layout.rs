//! How a directory's pixels lie in the file, checked against the limits before any is read.

use std::ops::Range;

use anyhow::{Result, anyhow, bail, ensure};
use tiff::tags::{IfdPointer, Tag};

use super::fax::Coding;
use super::tags::{Tags, Tiff};
use crate::pictures::canvas::{Alpha, Samples};
use crate::pictures::colour::Model;
use crate::pictures::header::damaged;
use crate::pictures::size::Size;

const MOST_SAMPLES: usize = 16;
/// Blank tiles may share their bytes. A larger picture made so would let a tiny file take minutes.
const MOST_SHARED_PIXELS: u64 = 100_000_000;

const T4_OPTIONS: Tag = Tag::Unknown(292);
const INK_SET: Tag = Tag::Unknown(332);

#[derive(Clone, Copy, PartialEq)]
pub enum Compression {
    None,
    Fax(Coding),
    Lzw,
    Jpeg,
    Deflate,
    PackBits,
    WebP,
}

/// What must be done to the stored samples to make them the model's.
#[derive(PartialEq)]
pub enum Meaning {
    Plain,
    WhiteIsZero,
    Palette(Vec<[u16; 3]>),
    /// With the size of the blocks that share a colour.
    YCbCr(Size),
    SignedLab,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Predictor {
    None,
    Horizontal,
    Float,
}

pub struct Layout {
    pub size: Size,
    /// Of a row once its meaning is applied.
    pub samples: Samples,
    pub meaning: Meaning,
    pub bits: usize,
    pub is_float: bool,
    pub is_big_endian: bool,
    pub has_reversed_bits: bool,
    pub compression: Compression,
    pub predictor: Predictor,
    pub jpeg_tables: Vec<u8>,
    /// Whether the colours of a JPEG inside are stored as they are.
    pub is_rgb: bool,
    /// Each sample has a plane of its own, or one has them all.
    pub planes: usize,
    pub samples_in_a_plane: usize,
    /// Of a strip or tile.
    pub chunk: Size,
    /// Where each is in the file: left to right, top to bottom, and then plane by plane.
    pub chunks: Vec<Range<u64>>,
}

fn unsupported(what: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("it is a TIFF with {what}, which cannot be read; save it as an RGB TIFF with LZW compression")
}

impl Layout {
    pub fn read(tiff: &mut Tiff, at: IfdPointer) -> Result<Self> {
        let (directory, file_length, is_big_endian) =
            (tiff.directory(at)?, tiff.length, tiff.is_big_endian());
        let tags = &mut tiff.tags(&directory);
        let size = tags.size()?;
        size.check()?;
        let stored: usize = tags.number(Tag::SamplesPerPixel)?.unwrap_or(1);
        ensure!((1..=MOST_SAMPLES).contains(&stored), unsupported(format!("{stored} channels")));
        let planes = if tags.number(Tag::PlanarConfiguration)? == Some(2) { stored } else { 1 };
        let (compression, (bits, is_float)) = (compression(tags)?, depth(tags)?);
        let (model, meaning) = colours(tags, bits, compression == Compression::Jpeg && planes == 1)?;
        let (chunk, chunks) = chunks(tags, size)?;
        let mut layout = Self {
            size,
            samples: samples(tags, model, &meaning, stored)?,
            meaning,
            bits,
            is_float,
            is_big_endian,
            has_reversed_bits: tags.number(Tag::FillOrder)? == Some(2) && compression != Compression::Jpeg,
            compression,
            predictor: predictor(tags, compression)?,
            jpeg_tables: tags.bytes(Tag::JPEGTables)?.unwrap_or_default(),
            is_rgb: tags.number(Tag::PhotometricInterpretation)? == Some(2),
            planes,
            samples_in_a_plane: stored / planes,
            chunk,
            chunks,
        };
        layout.check_samples()?;
        layout.check_chunks(file_length)?;
        layout.split_plain_strips();
        let band = (layout.across() * planes * layout.row_bytes()) as u64 * u64::from(layout.chunk.height);
        size.check_memory(band)?;
        Ok(layout)
    }

    pub fn across(&self) -> usize {
        self.size.width.div_ceil(self.chunk.width) as usize
    }

    pub fn down(&self) -> usize {
        self.size.height.div_ceil(self.chunk.height) as usize
    }

    /// Of one chunk, unpacked.
    pub fn row_bytes(&self) -> usize {
        (self.chunk.width as usize * self.samples_in_a_plane * self.bits).div_ceil(8)
    }

    /// The size of the blocks that share a colour, if they are more than a pixel.
    pub fn blocks(&self) -> Option<Size> {
        match self.meaning {
            Meaning::YCbCr(block) if block.pixels() > 1 => Some(block),
            _ => None,
        }
    }

    fn check_samples(&self) -> Result<()> {
        let suits_compression = match self.compression {
            Compression::Fax(_) => self.bits * self.samples_in_a_plane == 1,
            Compression::Jpeg | Compression::WebP => self.bits == 8 && self.blocks().is_none(),
            _ => true,
        };
        let suits_predictor = match self.predictor {
            Predictor::None => true,
            Predictor::Horizontal => matches!(self.bits, 8 | 16 | 32),
            Predictor::Float => self.is_float,
        };
        let suits_blocks = self.blocks().is_none() || (self.bits, self.samples_in_a_plane) == (8, 3);
        let what = format!("{}-bit samples stored in this way", self.bits);
        ensure!(suits_compression && suits_predictor && suits_blocks, unsupported(what));
        Ok(())
    }

    fn check_chunks(&self, file_length: u64) -> Result<()> {
        let needed = self.across() * self.down() * self.planes;
        ensure!(self.chunks.len() == needed, damaged(format!("the wrong number of parts for {}", self.size)));
        ensure!(self.chunks.iter().all(|chunk| chunk.start <= file_length), damaged("a part is missing"));
        let packed =
            self.chunks.iter().fold(0, |sum: u64, chunk| sum.saturating_add(chunk.end - chunk.start));
        let is_whole = packed <= file_length || self.size.pixels() <= MOST_SHARED_PIXELS;
        ensure!(is_whole, damaged(format!("too short for {}", self.size)));
        Ok(())
    }

    /// Scanners write a whole picture as one strip, which need not be held whole if it is not compressed.
    fn split_plain_strips(&mut self) {
        if self.compression != Compression::None || self.across() > 1 || self.blocks().is_some() {
            return;
        }
        let (row_bytes, rows) = (self.row_bytes() as u64, u64::from(self.chunk.height));
        let rows_of = |plane: &[Range<u64>]| {
            let starts = plane.iter().flat_map(|strip| (0..rows).map(|row| strip.start + row * row_bytes));
            starts.take(self.size.height as usize).map(|start| start..start + row_bytes).collect::<Vec<_>>()
        };
        self.chunks = self.chunks.chunks(self.down()).flat_map(rows_of).collect();
        self.chunk.height = 1;
    }
}

fn compression(tags: &mut Tags) -> Result<Compression> {
    Ok(match tags.number(Tag::Compression)?.unwrap_or(1_u32) {
        1 => Compression::None,
        2 => Compression::Fax(Coding::Huffman),
        3 if tags.number(T4_OPTIONS)?.unwrap_or(0_u32) & 1 == 1 => Compression::Fax(Coding::Group3Mixed),
        3 => Compression::Fax(Coding::Group3),
        4 => Compression::Fax(Coding::Group4),
        5 => Compression::Lzw,
        7 => Compression::Jpeg,
        8 | 32_946 => Compression::Deflate,
        32_773 => Compression::PackBits,
        50_001 => Compression::WebP,
        6 => bail!(unsupported("old-style JPEG compression")),
        33_003..=33_005 | 34_712 => bail!(unsupported("JPEG 2000 compression")),
        50_000 => bail!(unsupported("Zstandard compression")),
        other => bail!(unsupported(format!("compression number {other}"))),
    })
}

/// A sample's bits, and whether it is a float.
fn depth(tags: &mut Tags) -> Result<(usize, bool)> {
    let each: Vec<usize> = tags.numbers(Tag::BitsPerSample)?;
    let bits = each.first().copied().unwrap_or(1);
    ensure!(each.iter().all(|own| *own == bits), unsupported("channels of different depths"));
    let is_lab = tags.number(Tag::PhotometricInterpretation)? == Some(8);
    match (tags.number(Tag::SampleFormat)?.unwrap_or(1_u32), bits) {
        (1 | 4, 1..=16 | 32) => Ok((bits, false)),
        (2, 8 | 16) if is_lab => Ok((bits, false)),
        (3, 32) if !is_lab => Ok((bits, true)),
        _ => Err(unsupported(format!("{bits}-bit samples of this kind"))),
    }
}

/// The JPEG decoder turns YCbCr into RGB itself.
fn colours(tags: &mut Tags, bits: usize, is_jpeg: bool) -> Result<(Model, Meaning)> {
    Ok(match tags.number(Tag::PhotometricInterpretation)?.unwrap_or(0_u32) {
        0 => (Model::Grey, Meaning::WhiteIsZero),
        1 => (Model::Grey, Meaning::Plain),
        2 => (Model::Rgb, Meaning::Plain),
        3 if bits <= 16 => (Model::Rgb, Meaning::Palette(palette(tags, bits)?)),
        5 if tags.number(INK_SET)? != Some(2) => (Model::Cmyk, Meaning::Plain),
        6 if is_jpeg => (Model::Rgb, Meaning::Plain),
        6 => match tags.numbers(Tag::ChromaSubsampling)?[..] {
            [width @ (1 | 2 | 4), height @ (1 | 2 | 4)] => {
                (Model::Rgb, Meaning::YCbCr(Size { width, height }))
            }
            _ => (Model::Rgb, Meaning::YCbCr(Size { width: 2, height: 2 })),
        },
        8 => (Model::Lab, Meaning::SignedLab),
        9 => (Model::Lab, Meaning::Plain),
        other => bail!(unsupported(format!("colours of kind {other}"))),
    })
}

fn palette(tags: &mut Tags, bits: usize) -> Result<Vec<[u16; 3]>> {
    let (levels, count): (Vec<u16>, usize) = (tags.numbers(Tag::ColorMap)?, 1 << bits);
    ensure!(levels.len() == 3 * count, damaged("its palette is the wrong length"));
    // Old programs wrote 8-bit levels.
    let scale = if levels.iter().all(|level| *level < 256) { 257 } else { 1 };
    Ok((0..count).map(|index| [0, 1, 2].map(|channel| levels[channel * count + index] * scale)).collect())
}

fn samples(tags: &mut Tags, model: Model, meaning: &Meaning, stored: usize) -> Result<Samples> {
    let per_pixel = if matches!(meaning, Meaning::Palette(_)) { stored + 2 } else { stored };
    ensure!(per_pixel >= model.channels(), unsupported(format!("only {stored} of its channels")));
    let alpha = match tags.number::<u32>(Tag::ExtraSamples)? {
        _ if per_pixel == model.channels() => Alpha::None,
        Some(1) => Alpha::Premultiplied,
        Some(2) | None => Alpha::Straight,
        // Such as a scanner's infrared.
        Some(_) => Alpha::None,
    };
    Ok(Samples { model, alpha, per_pixel })
}

fn predictor(tags: &mut Tags, compression: Compression) -> Result<Predictor> {
    Ok(match tags.number::<u32>(Tag::Predictor)? {
        _ if !matches!(compression, Compression::Lzw | Compression::Deflate) => Predictor::None,
        None | Some(1) => Predictor::None,
        Some(2) => Predictor::Horizontal,
        Some(3) => Predictor::Float,
        Some(other) => bail!(unsupported(format!("predictor number {other}"))),
    })
}

fn chunks(tags: &mut Tags, size: Size) -> Result<(Size, Vec<Range<u64>>)> {
    let chunk = match tags.number(Tag::TileWidth)?.zip(tags.number(Tag::TileLength)?) {
        Some((width, height)) => Size { width, height },
        None => Size { height: tags.number(Tag::RowsPerStrip)?.unwrap_or(u32::MAX).min(size.height), ..size },
    };
    chunk.check().map_err(|_| damaged(format!("its parts are {chunk}")))?;
    let (starts, lengths): (Vec<u64>, Vec<u64>) = match tags.has(Tag::TileOffsets) {
        true => (tags.numbers(Tag::TileOffsets)?, tags.numbers(Tag::TileByteCounts)?),
        false => (tags.numbers(Tag::StripOffsets)?, tags.numbers(Tag::StripByteCounts)?),
    };
    let place = |(start, length): (u64, u64)| start..start.saturating_add(length);
    Ok((chunk, starts.into_iter().zip(lengths).map(place).collect()))
}
