//! Makes a table of rows and cells that people laid out: finds the header, and leaves out what is no record.

use anyhow::{Result, bail};
use vitrine_shared::roles::Role;
use vitrine_shared::tidy;
use vitrine_shared::vocabulary::WordList;

use crate::findings::{Case, Cause};
use crate::read::part::{Part, Reading};
use crate::table::{Layout, Prominence, Table};
use crate::text::excerpt;
use crate::values::{is_number, is_web_address};

/// How far down the header may be.
pub const ROWS_ABOVE_HEADER: usize = 30;

/// With fewer whole rows before it, a short last one may just have been typed so.
const ROWS_TO_TELL_WIDTH: usize = 5;

static UNITS: WordList = WordList::new("units");
static TOTALS: WordList = WordList::new("total");

const LATE_HEADER: Cause = Cause::notice("table", "with text above the header, which is left out", "");
const NO_HEADER: Cause = Cause::doubt(
    "table",
    "with no header, whose columns are known by number",
    "Add a row of names, or nothing can tell which columns are private.",
);
const TURNED: Cause = Cause::notice("table", "read with its names down the first column", "");
const NO_RECORD: Cause = Cause::notice("row", "left out as no record", "");
const CUT_OFF: Cause = Cause::doubt(
    "row",
    "left out, since the file ends in the middle of it",
    "The file seems to be cut off: export it again.",
);

#[derive(Clone)]
pub struct Line {
    pub number: usize,
    /// As a spreadsheet counts, where a cell of several lines is still one row.
    pub sheet_row: usize,
    pub cells: Vec<String>,
    /// Whether the file ends in it, with no line break.
    pub is_unfinished: bool,
}

impl Line {
    pub fn new(number: usize, cells: Vec<String>) -> Self {
        Self { number, sheet_row: number, cells, is_unfinished: false }
    }
}

pub fn read(mut lines: impl Iterator<Item = Result<Line>>, reading: &mut Reading) -> Result<Part> {
    let is_filled = |line: &Result<Line>| line.as_ref().map_or(true, |line| filled(&line.cells) > 0);
    let top: Vec<Line> = lines.by_ref().filter(is_filled).take(ROWS_ABOVE_HEADER).collect::<Result<_>>()?;
    let rest = lines.filter(is_filled);
    if has_names_down_the_side(&top) {
        reading.findings.count(&TURNED, || reading.file.name.clone());
        let mut turned = turn(top.into_iter().map(Ok).chain(rest).collect::<Result<_>>()?).into_iter();
        let header = turned.next().map(|line| line.cells).unwrap_or_default();
        let table = fill(&header, turned.map(Ok), reading)?;
        return Ok(Part {
            is_one_record: table.rows.len() == 1,
            is_turned: true,
            ..reading.part(table, Layout::Spreadsheet)
        });
    }
    let Some(index) = header_index(&top) else {
        return Ok(reading.part(Table::default(), Layout::Spreadsheet));
    };
    let Line { number, mut cells, .. } = top[index].clone();
    let mut first_record = index + 1;
    if is_data(&cells) {
        reading.findings.count(&NO_HEADER, || reading.file.name.clone());
        cells = (1..=cells.len()).map(|number| format!("Column {number}")).collect();
        first_record = index;
    }
    if index > 0 {
        reading
            .findings
            .count(&LATE_HEADER, || format!("{} line {number} is taken as the header", reading.file.name));
    }
    let table = fill(&cells, top.into_iter().skip(first_record).map(Ok).chain(rest), reading)?;
    Ok(reading.part(table, Layout::Spreadsheet))
}

pub fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.trim().is_empty()).count()
}

pub fn roles_named<'a>(names: impl Iterator<Item = &'a String> + Clone) -> usize {
    let roles = [Role::Id, Role::Number, Role::Title, Role::Maker, Role::Date, Role::Type, Role::Picture];
    let is_named = |role: &&Role| names.clone().any(|name| name.len() < 60 && role.fit(name).is_some());
    roles.iter().filter(is_named).count()
}

/// The first row that names the most roles, among those about as wide as the table. A title or a
/// note above the header is narrower.
pub fn header_index(top: &[Line]) -> Option<usize> {
    let widest = top.iter().map(|line| filled(&line.cells)).max().filter(|width| *width > 0)?;
    let wide = (0..top.len()).filter(|index| filled(&top[*index].cells) * 2 > widest);
    let merit = |index: &usize| {
        let cells = &top[*index].cells;
        // One role's name can be a mere value, as in a row whose type is "Picture".
        if is_data(cells) { 1 } else { roles_named(cells.iter()).max(1) }
    };
    wide.min_by_key(|index| std::cmp::Reverse(merit(index)))
}

/// No header has an address in it, or numbers and no name that is known.
fn is_data(cells: &[String]) -> bool {
    let has_numbers = cells.iter().any(|cell| is_number(cell.trim()) || cell.starts_with(char::is_numeric));
    let has_address = cells.iter().any(|cell| is_web_address(cell.trim()));
    (has_numbers || has_address) && roles_named(cells.iter().filter(|cell| !is_web_address(cell))) < 2 && {
        let is_title = |cell: &String| Role::Title.fit(cell).is_some_and(Role::is_sure);
        !cells.iter().any(is_title)
    }
}

