//! What is known of a word that the collection lacks: whether it is real, and which of its own words are near.

use super::reader::{Kind, Reader, decode};
use crate::fetch::{Share, Step};
use crate::format::{FileId, Spellings, hash, spelling_key};
use crate::lexicon::{self, Standing};

/// How many letters a slip may add, and how many leave out.
const MOST_ADDED: usize = 2;
const MOST_LEFT_OUT: usize = 3;
/// A first letter, and that of another spelling of its sound.
const SOUNDING_ALIKE: [(char, char); 2] = [('f', 'p'), ('k', 'c')];

pub fn standing(reader: &Reader, word: &str) -> Step<Standing> {
    let Some(bucket) = reader.root.real_words.bucket(hash(word)) else { return Ok(Standing::Untold) };
    Ok(lexicon::standing(decode(&*reader.file(bucket, Kind::Other)?)?, word))
}

/// Runs of keys, each as its first and the one beyond.
fn ranges(word: &str) -> Vec<[String; 2]> {
    let (length, mut letters) = (word.chars().count(), word.chars());
    let (Some(first), Some(second)) = (letters.next(), letters.next()) else { return Vec::new() };
    let any_length = [length.saturating_sub(MOST_ADDED), length + MOST_LEFT_OUT + 1];
    let by_start =
        |letter: char, lengths: [usize; 2]| lengths.map(|length| spelling_key::by_start(letter, length));
    // The second letter is the first if the two were swapped, or one was put before it.
    let mut ranges = vec![by_start(first, any_length), by_start(second, [length - 1, length + 1])];
    ranges.extend(
        SOUNDING_ALIKE.iter().filter(|(own, _)| *own == first).map(|(_, other)| by_start(*other, any_length)),
    );
    if length + 1 >= spelling_key::SHORTEST_BY_ENDING {
        ranges.push([length - 1, length + 2].map(|length| spelling_key::by_ending(word, length)));
    }
    ranges
}

/// Visits each word that may be near, perhaps twice, with how often its count of items doubles.
pub fn for_each_near(reader: &Reader, word: &str, visit: &mut dyn FnMut(&str, u8)) -> Step<()> {
    let (shelf, ranges) = (&reader.root.spellings, ranges(word));
    let files_of = |[first, beyond]: &[String; 2]| {
        shelf.covering(first, beyond).filter_map(|number| shelf.files.file(number))
    };
    reader.session.need_afforded(
        &ranges.iter().flat_map(files_of).collect::<Vec<FileId>>(),
        shelf.files.bundle,
        Share::Half,
    )?;
    for range in &ranges {
        for file in files_of(range).filter(|file| !reader.session.is_refused(*file)) {
            let arrange = |Spellings { keys, doublings }| Some((keys.texts(), doublings));
            let (keys, doublings) = &*reader.arranged(file, Kind::Spellings, arrange)?;
            for (key, doublings) in
                keys.iter().zip(doublings).filter(|(key, _)| **key >= range[0] && **key < range[1])
            {
                visit(spelling_key::word_of(key), *doublings);
            }
        }
    }
    Ok(())
}
