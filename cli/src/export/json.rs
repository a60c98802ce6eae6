//! JSON and JSON Lines, and how nested JSON becomes columns.

use std::collections::BTreeMap;

use anyhow::{Result, anyhow, bail};
use rayon::prelude::*;
use serde_json::value::RawValue;
use serde_json::{Map, Value};
use vitrine_shared::roles::Role;

use super::table::Table;

type Object = Map<String, Value>;

/// Keys that hold what an object is called, best first. Any other key ending so comes after these.
const NAMING_KEYS: &[&str] = &["name", "title", "label", "term", "value", "text"];
const WRAPPER_DEPTH: usize = 3;
const LINES_PER_TASK: usize = 2_000;

pub fn read(text: &str) -> Result<Table> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\0' | '\x1A');
    let text = text.trim_end_matches(is_padding);
    let separator = if text.contains('\n') { '\n' } else { '\r' };
    let first_line = text.trim_start_matches(is_padding).split_once(separator).map(|(line, _)| line);
    let records: Vec<(usize, &str)> = match first_line.map(serde_json::from_str::<&RawValue>) {
        Some(Ok(_)) => (1..).zip(text.split(separator).map(|line| line.trim_matches(is_padding))).collect(),
        _ => {
            let document = serde_json::from_str(text).map_err(|error| anyhow!("it is not JSON: {error}"))?;
            with_line_numbers(text, records_in(document, WRAPPER_DEPTH))
        }
    };
    let parts: Vec<Result<Table>> = records.par_chunks(LINES_PER_TASK).map(read_some_lines).collect();
    parts.into_iter().try_fold(Table::default(), |mut table, part| {
        table.append(part?);
        Ok(table)
    })
}

/// A document is a list of records, one record, records by id, or a wrapper around any of those.
fn records_in(value: &RawValue, depth: usize) -> Vec<&RawValue> {
    if let Ok(list) = serde_json::from_str(value.get()) {
        return list;
    }
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(value.get()).unwrap_or_default();
    let is_nested = |member: &&RawValue| member.get().starts_with(['[', '{']);
    let names_itself = members.iter().any(|(key, member)| {
        [Role::Id, Role::Number, Role::Title].iter().any(|role| role.fit(key).is_some()) && !is_nested(member)
    });
    let is_list_of = |key: &str| {
        ["items", "records", "objects", "data", "results", "artworks"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(key))
    };
    let mut nested: Vec<&RawValue> = members
        .iter()
        .filter(|(key, _)| !names_itself || is_list_of(key))
        .map(|(_, member)| *member)
        .filter(is_nested)
        .collect();
    nested.sort_by_key(|member| member.get().as_ptr());
    match nested.iter().max_by_key(|member| member.get().len()) {
        Some(_)
            if members.len() > 1 && members.keys().all(|key| key.contains(|c: char| c.is_ascii_digit())) =>
        {
            nested
        }
        Some(largest) if depth > 0 && largest.get().contains('{') => records_in(largest, depth - 1),
        _ => vec![value],
    }
}

/// `records` are slices of `text`, in order.
fn with_line_numbers<'a>(text: &str, records: Vec<&'a RawValue>) -> Vec<(usize, &'a str)> {
    let (mut line, mut counted) = (1, 0);
    let numbered = |record: &'a RawValue| {
        let start = record.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        (line, record.get())
    };
    records.into_iter().map(numbered).collect()
}

fn read_some_lines(lines: &[(usize, &str)]) -> Result<Table> {
    let mut table = Table::default();
    for (number, line) in lines.iter().filter(|(_, line)| !line.is_empty()) {
        let value = serde_json::from_str(line).map_err(|error| {
            let problem = error.to_string().replace(" at line 1 ", " at ");
            anyhow!("line {number} is not JSON: {problem}")
        })?;
        let Value::Object(record) = value else {
            bail!("line {number} is not a record: each should be one object, in braces");
        };
        add_record(&mut table, *number, &record);
    }
    Ok(table)
}

fn add_record(table: &mut Table, line: usize, record: &Object) {
    table.start_row(line);
    let mut path = String::new();
    for (key, value) in record {
        path.clear();
        path.push_str(key.trim());
        add_value(table, &mut path, value, Nesting::default());
    }
}

#[derive(Clone, Copy, Default)]
struct Nesting {
    in_list: bool,
    is_minor: bool,
}

fn add_value(table: &mut Table, path: &mut String, value: &Value, nesting: Nesting) {
    let text = match value {
        Value::Null => return,
        Value::Bool(true) => "true",
        Value::Bool(false) => "false",
        Value::Number(number) => number.as_str(),
        Value::String(text) => text,
        Value::Array(list) => {
            return list
                .iter()
                .for_each(|value| add_value(table, path, value, Nesting { in_list: true, ..nesting }));
        }
        Value::Object(object) => return add_object(table, path, object, nesting),
    };
    let column = table.column(path, nesting.is_minor);
    table.push(column, text);
}

/// An object that has a name stands as that name, and a tree of them as its leaves' names.
fn add_object(table: &mut Table, path: &mut String, object: &Object, nesting: Nesting) {
    let naming_key = naming_key(object);
    if let Some(key) = naming_key {
        let is_branch = |child: &Value| child.get(key).is_some();
        let children =
            object.values().find(|value| value.as_array().is_some_and(|list| list.iter().any(is_branch)));
        if let Some(children) = children {
            return add_value(table, path, children, nesting);
        }
        add_value(table, path, &object[key], nesting);
    }
    let is_minor = nesting.is_minor || nesting.in_list || naming_key.is_some();
    let length = path.len();
    for (key, value) in object.iter().filter(|(key, _)| Some(*key) != naming_key) {
        path.extend([".", key.trim()]);
        add_value(table, path, value, Nesting { is_minor, ..nesting });
        path.truncate(length);
    }
}

fn naming_key(object: &Object) -> Option<&String> {
    let rank = |key: &str| {
        let exact = NAMING_KEYS.iter().position(|name| name.eq_ignore_ascii_case(key));
        let ends_so = ["Name", "Title", "_name", "_title"].iter().any(|end| key.ends_with(end));
        exact.or(ends_so.then_some(NAMING_KEYS.len()))
    };
    let named = object.iter().filter(|(_, value)| value.is_string());
    named.filter_map(|(key, _)| Some((rank(key)?, key))).min_by_key(|(rank, _)| *rank).map(|(_, key)| key)
}
