//! How a nested record, from JSON or XML, becomes columns.

use anyhow::Result;
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};
use vitrine_shared::plan::{Judge, Rules};
use vitrine_shared::roles::{Role, looks_private};

use crate::findings::{Case, Findings};
use crate::held;
use crate::read::part::Reading;
use crate::table::{Prominence, Table};

type Object = Map<String, Value>;

/// Keys that hold what an object is called, best first. Any other key ending as a name comes after these.
const NAMING_KEYS: [&str; 12] = [
    "name",
    "title",
    "label",
    "term",
    "value",
    "text",
    "@value",
    "display_title",
    "o:label",
    "#text",
    "$oid",
    "$date",
];
/// Keys whose members are the record's own.
const WRAPPERS: [&str; 9] = [
    "properties",
    "fields",
    "attributes",
    "_source",
    "metadata",
    "dc",
    "qualifieddc",
    "record",
    "element_texts",
];
/// The keys of a member of a list of names and values.
const PAIR_NAMES: [&str; 7] = ["element", "name", "label", "key", "field", "property", "fieldName"];
const PAIR_VALUES: [&str; 5] = ["value", "values", "text", "content", "val"];
const LANGUAGE_KEYS: [&str; 3] = ["@language", "language", "lang"];

pub struct Flattener<'a> {
    table: Table,
    reading: &'a Reading<'a>,
    findings: Findings,
    /// The keys that lead to the value in hand, joined by dots.
    path: String,
    line: usize,
    judge: Judge<'a>,
    private_paths: FxHashMap<String, bool>,
}

#[derive(Clone, Copy, Default)]
struct Nesting {
    own_start: usize,
    is_in_list: bool,
    /// Whether a blank must keep its place, as one member's role in a list of people.
    keeps_places: bool,
    prominence: Prominence,
    /// A place among the build's languages.
    language: usize,
}

impl<'a> Flattener<'a> {
    pub fn new(table: Table, reading: &'a Reading<'a>, rules: &'a Rules) -> Self {
        Self {
            table,
            reading,
            findings: Findings::default(),
            path: String::new(),
            line: 0,
            judge: Judge::new(rules),
            private_paths: FxHashMap::default(),
        }
    }

    pub fn finish(self) -> (Table, Findings) {
        (self.table, self.findings)
    }

    pub fn add_record(&mut self, line: usize, record: &Object) -> Result<()> {
        self.line = line;
        self.add_own_members(record);
        self.table.end_row(line)
    }

    fn add_own_members(&mut self, record: &Object) {
        let is_feature = record.get("type").is_some_and(|kind| kind == "Feature");
        for (key, value) in record {
            let is_wrapper = WRAPPERS.contains(&key.as_str());
            let is_spread = match value {
                Value::String(_) if is_feature && key == "type" => {
                    self.table.column(key, 0, Prominence::Superseded);
                    continue;
                }
                Value::Object(members) if is_wrapper && self.in_language(members).is_none() => {
                    self.add_own_members(members);
                    true
                }
                Value::Array(list) => self.add_pairs(list, is_wrapper),
                _ => false,
            };
            if !is_spread {
                self.add_member(key, value, Nesting::default());
            } else if self.reading.config.names_columns() {
                self.add_member(
                    key,
                    value,
                    Nesting { prominence: Prominence::Superseded, ..Nesting::default() },
                );
            }
        }
    }

    /// Adds a list of names and values as columns, if that is what it is.
    fn add_pairs(&mut self, list: &[Value], is_wrapper: bool) -> bool {
        let pairs =
            list.iter().map(|member| self.as_pair(member)).collect::<Option<Vec<_>>>().unwrap_or_default();
        let has_title = || pairs.iter().any(|(name, _)| Role::Title.fit(name).is_some_and(Role::is_sure));
        if pairs.is_empty() || !(is_wrapper || has_title()) {
            return false;
        }
        for ((name, value), member) in pairs.into_iter().zip(list) {
            if !member.as_object().is_some_and(|member| self.is_withheld(member)) {
                self.add_member(name, value, Nesting::default());
            }
        }
        true
    }

