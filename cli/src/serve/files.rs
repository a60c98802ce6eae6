//! Sends the pictures, sounds and videos that records name, and no other file.

use std::path::PathBuf;
use std::sync::Arc;

use axum::extract::{Path, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use tokio::sync::Semaphore;
use tower_http::services::ServeFile;

use super::Server;
use crate::hash::short_hash;
use crate::pictures::{self, RESOLUTIONS, THUMBNAIL};
use vitrine_export::{is_recording, is_web_address};

/// A decoded picture can take hundreds of megabytes.
static DECODERS: Semaphore = Semaphore::const_new(4);

pub async fn send(
    State(server): State<Arc<Server>>,
    Path((id, kind, number)): Path<(String, String, usize)>,
    request: Request,
) -> Result<Response, StatusCode> {
    let item = server.catalogue.item(&id).ok_or(StatusCode::NOT_FOUND)?;
    let (list, longest) = match kind.as_str() {
        "sound" => (&item.sounds, None),
        "video" => (&item.videos, None),
        "thumbnail" => (&item.images, Some(THUMBNAIL)),
        _ => (
            &item.images,
            Some(RESOLUTIONS.iter().find(|(name, _)| *name == kind).ok_or(StatusCode::NOT_FOUND)?.1),
        ),
    };
    let media = list.get(number.wrapping_sub(1)).filter(|media| !is_web_address(&media.src));
    let path = PathBuf::from(&media.ok_or(StatusCode::NOT_FOUND)?.src);
    match longest {
        Some(longest) => picture(path, longest, request.headers().get(header::IF_NONE_MATCH).cloned()).await,
        None => recording(path, request).await,
    }
}

/// `held` is the tag of the copy that the client has.
async fn picture(path: PathBuf, longest: u32, held: Option<HeaderValue>) -> Result<Response, StatusCode> {
    let bytes = tokio::task::block_in_place(|| std::fs::read(&path)).map_err(|_| StatusCode::NOT_FOUND)?;
    let tag = format!("\"{}-{longest}\"", short_hash(&bytes));
    if held.is_some_and(|held| held == tag) {
        return Ok((StatusCode::NOT_MODIFIED, [(header::ETAG, tag)]).into_response());
    }
    let _turn = DECODERS.acquire().await;
    let scaled = tokio::task::block_in_place(|| pictures::scaled_jpeg(&pictures::open(&path)?, longest));
    let jpeg = scaled.map_err(|error| {
        eprintln!("warning: {}: {error}", path.display());
        StatusCode::NOT_FOUND
    })?;
    let headers =
        [(header::CONTENT_TYPE, "image/jpeg"), (header::CACHE_CONTROL, "max-age=3600"), (header::ETAG, &tag)];
    Ok((headers, jpeg).into_response())
}

async fn recording(path: PathBuf, request: Request) -> Result<Response, StatusCode> {
    if !is_recording(&path) {
        return Err(StatusCode::NOT_FOUND);
    }
    ServeFile::new(path)
        .try_call(request)
        .await
        .map(IntoResponse::into_response)
        .map_err(|_| StatusCode::NOT_FOUND)
}
