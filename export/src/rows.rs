//! Makes each remaining row one record, with an id of its own.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use vitrine_shared::limits::QUERY_CHARS;
use vitrine_shared::plan::Clearance;
use vitrine_shared::roles::Role;
use vitrine_shared::tidy;
use vitrine_shared::xml::is_stray;

use crate::findings::{Answerable, Cause, Findings};
use crate::proposal::Proposal;
use crate::table::{Layout, Row, Table};
use crate::text::excerpt;
use crate::values::{is_web_address, without_float_ending};

const LONE_TEXT: Cause =
    Cause::notice("row", "left out as a heading or a note", "If one is a record, give it a title.");
const MERGED: Cause = Cause::notice(
    "row",
    "added to an earlier one with the same id and title",
    "If it is another object, give it another id.",
);
const NO_ID: Cause = Cause::doubt("record", "with no id", "Give each one, or links to it will not last.");
const REPEATED_ID: Cause = Cause::doubt(
    "record",
    "with another's id",
    "Give each its own, or name a better column as `id` under [export].",
)
.on_page("Give each its own, or choose a better column for the id.", Answerable::Elsewhere);
const LONG_ID: Cause = Cause::doubt(
    "record",
    "with an id of over 1,000 characters, which is shortened",
    "Give each a shorter one, or take the ids from another column.",
);
const KEPT_OF_A_LONG_ID: usize = 60;

/// A row that may be published.
#[derive(Clone)]
pub struct Kept<'a> {
    /// Its place among all the rows, from 1.
    pub number: u32,
    pub row: Cow<'a, Row>,
    pub clearance: Clearance,
}

/// Leaves out a spreadsheet's headings and notes. Returns whether there were any.
pub fn drop_non_records(
    table: &Table,
    proposal: &Proposal,
    rows: &mut Vec<Kept>,
    findings: &mut Findings,
) -> bool {
    if table.files.iter().all(|file| file.layout != Layout::Spreadsheet) {
        return false;
    }
    let mut has_job = vec![false; table.columns.len()];
    proposal
        .jobs
        .values()
        .flat_map(|job| &job.columns)
        .flat_map(|column| table.with_twins(*column))
        .for_each(|column| has_job[column] = true);
    let is_wide = proposal.notes.iter().filter(|notes| notes.filled * 2 > rows.len()).count() >= 3;
    let is_record = |row: &Row| {
        let mut cells = row.iter();
        match (cells.next(), cells.next()) {
            _ if table.file_of(row).layout != Layout::Spreadsheet || proposal.jobs.len() < 2 => true,
            (None, _) => false,
            (Some((column, value)), None) if is_wide => {
                let is_id =
                    [Role::Id, Role::Number].iter().any(|role| proposal.columns(*role).contains(&column));
                let is_title = proposal.columns(Role::Title).contains(&table.leader(column))
                    && !proposal.jobs.contains_key(&Role::Id);
                is_title || (is_id && value.contains(char::is_numeric) && value.matches(' ').count() < 2)
            }
            _ => row.iter().any(|(column, _)| has_job[column]),
        }
    };
    let (before, records) = (rows.len(), rows.iter().filter(|kept| is_record(&kept.row)).count());
    if records == before || records == 0 {
        return false;
    }
    for kept in rows.extract_if(.., |kept| !is_record(&kept.row)) {
        let text = kept.row.iter().next().map_or("", |(_, value)| value);
        findings.count(&LONE_TEXT, || format!("\"{}\" at {}", excerpt(text, 30), table.place(&kept.row)));
    }
    true
}

/// The id as it is written. Of several, an address is the last choice.
pub fn written_id(row: &Row, column: usize) -> Option<&str> {
    let first = row.values(column).next()?;
    Some(if is_web_address(first) {
        row.values(column).find(|id| !is_web_address(id)).unwrap_or(first)
    } else {
        first
    })
}

