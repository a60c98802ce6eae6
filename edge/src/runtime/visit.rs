//! One request, and the one line that is logged for it.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use js_sys::Reflect;
use serde::Serialize;
use vitrine_shared::budget::{Budget, Share};
use vitrine_shared::config::Config;
use vitrine_shared::{Error, limits};
use wasm_bindgen_futures::JsFuture;
use worker::Context;

use super::reply::{CACHE_HEADER, Reply};
use super::waiting::{Release, before, now};
use crate::Millis;
use crate::queue::Rank;
use crate::room::Claim;

const DETAIL_CHARS: usize = 500;
/// The Worker's own page also holds the widget, which must not be kept waiting long.
const PAGE_WAIT_SECONDS: f64 = 2.0;
/// A count on the context, which outlasts a reset of the wasm.
const CALLS_MADE: &str = "vitrineCalls";

/// The line is written when the last `Rc` goes, so it tells of work done behind the reply too.
pub struct Visit {
    pub method: String,
    url: String,
    request: web_sys::Request,
    context: Context,
    started: Millis,
    line: RefCell<LogLine>,
    alive: RefCell<Option<Release>>,
    budget: OnceCell<Budget>,
    claims: RefCell<Vec<Claim>>,
    language: RefCell<String>,
}

/// No visitor's address, header or query goes in here.
#[derive(Default, Serialize)]
struct LogLine {
    route: &'static str,
    status: u16,
    ms: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    cache: Option<String>,
    upstream_calls: u32,
    /// Those, and calls to the cache.
    subrequests: u32,
    /// With a status of 200, this is why a refresh failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'static str>,
    #[serde(skip_serializing_if = "String::is_empty")]
    detail: String,
    wasm_kb: usize,
}

impl Visit {
    pub fn new(request: web_sys::Request, context: Context) -> Self {
        let line = RefCell::new(LogLine { route: "other", ..LogLine::default() });
        Self {
            method: request.method(),
            url: request.url(),
            request,
            context,
            started: now(),
            line,
            alive: RefCell::default(),
            budget: OnceCell::new(),
            claims: RefCell::default(),
            language: RefCell::default(),
        }
    }

    pub fn origin(&self) -> &str {
        let path_start = self.url.match_indices('/').nth(2).map_or(self.url.len(), |(at, _)| at);
        &self.url[..path_start]
    }

    pub fn path(&self) -> &str {
        self.url[self.origin().len()..].split('?').next().unwrap_or_default()
    }

    pub fn query_string(&self) -> &str {
        self.url.split_once('?').map_or("", |(_, query)| query)
    }

    /// The one that the reply is to be in, once its route has said.
    pub fn language(&self) -> String {
        self.language.borrow().clone()
    }

    pub fn speak(&self, lang: &str) {
        self.language.replace(lang.into());
    }

    /// A page or a sitemap is taken to be a crawler's, unless a browser says that a person asked for it.
    pub fn rank(&self) -> Rank {
        let is_crawled = matches!(self.line.borrow().route, "page" | "sitemap");
        if is_crawled && self.header("Sec-Fetch-User").is_none() { Rank::Crawler } else { Rank::Visitor }
    }

    pub fn header(&self, name: &str) -> Option<String> {
        self.request.headers().get(name).ok().flatten()
    }

    /// Lets this request run to its end even if the visitor leaves, since others may wait on it.
    pub fn outlive_visitor(&self) {
        if self.alive.borrow().is_none() {
            let (release, promise) = Release::with_promise();
            let _ = self.js_context().wait_until(&promise);
            self.alive.replace(Some(release));
        }
    }

    /// Runs `work` without holding up the reply.
    pub fn behind(&self, work: impl Future<Output = ()> + 'static) {
        self.context.wait_until(work);
    }

    /// The result of `work`, if it comes in time. If not, `work` still finishes behind the reply.
    pub async fn wait_a_while_for<T: 'static>(
        &self,
        seconds: f64,
        work: impl Future<Output = T> + 'static,
    ) -> Option<T> {
        let (outcome, (release, done)) = (Rc::new(Cell::new(None)), Release::with_promise());
        let slot = outcome.clone();
        self.behind(async move {
            slot.set(Some(work.await));
            drop(release);
        });
        before(now() + seconds * 1000.0, JsFuture::from(done)).await;
        outcome.take()
    }

    /// How many seconds it waits for a stale answer to be refreshed, so as to learn whether that fails.
    pub fn wait_for_refresh(&self) -> Option<f64> {
        if self.query_string().split('&').any(|pair| pair == "wait=1") {
            Some(limits::TIMEOUT_SECONDS)
        } else {
            (self.line.borrow().route == "home").then_some(PAGE_WAIT_SECONDS)
        }
    }

    fn js_context(&self) -> &worker::worker_sys::Context {
        self.context.as_ref()
    }

    /// A part of this request's calls, for one answer.
    pub fn share_of_calls(&self, config: &Config) -> Share {
        let budget = self.budget.get_or_init(|| {
            let made =
                Reflect::get(self.js_context(), &CALLS_MADE.into()).ok().and_then(|made| made.as_f64());
            let made = made.unwrap_or(0.0) as u32;
            self.line.borrow_mut().subrequests = made;
            Budget::new(config.subrequests.saturating_sub(made), config.sources.len())
        });
        budget.share()
    }

    /// Keeps `claim` until all of this request's work is done.
    pub fn hold(&self, claim: Claim) {
        self.claims.borrow_mut().push(claim);
    }

    pub fn log_subrequest(&self) {
        let mut line = self.line.borrow_mut();
        line.subrequests += 1;
        let _ = Reflect::set(self.js_context(), &CALLS_MADE.into(), &line.subrequests.into());
    }

    pub fn log_route(&self, route: &'static str) {
        self.line.borrow_mut().route = route;
    }

    pub fn log_upstream_call(&self) {
        self.line.borrow_mut().upstream_calls += 1;
        self.log_subrequest();
    }

    pub fn log_error(&self, error: &Error) {
        let mut line = self.line.borrow_mut();
        line.error = Some(error.code.name());
        line.detail = error.detail.chars().take(DETAIL_CHARS).collect();
    }

    pub fn log_reply(&self, reply: &Reply) {
        let mut line = self.line.borrow_mut();
        line.status = reply.status;
        line.ms = (now() - self.started) as u32;
        line.cache =
            reply.headers.iter().find(|(name, _)| *name == CACHE_HEADER).map(|(_, value)| value.clone());
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        let line = self.line.get_mut();
        line.wasm_kb = core::arch::wasm32::memory_size::<0>() * 64;
        web_sys::console::log_1(&serde_json::to_string(line).unwrap_or_default().into());
    }
}
