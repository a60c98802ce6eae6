//! The data centre's cache. It may be absent or failing, so every failure here is a miss.

use std::rc::Rc;

use vitrine_shared::budget::Share;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Cache, Request, Response, WorkerGlobalScope};
use worker::worker_sys::ext::CacheStorageExt;

use super::body::{Chunks, header};
use super::reply::Reply;
use super::visit::Visit;
use crate::Millis;
use crate::answer::Answer;
use crate::media::ByteRange;

const MADE_AT: &str = "X-Vitrine-Made-At";

/// One call to the cache, paid for. There is no other way to make one.
pub struct CacheCall(Option<Rc<Visit>>);

impl CacheCall {
    pub const SKIPPED: Self = Self(None);

    /// If the budget cannot spare it, it does nothing.
    pub fn paid_from(share: &Share, visit: &Rc<Visit>) -> Self {
        Self(share.spare().then(|| visit.clone()))
    }

    /// The default cache, which the dashboard's "Purge Everything" empties.
    fn cache(self) -> Option<Cache> {
        self.0?.log_subrequest();
        Some(js_sys::global().unchecked_into::<WorkerGlobalScope>().caches().ok()?.default())
    }

    pub async fn get(self, key: &str, range: Option<ByteRange>) -> Option<Response> {
        let cache = self.cache()?;
        let request = Request::new_with_str(key).ok()?;
        if let Some(range) = range {
            request.headers().set("Range", &range.to_string()).ok()?;
        }
        JsFuture::from(cache.match_with_request(&request)).await.ok()?.dyn_into().ok()
    }

    pub async fn put(self, key: &str, reply: Reply, seconds: u32) {
        let response = reply.with("Cache-Control", format!("max-age={seconds}")).into_response();
        if let (Some(cache), Ok(response)) = (self.cache(), response) {
            let _ = JsFuture::from(cache.put_with_str(key, &response)).await;
        }
    }

    pub async fn delete(self, key: &str) {
        if let Some(cache) = self.cache() {
            let _ = JsFuture::from(cache.delete_with_str(key)).await;
        }
    }

    /// An answer made at a time that `is_wanted` refuses is not read: in an outage, every refresh finds one.
    pub async fn get_answer(self, key: &str, is_wanted: impl Fn(Millis) -> bool) -> Option<Answer> {
        let response = self.get(key, None).await?;
        let body = Chunks::of(&response);
        let made_at = header(&response, MADE_AT)?.parse().ok().filter(|made_at| is_wanted(*made_at))?;
        Some(Answer::new(body.read(usize::MAX).await.ok()?, made_at))
    }

    pub async fn put_answer(self, key: &str, answer: &Answer, seconds: u32) {
        if self.0.is_some() {
            let reply = Reply::json(200, &answer.json).with(MADE_AT, (answer.made_at as u64).to_string());
            self.put(key, reply, seconds).await;
        }
    }
}
