//! Finds what is not for the public inside one value. Every value of every record is looked at, so it is quick to say no.

use std::sync::LazyLock;

use crate::vocabulary::{UNSURE, WordList, fold, tokens};

static INSTRUCTIONS: WordList = WordList::new("notes.withholding");
static MARKS: WordList = WordList::new("notes.private");
static BEFORE_SUMS: WordList = WordList::new("notes.sum");
static CUES: WordList = WordList::new("contact.cue");
static FOR_VISITORS: WordList = WordList::new("contact.field");
static DESKS: WordList = WordList::new("contact.desk");

const MARK_WORDS: usize = 5;
const PHONE_DIGITS: usize = 9;
/// Of a number with no country code and no word such as "Tel" before it. An ISBN has 10 or 13.
const NATIONAL_DIGITS: usize = 11;
const CURRENCIES: [char; 5] = ['£', '$', '€', '¥', '円'];
/// How many letters of a clause tell that it opens with no mark.
const START_LETTERS: usize = 4;
type Start = [u8; START_LETTERS];

static MARK_STARTS: LazyLock<Vec<Start>> = LazyLock::new(|| {
    let mut starts: Vec<Start> =
        INSTRUCTIONS.all().chain(MARKS.all()).chain(BEFORE_SUMS.all()).filter_map(start_of).collect();
    starts.sort_unstable();
    starts.dedup();
    starts
});

/// The weightier comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Note {
    /// A sentence of the value opens by saying to keep its record off the web.
    Instruction,
    /// Some of it is marked as being for staff.
    ForStaff,
}

/// Whether a field of this name tells visitors the terms of use, or whom to write to.
pub(super) fn is_addressed_to_visitors(name: &str) -> bool {
    FOR_VISITORS.find_in(&tokens(name)).is_some()
}

pub fn is_staff_note(value: &str) -> bool {
    note_in(value).is_some()
}

/// Whether it is a mark and nothing else, as the title of a sign may be.
pub(super) fn is_only_a_mark(value: &str) -> bool {
    MARKS.names(value)
}

pub(super) fn note_in(value: &str) -> Option<Note> {
    let bytes = value.as_bytes();
    let ends_a_clause = |at: &usize| match bytes[*at] {
        b'.' | b';' | b'!' | b'(' | b'[' | b'|' | b'>' | b'\n' | b',' => true,
        b'-' => *at > 0 && bytes[*at - 1] == b' ',
        _ => false,
    };
    // Inside a sentence, "do not publish" speaks only of what it follows.
    let note_after = |at: usize| {
        let ends_a_sentence = matches!(bytes[at], b'.' | b'!' | b'\n');
        note_opening(&value[at + 1..], value).map(|note| if ends_a_sentence { note } else { Note::ForStaff })
    };
    let later = (0..bytes.len()).filter(ends_a_clause).filter_map(note_after);
    note_opening(value, value).into_iter().chain(later).min()
}

/// `None` if its first letters are not all ASCII.
fn start_of(text: &str) -> Option<Start> {
    let mut start = Start::default();
    let letters = text.bytes().filter(|byte| !matches!(byte, b' ' | b'\'' | b'-'));
    start.iter_mut().zip(letters).for_each(|(own, letter)| *own = letter.to_ascii_lowercase());
    start.is_ascii().then_some(start)
}

fn note_opening(clause: &str, value: &str) -> Option<Note> {
    let clause = clause.trim_start_matches([' ', '*', '[', '(']);
    if start_of(clause).is_some_and(|start| MARK_STARTS.binary_search(&start).is_err()) {
        return None;
    }
    let mut rest = clause;
    let mut opening = String::new();
    for _ in 0..MARK_WORDS {
        let end = rest.find(|c: char| !c.is_alphanumeric() && c != '\'').unwrap_or(rest.len());
        opening += &fold(&rest[..end]);
        rest = &rest[end..];
        // "Do not publish without permission" is a rights statement.
        if INSTRUCTIONS.has(&opening) && !rest.trim_start().starts_with("without") {
            return Some(Note::Instruction);
        }
        let gives_a_sum =
            BEFORE_SUMS.has(&opening) && rest.trim_start_matches([' ', ':']).starts_with(CURRENCIES);
        if gives_a_sum || MARKS.rank(&opening).is_some_and(|rank| ends_as_a_mark(rest, rank < UNSURE, value))
        {
            return Some(Note::ForStaff);
        }
        rest = rest.strip_prefix([' ', '-'])?;
    }
    None
}

/// "Staff only entrance" is no mark, and nor are "Internal, four-stroke" and "Internal: 12 cm".
fn ends_as_a_mark(rest: &str, is_sure: bool, value: &str) -> bool {
    let introduces = rest.trim_start().strip_prefix([':', '：', ']', '–', '—']).or(rest.strip_prefix(" - "));
    match introduces {
        Some(_) if is_sure => true,
        Some(text) => {
            !text.trim_start().starts_with(char::is_numeric) && !value.to_lowercase().contains("extern")
        }
        None => {
            is_sure && (rest.is_empty() || rest.starts_with(['.', ',', ';', '!', ')', '*', '<', '|', '\n']))
        }
    }
}

