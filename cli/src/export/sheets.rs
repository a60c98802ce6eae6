//! Spreadsheets, as people really save them: CSV, TSV and workbooks.

use std::io::Cursor;

use anyhow::{Context, Result, anyhow, bail};
use calamine::{Data, Reader, SheetVisible};
use vitrine_shared::roles::Role;

use super::table::Table;

/// How far down the header may be.
const ROWS_ABOVE_HEADER: usize = 30;
const DELIMITERS: [u8; 4] = [b'|', b',', b';', b'\t'];

/// A line's number and its cells.
type Line = (usize, Vec<String>);

pub fn read_delimited(text: &str, notes: &mut Vec<String>) -> Result<Table> {
    let text = text.trim_end_matches('\x1A');
    // Old Macs end lines with a carriage return, which the line count would miss.
    let unified = (!text.contains('\n')).then(|| text.replace('\r', "\n"));
    let text = unified.as_deref().unwrap_or(text);
    let stated = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let fit = |delimiter: &u8| {
        let top: Vec<Line> = lines(text, *delimiter).take(ROWS_ABOVE_HEADER).flatten().collect();
        header_index(&top).map(|index| (roles_named(&top[index].1), filled(&top[index].1)))
    };
    let delimiter = stated.or_else(|| DELIMITERS.into_iter().max_by_key(fit)).unwrap_or(b',');
    from_lines(lines(text, delimiter).skip(usize::from(stated.is_some())).collect::<Result<_>>()?, notes)
}

fn lines(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Line>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut record, mut line, mut counted) = (csv::StringRecord::new(), 1, 0);
    std::iter::from_fn(move || {
        if !reader.read_record(&mut record).ok()? {
            return None;
        }
        let source = text.get(record.position()?.byte() as usize..reader.position().byte() as usize)?;
        let start = reader.position().byte() as usize - source.trim_start_matches(['\r', '\n']).len();
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        // A stray opening quote swallows the rows after it, up to some other row's quote.
        let is_requoted = |cell: &str| source.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
        Some(match record.iter().all(|cell| !cell.contains('\n') || is_requoted(cell)) {
            true => Ok((line, record.iter().map(String::from).collect())),
            false => {
                Err(anyhow!("line {line} opens a quotation mark that is not closed; close it, or double it"))
            }
        })
    })
}

pub fn read_workbook(bytes: &[u8], wanted: Option<&str>, notes: &mut Vec<String>) -> Result<Table> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
        .context("it is not a workbook that can be read")?;
    let visible = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| wanted.map_or(sheet.visible == SheetVisible::Visible, |name| sheet.name == name));
    let mut sheets = Vec::new();
    for name in visible.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let range =
            book.worksheet_range(&name).with_context(|| format!("its sheet \"{name}\" cannot be read"))?;
        let first_line = range.start().map_or(0, |(row, _)| row as usize) + 1;
        let lines: Vec<Line> =
            (first_line..).zip(range.rows().map(|row| row.iter().map(cell_text).collect())).collect();
        sheets.extend(
            header_index(&lines).map(|index| ((roles_named(&lines[index].1) > 0, lines.len()), name, lines)),
        );
    }
    // The first of the sheets most like a catalogue.
    sheets.sort_by_key(|(merit, ..)| std::cmp::Reverse(*merit));
    let mut sheets = sheets.into_iter();
    let Some((_, name, lines)) = sheets.next() else {
        bail!("it has no sheet with records; its sheets are {:?}", book.sheet_names())
    };
    notes.extend(sheets.map(|(_, other, _)| {
        format!("the sheet \"{name}\" was read and \"{other}\" was not; set `sheet` under [export] to choose")
    }));
    from_lines(lines, notes)
}

fn cell_text(cell: &Data) -> String {
    match cell {
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        Data::Error(_) => String::new(),
        _ => cell.to_string(),
    }
}

fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.trim().is_empty()).count()
}

fn roles_named(cells: &[String]) -> usize {
    let roles = [Role::Id, Role::Number, Role::Title, Role::Maker, Role::Date, Role::Type, Role::Picture];
    roles.iter().filter(|role| cells.iter().any(|cell| cell.len() < 60 && role.fit(cell).is_some())).count()
}

/// The first row that names the most roles, among those about as wide as the table. A title or a
/// note above the header is narrower.
fn header_index(lines: &[Line]) -> Option<usize> {
    let top = &lines[..lines.len().min(ROWS_ABOVE_HEADER)];
    let widest = top.iter().map(|(_, cells)| filled(cells)).max().filter(|width| *width > 0)?;
    let wide = (0..top.len()).filter(|index| filled(&top[*index].1) * 2 > widest);
    // One role's name can be a mere value, as in a row whose type is "Picture".
    wide.min_by_key(|index| std::cmp::Reverse(roles_named(&top[*index].1).max(1)))
}

fn from_lines(lines: Vec<Line>, notes: &mut Vec<String>) -> Result<Table> {
    let mut table = Table::default();
    let Some(index) = header_index(&lines) else { return Ok(table) };
    let (header_line, header) = lines[index].clone();
    if lines[..index].iter().any(|(_, cells)| filled(cells) > 0) {
        notes.push(format!("line {header_line} is taken as the header, and what is above it is left out"));
    }
    let column = |(name, number): (&String, usize)| match vitrine_shared::tidy(name) {
        name if name.is_empty() => table.column(&format!("Column {number}"), true),
        name => table.column(&name, false),
    };
    let columns: Vec<u32> = header.iter().zip(1..).map(column).collect();
    let last_line = lines.iter().rfind(|(_, cells)| filled(cells) > 0).map(|(line, _)| *line);
    for (line, cells) in lines.into_iter().skip(index + 1).filter(|(_, cells)| filled(cells) > 0) {
        if cells == header {
            notes.push(format!("line {line} repeats the header, and is left out"));
            continue;
        }
        if Some(line) == last_line && is_total(&cells) {
            notes.push(format!("line {line} looks like a total, and is left out"));
            continue;
        }
        // Its values would land in the wrong columns, and a private one might be published.
        if filled(cells.get(columns.len()..).unwrap_or_default()) > 0 {
            bail!(
                "line {line} has {} cells and the header has {}; put quotation marks around any cell that holds the separator",
                cells.len(),
                columns.len()
            );
        }
        table.start_row(line);
        for (column, cell) in columns.iter().zip(&cells) {
            // `="0042"` is how a CSV keeps Excel from dropping the zeros.
            table.push(
                *column,
                cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell),
            );
        }
    }
    Ok(table)
}

/// The word "Total", and beside it only numbers.
fn is_total(cells: &[String]) -> bool {
    let mut filled =
        cells.iter().map(|cell| cell.trim().trim_end_matches(':')).filter(|cell| !cell.is_empty());
    filled.next().is_some_and(|first| {
        ["total", "totals", "grand total", "sum"].contains(&first.to_lowercase().as_str())
    }) && filled.all(|cell| !cell.contains(char::is_alphabetic))
}
