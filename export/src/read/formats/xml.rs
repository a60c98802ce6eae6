//! XML: tells the known kinds apart, and finds the records in any other.

use std::borrow::Cow;
use std::collections::BTreeMap;

use anyhow::{Result, anyhow, bail, ensure};
use serde_json::{Map, Value, json};
use vitrine_shared::plan::{Answer, NamedFlag, is_hidden_state};
use vitrine_shared::roles::Role;
use vitrine_shared::xml::Tree;

use super::grid::Line;
use super::nested::Flattener;
use super::{ibase, lido, mapped, mods, workbook};
use crate::findings::Cause;
use crate::read::part::{Part, Reading};
use crate::systems::path::Path;
use crate::table::{Layout, MOST_COLUMNS, Table};

/// Elements that say in an attribute which field they are.
const GENERIC: &str = "atom tuple table field column col property value dcvalue data datafield element attribute \
                       item meta entry cell f str arr int long date bool";
const NAMING_ATTRIBUTES: [&str; 6] = ["name", "element", "label", "key", "fieldname", "id"];
/// Attributes that describe the markup and not the object.
const OF_MARKUP: [&str; 9] =
    ["name", "size", "lang", "xmlns", "xsi", "schemaLocation", "nil", "tag", "occurrence"];
const RECORDS_SAMPLED: usize = 50;
/// More than an object has of exhibitions or the like, on average.
const MANY_PARTS: usize = 12;

pub fn read(text: &str, reading: &mut Reading) -> Result<Vec<Part>> {
    let head = text.chars().take(4_000).collect::<String>().to_lowercase();
    if head.contains("<searchresult")
        && ["item-id", "searchmetadata", "<error"].iter().any(|own| head.contains(own))
    {
        return Ok(vec![reading.part(ibase::read(text)?, Layout::Xml)]);
    }
    let stated = reading.config.record.clone().map(Path::try_from).transpose();
    let stated = stated.map_err(|problem| anyhow!("`record` under [export]: {problem}"))?;
    let record = stated.as_ref().or(reading.system.and_then(|system| system.record.as_ref()));
    if let Some((mapping, record)) = reading.system.and_then(|system| system.read.as_ref()).zip(record) {
        let root = Tree::parse_in_order(text).map_err(|error| anyhow!(error.detail))?;
        let mut reader = mapped::Reader::new(mapping, reading.languages());
        let (table, findings) = (reader.read(&root, record)?, reader.findings);
        reading.findings.extend(findings);
        return Ok(vec![reading.part(table, Layout::Xml)]);
    }
    let root = Tree::parse_export(text).map_err(|error| anyhow!(error.detail))?;
    let is_grid = ["Workbook", "FMPXMLRESULT", "html"].iter().any(|name| root.is(name));
    if is_grid || (record.is_none() && !root.all("td").is_empty()) {
        return read_grids(&root, reading);
    }
    let named = |name: &str| if root.is(name) { vec![&root] } else { root.all(name) };
    let table = match (named("lido"), named("mods")) {
        (records, _) if !records.is_empty() => lido::read(&records, reading.language(), reading.languages())?,
        (_, records) if !records.is_empty() => mods::read(&records, reading.languages())?,
        _ => return Ok(vec![read_any(&root, record, reading)?]),
    };
    Ok(vec![reading.part(table, Layout::Xml)])
}

/// Excel's XML, FileMaker's, and an HTML table.
fn read_grids(root: &Tree, reading: &mut Reading) -> Result<Vec<Part>> {
    let sheets = Some(root.all("Worksheet")).filter(|sheets| !sheets.is_empty()).unwrap_or(vec![root]);
    let mut parts = Vec::new();
    for sheet in &sheets {
        let names: Vec<String> =
            sheet.at("METADATA FIELD").iter().map(|field| field.attribute("NAME").into()).collect();
        let rows = [sheet.all("row"), sheet.all("tr")].concat().into_iter().map(cells_of);
        let lines = Some(names).filter(|names| !names.is_empty()).into_iter().chain(rows);
        let lines = (1..).zip(lines).map(|(number, cells)| Ok(Line::new(number, cells)));
        parts.push(workbook::read_sheet(lines, sheet.attribute("Name"), sheets.len() > 1, reading)?);
    }
    Ok(parts)
}

fn cells_of(row: &Tree) -> Vec<String> {
    let mut cells = Vec::new();
    for cell in &row.children {
        // Excel leaves out empty cells, and numbers the next.
        let skipped =
            cell.attribute("Index").parse::<usize>().unwrap_or(0).saturating_sub(1).min(MOST_COLUMNS);
        cells.resize(cells.len().max(skipped), String::new());
        let data: Vec<&str> = cell.all("Data").iter().map(|data| data.text.as_str()).collect();
        cells.push(if data.is_empty() { cell.text.clone() } else { data.join("|") });
    }
    cells
}

