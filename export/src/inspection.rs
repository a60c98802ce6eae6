//! What an owner is shown of each job, column and value, in an owner's words.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use vitrine_shared::plan::{Judge, Subject, Why};
use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::fold;

use crate::collection::Collection;
use crate::proposal::Fate;
use crate::table::Prominence;
use crate::text::share;

/// A column with no more different values than this shows them all.
const ALL_VALUES: usize = 24;
const COMMONEST: usize = 10;
const ODDEST: usize = 10;
const FOUND: usize = 50;
/// A value's shape is that of its start.
const SHAPE_RUNS: usize = 6;

/// What is done with a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Choice {
    Filter,
    Shown,
    /// Only for its job.
    Used,
    Out,
    /// Also wherever a record repeats it.
    Hidden,
}

#[derive(Serialize)]
#[non_exhaustive]
pub struct JobView {
    pub key: &'static str,
    pub columns: Vec<String>,
    /// How many of the items have it.
    pub share: String,
    pub sample: String,
}

#[derive(Serialize)]
#[non_exhaustive]
pub struct ColumnView {
    pub number: usize,
    pub name: String,
    pub share: String,
    pub sample: String,
    pub choice: Choice,
    /// What it gives, such as "title".
    pub gives: Vec<&'static str>,
    /// Why it is left out, or what else it does.
    pub remark: String,
    pub covers: bool,
}

#[derive(Default, Serialize)]
#[non_exhaustive]
pub struct ColumnValues {
    pub different: usize,
    pub commonest: Vec<ValueView>,
    pub oddest: Vec<ValueView>,
}

#[derive(Clone, Serialize)]
#[non_exhaustive]
pub struct ValueView {
    /// Empty for the rows that have none.
    pub value: String,
    pub rows: usize,
    pub withholds_rows: bool,
    /// Whether it holds back only itself, or some other part of its rows.
    pub withholds_part: bool,
}

