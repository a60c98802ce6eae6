//! What a column's values are like, from rows spread over the table.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use vitrine_shared::dates;
use vitrine_shared::vocabulary::tokens;

use crate::rows::Kept;
use crate::table::Table;
use crate::values::{is_plain_date, is_timestamp, says_unknown};

/// Shares of a column's rows or values.
pub const NEARLY_ALL: f32 = 0.8;
pub const MOST: f32 = 0.5;
const THIN: f32 = 0.25;
const SPARSE: f32 = 0.1;
/// Mean lengths of its values.
const NAME_CHARS: usize = 40;
const LABEL_CHARS: usize = 80;
const PROSE_CHARS: usize = 150;

const DATES_SAMPLED: usize = 50;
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
        self.share(test) > MOST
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

    /// Whether it has the words of `other`, in any order.
    pub fn agrees_with(&self, other: &Profile) -> bool {
        let sorted = |text: &str| tokens(text).into_iter().collect::<BTreeSet<_>>();
        let compared = &self.sample[..self.sample.len().min(FEWEST_SAMPLED)];
        let agreeing =
            compared.iter().filter(|own| other.in_row(own.row).map(sorted) == Some(sorted(own.values[0])));
        agreeing.count() as f32 >= NEARLY_ALL * compared.len() as f32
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

    pub fn mostly_only(&self, test: impl Fn(&str) -> bool) -> bool {
        self.sample.iter().filter(|own| own.values.iter().all(|value| test(value))).count() * 2
            > self.sample.len()
    }

    pub fn is_sparse(&self) -> bool {
        self.coverage() < SPARSE
    }

    pub fn is_thin(&self) -> bool {
        self.coverage() < THIN
    }

    pub fn is_uniform(&self) -> bool {
        self.filled >= FEWEST_SAMPLED && self.distinct() == 1
    }

    /// Whether too many of its values differ for them to be kinds of anything.
    pub fn is_scattered(&self) -> bool {
        self.filled >= 2 * FEWEST_SAMPLED && self.variety() > MOST
    }

    pub fn is_name_sized(&self) -> bool {
        self.mean_length() <= NAME_CHARS
    }

    pub fn is_short(&self) -> bool {
        self.mean_length() <= LABEL_CHARS
    }

    pub fn is_prose(&self) -> bool {
        self.mean_length() > PROSE_CHARS
    }

    pub fn has_lists(&self) -> bool {
        self.sample.iter().any(|sampled| sampled.values.len() > 1)
    }

    pub fn share_of_dates(&self) -> f32 {
        let has_years = |value: &str| value.len() <= PROSE_CHARS && dates::years(value).is_some();
        if self.has_day_numbers() { 1.0 } else { self.share(|value| has_years(value) || says_unknown(value)) }
    }

    pub fn is_dated(&self) -> bool {
        self.share_of_dates() >= MOST
    }

    /// As for a timeline.
    pub fn has_round_years(&self) -> bool {
        let ends = if self.filled >= FEWEST_SAMPLED { &['0', '5'][..] } else { &['0'] };
        self.distinct() > 1 && self.share(|value| value.len() == 4 && value.ends_with(ends)) > NEARLY_ALL
    }

    /// The middle one of its first years, if it is a column of dates.
    pub fn usual_year(&self) -> Option<i32> {
        let is_dated = |value: &&str| is_plain_date(value) || is_timestamp(value);
        let firsts = self.firsts().step_by(self.sample.len().div_ceil(DATES_SAMPLED).max(1));
        let mut years: Vec<Option<i32>> = firsts
            .map(|own| Some(own).filter(is_dated).and_then(dates::years).map(|[first, _]| first))
            .collect();
        years.sort_unstable();
        let undated = years.partition_point(Option::is_none);
        years.get((undated + years.len()) / 2).copied().flatten().filter(|_| undated * 2 < years.len())
    }
}
