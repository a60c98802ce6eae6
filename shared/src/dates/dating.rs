//! What a date comes to: a range of years.

/// How far "before 1800" and "after 1800" are taken to reach.
const OPEN_YEARS: i32 = 25;
pub const LAST_CREDIBLE_YEAR: i32 = 2100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dating {
    /// The first and last year. Years BC are negative.
    pub years: [i32; 2],
    /// Whether one end is only assumed, as in "before 1800".
    pub is_open: bool,
}

/// Which side of a date is meant. The last two take in the date itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Before,
    After,
    Until,
    Since,
}

impl Side {
    pub fn ends_a_range(self) -> bool {
        matches!(self, Self::Before | Self::Until)
    }
}

pub fn closed(years: [i32; 2]) -> Dating {
    Dating { years, is_open: false }
}

pub fn open(side: Side, [first, last]: [i32; 2]) -> Dating {
    let years = match side {
        Side::Before => [first - OPEN_YEARS, first - 1],
        Side::Until => [first - OPEN_YEARS, last],
        Side::After => [last + 1, last + OPEN_YEARS],
        Side::Since => [first, last + OPEN_YEARS],
    };
    Dating { years, is_open: true }
}
