//! The files of an index, which FORMAT.md explains by an example. Built sites hold them, so any change needs a
//! new [`FORMAT_VERSION`], and so does a change to how `alphabet` splits or folds words.

mod columns;
mod keys;
mod names;
mod pages;
mod records;
mod root;
mod words;

pub use columns::*;
pub use keys::*;
pub use names::*;
pub use pages::*;
pub use records::*;
pub use root::*;
pub use words::*;

/// It is in the manifest, and is the first byte of every other file.
pub const FORMAT_VERSION: u32 = 4;
pub const MANIFEST: &str = "vitrine-index.json";
/// The most that a file may hold, once it is inflated.
#[cfg(feature = "compat")]
pub const FILE_BYTES: usize = 64 << 20;

/// What a file holds, before it is deflated.
#[cfg(feature = "compat")]
pub fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_extend(value, vec![FORMAT_VERSION as u8])
        .expect("the format has only types that postcard can write")
}
