//! Splits text into folded words, the same way for records and for queries.

use rust_stemmers::{Algorithm, Stemmer};
use unicode::{compose, decompose_in_lower_case};
use unicode_segmentation::UnicodeSegmentation;

/// A longer word is cut, since nobody types so much.
const WORD_CHARS: usize = 40;

const IRREGULAR_PLURALS: &[[&str; 2]] = &[
    ["man", "men"],
    ["woman", "women"],
    ["child", "children"],
    ["foot", "feet"],
    ["goose", "geese"],
    ["mouse", "mice"],
    ["ox", "oxen"],
    ["leaf", "leaves"],
    ["knife", "knives"],
    ["wife", "wives"],
    ["wolf", "wolves"],
    ["calf", "calves"],
    ["tooth", "teeth"],
];

pub fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for_each_word(text, |word| words.push(word.to_owned()));
    words
}

/// Chinese and Japanese have no spaces. Each character is a word, and a run of them is a phrase.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{0E00}'..='\u{0EFF}' | '\u{3005}'..='\u{3007}' | '\u{3040}'..='\u{30FA}' | '\u{30FC}'..='\u{30FF}'
        | '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}')
}

pub fn for_each_word(text: &str, mut visit: impl FnMut(&str)) {
    let folded = fold(text);
    // Unicode keeps "1987.12" and "l'eau" whole, and visitors search for their parts.
    for part in folded
        .unicode_words()
        .flat_map(|word| word.split(|c: char| c.is_ascii_punctuation() || c == '’' || c == '‘'))
    {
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

/// A word's other forms, such as its plural. They are found at search time, so the index keeps
/// words as written, for prefixes and completions.
pub struct Forms {
    stem: String,
    pub irregular: Option<&'static str>,
}

impl Forms {
    pub fn of(word: &str) -> Self {
        let irregular = IRREGULAR_PLURALS.iter().find(|pair| pair.contains(&word));
        let can_stem = word.bytes().all(|byte| byte.is_ascii_lowercase());
        Self {
            stem: Some(word)
                .filter(|_| can_stem)
                .map(stem)
                .filter(|stem| stem.len() >= 3)
                .unwrap_or_default(),
            irregular: irregular.map(|[one, many]| if *one == word { *many } else { *one }),
        }
    }

    /// What every regular form starts with. The stemmer may have changed the last letter.
    pub fn prefix(&self) -> Option<&str> {
        let shortened = self.stem.strip_suffix(['e', 'i', 'y']).filter(|prefix| prefix.len() >= 3);
        Some(shortened.unwrap_or(&self.stem)).filter(|prefix| !prefix.is_empty())
    }

    pub fn include(&self, word: &str) -> bool {
        self.irregular == Some(word)
            || self.prefix().is_some_and(|prefix| word.starts_with(prefix) && stem(word) == self.stem)
    }
}

fn stem(word: &str) -> String {
    Stemmer::create(Algorithm::English).stem(word).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_split_and_folded() {
        for (text, expected) in [
            ("Míša’s STRAẞE, Œuvre", "misa s strasse oeuvre"),
            ("1987.12a–b l'Île", "1987 12a b l ile"),
            ("Ｎｏ.５ ﬁn", "no 5 fin"),
            ("新幹線のｶﾞﾗｽ", "新 幹 線 の ガ ラ ス"),
            ("한국 ΟΔΌΣ", "한국 οδοσ"),
        ] {
            assert_eq!(words(text).join(" "), expected);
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
