//! The dictionary, its postings, and the files for words that it lacks.

use serde::{Deserialize, Serialize};

use super::columns::Chunks;
use super::names::FileId;

/// What may follow a word in the dictionary. Each sorts before any letter, so a word's entries stand together.
pub mod mark {
    /// Then a digit: the word is in the text of that view, and not of the first.
    pub const LANGUAGE: char = '\x01';
    /// Its items have it as two words, as the end of a compound, or in another spelling.
    pub const JOINED: char = '\x02';
    /// Then the word that a record's misspelling was meant to be. It has no items.
    pub const MEANT: char = '\x03';
    /// Then the whole name of a maker who is known by the word. Its items are their works.
    pub const MAKER: char = '\x04';
    /// The same, for such as "after" or "school of" a maker.
    pub const NEAR_MAKER: char = '\x05';
    pub const BEYOND: char = '\x06';

    pub fn is_one(c: char) -> bool {
        c < BEYOND
    }

    pub fn without_any(entry: &str) -> &str {
        entry.split(is_one).next().unwrap_or(entry)
    }

    pub fn in_view(word: &str, view: usize) -> String {
        let mut marked = word.to_owned();
        if view > 0 {
            marked.extend([LANGUAGE, char::from(b'0' + view as u8)]);
        }
        marked
    }
}

/// The part of an item that a position is in. The fields follow these.
pub mod slot {
    pub const JOBS: [&str; 6] = ["title", "number", "maker", "date", "type", "subjects"];
    pub const MAKER: u32 = 2;
    pub const DATE: u32 = 3;
}

/// Sorted texts, each without the start that it shares with the one before.
#[derive(Default, Serialize, Deserialize)]
pub struct Sorted {
    shared_bytes: Vec<u8>,
    /// A line each.
    rests: String,
}

impl Sorted {
    #[cfg(feature = "compat")]
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let (mut sorted, mut before) = (Self::default(), "");
        for text in texts {
            let alike = text.chars().zip(before.chars()).take_while(|(own, other)| own == other);
            // A character has at most four bytes.
            let shared: usize = alike.take(usize::from(u8::MAX) / 4).map(|(own, _)| own.len_utf8()).sum();
            sorted.shared_bytes.push(shared as u8);
            sorted.rests.extend([&text[shared..], "\n"]);
            before = text;
        }
        sorted
    }

    pub fn texts(&self) -> Vec<String> {
        let mut texts: Vec<String> = Vec::with_capacity(self.shared_bytes.len());
        for (shared, rest) in self.shared_bytes.iter().zip(self.rests.split('\n')) {
            let start =
                texts.last().and_then(|before| before.get(..usize::from(*shared))).unwrap_or_default();
            texts.push([start, rest].concat());
        }
        texts
    }
}

/// A run of the dictionary.
#[derive(Default, Serialize, Deserialize)]
pub struct Shard {
    pub words: Sorted,
    /// By word: how many items have it, and in which chunks.
    pub items: Vec<u32>,
    pub chunks: Vec<Chunks>,
    /// The words that name a people, a faith, a condition or the like, by their number.
    pub delicate: Vec<u32>,
    /// The slurs, likewise.
    pub never_offered: Vec<u32>,
    pub packs: Vec<Pack>,
}

/// Where the lists of some neighbouring words are.
#[derive(Serialize, Deserialize)]
pub struct Pack {
    pub words: u32,
    /// The first word's number among the files' lists.
    pub first_list: u32,
    /// A list of [`Postings`], and a list of [`Positions`].
    pub postings: FileId,
    pub positions: FileId,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Postings {
    /// Each item, as the distance from the one before.
    pub gaps: Vec<u32>,
    /// See [`crate::ranking::impact`].
    pub impacts: Vec<u8>,
}

/// For each item of a word's postings: one more than the slot and then the place in it, as often as the word
/// occurs, and then 0.
pub type Positions = Vec<u32>;

/// The words that a slip may have been meant as.
#[derive(Default, Serialize, Deserialize)]
pub struct Spellings {
    pub keys: Sorted,
    /// By key, how often the word's count of items doubles.
    pub doublings: Vec<u8>,
}

/// A word is filed by its first letter and its length, and again by its last two letters and its length. A slip
/// seldom changes both ends, and never the length by much.
pub mod spelling_key {
    const BY_ENDING: char = '~';
    const LONGEST: usize = 40;
    /// A shorter word whose start is wrong is another word.
    pub const SHORTEST_BY_ENDING: usize = 5;

    fn length_mark(length: usize) -> char {
        char::from(b'0' + length.min(LONGEST) as u8)
    }

    pub fn by_start(first: char, length: usize) -> String {
        [first, length_mark(length)].iter().collect()
    }

    pub fn by_ending(word: &str, length: usize) -> String {
        [BY_ENDING].into_iter().chain(word.chars().rev().take(2)).chain([length_mark(length)]).collect()
    }

    #[cfg(feature = "compat")]
    pub fn all_of(word: &str) -> impl Iterator<Item = String> {
        let length = word.chars().count();
        let start = word.chars().next().map(|first| by_start(first, length));
        let ending = (length >= SHORTEST_BY_ENDING).then(|| by_ending(word, length));
        start.into_iter().chain(ending).map(move |head| head + word)
    }

    pub fn word_of(key: &str) -> &str {
        let head = if key.starts_with(BY_ENDING) { 4 } else { 2 };
        key.char_indices().nth(head).map_or("", |(at, _)| &key[at..])
    }
}

/// A thing that few items or none are about, and the best items about things like it.
#[derive(Serialize, Deserialize)]
pub struct Neighbours {
    pub word: String,
    /// The nearest first.
    pub words: Vec<String>,
    pub items: Postings,
    /// By item, an index into `words`.
    pub reasons: Vec<u8>,
}
