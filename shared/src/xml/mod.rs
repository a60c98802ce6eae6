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

pub(crate) fn bad_reply(detail: impl Into<String>) -> Error {
    Error::with_detail(Code::SourceBadReply, detail)
}
