//! Copies a relayed file into the cache, while the isolate has room for it. Otherwise it is only streamed.

use std::rc::Rc;

use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{ReadableStream, Response, TransformStream};
use worker::worker_sys::FixedLengthStream;

use super::body::{Chunks, known_length};
use super::cache_api::CacheCall;
use super::flights::Leader;
use super::isolate::Isolate;
use super::reply::Reply;
use super::visit::Visit;
use super::waiting::now;
use crate::room::Claim;

pub struct Keeping {
    pub visit: Rc<Visit>,
    pub isolate: Rc<Isolate>,
    pub write: CacheCall,
    pub undo: CacheCall,
    pub key: String,
    pub content_type: &'static str,
    pub seconds: u32,
    /// Those who want the same file wait until it is in the cache.
    pub leader: Option<Leader<()>>,
}

/// A body on its way through the runtime, which costs no CPU time here.
struct Piped {
    body: ReadableStream,
    /// Fails if it breaks off, or is not of the length that was stated.
    done: JsFuture,
}

impl Keeping {
    /// Returns the response to send.
    pub fn start(self, response: Response) -> Result<Response, JsValue> {
        let length = known_length(&response);
        let may_fit = length.is_some() || self.content_type.starts_with("image/");
        let is_wanted = response.status() == 200 && self.visit.method == "GET" && may_fit;
        let claim = is_wanted.then(|| self.isolate.media_room.claim(length.unwrap_or(0), now()));
        let Some(claim) = claim.flatten() else { return Ok(response) };
        let (copy, visit) = (response.clone()?, self.visit.clone());
        visit.behind(self.keep(copy, length, claim));

        // What the copy has read and a slow visitor has not is in memory, so the claim must last as long as they do.
        let (Piped { body, done }, outlasting) = (piped(&response, length)?, visit.clone());
        visit.behind(async move { drop((done.await, outlasting)) });
        let with_length = |reply: Reply, length: u64| reply.with("Content-Length", length.to_string());
        length.into_iter().fold(Reply::new(200, body), with_length).into_response()
    }

    async fn keep(self, copy: Response, length: Option<u64>, claim: Claim) {
        let reply = |body: JsValue| Reply::new(200, body).with("Content-Type", self.content_type);
        if length.is_none() {
            if let Some(bytes) = self.gather(&copy, &claim).await {
                self.write.put(&self.key, reply(bytes.into()), self.seconds).await;
            }
        } else if let Ok(Piped { body, done }) = piped(&copy, length) {
            self.write.put(&self.key, reply(body.clone().into()), self.seconds).await;
            // A cache that keeps nothing may not have read it.
            drop(JsFuture::from(body.cancel()).await);
            // And one that does may keep a stream that broke off. Gathering it first would hold it several times over.
            if done.await.is_err() {
                self.undo.delete(&self.key).await;
            }
        }
        self.visit.hold(claim);
        drop(self.leader);
    }

    /// `None` if it breaks off, or outgrows the room.
    async fn gather(&self, copy: &Response, claim: &Claim) -> Option<Uint8Array> {
        let (mut chunks, mut pieces, mut length) = (Chunks::of(copy), Vec::new(), 0);
        while let Some(piece) = chunks.next().await.ok()? {
            self.isolate.media_room.enlarge(claim, piece.length().into(), now()).then_some(())?;
            length += piece.length();
            pieces.push(piece);
        }
        let whole = Uint8Array::new_with_length(length);
        pieces.iter().fold(0, |at, piece| {
            whole.set(piece, at);
            at + piece.length()
        });
        Some(whole)
    }
}

fn piped(response: &Response, length: Option<u64>) -> Result<Piped, JsValue> {
    let pipe: TransformStream = match length {
        Some(length) => FixedLengthStream::new(length as u32)?.unchecked_into(),
        None => TransformStream::new()?,
    };
    let done = JsFuture::from(response.body().ok_or("it has no body")?.pipe_to(&pipe.writable()));
    Ok(Piped { body: pipe.readable(), done })
}
