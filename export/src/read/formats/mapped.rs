//! Reads the formats whose profile says where each column's values are, such as EAD, MARC and Linked Art.

use anyhow::Result;
use rustc_hash::FxHashSet;
use serde_json::Value;
use vitrine_shared::xml::Tree;

use super::translated::{self, Values};
use crate::findings::{Cause, Findings};
use crate::languages::Languages;
use crate::systems::path::Path;
use crate::systems::{Mapping, Source};
use crate::table::Table;

const NUMBERED: Cause = Cause::notice(
    "record",
    "with no id or reference of its own, numbered by its place in the file",
    "Links to such a record last only while that place does.",
);

pub struct Reader<'a> {
    mapping: &'a Mapping,
    languages: Languages<'a>,
    ids: FxHashSet<String>,
    pub findings: Findings,
}

/// By column, what a record takes from the elements around it.
type Heritage = Vec<Vec<String>>;

impl<'a> Reader<'a> {
    pub fn new(mapping: &'a Mapping, languages: Languages<'a>) -> Self {
        Self { mapping, languages, ids: FxHashSet::default(), findings: Findings::default() }
    }

    /// Every element that `record` leads to, at any depth.
    pub fn read(&mut self, root: &Tree, record: &Path) -> Result<Table> {
        let mut table = Table::default();
        self.visit(&mut table, &mut vec![root], record, &Heritage::new())?;
        Ok(table)
    }

    fn visit(
        &mut self,
        table: &mut Table,
        open: &mut Vec<&Tree>,
        record: &Path,
        around: &Heritage,
    ) -> Result<()> {
        let element = open[open.len() - 1];
        let own = self.heritage(element, around);
        let heritage = own.as_ref().unwrap_or(around);
        if record.ends_at(open) {
            self.add_with(table, element, heritage);
            table.end_row(table.rows.len() + 1)?;
        }
        for child in element.children.iter().filter(|child| !child.children.is_empty()) {
            open.push(child);
            self.visit(table, open, record, heritage)?;
            open.pop();
        }
        Ok(())
    }

    /// `None` if the element adds nothing to what is around it.
    fn heritage(&self, element: &Tree, around: &Heritage) -> Option<Heritage> {
        let mut heritage = None;
        for (at, source) in self.mapping.columns.iter().enumerate().filter(|(_, source)| source.inherited) {
            let values = values(source, element, self.mapping);
            if !values.is_empty() {
                let heritage = heritage.get_or_insert_with(|| around.clone());
                heritage.resize(self.mapping.columns.len(), Vec::new());
                heritage[at] = values;
            }
        }
        heritage
    }

    /// Adds the cells of a record that stands by itself.
    pub fn add_cells(&mut self, table: &mut Table, record: &Tree) {
        self.add_with(table, record, &self.heritage(record, &Heritage::new()).unwrap_or_default());
    }

    fn add_with(&mut self, table: &mut Table, record: &Tree, heritage: &Heritage) {
        let mapping = self.mapping;
        let inherited = |at: usize| heritage.get(at).cloned().unwrap_or_default();
        for source in &mapping.columns {
            let Some(within) = &source.within else { continue };
            let whole = mapping.columns.iter().position(|other| other.name == *within).map(inherited);
            let id = self.id(source, record, &whole.unwrap_or_default().concat(), table.rows.len() + 1);
            table.push_named(&source.name, &id);
        }
        translated::add_record(table, record, self.languages, |record, _| {
            let mut all = Values::default();
            for (at, source) in mapping.columns.iter().enumerate().filter(|(_, own)| own.within.is_none()) {
                let own = if source.inherited { inherited(at) } else { values(source, record, mapping) };
                let add = if source.each.is_empty() { Values::add } else { Values::add_in_place };
                own.iter().for_each(|value| add(&mut all, &source.name, value));
            }
            all
        });
    }

    /// The first of its ids that no earlier record has, after the name of the `whole`.
    fn id(&mut self, source: &Source, record: &Tree, whole: &str, number: usize) -> String {
        let mut own = source.from.iter().flat_map(|path| path.texts(record, self.mapping.skip.as_ref()));
        let id = own.find(|id| self.ids.insert(id.clone())).unwrap_or_else(|| {
            self.findings.count(&NUMBERED, || format!("record {number}"));
            format!("#{number}")
        });
        let id = id.trim_start_matches('#');
        if whole.is_empty() || id.starts_with(whole) { id.to_owned() } else { format!("{whole}_{id}") }
    }
}

fn values(source: &Source, record: &Tree, mapping: &Mapping) -> Vec<String> {
    let of_part = |part: &Tree| -> Vec<String> {
        let mut found = source.from.iter().map(|path| path.texts(part, mapping.skip.as_ref()));
        let mut texts = found.find(|texts| !texts.is_empty()).unwrap_or_default();
        texts.truncate(if source.only_first { 1 } else { usize::MAX });
        if let Some(between) = source.join.as_ref().filter(|_| !texts.is_empty()) {
            texts = vec![texts.join(between)];
        }
        texts.into_iter().map(|text| finished(text, source, mapping)).collect()
    };
    if source.each.is_empty() {
        return of_part(record);
    }
    let parts = source.each.iter().flat_map(|path| path.elements(record));
    let parts = parts.filter(|part| !mapping.skip.as_ref().is_some_and(|skip| skip.ends_at(&[part])));
    parts.map(|part| of_part(part).into_iter().next().unwrap_or_default()).collect()
}

fn finished(text: String, source: &Source, mapping: &Mapping) -> String {
    match (&source.says, source.characters) {
        (Some(value), _) => value.clone(),
        (_, Some([start, end])) => text.chars().take(end).skip(start).collect(),
        _ if mapping.punctuated => without_punctuation(&text).to_owned(),
        _ => text,
    }
}

/// A full stop stays after a sentence, an initial or a short form such as "Co.".
fn without_punctuation(text: &str) -> &str {
    const WORDS_OF_A_SENTENCE: usize = 20;
    let text = text.trim_end_matches([' ', '/', ':', ';', ',', '=']);
    let Some(rest) = text.strip_suffix('.') else { return text };
    let last_word = rest.rsplit(' ').next().unwrap_or_default();
    let is_short_form = last_word.contains('.')
        || (last_word.chars().count() <= 2 && last_word.starts_with(char::is_uppercase));
    if is_short_form || rest.split(' ').count() >= WORDS_OF_A_SENTENCE { text } else { rest }
}

/// JSON as elements, so that the same paths lead into it. A list's members each have the list's name.
pub fn tree_of(name: &str, value: &Value) -> Tree {
    fn add(children: &mut Vec<Tree>, name: &str, value: &Value) {
        match value {
            Value::Array(list) => list.iter().for_each(|member| add(children, name, member)),
            one => children.push(tree_of(name, one)),
        }
    }
    let mut tree = Tree { name: name.trim_start_matches('@').to_owned(), ..Tree::default() };
    match value {
        Value::Object(members) => members.iter().for_each(|(key, own)| add(&mut tree.children, key, own)),
        Value::String(text) => tree.text.clone_from(text),
        Value::Null => {}
        other => tree.text = other.to_string(),
    }
    tree
}
