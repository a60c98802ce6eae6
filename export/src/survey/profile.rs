//! What a column's values are like, from rows spread over the table.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use vitrine_shared::dates;

use crate::proposal::ColumnNotes;
use crate::rows::Kept;
use crate::table::Table;
use crate::text::excerpt;
use crate::values::{file_kind, names_a_picture, without_float_ending};

const SAMPLE_ROWS: usize = 1_000;
/// A column that few rows fill is sampled from those, until it has this many.
const FEWEST_SAMPLED: usize = 20;
const VALUES_SAMPLED_IN_A_CELL: usize = 8;

#[derive(Clone, Default)]
pub struct Profile<'a> {
    pub filled: usize,
    rows: usize,
    /// In the order of their rows.
    sample: Vec<Sampled<'a>>,
}

#[derive(Clone)]
pub struct Sampled<'a> {
    pub row: usize,
    pub values: Vec<&'a str>,
}

pub fn of_columns<'a>(table: &Table, rows: &'a [Kept<'a>]) -> Vec<Profile<'a>> {
    let columns = table.columns.len();
    let translated: Vec<usize> = (0..columns).filter(|at| !table.columns[*at].twins.is_empty()).collect();
    const ROWS_PER_TASK: usize = 20_000;
    let stride = rows.len().div_ceil(SAMPLE_ROWS).max(1);
    let of_rows = |(task, some): (usize, &'a [Kept<'a>])| {
        let mut profiles = vec![Profile::default(); columns];
        let mut last_rows = vec![usize::MAX; columns];
        for (kept, row) in some.iter().zip(task * ROWS_PER_TASK..) {
            let stand_ins = translated.iter().filter_map(|column| {
                let filled =
                    table.with_twins(*column).find_map(|own| Some((own, kept.row.values(own).next()?)));
                filled.filter(|(own, _)| own != column).map(|(_, value)| (*column, value))
            });
            for (column, value) in kept.row.iter().filter(|(_, value)| !value.is_empty()).chain(stand_ins) {
                let is_first = std::mem::replace(&mut last_rows[column], row) != row;
                profiles[column].add(row, value, is_first, row % stride == 0);
            }
        }
        profiles
    };
    let mut all = vec![Profile { rows: rows.len(), ..Profile::default() }; columns];
    for part in rows.par_chunks(ROWS_PER_TASK).enumerate().map(of_rows).collect::<Vec<_>>() {
        for (whole, own) in all.iter_mut().zip(part) {
            let has_few = whole.sample.len() < FEWEST_SAMPLED;
            whole.filled += own.filled;
            whole
                .sample
                .extend(own.sample.into_iter().filter(|sampled| has_few || sampled.row % stride == 0));
        }
    }
    all
}

impl<'a> Profile<'a> {
    fn add(&mut self, row: usize, value: &'a str, is_first: bool, is_on_stride: bool) {
        self.filled += usize::from(is_first);
        if is_first && (is_on_stride || self.sample.len() < FEWEST_SAMPLED) {
            self.sample.push(Sampled { row, values: Vec::new() });
        }
        let open = self.sample.last_mut().filter(|sampled| sampled.row == row);
        if let Some(sampled) = open.filter(|sampled| sampled.values.len() < VALUES_SAMPLED_IN_A_CELL) {
            sampled.values.push(value);
        }
    }

    pub fn sample(&self) -> &[Sampled<'a>] {
        &self.sample
    }

    pub fn firsts(&self) -> impl Iterator<Item = &'a str> {
        self.sample.iter().map(|sampled| sampled.values[0])
    }

    /// The first value in this row, if it was sampled.
    pub fn in_row(&self, row: usize) -> Option<&'a str> {
        let at = self.sample.binary_search_by_key(&row, |sampled| sampled.row).ok()?;
        Some(self.sample[at].values[0])
    }

    /// The share of all rows that have a value.
    pub fn coverage(&self) -> f32 {
        self.filled as f32 / self.rows.max(1) as f32
    }

    /// The share of filled cells with a value that passes.
    pub fn share(&self, test: impl Fn(&str) -> bool) -> f32 {
        let passing = self.sample.iter().filter(|sampled| sampled.values.iter().any(|value| test(value)));
        passing.count() as f32 / self.sample.len().max(1) as f32
    }

    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        self.share(test) > 0.5
    }

    pub fn always(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.sample.is_empty()
            && self.sample.iter().flat_map(|sampled| &sampled.values).all(|value| test(value))
    }

    pub fn distinct(&self) -> usize {
        self.firsts().collect::<FxHashSet<_>>().len()
    }

    /// From nearly 0 when every cell is the same to 1 when no two are.
    pub fn variety(&self) -> f32 {
        self.distinct() as f32 / self.sample.len().max(1) as f32
    }

    pub fn mean_length(&self) -> usize {
        self.firsts().map(|value| value.chars().count()).sum::<usize>() / self.sample.len().max(1)
    }

    /// Whether it says what `other` does. Two short columns may agree by chance.
    pub fn repeats(&self, other: &Profile) -> bool {
        let is_same = |sampled: &&Sampled| {
            // A name may be repeated with its biography.
            let is_start = |theirs: &str| {
                theirs
                    .strip_prefix(sampled.values[0])
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('\n') || rest.starts_with(" ("))
            };
            other.in_row(sampled.row).is_some_and(is_start)
        };
        let same = self.sample.iter().filter(is_same).count();
        same * 10 >= self.sample.len() * 9
            && (same >= FEWEST_SAMPLED || (same >= 2 && self.mean_length() > 6))
    }

    /// The share of its filled rows in which `other` is empty.
    pub fn fills_gaps_of(&self, other: &Profile) -> f32 {
        let stride = self.rows.div_ceil(SAMPLE_ROWS).max(1);
        let comparable = || self.sample.iter().filter(|sampled| sampled.row % stride == 0);
        comparable().filter(|sampled| other.in_row(sampled.row).is_none()).count() as f32
            / comparable().count().max(1) as f32
    }

    /// Whether it is a spreadsheet's count of days since 1900.
    pub fn has_day_numbers(&self) -> bool {
        let days = |value: &str| value.parse::<f64>().ok().filter(|days| (1.0..60_000.0).contains(days));
        self.always(|value| days(value).is_some()) && self.share(|value| days(value) > Some(2_200.0)) >= 0.5
    }

    pub fn notes(&self) -> ColumnNotes {
        let is_list =
            |sampled: &Sampled| sampled.values.len() > 1 || sampled.values[0].contains(['|', ';', '\n']);
        ColumnNotes {
            sample: excerpt(self.firsts().next().unwrap_or_default(), 120),
            filled: self.filled,
            has_float_endings: self.always(|value| without_float_ending(value).is_some()),
            has_day_numbers: self.has_day_numbers(),
            has_recent_dates: self.mostly(|value| {
                value.len() <= 24 && dates::years(value).is_some_and(|[first, _]| first >= 1500)
            }),
            has_mixed_files: self.share(|value| file_kind(value).is_some() && !names_a_picture(value)) > 0.1,
            has_comma_lists: !self.sample.iter().any(is_list)
                && self.share(|value| value.contains([',', '、'])) > 0.0,
        }
    }
}
