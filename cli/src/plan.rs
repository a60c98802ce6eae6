//! `vitrine plan`, and the saving of a plan.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use toml_edit::DocumentMut;
use vitrine_export::Collection;
use vitrine_shared::config::FORMAT_VERSION;

use crate::config_file::read_text;
use crate::export;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    export: export::Args,
    /// Save it as this file, which may be the one given as --config
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let opened = args.export.open()?;
    let mut collection = opened.export.collection(&opened.config, None)?;
    collection.for_each_item(drop);
    eprint!("{}", collection.summary());
    let text = whole_config(opened.file.as_ref().map(|file| file.text.as_str()), &collection)?;
    let Some(out) = &args.out else { return Ok(std::io::stdout().write_all(text.as_bytes())?) };
    let is_the_config = args
        .export
        .config
        .as_ref()
        .is_some_and(|config| config.canonicalize().ok() == out.canonicalize().ok());
    ensure!(
        is_the_config || !out.exists(),
        "{} is there already. To keep what it says and add to it, give it as --config too",
        out.display()
    );
    save(out, &text)?;
    eprintln!("\nSaved. Build with --config {}", out.display());
    Ok(())
}

/// The `former` config, with the collection's plan as its `[export]`.
pub fn whole_config(former: Option<&str>, collection: &Collection) -> Result<String> {
    let mut document: DocumentMut = former.unwrap_or_default().parse()?;
    document.remove("export");
    let version = if document.contains_key("version") {
        String::new()
    } else {
        format!("version = {FORMAT_VERSION}\n")
    };
    Ok(format!("{}\n\n{}", format!("{version}{document}").trim(), collection.plan_text()))
}

/// What it replaces is kept as `NAME.bak`, since the owner's comments under `[export]` are not carried over.
pub fn save(path: &Path, text: &str) -> Result<()> {
    let beside = |ending: &str| PathBuf::from(format!("{}.{ending}", path.display()));
    let write = || {
        if read_text(path).is_ok_and(|former| former != text) {
            fs::copy(path, beside("bak"))?;
        }
        fs::write(beside("unfinished"), text)?;
        fs::rename(beside("unfinished"), path)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
