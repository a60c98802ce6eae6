//! Records as named columns of text, whatever the format they came in.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use crate::findings::Case;
use crate::systems::{Known, System};

pub const MOST_COLUMNS: usize = 5_000;

/// Stand-ins that mean the cell is empty.
const BLANKS: &[&str] = &["null", "n/a", "#n/a", "-", "\\n", "#value!", "#ref!", "#name?", "#div/0!"];
/// Ends a cell in a [`Row`], and so is taken out of values.
const END: char = '\0';

#[derive(Default)]
pub struct Table {
    pub files: Vec<File>,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub system: Option<&'static System>,
    column_numbers: FxHashMap<String, usize>,
    /// The cells of the row that is being read.
    unfinished: String,
}

#[derive(Clone, Default)]
pub struct File {
    /// As messages name it.
    pub name: String,
    /// Where it lies, with no links in the path.
    pub folder: PathBuf,
    /// The folder or archive that was named, or else its own folder.
    pub tree: PathBuf,
    /// Whether `tree` is an archive, which has nothing beside it.
    pub is_unpacked: bool,
    pub layout: Layout,
    /// The system that its own text shows it to be from.
    pub system: Option<&'static System>,
    /// The element that was guessed to be a record.
    pub record: String,
    pub described: Option<Described>,
}

/// What another file says of a table's layout.
#[derive(Clone)]
pub struct Described {
    /// Empty for a column that it does not name.
    pub names: Vec<String>,
    /// Whether it is the table that lists the objects.
    pub is_main: bool,
    pub header_lines: usize,
    pub delimiter: u8,
    pub has_quoting: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Layout {
    /// Its cells may hold HTML anywhere. Elsewhere, a title's `<b>` is part of the title.
    Spreadsheet,
    #[default]
    Json,
    /// Its records are known by number, and not by line.
    Xml,
}

#[derive(Clone, Default)]
pub struct Column {
    /// For a nested value, the keys joined by dots.
    pub name: String,
    /// Where its own key starts in `name`.
    pub own_start: usize,
    pub prominence: Prominence,
    /// What the system's profile says of it.
    pub known: Known,
    /// Its name without the marker of its language, if it has one.
    pub unmarked: Option<String>,
    /// A place among the build's languages.
    pub language: usize,
    /// The columns that say the same in other languages. It stands for them in the plan.
    pub twins: Vec<usize>,
    /// The column among whose twins it is.
    pub leader: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prominence {
    #[default]
    Main,
    /// A detail of something that another column names.
    Minor,
    /// Another column holds its values. It is there for configs that name it, and is never guessed.
    Superseded,
}

/// One allocation, since an export may have millions: each cell's column as a character, its value, and [`END`].
#[derive(Clone)]
pub struct Row {
    /// An index into [`Table::files`].
    pub file: u32,
    pub line: u32,
    /// As a spreadsheet counts, where a cell of several lines is still one row.
    sheet_row: u32,
    cells: Box<str>,
}

/// A row's cells, ready to be looked up by column.
pub struct Cells<'a>(Vec<(usize, &'a str)>);

impl Column {
    pub fn plain_name(&self) -> &str {
        self.unmarked.as_deref().unwrap_or(&self.name)
    }

    pub fn own_name(&self) -> &str {
        let plain = self.plain_name();
        plain.strip_prefix(&self.name[..self.own_start]).unwrap_or(plain)
    }

    pub fn parent_name(&self) -> &str {
        self.name[..self.own_start].trim_end_matches('.')
    }
}

fn write_cell(cells: &mut String, column: usize, value: &str) {
    cells.extend(char::from_u32(column as u32 + 1));
    cells.push_str(value);
    cells.push(END);
}

impl Row {
    /// Each column's number and one value. A column with several values stands several times, and an
    /// empty value keeps a place among them.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.cells.split_terminator(END).filter_map(|cell| {
            let mut characters = cell.chars();
            Some((characters.next()? as usize - 1, characters.as_str()))
        })
    }

    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.iter().filter(move |(own, value)| *own == column && !value.is_empty()).map(|(_, value)| value)
    }

    pub fn cells(&self) -> Cells<'_> {
        let mut cells: Vec<_> = self.iter().collect();
        cells.sort_by_key(|(column, _)| *column);
        Cells(cells)
    }

    /// This row's place, with other cells.
    pub fn with<'a>(&self, cells: impl Iterator<Item = (usize, &'a str)>) -> Self {
        let mut written = String::with_capacity(self.cells.len());
        cells.for_each(|(column, value)| write_cell(&mut written, column, value));
        Self { cells: written.into(), ..*self }
    }
}

