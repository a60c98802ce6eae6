//! `vitrine check`: tries each source, and says what to change.

mod any_kind;
mod fields;
mod hosts;
mod ibase;
mod report;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use vitrine_shared::config::Kind;

use crate::config_file::ConfigFile;
use crate::http_client::HttpClient;
use report::Report;

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, value_name = "FILE", default_value = "vitrine.toml")]
    config: PathBuf,
    /// A word that finds many records [default: a few common ones are tried]
    #[arg(long, value_name = "WORD")]
    query: Option<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let failures = try_sources(&ConfigFile::read(&args.config)?, args.query.as_deref())?.failures;
    ensure!(failures == 0, "{failures} of the checks failed");
    Ok(())
}

pub fn try_sources(file: &ConfigFile, query: Option<&str>) -> Result<Report> {
    let mut report = Report::default();
    for source in file.sources()? {
        report.heading(&format!("{} ({})", source.config.name, source.config.url));
        hosts::check_address(&source, &mut report);
        let schema = pollster::block_on(source.schema(&HttpClient::new(source.config.timeout)));
        match &schema {
            Ok(Some(_)) => report.ok("Its schema can be read."),
            Ok(None) => {}
            Err(error) => report.fail(&error.detail, "Set `schema` to the API's root, or to a saved file."),
        }
        let items = match source.config.kind {
            Kind::Ibase => ibase::check(&source, query, &mut report),
            _ => any_kind::check(&source, query, &mut report),
        };
        if let Ok(schema) = schema {
            fields::check(&source, schema.as_deref(), &items, &report);
        }
        hosts::check_media(&source, &items, &mut report);
    }
    Ok(report)
}