/// A query's export has a row for each of an object's makers or pictures.
pub fn merge_repeats(table: &Table, proposal: &Proposal, rows: &mut Vec<Kept>, findings: &mut Findings) {
    let (Some(id), Some(title)) = (proposal.columns(Role::Id).first(), proposal.columns(Role::Title).first())
    else {
        return;
    };
    let mut firsts: FxHashMap<&str, usize> = FxHashMap::default();
    let mut repeats: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    let mut is_repeat = vec![false; rows.len()];
    for (at, kept) in rows.iter().enumerate() {
        let Some(own) = written_id(&kept.row, *id) else { continue };
        let first = *firsts.entry(own).or_insert(at);
        if first != at && rows[first].row.values(*title).eq(kept.row.values(*title)) {
            findings.count(&MERGED, || table.place(&kept.row));
            repeats.entry(first).or_default().push(at);
            is_repeat[at] = true;
        }
    }
    for (first, others) in repeats {
        let all: Vec<&Row> = [first].iter().chain(&others).map(|at| &*rows[*at].row).collect();
        // An empty place keeps each maker beside its own role.
        let placed = proposal.columns(Role::Maker).iter().chain(&proposal.companions.qualifiers);
        let placed = placed.chain(
            proposal.companions.roles.iter().filter(|role| !proposal.companions.qualifiers.contains(role)),
        );
        let placed = placed.flat_map(|column| table.with_twins(*column));
        let cells = all.iter().flat_map(|row| {
            let blanks = placed.clone().filter(|column| row.values(*column).next().is_none());
            row.iter().chain(blanks.map(|column| (column, "")))
        });
        rows[first].row = Cow::Owned(all[0].with(cells));
        for other in others {
            let clearance = rows[other].clearance.clone();
            rows[first].clearance.narrow(clearance);
        }
    }
    let mut is_repeat = is_repeat.into_iter();
    rows.retain(|_| is_repeat.next() != Some(true));
}

/// Where ids come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Scheme {
    /// With `as_written`, "1.0" stays so.
    Column {
        column: usize,
        as_written: bool,
    },
    RowNumbers,
}

impl Scheme {
    pub fn of(proposal: &Proposal) -> Self {
        let column = proposal.columns(Role::Id).first().copied();
        column.map_or(Self::RowNumbers, |column| Self::Column {
            column,
            as_written: !proposal.notes[column].has_float_endings,
        })
    }

    pub fn id(self, kept: &Kept) -> String {
        match self {
            Self::RowNumbers => kept.number.to_string(),
            Self::Column { column, as_written } => {
                let id = written_id(&kept.row, column).unwrap_or_default();
                tidy(&without_float_ending(id).filter(|_| !as_written).unwrap_or(id).replace(is_stray, ""))
            }
        }
    }
}

/// An id that no link could hold becomes its start and a hash of the whole.
pub fn shorten_id(id: &mut String, findings: &mut Findings, place: impl FnOnce() -> String) {
    if id.len() > QUERY_CHARS && id.chars().count() > QUERY_CHARS {
        let mut hash = flate2::Crc::new();
        hash.update(id.as_bytes());
        *id = format!("{}-{:08x}", id.chars().take(KEPT_OF_A_LONG_ID).collect::<String>(), hash.sum());
        findings.count(&LONG_ID, place);
    }
}

/// A missing or repeated id is replaced by one that no other row has.
pub fn ids(
    table: &Table,
    proposal: &Proposal,
    scheme: Scheme,
    rows: &[Kept],
    findings: &mut Findings,
) -> Vec<String> {
    let mut written: Vec<String> = rows.iter().map(|kept| scheme.id(kept)).collect();
    for (id, kept) in written.iter_mut().zip(rows) {
        shorten_id(id, findings, || table.place(&kept.row));
    }
    let mut firsts: FxHashMap<&str, usize> = FxHashMap::default();
    written.iter().enumerate().for_each(|(at, id)| _ = firsts.entry(id).or_insert(at));
    let mut counts: FxHashMap<&str, u32> = FxHashMap::default();
    let mut spares = FxHashSet::default();
    let mut replacements = Vec::new();
    for (at, id) in written.iter().enumerate().filter(|(at, id)| id.is_empty() || firsts[id.as_str()] != *at)
    {
        let count = counts.entry(id).or_insert(u32::from(!id.is_empty()));
        *count += 1;
        let stem = if id.is_empty() { "no-id" } else { id };
        let is_free = |spare: &String| !firsts.contains_key(spare.as_str()) && spares.insert(spare.clone());
        let spare = (*count..).map(|number| format!("{stem}-{number}")).find(is_free).unwrap_or_default();
        let place = |at: usize| table.place(&rows[at].row);
        let (cause, example) = match id.as_str() {
            "" => (NO_ID, format!("{} has no id, and is kept as \"{spare}\"", place(at))),
            _ => {
                let first = place(firsts[id.as_str()]);
                (
                    REPEATED_ID,
                    format!("{} repeats the id \"{id}\" of {first}, and is kept as \"{spare}\"", place(at)),
                )
            }
        };
        let column = proposal.columns(Role::Id).first().map_or("", |column| &table.columns[*column].name);
        findings.count(&cause, || proposal.case(table, &rows[at].row).about(column, id).saying(example));
        replacements.push((at, spare));
    }
    let mut ids = written;
    replacements.into_iter().for_each(|(at, spare)| ids[at] = spare);
    ids
}
