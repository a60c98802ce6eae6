//! `vitrine check`: tries each source, and says what to change.

mod hosts;
mod ibase;
mod report;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use vitrine_shared::config::Kind;

use crate::config_file::ConfigFile;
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
    let mut report = Report::default();
    for source in ConfigFile::read(&args.config)?.sources()? {
        report.heading(&format!("{} ({})", source.config.name, source.config.url));
        hosts::check_address(&source, &mut report);
        let items = match source.config.kind {
            Kind::Ibase => ibase::check(&source, args.query.as_deref(), &mut report),
        };
        hosts::check_media(&source, &items, &mut report);
    }
    ensure!(report.failures == 0, "{} of the checks failed", report.failures);
    Ok(())
}
