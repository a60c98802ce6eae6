//! `vitrine build`: a search site for any static host.

mod harvest;
mod media;
mod pages;
mod palettes;
mod site;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use tower_http::services::ServeDir;
use vitrine_index::Index;
use vitrine_index::write::{Built, Options, build_in_batches};
use vitrine_shared::config::SearchConfig;
use vitrine_shared::{Item, Query};

use crate::config_file::{ConfigFile, Look};
use crate::export::{self, Export};
use crate::harvesters::Extent;
use crate::search::BuiltSite;
use crate::{installed, listen, progress};
use harvest::{Harvest, Harvested};
use media::Publisher;
use pages::Pages;
use site::Site;
pub use site::short_hash;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    export: export::Args,
    /// The folder to write. Files in it that Vitrine did not write are left alone
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Where the folder will be published. Also writes a page for each record, and sitemap.xml
    #[arg(long, value_name = "URL", value_parser = pages::parse_site_url)]
    site_url: Option<String>,
    /// Then show the site on this machine, and a page for reviewing its mapping, until Ctrl-C
    #[arg(long)]
    serve: bool,
    /// The port for --serve; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8080)]
    port: u16,
    #[command(flatten)]
    harvesting: Harvesting,
}

#[derive(clap::Args)]
pub struct Harvesting {
    /// With --config and no FILE, the sources are harvested. This is the pause before each call
    #[arg(long, value_name = "MILLISECONDS", default_value_t = Self::default().pause)]
    pause: u32,
    /// Let a harvest replace one that had over a quarter more records
    #[arg(long)]
    allow_shrink: bool,
    /// Ask an OAI-PMH source for every record, and not only for what has changed
    #[arg(long)]
    full: bool,
}

impl Default for Harvesting {
    fn default() -> Self {
        Self { pause: 250, allow_shrink: false, full: false }
    }
}

/// Where a site goes.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub folder: &'a Path,
    /// Given if the records are to have pages.
    pub url: Option<&'a str>,
}

impl Args {
    fn target(&self) -> Target<'_> {
        Target { folder: &self.out, url: self.site_url.as_deref() }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let export = match &args.export.config {
        Some(config) if args.export.files.is_empty() => {
            harvest_site(config, args.target(), &args.harvesting).map(|()| None)?
        }
        _ => Some(args.export.open()?),
    };
    if let Some(export) = &export {
        write_export(export, args.target())?;
    }
    eprintln!(
        "Done. Put the folder on any web host, and open its index.html there. To embed it in a page beside the folder:\n"
    );
    let name = args.out.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let tag = format!(
        "<script type=\"module\" src=\"{name}/vitrine.js\"></script>\n<vitrine-search></vitrine-search>"
    );
    if args.serve {
        eprintln!("{tag}\n");
        return listen::block_on(preview(&args.out, args.port, export));
    }
    println!("{tag}");
    Ok(())
}

pub fn harvest_site(config: &Path, target: Target, how: &Harvesting) -> Result<()> {
    let file = ConfigFile::read(config)?;
    let sources = file.sources()?;
    let mut harvest = Harvest::open(config, &file, Duration::from_millis(how.pause.into()))?;
    let Harvested { mut items, facets } =
        harvest.run(&sources, &file.config, if how.full { Extent::All } else { Extent::Changes })?;
    let (found, before) = (items.len(), BuiltSite::open(target.folder).map_or(0, |site| site.count));
    if !how.allow_shrink && (found == 0 || found * 5 < before * 4) {
        // Or the next run would only repeat these pages.
        harvest.finish();
        bail!(
            "the harvest has {found} records and the site has {before}, so the site is left as it is; if that is right, add --allow-shrink"
        );
    }
    let items_at = |places: Range<usize>| items[places].iter_mut().map(std::mem::take).collect();
    write_site(
        target,
        &file.look(),
        found,
        Options { facet_fields: &facets, ..options(&file.config.search) },
        items_at,
    )?;
    harvest.finish();
    Ok(())
}

/// Returns the mapping that was used, as an `[export]` table.
pub fn write_export(export: &Export, target: Target) -> Result<String> {
    export.publish(BuiltSite::open(target.folder).as_ref(), |collection| {
        let (facet_fields, facet_names) = collection.facets();
        let column_names = export.column_names();
        let options = Options {
            facet_fields: &facet_fields,
            facet_names: &facet_names,
            column_names: &column_names,
            ..options(&export.search)
        };
        write_site(target, &export.look, collection.len(), options, |places| collection.items_at(places))?;
        Ok(collection.mapping())
    })
}

fn options(search: &SearchConfig) -> Options<'_> {
    Options {
        language: search.language,
        synonyms: &search.synonyms,
        has_related_words: search.related_words,
        ..Options::default()
    }
}

fn write_site(
    Target { folder, url }: Target,
    look: &Look,
    count: usize,
    options: Options,
    mut items_at: impl FnMut(Range<usize>) -> Vec<Item> + Send,
) -> Result<()> {
    let mut files = installed::files("site")?;
    let in_site = || format!("cannot write {}", folder.display());
    let site = Site::open(folder).with_context(in_site)?;
    let progress = progress::start("Indexing", Some(count));
    let mut publisher = Publisher::new(&site, &progress);
    let published_at = |places: Range<usize>| {
        let mut items = items_at(places);
        publisher.publish(&mut items)?;
        progress.inc(items.len() as u64);
        anyhow::Ok(items)
    };
    let described = vitrine_index::Site {
        url: url.unwrap_or_default().into(),
        name: look.site.name.clone(),
        notice: look.site.notice.clone(),
    };
    let palette_of = |item: &Item| palettes::of(item, folder);
    let options = Options { site: Some(&described), palette_of: Some(&palette_of), ..options };
    let mut built = build_in_batches(count, options, published_at).with_context(in_site)?;
    built.add_opening(&pollster::block_on(opening_answers(&built))?);
    progress.finish_and_clear();
    publisher.report();

    if let Some(url) = url {
        Pages::new(&site, &built, &look.renderer()?, url, count)?.write(&mut files).with_context(in_site)?;
    }
    files.extend(built.files);
    let progress = progress::start("Writing", None);
    let file_count = site.finish(&files, built.manifest.as_bytes()).with_context(in_site)?;
    progress.finish_and_clear();
    let megabytes = files.values().map(Vec::len).sum::<usize>() as f64 / 1e6;
    let facets = if built.facets.is_empty() {
        "no facets".into()
    } else {
        format!("the facets {}", built.facets.join(", "))
    };
    eprintln!("Wrote {} files, {megabytes:.1} MB, with {facets}.", files.len() + 1);
    if url.is_some() {
        pages::warn_of_limits(file_count);
    }
    Ok(())
}

/// By route.
async fn opening_answers(built: &Built) -> Result<Vec<u8>> {
    let index = Index::new(String::new());
    let (about, search) = (index.about(built).await?, index.search(built, &Query::default()).await?);
    Ok(serde_json::to_vec(&serde_json::json!({ "about": about, "search": search }))?)
}

async fn preview(folder: &Path, port: u16, export: Option<Export>) -> Result<()> {
    let (listener, origin) = listen::bind(listen::LOOPBACK, port).await?;
    let mut router = axum::Router::new();
    if let Some(export) = export {
        eprintln!("Review what is published, and change it, at {origin}{}", export::review::PATH);
        router = export::review::router(export);
    }
    eprintln!("Ctrl-C stops the preview. Open it at:");
    println!("{origin}/");
    Ok(axum::serve(listener, router.fallback_service(ServeDir::new(folder))).await?)
}
