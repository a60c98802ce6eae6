//! `vitrine publish`: renews a folder, deploys it with wrangler and tries the result.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use url::Url;
use vitrine_index::MANIFEST;

use crate::build::{Care, Harvesting};
use crate::cloudflare::{SECRETS, WRANGLER};
use crate::config_file::{ConfigFile, read_text};
use crate::folder::{CONFIG, Folder, Renewal};
use crate::{check, shell};

/// If none is installed, npx fetches the release that Vitrine is tested with.
const WRANGLER_PACKAGE: &str = "wrangler@4.86";

#[derive(clap::Args)]
pub struct Args {
    /// A folder that `vitrine init` wrote
    #[arg(value_name = "DIR", default_value = "search")]
    dir: PathBuf,
    /// Do all but deploy
    #[arg(long)]
    dry_run: bool,
    /// For a folder that was made from an export: read this file, in place of the one that its config names
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
    #[command(flatten)]
    care: Care,
    #[command(flatten)]
    harvesting: Harvesting,
}

pub fn run(args: &Args) -> Result<()> {
    let (folder, dir) = (Folder::new(&args.dir), shell::word(&args.dir));
    ensure!(folder.config().exists(), "{dir} has no {CONFIG}; name a folder that `vitrine init` wrote");
    let renewal = Renewal {
        harvesting: Some(&args.harvesting),
        care: &args.care,
        export: args.export.as_deref(),
        replaces_all: false,
    };
    renewal.run(&folder)?;
    folder.check()?;
    if args.dry_run {
        println!("Nothing was deployed. To look at it first: npx wrangler dev --cwd {dir}");
        return Ok(());
    }

    let file = ConfigFile::read(&folder.config())?;
    let deployed = deploy(&folder, folder.shape(&file).has_worker())?;
    let Some(url) = deployed.or_else(|| Url::parse(file.config.site.url.as_ref()?).ok()) else {
        eprintln!(
            "warning: it is deployed, but {WRANGLER} gives it no address, so it was not tried; run `vitrine check --url ADDRESS`"
        );
        return Ok(());
    };
    let manifest = read_text(&folder.assets().join(MANIFEST)).ok();
    check::just_deployed(&url, manifest.as_deref())
        .context("it is deployed, but does not work as it should")?;
    println!("Published at {url}");
    Ok(())
}

/// Returns the address that wrangler reports.
fn deploy(folder: &Folder, has_secrets: bool) -> Result<Option<Url>> {
    let report = tempfile::NamedTempFile::new()?.into_temp_path();
    let secrets: &[&str] = if has_secrets { &["--secrets-file", SECRETS] } else { &[] };
    let run = |program: &Path, first: &[&str]| {
        // npm's programs are scripts on Windows.
        let mut command =
            Command::new(if cfg!(windows) { program.with_extension("cmd") } else { program.into() });
        command.args(first).arg("deploy").args(secrets).current_dir(folder.path());
        command.env("WRANGLER_OUTPUT_FILE_PATH", &report).status()
    };
    let status = match run(&installed_wrangler(folder), &[]) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            run(Path::new("npx"), &["--yes", WRANGLER_PACKAGE])
        }
        status => status,
    };
    ensure!(
        status
            .context("cannot run `wrangler` or `npx`; put Node.js on the PATH that this runs with")?
            .success(),
        "wrangler could not deploy it, so the last site is still online. If it is not logged in, run `npx wrangler login`, \
         or set CLOUDFLARE_API_TOKEN"
    );
    Ok(address_in(&read_text(&report).unwrap_or_default()))
}

/// The one on the PATH, or else the nearest that npm has installed.
fn installed_wrangler(folder: &Folder) -> PathBuf {
    let start = std::path::absolute(folder.path()).unwrap_or_default();
    let on_path = std::env::var_os("PATH").unwrap_or_default();
    let folders =
        std::env::split_paths(&on_path).chain(start.ancestors().map(|above| above.join("node_modules/.bin")));
    folders.map(|folder| folder.join("wrangler")).find(|path| path.is_file()).unwrap_or("wrangler".into())
}

/// wrangler writes a line of JSON for each thing that it does. A deploy's targets are addresses, domains and routes.
fn address_in(report: &str) -> Option<Url> {
    let deploy = report
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .rfind(|line| line["type"] == "deploy")?;
    let targets: Vec<&str> = deploy["targets"].as_array()?.iter().filter_map(Value::as_str).collect();
    let domain = targets
        .iter()
        .find_map(|target| target.split_once(" (custom domain"))
        .map(|(host, _)| format!("https://{host}"));
    let own = targets.iter().find(|target| target.starts_with("http")).map(|url| (*url).to_owned());
    Url::parse(&domain.or(own)?).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_custom_domain_is_tried_before_cloudflares_own() {
        let address = |targets: &str| {
            address_in(&format!(
                "{{\"type\":\"wrangler-session\"}}\n{{\"type\":\"deploy\",\"targets\":[{targets}]}}"
            ))
        };
        let own = r#""https://a.b.workers.dev""#;
        assert_eq!(address(own).unwrap().as_str(), "https://a.b.workers.dev/");
        let both = format!(r#"{own},"search.museum.example (custom domain)""#);
        assert_eq!(address(&both).unwrap().as_str(), "https://search.museum.example/");
        assert_eq!(address(r#""museum.example/search/*""#), None);
    }
}
