//! How an index splits text into words, the same way for records and for queries.

use crate::text::{WORD_CHARS, fold, is_unspaced};

/// As a variant's stand-in, it drops the character.
pub const NOTHING: char = '\0';

pub struct Alphabet {
    /// Visits each folded word.
    pub split: fn(&str, &mut dyn FnMut(&str)),
    /// Characters that keyboards give for one another, each with the one that stands for it. Sorted.
    pub variants: Vec<(char, char)>,
    pub has_jumbled_keys: bool,
}

impl Alphabet {
    pub fn with(variants: Vec<(char, char)>) -> Self {
        Self { split, variants, has_jumbled_keys: true }
    }

    /// They keep their variants, which a language's rules may need.
    pub fn words(&self, text: &str) -> Vec<String> {
        let mut words = Vec::new();
        (self.split)(text, &mut |word| words.push(word.to_owned()));
        words
    }

    /// As the dictionary has it.
    pub fn plain(&self, word: &str) -> String {
        if word.is_ascii() {
            return word.to_owned();
        }
        let stand_in = |c: char| match self.variants.binary_search_by_key(&c, |(variant, _)| *variant) {
            Ok(at) => self.variants[at].1,
            Err(_) => c,
        };
        word.chars().map(stand_in).filter(|c| *c != NOTHING).collect()
    }

    pub fn plain_words(&self, text: &str) -> Vec<String> {
        let mut words = Vec::new();
        self.for_each_plain_word(text, &mut |word| words.push(word.to_owned()));
        words
    }

    pub fn for_each_plain_word(&self, text: &str, visit: &mut dyn FnMut(&str)) {
        (self.split)(text, &mut |word| match word.is_ascii() {
            true => visit(word),
            false => Some(self.plain(word))
                .filter(|plain| !plain.is_empty())
                .into_iter()
                .for_each(|plain| visit(&plain)),
        });
    }
}

/// Whether it is a word by itself, so that any run of them can be found. Korean has spaces, but joins its nouns
/// and their particles.
pub fn stands_alone(c: char) -> bool {
    is_unspaced(c) || matches!(c, '가'..='힣')
}

/// All but punctuation and symbols. Those are listed here, as Unicode's tables would cost every visitor 12 kB.
pub fn is_of_a_word(c: char) -> bool {
    match c {
        ..='\u{BF}' => c.is_ascii_alphanumeric(),
        '×'
        | '÷'
        | '\u{2C2}'..='\u{2FF}'
        | '\u{37E}'
        | '\u{384}'..='\u{387}'
        | '\u{55A}'..='\u{55F}'
        | '\u{589}' => false,
        '\u{5BE}' | '\u{5C0}' | '\u{5C3}' | '\u{5F3}' | '\u{5F4}' => false,
        '\u{600}'..='\u{60F}'
        | '\u{61B}'..='\u{61F}'
        | '\u{66A}'..='\u{66D}'
        | '\u{6D4}'
        | '\u{964}'
        | '\u{965}' => false,
        '\u{F01}'..='\u{F17}'
        | '\u{104A}'
        | '\u{104B}'
        | '\u{1360}'..='\u{1368}'
        | '\u{17D4}'..='\u{17DA}' => false,
        '\u{2000}'..='\u{2BFF}'
        | '\u{2E00}'..='\u{2E7F}'
        | '\u{3000}'..='\u{3004}'
        | '\u{3008}'..='\u{3020}' => false,
        '\u{3030}'
        | '\u{30FB}'
        | '\u{E000}'..='\u{F8FF}'
        | '\u{FD3E}'
        | '\u{FD3F}'
        | '\u{FE00}'..='\u{FE6F}' => false,
        '\u{FEFF}' | '\u{FFF0}'..='\u{FFFF}' | '\u{1F000}'..='\u{1FAFF}' | '\u{E0000}'.. => false,
        _ => true,
    }
}

/// It has no digit, and no character that stands alone.
pub fn is_of_letters(word: &str) -> bool {
    word.chars().all(|c| is_of_a_word(c) && !c.is_ascii_digit() && !stands_alone(c))
}

fn split(text: &str, visit: &mut dyn FnMut(&str)) {
    let mut visit_cut = |word: &str| match word.len() {
        0 => {}
        1..=WORD_CHARS => visit(word),
        _ => visit(word.char_indices().nth(WORD_CHARS).map_or(word, |(end, _)| &word[..end])),
    };
    let (folded, mut start) = (fold(text), 0);
    for (at, c) in folded.char_indices() {
        if !is_of_a_word(c) || stands_alone(c) {
            visit_cut(&folded[start..at]);
            start = at + c.len_utf8();
            if stands_alone(c) {
                visit_cut(&folded[at..start]);
            }
        }
    }
    visit_cut(&folded[start..]);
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
            ("Ｎｏ.５ ﬁn 😀", "no 5 fin"),
            ("新幹線のｶﾞﾗｽ。", "新 幹 線 の ガ ラ ス"),
            ("한국 ΟΔΌΣ", "한 국 οδοσ"),
            ("हिन्दी किताब।", "हिन्दी किताब"),
        ] {
            assert_eq!(Alphabet::with(Vec::new()).words(text).join(" "), expected);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), ..ProptestConfig::default() })]
        #[test]
        fn words_split_into_themselves_and_hold_no_mark(text in "\\PC{0,30}|[\\x00-\\x7F]{0,60}") {
            let alphabet = Alphabet::with(Vec::new());
            for word in alphabet.words(&text) {
                prop_assert!(!word.is_empty() && word.chars().all(|c| c > ' '));
                prop_assert!(!word.is_ascii() || alphabet.words(&word) == [word.clone()]);
            }
        }
    }
}
