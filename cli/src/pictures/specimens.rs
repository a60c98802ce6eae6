//! Writes picture files for tests, byte by byte where no library writes their kind.

use std::collections::BTreeMap;
use std::io::Write;

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::codecs::webp::WebPEncoder;
use image::{DynamicImage, ImageEncoder, ImageFormat};
use moxcms::ColorProfile;

pub const RED: [u8; 3] = [200, 60, 50];
/// That red in ProPhoto RGB, as Little CMS gives it. Taken for sRGB, it is a brown.
pub const WIDE_RED: [u8; 3] = [137, 70, 44];

pub fn wide_profile() -> Vec<u8> {
    ColorProfile::new_pro_photo_rgb().encode().unwrap()
}

/// A press on which full magenta, with any other inks, prints [`RED`], and all else is white.
pub fn press_profile() -> Vec<u8> {
    let mut table = b"mft2\0\0\0\0\x04\x03\x02\0".to_vec();
    table.extend([1_u32, 0, 0, 0, 1, 0, 0, 0, 1].iter().flat_map(|cell| (cell << 16).to_be_bytes()));
    let (straight, white, red) = ([0, 0xFFFF], [0xFF00, 0x8000, 0x8000], [0x786B, 0xB8D4, 0xA949]);
    let corners: Vec<u16> = (0..16).flat_map(|inks| if inks & 0b0100 == 0 { white } else { red }).collect();
    let numbers = [vec![2, 2], straight.repeat(4), corners, straight.repeat(3)].concat();
    table.extend(numbers.iter().flat_map(|number| number.to_be_bytes()));

    let mut profile = vec![0; 128];
    profile[..4].copy_from_slice(&(144 + table.len() as u32).to_be_bytes());
    profile[8..24].copy_from_slice(b"\x02\x10\0\0prtrCMYKLab ");
    profile[36..40].copy_from_slice(b"acsp");
    profile.extend([1, u32::from_be_bytes(*b"A2B0"), 144, table.len() as u32].map(u32::to_be_bytes).concat());
    [profile, table].concat()
}

pub fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat, profile: &[u8]) -> Vec<u8> {
    fn write(picture: &DynamicImage, mut encoder: impl ImageEncoder, profile: &[u8]) {
        if !profile.is_empty() {
            encoder.set_icc_profile(profile.into()).unwrap();
        }
        picture.write_with_encoder(encoder).unwrap();
    }
    let (picture, mut bytes) = (picture.into(), Vec::new());
    match format {
        ImageFormat::Jpeg => write(&picture, JpegEncoder::new_with_quality(&mut bytes, 95), profile),
        ImageFormat::Png => write(&picture, PngEncoder::new(&mut bytes), profile),
        ImageFormat::WebP => write(&picture, WebPEncoder::new_lossless(&mut bytes), profile),
        _ => picture.write_to(&mut std::io::Cursor::new(&mut bytes), format).unwrap(),
    }
    bytes
}

pub fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// From a text of ones and zeros, in which spaces are for the reader.
pub fn bits(text: &str) -> Vec<u8> {
    let digits: Vec<u8> = text.bytes().filter(|digit| *digit != b' ').collect();
    digits
        .chunks(8)
        .map(|byte| byte.iter().zip(0..).map(|(digit, at)| (digit & 1) << (7 - at)).sum())
        .collect()
}

/// A one-bit PNG with a header of this size, and a single row of pixels.
pub fn png_claiming(width: u32, height: u32) -> Vec<u8> {
    let chunk = |kind: &[u8], data: &[u8]| {
        let mut sum = flate2::Crc::new();
        sum.update(&[kind, data].concat());
        [&(data.len() as u32).to_be_bytes(), kind, data, &sum.sum().to_be_bytes()].concat()
    };
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[1, 0, 0, 0, 0]].concat();
    let chunks = [chunk(b"IHDR", &header), chunk(b"IDAT", &deflated(&[0; 100])), chunk(b"IEND", &[])];
    [b"\x89PNG\r\n\x1a\n".to_vec(), chunks.concat()].concat()
}

