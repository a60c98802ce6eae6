//! A facet's file, arranged so that a search need visit only the items that match.

use std::cell::OnceCell;

use serde::Deserialize;

use crate::format::FacetColumn;
use crate::text::fold;

#[derive(Default, Deserialize)]
#[serde(from = "FacetColumn")]
pub struct Column {
    pub values: Vec<String>,
    /// Each item's values, one item after another, and where each item's end.
    indexes: Vec<u32>,
    ends: Vec<u32>,
    /// All the values, folded, a line each; and where each line ends.
    folded: OnceCell<(String, Vec<usize>)>,
}

impl From<FacetColumn> for Column {
    fn from(FacetColumn { values, cells }: FacetColumn) -> Self {
        let (mut indexes, mut ends) =
            (Vec::with_capacity(cells.len() / 2), Vec::with_capacity(cells.len() / 2));
        for cell in cells {
            match cell.checked_sub(1) {
                None => ends.push(indexes.len() as u32),
                Some(index) if (index as usize) < values.len() => indexes.push(index),
                Some(_) => {}
            }
        }
        Self { values, indexes, ends, folded: OnceCell::new() }
    }
}

impl Column {
    /// Visits each of these items' places, with the index of each value that it has.
    #[inline]
    pub fn for_each(&self, places: impl Iterator<Item = usize>, mut visit: impl FnMut(usize, usize)) {
        for place in places {
            let Some(end) = self.ends.get(place) else { return };
            let start = if place == 0 { 0 } else { self.ends[place - 1] };
            for at in start..*end {
                visit(place, self.indexes[at as usize] as usize);
            }
        }
    }

    /// The index of each value that has `part` in it once folded, perhaps more than once.
    pub fn holding<'a>(&'a self, part: &'a str) -> impl Iterator<Item = usize> + 'a {
        let (lines, ends) = self.folded.get_or_init(|| {
            let (mut lines, mut ends) = (String::new(), Vec::new());
            for value in &self.values {
                lines.extend([fold(value).as_str(), "\n"]);
                ends.push(lines.len());
            }
            (lines, ends)
        });
        lines.match_indices(part).map(|(at, _)| ends.partition_point(|end| *end <= at))
    }
}
