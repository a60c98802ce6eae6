//! Reads a museum's date, in ISO 8601, in EDTF or as a curator wrote it, as a range of years.
//!
//! The first date given is the making; "1975, printed 2004" is 1975. Doubt ("c.", "?") does not
//! widen a range. A period's own years, in brackets, count only when there is no other date.
//!
//! The functions here read a date by itself. A [`Column`] reads it in the light of its neighbours.

mod calendar;
mod column;
mod dating;
mod days;
mod edtf;
mod ends;
mod hijri;
mod months;
mod prose;
mod shortened;
mod tokens;

pub use column::{Column, Doubt, Reading};
pub use dating::Dating;

/// The first and last year. Years BC are negative.
pub fn years(text: &str) -> Option<[i32; 2]> {
    read(text).map(|dating| dating.years)
}

pub fn read(text: &str) -> Option<Dating> {
    Column::default().dating(text)
}

/// Month * 32 + day of the text's first date, which orders the dates of one year. The day is 0 where only a
/// month is given. "3/5/1916" is taken as the 3rd of May.
pub fn day_in_year(text: &str) -> Option<u16> {
    Column::default().day_in_year(text)
}
