//! `vitrine init`: a small folder that `wrangler deploy` accepts.

mod discovery;
mod folder;
mod questions;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use vitrine_export::quoted;

use crate::build::{Care, Harvesting, Target};
use crate::cloudflare::WRANGLER;
use crate::config_file::ConfigFile;

use crate::export;
use crate::{build, check, shell};
use discovery::Found;
use folder::{CONFIG, Folder, SCHEDULE, SECRETS};
use questions::Origin;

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
    /// Make a snapshot in place of a Worker, and write a job for GitHub Actions that renews it each night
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
}

pub fn run(args: &Args) -> Result<()> {
    let folder = Folder::new(&args.dir);
    if args.upgrade {
        return upgrade(args, &folder);
    }
    let taken = folder.taken().join(", ");
    ensure!(
        args.force || taken.is_empty(),
        "{} already has {taken}. Add --upgrade to keep your config, or --force to replace it",
        args.dir.display()
    );
    match questions::origin(args)? {
        Origin::Repository { url, kind } => {
            let file = source_config(args, &discovery::source(args, &url, kind.as_deref())?)?;
            let is_snapshot = args.schedule || file.config.sources[0].kind.is_only_harvested();
            folder.write(CONFIG, &file.text)?;
            folder.write(WRANGLER, folder.wrangler_config(!is_snapshot))?;
            if is_snapshot {
                write_snapshot(args, &folder, &file)?;
            } else {
                folder.install_worker(&file, args.force)?;
            }
        }
        Origin::Export(path) => {
            let export = export::Args { files: vec![path], config: None };
            folder.write(CONFIG, build::export_site(&export, &folder.assets())?)?;
            folder.write(WRANGLER, folder.wrangler_config(false))?;
            folder.install_static_headers()?;
        }
    }
    finish(&folder)
}

fn write_snapshot(args: &Args, folder: &Folder, file: &ConfigFile) -> Result<()> {
    folder.install_static_headers()?;
    folder.ignore_harvest()?;
    if args.schedule {
        folder.install_schedule(file)?;
    }
    let [config, assets] = [folder.path().join(CONFIG), folder.assets()].map(|path| shell::word(&path));
    let command = format!("npx vitrine build --config {config} --out {assets}");
    if !args.no_check {
        harvest(folder).with_context(|| format!("the config is written; to go on, run `{command}`"))?;
    }
    println!("\nThis harvests it into a snapshot, which needs no server:\n\n  {command}");
    match args.schedule {
        true => println!(
            "\n{SCHEDULE} does that each night. To start it, install Vitrine's tarball in the folder, push the folder \
             and the tarball to GitHub as a repository, and give that the secrets that the file names."
        ),
        false => println!("\nFor a job that does that each night, run this again with --schedule --force."),
    }
    Ok(())
}

fn harvest(folder: &Folder) -> Result<()> {
    let assets = folder.assets();
    build::harvest_site(
        &folder.path().join(CONFIG),
        Target::in_folder(&assets),
        &Harvesting::default(),
        &Care::default(),
    )
}

fn upgrade(args: &Args, folder: &Folder) -> Result<()> {
    let config = args.dir.join(CONFIG);
    let file = ConfigFile::read(&config).context("there is nothing to upgrade")?;
    let is_snapshot = !folder.has_worker() && folder.assets().join(vitrine_index::MANIFEST).exists();
    if !file.config.sources.is_empty() && is_snapshot {
        harvest(folder)?;
    } else if !file.config.sources.is_empty() {
        folder.install_worker(&file, false)?;
    } else {
        let export = args
            .export
            .clone()
            .context("this folder holds a static site: add --export FILE to build it again")?;
        build::export_site(&export::Args { files: vec![export], config: Some(config) }, &folder.assets())?;
    }
    finish(folder)
}

fn finish(folder: &Folder) -> Result<()> {
    let file = ConfigFile::read(&folder.path().join(CONFIG))?;
    let mut report = check::Report::default();
    report.folder(folder.path(), &file.config);
    ensure!(report.failures == 0, "the folder is written, but Cloudflare's free plan would refuse it");
    say_what_is_next(
        folder,
        Some(&file).filter(|file| !file.config.sources.is_empty() && folder.has_worker()),
    )
}

/// The config, with whatever the checks found that the repository needs.
fn source_config(args: &Args, found: &Found) -> Result<ConfigFile> {
    let [name, kind, url] = [&args.name, &found.kind, &found.url].map(|text| quoted(text));
    let text =
        format!("version = 1\n\n[[source]]\nname = {name}\nkind = {kind}\nurl = {url}\n{}", found.keys);
    let with_keys = |more: &str| ConfigFile::parse(format!("{text}{more}{}", found.tables));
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

fn say_what_is_next(folder: &Folder, worker: Option<&ConfigFile>) -> Result<()> {
    let mut out = std::io::stdout();
    let dir = shell::word(folder.path());
    writeln!(out, "\nThe folder {dir} is ready. Try it, then deploy it:\n")?;
    writeln!(out, "  npx wrangler dev --cwd {dir}")?;
    writeln!(
        out,
        "  npx wrangler deploy --cwd {dir}{}",
        worker.map(|_| format!(" --secrets-file {SECRETS}")).unwrap_or_default()
    )?;
    if let Some(file) = worker {
        writeln!(
            out,
            "\nSecrets go in {SECRETS} there; keep that file private. It has a new VITRINE_MEDIA_KEY unless you had one."
        )?;
        for source in &file.config.sources {
            let [username, password] = source.secret_names();
            writeln!(out, "If \"{}\" needs a log-in, add {username} and {password} to it.", source.name)?;
        }
    }
    writeln!(out, "\nThen paste this into your page, with the address that wrangler prints:\n")?;
    writeln!(
        out,
        "  <script type=\"module\" src=\"https://{}.YOUR-ACCOUNT.workers.dev/vitrine.js\"></script>",
        folder.worker_name()
    )?;
    writeln!(out, "  <vitrine-search></vitrine-search>")?;
    writeln!(out, "\nTo try it from outside: npx vitrine check --url THAT-ADDRESS")?;
    Ok(())
}
