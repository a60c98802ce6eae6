//! The files of an index. Built sites hold them, so any change needs a new [`FORMAT_VERSION`], and
//! so does a change to how `text` splits or folds words.
//!
//! [`MANIFEST`] is JSON and names the [`Root`]. For a page it also names files to fetch `ahead`, and its `opening`
//! answers as deflated JSON. Every other file is postcard, deflated so that the
//! host need not compress it, and named by its content. An item is known by its place, from 0.

use serde::{Deserialize, Serialize};
use vitrine_shared::Media;

/// Version 2 adds [`Root::wording`], [`Root::bundles`], marked words and further keys for numbers. Version 3 adds
/// [`Root::site`], [`Root::similar`], [`Root::palettes`], [`SummaryBlock::covers`] and
/// [`DetailsFile::galleries`]. An older index is read as one that has none of those.
pub const FORMAT_VERSION: u32 = 3;
pub const OLDEST_VERSION: u32 = 1;
pub const MANIFEST: &str = "vitrine-index.json";

/// Ends a word that its items have as two: "windmill+" for "wind mill".
pub const JOINED: char = '+';
/// Parts a record's misspelling from the word that was meant: "brigde!bridge". No item has such a word.
pub const MEANT: char = '!';

#[derive(Deserialize)]
pub struct Manifest<'a> {
    pub format: u32,
    #[serde(default)]
    pub root: &'a str,
}

/// The start of a file's hash. Short, because the root lists thousands.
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
}

#[derive(Serialize, Deserialize)]
pub struct Root {
    pub items: u32,
    /// Each [`Shard`], after the shortest prefix that sets it apart from the one before.
    pub shards: Vec<(String, FileId)>,
    /// An FST from each word of letters to its number of items, as bytes. Fetched only for a typo.
    pub vocabulary: FileId,
    /// The buckets of a hash table of [`KeyEntry`].
    pub keys: Vec<FileId>,
    pub items_per_block: u32,
    /// A [`SummaryBlock`] for each run of items.
    pub summaries: Vec<FileId>,
    /// The name and label of each field.
    pub fields: Vec<(String, String)>,
    pub facets: Vec<FacetFile>,
    /// The range of all years, and a file of each item's `Option<[i32; 2]>`, as first year and length.
    pub years: Option<([i32; 2], FileId)>,
    /// Whether each item has a picture. Absent when all do or none does.
    pub pictures: Option<FileId>,
    /// Each item's place when sorted by title.
    pub title_ranks: FileId,
    /// The group and data type of each field. A root may end before it, or after it.
    #[serde(deserialize_with = "or_empty")]
    pub field_notes: Vec<[String; 2]>,
    #[serde(deserialize_with = "or_empty")]
    pub wording: Wording,
    /// By [`Bundled`]. Absent where the files are few, or too large for a Worker to hold.
    #[serde(deserialize_with = "or_empty")]
    pub bundles: [Option<Bundle>; 3],
    #[serde(deserialize_with = "or_empty")]
    pub site: Site,
    /// A [`SimilarFile`] for each run of items.
    #[serde(deserialize_with = "or_empty")]
    pub similar: Vec<FileId>,
    /// Each item's [`crate::colour::Palette`]. Absent when none has one.
    #[serde(deserialize_with = "or_empty")]
    pub palettes: Option<FileId>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Site {
    /// Where the items' pages are published, ending in a slash. Empty when they have none.
    pub url: String,
    pub name: String,
    pub notice: String,
}

/// For each item of a run, the places of those most like it, the best first.
pub type SimilarFile = Vec<Vec<u32>>;

impl Root {
    pub const BLOCKS_PER_SIMILAR_FILE: usize = 16;
}

/// The file of an item's page. Links hold it, so it never changes.
///
/// It is the id where every file system and host would take that as it is. Otherwise it is what can be kept of the
/// id, an underscore, and the id's hash.
pub fn page_path(id: &str) -> String {
    const LONGEST: usize = 40;
    let mut name = String::new();
    for byte in id.bytes().take(LONGEST) {
        if byte.is_ascii_alphanumeric() {
            name.push(byte.to_ascii_lowercase().into());
        } else if !name.is_empty() && !name.ends_with('-') {
            name.push('-');
        }
    }
    // Windows keeps these names for devices, and a host takes an index for the folder itself.
    let is_taken = matches!(
        name.as_bytes(),
        b"index"
            | b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    );
    if name != id || name.is_empty() || is_taken {
        // Jekyll leaves out a file that starts with an underscore.
        name.push_str(if name.is_empty() { "0_" } else { "_" });
        let hash = hash(id);
        name.extend((0..12).filter_map(|digit| char::from_digit((hash >> (5 * digit)) as u32 & 31, 32)));
    }
    ["item/", &name, ".html"].concat()
}

/// The kinds of file that are written a second time, all in one, for a Worker, whose calls are counted.
#[derive(Clone, Copy)]
pub enum Bundled {
    Summaries,
    /// Shards and postings.
    Words,
    Keys,
}

/// A file of [`Members`]. It alone is not deflated, since they are.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Bundle {
    pub file: FileId,
    pub bytes: u32,
}

