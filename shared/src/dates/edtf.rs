//! ISO 8601 and its Extended Date/Time Format, as far as they give years.
//!
//! A negative year is taken as that year BC, as museums mean it, though the standard counts a year 0.

use super::dating::{Dating, LAST_CREDIBLE_YEAR, Side, closed, open};

/// Uncertain, approximate, and both.
const QUALIFIERS: [char; 3] = ['?', '~', '%'];
const EARLIEST_YEAR: i64 = -1_000_000_000;
/// How MARC and many databases say that a range has not ended.
const NO_END: &str = "9999";

type Years = [i32; 2];

/// `None` unless the whole text is in the format.
pub fn read(text: &str) -> Option<Dating> {
    let inside = |start, end| text.strip_prefix(start)?.strip_suffix(end);
    match inside('[', ']').or_else(|| inside('{', '}')) {
        Some(members) => members.split(',').map(|member| span(member.trim(), "..")).reduce(both)?,
        None => span(text, "/"),
    }
}

/// Whether a text in the format uses what EDTF adds to ISO 8601, and curators do not write.
pub fn is_extended(text: &str) -> bool {
    (text.contains(['~', '%', 'X', '{']) || text.contains("..")) && read(text).is_some()
}

fn both(one: Option<Dating>, other: Option<Dating>) -> Option<Dating> {
    let (one, other) = (one?, other?);
    let years = [one.years[0].min(other.years[0]), one.years[1].max(other.years[1])];
    Some(Dating { years, is_open: one.is_open || other.is_open })
}

fn span(text: &str, separator: &str) -> Option<Dating> {
    let Some((start, end)) = text.split_once(separator) else { return date(text).map(closed) };
    match (start, end) {
        ("" | "..", _) => Some(open(Side::Until, date(end)?)),
        (_, "" | ".." | NO_END) => Some(open(Side::Since, date(start)?)),
        _ => {
            let [first, latest_start] = date(start.trim_start_matches(".."))?;
            let last = match whole_years_of(end) {
                Some(years) => latest_start + i32::from(years),
                None if is_in_the_same_year(start, end) => latest_start,
                None => date(end.trim_end_matches(".."))?[1],
            };
            (first <= last).then_some(closed([first, last]))
        }
    }
}

/// An end may leave out what it shares with the start, as in "1900-05-03/07" and "1900-05-03/06-01".
fn is_in_the_same_year(start: &str, end: &str) -> bool {
    let is_of_two_digits = |part: &str| part.len() == 2 && part.bytes().all(|digit| digit.is_ascii_digit());
    let end = end.split_once('T').map_or(end, |(day, _time)| day);
    let parts_after_the_year = start.trim_start_matches('-').matches('-').count();
    end.split('-').all(is_of_two_digits) && end.split('-').count() <= parts_after_the_year
}

/// Of a duration, such as "P4Y3M".
fn whole_years_of(duration: &str) -> Option<u16> {
    duration.strip_prefix('P')?.split_once('Y')?.0.parse().ok()
}

fn date(text: &str) -> Option<Years> {
    let day = text.split_once('T').map_or(text, |(day, _time)| day).trim_start_matches(QUALIFIERS);
    let (is_long, day) = day.strip_prefix('Y').map_or((false, day), |day| (true, day));
    let unsigned = day.strip_prefix(['-', '+']).unwrap_or(day);
    let mut parts = unsigned.split('-').map(|part| part.trim_matches(QUALIFIERS));
    let (year, month, day_of_month) = (parts.next()?, parts.next(), parts.next());
    if parts.next().is_some() || !is_within_a_year(month, day_of_month) {
        return None;
    }
    // A sign allows more digits, as in "-12000-01-01".
    let is_expanded = unsigned.len() < day.len() && day_of_month.is_some();
    let [least, most] = magnitudes(year, is_long || is_expanded)?;
    let [first, last] = if day.starts_with('-') { [-most, -least] } else { [least, most] };
    let latest = i64::from(LAST_CREDIBLE_YEAR);
    (EARLIEST_YEAR..=latest).contains(&first).then_some([first as i32, last.min(latest) as i32])
}

fn is_within_a_year(month: Option<&str>, day: Option<&str>) -> bool {
    let least = |part: &str| Some(digits_with(part, 0)?).filter(|_| part.len() == 2);
    match (month, day) {
        (None, _) => true,
        (Some(week), _) if week.starts_with('W') => matches!(least(&week[1..]), Some(1..=53)),
        (Some(month), None) => matches!(least(month), Some(0..=12 | 21..=41)),
        (Some(month), Some(day)) => matches!((least(month), least(day)), (Some(0..=12), Some(0..=31))),
    }
}

/// The least and most that a year can be, less its sign: "19XX", "17E7", or "1950S2" with two sure digits.
fn magnitudes(year: &str, may_be_long: bool) -> Option<[i64; 2]> {
    let suffix = |text, letter| match str::split_once(text, letter) {
        Some((before, number)) => Some((before, Some(number.parse::<u32>().ok()?))),
        None => Some((text, None)),
    };
    let (year, significant) = suffix(year, 'S')?;
    let (digits, exponent) = suffix(year, 'E')?;
    let says_something = digits.bytes().any(|digit| (b'1'..=b'9').contains(&digit));
    if !says_something
        || digits.starts_with('X')
        || !(may_be_long || (digits.len() == 4 && exponent.is_none()))
    {
        return None;
    }
    let scale = 10_i64.checked_pow(exponent.unwrap_or(0))?;
    let [least, most] =
        [digits_with(digits, 0)?.checked_mul(scale)?, digits_with(digits, 9)?.checked_mul(scale)?];
    let Some(significant) = significant else { return Some([least, most]) };
    let unsure = 10_i64.checked_pow((least.ilog10() + 1).saturating_sub(significant.max(1)))?;
    Some([least / unsure * unsure, (most / unsure * unsure).checked_add(unsure - 1)?])
}

/// The number, with `unknown` for each X.
fn digits_with(digits: &str, unknown: u32) -> Option<i64> {
    digits.chars().try_fold(0_i64, |number, digit| {
        let digit = if digit == 'X' { unknown } else { digit.to_digit(10)? };
        number.checked_mul(10)?.checked_add(digit.into())
    })
}
