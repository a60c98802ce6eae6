//! Reads a response's body a piece at a time.

use std::ops::Range;

use futures_util::{Stream, stream};
use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ReadableStream, ReadableStreamDefaultReader, ReadableStreamReadResult, Response};
use worker::{FixedLengthStream, worker_sys};

/// The most that is set aside on a header's word alone.
const TRUSTED_LENGTH: usize = 1 << 20;

pub fn header(response: &Response, name: &str) -> Option<String> {
    response.headers().get(name).ok().flatten()
}

/// The body's length, when the headers give it for the bytes as they will be read.
pub fn known_length(response: &Response) -> Option<u64> {
    header(response, "Content-Length")
        .filter(|_| header(response, "Content-Encoding").is_none())?
        .parse()
        .ok()
}

/// All of a body of known length, gathered by the runtime, which is far cheaper than taking it in pieces.
pub async fn gathered(response: &Response, length: u64) -> Result<Uint8Array, JsValue> {
    let bytes = Uint8Array::new(&JsFuture::from(response.array_buffer()?).await?);
    if u64::from(bytes.length()) == length {
        Ok(bytes)
    } else {
        Err(js_sys::Error::new("the reply broke off").into())
    }
}

/// Dropping it cancels the rest, which frees the connection.
pub struct Chunks {
    reader: Option<ReadableStreamDefaultReader>,
    peeked: Option<Uint8Array>,
    stated_length: usize,
}

impl Chunks {
    pub fn of(response: &Response) -> Self {
        Self {
            reader: response.body().map(|body| body.get_reader().unchecked_into()),
            peeked: None,
            stated_length: known_length(response).unwrap_or(0) as usize,
        }
    }

    pub async fn next(&mut self) -> Result<Option<Uint8Array>, JsValue> {
        if let Some(peeked) = self.peeked.take() {
            return Ok(Some(peeked));
        }
        let Some(reader) = &self.reader else { return Ok(None) };
        let result: ReadableStreamReadResult = JsFuture::from(reader.read()).await?.unchecked_into();
        if result.get_done() == Some(true) {
            self.reader = None;
            return Ok(None);
        }
        Ok(Some(result.get_value().unchecked_into()))
    }

    /// At least the first `enough` bytes, if there are so many. They are left to be read again.
    pub async fn peek(&mut self, enough: usize) -> Result<Vec<u8>, JsValue> {
        let mut bytes = Vec::new();
        while bytes.len() < enough
            && let Some(chunk) = self.next().await?
        {
            bytes.extend(chunk.to_vec());
        }
        self.peeked = Some(bytes.as_slice().into());
        Ok(bytes)
    }

    /// Reads until the end, or until there are at least `enough` bytes.
    pub async fn read(mut self, enough: usize) -> Result<Vec<u8>, JsValue> {
        // A buffer that doubles outgrows the gaps that evicted answers leave, and so grows the heap.
        let mut bytes = Vec::with_capacity(self.stated_length.min(enough).min(TRUSTED_LENGTH));
        while bytes.len() < enough
            && let Some(chunk) = self.next().await?
        {
            let start = bytes.len();
            let wanted = (chunk.length() as usize).min(enough - start);
            // Doubling alone would take twice the limit for a reply that just passes it.
            if start + wanted > bytes.capacity() {
                bytes.reserve_exact((start + wanted).max(start * 2).min(enough) - start);
            }
            bytes.resize(start + wanted, 0);
            chunk.subarray(0, wanted as u32).copy_to(&mut bytes[start..]);
        }
        Ok(bytes)
    }

    /// The bytes in `range`, for a server that sends only whole files.
    pub fn slice(self, range: Range<u64>) -> Option<ReadableStream> {
        let length = range.end - range.start;
        let fixed: worker_sys::FixedLengthStream =
            FixedLengthStream::wrap(self.pieces(range, false), length).into();
        Some(fixed.readable())
    }

    /// All of it, failing once it passes `limit` bytes.
    pub fn capped(self, limit: u64) -> Option<ReadableStream> {
        Response::from(worker::Response::from_stream(self.pieces(0..limit, true)).ok()?).body()
    }

    fn pieces(self, range: Range<u64>, more_is_error: bool) -> impl Stream<Item = worker::Result<Vec<u8>>> {
        let Range { start, end } = range;
        stream::try_unfold((self, 0u64), move |(mut chunks, mut at)| async move {
            while (at < end || more_is_error)
                && let Some(chunk) = chunks.next().await?
            {
                let length = u64::from(chunk.length());
                let [from, to] = [start, end].map(|edge| edge.saturating_sub(at).min(length) as u32);
                at += length;
                if more_is_error && at > end {
                    return Err("the file is too large".into());
                }
                if from < to {
                    return Ok(Some((chunk.subarray(from, to).to_vec(), (chunks, at))));
                }
            }
            Ok(None)
        })
    }
}

impl Drop for Chunks {
    fn drop(&mut self) {
        if let Some(reader) = &self.reader {
            // A stream that has failed rejects this, and that is no news.
            let cancelled = JsFuture::from(reader.cancel());
            spawn_local(async { drop(cancelled.await) });
        }
    }
}
