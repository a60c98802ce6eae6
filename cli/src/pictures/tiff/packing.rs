//! Unpacks one strip or tile, never to more bytes than its rows should have.

use std::io::{Cursor, Read};

use anyhow::{Result, ensure};
use image::codecs::webp::WebPDecoder;
use image::{DynamicImage, ImageDecoder};
use weezl::{BitOrder, LzwStatus};
use zune_jpeg::zune_core::bytestream::ZCursor;

use super::fax;
use super::layout::{Compression, Layout};
use crate::pictures::header::damaged;
use crate::pictures::jpeg::Jpeg;
use crate::pictures::size::Size;

/// A JPEG may be padded to whole blocks.
const JPEG_BLOCK: u32 = 16;

/// Gives at least `rows` rows of [`Layout::row_bytes`].
pub fn unpack(mut packed: Vec<u8>, layout: &Layout, rows: usize) -> Result<Vec<u8>> {
    if layout.has_reversed_bits {
        packed.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    }
    let width = layout.chunk.width as usize;
    let length = layout.blocks().map_or(rows * layout.row_bytes(), |block| {
        let blocks = width.div_ceil(block.width as usize) * rows.div_ceil(block.height as usize);
        blocks * (block.pixels() as usize + 2)
    });
    let unpacked = match layout.compression {
        Compression::None => packed,
        Compression::Fax(coding) => fax::unpack(packed, coding, width, rows)?,
        Compression::Lzw => lzw(&packed, length),
        Compression::Deflate => deflate(&packed, length)?,
        Compression::PackBits => pack_bits(&packed, length),
        Compression::Jpeg => jpeg(&packed, layout)?,
        Compression::WebP => webp(&packed, layout)?,
    };
    ensure!(unpacked.len() >= length, damaged(format!("too short for {}", layout.size)));
    Ok(match layout.blocks() {
        Some(block) => pixels_of_blocks(&unpacked, block, width, rows),
        None => unpacked,
    })
}

fn lzw(mut packed: &[u8], length: usize) -> Vec<u8> {
    let mut decoder = match packed {
        // Before TIFF 6 the bits ran the other way.
        [0, second, ..] if second & 1 == 1 => weezl::decode::Decoder::new(BitOrder::Lsb, 8),
        _ => weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let (mut unpacked, mut piece) = (Vec::new(), vec![0; length.min(1 << 16)]);
    while unpacked.len() < length {
        let step = decoder.decode_bytes(packed, &mut piece);
        packed = &packed[step.consumed_in..];
        unpacked.extend(&piece[..step.consumed_out]);
        if !matches!(step.status, Ok(LzwStatus::Ok)) {
            break;
        }
    }
    unpacked
}

fn deflate(packed: &[u8], length: usize) -> Result<Vec<u8>> {
    let mut unpacked = Vec::new();
    flate2::bufread::ZlibDecoder::new(packed)
        .take(length as u64)
        .read_to_end(&mut unpacked)
        .map_err(damaged)?;
    Ok(unpacked)
}

fn pack_bits(packed: &[u8], length: usize) -> Vec<u8> {
    let (mut unpacked, mut bytes) = (Vec::new(), packed.iter().copied());
    while let Some(count) = bytes.next().filter(|_| unpacked.len() < length).map(usize::from) {
        match count {
            ..128 => unpacked.extend(bytes.by_ref().take(count + 1)),
            128 => {}
            _ => unpacked.extend(bytes.next().into_iter().cycle().take(257 - count)),
        }
    }
    unpacked
}

fn jpeg(packed: &[u8], layout: &Layout) -> Result<Vec<u8>> {
    // The shared tables are a JPEG with no picture, so its end and the chunk's start are dropped.
    let whole = match (layout.jpeg_tables.split_last_chunk::<2>(), packed.get(2..)) {
        (Some((tables, _end)), Some(picture)) => [tables, picture].concat(),
        _ => packed.to_vec(),
    };
    let jpeg = Jpeg::new(ZCursor::new(whole))?;
    let size = jpeg.size;
    check_fit(size, jpeg.channels == layout.samples_in_a_plane, layout)?;
    Ok(cropped(jpeg.unpack(layout.is_rgb)?, size, layout))
}

fn webp(packed: &[u8], layout: &Layout) -> Result<Vec<u8>> {
    let decoder = WebPDecoder::new(Cursor::new(packed)).map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    let size = Size { width, height };
    check_fit(size, matches!(layout.samples_in_a_plane, 3 | 4), layout)?;
    let picture = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    let has_alpha = layout.samples_in_a_plane == 4;
    Ok(cropped(
        if has_alpha { picture.into_rgba8().into_raw() } else { picture.into_rgb8().into_raw() },
        size,
        layout,
    ))
}

/// A picture inside has a size of its own, which the limits have not seen.
fn check_fit(size: Size, has_right_channels: bool, layout: &Layout) -> Result<()> {
    let Size { width, height } = layout.chunk;
    let fits = (width..=width.next_multiple_of(JPEG_BLOCK)).contains(&size.width)
        && size.height <= height.next_multiple_of(JPEG_BLOCK);
    ensure!(fits && has_right_channels, damaged(format!("a part of {size} does not fit")));
    Ok(())
}

fn cropped(samples: Vec<u8>, size: Size, layout: &Layout) -> Vec<u8> {
    if size.width == layout.chunk.width {
        return samples;
    }
    let rows = samples.chunks_exact(size.width as usize * layout.samples_in_a_plane);
    rows.flat_map(|row| &row[..layout.row_bytes()]).copied().collect()
}

/// A block is the luma of each of its pixels, and then the two chromas that they share.
fn pixels_of_blocks(blocks: &[u8], block: Size, width: usize, rows: usize) -> Vec<u8> {
    let (across, down, lumas) = (block.width as usize, block.height as usize, block.pixels() as usize);
    let pixel = |x: usize, y: usize| {
        let own = &blocks[(y / down * width.div_ceil(across) + x / across) * (lumas + 2)..];
        [own[y % down * across + x % across], own[lumas], own[lumas + 1]]
    };
    (0..rows).flat_map(|y| (0..width).flat_map(move |x| pixel(x, y))).collect()
}
