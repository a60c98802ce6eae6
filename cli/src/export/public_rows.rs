//! Chooses the rows that may be published.

use std::borrow::Cow;

use anyhow::{Result, bail};
use rustc_hash::FxHashMap;
use vitrine_shared::config::{ExportConfig, PublicRows};
use vitrine_shared::vocabulary::{WordList, fold};

use super::guess::find_column;
use super::publicity::{Flag, Sense, is_hidden_state};
use super::table::{Column, Prominence, Row, Table};
use super::values::as_flag;
use super::warnings::{Cause, Warnings, excerpt};

static PUBLIC_STATES: WordList = WordList::new("flag.telling");

const OVERRIDE: &str =
    "To choose, set `public_rows = { \"COLUMN\" = \"VALUE\" }` under [export], or `public_rows = \"all\"`.";
const FLAGGED: Cause = Cause { counted: "record", what: "held back as not public", remedy: OVERRIDE };
const NOT_CHOSEN: Cause = Cause { counted: "record", what: "held back by `public_rows`", remedy: "" };

/// A column with more different values than this is no flag.
const MOST_STATES: usize = 50;

#[derive(Clone)]
pub struct Kept<'a> {
    /// Its place among all the rows, from 1.
    pub number: u32,
    pub row: Cow<'a, Row>,
}

pub struct Selection<'a> {
    pub rows: Vec<Kept<'a>>,
    pub held_back: usize,
    /// The columns that decided.
    pub columns: Vec<usize>,
}

struct Rule {
    column: usize,
    test: Test,
}

enum Test {
    Flag {
        flag: Flag,
        holds_blanks: bool,
    },
    /// Folded.
    OneOf(Vec<String>),
}

impl Rule {
    /// The value for which the row is held back, if it is.
    fn objection<'a>(&self, row: &'a Row) -> Option<&'a str> {
        let first = row.values(self.column).next();
        match &self.test {
            Test::Flag { holds_blanks, .. } if first.is_none() => holds_blanks.then_some(""),
            Test::Flag { flag, .. } => row.values(self.column).find(|value| flag.withholds(value)),
            Test::OneOf(wanted) => {
                let is_wanted = |value: &str| wanted.contains(&comparable(value));
                let passes = first.map_or(is_wanted(""), |_| row.values(self.column).any(is_wanted));
                (!passes).then(|| first.unwrap_or_default())
            }
        }
    }
}

fn comparable(value: &str) -> String {
    Some(fold(value)).filter(|folded| !folded.is_empty()).unwrap_or_else(|| value.trim().to_owned())
}

pub fn select<'a>(table: &'a Table, config: &ExportConfig, warnings: &mut Warnings) -> Result<Selection<'a>> {
    let (rules, cause) = match &config.public_rows {
        None => (guessed_rules(table, warnings), &FLAGGED),
        Some(PublicRows::All(_)) => (Vec::new(), &FLAGGED),
        Some(PublicRows::Having(wanted)) => {
            let rule = |(name, values): (&String, &vitrine_shared::config::Columns)| {
                let test = Test::OneOf(values.0.iter().map(|value| comparable(value)).collect());
                Ok(Rule { column: find_column(table, "public_rows", name)?, test })
            };
            (wanted.iter().map(rule).collect::<Result<_>>()?, &NOT_CHOSEN)
        }
    };
    let mut rows = Vec::with_capacity(table.rows.len());
    for (row, number) in table.rows.iter().zip(1..) {
        match rules.iter().find_map(|rule| Some((rule.column, rule.objection(row)?))) {
            None => rows.push(Kept { number, row: Cow::Borrowed(row) }),
            Some((column, value)) => warnings.count(cause, || {
                format!(
                    "{} has \"{}\" = \"{}\"",
                    table.place(row),
                    table.columns[column].name,
                    excerpt(value, 30)
                )
            }),
        }
    }
    if rows.is_empty() {
        bail!("no record is marked as public, so there is nothing to publish. {OVERRIDE}");
    }
    let columns = rules.iter().map(|rule| rule.column).collect();
    Ok(Selection { held_back: table.rows.len() - rows.len(), rows, columns })
}

fn guessed_rules(table: &Table, warnings: &mut Warnings) -> Vec<Rule> {
    let mut rules = Vec::new();
    for (at, (column, states)) in table.columns.iter().zip(states_by_column(table)).enumerate() {
        let flag = Flag::named(&column.name)
            .or_else(|| Flag::named(column.own_name()).filter(|flag| flag.is_telling));
        let flag = flag.or_else(|| by_values(&states)).filter(|flag| !flag.is_of_picture);
        let is_of_picture = Flag::named(&column.name).is_some_and(|flag| flag.is_of_picture);
        let Some(flag) = flag.filter(|_| column.prominence == Prominence::Main && !is_of_picture) else {
            continue;
        };
        let count = |test: &dyn Fn(&str) -> bool| -> usize {
            states.iter().filter(|(state, _)| test(state)).map(|(_, count)| count).sum()
        };
        let answers = count(&|state| flag.answer(state).is_some() || is_hidden_state(state));
        // "Published" may well hold a bibliography.
        if states.is_empty() || (flag.sense == Sense::Public && answers * 2 < count(&|_| true)) {
            continue;
        }
        let has_public = count(&|state| !flag.withholds(state)) > 0;
        if flag.sense == Sense::Public && !has_public && !flag.is_telling {
            warnings.say(format!(
                "\"{}\" never says yes, so it is taken to be unused, and holds nothing back. {OVERRIDE}",
                column.name
            ));
            continue;
        }
        // An unticked box is often written as nothing.
        let holds_blanks = flag.sense == Sense::Public && has_public && column.own_start == 0;
        rules.push(Rule { column: at, test: Test::Flag { flag, holds_blanks } });
    }
    rules
}

/// A column of little but "Public" and "Private" is a flag, whatever it is called.
fn by_values(states: &FxHashMap<&str, usize>) -> Option<Flag> {
    let is_public = |state: &&str| as_flag(state) == Some(true) && PUBLIC_STATES.names(state);
    let is_flag =
        states.keys().any(is_public) && states.keys().all(|state| is_public(state) || is_hidden_state(state));
    is_flag.then_some(Flag { sense: Sense::Status, is_of_picture: false, is_telling: true })
}

/// How often each column has each of its first few values. Only one that is named as a flag is read to its end.
fn states_by_column(table: &Table) -> Vec<FxHashMap<&str, usize>> {
    const ROWS_SAMPLED: usize = 5_000;
    let is_named =
        |column: &Column| Flag::named(&column.name).or_else(|| Flag::named(column.own_name())).is_some();
    let has_flags =
        table.columns.iter().any(|column| column.prominence == Prominence::Main && is_named(column));
    let stride = if has_flags { 1 } else { table.rows.len().div_ceil(ROWS_SAMPLED).max(1) };
    let mut all: Vec<FxHashMap<&str, usize>> = vec![FxHashMap::default(); table.columns.len()];
    for (column, value) in table.rows.iter().step_by(stride).flat_map(Row::iter) {
        if all[column].len() < MOST_STATES && !value.is_empty() {
            *all[column].entry(value).or_default() += 1;
        }
    }
    all
}
