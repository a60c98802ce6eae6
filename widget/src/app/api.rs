//! Asks the edge, and remembers its last few answers for Back, Forward and the page fetched ahead.

use std::cell::RefCell;

use gloo_net::http::Request;
use js_sys::{Date, Promise, Reflect};
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::{AbortSignal, Response};

use super::host::Host;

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

pub fn parse<T: DeserializeOwned>(json: &JsValue) -> Result<T, Failure> {
    serde_wasm_bindgen::from_value(json.clone()).map_err(|_| no_answer())
}

pub async fn get(host: &Host, url: &str) -> Result<JsValue, Failure> {
    let outcome =
        JsFuture::from(remembered_or_new(host, url)).await.map_err(|_| no_answer()).and_then(|json| {
            let error = member(&json, "error");
            let text = |name| member(&error, name).as_string().unwrap_or_default();
            if error.is_object() {
                Err(Failure { code: text("code"), message: text("message") })
            } else {
                Ok(json)
            }
        });
    if !outcome.as_ref().is_ok_and(|json| member(json, "stale").is_falsy()) {
        ANSWERS.with_borrow_mut(|answers| answers.retain(|answer| answer.url != url));
    }
    outcome
}

fn member(json: &JsValue, name: &str) -> JsValue {
    Reflect::get(json, &name.into()).unwrap_or_default()
}

fn no_answer() -> Failure {
    Failure { code: NETWORK.into(), message: String::new() }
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
        let json = future_to_promise(fetch_json(host.early_response(url), url.to_owned()));
        answers.push(Remembered { url: url.to_owned(), asked_at: now, json: json.clone() });
        json
    })
}

/// A plain GET with no headers of its own, so that it needs no preflight.
async fn fetch_json(early: Option<Promise>, url: String) -> Result<JsValue, JsValue> {
    let response: Response = match early {
        Some(response) => JsFuture::from(response).await?.unchecked_into(),
        None => {
            let request = Request::get(&url).abort_signal(Some(&AbortSignal::timeout_with_u32(TIMEOUT_MS)));
            request.send().await.map_err(|_| JsValue::NULL)?.into()
        }
    };
    let json = JsFuture::from(response.json()?).await?;
    // Some other server's JSON error must not pass for an empty answer.
    if response.ok() || member(&json, "error").is_object() { Ok(json) } else { Err(json) }
}
