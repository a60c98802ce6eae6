//! The characters that keyboards give for one another.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::alphabet::{Alphabet, NOTHING};

/// Made by `scripts/word-data`, whose README gives the credits.
const HAN: &str = include_str!("../../data/han-variants.txt");
/// In each, the first stands for the rest: Arabic's and Persian's letters, and Hebrew's at a word's end.
const LETTERS: &str = "يىیې كکڪ هةۀہھە اٱ כך מם נן פף צץ";
/// Marks that only some texts have, and that folding leaves.
const MARKS: &str = "\u{670}\u{5BF}\u{5C4}\u{5C5}\u{5C7}";
/// Of Arabic, Persian, Devanagari and Bengali.
const ZEROS: [char; 4] = ['٠', '۰', '०', '০'];

pub static ALPHABET: LazyLock<Alphabet> = LazyLock::new(|| {
    let mut variants: Vec<(char, char)> = MARKS.chars().map(|mark| (mark, NOTHING)).collect();
    for group in HAN.lines().chain(LETTERS.split(' ')) {
        variants.extend(
            group.chars().take(1).flat_map(|first| group.chars().skip(1).map(move |other| (other, first))),
        );
    }
    variants.extend(ZEROS.iter().flat_map(|zero| (*zero..).zip('0'..='9')));
    variants.extend(('ァ'..='ヶ').zip('ぁ'..));
    variants.sort_unstable();
    Alphabet::with(variants)
});

/// Those that a search of these words can need.
pub fn needed_for<'a>(words: impl Iterator<Item = &'a str>) -> Vec<(char, char)> {
    let used: FxHashSet<char> = words.filter(|word| !word.is_ascii()).flat_map(str::chars).collect();
    ALPHABET.variants.iter().copied().filter(|(_, plain)| plain.is_ascii() || used.contains(plain)).collect()
}
