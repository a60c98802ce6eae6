//! Calls to a repository.

use std::rc::Rc;

use async_trait::async_trait;
use js_sys::Promise;
use vitrine_shared::budget::Share;
use vitrine_shared::config::SourceConfig;
use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::{Code, Error, limits};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortController, Headers, RequestCache, RequestInit, RequestRedirect, Response, WorkerGlobalScope,
};

use super::body::{Chunks, gathered, header, known_length};
use super::cache_api::CacheCall;
use super::isolate::{Isolate, Traffic};
use super::lane;
use super::visit::Visit;
use super::waiting::{before, now, wait_a_little};
use crate::answer::Answer;
use crate::{room, snapshot};

/// How long a call that nothing waits for may take.
const LATER_MS: f64 = 4_000.0;
/// Sent in place of the visitor's. It is the one that Cloudflare gives a Worker's calls to other zones.
const WORKER_ADDRESS: &str = "2a06:98c0:3600::103";
/// A reply that may hold a file needs room in memory beyond this size.
const LARGE_REPLY: usize = 512 * 1024;

/// How many times a file inside a reply is held while it is unwrapped.
const TIMES_HELD: u64 = 5;

pub struct Upstream<'a> {
    visit: &'a Rc<Visit>,
    isolate: &'a Isolate,
    config: &'a SourceConfig,
    share: Share,
    traffic: Traffic,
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
async fn open(visit: &Visit, request: &Request) -> Result<Response, Error> {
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
    headers.set("X-Real-IP", WORKER_ADDRESS)?;
    let init = RequestInit::new();
    // Otherwise it reads through the zone's cache, which no change of config purges.
    init.set_cache(RequestCache::NoStore);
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
        let Some((seconds, is_fit)) = request.keep else { return Ok(self.call(request, None).await?.0) };
        if let Some(body) = self.recall(&request.url).await {
            return Ok(Reply { status: 200, body, ..Reply::default() });
        }
        let (reply, _) = self.call(request, None).await?;
        if reply.status == 200 && is_fit(&reply.body) {
            self.keep(&request.url, reply.body.clone(), seconds).await;
        }
        Ok(reply)
    }

    async fn send_reading(&self, request: &Request, header: &str) -> Result<(Reply, Option<String>), Error> {
        self.call(request, Some(header)).await
    }

    fn budget(&self) -> Option<&Share> {
        Some(&self.share)
    }

    async fn recall(&self, key: &str) -> Option<Vec<u8>> {
        Some(self.cache_call().get_answer(&self.kept_key(key), |_| true).await?.json)
    }

    async fn keep(&self, key: &str, bytes: Vec<u8>, seconds: u32) {
        self.cache_call().put_answer(&self.kept_key(key), &Answer::new(bytes, now()), seconds).await;
    }

    fn send_later(&self, request: Request) {
        if self.share.left() == 0 || self.share.spend().is_err() {
            return;
        }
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
    pub fn new(
        visit: &'a Rc<Visit>,
        isolate: &'a Isolate,
        config: &'a SourceConfig,
        traffic: Traffic,
    ) -> Self {
        Self { visit, isolate, config, traffic, share: visit.share_of_calls(&isolate.settings.config) }
    }

    pub fn cache_call(&self) -> CacheCall {
        CacheCall::paid_from(&self.share, self.visit)
    }

    /// Returns once the headers have come.
    pub async fn open(&self, request: &Request) -> Result<Response, Error> {
        self.share.spend()?;
        match self.isolate.files.as_ref().filter(|_| self.config.url.as_str().starts_with(snapshot::FILES)) {
            Some(files) if request.url.starts_with(snapshot::FILES) => {
                self.visit.log_subrequest();
                let asked = files.fetch_with_str(&request.url).map_err(unreachable)?;
                Ok(JsFuture::from(asked).await.map_err(unreachable)?.unchecked_into())
            }
            _ => open(self.visit, request).await,
        }
    }

    fn kept_key(&self, key: &str) -> String {
        let path = format!("kept/{}", vitrine_shared::http::encode(key));
        self.isolate.settings.cache_key(self.visit.origin(), &path)
    }

    /// A file inside a reply cannot be streamed, and is held several times while it is unwrapped.
    async fn wait_for_room(&self, bytes: u64) {
        let (since, deadline) = (now(), lane::deadline(self.config));
        loop {
            match self.isolate.media_room.claim(bytes.min(room::BYTES), now()) {
                Some(claim) => return self.visit.hold(claim),
                None => wait_a_little(since, deadline).await,
            }
        }
    }

    /// `None` if it is too large.
    async fn body_of(&self, response: &Response) -> Result<Option<Vec<u8>>, JsValue> {
        let is_media = self.traffic == Traffic::Media;
        let length = known_length(response);
        if let Some(length) = length.filter(|length| *length <= limits::REPLY_BYTES as u64) {
            if is_media && length >= LARGE_REPLY as u64 {
                self.wait_for_room(TIMES_HELD * length).await;
            }
            return Ok(Some(gathered(response, length).await?.to_vec()));
        }
        let mut chunks = Chunks::of(response);
        if length.is_some() {
            return Ok(None);
        }
        if is_media && chunks.peek(LARGE_REPLY).await?.len() >= LARGE_REPLY {
            self.wait_for_room(room::BYTES).await;
        }
        Ok(Some(chunks.read(limits::REPLY_BYTES + 1).await?).filter(|body| body.len() <= limits::REPLY_BYTES))
    }

    async fn call(&self, request: &Request, wanted: Option<&str>) -> Result<(Reply, Option<String>), Error> {
        let calls = self.isolate.lane(self.config, Traffic::Calls);
        let _place = calls.wait_for_turn(self.config, self.visit.rank(), lane::deadline(self.config)).await?;
        let response = self.open(request).await?;
        let body = self.body_of(&response).await.map_err(unreachable)?;
        let body = body
            .ok_or_else(|| Error::with_detail(Code::SourceReplyTooLarge, "the reply is larger than 16 MB"))?;
        let reply = Reply {
            status: response.status(),
            content_type: header(&response, "Content-Type").unwrap_or_default(),
            location: header(&response, "Location"),
            body,
        };
        Ok((reply, wanted.and_then(|name| header(&response, name))))
    }
}