impl Collection<'_> {
    pub fn job_views(&self) -> Vec<JobView> {
        let view = |role: Role| {
            let (share, sample) = self.made.tallies.of(role);
            let columns =
                self.proposal.columns(role).iter().map(|at| self.given.table.columns[*at].name.clone());
            JobView { key: role.key(), columns: columns.collect(), share, sample: sample.to_owned() }
        };
        Role::ALL.into_iter().map(view).collect()
    }

    pub fn column_views(&self) -> Vec<ColumnView> {
        let columns = &self.given.table.columns;
        let is_listed =
            |at: &usize| columns[*at].prominence != Prominence::Superseded || self.proposal.publishes(*at);
        (0..columns.len()).filter(is_listed).map(|column| self.column_view(column)).collect()
    }

    fn column_view(&self, column: usize) -> ColumnView {
        let proposal = &self.proposal;
        let companions =
            proposal.companions.published().into_iter().filter(|(_, columns)| columns.contains(&column));
        let notes = &proposal.notes[column];
        ColumnView {
            number: column,
            name: self.given.table.columns[column].name.clone(),
            share: share(notes.filled.min(self.count()), self.count()),
            sample: notes.sample.clone(),
            choice: match proposal.fates[column] {
                Fate::Hidden => Choice::Hidden,
                Fate::Shown if proposal.facets.contains(&column) => Choice::Filter,
                Fate::Shown => Choice::Shown,
                _ if proposal.publishes(column) => Choice::Used,
                _ => Choice::Out,
            },
            gives: proposal.jobs_of(column).map(Role::key).chain(companions.map(|(what, _)| what)).collect(),
            remark: self.remark_on(column),
            covers: proposal.companions.cover.contains(&column),
        }
    }

    fn remark_on(&self, column: usize) -> String {
        let subject = self.flags.iter().find(|flag| flag.column == column).map(|flag| &flag.subject);
        let columns = &self.given.table.columns;
        let twins: Vec<&str> =
            columns[column].twins.iter().map(|twin| columns[*twin].name.as_str()).collect();
        match (subject, self.proposal.fates[column]) {
            (Some(Subject::Pictures), _) => "Says whether a record's pictures are public".into(),
            (Some(Subject::Fields(names)), _) => {
                format!("Says whether these are public: {}", names.join(", "))
            }
            (Some(_), Fate::Shown) => String::new(),
            (Some(_), _) => "Says whether a record is public".into(),
            (_, Fate::Empty) => "Empty".into(),
            (_, Fate::Technical(content)) => format!("Holds {content}"),
            _ if self.privacy.is_private(column) => "Looks private".into(),
            _ if !twins.is_empty() => format!("Translated in {}", twins.join(", ")),
            _ => String::new(),
        }
    }

    /// Of every row, withheld or not. With any text to `find`, just the values that have it.
    pub fn column_values(&self, column: usize, find: &str) -> ColumnValues {
        let table = self.given.table;
        let Some(own) = table.columns.get(column) else { return ColumnValues::default() };
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for row in &table.rows {
            let mut values: Vec<&str> = table.with_twins(column).flat_map(|own| row.values(own)).collect();
            values.sort_unstable();
            values.dedup();
            values.extend(values.is_empty().then_some(""));
            values.into_iter().for_each(|value| *counts.entry(value).or_default() += 1);
        }
        let mut judge = Judge::new(&self.records.plan.rules);
        let key = judge.key(&own.name.to_lowercase(), "");
        let view = |(value, rows): (&str, usize)| {
            let why = judge.objection_to_value(key, value);
            let withholds_rows = why.is_some_and(Why::withholds_record);
            ValueView {
                value: value.to_owned(),
                rows,
                withholds_rows,
                withholds_part: why.is_some() && !withholds_rows,
            }
        };
        let (different, wanted) = (counts.len(), fold(find));
        let mut all: Vec<ValueView> = counts
            .into_iter()
            .filter(|(value, _)| wanted.is_empty() || fold(value).contains(&wanted))
            .map(view)
            .collect();
        all.sort_unstable_by(|a, b| b.rows.cmp(&a.rows).then_with(|| a.value.cmp(&b.value)));
        if !wanted.is_empty() || all.len() <= ALL_VALUES {
            all.truncate(FOUND);
            return ColumnValues { different, commonest: all, oddest: Vec::new() };
        }
        let oddest = oddest(&all);
        all.truncate(COMMONEST);
        ColumnValues { different, commonest: all, oddest }
    }
}

/// Of those after the commonest: any that hold something back, and then those least like the rest.
fn oddest(all: &[ValueView]) -> Vec<ValueView> {
    let mut shapes: FxHashMap<String, usize> = FxHashMap::default();
    let mut words: FxHashMap<String, usize> = FxHashMap::default();
    let words_of = |view: &ValueView| -> Vec<String> {
        view.value
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty())
            .map(str::to_lowercase)
            .collect()
    };
    for view in all {
        *shapes.entry(shape(&view.value)).or_default() += view.rows;
        words_of(view).into_iter().for_each(|word| *words.entry(word).or_default() += view.rows);
    }
    let mut rest: Vec<&ValueView> = all[COMMONEST..].iter().collect();
    rest.sort_by_cached_key(|view| {
        let commonest_word = words_of(view).iter().map(|word| words[word]).max().unwrap_or(0);
        let likeness = shapes[&shape(&view.value)] + commonest_word;
        (!view.withholds_rows && !view.withholds_part, likeness, view.rows)
    });
    rest.into_iter().take(ODDEST).cloned().collect()
}

/// "Aa 9-9" for "Box 12-14".
fn shape(value: &str) -> String {
    let kind = |c: char| match c {
        _ if c.is_numeric() => '9',
        _ if c.is_uppercase() => 'A',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    };
    let mut kinds: Vec<char> = value.chars().map(kind).collect();
    kinds.dedup();
    kinds.into_iter().take(SHAPE_RUNS).collect()
}
