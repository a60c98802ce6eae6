//! What a `ref` carries beside the id. A protocol names the parts, and they are filled in from the
//! query and from what was published, so a `ref` can hold nothing hidden.

use crate::Query;

const TITLE_CHARS: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue {
    /// The words of the search that found the item.
    Words,
    /// The type that the search asked for.
    Type,
    /// The item's place among the results, from 0.
    Place,
    /// The start of its public title, fit to search for as a phrase.
    Title,
}

pub(super) fn fill(clues: &[Clue], query: &Query, place: u32, title: &str) -> Vec<String> {
    let value = |clue: &Clue| match clue {
        Clue::Words => query.text.clone(),
        Clue::Type => query.item_type.clone(),
        Clue::Place => place.to_string(),
        Clue::Title => start_of_title(title),
    };
    clues.iter().map(value).collect()
}

/// The first whole words, up to any quotation mark or gap.
pub(super) fn start_of_title(title: &str) -> String {
    let has_a_word = |part: &&str| part.chars().any(char::is_alphanumeric);
    let unbroken = title.split(['"', '…']).find(has_a_word).unwrap_or_default();
    let mut length = 0;
    let fits = |word: &&str| {
        length += word.chars().count() + 1;
        length <= TITLE_CHARS
    };
    unbroken.split_whitespace().take_while(fits).collect::<Vec<_>>().join(" ")
}
