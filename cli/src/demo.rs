//! `vitrine demo`: a repository, the Worker and a museum's page, each on an origin of its own.

use std::path::PathBuf;

use anyhow::Result;
use axum::Router;
use axum::http::{HeaderValue, Uri, header};
use axum::middleware::map_response;
use axum::response::{Redirect, Response};
use axum::routing::get;
use tower_http::services::ServeDir;

use crate::config_file::ConfigFile;
use crate::dev::Worker;
use crate::listen::{LOOPBACK, bind};
use crate::serve::{self, Behaviour, Catalogue};

#[derive(clap::Args)]
pub struct Args {
    /// A collection file to show in place of the sample
    file: Option<PathBuf>,
    /// The page's port; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8080)]
    port: u16,
}

pub async fn run(args: Args) -> Result<()> {
    let site = crate::installed::path("www")?;
    let (page_listener, page_origin) = bind(LOOPBACK, args.port).await?;
    let (repository_listener, repository_origin) = bind(LOOPBACK, 0).await?;

    let file = args.file.clone().unwrap_or_else(|| site.join("sample/collection.jsonl"));
    let export = crate::export::Args { files: vec![file], config: None };
    let catalogue = tokio::task::spawn_blocking(move || Catalogue::load(&export)).await??;
    let config = ConfigFile::parse(catalogue.source_config(&repository_origin))?;
    let repository = axum::serve(repository_listener, serve::router(catalogue, Behaviour::default()));
    let mut worker = Worker::start(&config, 0).await?;

    // The page asks its own origin for the script, and so needs no port written into it.
    let edge = worker.origin.clone();
    let to_edge = get(move |uri: Uri| async move { Redirect::temporary(&format!("{edge}{uri}")) });
    let mut pages = Router::new().route("/vitrine.js", to_edge.clone()).route("/v1/{*route}", to_edge);
    if args.file.is_some() {
        // The usual page says that its collection is invented.
        pages =
            pages.route_service("/", tower_http::services::ServeFile::new(site.join("own-collection.html")));
    }
    // The embed builder's snippets are pasted into other origins' pages.
    let open_to_all = map_response(async |mut response: Response| {
        response.headers_mut().insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, HeaderValue::from_static("*"));
        response
    });
    let pages = axum::serve(page_listener, pages.fallback_service(ServeDir::new(site)).layer(open_to_all));

    eprintln!(
        "Repository: {repository_origin}/search\nWorker:     {}\nCtrl-C stops them. Open the demo at:",
        worker.origin
    );
    println!("{page_origin}/");
    tokio::select! {
        outcome = repository => Ok(outcome?),
        outcome = pages => Ok(outcome?),
        outcome = worker.failure() => outcome,
    }
}
