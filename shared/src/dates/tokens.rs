//! Turns a date's text, in any language of the vocabulary, into numbers and meanings.

use super::dating::Side;
use super::months::month_named;
use crate::vocabulary::{WordList, fold};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Number {
        value: i32,
        digits: usize,
    },
    /// The ending of "16th".
    Nth,
    /// The ending of "1920s" or "1590-talet".
    Round,
    /// The start of "années 1920".
    Years,
    Century,
    Millennium,
    Bc,
    Ad,
    Hijri,
    /// An era that is not read, such as "BP".
    OtherEra,
    /// A Japanese era, by the year before its first.
    Reign(i32),
    Open(Side),
    /// Some of a unit, in twelfths: "late" is 8 to 12.
    Part(i32, i32),
    /// A half, third or quarter, by how many make the whole.
    Fraction(i32),
    Last,
    Month,
    /// What follows the number of a month or day in Japanese.
    NotAYear,
    /// A dash, a stroke, "to" or "or": what joins the ends of a range.
    Join,
    Stop,
    /// Any other word.
    Word,
}

use Token::*;

const PHRASE_WORDS: usize = 4;
const DASHES: &str = "-–—‒‐−/~～〜－";

static MEANINGS: [(WordList, Token); 20] = [
    (WordList::new("when.bc"), Bc),
    (WordList::new("when.ad"), Ad),
    (WordList::new("when.other era"), OtherEra),
    (WordList::new("when.until"), Open(Side::Until)),
    (WordList::new("when.since"), Open(Side::Since)),
    (WordList::new("when.before"), Open(Side::Before)),
    (WordList::new("when.after"), Open(Side::After)),
    (WordList::new("when.join"), Join),
    (WordList::new("when.century"), Century),
    (WordList::new("when.millennium"), Millennium),
    (WordList::new("when.early"), Part(0, 4)),
    (WordList::new("when.middle"), Part(4, 8)),
    (WordList::new("when.late"), Part(8, 12)),
    (WordList::new("when.first half"), Part(0, 6)),
    (WordList::new("when.second half"), Part(6, 12)),
    (WordList::new("when.half"), Fraction(2)),
    (WordList::new("when.quarter"), Fraction(4)),
    (WordList::new("when.last"), Last),
    (WordList::new("when.years"), Years),
    (WordList::new("when.not a year"), NotAYear),
];
static THIRD: WordList = WordList::new("when.third");
static DECADE_ENDINGS: WordList = WordList::new("when.decade");
static ORDINAL_ENDINGS: WordList = WordList::new("when.nth");
/// In order, from "first".
static ORDINALS: WordList = WordList::new("ordinals");
/// Words that may stand inside a date and change nothing.
static HEDGES: WordList = WordList::new("when.filler");

const HIJRI_NAMES: [&str; 8] = ["ah", "hijri", "hijra", "hegira", "hegire", "delhegire", "ه", "هـ"];
const REIGNS: [(&str, i32); 5] =
    [("明治", 1867), ("大正", 1911), ("昭和", 1925), ("平成", 1988), ("令和", 2018)];

