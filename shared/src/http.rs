//! The little of HTTP that a source needs from whoever runs it.

use async_trait::async_trait;
use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use url::Url;

use crate::budget::Share;
use crate::{Code, Error, limits};

pub const USER_AGENT: &str = concat!("Vitrine/", env!("CARGO_PKG_VERSION"));

pub type BodyTest = fn(&[u8]) -> bool;

#[derive(Clone)]
pub struct Request {
    pub url: String,
    pub headers: Vec<(&'static str, String)>,
    /// With a body it is a POST.
    pub body: Option<String>,
    /// Seconds for which the reply may be kept and shared, if its body passes the test. That triples the cost
    /// of a call, so use [`Http::keep`] for what takes several.
    pub keep: Option<(u32, BodyTest)>,
}

impl Request {
    pub fn get(url: String) -> Self {
        Self { url, headers: vec![("User-Agent", USER_AGENT.to_owned())], body: None, keep: None }
    }

    pub fn post(url: String, content_type: &str, body: String) -> Self {
        Self { body: Some(body), ..Self::get(url) }.with("Content-Type", content_type.into())
    }

    pub fn with(mut self, header: &'static str, value: String) -> Self {
        self.headers.push((header, value));
        self
    }

    pub fn with_log_in(self, credentials: Option<&Credentials>) -> Self {
        credentials
            .into_iter()
            .fold(self, |request, log_in| request.with("Authorization", log_in.authorization()))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Reply {
    pub status: u16,
    pub content_type: String,
    pub location: Option<String>,
    pub body: Vec<u8>,
}

#[async_trait(?Send)]
pub trait Http {
    /// Makes one call. It follows no redirect, and enforces the time-out and [`limits::REPLY_BYTES`].
    async fn send(&self, request: &Request) -> Result<Reply, Error>;

    /// As [`Self::send`], with the value of one header of the reply.
    async fn send_reading(&self, request: &Request, _header: &str) -> Result<(Reply, Option<String>), Error> {
        Ok((self.send(request).await?, None))
    }

    /// Makes a call that nothing waits for, even if the answer it belongs to is abandoned.
    fn send_later(&self, request: Request);

    async fn sleep(&self, milliseconds: u32);

    /// Seconds, on any steady clock.
    fn now(&self) -> f64;

    /// The calls that this answer has left, where they are counted. `send` spends them.
    fn budget(&self) -> Option<&Share> {
        None
    }

    /// What [`Self::keep`] was given under `key`, perhaps by another isolate.
    async fn recall(&self, _key: &str) -> Option<Vec<u8>> {
        None
    }

    /// May keep `bytes` for so many seconds.
    async fn keep(&self, _key: &str, _bytes: Vec<u8>, _seconds: u32) {}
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
        [&self.token(), &self.password, &encode(&self.password), &self.username]
            .into_iter()
            .filter(|secret| !secret.is_empty())
            .fold(text.to_owned(), |text, secret| text.replace(secret.as_str(), "[secret]"))
    }
}

/// For a URL's query or a form's body. A space becomes `%20`, never `+`.
pub fn encode(text: impl AsRef<[u8]>) -> String {
    const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
    percent_encode(text.as_ref(), ENCODED).to_string()
}

pub fn encode_pairs(pairs: &[(&str, &str)]) -> String {
    pairs
        .iter()
        .map(|(name, value)| format!("{}={}", encode(name), encode(value)))
        .collect::<Vec<_>>()
        .join("&")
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
pub async fn fetch(http: &dyn Http, request: Request) -> Result<Reply, Error> {
    Ok(follow(http, request).await?.0)
}

/// Where a request ended up.
pub struct Redirect {
    pub to: String,
    /// Whether every hop was.
    pub is_permanent: bool,
}

/// As [`fetch`], and says whether it was redirected.
pub async fn follow(http: &dyn Http, request: Request) -> Result<(Reply, Option<Redirect>), Error> {
    follow_by(async |request| http.send(request).await, request).await
}

/// As [`follow`], with `send` making each call.
pub async fn follow_by(
    mut send: impl AsyncFnMut(&Request) -> Result<Reply, Error>,
    mut request: Request,
) -> Result<(Reply, Option<Redirect>), Error> {
    let refuse = |detail: String| Error::with_detail(Code::SourceBadReply, detail);
    let mut redirect: Option<Redirect> = None;
    for _ in 0..=limits::REDIRECTS {
        let reply = send(&request).await?;
        let Some(location) = reply.location.as_ref().filter(|_| is_redirect(reply.status)) else {
            return unreached(reply.status, &reply.body).map_or(Ok((reply, redirect)), Err);
        };
        let (from, to) = Url::parse(&request.url)
            .and_then(|from| from.join(location).map(|to| (from, to)))
            .map_err(|error| refuse(format!("it redirects to a bad address: {error}")))?;
        if !is_same_server(&from, &to) {
            let server = to.origin().ascii_serialization();
            return Err(refuse(format!("it redirects to another server, {server}{}", to.path())));
        }
        request.url = to.into();
        let is_permanent = matches!(reply.status, 301 | 308) && redirect.is_none_or(|last| last.is_permanent);
        redirect = Some(Redirect { to: request.url.clone(), is_permanent });
    }
    Err(refuse(format!("it redirects more than {} times", limits::REDIRECTS)))
}

/// The failure, if this reply is Cloudflare's own and says that the server was never reached.
pub fn unreached(status: u16, body: &[u8]) -> Option<Error> {
    let digits = body.trim_ascii().strip_prefix(b"error code: ").filter(|_| status >= 400);
    let own_number = digits.and_then(|digits| str::from_utf8(digits).ok()?.parse::<u16>().ok());
    let number = own_number.filter(|number| (1000..2000).contains(number));
    let number = number.or(Some(status).filter(|status| (520..=530).contains(status)))?;
    let meaning = match number {
        521 => "the server refuses the connection",
        522 | 523 => "the server cannot be connected to",
        524 => "the server does not answer",
        525 | 526 => "the server's TLS or certificate is at fault",
        530 | 1001 | 1016 => "the server's name has no DNS record",
        1003 => "a Worker cannot fetch a bare IP address",
        1042 => "it is another Worker in this zone; set the compatibility flag global_fetch_strictly_public",
        _ => "the server was not reached",
    };
    let code = if number == 524 { Code::SourceTimeout } else { Code::SourceUnreachable };
    Some(Error::with_detail(code, format!("Cloudflare error {number}: {meaning}")))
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
