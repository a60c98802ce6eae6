//! A date in a curator's words, such as "c. 1850, printed later" or "Ende des 18. Jahrhunderts".

use super::calendar::{self, HijriYears};
use super::dating::{Dating, LAST_CREDIBLE_YEAR, closed, open};
use super::ends::{End, Unit, end_at};
use super::shortened::Shortened;
use super::tokens::{Token, tokens};

pub fn read(text: &str) -> Option<Dating> {
    let outside = tokens(&without_bracketed_years(text));
    let read_with = |hijri| first_range(&outside, hijri).or_else(|| first_range(&tokens(text), hijri));
    let dating = read_with(HijriYears::Converted)?;
    if !outside.contains(&Token::Hijri) {
        return Some(dating);
    }
    // "AH 1020/AD 1611" says which of the two years it was.
    let agrees = |own: &Dating| own.years[0] <= dating.years[1] && dating.years[0] <= own.years[1];
    read_with(HijriYears::Dropped).filter(agrees).or(Some(dating))
}

/// A bracket with no digits stays, less its marks, since it may say "(before)".
fn without_bracketed_years(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once(['(', '（']) {
        let (inside, outside) = after.split_once([')', '）']).unwrap_or((after, ""));
        let inside = if inside.contains(char::is_numeric) { "" } else { inside };
        kept.extend([before, " ", inside, " "]);
        rest = outside;
    }
    kept + rest
}

fn first_range(tokens: &[Token], hijri: HijriYears) -> Option<Dating> {
    let tokens = calendar::only_years(tokens, hijri);
    (0..tokens.len()).find_map(|start| range_at(&tokens[start..]))
}

fn range_at(tokens: &[Token]) -> Option<Dating> {
    let (mut first, rest) = end_at(tokens)?;
    let second = match rest {
        [Token::Join, rest @ ..] => end_at(rest).map(|(last, _)| last),
        _ => None,
    };
    let Some(mut last) = second else { return alone(first) };
    share_unit_and_era(&mut first, &mut last);
    if first.is_plain() && last.is_plain() && first.is_bc != Some(true) && last.digits < first.digits {
        last = written_out(first, last);
    }
    if runs_backwards_to_bc(first, last) {
        (first.is_bc, last.is_bc) = (Some(true), Some(true));
    }
    let is_vouched_for = first.value < last.value && last.digits == 3 && first.digits == 2;
    let start = first.span().filter(|_| is_credible(first) || is_vouched_for)?;
    let end = last.span().filter(|_| is_credible(last)).unwrap_or(start);
    Some(closed([start[0].min(end[0]), start[1].max(end[1])]))
}

fn alone(end: End) -> Option<Dating> {
    let years = end.span().filter(|_| is_credible(end))?;
    Some(end.side.map_or(closed(years), |side| open(side, years)))
}

/// With no era, a short number is a plate or a dynasty, and a long one is no year at all.
fn is_credible(end: End) -> bool {
    let is_padded = end.digits == 4 && end.value > 0;
    !end.is_plain()
        || end.is_bc.is_some()
        || (end.value <= LAST_CREDIBLE_YEAR && (end.value >= 100 || is_padded))
}

/// "14th/15th century BC" says each once, and so does "siglos XIV-XV".
fn share_unit_and_era(first: &mut End, last: &mut End) {
    let is_long = |end: &End| matches!(end.unit, Unit::Century | Unit::Millennium);
    if is_long(last) && !is_long(first) && first.digits <= 2 {
        first.unit = last.unit;
    }
    if is_long(first) && !is_long(last) && last.digits <= 2 {
        last.unit = first.unit;
    }
    first.is_bc = first.is_bc.or(last.is_bc);
    last.is_bc = last.is_bc.or(first.is_bc.filter(|is_bc| !is_bc || last.value <= first.value));
}

/// "1997–9" and "1899/01" leave out what the ends share.
fn written_out(first: End, mut last: End) -> End {
    let scale = 10_i32.pow(last.digits as u32);
    // "1901-05" is a range, but "1985-03" is a month.
    let is_month = last.digits == 2 && Shortened { year: first.value, tail: last.value }.is_plainly_a_month();
    // "1570-900" shares nothing.
    if is_month || (last.digits == 3 && first.value / scale * scale + last.value > first.value + 150) {
        return if is_month { first } else { last };
    }
    last.value += first.value / scale * scale;
    last.value += if last.value < first.value { scale } else { 0 };
    last.digits = first.digits;
    last
}

/// "1570-1200" is BC, where "1890-1880" is a slip.
fn runs_backwards_to_bc(first: End, last: End) -> bool {
    let has_no_era = first.is_bc.is_none() && first.unit == Unit::Year && last.unit == Unit::Year;
    let is_recent = (1400..=LAST_CREDIBLE_YEAR).contains(&first.value);
    let least_gap = if is_recent { 50 } else { 1 };
    has_no_era && last.digits >= 3 && first.digits <= 4 && first.value - last.value >= least_gap
}
