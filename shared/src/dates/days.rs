//! Finds the month and day of a text's first date. It runs on every record, so it allocates nothing.

use super::months::{is_also_a_word, month_named};
use super::shortened::Shortened;
use super::tokens::narrow;

/// The most pieces that one date needs, as in "3-5 May 1916".
const WINDOW: usize = 4;
const DAYS_IN_MONTH: [u8; 12] = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const ROMAN_MONTHS: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
/// What stands between a day, its month and its year, as in "3 de mayo de 1916".
const LINKS: [&str; 7] = ["of", "the", "de", "del", "di", "o", "den"];
const JOINS: [&str; 9] = ["to", "and", "or", "bis", "und", "au", "et", "tot", "al"];
/// The longest ending of a day's number, as in "21ain".
const ENDING_LETTERS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub struct Day {
    month: u8,
    /// 0 where only the month is given.
    day: u8,
}

impl Day {
    fn new(month: u8, day: u8) -> Option<Self> {
        (day <= *DAYS_IN_MONTH.get(usize::from(month).checked_sub(1)?)?).then_some(Self { month, day })
    }

    pub fn in_year(self) -> u16 {
        u16::from(self.month) * 32 + u16::from(self.day)
    }
}

#[derive(Clone, Copy)]
pub enum Found {
    /// In words, or as "1916.05.03".
    Sure(Day),
    /// "1916-05-03".
    Iso(Day),
    /// "3/5/1916", in each order that makes a date. No country puts the month first with dots.
    YearLast { day_first: Option<Day>, month_first: Option<Day>, has_dots: bool },
    /// "1912-06", if that is a month.
    Shortened(Shortened, Day),
}

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Year(i32),
    /// A number under 100, and how many digits it has.
    Small(u8, u8),
    /// "19160503".
    Compact(u8, u8),
    Month(u8),
    /// A month's name that may be another word, or a Roman numeral.
    MaybeMonth(u8),
    Other,
    End,
}

use Piece::*;

/// A piece, after the mark that parts it from the one before: a dot, a stroke, a hyphen, a dash or a space.
type Marked = (char, Piece);

pub fn find(text: &str) -> Option<Found> {
    let mut rest = text;
    let mut window = [(); WINDOW].map(|()| next_piece(&mut rest));
    loop {
        let found = date_at(window);
        if found.is_some() || matches!(window[0].1, Year(_) | End) {
            return found;
        }
        window.rotate_left(1);
        window[WINDOW - 1] = next_piece(&mut rest);
    }
}

fn date_at(window: [Marked; WINDOW]) -> Option<Found> {
    let sure = |month, day| Day::new(month, day).map(Found::Sure);
    let is_join = |mark| matches!(mark, '-' | '–' | '/');
    match window {
        [(_, Compact(month, day)), ..] => sure(month, day),
        [(_, Year(_)), ('-', Small(month, _)), ('-', Small(day, _)), _] => {
            Day::new(month, day).map(Found::Iso)
        }
        [(_, Year(_)), (mark @ ('.' | '/' | ' '), Small(month, _)), (same, Small(day, _)), _]
            if mark == same =>
        {
            sure(month, day)
        }
        [(_, Year(_)), ('-', Small(month, 2)), ('/', Year(_)), _] => sure(month, 0),
        // In "1915 - May 1916" the month is the second date's.
        [(_, Year(_)), (mark, _), (' ', Year(_)), _] | [(_, Year(_)), (mark, _), _, (' ', Year(_))]
            if is_join(mark) =>
        {
            None
        }
        [(_, Year(_)), (_, Month(month) | MaybeMonth(month)), (_, Small(day, _)), _]
        | [(_, Year(_)), (_, Small(day, _)), (_, Month(month)), _] => sure(month, day),
        [(_, Year(_)), (_, Month(month)), ..] => sure(month, 0),
        [(_, Year(year)), ('-', Small(tail, 2)), ..] => {
            Some(Found::Shortened(Shortened { year, tail: tail.into() }, Day::new(tail, 0)?))
        }
        [(_, Small(day, _)), (_, Month(month)), ..]
        | [(_, Small(day, _)), (_, MaybeMonth(month)), (_, Year(_)), _]
        | [(_, Small(day, _)), ('-' | '–' | '/', Small(_, _)), (_, Month(month)), _]
        | [(_, Month(month)), (_, Small(day, _)), ..]
        | [(_, MaybeMonth(month)), (_, Small(day, _)), (_, Year(1000..)), _] => {
            sure(month, day).or(sure(month, 0))
        }
        [(_, Small(first, _)), (_, Small(second, _)), (mark, Year(_)), _] => {
            let (day_first, month_first) = (Day::new(second, first), Day::new(first, second));
            day_first.or(month_first).map(|_| Found::YearLast {
                day_first,
                month_first,
                has_dots: mark == '.',
            })
        }
        [(_, Small(month, _)), ('.' | '/' | '-', Year(1000..)), ..]
        | [(_, Month(month)), (_, Year(_) | Month(_) | End), ..]
        | [(_, Month(month)), ('–', _), ..] => sure(month, 0),
        _ => None,
    }
}

fn next_piece(rest: &mut &str) -> Marked {
    let mut mark = ' ';
    while let Some(first) = rest.chars().next() {
        if narrow(first).is_ascii_digit() {
            return (mark, number(rest));
        }
        if !first.is_alphabetic() {
            *rest = &rest[first.len_utf8()..];
            mark = match first {
                '.' | '/' | '-' => first,
                '–' | '—' => '–',
                _ => mark,
            };
            continue;
        }
        match take_while(rest, char::is_alphabetic) {
            word if JOINS.contains(&word) => mark = '–',
            word if LINKS.contains(&word) => {}
            word => return (mark, named(word)),
        }
    }
    (mark, End)
}

fn named(word: &str) -> Piece {
    match month_named(word) {
        Some(month) if is_also_a_word(word) => MaybeMonth(month),
        Some(month) => Month(month),
        None => ROMAN_MONTHS
            .iter()
            .zip(1..)
            .find(|(own, _)| **own == word)
            .map_or(Other, |(_, month)| MaybeMonth(month)),
    }
}

fn number(rest: &mut &str) -> Piece {
    let digits =
        take_while(rest, |c| narrow(c).is_ascii_digit()).chars().filter_map(|c| narrow(c).to_digit(10));
    let (value, count) = digits.fold((0_u32, 0_usize), |(value, count), digit| {
        (value.saturating_mul(10).saturating_add(digit), count + 1)
    });
    let mut after = *rest;
    let ending = take_while(&mut after, char::is_alphabetic);
    let piece = match (count, ending) {
        (..=4, "年") | (3..=4, _) => Year(value as i32),
        (..=2, "月") => Month(value as u8),
        (..=2, _) => Small(value as u8, count as u8),
        (8, _) => Compact((value / 100 % 100) as u8, (value % 100) as u8),
        _ => Other,
    };
    if ending.chars().count() <= ENDING_LETTERS && ending != "T" && month_named(ending).is_none() {
        *rest = after;
    }
    piece
}

fn take_while<'a>(rest: &mut &'a str, is_wanted: impl Fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|c| !is_wanted(c)).unwrap_or(rest.len()));
    *rest = after;
    taken
}