pub fn jpeg_segment(marker: u8, data: &[u8]) -> Vec<u8> {
    [&[0xFF, marker][..], &(data.len() as u16 + 2).to_be_bytes(), data].concat()
}

/// The tables and the picture of a JPEG of one colour, with data for 16 by 16 pixels. Neither has a start or end.
/// All but its first channel are subsampled.
pub fn flat_jpeg(side: u16, levels: &[u8]) -> [Vec<u8>; 2] {
    // Each size of a block's level has a 4-bit code, and the only other code ends the block.
    let level_codes = [&[0, 0, 0, 0, 12][..], &[0; 12], &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]].concat();
    let end_code = [&[0x10, 1][..], &[0; 16]].concat();
    let steps = [&[0][..], &[8; 64]].concat();
    let tables =
        [jpeg_segment(0xDB, &steps), jpeg_segment(0xC4, &level_codes), jpeg_segment(0xC4, &end_code)];

    let mut frame = [&[8][..], &side.to_be_bytes(), &side.to_be_bytes(), &[levels.len() as u8]].concat();
    let (mut scan, mut blocks) = (vec![levels.len() as u8], String::new());
    for (level, id) in levels.iter().zip(1..) {
        frame.extend([id, if id == 1 { 0x22 } else { 0x11 }, 0]);
        scan.extend([id, 0]);
        let change = i32::from(*level) - 128;
        let size = (32 - change.unsigned_abs().leading_zeros()) as usize;
        let coded = format!("{:032b}", change - i32::from(change < 0));
        blocks +=
            &format!("{size:04b}{}0{}", &coded[32 - size..], "00000".repeat(if id == 1 { 3 } else { 0 }));
    }
    scan.extend([0, 63, 0]);
    let stuffed =
        bits(&blocks).into_iter().flat_map(|byte| if byte == 0xFF { vec![byte, 0] } else { vec![byte] });
    [tables.concat(), [jpeg_segment(0xC0, &frame), jpeg_segment(0xDA, &scan), stuffed.collect()].concat()]
}

pub fn whole_jpeg(parts: &[Vec<u8>]) -> Vec<u8> {
    [&[0xFF, 0xD8][..], &parts.concat(), &[0xFF, 0xD9]].concat()
}

/// The numbers of a TIFF's tags.
pub mod tag {
    pub const KIND: u16 = 254;
    pub const WIDTH: u16 = 256;
    pub const HEIGHT: u16 = 257;
    pub const BITS: u16 = 258;
    pub const COMPRESSION: u16 = 259;
    pub const COLOURS: u16 = 262;
    pub const FILL_ORDER: u16 = 266;
    pub const ORIENTATION: u16 = 274;
    pub const SAMPLES: u16 = 277;
    pub const STRIP_ROWS: u16 = 278;
    pub const RESOLUTIONS: [u16; 2] = [282, 283];
    pub const PLANAR: u16 = 284;
    pub const FAX_OPTIONS: u16 = 292;
    pub const PREDICTOR: u16 = 317;
    pub const PALETTE: u16 = 320;
    pub const TILE_WIDTH: u16 = 322;
    pub const TILE_HEIGHT: u16 = 323;
    pub const EXTRA_SAMPLES: u16 = 338;
    pub const SAMPLE_FORMAT: u16 = 339;
    pub const JPEG_TABLES: u16 = 347;
    pub const PROFILE: u16 = 34_675;
}

// The types of their values.
const SHORT: usize = 3;
const LONG: usize = 4;
const RATIONAL: usize = 5;
const UNDEFINED: usize = 7;

#[derive(Clone)]
enum Value {
    Numbers(Vec<u32>),
    Bytes(Vec<u8>),
}

#[derive(Clone)]
pub struct Directory {
    tags: BTreeMap<u16, Value>,
    chunks: Vec<Vec<u8>>,
}

