//! The page on which an owner reviews the mapping and changes it. It shows private columns, so it is
//! served only on this machine, and never written into the site.

mod choices;
mod view;

use std::sync::Arc;

use anyhow::Result;
use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;

use super::Export;

pub const PATH: &str = "/_review";
const POLICY: &str = "default-src 'none'; img-src * data:; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'";

pub fn router(export: Export) -> Router {
    Router::new().route(PATH, get(answer).post(answer)).with_state(Arc::new(export))
}

async fn answer(State(export): State<Arc<Export>>, headers: HeaderMap, form: String) -> Response {
    if !is_for_this_machine(&headers) {
        return (StatusCode::FORBIDDEN, "Open this page at 127.0.0.1.").into_response();
    }
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::CACHE_CONTROL, "no-store"),
        (header::REFERRER_POLICY, "same-origin"),
    ];
    match tokio::task::spawn_blocking(move || page(&export, &form)).await.map_err(Into::into).flatten() {
        Ok(page) => (headers, Html(page)).into_response(),
        Err(error) => (StatusCode::BAD_REQUEST, headers, format!("{error:#}\n\nGo back, and choose again."))
            .into_response(),
    }
}

/// Another site can point its own name at this machine, and would then be allowed to read the page.
fn is_for_this_machine(headers: &HeaderMap) -> bool {
    let host = headers.get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or_default();
    ["127.0.0.1", "localhost"].contains(&host.split(':').next().unwrap_or_default())
}

fn page(export: &Export, form: &str) -> Result<String> {
    let config = choices::applied(export, form)?;
    view::render(export.under(&config, None)?, !form.is_empty())
}
