//! The fax codings of ITU T.4 and T.6. The `fax` crate has their codes, but no decoder for two of the four.

use anyhow::Result;
use fax::maps::{Mode, black, mode, white};
use fax::{BitReader, slice_reader};

use crate::pictures::header::damaged;

/// A line of Group 3 starts with at least this many zeros, and a one.
const LINE_START_ZEROS: u32 = 11;

#[derive(Clone, Copy, PartialEq)]
pub enum Coding {
    /// Lines of runs, each from a new byte.
    Huffman,
    /// Lines of runs.
    Group3,
    /// Each line says whether it is runs or differences.
    Group3Mixed,
    /// Lines of differences from the line above.
    Group4,
}

/// Where a line's colour changes, starting from white.
type Changes = Vec<usize>;

/// A bit a pixel, with 1 for black.
pub fn unpack(mut packed: Vec<u8>, coding: Coding, width: usize, rows: usize) -> Result<Vec<u8>> {
    // The last code is looked up with the bits after it.
    packed.extend([0; 4]);
    let bits = &mut slice_reader(&packed);
    let (mut unpacked, mut above) = (Vec::new(), Changes::new());
    for _ in 0..rows {
        above = line(bits, coding, width, above).ok_or_else(|| damaged("a line of the fax is unreadable"))?;
        let start = unpacked.len();
        unpacked.resize(start + width.div_ceil(8), 0);
        for run in above.chunks(2) {
            for x in run[0]..run.get(1).map_or(width, |end| width.min(*end)) {
                unpacked[start + x / 8] |= 0x80 >> (x % 8);
            }
        }
    }
    Ok(unpacked)
}

fn line(bits: &mut impl BitReader, coding: Coding, width: usize, above: Changes) -> Option<Changes> {
    match coding {
        Coding::Huffman => {
            bits.consume(bits.bits_to_byte_boundary()).ok()?;
            runs(bits, width)
        }
        Coding::Group3 | Coding::Group3Mixed => {
            find_line_start(bits)?;
            let has_runs = coding == Coding::Group3 || bit(bits)?;
            let line = if has_runs { runs(bits, width) } else { differences(bits, width, &above) };
            // As a fax machine does with a line that the telephone spoilt.
            line.or(Some(above))
        }
        Coding::Group4 => differences(bits, width, &above),
    }
}

fn bit(bits: &mut impl BitReader) -> Option<bool> {
    let bit = bits.peek(1)?;
    bits.consume(1).ok().map(|()| bit == 1)
}

fn find_line_start(bits: &mut impl BitReader) -> Option<()> {
    let mut zeros = 0_u32;
    loop {
        zeros = match bit(bits)? {
            true if zeros >= LINE_START_ZEROS => return Some(()),
            true => 0,
            false => zeros.saturating_add(1),
        };
    }
}

/// Adds the end of a run from `start`, in the colour that the line has come to.
fn run(bits: &mut impl BitReader, start: usize, changes: &mut Changes) -> Option<usize> {
    let mut end = start;
    loop {
        let length = if changes.len().is_multiple_of(2) { white::decode(bits) } else { black::decode(bits) }?;
        end += usize::from(length);
        // A multiple of 64 is followed by the remainder.
        if length < 64 {
            changes.push(end);
            return Some(end);
        }
    }
}

/// Empty runs would otherwise let a line go on for ever.
fn has_room(changes: &Changes, width: usize) -> Option<()> {
    (changes.len() <= 2 * width).then_some(())
}

fn runs(bits: &mut impl BitReader, width: usize) -> Option<Changes> {
    let (mut changes, mut at) = (Changes::new(), 0);
    while at < width {
        has_room(&changes, width)?;
        at = run(bits, at, &mut changes)?;
    }
    Some(changes)
}

fn differences(bits: &mut impl BitReader, width: usize, above: &Changes) -> Option<Changes> {
    // `None` is just before the first pixel.
    let (mut changes, mut at) = (Changes::new(), None);
    while at < Some(width) {
        has_room(&changes, width)?;
        // The next change above that is to the opposite colour.
        let next = above.partition_point(|change| Some(*change) <= at);
        let next = next + (next + changes.len()) % 2;
        let above_at = |index: usize| above.get(index).map_or(width, |change| width.min(*change));
        at = Some(match mode::decode(bits)? {
            Mode::Pass => above_at(next + 1),
            Mode::Horizontal => {
                let middle = run(bits, at.unwrap_or(0), &mut changes)?;
                run(bits, middle, &mut changes)?
            }
            Mode::Vertical(offset) => {
                let change =
                    above_at(next).checked_add_signed(offset.into()).filter(|change| Some(*change) >= at)?;
                changes.push(change);
                change
            }
            Mode::Extension | Mode::EOF => return None,
        });
    }
    Some(changes)
}
