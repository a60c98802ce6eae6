//! The dictionary's entries for a maker.

use crate::alphabet::Alphabet;
use crate::format::mark;

/// Words that show a name to be of someone near the maker.
const QUALIFYING: [&str; 8] = ["after", "to", "nach", "apres", "naar", "workshop", "school", "pseudo"];
const FROM: [&str; 4] = ["van", "da", "di", "del"];
const AFTER_A_NAME: [&str; 8] = ["bt", "jr", "sr", "junior", "senior", "om", "ch", "ra"];
/// A first name so long is rare enough to be known by, as Rembrandt van Rijn's is.
const RARE_FIRST_NAME: usize = 8;
const MOST_WORDS: usize = 10;

/// One for each word that the maker is known by.
pub fn entries(written: &str, alphabet: &Alphabet) -> Vec<String> {
    // The surname is the last word, or the last before a comma.
    let own_words = alphabet.plain_words(written.split([',', '(']).next().unwrap_or_default());
    let Some(surname) = own_words.iter().rfind(|word| !AFTER_A_NAME.contains(&word.as_str())) else {
        return Vec::new();
    };
    let has = |list: &[&str]| own_words.iter().any(|word| list.contains(&word.as_str()));
    let first_name =
        Some(&own_words[0]).filter(|first| has(&FROM) && first.len() >= RARE_FIRST_NAME && *first != surname);
    let is_near = has(&QUALIFYING) || own_words.get(1).is_some_and(|word| word == "of");
    let kind = if is_near { mark::NEAR_MAKER } else { mark::MAKER };
    let mut words = alphabet.plain_words(written);
    words.truncate(MOST_WORDS);
    [surname].into_iter().chain(first_name).map(|word| format!("{word}{kind}{}", words.join(" "))).collect()
}
