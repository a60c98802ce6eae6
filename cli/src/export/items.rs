//! Applies a mapping to a table. Every row becomes an item with an id of its own.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Mutex;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rayon::prelude::*;
use vitrine_shared::roles::Role;
use vitrine_shared::{Field, Item, Media, dates, tidy};

use super::cells::{self, Splitting};
use super::local_files::{LocalFiles, is_web_address};
use super::mapping::Mapping;
use super::table::{File, Row, Table};

/// `picture_url` has `{}` where a file's name goes, for pictures that are on the web already.
pub fn from_table(
    mut table: Table,
    mapping: &Mapping,
    picture_url: Option<&str>,
    warnings: &mut Vec<String>,
) -> Vec<Item> {
    let rows = std::mem::take(&mut table.rows);
    let numbers = |names: &Vec<String>| names.iter().filter_map(|name| table.column_number(name)).collect();
    let field = |name: &String| Some((table.column_number(name)?, name.to_lowercase(), mapping.label(name)));
    let roles: BTreeMap<Role, Vec<u32>> =
        mapping.roles.iter().map(|(role, names)| (*role, numbers(names))).collect();
    let builder = Builder {
        splitting: cells::splitting(&table, &rows, &roles, warnings),
        roles,
        fields: mapping.fields.iter().filter_map(field).collect(),
        files: &table.files,
        picture_url,
        local_files: Mutex::default(),
    };
    let ids = builder.ids(&rows, warnings);
    let mut untitled = rows.iter().filter(|row| {
        builder
            .roles
            .get(&Role::Title)
            .is_some_and(|columns| columns.iter().all(|column| row.values(*column).next().is_none()))
    });
    if let Some(first) = untitled.next() {
        warnings.push(format!(
            "{} records have no title and are kept as untitled, first at {}",
            untitled.count() + 1,
            builder.place(first)
        ));
    }
    let (items, missing): (Vec<Item>, Vec<Option<String>>) =
        rows.into_par_iter().zip(ids).map(|(row, id)| builder.item(&row, id)).unzip();
    if let Some(first) = missing.iter().flatten().next() {
        let count = missing.iter().flatten().count();
        warnings.push(format!("{count} records name a file that is not beside the export, first {first}; if they are on the web, set `picture_url`"));
    }
    items
}

struct Builder<'a> {
    roles: BTreeMap<Role, Vec<u32>>,
    /// Each public column's number, name and label.
    fields: Vec<(u32, String, String)>,
    /// By column.
    splitting: Vec<Splitting>,
    files: &'a [File],
    picture_url: Option<&'a str>,
    local_files: Mutex<HashMap<PathBuf, LocalFiles>>,
}

impl Builder<'_> {
    fn place(&self, row: &Row) -> String {
        format!("{} line {}", self.files[row.file as usize].path.display(), row.line)
    }

    fn cell(&self, row: &Row, column: u32) -> Vec<String> {
        cells::values(
            row,
            column,
            self.splitting[column as usize],
            self.files[row.file as usize].is_spreadsheet,
        )
    }

    fn values(&self, row: &Row, role: Role) -> Vec<String> {
        self.roles.get(&role).into_iter().flatten().flat_map(|column| self.cell(row, *column)).collect()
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

    /// The item, and a file that it names and that is missing.
    fn item(&self, row: &Row, id: String) -> (Item, Option<String>) {
        let mut fields: Vec<Field> = Vec::with_capacity(self.fields.len());
        for (column, name, label) in &self.fields {
            let values = self.cell(row, *column);
            match fields.iter_mut().find(|field| field.name == *name) {
                Some(namesake) => namesake.values.extend(values),
                None if values.is_empty() => {}
                None => fields.push(Field::new(name, label, values)),
            }
        }
        fields.shrink_to_fit();
        let mut missing = None;
        let [images, sounds, videos] =
            [Role::Picture, Role::Sound, Role::Video].map(|role| self.media(row, role, &mut missing));
        let date = self.first(row, Role::Date);
        let item = Item {
            id,
            title: self.first(row, Role::Title),
            number: self.first(row, Role::Number),
            maker: tidy(&self.values(row, Role::Maker).join("; ")),
            years: dates::years(&date),
            date,
            item_type: self.first(row, Role::Type),
            url: Some(self.first(row, Role::Link)).filter(|link| is_web_address(link)).unwrap_or_default(),
            fields,
            subjects: self.values(row, Role::Subjects),
            thumbnail: images.first().cloned(),
            images,
            sounds,
            videos,
            ..Item::default()
        };
        (item, missing.map(|name| format!("\"{name}\" at {}", self.place(row))))
    }

    /// The files of the role's first column that has any here, or else the first web addresses.
    fn media(&self, row: &Row, role: Role, missing: &mut Option<String>) -> Vec<Media> {
        let mut found = Vec::new();
        for column in self.roles.get(&role).into_iter().flatten() {
            let locate = |name: String| {
                let src = self.locate(row, role, &name);
                if src.is_none() {
                    *missing = Some(name);
                }
                src
            };
            let sources: Vec<String> = self.cell(row, *column).into_iter().filter_map(locate).collect();
            let is_local = sources.iter().any(|src| !is_web_address(src));
            if is_local || found.is_empty() {
                found = sources;
            }
            if is_local {
                break;
            }
        }
        found.into_iter().map(|src| Media { src, ..Media::default() }).collect()
    }

    fn locate(&self, row: &Row, role: Role, name: &str) -> Option<String> {
        if is_web_address(name) {
            return Some(name.to_owned());
        }
        if let (Role::Picture, Some(pattern)) = (role, self.picture_url) {
            const KEPT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
            return Some(pattern.replace("{}", &utf8_percent_encode(name, KEPT).to_string()));
        }
        let file = &self.files[row.file as usize].path;
        let mut folders = self.local_files.lock().ok()?;
        let folder = folders
            .entry(file.parent().unwrap_or(file).to_owned())
            .or_insert_with(|| LocalFiles::beside(file));
        Some(folder.find(name)?.to_string_lossy().into_owned())
    }
}
