//! The `Range` header. Only a single range is honoured; any other form gets the whole file.

use std::fmt;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteRange {
    From { first: u64, last: Option<u64> },
    Last(u64),
}

impl ByteRange {
    /// What a player asks for first.
    pub const WHOLE: Self = Self::From { first: 0, last: None };

    pub fn parse(header: &str) -> Option<Self> {
        match header.trim().strip_prefix("bytes=")?.split_once('-')? {
            ("", count) => count.parse().ok().map(Self::Last),
            (first, "") => Some(Self::From { first: first.parse().ok()?, last: None }),
            (first, last) => {
                let (first, last) = (first.parse().ok()?, last.parse().ok()?);
                (first <= last).then_some(Self::From { first, last: Some(last) })
            }
        }
    }

    /// The bytes meant in a file of `length`, if it has any of them.
    pub fn within(self, length: u64) -> Option<Range<u64>> {
        let range = match self {
            Self::From { first, last } => {
                first..last.map_or(length, |last| last.saturating_add(1).min(length))
            }
            Self::Last(count) => length.saturating_sub(count)..length,
        };
        (!range.is_empty()).then_some(range)
    }
}

impl fmt::Display for ByteRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::From { first, last: Some(last) } => write!(f, "bytes={first}-{last}"),
            Self::From { first, last: None } => write!(f, "bytes={first}-"),
            Self::Last(count) => write!(f, "bytes=-{count}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn each_form_picks_its_bytes() {
        let pick = |header| ByteRange::parse(header).map(|range| range.within(100));
        assert_eq!(pick("bytes=10-19"), Some(Some(10..20)));
        assert_eq!(pick("bytes=90-18446744073709551615"), Some(Some(90..100)));
        assert_eq!(pick("bytes=-500"), Some(Some(0..100)));
        assert_eq!(pick("bytes=100-"), Some(None));
        assert_eq!([pick("bytes=5-2"), pick("bytes=0-1,4-5"), pick("lines=1-2")], [None, None, None]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1851), ..ProptestConfig::default() })]

        #[test]
        fn no_range_leaves_the_file(header in "bytes=[0-9]{0,21}-[0-9]{0,21}", length in 0..5000u64) {
            if let Some(range) = ByteRange::parse(&header) {
                prop_assert_eq!(ByteRange::parse(&range.to_string()), Some(range));
                prop_assert!(range.within(length).is_none_or(|bytes| bytes.start < bytes.end && bytes.end <= length));
            }
        }
    }
}
