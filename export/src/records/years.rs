//! A row's date, and its years, from the date's text and from columns of first and last years.

use vitrine_shared::dates::{self, Dating};
use vitrine_shared::roles::Role;
use vitrine_shared::tidy;

use super::cells::Splitting;
use super::reading::Reading;
use crate::findings::Cause;
use crate::values::{is_timestamp, year_of};

const DAY_NUMBER: Cause = Cause::doubt(
    "date",
    "that may be a spreadsheet's day number, and not a year",
    "Format the column as dates or text.",
);

pub struct Date {
    pub text: String,
    pub years: Option<[i32; 2]>,
}

pub(super) fn read(reading: &mut Reading) -> Date {
    let text = text(reading);
    let ends: Vec<i32> = reading
        .proposal
        .companions
        .years
        .iter()
        .filter_map(|column| year_of(reading.cells.first(*column)?))
        .collect();
    let span = ends.iter().min().zip(ends.iter().max()).map(|(first, last)| [*first, *last]);
    let has_recent_dates = reading
        .proposal
        .columns(Role::Date)
        .iter()
        .any(|column| reading.proposal.notes[*column].has_recent_dates);
    let is_odd_number =
        |number: u32| (2_200..60_000).contains(&number) || (has_recent_dates && (1..1_000).contains(&number));
    let years = reconcile(&text, dates::read(&text), span);
    if span.is_none() && text.parse().is_ok_and(is_odd_number) {
        reading.report(&DAY_NUMBER, reading.proposal.columns(Role::Date)[0], &text);
    }
    let text = span.filter(|_| text.is_empty()).map_or(text, written);
    Date { text, years }
}

fn text(reading: &Reading) -> String {
    for column in reading.proposal.columns(Role::Date) {
        let Some(text) = reading.values(*column, Splitting::Title).into_iter().next() else { continue };
        let day = text.parse().ok().filter(|_| reading.proposal.notes[*column].has_day_numbers).map(day_of);
        // A database adds a time to a day.
        let without_time = text.split(['T', ' ']).next().filter(|_| is_timestamp(&text));
        return day.unwrap_or_else(|| tidy(without_time.unwrap_or(&text)));
    }
    String::new()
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
    if is_open {
        return Some(span);
    }
    Some([years, as_bc].into_iter().find(|years| overlaps(*years)).unwrap_or(if is_plain {
        years
    } else {
        span
    }))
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
