//! A row's date, and its years, from the date's text and from columns of first and last years.

use std::ops::Range;

use vitrine_shared::dates::{Dating, Doubt};
use vitrine_shared::roles::Role;
use vitrine_shared::tidy;

use super::cells::Splitting;
use super::reading::Reading;
use crate::findings::Cause;
use crate::values::{is_timestamp, year_of};

const DAY_NUMBER: Cause = Cause::doubt(
    "date",
    "that may be a spreadsheet's day number, and not a year",
    "If so, the column's other numbers may be too: format it as dates or text.",
);
const MONTH_OR_RANGE: Cause = Cause::doubt(
    "date",
    "that may be a month or a range of years",
    "Write the range in full, as 1901-1905, or name the month.",
);
/// Too late to be a year, and no later than a spreadsheet counts the days of this century.
const DAY_NUMBERS: Range<f64> = 2_200.0..73_051.0;

const CENTURY: i32 = 100;

pub struct Date {
    pub text: String,
    pub years: Option<[i32; 2]>,
}

pub(super) fn read(reading: &mut Reading) -> Date {
    let span = span(reading);
    let Some((column, text)) = text(reading) else {
        return Date { text: span.map(written).unwrap_or_default(), years: span };
    };
    let notes = &reading.proposal.notes[column];
    let number = text.parse::<f64>().ok();
    let is_day_number = number.is_some_and(|number| DAY_NUMBERS.contains(&number));
    let is_small = notes.has_recent_dates && number.is_some_and(|number| (1.0..1_000.0).contains(&number));
    let read = notes.dates.read(&text).filter(|_| !is_day_number);
    if span.is_none() && (is_day_number || is_small) {
        reading.report(&DAY_NUMBER, column, &text);
    } else if span.is_none() && read.as_ref().is_some_and(|read| read.doubt == Some(Doubt::MonthOrRange)) {
        reading.report(&MONTH_OR_RANGE, column, &text);
    }
    Date { years: reconcile(&text, read.map(|read| read.dating), span), text }
}

/// What the columns of first and last years say. One may hold a decade or a range.
fn span(reading: &mut Reading) -> Option<[i32; 2]> {
    let mut ends = Vec::new();
    for column in &reading.proposal.companions.years {
        let Some(value) = reading.cells.first(*column) else { continue };
        let Some(first) = year_of(value) else {
            if value.parse().is_ok_and(|number: f64| number >= 10_000.0 && DAY_NUMBERS.contains(&number)) {
                reading.report(&DAY_NUMBER, *column, value);
            }
            continue;
        };
        let whole = reading.proposal.notes[*column].dates.read(value).map(|read| read.dating);
        ends.extend(
            whole.filter(|own| own.years[0] == first && !own.is_open).map_or([first; 2], |own| own.years),
        );
    }
    ends.iter().min().zip(ends.iter().max()).map(|(first, last)| [*first, *last])
}

/// The first of the date's columns that has one, and its text.
fn text(reading: &Reading) -> Option<(usize, String)> {
    reading.proposal.columns(Role::Date).iter().find_map(|column| {
        let text = reading.values(*column, Splitting::Title).into_iter().next()?;
        let day = text.parse().ok().filter(|_| reading.proposal.notes[*column].has_day_numbers).map(day_of);
        // A database adds a time to a day.
        let without_time = text.split(['T', ' ']).next().filter(|_| is_timestamp(&text));
        Some((*column, day.unwrap_or_else(|| tidy(without_time.unwrap_or(&text)))))
    })
}

fn day_of(number: f64) -> String {
    let moment = calamine::ExcelDateTime::new(number, calamine::ExcelDateTimeType::DateTime, false);
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02}")
}

/// The text is what the visitor sees, and columns often pad it. They decide where it is open or unclear.
fn reconcile(text: &str, dating: Option<Dating>, span: Option<[i32; 2]>) -> Option<[i32; 2]> {
    let (Some(Dating { years, is_open }), Some(span)) = (dating, span) else {
        return span.or(dating.map(|own| own.years));
    };
    let overlaps = |[first, last]: [i32; 2]| first <= span[1] && span[0] <= last;
    let as_bc = [-years[1], -years[0]];
    let is_plain = years[0] >= 1000 && text.chars().filter(|c| c.is_alphabetic()).count() <= 5;
    if is_open || narrows(span, years) {
        return Some(span);
    }
    Some([years, as_bc].into_iter().find(|years| overlaps(*years)).unwrap_or(if is_plain {
        years
    } else {
        span
    }))
}

/// Whether the text gives only a century or more, and the columns know when in it. Its ends and middle tell nothing.
fn narrows(span: [i32; 2], [first, last]: [i32; 2]) -> bool {
    let is_inside = first + 1 < span[0] && span[1] < last - 1;
    last - first + 1 >= CENTURY && is_inside && span != [first + CENTURY / 2; 2]
}

fn written([first, last]: [i32; 2]) -> String {
    match (first, last) {
        (1.., _) if first == last => first.to_string(),
        (1.., _) => format!("{first}–{last}"),
        _ if first == last => format!("{} BC", -first),
        (_, ..0) => format!("{}–{} BC", -first, -last),
        _ => format!("{} BC–AD {last}", -first),
    }
}
