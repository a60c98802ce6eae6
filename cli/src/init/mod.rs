//! `vitrine init`: a small folder that `wrangler deploy` accepts.

mod folder;
mod questions;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::build::Target;
use crate::cloudflare::WRANGLER;
use crate::config_file::ConfigFile;
use crate::export::{self, quoted};
use crate::{build, check};
use folder::{CONFIG, Folder, SECRETS};
use questions::Origin;

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write
    #[arg(value_name = "DIR", default_value = "search")]
    dir: PathBuf,
    /// The repository's address. Without this or --export, you are asked
    #[arg(long, conflicts_with_all = ["export", "upgrade"])]
    url: Option<String>,
    /// The kind of repository [default: ibase]
    #[arg(long, value_parser = clap::builder::PossibleValuesParser::new(vitrine_shared::config::Kind::NAMES))]
    kind: Option<String>,
    /// The source's name, which shared links and the secrets' names hold
    #[arg(long, default_value = "collection")]
    name: String,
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
            let file = source_config(args, &url, &kind)?;
            folder.write(CONFIG, &file.text)?;
            folder.write(WRANGLER, folder.wrangler_config(true))?;
            folder.install_worker(&file, args.force)?;
        }
        Origin::Export(path) => {
            let export = export::Args { files: vec![path], config: None }.open()?;
            let mapping = build::write_export(&export, Target { folder: &folder.assets(), url: None })?;
            folder.write(CONFIG, format!("version = 1\n\n{mapping}"))?;
            folder.write(WRANGLER, folder.wrangler_config(false))?;
            folder.install_static_headers()?;
        }
    }
    finish(&folder)
}

fn upgrade(args: &Args, folder: &Folder) -> Result<()> {
    let config = args.dir.join(CONFIG);
    let file = ConfigFile::read(&config).context("there is nothing to upgrade")?;
    if !file.config.sources.is_empty() {
        folder.install_worker(&file, false)?;
    } else {
        let export = args
            .export
            .clone()
            .context("this folder holds a static site: add --export FILE to build it again")?;
        let export = export::Args { files: vec![export], config: Some(config) }.open()?;
        build::write_export(&export, Target { folder: &folder.assets(), url: None })?;
    }
    finish(folder)
}

fn finish(folder: &Folder) -> Result<()> {
    let file = ConfigFile::read(&folder.path().join(CONFIG))?;
    let mut report = check::Report::default();
    report.folder(folder.path(), &file.config);
    ensure!(report.failures == 0, "the folder is written, but Cloudflare's free plan would refuse it");
    say_what_is_next(folder, Some(&file).filter(|file| !file.config.sources.is_empty()))
}

/// The config, with whatever the checks found that the repository needs.
fn source_config(args: &Args, url: &str, kind: &str) -> Result<ConfigFile> {
    let [name, kind, url] = [&args.name, kind, url].map(quoted);
    let mut file =
        ConfigFile::parse(format!("version = 1\n\n[[source]]\nname = {name}\nkind = {kind}\nurl = {url}\n"))
            .context("the URL or the name will not do")?;
    if args.no_check {
        return Ok(file);
    }
    let mut report = check::try_sources(&file, args.query.as_deref())?;
    if !report.settings.is_empty() {
        let settings = report.settings.join("\n");
        eprintln!("\nAdding these to the config, and trying again:\n{settings}\n");
        file = ConfigFile::parse(format!("{}{settings}\n", file.text))?;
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
    let dir = for_a_shell(folder.path());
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

fn for_a_shell(path: &Path) -> String {
    let text = path.display().to_string();
    let is_plain = text
        .chars()
        .all(|c| c.is_alphanumeric() || "/._-".contains(c) || (cfg!(windows) && "\\:".contains(c)));
    match text {
        _ if is_plain => text,
        _ if cfg!(windows) => format!("\"{text}\""),
        _ => format!("'{}'", text.replace('\'', "'\\''")),
    }
}
