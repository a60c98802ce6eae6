//! What a search needs to know of a language, from one file for each.
//!
//! A file's line is `key: entries`, with spaces between entries and `_` for a space inside one.
//! Every word is in lower case and has no accents.

mod forms;
mod framing;
mod spellings;

use std::cell::RefCell;

pub use forms::{Form, Inflections};
pub use framing::Framing;
pub use spellings::Spellings;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Language {
    pub code: &'static str,
    file: &'static &'static str,
}

macro_rules! language {
    ($code:literal) => {{
        // A constant's text would be copied into each crate that uses it.
        static FILE: &str = include_str!(concat!($code, ".txt"));
        Language { code: $code, file: &FILE }
    }};
}

impl Language {
    pub const ENGLISH: Self = language!("en");
    pub const ARABIC: Self = language!("ar");
    const HEBREW: Self = language!("he");
    pub const ALL: [Self; 9] = [
        Self::ENGLISH,
        language!("de"),
        language!("fr"),
        language!("nl"),
        language!("es"),
        language!("cy"),
        language!("it"),
        language!("sv"),
        Self::ARABIC,
    ];

    /// By a tag such as `de` or `de-CH`.
    pub fn named(tag: &str) -> Option<Self> {
        let code = tag.split('-').next()?;
        Self::ALL.into_iter().find(|language| language.code.eq_ignore_ascii_case(code))
    }

    /// Its own script tells an Arabic or a Hebrew word, whatever the collection's language.
    pub fn of_word(self, word: &str) -> Self {
        match word.chars().next() {
            Some('\u{590}'..='\u{5FF}') => Self::HEBREW,
            Some('\u{600}'..='\u{6FF}') => Self::ARABIC,
            _ => self,
        }
    }

    /// Its file without the comments, for an index to carry.
    pub fn rules(self) -> String {
        self.file
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .flat_map(|line| [line, "\n"])
            .collect()
    }

    /// From [`Self::rules`]. Each distinct text is kept for good, and a program meets only a few.
    pub fn with_rules(rules: &str) -> Self {
        thread_local!(static KEPT: RefCell<Vec<Language>> = const { RefCell::new(Vec::new()) });
        KEPT.with_borrow_mut(|kept| {
            kept.iter().copied().find(|language| *language.file == rules).unwrap_or_else(|| {
                let text: &'static str = rules.to_owned().leak();
                kept.push(Self { code: "", file: Box::leak(Box::new(text)) });
                kept[kept.len() - 1]
            })
        })
    }

    pub fn entries(self, key: &str) -> Vec<&'static str> {
        let mut entries = Vec::new();
        for line in self.file.lines() {
            if let Some(rest) = line.strip_prefix(key).and_then(|rest| rest.strip_prefix(": ")) {
                entries.extend(rest.split(' '));
            }
        }
        entries
    }

    /// The entries under `key`, and those of English and Arabic, which a visitor may type anywhere.
    pub fn typed(self, key: &str) -> Vec<&'static str> {
        [self.entries(key), Self::ENGLISH.entries(key), Self::ARABIC.entries(key)].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_is_a_comment_or_a_key_with_folded_entries() {
        for line in Language::ALL.iter().chain([&Language::HEBREW]).flat_map(|language| language.file.lines())
        {
            if !line.is_empty() && !line.starts_with('#') {
                let (_, entries) = line.split_once(": ").expect(line);
                let is_folded = |c: char| !c.is_uppercase() && (c.is_ascii() || c >= '\u{590}');
                assert!(
                    entries.split(' ').all(|entry| !entry.is_empty() && entry.chars().all(is_folded)),
                    "{line}"
                );
            }
        }
    }
}
