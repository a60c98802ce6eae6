//! The iBase REST protocol, from both ends: asking and reading for the edge, and writing for
//! `vitrine serve`.

mod client;
mod convert;
mod fault;
mod read;
mod reply;
mod request;
mod write;

pub(crate) use client::Ibase;
pub use client::ask;
pub use fault::FaultKind;
pub use read::{read, read_export};
pub use reply::{
    Fault, Field, Image, Item, ItemType, Page, RelatedItem, Reply, Sound, Subject, Thumbnail, Video,
};
pub use request::{ARGUMENTS, Details, Request, TypeFilter};
pub use write::write;
