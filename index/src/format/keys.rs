//! The table that finds an item by its id, or by its whole title or number.

use serde::{Deserialize, Serialize};

use super::names::hash;
use crate::alphabet::Alphabet;
use crate::text::runs;

/// The bits of a key's hash that depend on the order of the letters in each word.
const ORDER_BITS: u64 = 0xFF << 40;

#[derive(Serialize, Deserialize)]
pub struct KeyEntry {
    pub check: [u8; 3],
    /// Tells the very spelling from others that fold to the same words.
    pub spelling: u8,
    pub item: u32,
}

pub struct Key {
    pub hash: u64,
    pub spelling: u8,
}

impl Key {
    pub fn of_id(id: &str) -> Self {
        Self { hash: hash(id) ^ 0x5555_5555_5555_5555, spelling: 0 }
    }

    pub fn of_name(name: &str, alphabet: &Alphabet) -> Self {
        let words = alphabet.plain_words(name);
        let hash_of_name = if words.is_empty() { hash(name) } else { hash_of_words(&words, alphabet) };
        Self { hash: hash_of_name, spelling: hash(name) as u8 }
    }

    /// For an object number, whatever its spacing and leading zeros. `None` if it has no digit.
    pub fn of_number(number: &str, alphabet: &Alphabet) -> Option<Self> {
        let mut parts = Vec::new();
        for word in alphabet.plain_words(number) {
            for run in runs(&word) {
                parts.push(
                    Some(run.trim_start_matches('0')).filter(|run| !run.is_empty()).unwrap_or("0").to_owned(),
                );
            }
        }
        let has_digit = parts.iter().any(|part| part.starts_with(|c: char| c.is_ascii_digit()));
        has_digit.then(|| Self { hash: hash_of_words(&parts, alphabet), spelling: hash(number) as u8 })
    }

    pub fn check(&self) -> [u8; 3] {
        let [a, b, c, ..] = self.hash.to_be_bytes();
        [a, b, c]
    }

    /// Whether the entry's name may be this one with the letters of a word in another order.
    pub fn may_be_jumbled(&self, entry: &KeyEntry) -> bool {
        entry.check[..2] == self.check()[..2] && entry.check != self.check()
    }
}

/// A title with two letters swapped lands in the title's own bucket, so finding it takes no further fetch.
fn hash_of_words(words: &[String], alphabet: &Alphabet) -> u64 {
    let in_order = hash(&words.join(" "));
    if !alphabet.has_jumbled_keys {
        return in_order;
    }
    // Digits keep their order, or like object numbers would crowd one bucket.
    let add = |sum: u64, c: char| {
        sum.rotate_left(c.is_ascii_digit().into()).wrapping_add(hash(c.encode_utf8(&mut [0; 4])))
    };
    let of_word = |word: &String| word.chars().fold(0, add);
    let jumbled = words
        .iter()
        .fold(0_u64, |all, word| (all.rotate_left(23) ^ of_word(word)).wrapping_mul(0x100_0000_01B3));
    (jumbled ^ jumbled >> 32) & !ORDER_BITS | in_order & ORDER_BITS
}
