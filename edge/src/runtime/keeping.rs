//! Copies a relayed file into the cache, while the isolate has room for it. Otherwise it is only streamed.

use std::rc::Rc;

use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Response, TransformStream};
use worker::worker_sys::FixedLengthStream;

use super::body::{Chunks, gathered, known_length};
use super::cache_api::CacheCall;
use super::flights::Leader;
use super::isolate::Isolate;
use super::lane::Place;
use super::reply::Reply;
use super::visit::Visit;
use super::waiting::now;
use crate::room::{COPIES, Claim};

pub struct Keeping {
    pub visit: Rc<Visit>,
    pub isolate: Rc<Isolate>,
    pub write: CacheCall,
    pub key: String,
    pub content_type: &'static str,
    pub seconds: u32,
    /// Those who want the same file wait until it is in the cache.
    pub leader: Option<Leader<()>>,
    /// Its place among the calls in flight, which lasts until the whole file has come.
    pub place: Option<Place>,
}

impl Keeping {
    /// Returns the response to send.
    pub fn start(mut self, response: Response) -> Result<Response, JsValue> {
        let length = known_length(&response);
        let may_fit = length.is_some() || self.content_type.starts_with("image/");
        let is_wanted = response.status() == 200 && self.visit.method == "GET" && may_fit;
        let claim = is_wanted.then(|| self.isolate.media_room.claim_to_gather(length.unwrap_or(0), now()));
        let visit = self.visit.clone();
        let place = match claim.flatten() {
            Some(claim) => {
                visit.behind(self.keep(response.clone()?, length, claim));
                None
            }
            None if is_wanted && self.place.is_some() => self.place.take(),
            None => return Ok(response),
        };

        // One that was made here of bytes is in memory already, and workerd cannot pipe it.
        if length.is_some() && response.url().is_empty() {
            return Ok(response);
        }
        // What the copy has read and a slow visitor has not is in memory, so the claim must last as long as they do.
        let pipe: TransformStream = match length {
            Some(length) => FixedLengthStream::new(length as u32)?.unchecked_into(),
            None => TransformStream::new()?,
        };
        let sent = JsFuture::from(response.body().ok_or("it has no body")?.pipe_to(&pipe.writable()));
        let outlasting = visit.clone();
        visit.behind(async move { drop((sent.await, outlasting, place)) });
        let with_length = |reply: Reply, length: u64| reply.with("Content-Length", length.to_string());
        length.into_iter().fold(Reply::new(200, pipe.readable()), with_length).into_response()
    }

    /// It is gathered and measured first: to a copy, and so to the cache, a stream that broke off can look ended.
    async fn keep(mut self, copy: Response, length: Option<u64>, claim: Claim) {
        let bytes = match length {
            Some(length) => gathered(&copy, length).await.ok(),
            None => self.gather(&copy, &claim).await,
        };
        self.place = None;
        self.visit.hold(claim);
        if let Some(bytes) = bytes {
            let reply = Reply::new(200, bytes).with("Content-Type", self.content_type);
            self.write.put(&self.key, reply, self.seconds).await;
        }
        drop(self.leader);
    }

    /// `None` if it breaks off, or outgrows the room.
    async fn gather(&self, copy: &Response, claim: &Claim) -> Option<Uint8Array> {
        let (mut chunks, mut pieces, mut length) = (Chunks::of(copy), Vec::new(), 0);
        while let Some(piece) = chunks.next().await.ok()? {
            self.isolate.media_room.enlarge(claim, COPIES * u64::from(piece.length()), now()).then_some(())?;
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
