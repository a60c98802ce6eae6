//! Calls a server politely: one call at a time, after a pause, and for as long as it asks.

use std::thread::sleep;
use std::time::{Duration, SystemTime};

use pollster::block_on;
use url::Url;
use vitrine_shared::config::SourceConfig;
use vitrine_shared::http::{self, Credentials, Http, Reply, Request};
use vitrine_shared::sources::Listing;
use vitrine_shared::{Code, Error, limits, xml};

use crate::http_client::HttpClient;

const TRIES: u32 = 4;
/// How often one call heeds `Retry-After`, and the longest that it waits.
const WAITS: u32 = 10;
const LONGEST_WAIT: Duration = Duration::from_secs(900);
/// A page of a list takes a server far longer than a search does.
const LEAST_SECONDS: f64 = 60.0;

pub struct Caller {
    client: HttpClient,
    config: SourceConfig,
    credentials: Option<Credentials>,
    pause: Duration,
}

impl Caller {
    pub fn new(source: &Listing, pause: Duration) -> Self {
        let client = HttpClient::new(source.config.timeout.max(LEAST_SECONDS));
        Self { client, config: source.config.clone(), credentials: source.credentials.clone(), pause }
    }

    /// What `read` makes of the text at `url`. One that it refuses may have been cut off, so is asked for again.
    pub fn get<T>(&self, url: &Url, read: impl Fn(String) -> Result<T, Error>) -> Result<T, Error> {
        let mut tries = 1;
        loop {
            sleep(self.pause * 4u32.pow(tries - 1));
            match self.text(url).and_then(&read) {
                Err(error) if may_pass(&error) && tries < TRIES => {
                    eprintln!("warning: {error}; trying again")
                }
                outcome => return outcome,
            }
            tries += 1;
        }
    }

    fn text(&self, url: &Url) -> Result<String, Error> {
        let mut url = url.clone();
        for _ in 0..=limits::REDIRECTS {
            let reply = self.when_ready(&url)?;
            match reply.location.as_ref().filter(|_| http::is_redirect(reply.status)) {
                Some(to) => {
                    url = http::public_link(to, Some(&url))
                        .ok_or_else(|| refused("it redirects to a bad address"))?
                }
                None if reply.status == 200 => {
                    return Ok(xml::decode(&reply.body, &reply.content_type, self.config.reply_charset)
                        .text
                        .into_owned());
                }
                None => return Err(http::status_error(reply.status)),
            }
        }
        Err(refused(&format!("it redirects more than {} times", limits::REDIRECTS)))
    }

    fn when_ready(&self, url: &Url) -> Result<Reply, Error> {
        let log_in = self.credentials.as_ref().filter(|_| http::is_same_server(&self.config.url, url));
        let request = Request::get(url.to_string()).with_log_in(log_in);
        for _ in 0..WAITS {
            let (reply, asked) = block_on(self.client.send_reading(&request, "Retry-After"))?;
            let Some(wait) =
                asked.as_deref().and_then(wait_for).filter(|_| matches!(reply.status, 429 | 503))
            else {
                return Ok(reply);
            };
            if wait > LONGEST_WAIT {
                return Err(refused(&format!("it asks to be left for {} seconds", wait.as_secs())));
            }
            eprintln!("{} asks for a wait of {} seconds.", self.config.name, wait.as_secs());
            sleep(wait);
        }
        Err(refused(&format!("it has asked {WAITS} times for a wait")))
    }
}

fn wait_for(header: &str) -> Option<Duration> {
    let until_date = || {
        Some(httpdate::parse_http_date(header).ok()?.duration_since(SystemTime::now()).unwrap_or_default())
    };
    header.trim().parse().ok().map(Duration::from_secs).or_else(until_date)
}

/// A failure that asking again would not mend.
pub fn refused(detail: &str) -> Error {
    Error::with_detail(Code::SourceRejectedRequest, detail)
}

pub fn may_pass(error: &Error) -> bool {
    let is_too_fast = error.detail.starts_with("HTTP status 429");
    is_too_fast
        || matches!(
            error.code,
            Code::SourceError | Code::SourceBadReply | Code::SourceUnreachable | Code::SourceTimeout
        )
}
