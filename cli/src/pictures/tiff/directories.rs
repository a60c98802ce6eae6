//! Tells a TIFF's pages from a pyramid's smaller copies, thumbnails and masks.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use tiff::tags::{IfdPointer, Tag};

use super::tags::Tiff;
use crate::pictures::size::{LARGEST, Size};

const MOST_PAGES: usize = 1_000;
/// Enough for each page to be a pyramid.
const MOST_DIRECTORIES: usize = 20 * MOST_PAGES;
const LONGEST_THUMBNAIL: u32 = 256;
/// How far rounding moves a copy's side.
const ROUNDING_PIXELS: f64 = 1.5;

// The bits of NewSubfileType, and the value of the older SubfileType that means the first.
const REDUCED: u32 = 1;
const PAGE: u32 = 2;
const MASK: u32 = 4;
const OLD_REDUCED: u32 = 2;

pub struct Page {
    pub whole: IfdPointer,
    /// The smallest copy that is large enough to publish, which is far quicker to read.
    pub copy: Option<IfdPointer>,
}

#[derive(Clone, Copy)]
struct Entry {
    at: IfdPointer,
    size: Size,
    kind: u32,
    is_tiled: bool,
}

/// Where the list is broken, the last is that error.
pub fn pages(tiff: &mut Tiff) -> Result<Vec<Result<Page>>> {
    let mut entries = Vec::new();
    let broken = list(tiff, &mut entries).err();
    entries.retain(|entry| entry.kind & MASK == 0);
    let mut groups: Vec<Vec<Entry>> = Vec::new();
    for entry in &entries {
        match groups.last_mut() {
            Some(group) if entry.is_smaller_copy_in(group) => group.push(*entry),
            _ if entry.kind & REDUCED == 0 => groups.push(vec![*entry]),
            _ => {}
        }
    }
    if groups.is_empty() {
        groups.extend(entries.iter().max_by_key(|entry| entry.size.pixels()).map(|entry| vec![*entry]));
    }
    ensure!(groups.len() <= MOST_PAGES, "it has over {MOST_PAGES} pages; save it as several files");
    let page = |group: &Vec<Entry>| {
        let will_do =
            |copy: &&Entry| copy.size.longest() >= LARGEST && is_same_shape(copy.size, group[0].size);
        let copy = group[1..].iter().filter(will_do).min_by_key(|copy| copy.size.pixels());
        Ok(Page { whole: group[0].at, copy: copy.map(|copy| copy.at) })
    };
    Ok(groups.iter().map(page).chain(broken.map(Err)).collect())
}

/// Each directory, and then its children.
fn list(tiff: &mut Tiff, entries: &mut Vec<Entry>) -> Result<()> {
    let (mut waiting, mut seen) = (Vec::from_iter(tiff.first()), HashSet::new());
    while let Some(at) = waiting.pop() {
        if at.0 == 0 || !seen.insert(at.0) {
            continue;
        }
        ensure!(
            seen.len() <= MOST_DIRECTORIES,
            "it has over {MOST_DIRECTORIES} parts; save it as several files"
        );
        let directory = tiff.directory(at)?;
        let mut tags = tiff.tags(&directory);
        let old_kind =
            tags.number(Tag::SubfileType)?.map(|kind: u32| if kind == OLD_REDUCED { REDUCED } else { 0 });
        let kind = tags.number(Tag::NewSubfileType)?.or(old_kind).unwrap_or(0);
        entries.push(Entry { at, size: tags.size()?, kind, is_tiled: tags.has(Tag::TileWidth) });
        waiting.extend(directory.next());
        waiting
            .extend(tags.children().into_iter().take(MOST_DIRECTORIES.saturating_sub(waiting.len())).rev());
    }
    Ok(())
}

impl Entry {
    /// Not every program marks its copies, so an unmarked one is known by its size.
    fn is_smaller_copy_in(&self, group: &[Entry]) -> bool {
        // ImageMagick marks each level of a pyramid as a page.
        if self.kind & REDUCED != 0 || (self.kind & PAGE != 0 && !self.is_tiled) {
            return self.kind & REDUCED != 0;
        }
        let (whole, before) = (group[0].size, group[group.len() - 1].size);
        let is_divided_by = |by: u32| self.size.longest().abs_diff(before.longest() / by) <= 1;
        let is_level = self.size.longest() < before.longest() && (is_divided_by(2) || is_divided_by(4));
        let is_thumbnail = self.size.longest() <= LONGEST_THUMBNAIL.min(whole.longest() / 2);
        (is_level || is_thumbnail) && is_same_shape(self.size, whole)
    }
}

fn is_same_shape(copy: Size, whole: Size) -> bool {
    let scale = f64::from(copy.longest()) / f64::from(whole.longest());
    let fits = |copy: u32, whole: u32| (f64::from(copy) - f64::from(whole) * scale).abs() <= ROUNDING_PIXELS;
    fits(copy.width, whole.width) && fits(copy.height, whole.height)
}
