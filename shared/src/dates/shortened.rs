//! A year and two more digits: a month in "1912-06", a season in "2001-21", and a last year in "1914-18".

use super::dating::LAST_CREDIBLE_YEAR;

/// A range that is written short is seldom longer, once it passes into the next century.
const LIKELY_YEARS: i32 = 5;
/// From this year of a century, a longer one is possible, as in "1890-05".
const LAST_DECADE: i32 = 90;

#[derive(Clone, Copy)]
pub struct Shortened {
    pub year: i32,
    pub tail: i32,
}

impl Shortened {
    /// A text that is nothing else, apart from brackets and marks of doubt.
    pub fn whole(text: &str) -> Option<Self> {
        let (year, tail) = text.trim_matches(['[', ']', '?', '~', '%', ' ']).split_once('-')?;
        let number = |text: &str, digits| {
            (text.len() == digits && text.bytes().all(|byte| byte.is_ascii_digit()))
                .then(|| text.parse().ok())?
        };
        let year = number(year, 4).filter(|year| (1..=LAST_CREDIBLE_YEAR).contains(year))?;
        Some(Self { year, tail: number(tail, 2)? })
    }

    pub fn may_be_a_month(self) -> bool {
        (1..=12).contains(&self.tail)
    }

    /// EDTF numbers its seasons, quarters and half-years from 21.
    pub fn may_be_a_season(self) -> bool {
        (21..=41).contains(&self.tail)
    }

    /// The last year, if this can be a range.
    pub fn last_year(self) -> Option<i32> {
        let years = (self.tail - self.year).rem_euclid(100);
        Some(self.year + years).filter(|last| years > 0 && *last <= LAST_CREDIBLE_YEAR)
    }

    pub fn is_likely_a_range(self) -> bool {
        self.last_year().is_some_and(|last| last / 100 == self.year / 100 || last - self.year <= LIKELY_YEARS)
    }

    pub fn is_possibly_a_range(self) -> bool {
        self.is_likely_a_range() || (self.last_year().is_some() && self.year % 100 >= LAST_DECADE)
    }

    pub fn is_plainly_a_month(self) -> bool {
        self.may_be_a_month() && !self.is_possibly_a_range()
    }
}
