//! Reads a museum's date, as a curator wrote it, as a range of years.
//!
//! The first date given is the making; "1975, printed 2004" is 1975. Doubt ("c.", "?", "after") does
//! not widen a range. A period's own years, in brackets, count only when there is no other date.

/// The first and last year. Years BC are negative.
pub fn years(text: &str) -> Option<[i32; 2]> {
    let text = text.to_lowercase();
    let mut depth = 0;
    let unbracketed: String = text
        .chars()
        .map(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            if depth > 0 { ' ' } else { c }
        })
        .collect();
    first_range(&tokens(&unbracketed)).or_else(|| first_range(&tokens(&text)))
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'a> {
    Number {
        value: i32,
        digits: usize,
    },
    Word(&'a str),
    /// A dash, a stroke, "to" or "or": what joins the ends of a range.
    Join,
    Stop,
}

use Token::*;

/// Words that may stand inside a date and change nothing.
const HEDGES: &[&str] =
    &["c", "ca", "circa", "about", "approx", "around", "the", "of", "probably", "possibly", "um", "vers"];
const MONTHS: &[&str] = &["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const ORDINALS: &[&str] = &[
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
    "fourteenth",
    "fifteenth",
    "sixteenth",
    "seventeenth",
    "eighteenth",
    "nineteenth",
    "twentieth",
];
const CENTURY_WORDS: &[&str] =
    &["century", "centuries", "cent", "siècle", "jahrhundert", "jh", "eeuw", "siglo"];

fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let run = |test: fn(char) -> bool| rest.find(|c| !test(c)).unwrap_or(rest.len());
        let mut length = first.len_utf8();
        if first.is_ascii_digit() {
            length = run(|c| c.is_ascii_digit());
            // As in "10,000 BC".
            length += if length <= 3 && rest[length..].starts_with(",000") { 4 } else { 0 };
            let digits = rest[..length].replace(',', "");
            tokens.push(
                digits
                    .parse()
                    .ok()
                    .filter(|_| digits.len() <= 6)
                    .map_or(Stop, |value| Number { value, digits: digits.len() }),
            );
        } else if let Some((dotted, era)) = [("b.c.e", "bc"), ("b.c", "bc"), ("a.d", "ad"), ("c.e", "ad")]
            .iter()
            .find(|(dotted, _)| rest.starts_with(dotted))
        {
            length = dotted.len();
            tokens.push(Word(era));
        } else if first.is_alphabetic() {
            length = run(char::is_alphabetic);
            match &rest[..length] {
                "to" | "or" | "and" => tokens.push(Join),
                "bce" => tokens.push(Word("bc")),
                "ce" => tokens.push(Word("ad")),
                "c" if matches!(tokens.last(), Some(Word("th"))) => tokens.push(Word("century")),
                word if HEDGES.contains(&word) => {}
                word => match ORDINALS.iter().position(|ordinal| *ordinal == word) {
                    Some(index) => tokens.extend([Number { value: index as i32 + 1, digits: 1 }, Word("th")]),
                    None => tokens.push(Word(word)),
                },
            }
        } else if "-–—‒‐−/".contains(first) {
            tokens.push(Join);
        } else if ",;()".contains(first) {
            tokens.push(Stop);
        }
        rest = &rest[length..];
    }
    tokens
}

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Year,
    /// "1920s", "1800s" or Swedish "1590-talet".
    Round,
    /// "16th", whose unit may come only after the other end of the range.
    Ordinal,
    Century,
    Millennium,
}

/// One end of a range.
#[derive(Clone, Copy)]
struct End {
    value: i32,
    digits: usize,
    unit: Unit,
    /// In twelfths of the unit: "late" is 8 to 12.
    part: (i32, i32),
    is_bc: Option<bool>,
}

fn first_range(tokens: &[Token]) -> Option<[i32; 2]> {
    let tokens = &without_days_and_months(tokens);
    (0..tokens.len()).find_map(|start| range_at(&tokens[start..]))
}

/// Leaves only the year of "14 May 1874", "May 14, 1874", "1874-05-14" and "14/05/1874".
fn without_days_and_months<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let is_month = |word: &str| word.len() <= 9 && MONTHS.iter().any(|month| word.starts_with(month));
    let (mut kept, mut rest) = (Vec::new(), tokens);
    loop {
        rest = match rest {
            [
                year @ Number { digits: 4, .. },
                Join,
                Number { value: 1..=12, digits: 2 },
                Join,
                Number { value: 1..=31, digits: 2 },
                after @ ..,
            ]
            | [
                Number { digits: ..=2, .. },
                Join,
                Number { digits: ..=2, .. },
                Join,
                year @ Number { digits: 4, .. },
                after @ ..,
            ]
            | [
                Number { digits: ..=2, .. },
                Number { digits: ..=2, .. },
                year @ Number { digits: 4, .. },
                after @ ..,
            ] => {
                kept.push(*year);
                after
            }
            [Word(month), Number { digits: ..=2, .. }, Stop, after @ ..]
            | [Number { digits: ..=2, .. }, Word(month), after @ ..]
            | [Word(month), after @ ..]
                if is_month(month) =>
            {
                after
            }
            [token, after @ ..] => {
                kept.push(*token);
                after
            }
            [] => return kept,
        };
    }
}

