//! Finds a record by its id, in a repository that can only search.
//!
//! Its page's address holds some words of its title and its number. They depend on the record alone, so the address
//! is the same whichever search found it, and either will do to find it again.

use std::ops::Range;

use super::clues;
use super::protocol::Protocol;
use super::repository::Repository;
use crate::budget::Share;
use crate::plan::Record;
use crate::reference::Reference;
use crate::{Code, DEFAULT_PER_PAGE, Error, Item, Place, Query, limits};

/// Opens the clues of a [`Reference`] that holds landmarks. No protocol's own clues are three, with this first.
const MARK: &str = "@";
const MOST_WORDS: usize = 5;
const LONGEST: usize = 40;
/// A repository might take these for operators.
const OPERATORS: [&str; 3] = ["and", "or", "not"];
/// How far among its namesakes a record is looked for.
const MOST_NAMESAKES: u32 = 1_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Landmarks {
    /// Parted by spaces.
    pub words: String,
    /// Empty if it has none but its id.
    pub number: String,
}

impl Landmarks {
    pub fn new(words: &str, number: &str) -> Self {
        Self { words: words.into(), number: number.into() }
    }

    /// From what was published, so they hold nothing hidden.
    pub fn of(item: &Item) -> Self {
        let number = item.number.split("; ").next().unwrap_or_default();
        let is_of_use = number != item.id
            && number.contains(char::is_alphanumeric)
            && !number.contains(['"', '…'])
            && number.chars().count() <= LONGEST;
        Self::new(&telling_words(&item.title), if is_of_use { number } else { "" })
    }

    pub fn held_in(reference: &Reference) -> Option<Self> {
        match reference.clues.as_slice() {
            [mark, words, number] if mark == MARK => Some(Self::new(words, number)),
            _ => None,
        }
    }

    pub fn into_reference(self, source: &str, id: &str) -> Reference {
        Reference { source: source.into(), id: id.into(), clues: vec![MARK.into(), self.words, self.number] }
    }

    /// Tries the searches that are likeliest to find few records first, and only then goes through namesakes.
    pub(super) async fn find(
        &self,
        protocol: &dyn Protocol,
        source: &Repository<'_>,
        id: &str,
    ) -> Result<Record, Error> {
        let hunt = Hunt { protocol, source, id };
        let as_a_phrase = |text: &str| match text.contains(|c: char| !c.is_alphanumeric()) {
            true => format!("\"{}\"", text.replace('"', " ")),
            false => text.to_owned(),
        };
        let mut unfinished = Vec::new();
        for text in [as_a_phrase(&self.number), self.words.clone(), as_a_phrase(id)] {
            match hunt.look(&text, 0..DEFAULT_PER_PAGE).await? {
                Sight::Found(record) => return Ok(*record),
                Sight::Among(total) if total > DEFAULT_PER_PAGE => unfinished.push((total, text)),
                Sight::Among(_) => {}
            }
        }
        unfinished.sort();
        let size = protocol.largest_page().min(limits::PER_PAGE);
        for (total, text) in unfinished {
            for start in (0..total.min(MOST_NAMESAKES)).step_by(size as usize) {
                if let Sight::Found(record) = hunt.look(&text, start..start + size).await? {
                    return Ok(*record);
                }
            }
        }
        // A search that was cut short does not show that it is gone.
        let ran_short = source.http.budget().is_some_and(Share::ran_short);
        Err(if ran_short { Code::SourceBusy } else { Code::NotFound }.into())
    }
}

/// The first few that any repository would take as words. "O'Keel's" and "1840-45" are split in too many ways.
fn telling_words(title: &str) -> String {
    let words = || {
        let trimmed = title.split_whitespace().map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()));
        trimmed.filter(|word| !word.is_empty()).map(str::to_ascii_lowercase)
    };
    let is_plain = |word: &String| word.chars().all(char::is_alphanumeric) && !OPERATORS.contains(&&**word);
    let mut length = 0;
    let fits = |word: &String| {
        length += word.chars().count();
        length <= LONGEST
    };
    let plain: Vec<String> = words().filter(is_plain).take(MOST_WORDS).take_while(fits).collect();
    let any = || words().find(|word| word.chars().count() <= LONGEST && !word.contains('"'));
    if plain.is_empty() { any().unwrap_or_default().replace('-', " ") } else { plain.join(" ") }
}

struct Hunt<'a> {
    protocol: &'a dyn Protocol,
    source: &'a Repository<'a>,
    id: &'a str,
}

enum Sight {
    Found(Box<Record>),
    /// It may be among so many results.
    Among(u32),
}

impl Hunt<'_> {
    async fn look(&self, text: &str, window: Range<u32>) -> Result<Sight, Error> {
        let Some(query) = Query::from_params([("q", text)]).ok().filter(|query| !query.text.is_empty())
        else {
            return Ok(Sight::Among(0));
        };
        let found = match self.protocol.find(self.source, &query, window.clone()).await {
            // The server refuses this way of asking. Another may work.
            Err(error) if error.code.status() == 400 => return Ok(Sight::Among(0)),
            found => found?,
        };
        let mut held =
            found.places.into_iter().zip(window).filter_map(|(place, at)| Some((Place::held(place)?, at)));
        let Some((record, place)) = held.find(|(record, _)| record.id == self.id) else {
            return Ok(Sight::Among(found.total));
        };
        if !record.brief {
            return Ok(Sight::Found(Box::new(record)));
        }
        let clues = clues::fill(self.protocol.clues(), &query, place, "");
        let reference = Reference { source: self.source.config.name.clone(), id: record.id, clues };
        Ok(Sight::Found(Box::new(self.protocol.record(self.source, &reference).await?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_words_that_any_server_can_find_are_kept() {
        for (title, words) in [
            ("The Mill, and Míša's Boat (1840-45)", "the mill boat"),
            ("One two three four five six", "one two three four five"),
            ("Self-Portrait", "self portrait"),
            ("姫路城", "姫路城"),
            ("… ?", ""),
        ] {
            assert_eq!(telling_words(title), words);
        }
    }
}
