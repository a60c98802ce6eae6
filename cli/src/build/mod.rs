//! `vitrine build`: a search site for any static host.

mod care;
mod changes;
mod former;
mod from_export;
mod from_sources;
mod media;
mod pages;
mod palettes;
mod protections;
mod recovery;
mod report;
mod review;
mod site;
mod staging;
mod writing;

use std::path::{Path, PathBuf};

use anyhow::Result;
use tower_http::services::ServeDir;
use vitrine_shared::config::SiteConfig;

pub use care::Care;
pub use from_sources::{Harvesting, harvest_site};
pub use writing::Target;

use crate::export::{self, Opened};
use crate::{listen, plan};
use from_export::Build;
use protections::Protections;
use review::Review;
use writing::WithPages;

/// With no Worker there are no results without a script, and the element says so.
pub const STATIC_TAG: &str =
    "<vitrine-search><noscript>The search needs JavaScript.</noscript></vitrine-search>";

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    export: export::Args,
    /// The folder to write. Files in it that Vitrine did not write are left alone
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Where the folder will be published. Also writes a page for each record, and sitemap.xml
    #[arg(long, value_name = "URL", value_parser = SiteConfig::parse_url)]
    site_url: Option<String>,
    /// Write no record pages, and delete those that the site has
    #[arg(long, conflicts_with = "site_url")]
    no_pages: bool,
    /// Then show the site on this machine, and a page for reviewing what is published, until Ctrl-C
    #[arg(long)]
    serve: bool,
    /// The port for --serve; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8080)]
    port: u16,
    #[command(flatten)]
    care: Care,
    #[command(flatten)]
    harvesting: Harvesting,
}

impl Args {
    fn target(&self) -> Target<'_> {
        let unsaid = if self.no_pages { WithPages::None } else { WithPages::Unsaid };
        Target { folder: &self.out, pages: self.site_url.as_deref().map_or(unsaid, WithPages::At) }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let review = match &args.export.config {
        Some(config) if args.export.files.is_empty() => {
            harvest_site(config, args.target(), &args.harvesting, &args.care)?;
            None
        }
        _ => Some(build_for_review(args)?),
    };
    eprintln!(
        "Done. Put the folder on any web host, and open its index.html there. To embed it in a page beside the folder:\n"
    );
    let name = args.out.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let tag = format!("<script type=\"module\" src=\"{name}/vitrine.js\"></script>\n{STATIC_TAG}");
    if args.serve {
        eprintln!("{tag}\n");
        return listen::block_on(serve(&args.out, args.port, review));
    }
    println!("{tag}");
    Ok(())
}

fn protections_of(export: &export::Args, opened: &Opened) -> Protections {
    Protections::of(opened.file.as_ref().map(|file| &file.config).zip(export.config.as_deref()), false)
}

fn build_for_review(args: &Args) -> Result<Review> {
    let opened = args.export.open()?;
    let protections = protections_of(&args.export, &opened);
    args.care.check_first(&protections, &args.out, &args.export.files)?;
    let build =
        Build { opened: &opened, config: &opened.config, protections: &protections, target: args.target() };
    let (collection, faults) = build.run(&args.care)?;
    if !args.serve && opened.config.columns.is_none() {
        eprintln!("To look over what is published and save it as a plan, add --serve.");
    }
    let last_build = review::LastBuild::of(&collection, &faults);
    drop(collection);
    Ok(Review::new(opened, &args.export, &args.out, args.no_pages, last_build))
}

/// Returns the whole config that would do the same.
pub fn export_site(export: &export::Args, folder: &Path, care: &Care) -> Result<String> {
    let opened = export.open()?;
    let protections = protections_of(export, &opened);
    care.check_first(&protections, folder, &export.files)?;
    let build = Build {
        opened: &opened,
        config: &opened.config,
        protections: &protections,
        target: Target::in_folder(folder),
    };
    plan::whole_config(opened.file.as_ref().map(|file| file.text.as_str()), &build.run(care)?.0)
}

async fn serve(folder: &Path, port: u16, review: Option<Review>) -> Result<()> {
    let (listener, origin) = listen::bind(listen::LOOPBACK, port).await?;
    let mut router = axum::Router::new();
    if let Some(review) = review {
        eprintln!("Review what is published, and change it, at {origin}{}", review::PATH);
        router = review::router(review)?;
    }
    eprintln!("Ctrl-C stops the preview. Open it at:");
    println!("{origin}/");
    Ok(axum::serve(listener, router.fallback_service(ServeDir::new(folder))).await?)
}
