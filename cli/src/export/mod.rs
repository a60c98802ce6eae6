//! Reads a museum's export into items.
//!
//! `input` and `formats` turn files into tables, which `stacks` and `join` make one. `public_rows`
//! chooses its rows and `guess` its columns. `records` then makes a record of each row, and the
//! shared pipeline an item of each record.

mod collection;
mod formats;
mod guess;
mod harvested;
mod input;
mod join;
mod local_files;
mod public_rows;
mod publicity;
mod published_ids;
mod records;
pub mod review;
mod rows;
mod stacks;
mod summary;
mod table;
mod values;
mod warnings;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use vitrine_shared::config::{ExportConfig, SearchConfig};
use vitrine_shared::lake::{Schema, SchemaSource};
use vitrine_shared::language::Language;
use vitrine_shared::{Code, Error};

pub use collection::Collection;
pub use guess::{is_usual_facet, quoted};
pub use harvested::HarvestedRows;
pub use local_files::is_recording;
pub use values::{FileKind, file_kind, is_media_type, is_page, is_web_address};

use crate::config_file::{ConfigFile, Look, read_text};
use crate::http_client::HttpClient;
use crate::search::BuiltSite;
use guess::Given;
use local_files::LocalFiles;
use table::Table;
use warnings::Warnings;

#[derive(clap::Args)]
#[group(id = "export")]
pub struct Args {
    /// CSV, a workbook, JSON or XML; gzipped, or a folder, zip or tar of them
    #[arg(value_name = "FILE", required_unless_present = "config")]
    pub files: Vec<PathBuf>,
    /// A vitrine.toml whose [export] changes the mapping
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

/// Everything in the files, public or not.
pub struct Export {
    table: Table,
    config: ExportConfig,
    pub search: SearchConfig,
    pub look: Look,
    schema: Option<Schema>,
    local_files: LocalFiles,
    joins: Vec<String>,
    warnings: Warnings,
    /// Holds the pictures of any archive.
    pub unpacked: Vec<TempDir>,
}

impl Args {
    pub fn open(&self) -> Result<Export> {
        ensure!(!self.files.is_empty(), "name the file to read");
        let config = self.config.as_deref().map(ConfigFile::read).transpose()?;
        let look = config.as_ref().map(ConfigFile::look).unwrap_or_default();
        let (config, mut search) = config
            .map(|file| (file.config.export.unwrap_or_default(), file.config.search))
            .unwrap_or_default();
        search.language = search.language.or_else(|| Language::named(config.language.as_deref()?));
        let schema = config.schema.as_deref().map(|place| self.schema(place)).transpose()?;
        let mut warnings = Warnings::default();
        let mut read = || {
            let input = input::read_all(&self.files, &config, &mut warnings)?;
            let joined = join::join(input.stacks.0, &config, &mut warnings);
            anyhow::Ok((joined.with_context(|| self.files[0].display().to_string())?, input.unpacked))
        };
        let ((table, joins), unpacked) = read().inspect_err(|_| warnings.print())?;
        Ok(Export {
            table,
            config,
            search,
            look,
            schema,
            local_files: LocalFiles::default(),
            joins,
            warnings,
            unpacked,
        })
    }

    fn schema(&self, place: &str) -> Result<Schema> {
        let path = self.config.clone().unwrap_or_default().with_file_name("").join(place);
        let from_file = || {
            read_text(&path).map_err(|error| Error::with_detail(Code::Misconfigured, format!("{error:#}")))
        };
        let schema = pollster::block_on(SchemaSource::new(place, from_file)?.get(&HttpClient::new(30.0)))?;
        Ok(Rc::unwrap_or_clone(schema))
    }
}

impl Export {
    /// Runs `work` on what is public, and then reports the mapping and every doubt on standard error.
    /// The items keep the ids that they have in `site`.
    pub fn publish<T>(
        &self,
        site: Option<&BuiltSite>,
        work: impl FnOnce(&mut Collection) -> Result<T>,
    ) -> Result<T> {
        let mut collection = self.under(&self.config, site)?;
        let outcome = work(&mut collection);
        collection.report(&self.joins);
        outcome
    }

    fn under<'a>(&'a self, config: &'a ExportConfig, site: Option<&BuiltSite>) -> Result<Collection<'a>> {
        let given = Given {
            table: &self.table,
            config,
            schema: self.schema.as_ref(),
            local_files: &self.local_files,
        };
        Collection::new(given, self.warnings.clone(), site)
    }

    pub fn column_names(&self) -> Vec<String> {
        self.table.columns.iter().map(|column| column.name.clone()).collect()
    }

    /// The folder that the first file's pictures are named from.
    pub fn tree(&self) -> &Path {
        &self.table.files[0].tree
    }
}