impl<'a> Cells<'a> {
    /// With the empty ones, so that the places match those of a neighbouring column.
    pub fn places(&self, column: usize) -> impl Iterator<Item = &'a str> {
        let start = self.0.partition_point(|(own, _)| *own < column);
        self.0[start..].iter().take_while(move |(own, _)| *own == column).map(|(_, value)| *value)
    }

    pub fn values(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.places(column).filter(|value| !value.is_empty())
    }

    /// Gives a column the values of another. Where that leaves a place in a list empty, its own value stays.
    pub fn replace(&mut self, column: usize, other: usize) {
        let (own, mut values): (Vec<&str>, Vec<&str>) =
            (self.places(column).collect(), self.places(other).collect());
        if own.len() == values.len() {
            values
                .iter_mut()
                .zip(own)
                .filter(|(value, _)| value.is_empty())
                .for_each(|(value, own)| *value = own);
        }
        self.remove(column);
        let start = self.0.partition_point(|(own, _)| *own < column);
        self.0.splice(start..start, values.into_iter().map(|value| (column, value)));
    }

    pub fn remove(&mut self, column: usize) {
        self.0.retain(|(own, _)| *own != column);
    }

    pub fn first(&self, column: usize) -> Option<&'a str> {
        self.values(column).next()
    }
}

fn is_blank(value: &str) -> bool {
    let says_not_found = value.len() <= 16 && value.ends_with("not found");
    value.is_empty()
        || says_not_found
        || ["NaN", "nan", "[]", "{}"].contains(&value)
        || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(value))
}

impl Table {
    /// No rows, and the same numbers for the columns so far, so that appending it costs little.
    pub fn with_same_columns(&self) -> Self {
        Self { columns: self.columns.clone(), column_numbers: self.column_numbers.clone(), ..Self::default() }
    }

    pub fn column_number(&self, name: &str) -> Option<usize> {
        self.column_numbers.get(name).copied()
    }

    /// By its name in any case.
    pub fn find_whole(&self, name: &str) -> Option<usize> {
        let wanted = name.trim().to_lowercase();
        self.column_number(name)
            .or_else(|| self.columns.iter().position(|column| column.name.to_lowercase() == wanted))
            .or_else(|| {
                let is_it =
                    |column: &Column| column.leader.is_none() && column.plain_name().to_lowercase() == wanted;
                self.columns.iter().position(is_it)
            })
    }

    /// Also by its own name, where it comes from a related table.
    pub fn find(&self, name: &str) -> Option<usize> {
        let wanted = name.trim().to_lowercase();
        self.find_whole(name)
            .or_else(|| self.columns.iter().position(|column| column.own_name().to_lowercase() == wanted))
    }

    /// The column that stands for this one in the plan: itself, unless it is a translation.
    pub fn leader(&self, column: usize) -> usize {
        self.columns[column].leader.unwrap_or(column)
    }

    /// The column, and then its translations.
    pub fn with_twins(&self, column: usize) -> impl Iterator<Item = usize> + Clone {
        [column].into_iter().chain(self.columns[column].twins.iter().copied())
    }

    /// Makes `twin` a translation of `leader`, unless either is paired otherwise. Returns whether it now is one.
    pub fn pair(&mut self, leader: usize, twin: usize) -> bool {
        let own = &self.columns[twin];
        let is_free = own.leader.is_none() && own.twins.is_empty() && self.columns[leader].leader.is_none();
        if is_free && self.with_twins(leader).all(|other| self.columns[other].language != own.language) {
            self.columns[leader].twins.push(twin);
            (self.columns[twin].leader, self.columns[twin].prominence) =
                (Some(leader), Prominence::Superseded);
        }
        self.columns[twin].leader == Some(leader)
    }

    /// Adds a column for a heading. A second with the same one is called "Notes (2)".
    pub fn column_under(&mut self, heading: &str) -> usize {
        let further = (2..=MOST_COLUMNS + 2).map(|number| format!("{heading} ({number})"));
        let free =
            [heading.to_owned()].into_iter().chain(further).find(|name| self.column_number(name).is_none());
        self.column(&free.unwrap_or_default(), 0, Prominence::Main)
    }

