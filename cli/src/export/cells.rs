//! Turns a cell into clean values: HTML becomes text, and a list becomes its members.

use std::collections::{BTreeMap, HashSet};

use vitrine_shared::roles::Role;
use vitrine_shared::xml::{html_to_text, is_stray};

use super::local_files::is_web_address;
use super::table::{Row, Table};

#[derive(Clone, Copy, PartialEq)]
pub enum Splitting {
    /// An id or an address, taken exactly.
    Never,
    Title,
    /// Split at `|`.
    Text,
    /// Also at `;`.
    Names,
    /// Also at line breaks.
    List,
    /// Also at commas.
    CommaList,
    /// At `|`, `;` and line breaks, but not inside an address.
    Files,
}

/// How to split each column.
pub fn splitting(
    table: &Table,
    rows: &[Row],
    roles: &BTreeMap<Role, Vec<u32>>,
    warnings: &mut Vec<String>,
) -> Vec<Splitting> {
    let mut splitting = vec![Splitting::Text; table.columns.len()];
    for (role, column) in
        roles.iter().flat_map(|(role, columns)| columns.iter().map(move |column| (role, *column)))
    {
        splitting[column as usize] = match role {
            Role::Id | Role::Number | Role::Link => Splitting::Never,
            Role::Title | Role::Date | Role::Type => Splitting::Title,
            Role::Maker => Splitting::Names,
            Role::Subjects if is_split_by_commas(rows, column) => {
                let name = &table.columns[column as usize].name;
                warnings.push(format!("\"{name}\" is split at commas; if a comma belongs inside a subject, separate subjects with semicolons"));
                Splitting::CommaList
            }
            Role::Subjects => Splitting::List,
            Role::Picture | Role::Sound | Role::Video => Splitting::Files,
        };
    }
    splitting
}

/// A comma may lie inside one value, as in "man, old". It separates only where nothing else does.
fn is_split_by_commas(rows: &[Row], column: u32) -> bool {
    let is_split_otherwise = |row: &Row| {
        row.values(column).count() > 1 || row.values(column).any(|value| value.contains(['|', ';', '\n']))
    };
    !rows.iter().any(is_split_otherwise)
        && rows.iter().flat_map(|row| row.values(column)).any(|value| value.contains(','))
}

/// A cell's values, each once.
pub fn values(row: &Row, column: u32, splitting: Splitting, is_spreadsheet: bool) -> Vec<String> {
    let mut values = Vec::new();
    for cell in row.values(column) {
        let text = clean(cell, splitting, is_spreadsheet);
        let separators: &[char] = match splitting {
            Splitting::Never | Splitting::Title => &[],
            Splitting::Text => &['|'],
            Splitting::Names => &['|', ';'],
            Splitting::Files if is_web_address(&text) && text.matches("://").count() == 1 => &[],
            Splitting::List | Splitting::Files => &['|', ';', '\n'],
            Splitting::CommaList => &[','],
        };
        values.extend(
            text.split(separators).map(str::trim).filter(|value| !value.is_empty()).map(String::from),
        );
    }
    if values.len() > 1 {
        let mut seen = HashSet::new();
        values.retain(|value| seen.insert(value.clone()));
    }
    values.shrink_to_fit();
    values
}

fn clean(cell: &str, splitting: Splitting, is_spreadsheet: bool) -> std::borrow::Cow<'_, str> {
    if !cell.contains(|c| matches!(c, '<' | '&' | '\r') || is_stray(c)) {
        return cell.into();
    }
    let may_hold_html = match splitting {
        Splitting::Never | Splitting::Files => false,
        Splitting::Title => is_spreadsheet,
        _ => true,
    };
    let plain = cell.replace("\r\n", "\n").replace(['\r', '\x0B'], "\n").replace(is_stray, "");
    may_hold_html.then(|| html_to_text(&plain)).flatten().unwrap_or(plain).into()
}
