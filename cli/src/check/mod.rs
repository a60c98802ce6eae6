//! `vitrine check`: tries each source, and says what to change.

mod any_kind;
mod calls;
mod deployed;
mod fields;
mod harvested;
mod hosts;
mod ibase;
mod ibase_types;
mod listing;
mod report;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use vitrine_shared::Query;
use vitrine_shared::config::Kind;

use crate::any_source::AnySource;
use crate::cloudflare::WRANGLER;
use crate::config_file::ConfigFile;
use crate::http_client::HttpClient;
pub use report::Report;

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, value_name = "FILE", default_value = "vitrine.toml")]
    config: PathBuf,
    /// Try a deployed Worker or static site from outside, in place of a config's sources
    #[arg(long, value_name = "WORKER_URL", conflicts_with = "config")]
    url: Option<url::Url>,
    /// With --url: the site that will embed it, if `allowed_origins` names any
    #[arg(long, value_name = "SITE_URL", requires = "url")]
    origin: Option<url::Url>,
    /// A word that finds many records [default: a few common ones are tried]
    #[arg(long, value_name = "WORD")]
    query: Option<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let Report { failures, .. } = match &args.url {
        Some(url) => deployed::check(url, args.origin.as_ref(), args.query.as_deref()),
        None => try_config(args)?,
    };
    ensure!(failures == 0, "{failures} of the checks failed");
    Ok(())
}

/// `manifest` is that of the snapshot or site that was deployed, if it has one.
pub fn just_deployed(url: &url::Url, manifest: Option<&str>) -> Result<()> {
    let has_arrived = manifest.is_none_or(|manifest| deployed::comes_to_serve(url, manifest));
    ensure!(
        has_arrived,
        "{url} does not give the new index; look at it in a minute, with `vitrine check --url {url}`"
    );
    let Report { failures, .. } = deployed::check(url, None, None);
    ensure!(failures == 0, "{failures} of the checks failed");
    Ok(())
}

fn try_config(args: &Args) -> Result<Report> {
    let (file, folder) = (ConfigFile::read(&args.config)?, args.config.with_file_name(""));
    let is_static_site = file.config.sources.is_empty() && folder.join(WRANGLER).exists();
    let mut report =
        if is_static_site { Report::default() } else { try_sources(&file, args.query.as_deref())? };
    report.folder(&folder, &file.config);
    if is_static_site && report.failures == 0 {
        report.ok("Its files are within Cloudflare's limits.");
    }
    Ok(report)
}

pub fn try_sources(file: &ConfigFile, query: Option<&str>) -> Result<Report> {
    let mut report = Report::default();
    let mut calls = 0;
    // A second of each, which has fetched nothing yet, as in a new isolate.
    for (source, cold) in file.sources()?.into_iter().zip(file.sources()?) {
        report.heading(&format!("{} ({})", source.config().name, source.config().url));
        let (AnySource::Searched(source), AnySource::Searched(cold)) = (&source, cold) else {
            harvested::check(&source, file, &mut report);
            continue;
        };
        hosts::check_address(source, &mut report);
        let schema = pollster::block_on(source.schema(&HttpClient::new(source.config.timeout)));
        match &schema {
            Ok(Some(_)) => report.ok("Its schema can be read."),
            Ok(None) => {}
            Err(error) => report.fail(&error.detail, "Set `schema` to the API's root, or to a saved file."),
        }
        let items = match source.config.kind {
            Kind::Ibase => ibase::check(source, schema.clone().ok().flatten(), query, &mut report),
            _ => any_kind::check(source, query, &mut report),
        };
        if source.config.kind != Kind::Ibase && !items.is_empty() && !source.about_offline().browse {
            let client = HttpClient::new(source.config.timeout);
            let count = |text: &str| {
                let query = Query { text: text.into(), per_page: 1, exact: true, ..Query::default() };
                pollster::block_on(source.search(&client, &query)).ok().map(|results| results.total)
            };
            listing::find(count, any_kind::text_for(source, query), &mut report);
        }
        if schema.is_ok() {
            fields::check(&items, &report);
        }
        hosts::check_media(source, &items, &mut report);
        if !items.is_empty() {
            calls += calls::check(&cold, query, &file.config, &report);
        }
    }
    calls::check_together(calls, &file.config, &report);
    Ok(report)
}
