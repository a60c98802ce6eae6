//! The data centre's cache. It may be absent or failing, so every failure here is a miss.

use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Cache, Request, Response, WorkerGlobalScope};
use worker::worker_sys::ext::CacheStorageExt;

use super::body::{Chunks, header};
use super::reply::Reply;
use crate::Millis;
use crate::answer::Answer;
use crate::media::ByteRange;

const MADE_AT: &str = "X-Vitrine-Made-At";

/// The default cache, which the dashboard's "Purge Everything" empties.
fn cache() -> Option<Cache> {
    Some(js_sys::global().unchecked_into::<WorkerGlobalScope>().caches().ok()?.default())
}

pub async fn get(key: &str, range: Option<ByteRange>) -> Option<Response> {
    let request = Request::new_with_str(key).ok()?;
    if let Some(range) = range {
        request.headers().set("Range", &range.to_string()).ok()?;
    }
    JsFuture::from(cache()?.match_with_request(&request)).await.ok()?.dyn_into().ok()
}

pub async fn put(key: &str, reply: Reply, seconds: u32) {
    let response = reply.with("Cache-Control", format!("max-age={seconds}")).into_response();
    if let (Some(cache), Ok(response)) = (cache(), response) {
        let _ = JsFuture::from(cache.put_with_str(key, &response)).await;
    }
}

pub async fn delete(key: &str) {
    if let Some(cache) = cache() {
        let _ = JsFuture::from(cache.delete_with_str(key)).await;
    }
}

/// An answer made at a time that `is_wanted` refuses is not read: in an outage, every refresh finds one.
pub async fn get_answer(key: &str, is_wanted: impl Fn(Millis) -> bool) -> Option<Answer> {
    let response = get(key, None).await?;
    let body = Chunks::of(&response);
    let made_at = header(&response, MADE_AT)?.parse().ok().filter(|made_at| is_wanted(*made_at))?;
    Some(Answer::new(body.read(usize::MAX).await.ok()?, made_at))
}

pub async fn put_answer(key: &str, answer: &Answer, seconds: u32) {
    put(key, Reply::json(200, &answer.json).with(MADE_AT, (answer.made_at as u64).to_string()), seconds)
        .await;
}
