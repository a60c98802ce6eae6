//! `vitrine init`: a small folder that `wrangler deploy` accepts.

mod discovery;
mod next_steps;
mod questions;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use vitrine_export::quoted;

use crate::any_source::AnySource;
use crate::build::{Care, Harvesting};
use crate::cloudflare::WRANGLER;
use crate::config_file::ConfigFile;
use crate::folder::{CONFIG, Folder, Renewal, Shape};
use crate::{build, check, export, shell};
use discovery::Found;
use questions::Origin;

const SNAPSHOT_TABLE: &str = "\n[publish]\nsnapshot = true\n";

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write
    #[arg(value_name = "DIR", default_value = "search")]
    dir: PathBuf,
    /// The repository's address, or its site's. Without this or --export, you are asked
    #[arg(long, conflicts_with_all = ["export", "upgrade"])]
    url: Option<String>,
    /// The kind of repository [default: worked out; with --no-check, ibase]
    #[arg(long, value_parser = clap::builder::PossibleValuesParser::new(vitrine_shared::config::Kind::NAMES))]
    kind: Option<String>,
    /// The source's name, which shared links and the secrets' names hold
    #[arg(long, default_value = "collection")]
    name: String,
    /// A CONTENTdm collection's alias, where the address does not hold it
    #[arg(long, value_name = "ALIAS")]
    collection: Option<String>,
    /// Copy the collection, so that visitors get filters, sorts and forgiving words. `vitrine publish` renews it
    #[arg(long, conflicts_with_all = ["export", "upgrade", "live"])]
    snapshot: bool,
    /// Send every new search to the repository, and do not ask
    #[arg(long, conflicts_with_all = ["export", "upgrade", "schedule"])]
    live: bool,
    /// Write a job for GitHub Actions that publishes each night. Without --snapshot, the site is only static files
    #[arg(long, conflicts_with_all = ["export", "upgrade"])]
    schedule: bool,
    /// A spreadsheet or other export, for a search that needs no repository
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
    /// A word that finds many records, for the checks
    #[arg(long, value_name = "WORD")]
    query: Option<String>,
    /// Write the folder without trying the repository
    #[arg(long)]
    no_check: bool,
    /// Replace the Worker and the widget with this release's, and keep the config and secrets
    #[arg(long)]
    upgrade: bool,
    /// Replace files that are already there, the config too
    #[arg(long, conflicts_with = "upgrade")]
    force: bool,
    #[command(flatten)]
    harvesting: Harvesting,
}

pub fn run(args: &Args) -> Result<()> {
    let (folder, care) = (Folder::new(&args.dir), Care::default());
    let renewal = Renewal {
        harvesting: Some(&args.harvesting).filter(|_| !args.no_check),
        care: &care,
        export: args.export.as_deref(),
        replaces_all: args.force,
    };
    if args.upgrade {
        ConfigFile::read(&folder.config()).context("there is nothing to upgrade")?;
        renewal.run(&folder)?;
    } else {
        let taken = folder.taken().join(", ");
        ensure!(
            args.force || taken.is_empty(),
            "{} already has {taken}. Add --upgrade to keep your config, or --force to replace it",
            args.dir.display()
        );
        match questions::origin(args)? {
            Origin::Repository { url, kind } => {
                from_repository(args, &folder, &discovery::source(args, &url, kind.as_deref())?, &renewal)?
            }
            Origin::Export(path) => from_export(&folder, &path, &care)?,
        }
    }
    folder.check()?;
    next_steps::say(&folder, args.schedule)
}

fn from_repository(args: &Args, folder: &Folder, found: &Found, renewal: &Renewal) -> Result<()> {
    let file = source_config(args, found)?;
    let source = &file.config.sources[0];
    let can_be_listed = source.kind.is_only_harvested()
        || matches!(&file.sources()?[0], AnySource::Searched(source) if source.about_offline().browse);
    let shape = questions::shape(args, source.kind, can_be_listed)?;
    let publishing = if shape == Shape::Snapshot && !args.snapshot { SNAPSHOT_TABLE } else { "" };
    folder.write(CONFIG, format!("{}{publishing}", file.text))?;
    folder.write(WRANGLER, folder.wrangler_config(shape))?;
    if args.schedule {
        folder.install_schedule(&file)?;
    }
    let command = format!("npx vitrine publish {} --dry-run", shell::word(folder.path()));
    renewal.run(folder).with_context(|| format!("the config is written; to go on, run `{command}`"))
}

fn from_export(folder: &Folder, path: &Path, care: &Care) -> Result<()> {
    let export = export::Args { files: vec![path.to_owned()], config: None };
    let plan = build::export_site(&export, &folder.assets(), care)?;
    let from_folder = quoted(&path_from(folder.path(), path)?);
    folder.write(CONFIG, format!("{plan}\n[publish]\nexport = {from_folder}\n"))?;
    folder.write(WRANGLER, folder.wrangler_config(Shape::StaticExport))?;
    folder.install_static_rules(Shape::StaticExport)
}

/// Relative if the file is in the folder or beside it, so that the two can be moved together.
fn path_from(folder: &Path, file: &Path) -> Result<String> {
    let (folder, file) = (std::path::absolute(folder)?, std::path::absolute(file)?);
    let beside = || Some(Path::new("..").join(file.strip_prefix(folder.parent()?).ok()?));
    let path =
        file.strip_prefix(&folder).ok().map(Path::to_owned).or_else(beside).unwrap_or_else(|| file.clone());
    Ok(path.to_string_lossy().into_owned())
}

/// The config, with whatever the checks found that the repository needs.
fn source_config(args: &Args, found: &Found) -> Result<ConfigFile> {
    let [name, kind, url] = [&args.name, &found.kind, &found.url].map(|text| quoted(text));
    let text =
        format!("version = 1\n\n[[source]]\nname = {name}\nkind = {kind}\nurl = {url}\n{}", found.keys);
    let publishing = if args.snapshot { SNAPSHOT_TABLE } else { "" };
    let with_keys = |more: &str| ConfigFile::parse(format!("{text}{more}{}{publishing}", found.tables));
    let mut file = with_keys("").context("the URL or the name will not do")?;
    if args.no_check {
        return Ok(file);
    }
    let mut report = check::try_sources(&file, args.query.as_deref())?;
    if !report.settings.is_empty() {
        let settings = report.settings.join("\n");
        eprintln!("\nAdding these to the config, and trying again:\n{settings}\n");
        file = with_keys(&format!("{settings}\n"))?;
        report = check::try_sources(&file, args.query.as_deref())?;
    }
    ensure!(
        report.failures == 0,
        "{} of the checks failed, so nothing was written. Mend that, or add --no-check",
        report.failures
    );
    Ok(file)
}
