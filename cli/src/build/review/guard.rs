//! Keeps any other site's page from reading the review page, or saving through it.

use axum::extract::Request;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const PAGE_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; frame-src 'self'; \
                           img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const PREVIEW_POLICY: &str = "frame-ancestors 'self'";
const HEADERS: [(&str, &str); 5] = [
    ("cache-control", "no-store"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
];

pub async fn only_this_page(request: Request, next: Next) -> Response {
    if !is_allowed(request.method(), request.headers()) {
        return (
            StatusCode::FORBIDDEN,
            "Open this page at the address that `vitrine build --serve` printed.",
        )
            .into_response();
    }
    let policy = if request.uri().path().contains("/preview") { PREVIEW_POLICY } else { PAGE_POLICY };
    let mut response = next.run(request).await;
    for (name, value) in HEADERS.into_iter().chain([("content-security-policy", policy)]) {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn is_allowed(method: &Method, headers: &HeaderMap) -> bool {
    let header = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or("?"));
    // Another site can point its own name at this machine, and a browser would then let it read the page.
    let host = header("host").unwrap_or_default();
    let is_for_this_machine =
        ["127.0.0.1", "localhost"].contains(&host.split(':').next().unwrap_or_default());
    let is_from_here = header("origin").map(|origin| origin == format!("http://{host}"));
    let may_read = is_from_here != Some(false)
        && (matches!(header("sec-fetch-site"), None | Some("none" | "same-origin"))
            || header("sec-fetch-dest") == Some("document"));
    let only_reads = [Method::GET, Method::HEAD].contains(method);
    is_for_this_machine && if only_reads { may_read } else { is_from_here == Some(true) }
}