/// Whether it gives a person's e-mail address or telephone number. An enquiry desk's is for the public.
pub(super) fn has_contact(value: &str) -> bool {
    if memchr::memchr_iter(b'0', value.as_bytes()).any(|at| opens_national_phone(value, at)) {
        return true;
    }
    if memchr::memchr2(b'@', b'+', value.as_bytes()).is_none() {
        return false;
    }
    let is_a_persons = |word: &str| email_name(word).is_some_and(|name| !DESKS.is_inside(&fold(name)));
    let opens_phone = |(at, _): (usize, &str)| {
        let number = value[at + 1..].split(|c: char| !is_of_phone(c)).next().unwrap_or_default();
        let stands_alone = at == 0 || value[..at].ends_with([' ', '(', ':']);
        stands_alone && number.starts_with(|c: char| c.is_ascii_digit()) && is_phone(number)
    };
    value.split_whitespace().any(is_a_persons) || value.match_indices('+').any(opens_phone)
}

/// Whether the 0 at this place starts a number as it is dialled within a country. Alone in a cell it may be any code.
fn opens_national_phone(value: &str, at: usize) -> bool {
    if !value[..at].ends_with([' ', '(']) {
        return false;
    }
    let number = value[at..].split(|c: char| !is_of_phone(c)).next().unwrap_or_default().trim_end();
    let Some(word_before) = value[..at].split(|c: char| !c.is_alphanumeric()).rfind(|word| !word.is_empty())
    else {
        return false;
    };
    let groups: Vec<usize> = number.split(' ').map(str::len).collect();
    let has_the_shape = matches!(groups[..], [5, 6] | [3 | 4, 3 | 4, 4])
        && number.bytes().filter(u8::is_ascii_digit).count() == NATIONAL_DIGITS
        && word_before.chars().all(char::is_lowercase);
    has_the_shape || (is_phone(number) && CUES.has(&fold(word_before)))
}

fn email_name(word: &str) -> Option<&str> {
    let (name, host) = word.split_once('@')?;
    let ending = host.trim_end_matches(|c: char| !c.is_alphanumeric()).rsplit_once('.')?.1;
    let is_file = ["jpg", "jpeg", "png", "gif", "webp"].contains(&ending);
    let is_email = !name.is_empty() && !word.contains('/') && ending.chars().all(char::is_alphabetic);
    (is_email && !is_file).then_some(name)
}

fn is_of_phone(c: char) -> bool {
    c.is_ascii_digit() || "+()- ".contains(c)
}

fn is_phone(text: &str) -> bool {
    text.chars().filter(char::is_ascii_digit).count() >= PHONE_DIGITS && text.chars().all(is_of_phone)
}

/// Whether the value is little but an e-mail address, a telephone number or a sum of money.
pub fn is_personal(value: &str) -> bool {
    const LONGEST: usize = 100;
    if value.len() > LONGEST {
        return false;
    }
    let amount = value.trim_matches(CURRENCIES);
    let is_money = amount.len() < value.len()
        && amount.contains(|c: char| c.is_ascii_digit())
        && amount.chars().all(|c| c.is_ascii_digit() || ",. ".contains(c));
    is_money
        || (value.starts_with(['+', '(']) && is_phone(&value.replace('.', " ")))
        || (value.contains('@') && value.split(' ').any(|word| email_name(word).is_some()))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_mark_counts_wherever_it_opens_a_clause() {
        for value in [
            "Staff only: kept in safe 4",
            "Oak chest. STAFF ONLY - key is lost",
            "Oak chest (not for publication)",
            "<p>Oak</p><p>Internal: ask first</p>",
            "[internal] bought cheaply",
            "Given by a Mrs Hicks, do not publish",
            "Confidential",
            "Cup. Insured for £5,000.",
        ] {
            assert_eq!(note_in(value), Some(Note::ForStaff), "{value}");
        }
        for value in
            ["keep off website", "DO NOT PUBLISH until 2030", "Don't publish", "Pan. Keep off the website"]
        {
            assert_eq!(note_in(value), Some(Note::Instruction), "{value}");
        }
    }

    #[test]
    fn the_same_words_in_a_description_are_no_mark() {
        for value in [
            "Internal, four-stroke engine",
            "Internal-combustion engine",
            "Internal: 12 cm",
            "Internal: glazed. External: rough",
            "Diameter 3 cm (internal)",
            "Confidential report on the harbour",
            "Staff only entrance sign",
            "Stamped \"Confidential\"",
            "Do not publish without permission",
            "Private collection",
            "Valued at the time for its glaze",
        ] {
            assert_eq!(note_in(value), None, "{value}");
        }
    }

    #[test]
    fn a_persons_contact_is_told_from_a_desks() {
        assert!(has_contact("Ask m.hicks@post.example first.") && has_contact("Ring +44 20 7946 0000"));
        assert!(has_contact("Her daughter is on 07700 900123.") && has_contact("Tel: 030-23125000"));
        for value in [
            "ISBN 0 19 852663 6",
            "Barcode 01234 567890",
            "Write to archives@museum.example",
            "3 @ 4.5 cm",
            "+51.2345 -1.23456",
            "jug@2x.jpg",
        ] {
            assert!(!has_contact(value), "{value}");
        }
        assert!(["a@b.test", "£4,000", "+44 20 7946 0000"].into_iter().all(is_personal));
        assert!(!["1850", "A 3 @ 4"].into_iter().any(is_personal));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn a_mark_is_found_after_any_text(before in "\\PC{0,30}", after in "\\PC{0,30}") {
            has_contact(&before);
            let value = format!("{before}. Staff only: {after}");
            prop_assert!(is_staff_note(&value));
        }
    }
}
