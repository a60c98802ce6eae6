//! [`Http`] for the command: blocking, with the same limits as the Worker's.

use std::sync::{LazyLock, OnceLock};
use std::time::Duration;

use ureq::Agent;
use ureq::http::HeaderMap;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::{Code, Error, limits};

/// The system's authorities, or those of `SSL_CERT_FILE`, beside the public ones. A museum may have its own.
static AUTHORITIES: LazyLock<RootCerts> = LazyLock::new(|| {
    // This fails only when a provider is there already.
    #[allow(deprecated, reason = "ring lacks only post-quantum key exchange, and builds far sooner")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let own = rustls_native_certs::load_native_certs().certs;
    let all = own.iter().chain(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
    all.map(|certificate| Certificate::from_der(certificate).to_owned()).into()
});

pub struct HttpClient {
    timeout: Duration,
    /// Each is made on first use, since reading the authorities takes a while.
    plain: OnceLock<Agent>,
    secure: OnceLock<Agent>,
}

pub fn header(headers: &HeaderMap, name: &str) -> Option<String> {
    Some(headers.get(name)?.to_str().ok()?.to_owned())
}

impl HttpClient {
    pub fn new(timeout_seconds: f64) -> Self {
        Self {
            timeout: Duration::from_secs_f64(timeout_seconds),
            plain: OnceLock::new(),
            secure: OnceLock::new(),
        }
    }

    fn agent_for(&self, url: &str) -> &Agent {
        let config = || {
            Agent::config_builder()
                .timeout_global(Some(self.timeout))
                .http_status_as_error(false)
                .max_redirects(0)
        };
        let trusting = || TlsConfig::builder().root_certs(AUTHORITIES.clone()).build();
        match url.starts_with("https:") {
            true => self.secure.get_or_init(|| config().tls_config(trusting()).build().into()),
            false => self.plain.get_or_init(|| config().build().into()),
        }
    }

    /// As [`Self::call`], with a failure as a source's.
    pub fn exchange(&self, request: &Request) -> Result<(Reply, HeaderMap), Error> {
        match self.call(request) {
            Ok((reply, _)) if reply.body.len() > limits::REPLY_BYTES => Err(Code::SourceReplyTooLarge.into()),
            Ok(answered) => Ok(answered),
            Err(ureq::Error::Timeout(_)) => Err(Error::with_detail(Code::SourceTimeout, "no answer in time")),
            Err(error) => Err(Error::with_detail(Code::SourceUnreachable, error.to_string())),
        }
    }

    /// The reply, and all its headers.
    pub fn call(&self, request: &Request) -> Result<(Reply, HeaderMap), ureq::Error> {
        let method = if request.body.is_some() { "POST" } else { "GET" };
        let call = ureq::http::Request::builder().method(method).uri(&request.url);
        let call = request.headers.iter().fold(call, |call, (name, value)| call.header(*name, value));
        let response = match &request.body {
            Some(body) => self.agent_for(&request.url).run(call.body(body)?)?,
            None => self.agent_for(&request.url).run(call.body(())?)?,
        };
        let headers = response.headers().clone();
        let mut reply = Reply {
            status: response.status().as_u16(),
            content_type: header(&headers, "content-type").unwrap_or_default(),
            location: header(&headers, "location"),
            body: Vec::new(),
        };
        // Counted after decompression.
        let mut body =
            std::io::Read::take(response.into_body().into_reader(), limits::REPLY_BYTES as u64 + 1);
        std::io::copy(&mut body, &mut reply.body)?;
        Ok((reply, headers))
    }
}

#[async_trait::async_trait(?Send)]
impl Http for HttpClient {
    async fn send(&self, request: &Request) -> Result<Reply, Error> {
        Ok(self.exchange(request)?.0)
    }

    async fn send_reading(&self, request: &Request, name: &str) -> Result<(Reply, Option<String>), Error> {
        self.exchange(request).map(|(reply, headers)| (reply, header(&headers, name)))
    }

    fn send_later(&self, request: Request) {
        let _ = self.call(&request);
    }

    async fn sleep(&self, milliseconds: u32) {
        std::thread::sleep(Duration::from_millis(milliseconds.into()));
    }

    fn now(&self) -> f64 {
        std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
    }
}
