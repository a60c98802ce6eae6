//! Reads a museum's export into items.
//!
//! A format's reader fills a [`table::Table`]. A [`mapping::Mapping`] then says what each column
//! is for, and `items` applies it.

mod cells;
mod files;
mod ibase;
mod items;
mod json;
mod lido;
mod local_files;
mod mapping;
mod sheets;
mod table;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use vitrine_shared::config::ExportConfig;
use vitrine_shared::lake::{Schema, SchemaSource};
use vitrine_shared::{Code, Error, Item};

pub use local_files::{is_recording, is_web_address};
use mapping::Mapping;
pub use mapping::{FACET_NAMES, quoted};

use crate::config_file::{ConfigFile, read_text};
use crate::http_client::HttpClient;

#[derive(clap::Args)]
#[group(id = "export")]
pub struct Args {
    /// CSV, TSV, xlsx, JSON, JSON Lines, iBase XML or LIDO; gzipped, or a folder of them
    #[arg(value_name = "FILE", required_unless_present = "config")]
    pub files: Vec<PathBuf>,
    /// A vitrine.toml whose [export] changes the mapping
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

pub struct Export {
    /// A media `src` here is a web address, or the path of a file that exists.
    pub items: Vec<Item>,
    /// The names of the fields to filter by.
    pub facets: Vec<String>,
    /// The mapping that was used, as an `[export]` table.
    pub mapping: String,
}

impl Args {
    /// Reports the mapping and every doubt on standard error.
    pub fn read(&self) -> Result<Export> {
        ensure!(!self.files.is_empty(), "name the file to read");
        let config = self.config.as_deref().map(ConfigFile::read).transpose()?;
        let mut warnings = Vec::new();
        let config = config.and_then(|file| file.config.export).unwrap_or_default();
        let schema = config.schema.as_deref().map(|place| self.schema(place)).transpose()?;
        let export = read(&self.files, &config, schema.as_deref(), &mut warnings);
        eprint!("{}", warnings.iter().map(|warning| format!("warning: {warning}\n")).collect::<String>());
        export
    }

    fn schema(&self, place: &str) -> Result<std::rc::Rc<Schema>> {
        let path = self.config.clone().unwrap_or_default().with_file_name("").join(place);
        let from_file = || {
            read_text(&path).map_err(|error| Error::with_detail(Code::Misconfigured, format!("{error:#}")))
        };
        Ok(pollster::block_on(SchemaSource::new(place, from_file)?.get(&HttpClient::new(30.0)))?)
    }
}

fn read(
    paths: &[PathBuf],
    config: &ExportConfig,
    schema: Option<&Schema>,
    warnings: &mut Vec<String>,
) -> Result<Export> {
    let table = files::read_all(paths, config, warnings)?;
    let mapping = Mapping::new(&table, config, schema, warnings)?;
    eprintln!(
        "Read {} records. To change this mapping, paste it into a --config file:\n\n{mapping}",
        table.rows.len()
    );
    let mut items = items::from_table(table, &mapping, config.picture_url.as_deref(), warnings);
    if let Some(schema) = schema {
        items.iter_mut().for_each(|item| schema.describe(item));
    }
    report_dates(&items, warnings);
    Ok(Export {
        items,
        facets: mapping.facets.iter().map(|name| name.to_lowercase()).collect(),
        mapping: mapping.to_string(),
    })
}

fn report_dates(items: &[Item], warnings: &mut Vec<String>) {
    let dated: Vec<&Item> = items.iter().filter(|item| !item.date.is_empty()).collect();
    let understood = dated.iter().filter(|item| item.years.is_some()).count();
    // With no digit, as in "n.d.", there was no year to find.
    let missed: Vec<_> = dated
        .iter()
        .filter(|item| item.years.is_none() && item.date.contains(|c: char| c.is_ascii_digit()))
        .collect();
    if let Some(item) = missed.iter().find(|item| item.date.len() == 5 && item.date.parse::<u32>().is_ok()) {
        warnings.push(format!("the date \"{}\" of item {} may be a spreadsheet's day number; format the column as dates or text", item.date, item.id));
    }
    if !dated.is_empty() {
        let share = 100.0 * understood as f64 / dated.len() as f64;
        let example = missed.first().map(|item| format!(", such as \"{}\"", item.date)).unwrap_or_default();
        let yearless = dated.len() - understood - missed.len();
        eprintln!(
            "Dates: {understood} of {} understood ({share:.1}%); {yearless} name no year; {} are unclear{example}.",
            dated.len(),
            missed.len()
        );
    }
}
