//! LIDO and MODS records from a harvest, read as an export of them would be.

use anyhow::Result;
use vitrine_shared::Item;
use vitrine_shared::config::{Columns, Config, SourceConfig};
use vitrine_shared::roles::Role;
use vitrine_shared::xml::Tree;

use super::formats::{lido, mods};
use super::table::{File, Layout, Table};
use super::{Export, LocalFiles, Look, Warnings};

const ID: &str = "OAI identifier";

#[derive(Default)]
pub struct HarvestedRows(Table);

impl HarvestedRows {
    /// The row's number, or `None` if the metadata is of neither format.
    pub fn add(&mut self, id: &str, metadata: &Tree, language: &str) -> Result<Option<u32>> {
        match (metadata.all("lido").first(), metadata.all("mods").first()) {
            (Some(record), _) => lido::add_cells(&mut self.0, record, language),
            (_, Some(record)) => mods::add_cells(&mut self.0, record),
            _ => return Ok(None),
        }
        self.0.push_named(ID, id);
        let number = self.0.rows.len() + 1;
        self.0.end_row(number)?;
        Ok(Some(number as u32))
    }

    /// The items of the rows that `is_current`.
    pub fn into_items(
        self,
        source: &SourceConfig,
        whole: &Config,
        is_current: impl Fn(u32) -> bool,
    ) -> Result<Vec<Item>> {
        let Self(mut table) = self;
        table.rows.retain(|row| is_current(row.line));
        if table.rows.is_empty() {
            return Ok(Vec::new());
        }
        // A server's record must not be able to name a file on this machine.
        let nowhere = tempfile::tempdir()?;
        let folder = nowhere.path().canonicalize()?;
        table.files = vec![File {
            name: source.name.clone(),
            tree: folder.clone(),
            folder,
            is_unpacked: true,
            layout: Layout::Xml,
        }];

        let mut config = whole.export.clone().unwrap_or_default();
        config.set_columns(Role::Id, Columns(vec![ID.into()]));
        let hidden = table.columns.iter().filter(|column| source.hides_field(&column.name, ""));
        config.hide_fields.extend(hidden.map(|column| column.name.clone()));
        let export = Export {
            table,
            config,
            search: whole.search.clone(),
            look: Look::default(),
            schema: None,
            local_files: LocalFiles::default(),
            joins: Vec::new(),
            warnings: Warnings::default(),
            unpacked: vec![nowhere],
        };
        export.publish(None, |collection| Ok(collection.items_at(0..collection.len())))
    }
}
