//! Calls to a repository.

use std::rc::Rc;

use async_trait::async_trait;
use js_sys::Promise;
use vitrine_shared::config::SourceConfig;
use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::{Code, Error, limits};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, Headers, RequestInit, RequestRedirect, Response, WorkerGlobalScope};

use super::body::{Chunks, header, known_length};
use super::isolate::{Isolate, Traffic};
use super::visit::Visit;
use super::waiting::{before, now};
use super::{cache_api, lane};
use crate::answer::Answer;

/// How long a call that nothing waits for may take.
const LATER_MS: f64 = 4_000.0;

pub struct Upstream<'a> {
    visit: &'a Rc<Visit>,
    isolate: &'a Isolate,
    config: &'a SourceConfig,
}

/// Hangs up when a time-out drops the call before its headers came.
struct AbortOnDrop(Option<AbortController>);

impl Drop for AbortOnDrop {
    fn drop(&mut self) {
        self.0.iter().for_each(AbortController::abort);
    }
}

pub fn unreachable(cause: JsValue) -> Error {
    let message = cause.dyn_ref::<js_sys::Error>().map(|error| String::from(error.message()));
    Error::with_detail(Code::SourceUnreachable, message.unwrap_or_else(|| "the connection failed".into()))
}

/// Returns once the headers have come. Nothing of the visitor's request is passed on.
pub async fn open(visit: &Visit, request: &Request) -> Result<Response, Error> {
    visit.log_upstream_call();
    let mut abort = AbortOnDrop(AbortController::new().ok());
    let response = JsFuture::from(start(request, &abort).map_err(unreachable)?).await.map_err(unreachable)?;
    abort.0 = None;
    Ok(response.unchecked_into())
}

fn start(request: &Request, abort: &AbortOnDrop) -> Result<Promise, JsValue> {
    let headers = Headers::new()?;
    for (name, value) in &request.headers {
        headers.set(name, value)?;
    }
    let init = RequestInit::new();
    init.set_headers(&headers);
    if let Some(body) = &request.body {
        init.set_method("POST");
        init.set_body(&body.into());
    }
    init.set_redirect(RequestRedirect::Manual);
    init.set_signal(abort.0.as_ref().map(AbortController::signal).as_ref());
    Ok(js_sys::global().unchecked_into::<WorkerGlobalScope>().fetch_with_str_and_init(&request.url, &init))
}

#[async_trait(?Send)]
impl Http for Upstream<'_> {
    async fn send(&self, request: &Request) -> Result<Reply, Error> {
        let Some((seconds, is_fit)) = request.keep else { return self.call(request).await };
        let key = self
            .isolate
            .settings
            .cache_key(self.visit.origin(), &format!("kept/{}", vitrine_shared::http::encode(&request.url)));
        if let Some(kept) = cache_api::get_answer(&key, |_| true).await {
            return Ok(Reply { status: 200, body: kept.json, ..Reply::default() });
        }
        let reply = self.call(request).await?;
        if reply.status == 200 && is_fit(&reply.body) {
            cache_api::put_answer(&key, &Answer::new(reply.body.clone(), now()), seconds).await;
        }
        Ok(reply)
    }

    fn send_later(&self, request: Request) {
        let visit = self.visit.clone();
        self.visit.behind(async move {
            before(now() + LATER_MS, open(&visit, &request))
                .await
                .into_iter()
                .flatten()
                .for_each(|response| drop(Chunks::of(&response)));
        });
    }

    async fn sleep(&self, milliseconds: u32) {
        before(now() + f64::from(milliseconds), std::future::pending::<()>()).await;
    }

    fn now(&self) -> f64 {
        now() / 1000.0
    }
}

impl<'a> Upstream<'a> {
    pub fn new(visit: &'a Rc<Visit>, isolate: &'a Isolate, config: &'a SourceConfig) -> Self {
        Self { visit, isolate, config }
    }

    async fn call(&self, request: &Request) -> Result<Reply, Error> {
        let calls = self.isolate.lane(&self.config.name, Traffic::Calls);
        let _place = calls.wait_for_turn(self.config, lane::deadline(self.config)).await?;
        let too_large = || Error::with_detail(Code::SourceReplyTooLarge, "the reply is larger than 16 MB");
        let response = open(self.visit, request).await?;
        let chunks = Chunks::of(&response);
        if known_length(&response).is_some_and(|length| length > limits::REPLY_BYTES as u64) {
            return Err(too_large());
        }
        let body = chunks.read(limits::REPLY_BYTES + 1).await.map_err(unreachable)?;
        if body.len() > limits::REPLY_BYTES {
            return Err(too_large());
        }
        Ok(Reply {
            status: response.status(),
            content_type: header(&response, "Content-Type").unwrap_or_default(),
            location: header(&response, "Location"),
            body,
        })
    }
}