    /// "Notes" for "Notes (2)", where there is a first.
    pub fn heading(&self, column: usize) -> &str {
        let name = &self.columns[column].name;
        let numbered = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
        let repeated = numbered.filter(|(heading, number)| {
            number.parse::<u32>().is_ok() && self.column_number(heading).is_some()
        });
        repeated.map_or(name, |(heading, _)| heading)
    }

    /// As [`Self::heading`], without the marker of any language.
    pub fn plain_heading(&self, column: usize) -> &str {
        self.columns[column].unmarked.as_deref().unwrap_or(self.heading(column))
    }

    /// The later columns under this one's heading.
    pub fn namesakes(&self, first: usize) -> impl Iterator<Item = usize> {
        (first + 1..self.columns.len()).filter(move |other| self.heading(*other) == self.columns[first].name)
    }

    /// The column's number, adding the column if it is new.
    pub fn column(&mut self, name: &str, own_start: usize, prominence: Prominence) -> usize {
        if let Some(number) = self.column_number(name) {
            let known = &mut self.columns[number].prominence;
            // An object that lacks its name in one record does not make its details main ones.
            let is_either_superseded = prominence.max(*known) == Prominence::Superseded;
            *known = if is_either_superseded { prominence.min(*known) } else { prominence.max(*known) };
            return number;
        }
        // One more than the limit is enough for `check_width`.
        if self.columns.len() <= MOST_COLUMNS {
            self.column_numbers.insert(name.to_owned(), self.columns.len());
            self.columns.push(Column { name: name.to_owned(), own_start, prominence, ..Column::default() });
        }
        self.columns.len() - 1
    }

    pub fn check_width(&self) -> Result<()> {
        ensure!(self.columns.len() <= MOST_COLUMNS, "it has more than 5,000 columns, which is the limit");
        Ok(())
    }

    /// Adds a value to the row that is being read, unless it is blank.
    pub fn push(&mut self, column: usize, value: &str) {
        if !is_blank(value.trim()) {
            self.push_in_place(column, value);
        }
    }

    /// As [`Self::push`], but a blank keeps its place.
    pub fn push_in_place(&mut self, column: usize, value: &str) {
        let value = Some(value.trim()).filter(|value| !is_blank(value)).unwrap_or_default();
        match value.contains(END) {
            true => write_cell(&mut self.unfinished, column, value.replace(END, "").trim()),
            false => write_cell(&mut self.unfinished, column, value),
        }
    }

    pub fn push_named(&mut self, name: &str, value: &str) {
        let column = self.column(name, 0, Prominence::Main);
        self.push(column, value);
    }

    pub fn end_row(&mut self, line: usize) -> Result<()> {
        self.end_sheet_row(line, line)
    }

    pub fn end_sheet_row(&mut self, line: usize, sheet_row: usize) -> Result<()> {
        self.rows.push(Row {
            file: 0,
            line: line as u32,
            sheet_row: sheet_row as u32,
            cells: self.unfinished.as_str().into(),
        });
        self.unfinished.clear();
        self.check_width()
    }

    pub fn append(&mut self, other: Table) -> Result<()> {
        let add = |column: &Column| self.column(&column.name, column.own_start, column.prominence);
        let numbers: Vec<usize> = other.columns.iter().map(add).collect();
        self.check_width()?;
        let is_renumbered = numbers.iter().enumerate().any(|(old, new)| old != *new);
        for mut row in other.rows {
            if is_renumbered {
                row = row.with(row.iter().map(|(column, value)| (numbers[column], value)));
            }
            row.file += self.files.len() as u32;
            self.rows.push(row);
        }
        self.files.extend(other.files);
        Ok(())
    }

    pub fn file_of(&self, row: &Row) -> &File {
        &self.files[row.file as usize]
    }

    pub fn case(&self, row: &Row) -> Case {
        Case { file: self.file_of(row).name.clone(), row: Some(row.sheet_row), ..self.place(row).into() }
    }

    /// Where the owner will find the row.
    pub fn place(&self, row: &Row) -> String {
        let file = self.file_of(row);
        format!("{} {} {}", file.name, if file.layout == Layout::Xml { "record" } else { "line" }, row.line)
    }
}
