//! Settles what one date leaves open by how the others in its column are written.

use super::dating::{Dating, LAST_CREDIBLE_YEAR, closed};
use super::days::{self, Day, Found};
use super::shortened::Shortened;
use super::{edtf, prose};

/// One way of writing settles a column when it is this many times as common as the other.
const CLEAR_LEAD: u64 = 10;

/// How a column writes its dates. Collect one from the values, and then read each of them with it.
///
/// ```
/// use vitrine_shared::dates::Column;
///
/// let years = |column: Column| column.read("1901-05").unwrap().dating.years;
/// assert_eq!(years(["1916-05-03"].into_iter().collect()), [1901, 1901]);
/// assert_eq!(years(["1914-18"].into_iter().collect()), [1901, 1905]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Column {
    /// "1916-05-03".
    iso_days: u64,
    /// "1985-03", which would be a very long range.
    likely_months: u64,
    /// "1914-18".
    short_ranges: u64,
    /// "19XX", "1984~", or the season "1950-21".
    extended: u64,
    /// "14/5/1874".
    days_first: u64,
    /// "5/14/1874".
    months_first: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The likelier reading, even where there is a doubt.
    pub dating: Dating,
    pub doubt: Option<Doubt>,
}

/// What neither a date nor its column settles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// "1901-05" is May 1901, or 1901 to 1905. Likewise a season's number.
    MonthOrRange,
    /// "3/5/1916" is in May or in March. The year is sure.
    DayOrMonthFirst,
}

/// The likelier of two readings.
struct Choice<T> {
    likelier: T,
    is_sure: bool,
}

impl Column {
    /// Takes in one more value.
    pub fn note(&mut self, text: &str) {
        if let Some(short) = Shortened::whole(text) {
            let is_season = short.may_be_a_season();
            self.likely_months += u64::from(short.is_plainly_a_month());
            self.extended += u64::from(is_season && !short.is_possibly_a_range());
            self.short_ranges += u64::from(!is_season && short.tail > 12);
        }
        self.extended += u64::from(edtf::is_extended(text.trim()));
        match days::find(text) {
            Some(Found::Iso(_)) => self.iso_days += 1,
            Some(Found::YearLast { month_first: None, .. }) => self.days_first += 1,
            Some(Found::YearLast { day_first: None, .. }) => self.months_first += 1,
            _ => {}
        }
    }

    /// Takes in another part of the same column.
    pub fn merge(&mut self, other: &Self) {
        self.iso_days += other.iso_days;
        self.likely_months += other.likely_months;
        self.short_ranges += other.short_ranges;
        self.extended += other.extended;
        self.days_first += other.days_first;
        self.months_first += other.months_first;
    }

    pub fn read(&self, text: &str) -> Option<Reading> {
        let dating = self.dating(text)?;
        let doubt = match Shortened::whole(text) {
            Some(short) => (!self.last_year(short).is_sure).then_some(Doubt::MonthOrRange),
            None => self.day(text).filter(|day| !day.is_sure).map(|_| Doubt::DayOrMonthFirst),
        };
        Some(Reading { dating, doubt })
    }

    /// As [`day_in_year`](super::day_in_year), in the column's order.
    pub fn day_in_year(&self, text: &str) -> Option<u16> {
        self.day(text).map(|day| day.likelier.in_year())
    }

    pub(super) fn dating(&self, text: &str) -> Option<Dating> {
        if let Some(year) = text.parse().ok().filter(|year| (1000..=LAST_CREDIBLE_YEAR).contains(year)) {
            return Some(closed([year; 2]));
        }
        match Shortened::whole(text) {
            Some(short) => Some(closed([short.year, self.last_year(short).likelier])),
            None => edtf::read(text.trim()).or_else(|| prose::read(text)),
        }
    }

    fn day(&self, text: &str) -> Option<Choice<Day>> {
        let sure = |likelier| Choice { likelier, is_sure: true };
        match days::find(text)? {
            Found::Sure(day) | Found::Iso(day) => Some(sure(day)),
            Found::Shortened(short, month) => {
                // "c. 1901-05" is a range, whatever the column.
                let is_month = match Shortened::whole(text) {
                    Some(_) => self.last_year(short).likelier == short.year,
                    None => short.is_plainly_a_month(),
                };
                is_month.then(|| sure(month))
            }
            Found::YearLast { day_first: Some(one), month_first: Some(other), has_dots } if one != other => {
                let is_unopposed = has_dots && self.months_first == 0;
                Some(Choice {
                    likelier: if self.months_first > self.days_first { other } else { one },
                    is_sure: is_unopposed
                        || leads(self.days_first, self.months_first)
                        || leads(self.months_first, self.days_first),
                })
            }
            Found::YearLast { day_first, month_first, .. } => day_first.or(month_first).map(sure),
        }
    }

    /// It is the first year too, where the last digits are a month or a season.
    fn last_year(&self, short: Shortened) -> Choice<i32> {
        let within_the_year = |is_sure| Choice { likelier: short.year, is_sure };
        let Some(last) = short.last_year() else { return within_the_year(true) };
        let range = |is_sure| Choice { likelier: last, is_sure };
        let standard = self.iso_days + self.extended;
        let has_ranges = leads(self.short_ranges, standard) && self.short_ranges >= self.likely_months;
        let is_possible = short.is_possibly_a_range();
        match (short.may_be_a_month(), short.may_be_a_season()) {
            (true, _) if has_ranges => range(is_possible),
            (true, _) if leads(standard + self.likely_months, self.short_ranges) => within_the_year(true),
            (true, _) if short.is_likely_a_range() => range(false),
            (true, _) => within_the_year(!is_possible),
            (_, true) if leads(self.extended, self.short_ranges) => within_the_year(!is_possible),
            (_, true) if is_possible => range(true),
            (_, true) if self.short_ranges > 0 => range(false),
            (_, true) => within_the_year(false),
            // A database's unknown month.
            _ if short.tail == 0 && !is_possible => within_the_year(true),
            _ => range(true),
        }
    }
}

fn leads(one: u64, other: u64) -> bool {
    one > 0 && one >= other * CLEAR_LEAD
}

impl<T: AsRef<str>> FromIterator<T> for Column {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut column = Self::default();
        values.into_iter().for_each(|value| column.note(value.as_ref()));
        column
    }
}
