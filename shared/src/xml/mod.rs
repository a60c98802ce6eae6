//! Reads XML as old servers really send it.
//!
//! Bytes become text in [`decode`], broken tags are mended in `repair`, quick-xml splits the
//! result, and [`Reader`] hands out elements and their text. What is forgiven is listed in
//! `docs/ibase.md`.

mod decode;
mod reader;
mod repair;
mod text;
mod tree;

pub use decode::{Decoded, decode};
pub use reader::{Element, Node, Reader, html_to_text};
pub use repair::repair;
pub use text::{escape, is_stray};
pub use tree::Tree;

use crate::{Code, Error};

/// A value that may be HTML, as text. An `<i>` that nothing closes is part of the text.
pub fn as_text(value: &str) -> String {
    let is_markup = match value.contains('<') {
        true => ["</", "<br", "<p>"].iter().any(|tag| value.to_ascii_lowercase().contains(tag)),
        false => value.contains('&'),
    };
    let text = is_markup.then(|| html_to_text(value)).flatten();
    text.as_deref().unwrap_or(value).trim().to_owned()
}

pub(crate) fn bad_reply(detail: impl Into<String>) -> Error {
    Error::with_detail(Code::SourceBadReply, detail)
}
