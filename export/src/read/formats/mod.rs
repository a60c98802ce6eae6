//! One reader for each format. Each turns a file into tables, and decides nothing about its columns.

mod delimited;
mod grid;
mod ibase;
mod json;
pub mod lido;
pub mod mapped;
pub mod mods;
mod nested;
mod translated;
mod workbook;
mod xml;

use anyhow::{Result, bail};

use super::part::{Part, Reading};
use crate::systems::{self, Clues};
pub(super) use json::{is_json_lines, read_lines as read_json_lines};
pub(super) use workbook::read as read_workbook;

pub(super) fn read_text(text: &str, reading: &mut Reading) -> Result<Vec<Part>> {
    let text = text.trim_start_matches('\u{FEFF}');
    let unfenced = inside_fence(text, reading);
    let text = unfenced.as_deref().unwrap_or(text);
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
    let may_be_markup = !reading.is_named_delimited();
    if let Some(described) = &reading.file.described {
        return Ok(vec![delimited::read_described(text, described, reading)?]);
    }
    if start.starts_with(['<', '{', '[']) {
        reading.system = systems::recognise(&Clues::of_text(start), reading.config)?;
    }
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
            .findings
            .say(format!("only the Markdown code block that starts at {name} line {} is read", opening + 1));
    }
    Some("\n".repeat(opening + 1) + &inside)
}
