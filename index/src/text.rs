//! Folds text, and splits it at Unicode's word bounds. An index has its own way to split, in `alphabet`.

use unicode::{compose, decompose_in_lower_case};
use unicode_segmentation::UnicodeSegmentation;
use vitrine_shared::language::{Inflections, Language};

/// A longer word is cut, since nobody types so much.
pub(crate) const WORD_CHARS: usize = 40;

pub fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for_each_word(text, |word| words.push(word.to_owned()));
    words
}

/// A word's runs of digits, and of other characters.
pub fn runs(word: &str) -> Vec<&str> {
    let (mut runs, mut rest) = (Vec::new(), word);
    while let Some(first) = rest.chars().next() {
        let end = rest.find(|c: char| c.is_ascii_digit() != first.is_ascii_digit()).unwrap_or(rest.len());
        runs.push(&rest[..end]);
        rest = &rest[end..];
    }
    runs
}

/// What facet values that are one value have in common: they differ only by case, or by a last full stop.
pub fn facet_key(value: &str) -> String {
    let value = value.trim_end_matches('.');
    if value.is_ascii() { value.to_ascii_lowercase() } else { unicode::decompose_in_lower_case(value) }
}

/// Chinese and Japanese have no spaces. Each character is a word, and a run of them is a phrase.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{0E00}'..='\u{0EFF}' | '\u{3005}'..='\u{3007}' | '\u{3040}'..='\u{30FA}' | '\u{30FC}'..='\u{30FF}'
        | '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}')
}

pub fn for_each_word(text: &str, mut visit: impl FnMut(&str)) {
    let folded = fold(text);
    if folded.is_ascii() {
        let words = folded.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        return words.for_each(|word| visit(&word[..word.len().min(WORD_CHARS)]));
    }
    // Not `unicode_words`, whose own table of letters would cost every visitor 6 kB.
    let words = folded.split_word_bounds().filter(|word| word.contains(char::is_alphanumeric));
    // Unicode keeps "1987.12" and "l'eau" whole, and visitors search for their parts.
    for part in words.flat_map(|word| word.split(|c: char| c.is_ascii_punctuation())) {
        let mut start = 0;
        let mut visit_cut = |word: &str| match word.char_indices().nth(WORD_CHARS) {
            _ if word.is_empty() => {}
            Some((end, _)) => visit(&word[..end]),
            None => visit(word),
        };
        for (at, character) in part.match_indices(is_unspaced) {
            visit_cut(&part[start..at]);
            visit_cut(character);
            start = at + character.len();
        }
        visit_cut(&part[start..]);
    }
}

/// Lower case, with no accents, ligatures or width variants.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for c in decompose_in_lower_case(text).chars() {
        match c {
            // Latin, Greek and Cyrillic accents, Hebrew points, Arabic vowels, soft hyphens. Kana keep their voicing.
            '\u{300}'..='\u{36F}'
            | '\u{591}'..='\u{5BD}'
            | '\u{5C1}'
            | '\u{5C2}'
            | '\u{640}'
            | '\u{64B}'..='\u{65F}'
            | '\u{AD}'
            | 'ʻ'
            | 'ʿ'
            | 'ʾ' => {}
            '’' | '‘' | '‛' | 'ʼ' | 'ʹ' | 'ʽ' | 'ˈ' | '′' | 'ꞌ' | '՚' => folded.push('\''),
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'þ' => folded.push_str("th"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' | 'ð' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            _ => folded.push(c),
        }
    }
    if folded.is_ascii() { folded } else { compose(&folded) }
}

/// JavaScript has these tables already, and Unicode never changes a character's forms.
#[cfg(target_arch = "wasm32")]
mod unicode {
    pub fn decompose_in_lower_case(text: &str) -> String {
        js_sys::JsString::from(text).normalize("NFKD").to_lower_case().into()
    }

    pub fn compose(text: &str) -> String {
        js_sys::JsString::from(text).normalize("NFC").into()
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod unicode {
    use unicode_normalization::UnicodeNormalization;

    pub fn decompose_in_lower_case(text: &str) -> String {
        text.nfkd().flat_map(char::to_lowercase).collect()
    }

    pub fn compose(text: &str) -> String {
        text.nfc().collect()
    }
}

/// An English word's other forms, such as its plural. They are found at search time, so the index keeps
/// words as written, for prefixes and completions.
pub struct Forms {
    all: Vec<String>,
    pub irregular: Option<&'static str>,
}

impl Forms {
    pub fn of(word: &str) -> Self {
        let other_of_pair = |pair: &&'static str| match pair.split_once('=')? {
            (own, other) | (other, own) if own == word => Some(other),
            _ => None,
        };
        Self {
            all: Inflections::of(Language::ENGLISH).forms(word).into_iter().map(|form| form.word).collect(),
            irregular: Language::ENGLISH.entries("irregular").iter().find_map(other_of_pair),
        }
    }

    /// What every regular form starts with.
    pub fn prefix(&self) -> Option<&str> {
        let word = self.all[0].as_str();
        let is_shared = |start: &&str| {
            self.all.iter().all(|form| form.starts_with(start) || Some(form.as_str()) == self.irregular)
        };
        (1..=word.len()).rev().filter_map(|end| word.get(..end)).find(is_shared)
    }

    pub fn include(&self, word: &str) -> bool {
        self.all.iter().any(|form| form == word)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn words_are_split_and_folded() {
        for (text, expected) in [
            ("Míša’s STRAẞE, Œuvre", "misa s strasse oeuvre"),
            ("1987.12a–b l'Île", "1987 12a b l ile"),
            ("OʼConor O´Conor O`Conor O′Conor", "o conor o conor o conor o conor"),
            ("Ｎｏ.５ ﬁn", "no 5 fin"),
            ("新幹線のｶﾞﾗｽ", "新 幹 線 の ガ ラ ス"),
            ("한국 ΟΔΌΣ", "한국 οδοσ"),
        ] {
            assert_eq!(words(text).join(" "), expected);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        /// Built indexes hold words that were split so.
        #[test]
        fn words_are_unicodes_less_their_punctuation(text in "[\\x00-\\x7F]{0,40}|[ -~éжש٣²½€·—😀]{0,20}") {
            let folded = fold(&text);
            let parts = folded.unicode_words().flat_map(|word| word.split(|c: char| c.is_ascii_punctuation()));
            prop_assert_eq!(words(&text), Vec::from_iter(parts.filter(|part| !part.is_empty())));
        }
    }

    #[test]
    fn plurals_are_forms_of_each_other() {
        for [one, many] in [
            ["horse", "horses"],
            ["city", "cities"],
            ["church", "churches"],
            ["woman", "women"],
            ["dog", "dogs"],
        ] {
            assert!(Forms::of(one).include(many) && Forms::of(many).include(one), "{one}");
        }
        assert!(!Forms::of("horse").include("horsham"));
    }
}
