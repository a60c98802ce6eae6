//! `vitrine build`: a search site for any static host.

mod harvest;
mod media;
mod site;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use tower_http::services::ServeDir;

use crate::config_file::ConfigFile;
use crate::export::{self, Export};
use crate::{installed, listen, search};
use harvest::Harvest;
use site::Site;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    export: export::Args,
    /// The folder to write. Files in it that Vitrine did not write are left alone
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Then show the site on this machine, until Ctrl-C
    #[arg(long)]
    serve: bool,
    /// The port for --serve; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8080)]
    port: u16,
    /// With --config and no FILE, the sources are harvested. This is the pause before each call
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 250)]
    pause: u32,
    /// Let a harvest replace one that had over a quarter more records
    #[arg(long)]
    allow_shrink: bool,
}

pub fn run(args: &Args) -> Result<()> {
    match &args.export.config {
        Some(config) if args.export.files.is_empty() => harvest_site(args, config)?,
        _ => write_site(args.export.read()?, &args.out)?,
    }
    eprintln!(
        "Done. Put the folder on any web host, and open its index.html there. To embed it in a page beside the folder:\n"
    );
    let name = args.out.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let tag = format!(
        "<script type=\"module\" src=\"{name}/vitrine.js\"></script>\n<vitrine-search></vitrine-search>"
    );
    if args.serve {
        eprintln!("{tag}\n\nCtrl-C stops the preview. Open it at:");
        return listen::block_on(preview(&args.out, args.port));
    }
    println!("{tag}");
    Ok(())
}

fn harvest_site(args: &Args, config: &Path) -> Result<()> {
    let file = ConfigFile::read(config)?;
    let sources = file.sources()?;
    let mut harvest = Harvest::open(config, &file, Duration::from_millis(args.pause.into()))?;
    let export = harvest.run(&sources)?;
    let (found, before) = (export.items.len(), search::items_in(&args.out));
    if !args.allow_shrink && (found == 0 || found * 5 < before * 4) {
        // Or the next run would only repeat these pages.
        harvest.finish();
        bail!(
            "the harvest has {found} records and the site has {before}, so the site is left as it is; if that is right, add --allow-shrink"
        );
    }
    write_site(export, &args.out)?;
    harvest.finish();
    Ok(())
}

pub fn write_site(Export { mut items, facets, .. }: Export, folder: &Path) -> Result<()> {
    let mut files = installed::files("site")?;
    let in_site = || format!("cannot write {}", folder.display());
    let site = Site::open(folder).with_context(in_site)?;
    media::publish(&mut items, &site).with_context(in_site)?;

    eprintln!("Indexing {} items", items.len());
    let built = vitrine_index::write::build(&items, &facets);
    // Freeing every item takes longer than exiting does.
    std::mem::forget(items);
    files.extend(built.files);
    let (count, bytes) = (files.len() + 1, files.values().map(Vec::len).sum::<usize>());
    eprintln!(
        "Writing {count} files, {:.1} MB, with the facets {}",
        bytes as f64 / 1e6,
        built.facets.join(", ")
    );
    site.finish(&files, built.manifest.as_bytes()).with_context(in_site)
}

async fn preview(folder: &Path, port: u16) -> Result<()> {
    let (listener, origin) = listen::bind(listen::LOOPBACK, port).await?;
    println!("{origin}/");
    Ok(axum::serve(listener, axum::Router::new().fallback_service(ServeDir::new(folder))).await?)
}