    fn as_pair<'v>(&self, member: &'v Value) -> Option<(&'v str, &'v Value)> {
        let value = PAIR_VALUES.iter().find_map(|key| member.get(key))?;
        let name = PAIR_NAMES.iter().find_map(|key| member.get(key))?;
        let name = name.get("name").or_else(|| self.in_language(name.as_object()?)).unwrap_or(name);
        Some((name.get(0).unwrap_or(name).as_str()?, value))
    }

    fn add_member(&mut self, key: &str, value: &Value, nesting: Nesting) {
        let length = self.path.len();
        if length > 0 {
            self.path.push('.');
        }
        let own_start = self.path.len();
        self.path.push_str(key.trim());
        self.add_value(value, Nesting { own_start, ..nesting });
        self.path.truncate(length);
    }

    fn add_value(&mut self, value: &Value, nesting: Nesting) {
        let text = match value {
            Value::Null if !nesting.keeps_places => return,
            Value::Null => "",
            Value::Bool(true) => "true",
            Value::Bool(false) => "false",
            Value::Number(number) => number.as_str(),
            Value::String(text) => text,
            Value::Array(list) => return self.add_list(list.iter(), nesting),
            Value::Object(object) => return self.add_object(object, nesting),
        };
        let mut column = self.table.column(&self.path, nesting.own_start, nesting.prominence);
        if nesting.language > 0 {
            let name = format!("{}@{}", self.path, self.reading.languages().all()[nesting.language]);
            column = self.table.column(&name, nesting.own_start, nesting.prominence);
        }
        match nesting.keeps_places {
            true => self.table.push_in_place(column, text),
            false => self.table.push(column, text),
        }
    }

    fn add_list<'v>(&mut self, list: impl Iterator<Item = &'v Value> + Clone, nesting: Nesting) {
        let is_about_role = |key: &&String| {
            ["role", "Role", "qualifier", "Qualifier", "prefix", "Prefix"]
                .iter()
                .any(|end| key.ends_with(end))
        };
        let mut placed: Vec<&String> =
            list.clone().filter_map(Value::as_object).flat_map(Map::keys).filter(is_about_role).collect();
        placed.sort();
        placed.dedup();
        let nesting =
            Nesting { is_in_list: true, keeps_places: nesting.keeps_places || !placed.is_empty(), ..nesting };
        for member in list {
            match member.as_object().filter(|object| placed.iter().any(|key| !object.contains_key(*key))) {
                Some(object) => {
                    let mut padded = object.clone();
                    placed.iter().for_each(|key| _ = padded.entry(*key).or_insert(Value::Null));
                    self.add_object(&padded, nesting)
                }
                None => self.add_value(member, nesting),
            }
        }
    }

    /// An object that has a name stands as that name, and a tree of them as its leaves' names.
    fn add_object(&mut self, object: &Object, mut nesting: Nesting) {
        if let Some((language, value)) = self.tagged(object) {
            nesting.language = language;
            if object.len() == 2 {
                return self.add_value(value, nesting);
            }
        }
        if let Some(translation) = self.in_language(object) {
            if self.reading.config.names_columns() {
                self.add_members(object, None, Nesting { prominence: Prominence::Superseded, ..nesting });
            }
            return self.add_language_map(object, translation, nesting);
        }
        if !object.is_empty() && object.keys().all(|key| key.parse::<u64>().is_ok()) {
            return self.add_list(object.values(), nesting);
        }
        // Outside a list, a label beside a value is the field's own.
        let labelled =
            object.keys().find(|key| *key == "value" && object.contains_key("label") && !nesting.is_in_list);
        let naming_key = labelled.or_else(|| self.naming_key(object));
        if (nesting.is_in_list || naming_key.is_some()) && self.is_withheld(object) {
            return;
        }
        // A donor's name must not come to stand as plain "Acquisition".
        let naming_key = naming_key.filter(|key| !self.is_private_under_path(key));
        if let Some(key) = naming_key {
            let is_branch = |child: &Value| child.get(key).is_some();
            let has_branches =
                |value: &&Value| value.as_array().is_some_and(|list| list.iter().any(is_branch));
            if let Some(children) = object.values().find(has_branches) {
                return self.add_value(children, nesting);
            }
            self.add_value(&object[key], nesting);
        }
        let own =
            if nesting.is_in_list || naming_key.is_some() { Prominence::Minor } else { Prominence::Main };
        self.add_members(object, naming_key, Nesting { prominence: own.max(nesting.prominence), ..nesting });
    }

    /// The language and the value of `{ "@value": "Jwg", "@language": "cy" }`, if the build has that language.
    fn tagged<'v>(&self, object: &'v Object) -> Option<(usize, &'v Value)> {
        let languages = Some(self.reading.languages()).filter(|own| !own.all().is_empty())?;
        let tag = LANGUAGE_KEYS.iter().find_map(|key| object.get(*key)?.as_str())?;
        let value = ["@value", "value", "text"].iter().find_map(|key| object.get(*key))?;
        Some((languages.place_of(tag)?, value))
    }

    /// `best` is its value in the first language, or else in some other.
    fn add_language_map(&mut self, object: &Object, best: &Value, nesting: Nesting) {
        let languages = self.reading.languages();
        let in_language = |place: usize| {
            object.iter().find(|(key, _)| languages.place_of(key) == Some(place)).map(|(_, value)| value)
        };
        let further: Vec<Option<&Value>> = (1..languages.all().len()).map(in_language).collect();
        // Each member of a list keeps its place in every language, so that one can stand in for another.
        let keeps_places = nesting.keeps_places || (nesting.is_in_list && !further.is_empty());
        let first = Some(best).filter(|best| !further.iter().flatten().any(|own| std::ptr::eq(*own, *best)));
        for (language, value) in [first].into_iter().chain(further).enumerate() {
            self.add_value(value.unwrap_or(&Value::Null), Nesting { language, keeps_places, ..nesting });
        }
    }

    fn is_private_under_path(&mut self, key: &str) -> bool {
        let path = format!("{}.{key}", self.path);
        let test = |path: &String| looks_private(path) && !looks_private(&self.path) && !looks_private(key);
        *self.private_paths.entry(path).or_insert_with_key(test)
    }

    fn add_members(&mut self, object: &Object, except: Option<&String>, nesting: Nesting) {
        let is_tag = |key: &String| LANGUAGE_KEYS.contains(&key.as_str());
        let is_tagged = self.tagged(object).is_some();
        for (key, value) in
            object.iter().filter(|(key, _)| Some(*key) != except && !(is_tagged && is_tag(key)))
        {
            self.add_member(key, value, nesting);
        }
    }

    /// The one to use, of an object that holds the same text in several languages.
    fn in_language<'v>(&self, object: &'v Object) -> Option<&'v Value> {
        const LANGUAGES: [&str; 19] = [
            "en", "de", "fr", "nl", "es", "it", "sv", "ja", "cy", "ar", "pt", "da", "no", "nb", "fi", "pl",
            "cs", "zh", "ru",
        ];
        let is_language = |key: &String| match key.as_bytes() {
            [_, _] | [_, _, b'-', ..] => key.get(..2).is_some_and(|code| LANGUAGES.contains(&code)),
            other => other == b"none",
        };
        let languages = self.reading.languages();
        let is_ours = |key: &String| key.len() == 2 || key.contains('-');
        if !object.keys().all(|key| is_language(key) || (is_ours(key) && languages.place_of(key).is_some())) {
            return None;
        }
        let filled = object.iter().filter(|(_, text)| !text.is_null() && *text != "");
        let rank = |key: &str| match languages.first() {
            Some(_) => languages.rank(if key == "none" { "" } else { key }, 0),
            None => usize::from(!key.starts_with(self.reading.language())),
        };
        filled.min_by_key(|(key, _)| rank(key)).map(|(_, text)| text)
    }

    /// Whether the judge objects to this part of the record, as not public or as a donor or the like.
    fn is_withheld(&mut self, part: &Object) -> bool {
        let Some(held) = self.judge.objection_to_object(part) else { return false };
        let (file, line) = (self.reading.file.name.clone(), self.line);
        let example = format!("\"{}\" at {file} line {line}", self.path);
        let case = Case { file, row: Some(line as u32), ..example.into() };
        held::note(&mut self.findings, &held, &held.field, case);
        true
    }

    fn naming_key<'v>(&self, object: &'v Object) -> Option<&'v String> {
        let rank = |key: &str| {
            let exact = NAMING_KEYS.iter().position(|name| name.eq_ignore_ascii_case(key));
            let ends_so = ["Name", "Title", "_name", "_title"].iter().any(|end| key.ends_with(end));
            // Some museums describe a maker, and give no bare name.
            let describes = key == "description" && Role::Maker.fit(&self.path).is_some();
            exact.or((ends_so || describes).then_some(NAMING_KEYS.len() + usize::from(describes)))
        };
        let is_tagged = |value: &Value| value.as_object().is_some_and(|own| self.tagged(own).is_some());
        let is_translated =
            |value: &Value| is_tagged(value) || value.as_array().is_some_and(|all| all.iter().any(is_tagged));
        let named = object.iter().filter(|(_, value)| value.is_string() || is_translated(value));
        named.filter_map(|(key, _)| Some((rank(key)?, key))).min_by_key(|(rank, _)| *rank).map(|(_, key)| key)
    }
}
