//! The page on which an owner reviews the plan, changes it and saves it. It shows private columns, so it is
//! served only on this machine, and never written into the site.

mod guard;
mod preview;
mod session;
mod view;

use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use axum::Router;
use axum::extract::{Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use serde::Deserialize;
use tower_http::services::ServeDir;
use vitrine_export::Edit;

pub use session::{LastBuild, Review};

use super::report;
use preview::Preview;
use view::Opening;

pub const PATH: &str = "/_review";

struct Shared {
    review: Mutex<Review>,
    preview: Mutex<Preview>,
}

/// What the page's script sends.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Asked {
    edit: Option<Edit>,
    save: bool,
    open: Vec<Opening>,
}

pub fn router(review: Review) -> Result<Router> {
    let preview = Preview::new()?;
    let files = ServeDir::new(preview.folder());
    let shared = Arc::new(Shared { review: Mutex::new(review), preview: Mutex::new(preview) });
    let asset =
        |kind: &'static str, text: &'static str| get(async move || ([(header::CONTENT_TYPE, kind)], text));
    let previewing = Router::new()
        .fallback_service(files)
        .layer(middleware::from_fn_with_state(shared.clone(), refresh_preview));
    Ok(Router::new()
        .route(PATH, get(page).post(change))
        .route(&format!("{PATH}/page.js"), asset("text/javascript", include_str!("page.js")))
        .route(&format!("{PATH}/page.css"), asset("text/css", include_str!("page.css")))
        .route(&format!("{PATH}/vitrine.toml"), get(config))
        .route(&format!("{PATH}/doubts.csv"), get(doubts))
        .nest_service(&format!("{PATH}/preview"), previewing)
        .layer(middleware::from_fn(guard::only_this_page))
        .with_state(shared))
}

/// Reading an export again takes too long for the server's own threads.
async fn with_review<T: Send + 'static>(
    shared: Arc<Shared>,
    work: impl FnOnce(&mut Review) -> Result<T> + Send + 'static,
) -> Result<T, Response> {
    let work = move || work(&mut shared.review.lock().unwrap_or_else(PoisonError::into_inner));
    let outcome = tokio::task::spawn_blocking(work).await.map_err(Into::into).flatten();
    outcome.map_err(|error| (StatusCode::BAD_REQUEST, format!("{error:#}")).into_response())
}

async fn page(State(shared): State<Arc<Shared>>) -> Result<Html<String>, Response> {
    with_review(shared, |review| view::render("page.html", review, &[], "")).await.map(Html)
}

async fn change(State(shared): State<Arc<Shared>>, body: String) -> Result<Html<String>, Response> {
    let work = move |review: &mut Review| {
        let Asked { edit, save, open } = serde_json::from_str(&body)?;
        let edited = edit.map_or(Ok(()), |edit| review.edit(&edit));
        let outcome = edited.and_then(|()| if save { review.save() } else { Ok(()) });
        let refusal = outcome.err().map(|error| format!("{error:#}")).unwrap_or_default();
        view::render("plan.html", review, &open, &refusal)
    };
    with_review(shared, work).await.map(Html)
}

fn download(kind: &'static str, bytes: Vec<u8>) -> Response {
    ([(header::CONTENT_TYPE, kind), (header::CONTENT_DISPOSITION, "attachment")], bytes).into_response()
}

async fn config(State(shared): State<Arc<Shared>>) -> Result<Response, Response> {
    let text = with_review(shared, |review| review.whole_config(&review.collection()?)).await?;
    Ok(download("application/toml", text.into_bytes()))
}

async fn doubts(State(shared): State<Arc<Shared>>) -> Result<Response, Response> {
    let bytes = with_review(shared, |review| report::csv(&review.inspected()?.findings())).await?;
    Ok(download("text/csv", bytes))
}

/// The preview is built when its page is asked for, so that a choice is answered without waiting for it.
async fn refresh_preview(State(shared): State<Arc<Shared>>, request: Request, next: Next) -> Response {
    if request.uri().path() == "/" {
        let own = shared.clone();
        let refresh = move |review: &mut Review| {
            own.preview.lock().unwrap_or_else(PoisonError::into_inner).refresh(review)
        };
        if let Err(refusal) = with_review(shared, refresh).await {
            return refusal;
        }
    }
    next.run(request).await
}
