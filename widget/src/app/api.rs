//! Gets the JSON at an address: from the Worker, or from the promise that the host has of it.

use gloo_net::http::Request;
use js_sys::Promise;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortSignal, RequestCache, Response};

use super::json::Json;

/// Longer than any time-out that the edge can have.
const TIMEOUT_MS: u32 = 30_000;

/// `None` if no answer of the edge's own arrived.
pub async fn get(url: &str, promised: Option<Promise>, is_anew: bool) -> Option<Json> {
    match promised {
        Some(promise) => resolved(promise).await.map(Json),
        None => from_worker(url, is_anew).await,
    }
}

pub async fn resolved(promise: Promise) -> Option<JsValue> {
    JsFuture::from(promise).await.ok()
}

/// A plain GET with no headers of its own, so that it needs no preflight.
async fn from_worker(url: &str, is_anew: bool) -> Option<Json> {
    let request = Request::get(url)
        .cache(if is_anew { RequestCache::NoCache } else { RequestCache::Default })
        .abort_signal(Some(&AbortSignal::timeout_with_u32(TIMEOUT_MS)));
    let response: Response = request.send().await.ok()?.into();
    let json = Json(resolved(response.json().ok()?).await?);
    // Some other server's JSON error must not pass for an empty answer.
    (response.ok() || json.flag("error")).then_some(json)
}