fn has_names_down_the_side(top: &[Line]) -> bool {
    let down = roles_named(top.iter().filter_map(|line| line.cells.first()));
    let across = top.iter().map(|line| roles_named(line.cells.iter())).max().unwrap_or(0);
    down >= 2 && down > across && top.iter().any(|line| filled(&line.cells) > 1)
}

/// Columns become lines, numbered from 1.
fn turn(lines: Vec<Line>) -> Vec<Line> {
    let width = lines.iter().map(|line| line.cells.len()).max().unwrap_or(0);
    let column = |at: usize| {
        let cell = |line: &Line| line.cells.get(at).cloned().unwrap_or_default();
        Line::new(at + 1, lines.iter().map(cell).collect())
    };
    (0..width).map(column).filter(|line| filled(&line.cells) > 0).collect()
}

pub fn fill(
    header: &[String],
    lines: impl Iterator<Item = Result<Line>>,
    reading: &mut Reading,
) -> Result<Table> {
    let mut table = Table::default();
    let column = |(name, number): (&String, usize)| match tidy(&name.replace(['\u{FEFF}', '\0'], "")) {
        name if name.is_empty() => table.column(&format!("Column {number}"), 0, Prominence::Minor),
        name => table.column_under(&name),
    };
    let columns: Vec<usize> = header.iter().zip(1..).map(column).collect();
    table.check_width()?;
    let mut lines = lines.peekable();
    let mut are_all_whole = true;
    while let Some(line) = lines.next() {
        let Line { number, sheet_row, cells, is_unfinished } = line?;
        let is_whole = cells.len() >= columns.len();
        // The cell that says it is private may be among those that are lost.
        if is_unfinished && !is_whole && are_all_whole && table.rows.len() >= ROWS_TO_TELL_WIDTH {
            let (file, start) = (reading.file.name.clone(), excerpt(&cells.join(", "), 60));
            let example = format!("{file} line {number}");
            let case = Case { file, row: Some(sheet_row as u32), value: start, ..example.into() };
            reading.findings.count(&CUT_OFF, || case);
            continue;
        }
        are_all_whole &= is_whole;
        if is_rule(&cells) {
            continue;
        }
        let is_last = lines.peek().is_none();
        if let Some(why) = why_no_record(&cells, header, table.rows.is_empty(), is_last) {
            reading.findings.count(&NO_RECORD, || format!("{} line {number} {why}", reading.file.name));
            continue;
        }
        // Its values would land in the wrong columns, and a private one might be published.
        if filled(cells.get(columns.len()..).unwrap_or_default()) > 0 {
            bail!(
                "line {number} has {} cells and the header has {}; put quotation marks around any cell that holds the separator",
                cells.len(),
                columns.len()
            );
        }
        columns.iter().zip(&cells).for_each(|(column, cell)| table.push(*column, unprotected(cell)));
        table.end_sheet_row(number, sheet_row)?;
    }
    Ok(table)
}

/// `="0042"` and `'0042` are how a CSV keeps Excel from dropping the zeros.
fn unprotected(cell: &str) -> &str {
    let in_formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let is_digits =
        |rest: &&str| rest.len() > 2 && rest.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    in_formula.or_else(|| cell.strip_prefix('\'').filter(is_digits)).unwrap_or(cell)
}

/// The line under the header of a Markdown table, or of a database's printout.
fn is_rule(cells: &[String]) -> bool {
    cells.iter().any(|cell| cell.contains("--") || cell.contains("=="))
        && cells.iter().all(|cell| cell.chars().all(|c| "-=:+| ".contains(c)))
}

fn why_no_record(cells: &[String], header: &[String], is_first: bool, is_last: bool) -> Option<&'static str> {
    let is_its_name = |(cell, name): (&String, &String)| cell.trim_matches([' ', '\u{FEFF}']) == name.trim();
    if cells.len() >= filled(header) && cells.iter().zip(header).all(is_its_name) {
        Some("repeats the header")
    } else if is_first && holds_units(cells) {
        Some("holds units")
    } else if is_first
        && roles_named(cells.iter()) >= 3
        && !cells.iter().any(|cell| cell.contains(char::is_numeric))
    {
        Some("is a second header")
    } else if is_total(cells, is_last) {
        Some("looks like a total")
    } else {
        None
    }
}

fn holds_units(cells: &[String]) -> bool {
    let is_bracketed = |cell: &str| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let is_unit =
        |cell: &&str| is_bracketed(cell) || UNITS.names(cell) || !cell.contains(char::is_alphanumeric);
    cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty()).all(|cell| is_unit(&cell))
}

/// The word "Total", and beside it only numbers. A work may be called that, so it must be last or have no id before it.
fn is_total(cells: &[String], is_last: bool) -> bool {
    let mut filled = cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty());
    let starts_so = filled.next().is_some_and(|first| first.len() <= 16 && TOTALS.names(first));
    starts_so && (is_last || !cells[0].is_empty()) && filled.all(|cell| !cell.contains(char::is_alphabetic))
}
