//! One reader for each format. Each turns a file into tables, and decides nothing about its columns.

mod delimited;
mod grid;
mod ibase;
mod json;
pub mod lido;
pub mod mods;
mod nested;
mod workbook;
mod xml;

use anyhow::{Result, bail};
use vitrine_shared::config::ExportConfig;

use super::table::{File, Layout, Table};
use super::warnings::Warnings;
pub use json::{is_json_lines, read_lines as read_json_lines};
pub use workbook::read as read_workbook;

/// One file, as it is being read.
pub struct Reading<'a> {
    pub file: &'a File,
    pub stem: String,
    pub extension: String,
    pub config: &'a ExportConfig,
    pub warnings: Warnings,
}

/// A file's records, or one sheet's.
pub struct Part {
    pub table: Table,
    /// The file's stem, or the sheet's name.
    pub name: String,
    pub is_sheet: bool,
    /// Whether the file or sheet is one record, and not a list.
    pub is_one_record: bool,
}

impl Reading<'_> {
    fn part(&self, mut table: Table, layout: Layout) -> Part {
        table.files = vec![File { layout, ..self.file.clone() }];
        let is_one_record = layout != Layout::Spreadsheet && table.rows.len() == 1;
        Part { table, name: self.stem.clone(), is_sheet: false, is_one_record }
    }

    fn is_named_delimited(&self) -> bool {
        ["csv", "tsv", "tab"].contains(&self.extension.as_str())
    }

    fn language(&self) -> &str {
        self.config.language.as_deref().unwrap_or("en")
    }
}

pub fn read_text(text: &str, reading: &mut Reading) -> Result<Vec<Part>> {
    let text = text.trim_start_matches('\u{FEFF}');
    let unfenced = inside_fence(text, reading);
    let text = unfenced.as_deref().unwrap_or(text);
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
    let may_be_markup = !reading.is_named_delimited();
    Ok(match start.chars().next() {
        None => Vec::new(),
        Some('<') if may_be_markup || start.starts_with("<?xml") => xml::read(start, reading)?,
        Some('{' | '[') if may_be_markup || json::is_json(start) => vec![json::read(text, reading)?],
        _ if reading.extension.contains("json") => {
            bail!("it is not JSON: it does not start with a brace or a bracket")
        }
        _ if reading.extension == "xml" => bail!("it is not XML: it does not start with a tag"),
        _ => vec![delimited::read(text, reading)?],
    })
}

/// What stands in a Markdown code block, as when a file was pasted from a chat. Its lines keep their numbers.
fn inside_fence(text: &str, reading: &mut Reading) -> Option<String> {
    const LINES_ABOVE: usize = 10;
    let is_fence = |line: &str| line.trim_start().starts_with("```") || line.starts_with("~~~");
    let opening = text.lines().take(LINES_ABOVE).position(is_fence)?;
    // An odd number of quotation marks above means that it is inside a cell.
    let quotes_above: usize = text.lines().take(opening).map(|line| line.matches('"').count()).sum();
    if quotes_above % 2 == 1 {
        return None;
    }
    let mut lines = text.split_inclusive('\n').skip(opening + 1);
    let inside: String = lines.by_ref().take_while(|line| !is_fence(line)).collect();
    if text.lines().take(opening).chain(lines).any(|line| !line.trim().is_empty()) {
        let name = &reading.file.name;
        reading
            .warnings
            .say(format!("only the Markdown code block that starts at {name} line {} is read", opening + 1));
    }
    Some("\n".repeat(opening + 1) + &inside)
}