pub fn tokens(text: &str) -> Vec<Token> {
    let text: String = text.replace("元年", "1年").chars().map(narrow).collect();
    let mut tokens = Vec::new();
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let length = if first.is_ascii_digit() {
            read_number(rest, &mut tokens)
        } else if first.is_alphabetic() {
            read_word(rest, &mut tokens)
        } else {
            read_mark(first, &text[..text.len() - rest.len()], rest, &mut tokens);
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    tokens
}

/// Full-width, Arabic and Persian digits, as ASCII.
pub fn narrow(c: char) -> char {
    let zero = match c {
        '０'..='９' => '０',
        '٠'..='٩' => '٠',
        '۰'..='۹' => '۰',
        _ => return c,
    };
    char::from(b'0' + (c as u32 - zero as u32) as u8)
}

fn read_mark(mark: char, before: &str, rest: &str, tokens: &mut Vec<Token>) {
    let is_before_digit = rest[mark.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
    let has_no_start =
        tokens.last().is_none_or(|last| *last == Join) && !before.ends_with(char::is_alphabetic);
    match mark {
        '-' | '−' if is_before_digit && has_no_start && !before.ends_with(|c: char| c.is_ascii_digit()) => {
            tokens.push(Bc)
        }
        _ if DASHES.contains(mark) => tokens.push(Join),
        ',' | ';' | '(' | ')' | '、' => tokens.push(Stop),
        _ => {}
    }
}

/// Returns how many bytes it has read, as the other readers do.
fn read_number(text: &str, tokens: &mut Vec<Token>) -> usize {
    let leading = leading_digits(text);
    // The "5" of "3.5.850" is a month.
    let follows_a_day = matches!(tokens.last(), Some(Number { digits: ..=2, .. }));
    let length = if follows_a_day { leading } else { with_thousands(text, leading) };
    let is_grouped = length > leading;
    let digits: String = text[..length].chars().filter(char::is_ascii_digit).collect();

    // Libraries write an unknown digit as in "185-" and "18uu".
    let unknown = text[length..].bytes().take_while(|byte| b"-?xXu_".contains(byte)).count();
    let is_end = !text[length + unknown..].trim_start().starts_with(char::is_alphanumeric);
    let is_recent = ["14", "15", "16", "17", "18", "19", "20"].iter().any(|start| digits.starts_with(start));
    let missing = 4_usize.saturating_sub(digits.len());
    if let (true, Ok(value)) =
        (is_recent && is_end && (1..=unknown).contains(&missing), digits.parse::<i32>())
    {
        let scale = 10_i32.pow(missing as u32);
        let year = |value| Number { value, digits: 4 };
        tokens.extend([year(value * scale), Join, year(value * scale + scale - 1)]);
        return length + unknown;
    }
    // A day written as "19040215" gives its year.
    let is_day = !is_grouped && digits.len() == 8 && &digits[4..6] <= "12" && &digits[6..] <= "31";
    let digits = if is_day { &digits[..4] } else { &digits };
    let value = digits.parse().ok().filter(|_| digits.len() <= if is_grouped { 9 } else { 6 });
    tokens.push(value.map_or(Stop, |value| Number { value, digits: digits.len() }));
    length
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Where a number ends that may be written as "1,921", "1.921" or "250 000".
fn with_thousands(text: &str, leading: usize) -> usize {
    let mut length = leading;
    while let Some(mark) = text[length..].chars().next().filter(|_| leading <= 3) {
        let group = &text[length + mark.len_utf8()..];
        let is_separator = match mark {
            ',' | '.' | '\'' | '’' | '\u{A0}' | '\u{2009}' | '\u{202F}' => true,
            // "Dynasty 26 600 BC" has two numbers.
            ' ' => group.starts_with("000") || matches!(&text[..length], "1" | "2"),
            _ => false,
        };
        if !is_separator || leading_digits(group) != 3 {
            break;
        }
        length += mark.len_utf8() + 3;
    }
    length
}

fn read_word(text: &str, tokens: &mut Vec<Token>) -> usize {
    let ends = phrase_ends(text);
    let word = &text[..ends[0]];
    let folded = fold(word);
    let phrase = ends.iter().rev().find_map(|end| Some((*end, meaning(&fold(&text[..*end]))?)));
    if let Some((end, token)) = phrase.filter(|(end, _)| *end > word.len()) {
        tokens.push(token);
        return end;
    }
    if let Some(token) = ending(&folded, tokens) {
        tokens.pop_if(|last| *last == Join);
        tokens.push(token);
    } else if THIRD.has(&folded) && matches!(tokens.last(), Some(Nth | Last | Number { digits: 1, .. })) {
        tokens.push(Fraction(3));
    } else if let Some(value) = ORDINALS.rank(&folded).map(|rank| rank as i32 + 1).or_else(|| roman(word)) {
        tokens.extend([Number { value, digits: 1 }, Nth]);
    } else if let Some((_, token)) = phrase.filter(|(_, token)| !is_hedge(&folded, *token, text, tokens)) {
        tokens.push(token);
    } else if !HEDGES.has(&folded) && (folded.len() > 3 || !folded.is_ascii()) {
        tokens.push(Word);
    }
    word.len()
}

/// Where the phrases that start the text end: after each of its first words, or characters in Japanese.
fn phrase_ends(text: &str) -> Vec<usize> {
    let is_unspaced = |c: char| c >= '\u{3040}';
    let mut ends = Vec::new();
    let mut letters = text.char_indices().peekable();
    while let Some((at, c)) = letters.next().filter(|(_, c)| c.is_alphabetic() || " .-".contains(*c)) {
        let goes_on = letters.peek().is_some_and(|(_, next)| next.is_alphabetic() && !is_unspaced(*next));
        if c.is_alphabetic() && (is_unspaced(c) || !goes_on) {
            ends.push(at + c.len_utf8());
        }
        if ends.len() == PHRASE_WORDS {
            break;
        }
    }
    ends
}

fn meaning(folded: &str) -> Option<Token> {
    let reign = REIGNS.iter().find(|(name, _)| *name == folded).map(|(_, start)| Reign(*start));
    let decade = (!folded.is_ascii() && DECADE_ENDINGS.has(folded)).then_some(Round);
    let hijri = HIJRI_NAMES.contains(&folded).then_some(Hijri);
    let listed = || MEANINGS.iter().find(|(list, _)| list.has(folded)).map(|(_, token)| *token);
    reign.or(decade).or(hijri).or_else(listed).or_else(|| month_named(folded).map(|_| Month))
}

/// What a word means as the ending of the number before it.
fn ending(folded: &str, tokens: &[Token]) -> Option<Token> {
    match tokens {
        [.., Number { digits: 3.., .. }] | [.., Number { digits: 3.., .. }, Join]
            if DECADE_ENDINGS.has(folded) =>
        {
            Some(Round)
        }
        [.., Number { digits: 3..=4, .. }] if folded == "h" => Some(Hijri),
        [.., Number { value, digits: 2 }] if folded == "s" && value % 10 == 0 => Some(Round),
        [.., Number { digits: ..=2, .. }] if ORDINAL_ENDINGS.has(folded) => Some(Nth),
        _ => None,
    }
}

/// "c" is a century in "19th c." and "C19", and circa in "c. 50".
fn is_hedge(folded: &str, token: Token, text: &str, tokens: &[Token]) -> bool {
    let digits_after = text.bytes().skip(1).take_while(u8::is_ascii_digit).count();
    let is_century = matches!(tokens.last(), Some(Nth | Number { digits: ..=2, .. }))
        || (text.starts_with('C') && digits_after == 2);
    token == Century && folded == "c" && !is_century
}

/// A century's numeral, such as "XIX" or "XIXe".
fn roman(word: &str) -> Option<i32> {
    let numeral = word.trim_end_matches(['e', 'è', 'm', 'r', 'º']).to_ascii_uppercase();
    let units = numeral.trim_start_matches('X');
    let tens = (numeral.len() - units.len()) as i32;
    let units =
        ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"].iter().position(|own| *own == units)?;
    let is_word = numeral.len() == 1 && word.starts_with(char::is_lowercase);
    Some(tens * 10 + units as i32).filter(|value| (1..=21).contains(value) && !is_word)
}
