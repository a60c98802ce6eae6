//! JSON and JSON Lines: finds the records in them.

use anyhow::{Result, anyhow, bail};
use rayon::prelude::*;
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;
use serde_json::{Map, Value};
use vitrine_shared::roles::Role;

use super::grid::{self, Line};
use super::mapped;
use super::nested::Flattener;
use crate::findings::{Cause, Findings};
use crate::read::part::{Part, Reading};
use crate::systems::System;
use crate::table::{Layout, Table};

const WRAPPER_DEPTH: usize = 4;
const RECORDS_PER_TASK: usize = 500;
const TASKS_AT_ONCE: usize = 16;
const LIST_NAMES: [&str; 9] =
    ["items", "records", "objects", "data", "results", "artworks", "features", "rows", "@graph"];

const NO_OBJECT: Cause = Cause::notice("record", "left out, as being of a person, a place or the like", "");

/// A record's text, and the line that it starts on.
type Source<'a> = (usize, &'a str);

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\0' | '\x1A' | '\x1E')
}

pub fn is_json(text: &str) -> bool {
    serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>().all(|value| value.is_ok())
}

/// Whether a file that starts so has one record a line, and can be read a piece at a time.
pub fn is_json_lines(head: &[u8], reading: &Reading) -> bool {
    let head = String::from_utf8_lossy(head);
    let mut lines = head.lines().map(|line| line.trim_matches(is_padding)).filter(|line| !line.is_empty());
    let is_record = |line: &str| line.starts_with('{') && serde_json::from_str::<IgnoredAny>(line).is_ok();
    !reading.is_named_delimited() && lines.next().is_some_and(is_record) && lines.next().is_some()
}

pub fn read_lines(
    mut next_lines: impl FnMut(&mut Reading) -> Result<Option<String>>,
    reading: &mut Reading,
) -> Result<Part> {
    let (mut table, mut lines_read) = (Table::default(), 0);
    while let Some(text) = next_lines(reading)? {
        let lines: Vec<Source> =
            (lines_read + 1..).zip(text.lines().map(|line| line.trim_matches(is_padding))).collect();
        lines_read += lines.len();
        add_records(&mut table, &lines, reading)?;
    }
    Ok(reading.part(table, Layout::Json))
}

/// One document, or several in a row.
pub fn read(text: &str, reading: &mut Reading) -> Result<Part> {
    let text = text.trim_end_matches(is_padding);
    let documents = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let documents: Vec<_> =
        documents.collect::<Result<_, _>>().map_err(|error| anyhow!("it is not JSON: {error}"))?;
    if let [document] = documents[..]
        && reading.config.record.is_none()
        && let Some(lines) = as_grid(document)
    {
        return grid::read(lines.into_iter().map(Ok), reading);
    }
    let records = documents.into_iter().flat_map(|document| match &reading.config.record {
        Some(path) => records_at(document, path),
        None => records_in(document, WRAPPER_DEPTH),
    });
    let records: Vec<&RawValue> = records.collect();
    if let Some(path) = reading.config.record.as_ref().filter(|_| records.is_empty()) {
        bail!(
            "`record` under [export] is \"{path}\", and nothing is there; give the keys that lead to the list, as \"data.items\""
        );
    }
    let mut table = Table::default();
    add_records(&mut table, &with_line_numbers(text, records.into_iter()), reading)?;
    Ok(reading.part(table, Layout::Json))
}

/// An object's members in order, unread.
fn members(value: &RawValue) -> Vec<(String, &RawValue)> {
    struct Members;
    impl<'a> Visitor<'a> for Members {
        type Value = Vec<(String, &'a RawValue)>;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    serde_json::Deserializer::from_str(value.get()).deserialize_map(Members).unwrap_or_default()
}

/// `path` is keys with dots or slashes between them. Each member of a list on the way is followed.
fn records_at<'a>(document: &'a RawValue, path: &str) -> Vec<&'a RawValue> {
    let each = |value: &'a RawValue| serde_json::from_str(value.get()).unwrap_or_else(|_| vec![value]);
    path.split(['.', '/']).filter(|key| !key.is_empty() && *key != "$").fold(each(document), |found, key| {
        let members = found.into_iter().flat_map(members);
        members
            .filter(|(own, _)| key == "*" || own.eq_ignore_ascii_case(key))
            .flat_map(|(_, own)| each(own))
            .collect()
    })
}

/// A document is a list of records, one record, records by id, or a wrapper around any of those.
fn records_in(value: &RawValue, depth: usize) -> Vec<&RawValue> {
    if let Ok(list) = serde_json::from_str(value.get()) {
        return list;
    }
    let members = members(value);
    let is_nested = |member: &RawValue| member.get().starts_with(['[', '{']);
    let is_naming =
        |key: &str| [Role::Id, Role::Number, Role::Title].iter().any(|role| role.fit(key).is_some());
    let names_itself = members.iter().any(|(key, member)| is_naming(key) && !is_nested(member));
    let is_list_name = |key: &str| LIST_NAMES.iter().any(|name| name.eq_ignore_ascii_case(key));
    let may_hold_records =
        |(key, member): &&(String, &RawValue)| is_nested(member) && (!names_itself || is_list_name(key));
    let nested: Vec<&RawValue> = members.iter().filter(may_hold_records).map(|(_, member)| *member).collect();
    let has_ids_for_keys = members.len() > 1 && members.iter().all(|(key, _)| key.contains(char::is_numeric));
    match nested.iter().max_by_key(|member| member.get().len()) {
        Some(_) if has_ids_for_keys || are_alike(&nested, members.len()) => nested,
        Some(largest) if depth > 0 && largest.get().contains('{') => records_in(largest, depth - 1),
        _ => vec![value],
    }
}

