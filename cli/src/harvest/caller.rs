//! Calls a server politely: one call at a time, after a pause, and again for as long as that may help.

use std::sync::{Mutex, PoisonError};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use pollster::block_on;
use ureq::http::HeaderMap;
use url::Url;
use vitrine_shared::config::SourceConfig;
use vitrine_shared::http::{self, Credentials, Http, Reply, Request};
use vitrine_shared::{Code, Error, limits, xml};

use crate::any_source::AnySource;
use crate::http_client::{HttpClient, header};

const TRIES: u32 = 4;
/// How often one call heeds `Retry-After`, and the longest that it waits.
const WAITS: u32 = 10;
const LONGEST_WAIT: Duration = Duration::from_secs(900);
/// A page of a list takes a server far longer than a search does.
const LEAST_SECONDS: f64 = 60.0;
/// The pause is divided by this before a call that costs the server next to nothing.
const LIGHTER: u32 = 20;

pub struct Caller {
    client: HttpClient,
    config: SourceConfig,
    credentials: Option<Credentials>,
    pause: Duration,
    /// What the server has said of its load, since the current try began.
    plea: Mutex<Option<Plea>>,
}

#[derive(Clone, Copy)]
enum Plea {
    SlowDown,
    Wait(Duration),
}

impl Caller {
    pub fn new(source: &AnySource, pause: Duration) -> Self {
        let (config, credentials) = (source.config().clone(), source.credentials().cloned());
        let client = HttpClient::new(config.timeout.max(LEAST_SECONDS));
        Self { client, config, credentials, pause, plea: Mutex::default() }
    }

    /// `attempt` makes its calls through this caller.
    pub fn patiently<T>(&self, attempt: impl FnMut() -> Result<T, Error>) -> Result<T, Error> {
        self.after(self.pause, attempt)
    }

    /// As [`Self::patiently`], for asking whether something has changed.
    pub fn lightly<T>(&self, attempt: impl FnMut() -> Result<T, Error>) -> Result<T, Error> {
        self.after(self.pause / LIGHTER, attempt)
    }

    fn after<T>(
        &self,
        mut wait: Duration,
        mut attempt: impl FnMut() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (mut tries, mut waits) = (1, 0);
        loop {
            sleep(wait);
            self.replace_plea(None);
            let error = match attempt() {
                Ok(outcome) => return Ok(outcome),
                Err(error) => error,
            };
            match self.replace_plea(None) {
                Some(Plea::Wait(asked)) if asked > LONGEST_WAIT => {
                    return Err(busy(format!("it asks to be left for {} seconds", asked.as_secs())));
                }
                Some(Plea::Wait(_)) if waits == WAITS => {
                    return Err(busy(format!("it has asked {WAITS} times for a wait")));
                }
                Some(Plea::Wait(asked)) => {
                    eprintln!("{} asks for a wait of {} seconds.", self.config.name, asked.as_secs());
                    (wait, waits) = (asked, waits + 1);
                }
                Some(Plea::SlowDown) if tries == TRIES => return Err(busy(error.detail)),
                None if tries == TRIES || !may_pass(&error) => return Err(error),
                Some(Plea::SlowDown) | None => {
                    eprintln!("warning: {error}; trying again");
                    (wait, tries) = (self.pause * 4u32.pow(tries), tries + 1);
                }
            }
        }
    }

    fn replace_plea(&self, plea: Option<Plea>) -> Option<Plea> {
        std::mem::replace(&mut *self.plea.lock().unwrap_or_else(PoisonError::into_inner), plea)
    }

    pub fn exchange(&self, request: &Request) -> Result<(Reply, HeaderMap), Error> {
        let (reply, headers) = self.client.exchange(request)?;
        match (reply.status, header(&headers, "Retry-After").as_deref().and_then(wait_for)) {
            (429 | 503, Some(wait)) => _ = self.replace_plea(Some(Plea::Wait(wait))),
            (429, None) => _ = self.replace_plea(Some(Plea::SlowDown)),
            _ => {}
        }
        Ok((reply, headers))
    }

    /// What `read` makes of the status and the text at `url`. One that it refuses may have been cut off, so is asked for again.
    pub fn get<T>(&self, url: &Url, read: impl Fn(u16, String) -> Result<T, Error>) -> Result<T, Error> {
        self.patiently(|| {
            let reply = self.following_redirects(url)?;
            let text = xml::decode(&reply.body, &reply.content_type, self.config.reply_charset).text;
            read(reply.status, text.into_owned())
        })
    }

    fn following_redirects(&self, url: &Url) -> Result<Reply, Error> {
        let mut url = url.clone();
        for _ in 0..=limits::REDIRECTS {
            let log_in = self.credentials.as_ref().filter(|_| http::is_same_server(&self.config.url, &url));
            let (reply, _) = self.exchange(&Request::get(url.to_string()).with_log_in(log_in))?;
            let Some(to) = reply.location.as_ref().filter(|_| http::is_redirect(reply.status)) else {
                return Ok(reply);
            };
            url =
                http::public_link(to, Some(&url)).ok_or_else(|| refused("it redirects to a bad address"))?;
        }
        Err(refused(&format!("it redirects more than {} times", limits::REDIRECTS)))
    }

    /// [`Self::patiently`], for a source's own calls.
    pub fn ask<T>(&self, attempt: impl AsyncFn() -> Result<T, Error>) -> Result<T, Error> {
        self.patiently(|| block_on(attempt()))
    }
}

#[async_trait::async_trait(?Send)]
impl Http for Caller {
    async fn send(&self, request: &Request) -> Result<Reply, Error> {
        Ok(self.exchange(request)?.0)
    }

    async fn send_reading(&self, request: &Request, name: &str) -> Result<(Reply, Option<String>), Error> {
        self.exchange(request).map(|(reply, headers)| (reply, header(&headers, name)))
    }

    fn send_later(&self, request: Request) {
        self.client.send_later(request);
    }

    async fn sleep(&self, milliseconds: u32) {
        self.client.sleep(milliseconds).await;
    }

    fn now(&self) -> f64 {
        self.client.now()
    }
}

fn wait_for(header: &str) -> Option<Duration> {
    let until_date = || {
        Some(httpdate::parse_http_date(header).ok()?.duration_since(SystemTime::now()).unwrap_or_default())
    };
    header.trim().parse().ok().map(Duration::from_secs).or_else(until_date)
}

fn busy(detail: String) -> Error {
    Error::with_detail(Code::SourceBusy, detail)
}

/// A failure that asking again would not mend.
pub fn refused(detail: &str) -> Error {
    Error::with_detail(Code::SourceRejectedRequest, detail)
}

/// Whether it is a failure of the moment, and says nothing of what was asked for.
pub fn may_pass(error: &Error) -> bool {
    use Code::*;
    matches!(error.code, SourceError | SourceBadReply | SourceUnreachable | SourceTimeout | SourceBusy)
}

/// `None` in place of word that it is not to be had.
pub fn unless_gone<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    match outcome {
        Err(error) if matches!(error.code, Code::NotFound | Code::SourceReplyTooLarge) => Ok(None),
        outcome => outcome.map(Some),
    }
}
