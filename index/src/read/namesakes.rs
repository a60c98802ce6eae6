//! Finds the items whose whole title or number a query is.

use vitrine_shared::Error;

use super::scoring::Scored;
use super::session::Session;
use super::{Files, records};
use crate::format::{FileId, Key};
use crate::query::Reading;
use crate::ranking::tier;

const NAMESAKES_READ: usize = 8;

pub struct Namesake {
    place: usize,
    is_spelled_the_same: bool,
}

/// The text as it is, as an object number however that is spaced, and without its framing.
pub fn keys(text: &str, reading: &Reading) -> Vec<Key> {
    let mut keys = Vec::from_iter((!text.is_empty()).then(|| Key::of_name(text)));
    if !reading.has_syntax {
        // "1850" is not the number "01850".
        keys.extend(
            Key::of_number(text)
                .filter(|_| !text.starts_with('0') || text.contains(|c: char| !c.is_ascii_digit())),
        );
        keys.extend(
            (reading.framing > 0 && reading.terms.len() > reading.framing)
                .then(|| Key::of_name(&reading.text_from(reading.framing))),
        );
    }
    keys.dedup_by(|a, b| a.finds_the_same(b));
    keys
}

pub fn files<F: Files>(session: &Session<'_, F>, keys: &[Key]) -> Vec<FileId> {
    keys.iter().filter_map(|key| records::bucket_of(session.root, key)).collect()
}

/// Those of the first key that has any.
pub async fn find<F: Files>(
    session: &Session<'_, F>,
    keys: &[Key],
    text: &str,
) -> Result<Vec<Namesake>, Error> {
    let mut found = Vec::new();
    for key in keys {
        if found.is_empty() {
            found = records::with_key(session, key).await?;
        }
    }
    // Of a few, none spelled as typed, those that are at least punctuated as typed count as that.
    if (2..=NAMESAKES_READ).contains(&found.len()) && found.iter().all(|(_, is_same)| !is_same) {
        let shape = |text: &str| text.replace(char::is_alphanumeric, "_");
        let items =
            records::summaries(session, &found.iter().map(|(place, _)| *place).collect::<Vec<_>>()).await?;
        let is_alike: Vec<bool> = items.iter().map(|item| shape(&item.title) == shape(text)).collect();
        if is_alike.contains(&false) {
            found.iter_mut().zip(is_alike).for_each(|((_, is_same), is_alike)| *is_same = is_alike);
        }
    }
    Ok(found
        .into_iter()
        .map(|(place, is_spelled_the_same)| Namesake { place, is_spelled_the_same })
        .collect())
}

/// Adds those that the words did not find. With an operator, only a title that has the same marks is meant.
pub fn add(namesakes: &[Namesake], has_syntax: bool, scored: &mut Scored) {
    let is_meant = |namesake: &&Namesake| !has_syntax || namesake.is_spelled_the_same;
    scored.items.extend(namesakes.iter().filter(is_meant).map(|namesake| namesake.place));
}

/// With `yields_to_maker`, a work by the maker comes before one that is named after them.
pub fn promote(namesakes: &[Namesake], yields_to_maker: bool, scored: &mut Scored) {
    for Namesake { place, is_spelled_the_same } in namesakes {
        scored.scores[*place] |= match (yields_to_maker, is_spelled_the_same) {
            (true, _) => tier::EXACT,
            (false, false) => tier::EXACT | tier::NAMED_MAKER,
            (false, true) => tier::EXACT | tier::SPELLED_THE_SAME,
        };
    }
}
