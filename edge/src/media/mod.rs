//! The media relay's rules: which links it makes and accepts, which files, and which bytes of them.

mod file_type;
mod link;
mod range;

pub use file_type::{DOCUMENT, SNIFFED_BYTES, safe_type};
pub use link::{ROUTE, Signer, link_through_relay};
pub use range::ByteRange;