/// Files as they are stored, sorted.
pub type Members<'a> = Vec<(FileId, &'a [u8])>;

/// What is needed to read a query as this collection would.
#[derive(Default, Serialize, Deserialize)]
pub struct Wording {
    /// Its code. Empty for English.
    pub language: String,
    /// Groups of folded phrases, with `=` between the phrases and `_` between their words.
    pub synonyms: Vec<String>,
    /// The buckets of a hash table of [`Neighbours`].
    pub related: Vec<FileId>,
}

/// A word of the dictionary, and the collection's words of like meaning, nearest first.
#[derive(Serialize, Deserialize)]
pub struct Neighbours {
    pub word: String,
    /// Each with how near it is, from 1 to 9.
    pub near: Vec<(String, u8)>,
}

impl Neighbours {
    /// By a word's start, so that its inflections need the same file.
    pub fn bucket(word: &str, buckets: usize) -> usize {
        hash(word.get(..3).unwrap_or(word)) as u32 as usize % buckets.max(1)
    }
}

fn or_empty<'de, D: serde::Deserializer<'de>, T: Deserialize<'de> + Default>(rest: D) -> Result<T, D::Error> {
    Ok(T::deserialize(rest).unwrap_or_default())
}

#[derive(Serialize, Deserialize)]
pub struct FacetFile {
    pub name: String,
    pub label: String,
    pub file: FileId,
    /// Whether it is small enough to count for every search.
    pub is_eager: bool,
}

#[derive(Serialize, Deserialize)]
pub struct FacetColumn {
    /// Sorted.
    pub values: Vec<String>,
    /// For each item, one more than the index of each of its values, and then 0.
    pub cells: Vec<u32>,
}

/// A run of the sorted words.
#[derive(Serialize, Deserialize)]
pub struct Shard<'a> {
    /// Two files each: a list of [`Postings`], and of the same words' positions.
    pub packs: Vec<[FileId; 2]>,
    #[serde(borrow)]
    pub words: Vec<Word<'a>>,
}

#[derive(Serialize, Deserialize)]
pub struct Word<'a> {
    pub text: &'a str,
    pub items: u32,
    /// Whether it is first in the next pack. Otherwise it follows the word before.
    pub starts_pack: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Postings {
    /// Each item, as the distance from the one before.
    pub gaps: Vec<u32>,
    /// See [`crate::ranking::impact`].
    pub impacts: Vec<u8>,
}

/// For each item of a word's postings, its positions from 1, and then 0.
pub type Positions = Vec<u32>;

/// Finds an item by its id, or by its whole title or number.
#[derive(Serialize, Deserialize)]
pub struct KeyEntry {
    pub check: [u8; 3],
    /// Tells the very spelling from others that fold to the same words.
    pub spelling: u8,
    pub item: u32,
}

pub struct Key {
    hash: u64,
    pub spelling: u8,
}

impl Key {
    pub fn of_id(id: &str) -> Self {
        Self { hash: hash(id) ^ 0x5555_5555_5555_5555, spelling: 0 }
    }

