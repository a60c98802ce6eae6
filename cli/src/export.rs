//! The arguments that name an export, and the opening of it.

use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use vitrine_export::Export;
use vitrine_shared::config::{ExportConfig, SearchConfig};
use vitrine_shared::lake::{Schema, SchemaSource};
use vitrine_shared::language::Language;
use vitrine_shared::{Code, Error};

use crate::config_file::{ConfigFile, Look, read_text};
use crate::http_client::HttpClient;
use crate::progress;

#[derive(Clone, clap::Args)]
#[group(id = "export")]
pub struct Args {
    /// CSV, a workbook, JSON or XML; gzipped, or a folder, zip or tar of them
    #[arg(value_name = "FILE", required_unless_present = "config")]
    pub files: Vec<PathBuf>,
    /// A vitrine.toml whose [export] is the plan, or part of one
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

pub struct Opened {
    pub export: Export,
    pub file: Option<ConfigFile>,
    /// From `file`, or else their defaults.
    pub config: ExportConfig,
    pub search: SearchConfig,
    pub look: Look,
}

impl Args {
    pub fn open(&self) -> Result<Opened> {
        let file = self.config.as_deref().map(ConfigFile::read).transpose()?;
        let config = file.as_ref().map(|file| file.config.export_or_default()).unwrap_or_default();
        let mut search = file.as_ref().map(|file| file.config.search.clone()).unwrap_or_default();
        search.language = search.language.or_else(|| Language::named(config.language.as_deref()?));
        let schema = config.schema.as_deref().map(|place| self.schema(place)).transpose()?;

        let progress = progress::start("Reading", None);
        let report = |done, all| progress.set_message(format!("Reading {done} of {all} files"));
        let export = Export::open_reporting(&self.files, &config, schema, &|done, all| {
            if all > 1 {
                report(done, all);
            }
        })?;
        Ok(Opened {
            export,
            look: file.as_ref().map(ConfigFile::look).unwrap_or_default(),
            file,
            config,
            search,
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
