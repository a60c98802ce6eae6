//! Parts the makers that one value names together, as "Ada Fenwick and Tom Orrel" does.

use vitrine_shared::names::{split_outside_brackets, without_biography};
use vitrine_shared::vocabulary::{WordList, tokens};

use super::reading::Reading;
use crate::values::is_personal_name;

/// Words of a firm's or a place's name, which may hold an "and" or a comma of its own.
static NOT_OF_PEOPLE: WordList = WordList::new("name.other");
static COMMON_NAMES: WordList = WordList::new("name.common");
static QUALIFIERS: WordList = WordList::new("qualifier");

const JOINERS: [&str; 9] = [", and ", ", ", " and ", " & ", " und ", " et ", " en ", " och ", " / "];
/// A longer value is prose.
const LONGEST: usize = 1_000;

/// `None` if it names one maker, or if that is not sure.
pub(super) fn names_in<'a>(value: &'a str, reading: &Reading, column: usize) -> Option<Vec<&'a str>> {
    let notes = &reading.proposal.notes[column];
    if notes.separator.is_some() || value.len() > LONGEST {
        return None;
    }
    if value.contains('\n') {
        let are_names = value
            .lines()
            .skip(1)
            .all(|line| is_personal_name(line) && !has(&NOT_OF_PEOPLE, without_biography(line)));
        return (notes.has_names_on_lines && are_names).then(|| value.lines().collect());
    }
    if !JOINERS.iter().any(|joiner| value.contains(joiner)) {
        return None;
    }
    as_listed(value, reading, column)
        .or_else(|| whole_names(value).filter(|_| !(notes.has_surnames_first && value.contains(','))))
}

fn has(list: &WordList, text: &str) -> bool {
    list.find_in(&tokens(text)).is_some()
}

/// By another column of the record that lists each of its people.
fn as_listed<'a>(value: &'a str, reading: &Reading, column: usize) -> Option<Vec<&'a str>> {
    let is_of_people = |other: &usize| *other != column && reading.names[*other].is_of_people();
    (0..reading.names.len())
        .filter(|other| reading.cells.values(*other).nth(1).is_some())
        .filter(is_of_people)
        .find_map(|other| {
            let (mut names, mut start, mut end) = (Vec::new(), 0, 0);
            for listed in reading.cells.values(other) {
                let at = end + value[end..].find(listed)?;
                if end > 0 {
                    let joiners = JOINERS
                        .iter()
                        .filter_map(|joiner| Some((end + value[end..at].find(joiner)?, joiner.len())));
                    let (cut, length) = joiners.min_by_key(|(cut, _)| *cut)?;
                    names.push(&value[start..cut]);
                    start = cut + length;
                }
                end = at + listed.len();
            }
            names.push(&value[start..]);
            // "Fenwick, Ada" is one name, whatever lists its halves.
            names.iter().any(|name| name.contains(' ')).then_some(names)
        })
}

/// Only if each is a person's whole name. "Gilbert and George" and "Tom and Ada Orrel" stay as they are.
fn whole_names(value: &str) -> Option<Vec<&str>> {
    let mut names: Vec<&str> = split_outside_brackets(value, &[',']).collect();
    for joiner in JOINERS.iter().filter(|joiner| !joiner.starts_with(',')) {
        let parts = names.into_iter().map(|name| name.strip_prefix(&joiner[1..]).unwrap_or(name));
        names = parts.flat_map(|name| name.split(joiner)).collect();
    }
    let is_whole = |name: &&str| {
        let plain = without_biography(name);
        is_personal_name(name)
            && !plain.contains(['(', ')', ','])
            && !has(&NOT_OF_PEOPLE, plain)
            && !has(&QUALIFIERS, plain)
    };
    let is_surely_a_person = |name: &&str| {
        let first_word = name.split(' ').next().unwrap_or_default();
        COMMON_NAMES.names(first_word) || first_word.ends_with('.') || without_biography(name) != *name
    };
    // After a comma may come a town or a title.
    let needed = if split_outside_brackets(value, &[',']).nth(1).is_some() { names.len() } else { 1 };
    let are_people =
        names.iter().all(is_whole) && names.iter().copied().filter(is_surely_a_person).count() >= needed;
    (names.len() > 1 && are_people).then_some(names)
}
