//! The files of an index as they are stored: deflated, and named by their content.

use std::collections::BTreeMap;

use miniz_oxide::deflate::compress_to_vec_zlib;
use rayon::prelude::*;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::format::{Bundle, FILE_BYTES, FORMAT_VERSION, FileId, Members, Series, Shelf, encode};

const COMPRESSION_LEVEL: u8 = 5;
/// A change to one file of a series renames this many. The root lists one name for them all.
const GROUP_SIZE: usize = 32;
const FEWEST_BUNDLED: usize = 3;
/// A Worker keeps its bundles in memory.
const MOST_BUNDLED_BYTES: usize = 6 << 20;

pub fn deflate(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(bytes, COMPRESSION_LEVEL)
}

pub fn pack(value: &impl Serialize) -> Vec<u8> {
    deflate(&encode(value))
}

pub fn pack_all<T: Serialize + Send>(values: impl IndexedParallelIterator<Item = T>) -> Vec<Vec<u8>> {
    values.map(|value| pack(&value)).collect()
}

/// Whether these are the bytes of a file of a series, whose name does not say what it holds.
pub fn is_of_a_series(bytes: &[u8]) -> bool {
    let inflated = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(bytes, FILE_BYTES);
    inflated.is_ok_and(|content| content.first() == Some(&(FORMAT_VERSION as u8)))
}

#[derive(Default)]
pub struct FileSet(pub BTreeMap<FileId, Vec<u8>>);

impl FileSet {
    pub fn add(&mut self, bytes: Vec<u8>) -> FileId {
        self.add_group(vec![bytes])
    }

    pub fn add_all(&mut self, files: Vec<Vec<u8>>) -> Vec<FileId> {
        files.into_iter().map(|bytes| self.add(bytes)).collect()
    }

    fn add_group(&mut self, group: Vec<Vec<u8>>) -> FileId {
        let mut hash = Sha256::new();
        group.iter().for_each(|bytes| hash.update(bytes));
        let mut digest: [u8; 32] = hash.finalize().into();
        loop {
            let [a, b, c, d, e, ..] = digest;
            let first = FileId([a, b, c, d, e]);
            let is_free = |(at, bytes): (usize, &Vec<u8>)| {
                self.0.get(&first.plus(at)).is_none_or(|taken| taken == bytes)
            };
            if group.iter().enumerate().all(is_free) {
                self.0.extend(group.into_iter().enumerate().map(|(at, bytes)| (first.plus(at), bytes)));
                return first;
            }
            digest = Sha256::digest(digest).into();
        }
    }

    pub fn add_series(&mut self, files: Vec<Vec<u8>>) -> Series {
        let (count, mut files) = (files.len(), files.into_iter());
        let groups = (0..count.div_ceil(GROUP_SIZE))
            .map(|_| self.add_group(files.by_ref().take(GROUP_SIZE).collect()));
        Series { count: count as u32, group_size: GROUP_SIZE as u32, groups: groups.collect(), bundle: None }
    }

    /// With a bundle of its files and `also`, unless they are few or too large.
    pub fn add_bundled(&mut self, files: Vec<Vec<u8>>, also: &[FileId]) -> Series {
        let series = self.add_series(files);
        let ids =
            (0..series.count as usize).filter_map(|number| series.file(number)).chain(also.iter().copied());
        let mut members: Members = ids.map(|id| (id, self.0[&id].as_slice())).collect();
        members.sort_unstable_by_key(|(id, _)| *id);
        let bytes: usize = members.iter().map(|(_, bytes)| bytes.len()).sum();
        let is_worth_it = members.len() >= FEWEST_BUNDLED && bytes <= MOST_BUNDLED_BYTES;
        let packed = is_worth_it.then(|| postcard::to_allocvec(&members).ok()).flatten();
        Series {
            bundle: packed.map(|packed| Bundle { file: self.add(packed), bytes: bytes as u32 }),
            ..series
        }
    }

    /// `keys` are sorted, and each file holds `per_file` of them.
    pub fn add_shelf(
        &mut self,
        keys: &[&str],
        per_file: usize,
        files: Vec<Vec<u8>>,
        also: &[FileId],
    ) -> Shelf {
        let start = |at: usize| {
            at.checked_sub(1).map_or_else(String::new, |before| distinguishing_start(keys[before], keys[at]))
        };
        Shelf {
            starts: (0..keys.len()).step_by(per_file).map(start).collect(),
            files: self.add_bundled(files, also),
        }
    }
}

fn distinguishing_start(before: &str, key: &str) -> String {
    let shared = before.chars().zip(key.chars()).take_while(|(a, b)| a == b).count();
    key.chars().take(shared + 1).collect()
}
