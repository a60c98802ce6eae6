//! The words that museums use for their fields, from one file for each language or standard.
//!
//! A file's line is `key: a name, another name`, with the best first. Names after `key?:` may mean
//! something else too. Case, accents, spaces and punctuation make no difference.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

macro_rules! files {
    ($($name:literal)*) => { &[$(include_str!(concat!($name, ".txt"))),*] };
}

const FILES: &[&str] = files!(
    "english" "german" "french" "dutch" "spanish" "italian" "swedish" "japanese" "other-languages"
    "dublin-core" "darwin-core" "lido" "spectrum" "isad-g"
    "tms" "pastperfect" "adlib" "emu" "contentdm" "omeka" "collectionbuilder"
);

/// The rank from which a name may mean something else too.
pub const UNSURE: usize = 100;
/// The most words in one name.
const NAME_WORDS: usize = 5;

/// The names under one key, in all the files. They are read on first use.
pub struct WordList {
    key: &'static str,
    ranks: OnceLock<HashMap<String, usize>>,
}

/// A name of a list, found among some words.
pub struct Found {
    pub words: Range<usize>,
    pub rank: usize,
}

impl WordList {
    pub const fn new(key: &'static str) -> Self {
        Self { key, ranks: OnceLock::new() }
    }

    pub fn key(&self) -> &'static str {
        self.key
    }

    fn ranks(&self) -> &HashMap<String, usize> {
        self.ranks.get_or_init(|| read(self.key))
    }

    /// Lower is better. `folded` is as [`fold`] leaves it.
    pub fn rank(&self, folded: &str) -> Option<usize> {
        self.ranks().get(folded).copied()
    }

    pub fn has(&self, folded: &str) -> bool {
        self.rank(folded).is_some()
    }

    /// Whether `text`, as it is written, is one of the names.
    pub fn names(&self, text: &str) -> bool {
        self.has(&fold(text))
    }

    /// The longest run of `words` that is a name, and of those the best.
    pub fn find_in(&self, words: &[String]) -> Option<Found> {
        (1..=words.len().min(NAME_WORDS)).rev().find_map(|length| {
            let found_at = |start: usize| {
                let run = start..start + length;
                Some(Found { rank: self.rank(&words[run.clone()].concat())?, words: run })
            };
            (0..=words.len() - length).filter_map(found_at).min_by_key(|found| found.rank)
        })
    }

    /// Folded, in no order.
    #[cfg(feature = "sources")]
    pub(crate) fn all(&self) -> impl Iterator<Item = &str> {
        self.ranks().keys().map(String::as_str)
    }

    /// Whether a name is any part of `folded`, for languages that join their words.
    pub fn is_inside(&self, folded: &str) -> bool {
        self.ranks().keys().any(|name| folded.contains(name))
    }
}

fn read(key: &str) -> HashMap<String, usize> {
    let mut ranks = HashMap::new();
    for line in FILES.iter().flat_map(|file| file.lines()) {
        let Some(rest) = line.strip_prefix(key) else { continue };
        let (first_rank, names) = match (rest.strip_prefix(':'), rest.strip_prefix("?:")) {
            (Some(names), _) => (0, names),
            (_, Some(names)) => (UNSURE, names),
            _ => continue,
        };
        for (name, rank) in names.split(',').zip(first_rank..) {
            let best = ranks.entry(fold(name)).or_insert(rank);
            *best = rank.min(*best);
        }
    }
    ranks
}

/// Only the letters and digits, in lower case and without accents.
pub fn fold(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).map(unaccented).collect()
}

/// A name's words, folded. `AutryURLPath2` has four.
pub fn tokens(name: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    for run in name.split(|c: char| !c.is_alphanumeric() && !is_accent(c)) {
        let letters: Vec<(usize, char)> = run.char_indices().collect();
        let mut start = 0;
        for (index, &(at, letter)) in letters.iter().enumerate().skip(1) {
            let before = letters[index - 1].1;
            let after: String = letters[index + 1..].iter().take(2).map(|(_, letter)| letter).collect();
            // The "s" of "URLs" starts no word.
            let opens_word = after.starts_with(char::is_lowercase) && after != "s";
            let is_hump = letter.is_uppercase() && (before.is_lowercase() || opens_word);
            if is_hump || letter.is_ascii_digit() != before.is_ascii_digit() {
                tokens.push(fold(&run[start..at]));
                start = at;
            }
        }
        tokens.push(fold(&run[start..]));
    }
    tokens.retain(|token| !token.is_empty());
    tokens
}

fn is_accent(c: char) -> bool {
    ('\u{300}'..='\u{36F}').contains(&c)
}

fn unaccented(letter: char) -> char {
    match letter {
        'à'..='å' | 'ā'..='ą' => 'a',
        'ç' | 'ć'..='č' => 'c',
        'ď'..='đ' => 'd',
        'è'..='ë' | 'ē'..='ě' => 'e',
        'ĝ'..='ģ' => 'g',
        'ì'..='ï' | 'ĩ'..='ı' => 'i',
        'ĺ'..='ł' => 'l',
        'ñ' | 'ń'..='ň' => 'n',
        'ò'..='ö' | 'ø' | 'ō'..='ő' => 'o',
        'ŕ'..='ř' => 'r',
        'ś'..='š' => 's',
        'ţ'..='ŧ' => 't',
        'ù'..='ü' | 'ũ'..='ų' => 'u',
        'ý' | 'ÿ' | 'ŷ' => 'y',
        'ź'..='ž' => 'z',
        _ => letter,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_split_at_humps_and_digits() {
        assert_eq!(tokens("AutryURLPath2"), ["autry", "url", "path", "2"]);
        assert_eq!(tokens("_Künstler:in"), ["kunstler", "in"]);
        assert_eq!(tokens("imageURLs"), ["image", "urls"]);
    }

    #[test]
    fn every_line_is_a_comment_or_a_key_with_names() {
        for line in FILES.iter().flat_map(|file| file.lines()) {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let (_, names) = line.split_once(": ").expect(line);
            assert!(names.split(',').all(|name| !fold(name).is_empty()), "{line}");
            assert!(names.split(',').count() <= UNSURE, "{line}");
        }
    }
}