fn read_any(root: &Tree, record: Option<&Path>, reading: &mut Reading) -> Result<Part> {
    let mut records = Vec::new();
    record.into_iter().for_each(|path| gather(&mut vec![root], path, &mut records));
    if let Some(stated) = reading.config.record.as_ref().filter(|_| records.is_empty()) {
        bail!("`record` under [export] is \"{stated}\", and it has no such element under <{}>", root.name);
    }
    let is_guessed = records.is_empty();
    if is_guessed {
        records = records_in(root).into_iter().map(Cow::Borrowed).collect();
        ensure!(
            !records.is_empty(),
            "it is XML, but neither iBase nor LIDO, and no list of records was found in it; name a record's element as \
             `record` under [export], or export it as CSV"
        );
        doubt_guess(&records, reading);
    }
    let rules = reading.rules();
    let mut flattener = Flattener::new(Table::default(), reading, &rules);
    for (record, number) in records.iter().zip(1..) {
        flattener.add_record(number, &members(record, reading))?;
    }
    let (table, findings) = flattener.finish();
    reading.findings.extend(findings);
    let mut part = reading.part(table, Layout::Xml);
    if is_guessed {
        part.table.files[0].record.clone_from(&records[0].name);
    }
    Ok(part)
}

/// The elements that `path` leads to, at any depth. One that holds others is taken without them.
fn gather<'t>(open: &mut Vec<&'t Tree>, path: &Path, records: &mut Vec<Cow<'t, Tree>>) {
    let (element, place, is_record) = (open[open.len() - 1], records.len(), path.ends_at(open));
    records.extend(is_record.then_some(Cow::Borrowed(element)));
    let mut own = Vec::new();
    for child in element.children.iter() {
        let before = records.len();
        if has_members(child) {
            open.push(child);
            gather(open, path, records);
            open.pop();
        }
        own.extend((is_record && records.len() == before).then_some(child));
    }
    if is_record && own.len() < element.children.len() {
        let (name, attributes) = (element.name.clone(), element.attributes.clone());
        let children = own.into_iter().cloned().collect();
        records[place] = Cow::Owned(Tree { name, attributes, children, text: element.text.clone() });
    }
}

/// A record that holds many titled things of one kind, or any of its own kind, may be a list of the real ones.
fn doubt_guess(records: &[Cow<Tree>], reading: &mut Reading) {
    fn count<'t>(element: &'t Tree, counts: &mut BTreeMap<&'t str, usize>) {
        for child in element.children.iter().filter(|child| child.children.len() > 1) {
            *counts.entry(&child.name).or_default() += usize::from(names_itself(child));
            count(child, counts);
        }
    }
    let sampled = &records[..records.len().min(RECORDS_SAMPLED)];
    let (mut counts, name) = (BTreeMap::new(), records[0].name.as_str());
    sampled.iter().for_each(|record| count(record, &mut counts));
    let is_generic = GENERIC.split_whitespace().any(|own| own == name);
    let is_rival = |(own, count): &(&str, usize)| {
        *count >= MANY_PARTS * sampled.len() || (*own == name && *count > 0 && !is_generic)
    };
    if let Some((rival, count)) = counts.into_iter().filter(is_rival).max_by_key(|(_, count)| *count) {
        let what =
            format!("each outermost <{name}> is taken as a record, though they hold {count} of <{rival}>");
        let cause = Cause::saying(
            what,
            format!("set `record` under [export] to \"{rival}\", or to the path of those that are"),
        );
        reading.findings.count(&cause.as_doubt(), String::new);
    }
}

fn size(element: &Tree) -> usize {
    1 + element.children.iter().map(size).sum::<usize>()
}

fn has_members(element: &Tree) -> bool {
    !element.children.is_empty() || (element.text.is_empty() && element.attributes.len() > 1)
}

fn has_fields(element: &Tree) -> bool {
    let mut keys = element.children.iter().map(key_of);
    let has_several = keys.next().is_some_and(|first| keys.any(|key| key != first));
    let wraps_one = element.children.iter().any(|child| !child.children.is_empty());
    element.text.is_empty()
        && (has_several || wraps_one || names_itself(element) || element.attributes.len() > 1)
}

fn names_itself(element: &Tree) -> bool {
    let keys =
        element.children.iter().map(key_of).chain(element.attributes.iter().map(|(key, _)| key.clone()));
    keys.into_iter()
        .any(|key| [Role::Title, Role::Number].iter().any(|role| role.fit(&key).is_some_and(Role::is_sure)))
}

/// The outermost run of like elements that makes up most of the document, or else the one record that it is.
fn records_in(element: &Tree) -> Vec<&Tree> {
    let Some(largest) =
        element.children.iter().filter(|child| has_members(child)).max_by_key(|child| size(child))
    else {
        return Vec::from_iter(Some(element).filter(|element| element.children.len() > 1));
    };
    let key = key_of(largest);
    let alike: Vec<&Tree> = element.children.iter().filter(|child| key_of(child) == key).collect();
    let is_most = alike.iter().map(|child| size(child)).sum::<usize>() * 2 > size(element);
    if names_itself(element)
        && !(is_most && alike.len() > 1 && names_itself(largest) && largest.children.len() > 1)
    {
        return vec![element];
    }
    // The fields of one record may be alike too, but none has several fields of its own.
    if alike.len() > 1 && !alike.iter().take(20).any(|child| has_fields(child) || is_list(child)) {
        return vec![element];
    }
    // Paintings and prints may each have an element of their own.
    let is_record = |child: &&Tree| key_of(child) == key || (has_members(child) && names_itself(child));
    match alike.len() > 1 || names_itself(largest) {
        true if is_list(largest) => alike.into_iter().flat_map(records_in).collect(),
        true => element.children.iter().filter(is_record).collect(),
        false => records_in(largest),
    }
}

