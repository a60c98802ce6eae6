//! `vitrine build`: a search site for any static host.

mod media;
mod site;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::{dev, export};
use site::Site;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    export: export::Args,
    /// The folder to write. Files in it that Vitrine did not write are left alone
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let mut files = BTreeMap::new();
    read_folder(&dev::built("site")?, "", &mut files)?;
    let export::Export { mut items, facets } = args.export.read()?;
    let in_site = || format!("cannot write {}", args.out.display());
    let site = Site::open(&args.out).with_context(in_site)?;
    media::publish(&mut items, &site).with_context(in_site)?;

    eprintln!("Indexing {} items", items.len());
    let built = vitrine_index::write::build(&items, &facets);
    files.extend(built.files);
    let (count, bytes) = (files.len() + 1, files.values().map(Vec::len).sum::<usize>());
    eprintln!(
        "Writing {count} files, {:.1} MB, with the facets {}",
        bytes as f64 / 1e6,
        built.facets.join(", ")
    );
    site.finish(&files, built.manifest.as_bytes()).with_context(in_site)?;

    eprintln!(
        "Done. Put the folder on any web host, and open its index.html there. To embed it in a page beside the folder:\n"
    );
    let name = args.out.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned();
    println!(
        "<script type=\"module\" src=\"{name}/vitrine.js\"></script>\n<vitrine-search></vitrine-search>"
    );
    // Freeing every item takes longer than exiting does.
    std::mem::forget(items);
    Ok(())
}

fn read_folder(folder: &Path, prefix: &str, files: &mut BTreeMap<String, Vec<u8>>) -> Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            read_folder(&entry.path(), &format!("{name}/"), files)?;
        } else {
            files.insert(name, std::fs::read(entry.path())?);
        }
    }
    Ok(())
}
