//! Where an index's files come from.

use vitrine_shared::budget::Share;
use vitrine_shared::{Code, Error};

#[allow(async_fn_in_trait, reason = "a page and a Worker have one thread, so no future need be Send")]
pub trait Files {
    /// The files at `paths`, fetched side by side, with `None` for any that is not there.
    /// [`crate::MANIFEST`] must not come from a cache. The rest never change.
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error>;

    /// The calls that are left, where they are counted. When they run out, `fetch_all` gives fewer files.
    fn budget(&self) -> Option<&Share> {
        None
    }
}

pub fn damaged(what: &str) -> Error {
    Error::with_detail(Code::SourceBadReply, [what, " of the index is missing or damaged"].concat())
}
