//! One end of a range, such as "late 16th century" or "500 BC".

use super::dating::Side;
use super::tokens::Token::{self, *};

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Year,
    /// "1920s" or "1800s".
    Round,
    /// "16th", whose unit may come only with the other end of the range.
    Ordinal,
    Century,
    Millennium,
}

#[derive(Clone, Copy)]
pub struct End {
    pub value: i32,
    pub digits: usize,
    pub unit: Unit,
    /// In twelfths of the unit.
    part: Twelfths,
    pub is_bc: Option<bool>,
    pub side: Option<Side>,
}

type Twelfths = [i32; 2];
const WHOLE: Twelfths = [0, 12];

/// Languages put a date's words on either side of its number.
pub fn end_at(tokens: &[Token]) -> Option<(End, &[Token])> {
    let mut end = End { value: 0, digits: 0, unit: Unit::Year, part: WHOLE, is_bc: None, side: None };
    let rest = read_before(&mut end, tokens);
    let [Number { value, digits }, rest @ ..] = rest else { return None };
    (end.value, end.digits) = (*value, *digits);
    if end.unit == Unit::Round && end.digits == 2 {
        (end.value, end.digits) = (1900 + end.value, 4);
    }
    if end.unit == Unit::Century && end.digits > 2 {
        end.unit = Unit::Year;
    }
    let rest = read_after(&mut end, rest);
    Some((end, rest))
}

fn read_before<'a>(end: &mut End, mut rest: &'a [Token]) -> &'a [Token] {
    if let [Open(side), after @ ..] = rest {
        (end.side, rest) = (Some(*side), after.strip_prefix(&[Join]).unwrap_or(after));
    }
    (end.part, rest) = part_at(rest).unwrap_or((WHOLE, rest));
    if let [era @ (Bc | Ad), after @ ..] = rest {
        (end.is_bc, rest) = (Some(*era == Bc), after);
    }
    if let [unit @ (Century | Years), after @ ..] = rest {
        (end.unit, rest) = (if *unit == Century { Unit::Century } else { Unit::Round }, after);
    }
    rest
}

fn read_after<'a>(end: &mut End, mut rest: &'a [Token]) -> &'a [Token] {
    match rest {
        [Round, after @ ..] => (end.unit, rest) = (Unit::Round, after),
        [Nth, after @ ..] if end.unit == Unit::Year => (end.unit, rest) = (Unit::Ordinal, after),
        [Nth, after @ ..] => rest = after,
        _ => {}
    }
    match rest {
        [Century, after @ ..] | [Join, Century, after @ ..]
            if end.digits <= 2 && end.unit != Unit::Century =>
        {
            (end.unit, rest) = (Unit::Century, after)
        }
        [Millennium, after @ ..] => (end.unit, rest) = (Unit::Millennium, after),
        _ => {}
    }
    if let [era @ (Bc | Ad), after @ ..] = rest {
        (end.is_bc, rest) = (Some(*era == Bc), after);
    }
    let is_over = |after: &[Token]| matches!(after.first(), None | Some(Stop | Join));
    let after_comma = rest.strip_prefix(&[Stop]).unwrap_or(rest);
    if let Some((part, after)) = single_part_at(after_comma).filter(|(_, after)| is_over(after)) {
        (end.part, rest) = (part, after);
    }
    match after_comma {
        [Open(side)] | [Open(side), Stop, ..] => (end.side, rest) = (Some(*side), &[]),
        _ => {}
    }
    rest
}

/// Also "mid-17th", and "mid/late 19th".
fn part_at(tokens: &[Token]) -> Option<(Twelfths, &[Token])> {
    let ([start, end], rest) = single_part_at(tokens)?;
    let rest = rest.strip_prefix(&[Join]).unwrap_or(rest);
    Some(
        single_part_at(rest).map_or(([start, end], rest), |([_, last], rest)| ([start, end.max(last)], rest)),
    )
}

fn single_part_at(tokens: &[Token]) -> Option<(Twelfths, &[Token])> {
    let nth_of = |nth: i32, parts: i32| [(nth - 1) * 12 / parts, nth * 12 / parts];
    match tokens {
        [Part(start, end), rest @ ..] => Some(([*start, *end], rest)),
        [Last, Fraction(parts), rest @ ..] => Some((nth_of(*parts, *parts), rest)),
        [Number { value, .. }, Nth, Fraction(parts), rest @ ..]
        | [Number { value, .. }, Fraction(parts), rest @ ..]
            if (1..=*parts).contains(value) =>
        {
            Some((nth_of(*value, *parts), rest))
        }
        // Italian has one word for a half and the middle.
        [Fraction(2), rest @ ..] => Some(([4, 8], rest)),
        _ => None,
    }
}

impl End {
    pub fn is_plain(&self) -> bool {
        matches!(self.unit, Unit::Year | Unit::Round)
    }

    pub fn span(self) -> Option<[i32; 2]> {
        let is_bc = self.is_bc == Some(true);
        let (start, length) = match self.unit {
            Unit::Year => return Some([if is_bc { -self.value } else { self.value }; 2]),
            Unit::Round if self.value % 100 == 0 && self.value < 2000 => (self.value, 100),
            Unit::Round => (self.value, 10),
            Unit::Century if (1..=99).contains(&self.value) => ((self.value - 1) * 100, 100),
            Unit::Millennium if (1..=99).contains(&self.value) => ((self.value - 1) * 1000, 1000),
            _ => return None,
        };
        let start = if is_bc { -start - length } else { start };
        Some([start + length * self.part[0] / 12, start + length * self.part[1] / 12 - 1])
    }
}
