//! The little of HTTP that a source needs from whoever runs it.

use base64::prelude::{BASE64_STANDARD, Engine};
use url::Url;

use crate::{Code, Error, limits};

pub const USER_AGENT: &str = concat!("Vitrine/", env!("CARGO_PKG_VERSION"));

#[derive(Clone, PartialEq)]
pub struct Request {
    pub url: String,
    pub headers: Vec<(&'static str, String)>,
}

impl Request {
    pub fn get(url: String) -> Self {
        Self { url, headers: vec![("User-Agent", USER_AGENT.to_owned())] }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Reply {
    pub status: u16,
    pub content_type: String,
    pub location: Option<String>,
    pub body: Vec<u8>,
}

/// Makes one call. It follows no redirect, and enforces the time-out and [`limits::REPLY_BYTES`].
#[allow(async_fn_in_trait, reason = "a Worker has one thread, so no future need be Send")]
pub trait Http {
    async fn send(&self, request: &Request) -> Result<Reply, Error>;
}

/// A source's log-in. It has no `Debug`, so that it cannot be printed by accident.
#[derive(Clone)]
pub struct Credentials {
    pub username: String,
    pub password: String,
}

impl Credentials {
    fn token(&self) -> String {
        BASE64_STANDARD.encode(format!("{}:{}", self.username, self.password))
    }

    pub fn authorization(&self) -> String {
        format!("Basic {}", self.token())
    }

    /// Blanks the log-in wherever a repository's diagnostic repeats it.
    pub fn redact(&self, text: &str) -> String {
        [&self.token(), &self.password, &self.username]
            .into_iter()
            .filter(|secret| !secret.is_empty())
            .fold(text.to_owned(), |text, secret| text.replace(secret.as_str(), "[secret]"))
    }
}

pub fn is_redirect(status: u16) -> bool {
    matches!(status, 301 | 302 | 303 | 307 | 308)
}

/// Whether `to` is the server that `from` is, or the same host moved up to HTTPS.
pub fn is_same_server(from: &Url, to: &Url) -> bool {
    let upgraded = to.scheme() == "https" && from.port().is_none() && to.port().is_none();
    from.origin() == to.origin() || (upgraded && from.host() == to.host())
}

/// Sends `request`, following redirects only on the same server, since it may carry a log-in.
pub async fn fetch(http: &impl Http, mut request: Request) -> Result<Reply, Error> {
    let refuse = |detail: String| Error::with_detail(Code::SourceBadReply, detail);
    for _ in 0..=limits::REDIRECTS {
        let reply = http.send(&request).await?;
        let Some(location) = reply.location.as_ref().filter(|_| is_redirect(reply.status)) else {
            return Ok(reply);
        };
        let (from, to) = Url::parse(&request.url)
            .and_then(|from| from.join(location).map(|to| (from, to)))
            .map_err(|error| refuse(format!("it redirects to a bad address: {error}")))?;
        if !is_same_server(&from, &to) {
            let server = to.origin().ascii_serialization();
            return Err(refuse(format!("it redirects to another server, {server}{}", to.path())));
        }
        request.url = to.into();
    }
    Err(refuse(format!("it redirects more than {} times", limits::REDIRECTS)))
}

/// The failure that a status other than success stands for.
pub fn status_error(status: u16) -> Error {
    let (code, meaning) = match status {
        401 | 403 => (Code::SourceRejectedRequest, ": the log-in is missing or wrong"),
        404 => (Code::SourceRejectedRequest, ": there is nothing at that path"),
        400..500 => (Code::SourceRejectedRequest, ""),
        _ => (Code::SourceError, ""),
    };
    Error::with_detail(code, format!("HTTP status {status}{meaning}"))
}

/// `link` as an absolute `http` or `https` address with no log-in in it, or `None`.
pub fn public_link(link: &str, base: Option<&Url>) -> Option<Url> {
    if link.trim().is_empty() {
        return None;
    }
    let mut url = Url::options().base_url(base).parse(link).ok()?;
    if !url.username().is_empty() || url.password().is_some() {
        url.set_username("").ok()?;
        url.set_password(None).ok()?;
    }
    matches!(url.scheme(), "http" | "https").then_some(url)
}
