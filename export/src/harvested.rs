//! LIDO, MODS and MARC records from a harvest, read as an export of them would be.

use anyhow::Result;
use vitrine_shared::Item;
use vitrine_shared::config::{ByColumn, Columns, ExportConfig, SourceConfig};
use vitrine_shared::lake::Schema;
use vitrine_shared::roles::Role;
use vitrine_shared::xml::Tree;

use crate::export::Export;
use crate::findings::Findings;
use crate::languages::Languages;
use crate::read::formats::{lido, mapped, mods};
use crate::read::interpret;
use crate::systems::{self, Clues, System};
use crate::table::{File, Layout, Table};

const ID: &str = "OAI identifier";
/// What a source's `hide_fields` may name beside a field.
pub const PARTS_OF_AN_ITEM: [&str; 3] = ["subjects", "related", "rights"];

#[derive(Default)]
pub struct HarvestedRows(Table);

impl HarvestedRows {
    /// The row's number, or `None` if the metadata is of no format that can be read.
    pub fn add(
        &mut self,
        id: &str,
        metadata: &Tree,
        language: &str,
        languages: Languages,
    ) -> Result<Option<u32>> {
        match (metadata.all("lido").first(), metadata.all("mods").first()) {
            (Some(record), _) => lido::add_cells(&mut self.0, record, language, languages),
            (_, Some(record)) => mods::add_cells(&mut self.0, record, languages),
            _ => {
                let Some(record) = metadata.children.first() else { return Ok(None) };
                let Some(system @ System { read: Some(mapping), record: Some(path), .. }) =
                    system_of(metadata)
                else {
                    return Ok(None);
                };
                let mut found = [record].into_iter().chain(&record.children);
                let Some(record) = found.find(|own| path.ends_at(&[own])) else { return Ok(None) };
                self.0.system = Some(system);
                mapped::Reader::new(mapping, languages).add_cells(&mut self.0, record);
            }
        }
        self.0.push_named(ID, id);
        let number = self.0.rows.len() + 1;
        self.0.end_row(number)?;
        Ok(Some(number as u32))
    }

    pub fn retain(&mut self, is_current: impl Fn(u32) -> bool) {
        self.0.rows.retain(|row| is_current(row.line));
    }

    /// Under the source's rules and those of `[export]` together.
    pub fn into_items(
        self,
        source: &SourceConfig,
        config: ExportConfig,
        schema: Option<Schema>,
    ) -> Result<(Vec<Item>, Findings)> {
        let Self(mut table) = self;
        if table.rows.is_empty() {
            return Ok(Default::default());
        }
        // A server's record must not be able to name a file on this machine.
        let nowhere = tempfile::tempdir()?;
        let folder = nowhere.path().canonicalize()?;
        let name = source.name.clone();
        table.files = vec![File {
            name,
            tree: folder.clone(),
            folder,
            is_unpacked: true,
            layout: Layout::Xml,
            system: table.system,
            ..File::default()
        }];

        interpret(&mut table, &config, &mut Findings::default())?;
        let config = with_rules_of(source, config, &table);
        let export = Export::of_table(table, schema, nowhere);
        let mut collection = export.collection(&config, None)?;
        let mut items = collection.all_items();
        items.iter_mut().for_each(|item| item.source.clone_from(&source.name));
        Ok((items, collection.findings()))
    }
}

fn system_of(metadata: &Tree) -> Option<&'static System> {
    fn add_names(element: &Tree, clues: &mut Clues) {
        clues.elements.insert(element.name.to_lowercase());
        element.children.iter().for_each(|child| add_names(child, clues));
    }
    let mut clues = Clues::default();
    add_names(metadata, &mut clues);
    systems::recognise(&clues, &ExportConfig::default()).ok().flatten()
}

/// A source's config may name fields that these records lack.
fn with_rules_of(source: &SourceConfig, mut config: ExportConfig, table: &Table) -> ExportConfig {
    let has = |name: &String| table.find_whole(name).is_some();
    let present = |names: &[String]| Columns(names.iter().filter(|name| has(name)).cloned().collect());
    let is_part = |name: &String| PARTS_OF_AN_ITEM.contains(&name.to_lowercase().as_str());
    config.set_columns(Role::Id, Columns(vec![ID.into()]));
    config.hide_fields.extend(source.hide_fields.iter().filter(|name| has(name) || is_part(name)).cloned());
    if source.hides_field("subject", "") {
        config.hide_fields.push("subjects".into());
    }
    if source.show_fields.is_some() {
        let mut fields = config
            .fields
            .take()
            .unwrap_or_else(|| present(source.show_fields.as_deref().unwrap_or_default()));
        fields.0.retain(|name| source.shows_field(name, ""));
        config.facets.iter_mut().for_each(|facets| facets.0.retain(|name| source.shows_field(name, "")));
        config.fields = Some(fields);
    }
    for (role, Columns(names)) in
        source.map.iter().filter(|(_, names)| names.0.iter().all(String::is_empty) || names.0.iter().any(has))
    {
        config.set_columns(*role, present(names));
    }
    config.rights = source.map.rights.as_deref().map(present).or(config.rights);
    if !source.map.cover.is_empty() {
        config.cover.get_or_insert_default().0.extend(present(&source.map.cover).0);
    }
    let add = |ours: &mut ByColumn, theirs: &ByColumn| {
        for (name, values) in theirs.iter().filter(|(name, _)| has(name)) {
            ours.entry(name.clone()).or_default().0.extend(values.0.iter().cloned());
        }
    };
    add(&mut config.guards, &source.guards);
    add(&mut config.hold_rows, &source.hold_rows);
    add(&mut config.public_values, &source.public_values);
    add(&mut config.hide_values, &source.hide_values);
    config.flags.extend(source.flags.clone().into_iter().filter(|(name, _)| has(name)));
    config.public_rows = source.public_rows.clone().or(config.public_rows);
    config
}
