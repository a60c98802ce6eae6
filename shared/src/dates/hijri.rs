//! Years of the Islamic calendar, by its tabular form, which is within two days of the observed one.

use super::tokens::Token::{self, *};

const LAST_YEAR: i32 = 1500;
/// The calendars are further apart than this, so "AH 1020/1611" is one year twice, and no range.
const LONGEST_RANGE: i32 = 400;
// Julian day numbers.
const FIRST_DAY: i32 = 1_948_440;
const FIRST_GREGORIAN_DAY: i32 = 2_299_161;
const JULIAN_YEAR_ONE: i32 = 1_721_424;
const GREGORIAN_YEAR_ONE: i32 = 1_721_426;

/// The years AD of a Hijri date that starts the tokens, and the tokens after it.
pub fn years_at(tokens: &[Token]) -> Option<([i32; 2], &[Token])> {
    let is_credible = |([first, last], _): &([i32; 2], _)| 1 <= *first && first <= last && *last <= LAST_YEAR;
    let ([first, last], rest) =
        range_at(tokens).filter(is_credible).or_else(|| one_at(tokens).filter(is_credible))?;
    Some(([year_of_day(new_year(first)), year_of_day(new_year(last + 1) - 1)], rest))
}

fn range_at(tokens: &[Token]) -> Option<([i32; 2], &[Token])> {
    match *tokens {
        [Number { value: first, .. }, Hijri, Join, Number { value: last, digits }, Hijri, ref rest @ ..]
        | [Number { value: first, .. }, Join, Number { value: last, digits }, Hijri, ref rest @ ..]
        | [Hijri, Number { value: first, .. }, Join, Hijri, Number { value: last, digits }, ref rest @ ..]
        | [Hijri, Number { value: first, .. }, Join, Number { value: last, digits }, ref rest @ ..] => {
            let scale = 10_i32.pow(digits as u32);
            let last = if last < first { first / scale * scale + last } else { last };
            (last - first <= LONGEST_RANGE).then_some(([first, last], rest))
        }
        _ => None,
    }
}

fn one_at(tokens: &[Token]) -> Option<([i32; 2], &[Token])> {
    match *tokens {
        [Number { value: value @ ..=15, .. }, Nth, Century, Hijri, ref rest @ ..] => {
            Some(([value * 100 - 99, value * 100], rest))
        }
        [Number { value, .. }, Hijri, ref rest @ ..] | [Hijri, Number { value, .. }, ref rest @ ..] => {
            Some(([value; 2], rest))
        }
        _ => None,
    }
}

/// Eleven years in thirty have a 355th day.
fn new_year(year: i32) -> i32 {
    FIRST_DAY + (year - 1) * 354 + (3 + 11 * year) / 30
}

/// In the Julian calendar until 1582, as catalogues give it.
fn year_of_day(day: i32) -> i32 {
    if day < FIRST_GREGORIAN_DAY {
        return (4 * (day - JULIAN_YEAR_ONE) + 3) / 1461 + 1;
    }
    let days = day - GREGORIAN_YEAR_ONE;
    let centuries = (4 * days + 3) / 146_097;
    let skipped_leap_days = centuries - centuries / 4;
    (4 * (days + skipped_leap_days) + 3) / 1461 + 1
}
