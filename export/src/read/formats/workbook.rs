//! Excel and OpenDocument workbooks. Each visible sheet is a table.

use std::collections::BTreeMap;
use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use calamine::{Data, Dimensions, Reader, SheetVisible, Sheets};

use super::grid::{self, Line};
use crate::findings::Findings;
use crate::read::part::{Part, Reading};
use crate::table::{File, MOST_COLUMNS};

type Book<'a> = Sheets<Cursor<&'a [u8]>>;
/// By row, from 0.
type Rows = BTreeMap<u32, Vec<String>>;

pub fn read(bytes: &[u8], reading: &mut Reading) -> Result<Vec<Part>> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
        .context("it is not a workbook that can be read")?;
    let is_wanted = |sheet: &&calamine::Sheet| match &reading.config.sheet {
        Some(name) => sheet.name == *name,
        None => sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet,
    };
    let names: Vec<String> =
        book.sheets_metadata().iter().filter(is_wanted).map(|sheet| sheet.name.clone()).collect();
    let mut parts = Vec::new();
    for name in &names {
        let rows =
            rows_of(&mut book, name).with_context(|| format!("its sheet \"{name}\" cannot be read"))?;
        let lines = rows.into_iter().map(|(row, cells)| Ok(Line::new(row as usize + 1, cells)));
        parts.push(read_sheet(lines, name, names.len() > 1, reading)?);
    }
    ensure!(
        parts.iter().any(|part| !part.table.rows.is_empty()),
        "it has no sheet with records; its sheets are {:?}",
        book.sheet_names()
    );
    Ok(parts)
}

pub fn read_sheet(
    lines: impl Iterator<Item = Result<Line>>,
    name: &str,
    is_one_of_several: bool,
    reading: &mut Reading,
) -> Result<Part> {
    let mut file: File = reading.file.clone();
    if is_one_of_several {
        file.name += &format!(" sheet \"{name}\"");
    }
    let mut own = Reading {
        file: &file,
        stem: if is_one_of_several { name.to_owned() } else { reading.stem.clone() },
        extension: reading.extension.clone(),
        config: reading.config,
        findings: Findings::default(),
        system: reading.system,
    };
    let part = grid::read(lines, &mut own)?;
    reading.findings.extend(own.findings);
    Ok(Part { is_sheet: is_one_of_several, ..part })
}

/// An xlsx is read a cell at a time, since one stray cell in a far corner would make its range huge.
fn rows_of(book: &mut Book, name: &str) -> Result<Rows> {
    let mut rows = Rows::new();
    if let Sheets::Xlsx(xlsx) = book {
        let mut cells = xlsx.worksheet_cells_reader(name)?;
        while let Some(cell) = cells.next_cell()? {
            put(&mut rows, cell.get_position(), &cell.get_value().clone().into())?;
        }
        drop(cells);
        for merged in xlsx.merge_cells_by_sheet_name(name)? {
            fill_down(&mut rows, merged);
        }
    } else {
        let range = book.worksheet_range(name)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            put(&mut rows, (top + row as u32, left + column as u32), value)?;
        }
    }
    let width = rows.values().map(Vec::len).max().unwrap_or(0);
    // A header may be narrower than a row, where a note stands beside the table.
    rows.values_mut().take(grid::ROWS_ABOVE_HEADER).for_each(|cells| cells.resize(width, String::new()));
    Ok(rows)
}

fn put(rows: &mut Rows, (row, column): (u32, u32), value: &Data) -> Result<()> {
    let text = text_of(value);
    if !text.is_empty() {
        let column = column as usize;
        ensure!(column < MOST_COLUMNS, "it has more than 5,000 columns, which is the limit");
        let cells = rows.entry(row).or_default();
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
    }
    Ok(())
}

/// A cell that is merged down several rows speaks for each of them.
fn fill_down(rows: &mut Rows, Dimensions { start: (top, column), end: (bottom, _) }: Dimensions) {
    let column = column as usize;
    let Some(text) = rows.get(&top).and_then(|cells| cells.get(column)).cloned() else { return };
    for cells in rows.range_mut(top..=bottom.max(top)).map(|(_, cells)| cells) {
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column].clone_from(&text);
    }
}

fn text_of(cell: &Data) -> String {
    match cell {
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        Data::Error(_) => String::new(),
        _ => cell.to_string(),
    }
}
