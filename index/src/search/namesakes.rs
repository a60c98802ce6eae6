//! Finds the items whose whole title or number a query is, or nearly is.

use super::scoring::Scored;
use crate::alphabet::is_of_a_word;
use crate::fetch::Step;
use crate::format::Key;
use crate::query::Reading;
use crate::ranking::tier;
use crate::read::{Reader, records};

const NAMESAKES_READ: usize = 8;

pub struct Namesake {
    place: usize,
    is_spelled_the_same: bool,
}

/// The text as it is, as an object number however that is spaced, and without its framing.
pub fn keys(reader: &Reader, text: &str, reading: &Reading) -> Vec<Key> {
    let alphabet = reader.alphabet();
    let mut keys = Vec::from_iter((!text.is_empty()).then(|| Key::of_name(text, alphabet)));
    if !reading.has_syntax {
        // "1850" is not the number "01850".
        let may_be_padded = !text.starts_with('0') || text.contains(|c: char| !c.is_ascii_digit());
        keys.extend(Key::of_number(text, alphabet).filter(|_| may_be_padded && reading.terms.len() <= 6));
        let is_framed = reading.framing > 0 && reading.terms.len() > reading.framing;
        keys.extend(is_framed.then(|| Key::of_name(&reading.text_from(reading.framing), alphabet)));
    }
    keys
}

/// Those of the first key that has any.
pub fn find(reader: &Reader, keys: &[Key], text: &str) -> Step<Vec<Namesake>> {
    let mut found: Vec<Namesake> = Vec::new();
    for key in keys {
        if found.is_empty() {
            let bucket = records::bucket(reader, key)?;
            let own = bucket.iter().filter(|entry| entry.check == key.check());
            found.extend(own.map(|entry| Namesake {
                place: entry.item as usize,
                is_spelled_the_same: entry.spelling == key.spelling,
            }));
        }
    }
    // Of a few, none spelled as typed, those that are at least punctuated as typed count as that.
    if (2..=NAMESAKES_READ).contains(&found.len()) && found.iter().all(|own| !own.is_spelled_the_same) {
        let shape = |text: &str| text.replace(is_of_a_word, "_");
        let items = records::cards(reader, &found.iter().map(|own| own.place).collect::<Vec<_>>())?;
        if items.iter().any(|item| shape(&item.title) != shape(text)) {
            found
                .iter_mut()
                .zip(items)
                .for_each(|(own, item)| own.is_spelled_the_same = shape(&item.title) == shape(text));
        }
    }
    Ok(found)
}

/// The titles that may be the key's text, but for the order of some word's letters.
pub fn jumbled_titles(reader: &Reader, key: &Key) -> Step<Vec<String>> {
    let bucket = records::bucket(reader, key)?;
    let jumbled = bucket.iter().filter(|entry| key.may_be_jumbled(entry)).take(NAMESAKES_READ);
    let places: Vec<usize> = jumbled.map(|entry| entry.item as usize).collect();
    Ok(records::cards(reader, &places)?.into_iter().map(|item| item.title).collect())
}

/// Adds those that the words did not find. With an operator, only a title that has the same marks is meant.
pub fn add(namesakes: &[Namesake], has_syntax: bool, scored: &mut Scored) {
    let is_meant = |namesake: &&Namesake| !has_syntax || namesake.is_spelled_the_same;
    scored.items.extend(namesakes.iter().filter(is_meant).map(|namesake| namesake.place));
}

/// With `yields_to_maker`, a work by the maker comes before one that is named after them.
pub fn promote(namesakes: &[Namesake], yields_to_maker: bool, scored: &mut Scored) {
    for Namesake { place, is_spelled_the_same } in namesakes {
        let score = &mut scored.scores[*place];
        *score |= match (yields_to_maker, is_spelled_the_same) {
            (true, _) if *score & tier::NAMED_MAKER != 0 => 0,
            (true, _) => tier::EXACT,
            (false, false) => tier::EXACT | tier::NAMED_MAKER,
            (false, true) => tier::EXACT | tier::SPELLED_THE_SAME,
        };
    }
}
