//! How a search's results spread over time.

use fixedbitset::FixedBitSet;
use vitrine_shared::{Facet, FacetValue};

use crate::format::Dated;
use crate::read::columns::Column;

const MOST_BARS: i64 = 12;
/// The earliest results, one in so many, share the first bar. Or one flint would squeeze all else into the last.
const OUTLIERS: usize = 50;
/// However few the results, a quarter of them may share it, if each bar is then this many times narrower.
const FAR_OUTLIERS: usize = 4;
const FAR: i64 = 20;
const NARROWEST_FAR: i64 = 10;

/// An item counts in every bar that it overlaps, as it passes
/// that bar's filter.
pub fn of(items: &FixedBitSet, years: &Column) -> Facet {
    let mut facet = Facet { name: Facet::TIMELINE.into(), label: "Years".into(), ..Facet::default() };
    let spans = || {
        items.ones().filter_map(|place| Dated::of(years.of(place))).map(|dated| dated.years.map(i64::from))
    };
    let Some([earliest, latest]) = spans().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]) else {
        return facet;
    };

    let fits = |width: i64, outliers: usize| {
        let second_bar = (latest.div_euclid(width) - MOST_BARS + 2) * width;
        earliest >= second_bar - width || spans().filter(|[first, _]| *first < second_bar).count() <= outliers
    };
    let [usual, narrow] = [OUTLIERS, FAR_OUTLIERS].map(|one_in| {
        let outliers = spans().count() / one_in;
        let mut widths = (0..10).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
        widths.find(|width| fits(*width, outliers)).unwrap_or(i64::from(u32::MAX))
    });
    let width = if usual >= FAR * narrow.max(NARROWEST_FAR) { narrow } else { usual };

    let last_bar = latest.div_euclid(width);
    let first_bar = earliest.div_euclid(width).max(last_bar - MOST_BARS + 1);
    let mut counts = vec![0; (last_bar - first_bar + 1) as usize];
    for span in spans() {
        let [from, to] = span.map(|year| (year.div_euclid(width) - first_bar).max(0) as usize);
        counts[from..=to].iter_mut().for_each(|count| *count += 1);
    }
    for (count, bar) in counts.into_iter().zip(first_bar..) {
        let from = if bar == first_bar { earliest.min(bar * width) } else { bar * width };
        let [from, to] = [from, (bar + 1) * width - 1].map(|year| (year as i32).to_string());
        facet.values.push(FacetValue { value: from + "/" + &to, count });
    }
    facet
}
