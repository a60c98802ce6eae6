//! [`Http`] for the command: blocking, with the same limits as the Worker's.

use std::time::Duration;

use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::{Code, Error, limits};

pub struct HttpClient(ureq::Agent);

impl HttpClient {
    pub fn new(timeout_seconds: f64) -> Self {
        // This fails only when an earlier client has done it already.
        #[allow(deprecated, reason = "ring lacks only post-quantum key exchange, and builds far sooner")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let config = ureq::Agent::config_builder()
            .timeout_global(Some(Duration::from_secs_f64(timeout_seconds)))
            .http_status_as_error(false)
            .max_redirects(0);
        Self(config.build().into())
    }

    /// The reply, and all its headers.
    pub fn call(&self, request: &Request) -> Result<(Reply, ureq::http::HeaderMap), ureq::Error> {
        let method = if request.body.is_some() { "POST" } else { "GET" };
        let call = ureq::http::Request::builder().method(method).uri(&request.url);
        let call = request.headers.iter().fold(call, |call, (name, value)| call.header(*name, value));
        let response = match &request.body {
            Some(body) => self.0.run(call.body(body)?)?,
            None => self.0.run(call.body(())?)?,
        };
        let header = |name| Some(response.headers().get(name)?.to_str().ok()?.to_owned());
        let mut reply = Reply {
            status: response.status().as_u16(),
            content_type: header("content-type").unwrap_or_default(),
            location: header("location"),
            body: Vec::new(),
        };
        let headers = response.headers().clone();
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
        Ok(self.send_reading(request, "").await?.0)
    }

    async fn send_reading(&self, request: &Request, header: &str) -> Result<(Reply, Option<String>), Error> {
        match self.call(request) {
            Ok((reply, _)) if reply.body.len() > limits::REPLY_BYTES => Err(Code::SourceReplyTooLarge.into()),
            Ok((reply, headers)) => {
                Ok((reply, headers.get(header).and_then(|value| value.to_str().ok()).map(String::from)))
            }
            Err(ureq::Error::Timeout(_)) => Err(Error::with_detail(Code::SourceTimeout, "no answer in time")),
            Err(error) => Err(Error::with_detail(Code::SourceUnreachable, error.to_string())),
        }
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
