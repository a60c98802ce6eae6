//! What stays only for programs that were written against an earlier release.

pub(crate) mod no_search;
pub(crate) mod pipeline;
mod source;
