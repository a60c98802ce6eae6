//! CSV and its kin, as people really save them.

use anyhow::{Result, anyhow, ensure};

use super::grid::{self, Line, ROWS_ABOVE_HEADER};
use crate::read::part::{Part, Reading};
use crate::table::{Described, Layout, MOST_COLUMNS};

/// Of equally good ones, the last is taken.
const DELIMITERS: [u8; 4] = [b'|', b',', b';', b'\t'];

#[derive(Clone, Copy)]
struct Dialect {
    delimiter: u8,
    /// Whether a quotation mark inside a cell follows a backslash, and is not doubled.
    has_backslashes: bool,
    has_quoting: bool,
}

pub fn read(text: &str, reading: &mut Reading) -> Result<Part> {
    let text = text.trim_end_matches(['\x1A', '\0']);
    // Old Macs end lines with a carriage return, which the line count would miss.
    let unified = (!text.contains('\n')).then(|| text.replace('\r', "\n"));
    let text = unified.as_deref().unwrap_or(text);
    let stated =
        text.trim_start().trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let delimiter = stated.filter(u8::is_ascii).unwrap_or_else(|| likeliest_delimiter(text));
    let rows = lines(text, dialect_of(text, delimiter)).skip(usize::from(stated.is_some()));
    grid::read(rows, reading)
}

pub fn read_described(text: &str, described: &Described, reading: &mut Reading) -> Result<Part> {
    let Described { delimiter, has_quoting, header_lines, .. } = *described;
    let mut rows = lines(text, Dialect { delimiter, has_backslashes: false, has_quoting }).peekable();
    let first =
        rows.peek().and_then(|line| line.as_ref().ok()).map(|line| line.cells.clone()).unwrap_or_default();
    let mut names = described.names.clone();
    names.resize(names.len().max(first.len()), String::new());
    for (name, heading) in names.iter_mut().zip(first).filter(|(name, _)| name.is_empty() && header_lines > 0)
    {
        *name = heading;
    }
    let table = grid::fill(&names, rows.skip(header_lines), reading)?;
    Ok(reading.part(table, Layout::Spreadsheet))
}

fn likeliest_delimiter(text: &str) -> u8 {
    let merit = |delimiter: &u8| {
        let dialect = Dialect { delimiter: *delimiter, has_backslashes: false, has_quoting: true };
        let top: Vec<Line> = lines(text, dialect).take(ROWS_ABOVE_HEADER).flatten().collect();
        let Some(index) = grid::header_index(&top) else { return (false, 0, 0) };
        let header = &top[index].cells;
        (header.len() > 1, grid::roles_named(header.iter()), grid::filled(header))
    };
    // A header that is too wide is refused as such, and not read as one column.
    let first_line = text.lines().next().unwrap_or_default();
    let overflows =
        |delimiter: &u8| first_line.bytes().filter(|byte| byte == delimiter).count() >= MOST_COLUMNS;
    DELIMITERS
        .into_iter()
        .find(overflows)
        .or_else(|| DELIMITERS.into_iter().max_by_key(merit))
        .unwrap_or(b',')
}

fn dialect_of(text: &str, delimiter: u8) -> Dialect {
    let ends_cell =
        |after: &str| after.bytes().next().is_none_or(|next| [delimiter, b'\r', b'\n'].contains(&next));
    let has_backslashes =
        text.split("\\\"").skip(1).any(|after| !ends_cell(after) && !after.starts_with('"'));
    // Databases write tabs with no quoting at all, so a cell may well start with a quotation mark.
    let is_unquoted = || {
        let mut widths = text.lines().filter(|line| !line.is_empty()).map(|line| line.matches('\t').count());
        let is_even = widths.next().is_some_and(|first| widths.all(|width| width == first));
        let is_half_quoted = |cell: &str| cell.starts_with('"') && (cell.len() == 1 || !cell.ends_with('"'));
        is_even && text.split(['\t', '\n', '\r']).any(is_half_quoted)
    };
    Dialect { delimiter, has_backslashes, has_quoting: !(delimiter == b'\t' && is_unquoted()) }
}

fn lines(text: &str, dialect: Dialect) -> impl Iterator<Item = Result<Line>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(dialect.delimiter)
        .escape(dialect.has_backslashes.then_some(b'\\'))
        .quoting(dialect.has_quoting)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut record, mut number, mut counted) = (csv::StringRecord::new(), 1, 0);
    let mut breaks_in_cells = 0;
    std::iter::from_fn(move || {
        if !reader.read_record(&mut record).ok()? {
            return None;
        }
        let end = reader.position().byte() as usize;
        let source = text.get(record.position()?.byte() as usize..end)?;
        let start = end - source.trim_start_matches(['\r', '\n']).len();
        number += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        let sheet_row = number - breaks_in_cells;
        breaks_in_cells += source.trim_matches(['\r', '\n']).matches('\n').count();
        let is_unfinished = end == text.len() && !text.ends_with(['\r', '\n']);
        Some(line_of(&record, source, number, dialect).map(|line| Line { sheet_row, is_unfinished, ..line }))
    })
}

fn line_of(record: &csv::StringRecord, source: &str, number: usize, dialect: Dialect) -> Result<Line> {
    let filled =
        record.iter().zip(1..).filter(|(cell, _)| !cell.is_empty()).last().map_or(0, |(_, count)| count);
    ensure!(filled <= MOST_COLUMNS, "line {number} has more than 5,000 columns, which is the limit");
    // A stray opening quote swallows the rows after it, up to some other row's quote.
    let inner_quote = if dialect.has_backslashes { "\\\"" } else { "\"\"" };
    let is_requoted = |cell: &str| source.contains(&format!("\"{}\"", cell.replace('"', inner_quote)));
    if !record.iter().all(|cell| !cell.contains('\n') || is_requoted(cell)) {
        return Err(anyhow!(
            "line {number} opens a quotation mark that is not closed; close it, or double it"
        ));
    }
    // `"Sunday" best` lost its marks to the reader, which took them for quoting.
    let delimiter = char::from(dialect.delimiter);
    let as_written = |cell: &str| {
        let is_it =
            |own: &&str| own.starts_with('"') && !own.ends_with('"') && own.replacen('"', "", 2) == cell;
        source.trim_matches(['\r', '\n']).split(delimiter).find(is_it).unwrap_or(cell).to_owned()
    };
    let is_half_quoted = source.contains("\" ") && record.len() <= 100;
    let cell = |cell: &str| if is_half_quoted { as_written(cell) } else { cell.to_owned() };
    Ok(Line::new(number, record.iter().take(MOST_COLUMNS).map(cell).collect()))
}
