//! A response on its way out.

use js_sys::Uint8Array;
use serde_json::json;
use vitrine_shared::config::{CacheConfig, Config};
use vitrine_shared::{Code, Error};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Headers, Response, ResponseInit};

use super::visit::Visit;
use super::waiting::now;
use crate::answer::{Answer, etag_matches};
use crate::cors;

pub const JSON: &str = "application/json; charset=utf-8";
pub const CACHE_HEADER: &str = "X-Vitrine-Cache";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CacheStatus {
    Hit,
    Miss,
    Stale,
}

pub struct Reply {
    pub status: u16,
    pub headers: Vec<(&'static str, String)>,
    /// Bytes, a stream, or null.
    pub body: JsValue,
}

impl Reply {
    pub fn new(status: u16, body: impl Into<JsValue>) -> Self {
        Self { status, headers: vec![("X-Content-Type-Options", "nosniff".into())], body: body.into() }
    }

    pub fn json(status: u16, json: &[u8]) -> Self {
        Self::new(status, Uint8Array::from(json)).with("Content-Type", JSON)
    }

    /// For what changes only with the release or the config.
    pub fn fixed(text: &str, content_type: &'static str) -> Self {
        let reply = Self::new(200, Uint8Array::from(text.as_bytes()));
        reply.with("Content-Type", content_type).with("Cache-Control", "public, max-age=3600")
    }

    pub fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    pub fn with_cache_status(self, status: CacheStatus) -> Self {
        let name = match status {
            CacheStatus::Hit => "hit",
            CacheStatus::Stale => "stale",
            CacheStatus::Miss => "miss",
        };
        self.with(CACHE_HEADER, name)
    }

    pub fn answer(answer: &Answer, status: CacheStatus, visit: &Visit, cache: &CacheConfig) -> Self {
        let stale = status == CacheStatus::Stale;
        let etag = answer.etag(stale);
        let reply = match visit.header("If-None-Match") {
            Some(held) if etag_matches(&held, &etag) => Self::new(304, JsValue::NULL),
            _ => Self::json(200, &answer.body(stale)),
        };
        let reply = reply.with("ETag", etag).with("Cache-Control", answer.cache_control(now(), cache));
        reply.with_cache_status(status)
    }

    pub fn error(error: &Error, config: Option<&Config>) -> Self {
        let json = json!({ "error": { "code": error.code.name(), "message": error.message } });
        let reply =
            Self::json(error.code.status(), json.to_string().as_bytes()).with("Cache-Control", "no-store");
        let rate_period =
            config.and_then(|config| config.rate_limit.as_ref()).map_or(60, |limit| limit.period);
        let longest_pause = config.and_then(|config| config.sources.iter().map(|source| source.pause).max());
        match error.code {
            Code::RateLimited => reply.with("Retry-After", rate_period.to_string()),
            Code::SourceBusy => reply.with("Retry-After", longest_pause.unwrap_or(1).max(1).to_string()),
            Code::MethodNotAllowed => reply.with("Allow", cors::METHODS),
            _ => reply,
        }
    }

    pub fn preflight() -> Self {
        Self::new(204, JsValue::NULL)
            .with("Allow", cors::METHODS)
            .with("Access-Control-Allow-Methods", cors::METHODS)
            .with("Access-Control-Allow-Headers", "*")
            .with("Access-Control-Max-Age", "86400")
            .with("Cache-Control", "no-store")
    }

    pub fn into_response(self) -> Result<Response, JsValue> {
        let headers = Headers::new()?;
        for (name, value) in &self.headers {
            headers.set(name, value)?;
        }
        let init = ResponseInit::new();
        init.set_status(self.status);
        init.set_headers(&headers);
        // The constructor takes any kind of body, whichever of its bindings is named.
        Response::new_with_opt_buffer_source_and_init(Some(self.body.unchecked_ref()), &init)
    }
}
