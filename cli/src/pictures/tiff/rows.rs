//! Reads a TIFF's pixels one band of strips or tiles at a time.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use image::RgbImage;

use super::layout::{Layout, Meaning, Predictor};
use super::packing::unpack;
use crate::pictures::canvas::Canvas;
use crate::pictures::colour::{FULL, from_ycbcr, widened};
use crate::pictures::header::Header;

/// No compression makes its rows longer than this, whatever length the file claims for them.
const MOST_GROWTH: u64 = 8;
const MOST_OVERHEAD_BYTES: u64 = 1 << 20;

pub fn pixels(path: &Path, header: &Header, layout: &Layout) -> Result<RgbImage> {
    let mut file = File::open(path)?;
    let mut canvas = Canvas::new(layout.size, layout.samples, &header.profile)?;
    let (row_bytes, chunk_rows) = (layout.row_bytes(), layout.chunk.height as usize);
    for down in 0..layout.down() {
        let rows = chunk_rows.min(layout.size.height as usize - down * chunk_rows);
        let in_band = layout.chunks.chunks(layout.across()).skip(down).step_by(layout.down()).flatten();
        let unpacked = |place| unpack(read(&mut file, place, row_bytes * chunk_rows)?, layout, rows);
        let mut band = in_band.map(unpacked).collect::<Result<Vec<_>>>()?;
        for row in 0..rows {
            let mut planes = vec![Vec::new(); layout.planes];
            for (index, chunk) in band.iter_mut().enumerate() {
                add_samples(
                    &mut chunk[row * row_bytes..][..row_bytes],
                    layout,
                    &mut planes[index / layout.across()],
                );
            }
            canvas.push_row(&in_model(interleaved(planes, layout), layout))?;
        }
    }
    canvas.finish()
}

fn read(file: &mut File, place: &Range<u64>, unpacked_length: usize) -> Result<Vec<u8>> {
    let length = (place.end - place.start).min(unpacked_length as u64 * MOST_GROWTH + MOST_OVERHEAD_BYTES);
    let mut packed = Vec::new();
    file.seek(SeekFrom::Start(place.start))?;
    file.take(length).read_to_end(&mut packed)?;
    Ok(packed)
}

/// Adds the samples of one chunk's row, each scaled to 16 bits.
fn add_samples(bytes: &mut [u8], layout: &Layout, samples: &mut Vec<u16>) {
    let (step, is_predicted) = (layout.samples_in_a_plane, layout.predictor != Predictor::None);
    let start = samples.len();
    match layout.bits {
        8 => {
            if is_predicted {
                accumulate(bytes, step, u8::wrapping_add);
            }
            samples.extend(bytes.iter().copied().map(widened));
        }
        16 => {
            let number = if layout.is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            samples.extend(bytes.as_chunks().0.iter().copied().map(number));
            if is_predicted {
                accumulate(&mut samples[start..], step, u16::wrapping_add);
            }
        }
        32 => samples.extend(words(bytes, layout).into_iter().map(|word| match layout.is_float {
            true => (f32::from_bits(word) * f32::from(FULL)) as u16,
            false => (word >> 16) as u16,
        })),
        bits => {
            let sample = |index: usize| {
                let bit = |at: usize| u32::from(bytes[at / 8] >> (7 - at % 8) & 1);
                let value = (index * bits..(index + 1) * bits).fold(0, |value, at| value << 1 | bit(at));
                (value * u32::from(FULL) / ((1 << bits) - 1)) as u16
            };
            samples.extend((0..layout.chunk.width as usize * step).map(sample));
        }
    }
}

fn words(bytes: &mut [u8], layout: &Layout) -> Vec<u32> {
    if layout.predictor == Predictor::Float {
        // The row has every sample's first byte, then every second, and so on.
        accumulate(bytes, layout.samples_in_a_plane, u8::wrapping_add);
        let count = bytes.len() / 4;
        return (0..count)
            .map(|at| u32::from_be_bytes([0, 1, 2, 3].map(|byte| bytes[byte * count + at])))
            .collect();
    }
    let number = if layout.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let mut words: Vec<u32> = bytes.as_chunks().0.iter().copied().map(number).collect();
    if layout.predictor == Predictor::Horizontal {
        accumulate(&mut words, layout.samples_in_a_plane, u32::wrapping_add);
    }
    words
}

/// A predictor stores each value as its difference from the pixel before.
fn accumulate<T: Copy>(values: &mut [T], step: usize, add: impl Fn(T, T) -> T) {
    for at in step..values.len() {
        values[at] = add(values[at], values[at - step]);
    }
}

/// Also drops what the last tile has beyond the picture's edge.
fn interleaved(mut planes: Vec<Vec<u16>>, layout: &Layout) -> Vec<u16> {
    let width = layout.size.width as usize;
    if let [only] = &mut planes[..] {
        only.truncate(width * layout.samples_in_a_plane);
        return std::mem::take(only);
    }
    (0..width).flat_map(|x| planes.iter().map(move |plane| plane[x])).collect()
}

fn in_model(mut row: Vec<u16>, layout: &Layout) -> Vec<u16> {
    let stored = layout.planes * layout.samples_in_a_plane;
    let pixels = row.chunks_exact_mut(stored);
    match &layout.meaning {
        Meaning::Plain => {}
        Meaning::WhiteIsZero => pixels.for_each(|pixel| pixel[0] = FULL - pixel[0]),
        Meaning::YCbCr(_) => {
            pixels.filter_map(<[u16]>::first_chunk_mut).for_each(|pixel| *pixel = from_ycbcr(*pixel))
        }
        Meaning::SignedLab => {
            pixels.flat_map(|pixel| &mut pixel[1..3]).for_each(|axis| *axis = unsigned(*axis, layout.bits))
        }
        Meaning::Palette(colours) => {
            // Scaling a sample to 16 bits left its own at the top.
            let colour = |index: u16| colours[usize::from(index) >> (16 - layout.bits)];
            return pixels
                .flat_map(|pixel| colour(pixel[0]).into_iter().chain(pixel[1..].iter().copied()))
                .collect();
        }
    }
    row
}

/// Lab's a or b, with 128 added.
fn unsigned(axis: u16, bits: usize) -> u16 {
    let moved = axis ^ 0x8000;
    if bits == 8 { widened((moved >> 8) as u8) } else { moved.saturating_add(moved >> 8) }
}