    pub fn of_name(name: &str) -> Self {
        let words = crate::text::words(name).join(" ");
        Self { hash: hash(if words.is_empty() { name } else { &words }), spelling: hash(name) as u8 }
    }

    /// For an object number, whatever its spacing and leading zeros. `None` if it has no digit.
    pub fn of_number(number: &str) -> Option<Self> {
        let mut plain = String::new();
        for word in crate::text::words(number) {
            for run in crate::text::runs(&word) {
                let run = Some(run.trim_start_matches('0')).filter(|run| !run.is_empty()).unwrap_or("0");
                plain.extend([if plain.is_empty() { "" } else { " " }, run]);
            }
        }
        plain
            .contains(|c: char| c.is_ascii_digit())
            .then(|| Self { hash: hash(&plain), spelling: hash(number) as u8 })
    }

    pub fn finds_the_same(&self, other: &Self) -> bool {
        self.hash == other.hash
    }

    pub fn bucket(&self, buckets: usize) -> usize {
        (self.hash as u32 as usize) % buckets.max(1)
    }

    pub fn check(&self) -> [u8; 3] {
        let [a, b, c, ..] = self.hash.to_be_bytes();
        [a, b, c]
    }
}

/// FNV-1a, then mixed so that every bit counts. Spelled out, since it is part of the format.
fn hash(text: &str) -> u64 {
    let hash = text
        .bytes()
        .fold(0xCBF2_9CE4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
    let hash = (hash ^ (hash >> 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    hash ^ (hash >> 32)
}

#[derive(Serialize, Deserialize)]
pub struct SummaryBlock<'a> {
    /// A [`DetailsFile`], which may serve several blocks, and where this block's start in it.
    pub details: (FileId, u32),
    #[serde(borrow)]
    pub items: Vec<Summary<'a>>,
    /// Which of `items` are covered, and why. It is last, and a file may end before it.
    #[serde(deserialize_with = "or_empty")]
    pub covers: Vec<(u32, &'a str)>,
}

/// What a result shows.
#[derive(Serialize, Deserialize)]
pub struct Summary<'a> {
    pub id: &'a str,
    pub title: &'a str,
    pub maker: &'a str,
    pub date: &'a str,
    pub years: Option<[i32; 2]>,
    pub item_type: &'a str,
    pub thumbnail: Option<StoredMedia<'a>>,
    pub images: Vec<StoredMedia<'a>>,
}

#[derive(Serialize, Deserialize)]
pub struct DetailsFile<'a> {
    #[serde(borrow)]
    pub items: Vec<Details<'a>>,
    /// For those of `items` that have any. A file may end before it, or after it.
    #[serde(deserialize_with = "or_empty")]
    pub extras: Vec<(u32, Extras<'a>)>,
    /// For those that have too many pictures for a summary, a file that lists them all as [`StoredMedia`].
    #[serde(deserialize_with = "or_empty")]
    pub galleries: Vec<(u32, FileId)>,
}

/// What few items have.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Extras<'a> {
    pub types: Vec<String>,
    /// A picture's id, and its text.
    pub alt_texts: Vec<[String; 2]>,
    #[serde(borrow)]
    pub downloads: Vec<StoredMedia<'a>>,
    /// The label and the address.
    pub rights: Option<[String; 2]>,
    /// The ids of the related items that the index holds too.
    pub openable: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Details<'a> {
    pub number: String,
    pub url: String,
    /// An index into [`Root::fields`], and the values.
    pub fields: Vec<(u32, Vec<String>)>,
    #[serde(borrow)]
    pub sounds: Vec<StoredMedia<'a>>,
    pub videos: Vec<StoredMedia<'a>>,
    pub subjects: Vec<String>,
    /// Id, title and relation.
    pub related: Vec<[String; 3]>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct StoredMedia<'a> {
    /// It may be relative to the manifest.
    pub src: &'a str,
    pub id: &'a str,
    pub width: u32,
    pub height: u32,
    pub duration: u32,
}

impl<'a> From<&'a Media> for StoredMedia<'a> {
    fn from(Media { src, id, width, height, duration }: &'a Media) -> Self {
        Self { src, id, width: *width, height: *height, duration: *duration }
    }
}
