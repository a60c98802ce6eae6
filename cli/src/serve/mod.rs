//! `vitrine serve`: an iBase REST server over a collection file.

mod arguments;
mod catalogue;
mod criteria;
mod files;
mod records;

use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use anyhow::Result;
use axum::Router;
use axum::extract::{RawQuery, State};
use axum::http::{HeaderMap, header};
use axum::response::IntoResponse;
use axum::routing::get;
use vitrine_shared::sources::ibase::{self, Details, Fault, FaultKind, Page, Reply};

pub use catalogue::Catalogue;
use criteria::Criteria;

use crate::listen;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    export: crate::export::Args,
    /// 0 takes any free port
    #[arg(long, value_name = "N", default_value_t = 8081)]
    port: u16,
    /// The address to listen on
    #[arg(long, value_name = "IP", default_value_t = listen::LOOPBACK)]
    host: IpAddr,
    #[command(flatten)]
    behaviour: Behaviour,
}

#[derive(clap::Args, Default)]
pub struct Behaviour {
    /// Where clients reach this server, for the links in replies [default: the request's Host]
    #[arg(long, value_name = "URL")]
    public_url: Option<url::Url>,
    /// Accept only these page sizes [default: 1 to 1000]
    #[arg(long, value_name = "N,N", value_delimiter = ',')]
    page_sizes: Vec<u32>,
    /// Refuse criteria shorter than this
    #[arg(long, value_name = "N", default_value_t = 1)]
    min_criteria: usize,
    /// Be slow: wait this long before each search's reply
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 0)]
    delay: u64,
    /// Be flaky: answer every Nth search with a system error
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    fail_every: Option<u64>,
}

struct Server {
    catalogue: Catalogue,
    behaviour: Behaviour,
    searches: AtomicU64,
}

pub async fn run(args: Args) -> Result<()> {
    let catalogue = tokio::task::spawn_blocking(move || Catalogue::load(&args.export)).await??;
    let (listener, origin) = listen::bind(args.host, args.port).await?;
    eprintln!(
        "For vitrine.toml:\n\n{}\nThe repository is running. Ctrl-C stops it.",
        catalogue.source_config(&origin)
    );
    println!("{origin}/search");
    Ok(axum::serve(listener, router(catalogue, args.behaviour)).await?)
}

pub fn router(catalogue: Catalogue, behaviour: Behaviour) -> Router {
    Router::new()
        .route("/search", get(search))
        .route("/media/{id}/{kind}/{number}", get(files::send))
        .with_state(Arc::new(Server { catalogue, behaviour, searches: AtomicU64::new(0) }))
}

async fn search(
    State(server): State<Arc<Server>>,
    headers: HeaderMap,
    RawQuery(query): RawQuery,
) -> impl IntoResponse {
    let number = server.searches.fetch_add(1, Ordering::Relaxed) + 1;
    tokio::time::sleep(Duration::from_millis(server.behaviour.delay)).await;
    let base = match &server.behaviour.public_url {
        Some(url) => url.as_str().trim_end_matches('/').to_owned(),
        None => format!(
            "http://{}",
            headers.get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or("localhost")
        ),
    };
    let page = if server.behaviour.fail_every.is_some_and(|every| number.is_multiple_of(every)) {
        Err(FaultKind::Internal.fault("This failure was asked for with --fail-every"))
    } else {
        tokio::task::block_in_place(|| server.page(&query.unwrap_or_default(), &base))
    };
    // The protocol gives errors no HTTP status, and old clients read only the body.
    (
        [(header::CONTENT_TYPE, "text/xml; charset=utf-8")],
        ibase::write(&page.map_or_else(Reply::Fault, Reply::Page)),
    )
}

impl Server {
    fn page(&self, query: &str, base: &str) -> Result<Page, Fault> {
        let request = arguments::parse(query, &self.behaviour)?;
        let matches = self.catalogue.find(&Criteria::parse(&request.criteria)?, &request.item_type)?;
        let size = request.results_per_page as usize;
        let start = (request.page_index as usize).saturating_mul(size);
        if start >= matches.len() && request.page_index > 0 {
            return Err(FaultKind::InvalidPageIndex.fault(format!("There are {} results", matches.len())));
        }
        let record = |position: &usize| records::record(&self.catalogue, *position, request.details, base);
        Ok(Page {
            items: matches.iter().skip(start).take(size).map(record).collect(),
            results: matches.len() as u32,
            page_index: request.page_index,
            results_per_page: request.results_per_page,
            brief: request.details == Details::Brief,
            criteria: request.criteria,
        })
    }
}