fn range_at(tokens: &[Token]) -> Option<[i32; 2]> {
    let (mut first, rest) = end_at(tokens)?;
    let mut last = match rest {
        [Join, rest @ ..] => end_at(rest).map_or(first, |(last, _)| last),
        _ => first,
    };
    if matches!(last.unit, Unit::Century | Unit::Millennium)
        && first.digits <= 2
        && first.unit != Unit::Century
    {
        first.unit = last.unit;
    }
    first.is_bc = first.is_bc.or(last.is_bc);
    last.is_bc = last.is_bc.or(first.is_bc);
    let is_plain = |end: &End| matches!(end.unit, Unit::Year | Unit::Round);
    if is_plain(&first) && is_plain(&last) && first.is_bc != Some(true) && last.digits < first.digits {
        // "1997–9" and "1899/01" leave out what the ends share.
        let scale = 10_i32.pow(last.digits as u32);
        last.value += first.value / scale * scale;
        last.value += if last.value < first.value { scale } else { 0 };
        // "1901-05" is a range, but "1985-03" is a month.
        if last.value - first.value > 9
            && last.digits == 2
            && (1..=12).contains(&(last.value % 100))
            && first.value % 100 < 90
            && first.value % 100 > 12
        {
            last = first;
        }
    }
    // With no era, a short number is a plate or a dynasty, and a long one is no year at all.
    let is_credible = !is_plain(&first) || first.is_bc.is_some() || (100..=2100).contains(&first.value);
    let (start, end) = (span(first).filter(|_| is_credible)?, span(last).or(span(first))?);
    Some([start[0].min(end[0]), start[1].max(end[1])])
}

fn end_at<'a>(tokens: &'a [Token<'a>]) -> Option<(End, &'a [Token<'a>])> {
    let (part, rest) = part_at(tokens);
    let (is_ad, rest) = rest.strip_prefix(&[Word("ad")]).map_or((false, rest), |rest| (true, rest));
    let [Number { value, digits }, rest @ ..] = rest else { return None };
    let (unit, rest) = match rest {
        [Word("s"), rest @ ..] | [Join, Word("talet" | "tal"), rest @ ..] => (Unit::Round, rest),
        [Word("th" | "st" | "nd" | "rd" | "e" | "ème" | "de"), rest @ ..] => (Unit::Ordinal, rest),
        _ => (Unit::Year, rest),
    };
    let (unit, rest) = match rest {
        [Word(word), rest @ ..] | [Join, Word(word), rest @ ..] if CENTURY_WORDS.contains(word) => {
            (Unit::Century, rest)
        }
        [Word("millennium"), rest @ ..] => (Unit::Millennium, rest),
        _ => (unit, rest),
    };
    let (is_bc, rest) = match rest {
        [Word(era @ ("bc" | "ad")), rest @ ..] => (Some(*era == "bc"), rest),
        _ => (is_ad.then_some(false), rest),
    };
    Some((End { value: *value, digits: *digits, unit, part, is_bc }, rest))
}

fn part_at<'a>(tokens: &'a [Token<'a>]) -> ((i32, i32), &'a [Token<'a>]) {
    let (part, rest) = match tokens {
        [Word("early"), rest @ ..] => ((0, 4), rest),
        [Word("mid" | "middle"), rest @ ..] => ((4, 8), rest),
        [Word("late"), rest @ ..] => ((8, 12), rest),
        [Word("last"), Word("quarter"), rest @ ..] => ((9, 12), rest),
        [Number { value: nth @ 1..=2, .. }, Word(_), Word("half"), rest @ ..] => {
            ((nth * 6 - 6, nth * 6), rest)
        }
        [Number { value: nth @ 1..=4, .. }, Word(_), Word("quarter"), rest @ ..] => {
            ((nth * 3 - 3, nth * 3), rest)
        }
        _ => return ((0, 12), tokens),
    };
    // "mid-17th", and "mid/late 19th".
    match rest.strip_prefix(&[Join]).unwrap_or(rest) {
        [Word("mid"), rest @ ..] => ((part.0, 8), rest),
        [Word("late"), rest @ ..] => ((part.0, 12), rest),
        rest => (part, rest),
    }
}

fn span(end: End) -> Option<[i32; 2]> {
    let is_bc = end.is_bc == Some(true);
    let (start, length) = match end.unit {
        Unit::Year => return Some([if is_bc { -end.value } else { end.value }; 2]),
        Unit::Round if end.value % 100 == 0 && end.value < 2000 => (end.value, 100),
        Unit::Round => (end.value, 10),
        Unit::Century if end.value <= 99 => ((end.value - 1) * 100, 100),
        Unit::Millennium if end.value <= 99 => ((end.value - 1) * 1000, 1000),
        _ => return None,
    };
    let start = if is_bc { -start - length } else { start };
    Some([start + length * end.part.0 / 12, start + length * end.part.1 / 12 - 1])
}
