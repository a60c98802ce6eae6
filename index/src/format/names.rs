//! How files are named, and how the root lists thousands in a few bytes.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The start of a hash of the file, or of its group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FileId(pub [u8; 5]);

impl FileId {
    pub fn path(self) -> String {
        let digit = |nibble: u8| char::from_digit(nibble.into(), 16).unwrap_or('0');
        let hex = self.0.into_iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]);
        "data/".chars().chain(hex).chain(".bin".chars()).collect()
    }

    pub fn from_path(path: &str) -> Option<Self> {
        let [_, _, _, bytes @ ..] =
            u64::from_str_radix(path.strip_prefix("data/")?.strip_suffix(".bin")?, 16).ok()?.to_be_bytes();
        Some(Self(bytes))
    }

    /// The name of the file that is `steps` after this one in its group.
    pub fn plus(self, steps: usize) -> Self {
        let [a, b, c, d, e] = self.0;
        let [_, _, _, bytes @ ..] =
            (u64::from_be_bytes([0, 0, 0, a, b, c, d, e]) + steps as u64).to_be_bytes();
        Self(bytes)
    }
}

/// Numbered files of one kind.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Series {
    pub count: u32,
    pub group_size: u32,
    /// The first file of each group.
    pub groups: Vec<FileId>,
    pub bundle: Option<Bundle>,
}

impl Series {
    pub fn file(&self, number: usize) -> Option<FileId> {
        let size = self.group_size.max(1) as usize;
        self.groups
            .get(number / size)
            .filter(|_| number < self.count as usize)
            .map(|first| first.plus(number % size))
    }

    /// The file for a hash, where the series is a hash table.
    pub fn bucket(&self, hash: u64) -> Option<FileId> {
        self.file(bucket_of(hash, self.count as usize))
    }
}

pub fn bucket_of(hash: u64, buckets: usize) -> usize {
    hash as u32 as usize % buckets.max(1)
}

/// A series that holds sorted keys.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Shelf {
    /// For each file, the shortest text that sets its first key apart from the one before.
    pub starts: Vec<String>,
    pub files: Series,
}

impl Shelf {
    /// The numbers of the files that may hold keys from `first` up to `beyond`.
    pub fn covering(&self, first: &str, beyond: &str) -> Range<usize> {
        let start = self.starts.partition_point(|own| own.as_str() <= first).saturating_sub(1);
        start..self.starts.partition_point(|own| own.as_str() < beyond)
    }
}

/// A file of `Members`, for a Worker, whose calls are counted. It alone is not deflated, since they are.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Bundle {
    pub file: FileId,
    pub bytes: u32,
}

/// Files as they are stored, sorted.
#[cfg(feature = "compat")]
pub type Members<'a> = Vec<(FileId, &'a [u8])>;

/// FNV-1a, then mixed so that every bit counts. Spelled out, since it is part of the format.
pub fn hash(text: &str) -> u64 {
    let hash = text
        .bytes()
        .fold(0xCBF2_9CE4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
    let hash = (hash ^ (hash >> 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    hash ^ (hash >> 32)
}
