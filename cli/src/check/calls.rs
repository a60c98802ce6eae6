//! What a search would cost a new isolate, against the free plan's limits.

use std::cell::{Cell, RefCell};

use async_trait::async_trait;
use vitrine_shared::config::{Config, Kind};
use vitrine_shared::http::{Http, Reply, Request, is_redirect};
use vitrine_shared::sources::Source;
use vitrine_shared::{Error, Query};

use super::report::Report;
use crate::http_client::HttpClient;

/// A look in the cache, and a write to it.
const CACHE_CALLS: u32 = 2;
/// Reading this much of a repository's replies takes about 10 ms of CPU time.
const BYTES_IN_TIME: usize = 400_000;
const OR_PAY: &str = "Or move to the paid plan, and set `subrequests = 1000` at the top of the config.";

struct Counter {
    client: HttpClient,
    calls: Cell<u32>,
    bytes: Cell<usize>,
    /// The first one's status and address.
    redirect: RefCell<Option<(u16, String)>>,
}

#[async_trait(?Send)]
impl Http for Counter {
    async fn send(&self, request: &Request) -> Result<Reply, Error> {
        Ok(self.send_reading(request, "").await?.0)
    }

    async fn send_reading(&self, request: &Request, header: &str) -> Result<(Reply, Option<String>), Error> {
        self.calls.set(self.calls.get() + 1);
        let (reply, value) = self.client.send_reading(request, header).await?;
        self.bytes.set(self.bytes.get() + reply.body.len());
        if let Some(to) = reply.location.as_ref().filter(|_| is_redirect(reply.status)) {
            let without_query = to.split('?').next().unwrap_or_default();
            self.redirect.borrow_mut().get_or_insert((reply.status, without_query.to_owned()));
        }
        Ok((reply, value))
    }

    fn send_later(&self, request: Request) {
        self.calls.set(self.calls.get() + 1);
        self.client.send_later(request);
    }

    async fn sleep(&self, milliseconds: u32) {
        self.client.sleep(milliseconds).await;
    }

    fn now(&self) -> f64 {
        self.client.now()
    }
}

/// Returns the calls that a first page takes.
pub fn check(source: &Source, word: Option<&str>, config: &Config, report: &Report) -> u32 {
    let client = HttpClient::new(source.config.timeout);
    let counter = Counter { client, calls: 0.into(), bytes: 0.into(), redirect: None.into() };
    let query = Query { text: super::any_kind::text_for(source, word).into(), ..Query::default() };
    if pollster::block_on(source.search(&counter, &source.supported(query))).is_err() {
        return 0;
    }
    if let Some((status, to)) = counter.redirect.take() {
        let cost = if matches!(status, 301 | 308) { "each new isolate" } else { "every search" };
        report.warn(
            &format!("It redirects (status {status}) to {to}, which costs {cost} a further call."),
            "Set `url` to the address that it redirects to.",
        );
    }
    let has_remote_schema = source.config.schema.as_ref().is_some_and(|place| place.contains("://"));
    let calls = counter.calls.get() + CACHE_CALLS * (1 + u32::from(has_remote_schema));
    // An index fetches less in a Worker than here, and fits itself to the calls that it has.
    if source.config.kind == Kind::Index {
        return 0;
    }
    let finding =
        format!("A first page takes {calls} of the {} calls that a request may make.", config.subrequests);
    if calls <= config.subrequests {
        report.ok(&finding);
    } else {
        let remedy = if has_remote_schema { "Save the schema as a file." } else { "Use a snapshot." };
        report.warn(&format!("{finding} It will be partial, and say so."), &format!("{remedy} {OR_PAY}"));
    }
    if counter.bytes.get() > BYTES_IN_TIME {
        report.warn(
            &format!(
                "It takes {} kB of replies, which may pass the free plan's 10 ms of CPU time.",
                counter.bytes.get() / 1000
            ),
            "Use a snapshot, or move to the paid plan.",
        );
    }
    calls
}

pub fn check_together(calls: u32, config: &Config, report: &Report) {
    if config.sources.len() > 1 && calls > config.subrequests {
        report.heading("Together");
        report.warn(
            &format!(
                "The sources may take {calls} calls of {}, so some searches will be partial.",
                config.subrequests
            ),
            &format!("Use a snapshot of the source that takes most. {OR_PAY}"),
        );
    }
}
