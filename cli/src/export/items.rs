//! Applies a mapping to a table. Every row becomes an item with an id of its own.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;

use vitrine_shared::roles::Role;
use vitrine_shared::xml::is_stray;
use vitrine_shared::{Field, Item, Media, tidy};

use super::local_files::{LocalFiles, is_web_address};
use super::mapping::Mapping;
use super::table::{Row, Table};

pub fn from_table(mut table: Table, mapping: &Mapping, warnings: &mut Vec<String>) -> Vec<Item> {
    let rows = std::mem::take(&mut table.rows);
    let numbers = |names: &Vec<String>| names.iter().filter_map(|name| table.column_number(name)).collect();
    let field = |name: &String| Some((table.column_number(name)?, name.clone(), mapping.label(name)));
    let mut builder = Builder {
        roles: mapping.roles.iter().map(|(role, names)| (*role, numbers(names))).collect(),
        fields: mapping.fields.iter().filter_map(field).collect(),
        files: &table.files,
        local_files: HashMap::new(),
        missing_files: Vec::new(),
    };
    let ids = builder.ids(&rows, warnings);
    let items = rows.into_iter().zip(ids).map(|(row, id)| builder.item(&row, id)).collect();
    if let Some(first) = builder.missing_files.first() {
        warnings.push(format!(
            "{} records name a file that is not beside the export, first {first}",
            builder.missing_files.len()
        ));
    }
    items
}

struct Builder<'a> {
    roles: BTreeMap<Role, Vec<u32>>,
    /// Each public column's number, name and label.
    fields: Vec<(u32, String, String)>,
    files: &'a [PathBuf],
    local_files: HashMap<PathBuf, LocalFiles>,
    missing_files: Vec<String>,
}

impl Builder<'_> {
    fn place(&self, row: &Row) -> String {
        format!("{} line {}", self.files[row.file as usize].display(), row.line)
    }

    fn values(&self, row: &Row, role: Role) -> Vec<String> {
        self.roles
            .get(&role)
            .and_then(|columns| columns.first())
            .map_or_else(Vec::new, |column| values(row, *column))
    }

    fn first(&self, row: &Row, role: Role) -> String {
        self.values(row, role).first().map(|value| tidy(value)).unwrap_or_default()
    }

    /// A missing or repeated id is replaced by one that no other row has.
    fn ids(&self, rows: &[Row], warnings: &mut Vec<String>) -> Vec<String> {
        if !self.roles.contains_key(&Role::Id) {
            warnings.push("no column looks like an id, so items are numbered in order, and links to them change when rows move".into());
            return (1..=rows.len()).map(|number| number.to_string()).collect();
        }
        let mut ids: Vec<String> = rows.iter().map(|row| self.first(row, Role::Id)).collect();
        let mut used: HashSet<String> = ids.iter().cloned().collect();
        let mut first_rows: HashMap<String, (&Row, u32)> = HashMap::new();
        for (id, row) in ids.iter_mut().zip(rows) {
            let (first_row, count) = first_rows.entry(id.clone()).or_insert((row, 0));
            *count += 1;
            let (stem, problem) = match *count {
                _ if id.is_empty() => ("no-id", "has no id".to_owned()),
                1 => continue,
                _ => (id.as_str(), format!("repeats the id \"{id}\" of {}", self.place(first_row))),
            };
            let spare =
                (*count..).map(|number| format!("{stem}-{number}")).find(|spare| used.insert(spare.clone()));
            *id = spare.unwrap_or_default();
            warnings.push(format!("{} {problem}; it is kept as \"{id}\"", self.place(row)));
        }
        ids
    }

    fn item(&mut self, row: &Row, id: String) -> Item {
        let field = |(column, name, label): &(u32, String, String)| {
            let values = values(row, *column);
            (!values.is_empty()).then(|| Field { name: name.clone(), label: label.clone(), values })
        };
        Item {
            id,
            title: self.first(row, Role::Title),
            maker: tidy(&self.values(row, Role::Maker).join("; ")),
            date: self.first(row, Role::Date),
            item_type: self.first(row, Role::Type),
            url: Some(self.first(row, Role::Link)).filter(|link| is_web_address(link)).unwrap_or_default(),
            fields: self.fields.iter().filter_map(field).collect(),
            subjects: self.values(row, Role::Subjects),
            images: self.media(row, Role::Picture),
            sounds: self.media(row, Role::Sound),
            videos: self.media(row, Role::Video),
            ..Item::default()
        }
    }

    /// The files of the role's first column that has any here, or else the first web addresses.
    fn media(&mut self, row: &Row, role: Role) -> Vec<Media> {
        let file = &self.files[row.file as usize];
        let (mut found, mut missing) = (Vec::new(), None);
        for column in self.roles.get(&role).into_iter().flatten() {
            let (mut sources, mut is_local) = (Vec::new(), false);
            for name in values(row, *column) {
                if is_web_address(&name) {
                    sources.push(name);
                    continue;
                }
                let folder = file.parent().unwrap_or(file).to_owned();
                match self.local_files.entry(folder).or_insert_with(|| LocalFiles::beside(file)).find(&name) {
                    Some(path) => {
                        sources.push(path.to_string_lossy().into_owned());
                        is_local = true;
                    }
                    None => missing = Some(name),
                }
            }
            if is_local || found.is_empty() {
                found = sources;
            }
            if is_local {
                break;
            }
        }
        if let Some(name) = missing {
            self.missing_files.push(format!("\"{name}\" at {}", self.place(row)));
        }
        found.into_iter().map(|src| Media { src, ..Media::default() }).collect()
    }
}

/// A cell's values, each once, with plain line breaks and no stray characters.
fn values(row: &Row, column: u32) -> Vec<String> {
    let mut seen = HashSet::new();
    let clean = |value: &str| {
        value.replace("\r\n", "\n").replace(['\r', '\x0B'], "\n").replace(is_stray, "").trim().to_owned()
    };
    row.values(column)
        .filter(|value| seen.insert(*value))
        .map(clean)
        .filter(|value| !value.is_empty())
        .collect()
}