/// Whether all of an object's `count` members are objects that start with the same key.
fn are_alike(nested: &[&RawValue], count: usize) -> bool {
    let first_key = |member: &&RawValue| members(member).into_iter().next().map(|(key, _)| key);
    let mut keys = nested.iter().take(20).map(first_key);
    count > 1
        && nested.len() == count
        && keys.next().is_some_and(|first| first.is_some() && keys.all(|key| key == first))
}

/// Rows as lists, with the header first or under "columns"; or a list or numbered object for each column.
fn as_grid(document: &RawValue) -> Option<Vec<Line>> {
    let starts_with_lists = |value: &RawValue| {
        value.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['))
    };
    let parse = |value: &RawValue| serde_json::from_str::<Vec<Vec<Value>>>(value.get()).ok();
    let members = members(document);
    let rows = if starts_with_lists(document) {
        parse(document)?
    } else if let Some((_, rows)) =
        members.iter().find(|(key, rows)| key != "coordinates" && starts_with_lists(rows))
    {
        let header = members
            .iter()
            .find(|(key, _)| ["columns", "fields", "header", "headers"].contains(&key.as_str()));
        let header = header.and_then(|(_, names)| serde_json::from_str(names.get()).ok());
        header.into_iter().chain(parse(rows).filter(|_| members.len() <= 4)?).collect()
    } else {
        rows_of_columns(&members)?
    };
    let cell = |value: Value| match value.get("name").or(value.get("id")).unwrap_or(&value) {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    Some(
        (1..).zip(rows).map(|(number, row)| Line::new(number, row.into_iter().map(cell).collect())).collect(),
    )
}

fn rows_of_columns(members: &[(String, &RawValue)]) -> Option<Vec<Vec<Value>>> {
    let names = || members.iter().map(|(name, _)| name);
    if !members.iter().all(|(_, member)| member.get().starts_with(['[', '{']))
        || grid::roles_named(names()) < 2
    {
        return None;
    }
    let column = |(_, member): &(String, &RawValue)| match serde_json::from_str(member.get()).ok()? {
        Value::Array(values) => Some(values),
        Value::Object(values) if values.contains_key("0") => Some(values.into_values().collect()),
        _ => None,
    };
    let columns: Vec<Vec<Value>> = members.iter().map(column).collect::<Option<_>>()?;
    let length =
        columns.first().map(Vec::len).filter(|length| columns.iter().all(|own| own.len() == *length))?;
    let rows = (0..length).map(|at| columns.iter().map(|column| column[at].clone()).collect());
    Some([names().map(|name| name.as_str().into()).collect()].into_iter().chain(rows).collect())
}

/// `records` are slices of `text`, in order.
fn with_line_numbers<'a>(text: &str, records: impl Iterator<Item = &'a RawValue>) -> Vec<Source<'a>> {
    let (mut line, mut counted) = (1, 0);
    let numbered = |record: &'a RawValue| {
        let start = record.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        (line, record.get())
    };
    records.map(numbered).collect()
}

fn add_records(table: &mut Table, records: &[Source], reading: &mut Reading) -> Result<()> {
    if let Some(System { read: Some(mapping), record, .. }) = reading.system {
        let (mut reader, mut others) =
            (mapped::Reader::new(mapping, reading.languages()), Findings::default());
        for (line, text) in records.iter().filter(|(_, text)| !text.is_empty()) {
            let tree = mapped::tree_of("record", &parse(*line, text)?.into());
            if record.as_ref().is_some_and(|record| !record.ends_at(&[&tree])) {
                others.count(&NO_OBJECT, || format!("{} line {line}", reading.file.name));
                continue;
            }
            reader.add_cells(table, &tree);
            table.end_row(*line)?;
        }
        reading.findings.extend(others);
        return Ok(());
    }
    let rules = reading.rules();
    for some in records.chunks(RECORDS_PER_TASK * TASKS_AT_ONCE) {
        let read_task = |records: &[Source]| {
            let mut flattener = Flattener::new(table.with_same_columns(), reading, &rules);
            records.iter().try_for_each(|record| add_record(&mut flattener, *record))?;
            Ok(flattener.finish())
        };
        for task in some.par_chunks(RECORDS_PER_TASK).map(read_task).collect::<Vec<Result<_>>>() {
            let (part, findings) = task?;
            table.append(part)?;
            reading.findings.extend(findings);
        }
    }
    Ok(())
}

fn add_record(flattener: &mut Flattener, (line, text): Source) -> Result<()> {
    if text.is_empty() {
        return Ok(());
    }
    flattener.add_record(line, &parse(line, text)?)
}

fn parse(line: usize, text: &str) -> Result<Map<String, Value>> {
    let value = serde_json::from_str(text).map_err(|error| {
        let problem = error.to_string().replace(" at line 1 ", " at ");
        anyhow!("line {line} is not JSON: {problem}")
    })?;
    let Value::Object(record) = value else {
        bail!("line {line} is not a record: each should be one object, in braces");
    };
    Ok(record)
}
