//! Everything in an export's files, public or not.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use tempfile::TempDir;
use vitrine_shared::config::ExportConfig;
use vitrine_shared::lake::Schema;

use crate::collection::Collection;
use crate::findings::Findings;
use crate::given::Given;
use crate::local_files::LocalFiles;
use crate::published_ids::FormerSite;
use crate::read::{self, Read};
use crate::table::Table;

pub struct Export {
    read: Read,
    schema: Option<Schema>,
    local_files: LocalFiles,
}

impl Export {
    pub fn open(files: &[PathBuf], config: &ExportConfig, schema: Option<Schema>) -> Result<Self> {
        Self::open_reporting(files, config, schema, &|_, _| {})
    }

    /// `progress` is told how many files have been read, and of how many.
    pub fn open_reporting(
        files: &[PathBuf],
        config: &ExportConfig,
        schema: Option<Schema>,
        progress: &dyn Fn(usize, usize),
    ) -> Result<Self> {
        ensure!(!files.is_empty(), "name the file to read");
        Ok(Self {
            read: read::table_of(files, config, progress)?,
            schema,
            local_files: LocalFiles::default(),
        })
    }

    pub(crate) fn of_table(table: Table, schema: Option<Schema>, folder: TempDir) -> Self {
        let read = Read { table, joins: Vec::new(), findings: Findings::default(), unpacked: vec![folder] };
        Self { read, schema, local_files: LocalFiles::default() }
    }

    /// What `config` publishes, with a guess for what it leaves unsaid. The items keep the ids that they have in `site`.
    pub fn collection<'a>(
        &'a self,
        config: &'a ExportConfig,
        site: Option<&dyn FormerSite>,
    ) -> Result<Collection<'a>> {
        let Read { table, joins, findings, .. } = &self.read;
        let given = Given { table, config, schema: self.schema.as_ref(), local_files: &self.local_files };
        Collection::new(given, joins, findings.clone(), site)
    }

    pub fn column_names(&self) -> Vec<String> {
        self.read.table.columns.iter().map(|column| column.name.clone()).collect()
    }

    /// A file's path from the folder that the export names its pictures from. An address stays as it is.
    pub fn relative(&self, src: &str) -> String {
        let (path, folder) = (Path::new(src), &self.read.table.files[0].tree);
        let beside = || Some(Path::new("..").join(path.strip_prefix(folder.parent()?).ok()?));
        let inside = path.strip_prefix(folder).ok().map(Path::to_owned);
        inside.or_else(beside).map_or_else(|| src.to_owned(), |path| path.to_string_lossy().into_owned())
    }

    /// The folders that hold the pictures of any archive, for as long as they are kept.
    pub fn into_unpacked(self) -> Vec<TempDir> {
        self.read.unpacked
    }
}