/// Whether it only gathers records, as a room gathers its objects.
fn is_list(element: &Tree) -> bool {
    let is_record = |child: &&Tree| child.children.len() > 1 && names_itself(child);
    let records: Vec<&Tree> = element.children.iter().filter(is_record).collect();
    let are_alike = records.len() > 1 && records.iter().all(|record| key_of(record) == key_of(records[0]));
    are_alike && !names_itself(element) && records.len() * 2 > element.children.len()
}

fn key_of(element: &Tree) -> String {
    let is_generic = GENERIC.split_whitespace().any(|name| element.is(name));
    // An `id` names a field only where the element holds its value.
    let holds_value = element.children.iter().all(|child| child.children.is_empty() && child.name.len() == 1);
    let attributes = &NAMING_ATTRIBUTES[..NAMING_ATTRIBUTES.len() - usize::from(!holds_value)];
    let named = attributes.iter().map(|name| element.attribute(name)).find(|name| !name.is_empty());
    let is_field = !["item", "entry"].contains(&element.name.as_str()) || !has_members(element);
    match (named.filter(|_| is_generic && is_field), element.attribute("qualifier")) {
        (Some(name), "" | "none") => name.to_owned(),
        (Some(name), qualifier) => format!("{name} {qualifier}"),
        (None, _) => element.name.clone(),
    }
}

fn members(element: &Tree, reading: &Reading) -> Map<String, Value> {
    let mut lists: Map<String, Value> = Map::new();
    let is_own = |(key, _): &&(String, String)| !OF_MARKUP.contains(&key.as_str());
    for (key, value) in element.attributes.iter().filter(is_own) {
        lists.insert(key.clone(), Value::from([value.as_str()]));
    }
    if !element.text.is_empty() {
        lists.insert("#text".into(), Value::from([element.text.as_str()]));
    }
    let languages = reading.languages();
    for child in &element.children {
        let further = languages.place_of(child.attribute("lang")).filter(|place| *place > 0);
        if further.is_none() && !is_in_language(child, element, reading.language()) {
            continue;
        }
        if let Value::Array(list) = lists.entry(key_of(child)).or_insert_with(|| Value::Array(Vec::new())) {
            let value = value_of(child, reading);
            list.push(match further {
                Some(place) => json!({ "@language": languages.all()[place], "@value": value }),
                None => value,
            });
        }
    }
    let single = |value: Value| match value {
        Value::Array(mut list) if list.len() == 1 => list.remove(0),
        other => other,
    };
    lists.into_iter().map(|(key, list)| (key, single(list))).collect()
}

fn is_in_language(child: &Tree, parent: &Tree, language: &str) -> bool {
    let own = child.attribute("lang");
    let is_wanted = |other: &Tree| other.name == child.name && other.attribute("lang").starts_with(language);
    own.is_empty() || own.starts_with(language) || !parent.children.iter().take(200).any(is_wanted)
}

/// Whether an attribute may change what its element's text means, or whether that is public.
fn may_qualify(key: &str, value: &str) -> bool {
    let is_flag = || NamedFlag::of(key).is_some_and(|named| named.flag.answer(value) != Answer::Public);
    let is_marked = || key == "type" && is_hidden_state(value);
    !value.is_empty()
        && !OF_MARKUP.contains(&key)
        && (["role", "qualifier", "public"].contains(&key) || is_marked() || is_flag())
}

fn value_of(element: &Tree, reading: &Reading) -> Value {
    let says_more = element.attributes.iter().any(|(key, value)| may_qualify(key, value));
    if element.children.is_empty() && !element.text.is_empty() && (!says_more || element.is("dcvalue")) {
        return element.text.as_str().into();
    }
    let mut members = members(element, reading);
    if key_of(element) != element.name {
        members
            .retain(|key, _| !NAMING_ATTRIBUTES.contains(&key.as_str()) || element.attribute(key).is_empty());
    }
    if element.text.is_empty() && element.children.is_empty() {
        let held = ["value", "resource", "href", "src", "url"].iter().find_map(|key| members.remove(*key));
        return held.unwrap_or(Value::Null);
    }
    // An element that only wraps others of one name, as <subjects> does each <subject>, stands for them.
    let only_wraps = |key: &String| {
        key.len() == 1
            || key == "tuple"
            || key == "value"
            || key_of(element).starts_with(key.trim_end_matches('y'))
    };
    match members.keys().next().filter(|key| members.len() == 1 && only_wraps(key)).cloned() {
        Some(key) => members.remove(&key).unwrap_or_default(),
        None => members.into(),
    }
}