impl Directory {
    /// `colours` is the photometric interpretation.
    pub fn new([width, height]: [u32; 2], colours: u32, bits: &[u32], chunks: Vec<Vec<u8>>) -> Self {
        Self { tags: BTreeMap::new(), chunks }
            .with(tag::WIDTH, &[width])
            .with(tag::HEIGHT, &[height])
            .with(tag::COLOURS, &[colours])
            .with(tag::BITS, bits)
            .with(tag::SAMPLES, &[bits.len() as u32])
    }

    /// Every pixel has these 8-bit samples.
    pub fn flat(size: [u32; 2], colours: u32, pixel: &[u8]) -> Self {
        Self::new(size, colours, &vec![8; pixel.len()], vec![pixel.repeat((size[0] * size[1]) as usize)])
    }

    pub fn with(mut self, tag: u16, numbers: &[u32]) -> Self {
        self.tags.insert(tag, Value::Numbers(numbers.into()));
        self
    }

    pub fn with_bytes(mut self, tag: u16, bytes: &[u8]) -> Self {
        self.tags.insert(tag, Value::Bytes(bytes.into()));
        self
    }

    pub fn tiled(self, [width, height]: [u32; 2]) -> Self {
        self.with(tag::TILE_WIDTH, &[width]).with(tag::TILE_HEIGHT, &[height])
    }

    pub fn file(self) -> Vec<u8> {
        tiff(&[self])
    }
}

pub fn tiff(directories: &[Directory]) -> Vec<u8> {
    written(b"II\x2A\0", directories)
}

/// It is also big-endian.
pub fn big_tiff(directories: &[Directory]) -> Vec<u8> {
    written(b"MM\0\x2B\0\x08\0\0", directories)
}

fn written(start: &[u8], directories: &[Directory]) -> Vec<u8> {
    // In both kinds, an offset is as long as the file's start.
    let (offset_bytes, is_big) = (start.len(), start[0] == b'M');
    let number = |value: usize, bytes: usize| match is_big {
        true => (value as u64).to_be_bytes()[8 - bytes..].to_vec(),
        false => (value as u64).to_le_bytes()[..bytes].to_vec(),
    };
    let mut file = [start, &number(0, offset_bytes)].concat();
    for directory in directories {
        let link = file.len() - offset_bytes..file.len();
        let (mut starts, mut lengths) = (Vec::new(), Vec::new());
        for chunk in &directory.chunks {
            starts.push(file.len() as u32);
            lengths.push(chunk.len() as u32);
            file.extend(chunk);
        }
        let places = if directory.tags.contains_key(&tag::TILE_WIDTH) { [324, 325] } else { [273, 279] };
        let tags = directory.clone().with(places[0], &starts).with(places[1], &lengths).tags;
        let mut entries = number(tags.len(), if is_big { 8 } else { 2 });
        for (tag, value) in tags {
            let (kind, count, mut bytes) = match value {
                Value::Bytes(bytes) => (UNDEFINED, bytes.len(), bytes),
                Value::Numbers(all) => {
                    let (kind, count, bytes) = match all.iter().max() {
                        _ if tag::RESOLUTIONS.contains(&tag) => (RATIONAL, 1, 4),
                        Some(..=0xFFFF) => (SHORT, all.len(), 2),
                        _ => (LONG, all.len(), 4),
                    };
                    (kind, count, all.iter().flat_map(|one| number(*one as usize, bytes)).collect())
                }
            };
            if bytes.len() > offset_bytes {
                let offset = number(file.len(), offset_bytes);
                file.extend(std::mem::replace(&mut bytes, offset));
            }
            bytes.resize(offset_bytes, 0);
            entries.extend(
                [number(tag.into(), 2), number(kind, 2), number(count, offset_bytes), bytes].concat(),
            );
        }
        file.splice(link, number(file.len(), offset_bytes));
        file.extend([entries, number(0, offset_bytes)].concat());
    }
    file
}
