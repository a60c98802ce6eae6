//! Leaves only the years among a date's tokens.

use super::hijri;
use super::tokens::Token::{self, *};

#[derive(Clone, Copy, PartialEq)]
pub enum HijriYears {
    Converted,
    Dropped,
}

/// Leaves the year of "14 May 1874", "May 14, 1874", "1874-05-14", "14/05/1874" and "明治7年5月".
pub fn only_years(tokens: &[Token], hijri_years: HijriYears) -> Vec<Token> {
    let (mut kept, mut rest) = (Vec::new(), tokens);
    loop {
        if let Some(([first, last], after)) = hijri::years_at(rest) {
            if hijri_years == HijriYears::Converted {
                let year = |value| Number { value, digits: 4 };
                kept.extend([year(first), Join, year(last)]);
            }
            rest = after;
            continue;
        }
        rest = match rest {
            [
                year @ Number { digits: 4, .. },
                Join,
                Number { value: 0..=12, digits: ..=2 },
                Join,
                day,
                after @ ..,
            ] if is_day(day) => {
                kept.push(*year);
                after
            }
            [first, Join, second, Join, year @ Number { digits: 4, .. }, after @ ..]
            | [first, second, year @ Number { digits: 4, .. }, after @ ..]
                if is_day(first) && is_day(second) =>
            {
                kept.push(*year);
                after
            }
            [Reign(start), Number { value: value @ 1..=64, .. }, after @ ..] => {
                kept.push(Number { value: start + value, digits: 4 });
                after
            }
            [Month, day, Nth, Stop, after @ ..]
            | [Month, day, Stop, after @ ..]
            | [Month, day, after @ ..]
            | [day, Nth, Month, after @ ..]
            | [day, Join, Month, Join, after @ ..]
            | [day, Month | NotAYear, after @ ..]
                if is_day(day) =>
            {
                after
            }
            [OtherEra, Number { .. }, Join, Number { digits: ..=2, .. }, after @ ..]
            | [OtherEra, Number { .. }, after @ ..]
            | [Number { .. }, OtherEra, after @ ..]
            | [Month, after @ ..] => after,
            // "1850 until 1860" is a range, and "until 1860" alone is not.
            [Open(side), after @ ..] if side.ends_a_range() && is_between_dates(&kept, after) => {
                kept.push(Join);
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

fn is_day(token: &Token) -> bool {
    matches!(token, Number { value: 0..=31, digits: ..=2 })
}

fn is_between_dates(before: &[Token], after: &[Token]) -> bool {
    matches!(before.last(), Some(Number { .. } | Nth | Round | Century | Bc))
        && after.iter().any(|token| matches!(token, Number { .. }))
}
