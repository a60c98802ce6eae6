//! `/v1/media/`: streams a picture, sound or video from the repository or from the cache.

use std::rc::Rc;

use js_sys::Uint8Array;
use url::Url;
use vitrine_shared::http::{self, Request};
use vitrine_shared::sources::{Download, Source};
use vitrine_shared::{Code, Error, limits};
use wasm_bindgen::JsValue;
use web_sys::Response;

use super::body::{Chunks, header, known_length};
use super::flights::Seat;
use super::isolate::{Isolate, Traffic};
use super::keeping::Keeping;
use super::reply::{CacheStatus, Reply};
use super::upstream::{Upstream, unreachable};
use super::visit::Visit;
use super::waiting::now;
use super::{answers, lane};
use crate::Millis;
use crate::media::{ByteRange, DOCUMENT, SNIFFED_BYTES, safe_type};

/// A picture of unstated length is cut off here.
const PICTURE_BYTES: u64 = 16 * 1024 * 1024;
/// Enough for Cloudflare's own "error code: 1000".
const FAILURE_BYTES: usize = 32;
const BROWSER_SECONDS: u32 = 86_400;
/// A page's pictures all ask at once, and the last must wait for the others' whole downloads.
const LONGEST_WAIT: Millis = 60_000.0;
/// After this a download no longer counts against the cap, so that a stalled one holds up no other.
const LONGEST_DOWNLOAD: Millis = 30_000.0;

struct File {
    response: Response,
    content_type: &'static str,
}

fn refused(detail: &str) -> Error {
    Error::with_detail(Code::MediaRefused, detail)
}

pub async fn relay(visit: &Rc<Visit>, isolate: &Rc<Isolate>, token: &str) -> Result<Reply, Error> {
    let settings = &isolate.settings;
    let (name, url) = settings.signer.open(token).ok_or_else(|| refused("the link's signature is wrong"))?;
    let source = settings.repository(name).or(settings.source(name).ok());
    let source = source.ok_or_else(|| refused("the link's source is no longer configured"))?;
    let range = visit.header("Range").and_then(|header| ByteRange::parse(&header));
    let key = settings.cache_key(visit.origin(), &format!("media/{token}"));
    let deadline = lane::deadline(&source.config);
    // A guarded file is checked on each fetch, so it is kept no longer than a fresh answer.
    let lifetime = if source.guards(&url) { settings.config.cache.fresh } else { settings.lifetime() };
    if answers::is_gone(isolate, &key) {
        return Err(Code::NotFound.into());
    }
    let send = |file: File, status| Ok(deliver(file, range, lifetime)?.with_cache_status(status));

    visit.outlive_visitor();
    // Whole files are fetched once however many ask. A player's ranges all differ, and cannot wait.
    let leader = match range.is_none().then(|| isolate.media_flights.join(&key, deadline)) {
        Some(Seat::Leader(leader)) => Some(leader),
        Some(Seat::Follower(flight)) => flight.outcome().await.and(None),
        None => None,
    };
    let http = Upstream::new(visit, isolate, &source.config, Traffic::Media);
    let (look, write) = (http.cache_call(), http.cache_call());
    if let Some(response) = look.get(&key, range).await
        && let Some(content_type) = safe_type(&header(&response, "Content-Type").unwrap_or_default(), &[])
    {
        return send(File { response, content_type }, CacheStatus::Hit);
    }

    let call = async {
        match source.download(&http, &url).await {
            Ok(Download::From(url)) => {
                fetch_file(&http, source, &url, range.filter(|range| *range != ByteRange::WHOLE)).await
            }
            Ok(Download::Bytes(bytes)) => Ok(file_of(&bytes)),
            Err(error) => {
                if error.code == Code::NotFound {
                    answers::remember_gone(isolate, &key);
                }
                Err(error)
            }
        }
    };
    let lane = isolate.lane(&source.config, Traffic::Media);
    let place = lane.wait_for_turn(&source.config, visit.rank(), now() + LONGEST_WAIT).await?;
    place.keep_until(now() + LONGEST_DOWNLOAD);
    let File { response, content_type } =
        place.run(&source.config, lane::deadline(&source.config), call).await??;
    // A player holds its connection for as long as it plays, and would keep every picture waiting.
    let place = Some(place).filter(|_| content_type.starts_with("image/"));
    let (visit, isolate) = (visit.clone(), isolate.clone());
    let keeping = Keeping { visit, isolate, write, key, content_type, seconds: lifetime, leader, place };
    send(File { response: keeping.start(response).map_err(unreachable)?, content_type }, CacheStatus::Miss)
}

