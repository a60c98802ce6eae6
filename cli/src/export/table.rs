//! Records as named columns of text, whatever the format they came in.

use std::collections::HashMap;
use std::path::PathBuf;

/// Stand-ins that mean the cell is empty.
const BLANKS: &[&str] = &["null", "n/a", "#n/a", "-"];

#[derive(Default)]
pub struct Table {
    pub files: Vec<File>,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    column_numbers: HashMap<String, u32>,
}

pub struct File {
    pub path: PathBuf,
    /// A spreadsheet's cells may hold HTML anywhere. Elsewhere, a title's `<b>` is part of the title.
    pub is_spreadsheet: bool,
}

pub struct Column {
    /// For a nested value, the keys joined by dots.
    pub name: String,
    /// Whether it is a detail of something that another column names. Not shown unasked.
    pub is_minor: bool,
}

#[derive(Default)]
pub struct Row {
    /// An index into [`Table::files`].
    pub file: u32,
    /// Or the record's number, in XML.
    pub line: u32,
    /// A column's number and one value. A column with several values stands several times.
    pub cells: Vec<(u32, Box<str>)>,
}

impl Row {
    pub fn values(&self, column: u32) -> impl Iterator<Item = &str> {
        self.cells.iter().filter(move |(own, _)| *own == column).map(|(_, value)| &**value)
    }
}

impl Table {
    pub fn column_number(&self, name: &str) -> Option<u32> {
        self.column_numbers.get(name).copied()
    }

    /// The column's number, adding the column if it is new.
    pub fn column(&mut self, name: &str, is_minor: bool) -> u32 {
        self.column_number(name).unwrap_or_else(|| {
            let number = self.columns.len() as u32;
            self.columns.push(Column { name: name.to_owned(), is_minor });
            self.column_numbers.insert(name.to_owned(), number);
            number
        })
    }

    pub fn start_row(&mut self, line: usize) {
        if let Some(previous) = self.rows.last_mut() {
            previous.cells.shrink_to_fit();
        }
        self.rows.push(Row { line: line as u32, ..Row::default() });
    }

    /// Adds a value to the last row, unless it is blank.
    pub fn push(&mut self, column: u32, value: &str) {
        let value = value.trim();
        let says_not_found = value.len() <= 16 && value.ends_with("not found");
        let is_blank = value.is_empty()
            || says_not_found
            || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(value));
        if let Some(row) = self.rows.last_mut().filter(|_| !is_blank) {
            row.cells.push((column, value.into()));
        }
    }

    pub fn push_named(&mut self, name: &str, value: &str) {
        let column = self.column(name, false);
        self.push(column, value);
    }

    pub fn append(&mut self, other: Table) {
        let numbers: Vec<u32> =
            other.columns.iter().map(|column| self.column(&column.name, column.is_minor)).collect();
        for mut row in other.rows {
            row.file += self.files.len() as u32;
            row.cells.iter_mut().for_each(|(column, _)| *column = numbers[*column as usize]);
            self.rows.push(row);
        }
        self.files.extend(other.files);
    }
}
