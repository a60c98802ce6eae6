//! Calls to a repository.

use js_sys::Promise;
use vitrine_shared::http::{Http, Reply, Request};
use vitrine_shared::{Code, Error, limits};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, Headers, RequestInit, RequestRedirect, Response, WorkerGlobalScope};

use super::body::{Chunks, header, known_length};
use super::visit::Visit;

pub struct Upstream<'a>(pub &'a Visit);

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

impl Upstream<'_> {
    /// Returns once the headers have come. Nothing of the visitor's request is passed on.
    pub async fn open(&self, request: &Request) -> Result<Response, Error> {
        self.0.log_upstream_call();
        let mut abort = AbortOnDrop(AbortController::new().ok());
        let response =
            JsFuture::from(start(request, &abort).map_err(unreachable)?).await.map_err(unreachable)?;
        abort.0 = None;
        Ok(response.unchecked_into())
    }
}

fn start(request: &Request, abort: &AbortOnDrop) -> Result<Promise, JsValue> {
    let headers = Headers::new()?;
    for (name, value) in &request.headers {
        headers.set(name, value)?;
    }
    let init = RequestInit::new();
    init.set_headers(&headers);
    init.set_redirect(RequestRedirect::Manual);
    init.set_signal(abort.0.as_ref().map(AbortController::signal).as_ref());
    Ok(js_sys::global().unchecked_into::<WorkerGlobalScope>().fetch_with_str_and_init(&request.url, &init))
}

impl Http for Upstream<'_> {
    async fn send(&self, request: &Request) -> Result<Reply, Error> {
        let too_large = || Error::with_detail(Code::SourceReplyTooLarge, "the reply is larger than 16 MB");
        let response = self.open(request).await?;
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
