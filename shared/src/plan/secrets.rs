//! Finds where a record repeats the values of its withheld fields.
//!
//! A value that is named as hidden is cut out of any text. One that is only missing from an
//! allow-list is not: the owner has asked for the listed fields as they are. It is taken out of
//! what nobody listed, the subjects and related items.

use std::ops::Range;

use percent_encoding::percent_decode_str;

use super::words::{Word, leave_gaps, spells, words};
use crate::Field;
use crate::reference::Reference;
use crate::roles::Role;
use crate::vocabulary::WordList;

/// Values that say nothing, and stand in too many places to be repeats.
static TRIVIAL: [WordList; 3] = [WordList::new("yes"), WordList::new("no"), WordList::new("unknown")];
/// Fields whose values are everyday words.
static DESCRIPTIVE: WordList = WordList::new("facet");
const SHORTEST: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Secrecy {
    Unlisted,
    /// By a flag or a mark in this one record.
    Withheld,
    /// By the owner. Only this may cut a title.
    Hidden,
}

#[derive(Default)]
pub struct Secrets {
    all: Vec<Secret>,
    has_taken_any: bool,
}

struct Secret {
    text: String,
    /// Its words as written, and as "Fenwick, Ada" and "Ada Fenwick" have each other's.
    spellings: Vec<Vec<String>>,
    secrecy: Secrecy,
    /// Whether it is looked for inside longer text. Hiding a material must not cut "Silver teapot".
    is_telling: bool,
    is_number: bool,
}

impl Secrets {
    pub fn add(&mut self, field: &Field, secrecy: Secrecy) {
        self.has_taken_any = true;
        let is_barred = secrecy > Secrecy::Unlisted;
        let names = [&field.name, &field.label];
        let is_descriptive =
            is_barred && names.iter().any(|name| DESCRIPTIVE.names(name) || Role::Type.fit(name).is_some());
        for value in &field.values {
            let spellings = spellings(value);
            let whole = spellings[0].concat();
            if whole.is_empty() || TRIVIAL.iter().any(|list| list.has(&whole)) {
                continue;
            }
            let is_everyday = is_descriptive && spellings[0].len() == 1;
            self.all.push(Secret {
                text: value.clone(),
                is_telling: is_barred && whole.len() >= SHORTEST && !is_everyday,
                is_number: !whole.contains(char::is_alphabetic),
                spellings,
                secrecy,
            });
        }
    }

    pub fn extend(&mut self, other: Self) {
        self.has_taken_any |= other.has_taken_any;
        self.all.extend(other.all);
    }

    /// Whether anything was taken from the record, even a value that is too trivial to look for.
    pub fn has_taken_any(&self) -> bool {
        self.has_taken_any
    }

    /// Whether a title gives away a value that only the owner could cut from it. A lone number may be chance.
    pub fn is_given_away_by(&self, title: &str) -> bool {
        let words = words(title);
        let mut withheld = self.all.iter().filter(|secret| secret.secrecy == Secrecy::Withheld);
        withheld.any(|secret| {
            let is_lone_number = secret.is_number && secret.spellings[0].len() == 1;
            !is_lone_number && (secret.is_all_of(&words) || secret.find_in(&words).is_some())
        })
    }

    /// Whether a subject or the like must go. `is_open` if the public is told the same elsewhere.
    pub fn bars_name(&self, name: &str, is_open: bool) -> bool {
        let words = words(name);
        let mut secrets = self.all.iter().filter(|secret| secret.is_barred() || !is_open);
        secrets.any(|secret| secret.is_all_of(&words) || secret.find_in(&words).is_some())
    }

    /// Files are often named after a number, and a picture is not lost because the number is hidden.
    pub fn bars_link(&self, link: &str) -> bool {
        let words = words(&percent_decode_str(link).decode_utf8_lossy());
        self.all.iter().filter(|secret| secret.is_barred()).any(|secret| {
            let names_the_file =
                secret.text.contains(|c: char| c.is_ascii_digit()) && !secret.text.contains(' ');
            secret.text == link || (!names_the_file && secret.find_in(&words).is_some())
        })
    }

    /// Empties a text that is a hidden value, and leaves a gap where one stands inside it.
    pub fn cut(&self, text: &mut String) {
        self.cut_those(text, |secret| secret.is_barred());
    }

    /// For a date or an object number, which a hidden price may equal by chance.
    pub fn cut_words(&self, text: &mut String) {
        let whole = text.clone();
        let is_chance = |secret: &Secret| secret.is_number && (secret.text != whole || whole.len() <= 4);
        self.cut_those(text, |secret| secret.is_barred() && !is_chance(secret));
    }

    pub fn cut_from_title(&self, title: &mut String) {
        self.cut_those(title, |secret| secret.secrecy == Secrecy::Hidden);
    }

    pub fn cut_from_reference(&self, encoded: &mut String) {
        let Ok(mut reference) = Reference::decode(encoded) else { return };
        for clue in reference.clues.iter_mut().filter(|clue| clue.contains(char::is_alphabetic)) {
            let is_part_of_secret =
                self.all.iter().any(|secret| secret.is_barred() && secret.text.starts_with(&**clue));
            if is_part_of_secret || self.bars_name(clue, true) {
                clue.clear();
            }
        }
        *encoded = reference.encode();
    }

    fn cut_those(&self, text: &mut String, applies: impl Fn(&Secret) -> bool) {
        let mut secrets = self.all.iter().filter(|secret| applies(secret)).peekable();
        if secrets.peek().is_none() {
            return;
        }
        let words = words(text);
        let mut is_secret = vec![false; words.len()];
        for secret in secrets {
            if secret.is_all_of(&words) {
                return text.clear();
            }
            let mut start = 0;
            while let Some(found) = secret.find_in(&words[start..]) {
                is_secret[start + found.start..start + found.end].fill(true);
                start += found.end;
            }
        }
        if !words.is_empty() && !is_secret.contains(&false) {
            return text.clear();
        }
        leave_gaps(text, &words, is_secret);
    }
}

impl Secret {
    fn is_barred(&self) -> bool {
        self.secrecy > Secrecy::Unlisted
    }

    fn is_all_of(&self, words: &[Word]) -> bool {
        self.spellings.iter().any(|spelling| spells(spelling, words))
    }

    fn find_in(&self, words: &[Word]) -> Option<Range<usize>> {
        let first_place = |spelling: &Vec<String>| {
            let start = words.windows(spelling.len()).position(|run| spells(spelling, run))?;
            Some(start..start + spelling.len())
        };
        let spellings = self.spellings.iter().filter(|_| self.is_telling);
        spellings.filter_map(first_place).min_by_key(|found| found.start)
    }
}

/// The value's own words come first, and may be none. No other spelling is empty.
fn spellings(value: &str) -> Vec<Vec<String>> {
    const NAME_WORDS: usize = 5;
    let folded = |text: &str| -> Vec<String> { words(text).into_iter().map(|word| word.folded).collect() };
    let mut spellings = vec![folded(value)];
    let name = value.split('(').next().unwrap_or_default();
    let name_words = folded(name);
    if (2..=NAME_WORDS).contains(&name_words.len()) && !name.contains(|c: char| c.is_ascii_digit()) {
        let mut turned = name_words.clone();
        match name.split_once(',') {
            Some((surname, _)) => turned.rotate_left(folded(surname).len()),
            None => turned.rotate_right(1),
        }
        spellings.extend([name_words, turned]);
    }
    spellings
}