/// The outer error is the server's failing. The inner concerns one file, and must not pause the rest.
async fn fetch_file(
    upstream: &Upstream<'_>,
    source: &Source,
    url: &Url,
    mut range: Option<ByteRange>,
) -> Result<Result<File, Error>, Error> {
    let mut url = url.clone();
    let mut redirects = 0;
    while redirects <= limits::REDIRECTS {
        if !source.config.allows_media(&url) {
            return Ok(Err(refused(&format!(
                "{} is not in media_hosts",
                url.host_str().unwrap_or_default()
            ))));
        }
        let response = upstream.open(&media_request(source, &url, range)).await?;
        let status = response.status();
        let starts_file = status == 200
            || header(&response, "Content-Range").is_some_and(|range| range.starts_with("bytes 0-"));
        let (response, start) = match starts_file {
            true => with_first_bytes(response).await.map_err(unreachable)?,
            false => (response, Vec::new()),
        };
        let content_type = safe_type(&header(&response, "Content-Type").unwrap_or_default(), &start);
        if let (200 | 206, Some(content_type)) = (status, content_type) {
            return Ok(Ok(File { response, content_type }));
        }
        let said = Chunks::of(&response).read(if status >= 400 { FAILURE_BYTES } else { 0 }).await;
        if let Some(error) = http::unreached(status, &said.unwrap_or_default()) {
            return Err(error);
        }
        match (status, header(&response, "Location").and_then(|location| url.join(&location).ok())) {
            (_, Some(location)) if http::is_redirect(status) => (url, redirects) = (location, redirects + 1),
            // A part does not show what an unlabelled file is, and a refusal has no type. Ask for all of it.
            (206 | 416, _) if range.is_some() => range = None,
            (200 | 206, _) => return Ok(Err(refused("it is not a picture, sound, video or PDF"))),
            (404 | 410, _) => return Ok(Err(Code::NotFound.into())),
            _ => return Ok(Err(http::status_error(status))),
        }
    }
    Ok(Err(refused("it redirects too often")))
}

fn media_request(source: &Source, url: &Url, range: Option<ByteRange>) -> Request {
    let request = Request::get(url.to_string())
        .with("Accept-Encoding", "identity".into())
        .with_log_in(source.media_log_in(url));
    range.into_iter().fold(request, |request, range| request.with("Range", range.to_string()))
}

fn file_of(bytes: &[u8]) -> Result<File, Error> {
    let content_type =
        safe_type("", bytes).ok_or_else(|| refused("it is not a picture, sound, video or PDF"))?;
    let reply = Reply::new(200, Uint8Array::from(bytes)).with("Content-Length", bytes.len().to_string());
    Ok(File { response: reply.into_response().map_err(unreachable)?, content_type })
}

/// The response, still unread, and how its body starts.
async fn with_first_bytes(response: Response) -> Result<(Response, Vec<u8>), JsValue> {
    // The body then stays in the runtime, and costs no CPU time to pass on.
    if response.status() != 200 || known_length(&response).is_some() {
        let start = Chunks::of(&response.clone()?).read(SNIFFED_BYTES).await?;
        return Ok((response, start));
    }
    // With no length to check, only reading it ourselves tells a break from the end.
    let mut chunks = Chunks::of(&response);
    let start = chunks.peek(SNIFFED_BYTES).await?;
    let content_type = header(&response, "Content-Type").unwrap_or_default();
    let is_picture = safe_type(&content_type, &start).is_some_and(|name| name.starts_with("image/"));
    let body = chunks.capped(if is_picture { PICTURE_BYTES } else { u64::MAX });
    Ok((Reply::new(200, body).with("Content-Type", content_type).into_response()?, start))
}

/// Builds the reply afresh, so that none of the repository's headers, such as cookies, get through.
fn deliver(file: File, range: Option<ByteRange>, lifetime: u32) -> Result<Reply, Error> {
    let File { response, content_type } = file;
    let reply = match (response.status(), range.zip(known_length(&response))) {
        (206, _) => Reply::new(206, response.body())
            .with("Content-Range", header(&response, "Content-Range").unwrap_or_default()),
        (200, None) => Reply::new(200, response.body()),
        (200, Some((range, length))) => {
            let Some(bytes) = range.within(length) else {
                drop(Chunks::of(&response));
                let reply = Reply::error(&Code::RangeNotSatisfiable.into(), None);
                return Ok(reply.with("Content-Range", format!("bytes */{length}")));
            };
            let content_range = format!("bytes {}-{}/{length}", bytes.start, bytes.end - 1);
            let body =
                if bytes == (0..length) { response.body() } else { Chunks::of(&response).slice(bytes) };
            Reply::new(206, body).with("Content-Range", content_range)
        }
        _ => return Err(Code::RangeNotSatisfiable.into()),
    };
    let reply =
        if content_type == DOCUMENT { reply.with("Content-Disposition", "attachment") } else { reply };
    Ok(reply
        .with("Content-Type", content_type)
        .with("Accept-Ranges", "bytes")
        .with("Cache-Control", format!("public, max-age={}", lifetime.min(BROWSER_SECONDS)))
        .with("Content-Security-Policy", "default-src 'none'; sandbox")
        .with("Cross-Origin-Resource-Policy", "cross-origin"))
}
