//! Asks the edge, and remembers its last few answers for Back, Forward and the page fetched ahead.

use std::cell::RefCell;

use gloo_net::http::Request;
use js_sys::{Date, Promise};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::{AbortSignal, Response};

use super::host::Host;
use super::json::Json;

const REMEMBERED_ANSWERS: usize = 12;
/// As long as the edge lets a browser keep an answer.
const REMEMBERED_MS: f64 = 60_000.0;
/// Longer than any time-out that the edge can have.
const TIMEOUT_MS: u32 = 30_000;

/// The code for when no answer of the edge's own arrived.
pub const NETWORK: &str = "network";

pub struct Failure {
    pub code: String,
    pub message: String,
}

struct Remembered {
    url: String,
    asked_at: f64,
    json: Promise,
}

thread_local! {
    static ANSWERS: RefCell<Vec<Remembered>> = const { RefCell::new(Vec::new()) };
}

pub async fn get(host: &Host, url: &str) -> Result<Json, Failure> {
    let outcome = match JsFuture::from(remembered_or_new(host, url)).await.map(Json) {
        Ok(json) if !json.flag("error") => Ok(json),
        Ok(json) => Err(Failure {
            code: json.member("error").text("code"),
            message: json.member("error").text("message"),
        }),
        Err(_) => Err(Failure { code: NETWORK.into(), message: String::new() }),
    };
    if !outcome.as_ref().is_ok_and(|json| !json.flag("stale")) {
        ANSWERS.with_borrow_mut(|answers| answers.retain(|answer| answer.url != url));
    }
    outcome
}

fn remembered_or_new(host: &Host, url: &str) -> Promise {
    ANSWERS.with_borrow_mut(|answers| {
        let now = Date::now();
        answers.retain(|answer| now - answer.asked_at < REMEMBERED_MS);
        if let Some(answer) = answers.iter().find(|answer| answer.url == url) {
            return answer.json.clone();
        }
        if answers.len() == REMEMBERED_ANSWERS {
            answers.remove(0);
        }
        let json = future_to_promise(fetch_json(host.own_response(url), url.to_owned()));
        answers.push(Remembered { url: url.to_owned(), asked_at: now, json: json.clone() });
        json
    })
}

/// A plain GET with no headers of its own, so that it needs no preflight.
async fn fetch_json(own: Option<Promise>, url: String) -> Result<JsValue, JsValue> {
    let response: Response = match own {
        Some(response) => JsFuture::from(response).await?.unchecked_into(),
        None => {
            let request = Request::get(&url).abort_signal(Some(&AbortSignal::timeout_with_u32(TIMEOUT_MS)));
            request.send().await.map_err(|_| JsValue::NULL)?.into()
        }
    };
    let json = Json(JsFuture::from(response.json()?).await?);
    // Some other server's JSON error must not pass for an empty answer.
    if response.ok() || json.flag("error") { Ok(json.0) } else { Err(json.0) }
}
