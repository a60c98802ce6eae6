//! Failures, each split into what a visitor may read and what only the log may hold.

use std::fmt;

macro_rules! codes {
    ($($variant:ident = $name:literal, $status:literal, $message:literal;)*) => {
        /// The stable name of a kind of failure.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code { $($variant),* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name),* }
            }

            pub fn status(self) -> u16 {
                match self { $(Code::$variant => $status),* }
            }

            fn message(self) -> &'static str {
                match self { $(Code::$variant => $message),* }
            }
        }
    };
}

codes! {
    QueryTooShort = "query_too_short", 400, "Type a longer word to search for.";
    QueryTooLong = "query_too_long", 400, "That search is too long. Use at most 1,000 characters.";
    InvalidQuery = "invalid_query", 400, "That search was not understood. Try plain words, and close any quotation marks.";
    UnsupportedCharacter = "unsupported_character", 400, "This collection cannot be searched for one of those characters.";
    UnknownType = "unknown_type", 400, "The collection has no items of that type.";
    UnknownSource = "unknown_source", 400, "There is no collection of that name.";
    InvalidFilter = "invalid_filter", 400, "One of the filters cannot be used on this collection.";
    InvalidPage = "invalid_page", 400, "There is no such page of results. Pages count from 1.";
    PageTooDeep = "page_too_deep", 400, "Only the first 100,000 results can be shown. Narrow the search.";
    InvalidPageSize = "invalid_page_size", 400, "That number of results cannot be shown on a page. The most is 100.";
    InvalidRef = "invalid_ref", 400, "That link to an item is incomplete.";
    MediaRefused = "media_refused", 403, "That file cannot be shown.";
    NotFound = "not_found", 404, "That could not be found in the collection.";
    MethodNotAllowed = "method_not_allowed", 405, "Only GET, HEAD and OPTIONS are supported.";
    RangeNotSatisfiable = "range_not_satisfiable", 416, "The file has no such part.";
    RateLimited = "rate_limited", 429, "Too many searches at once. Wait a moment and try again.";
    Misconfigured = "misconfigured", 500, "The collection search is not set up correctly.";
    IndexTooNew = "index_too_new", 500, "The search has been updated. Reload the page.";
    SourceRejectedRequest = "source_rejected_request", 502, "The collection did not accept the request.";
    SourceError = "source_error", 502, "The collection had a problem. Try again in a moment.";
    SourceUnreachable = "source_unreachable", 502, "The collection cannot be reached just now. Try again in a moment.";
    SourceBadReply = "source_bad_reply", 502, "The collection sent an answer that could not be read. Try again in a moment.";
    SourceReplyTooLarge = "source_reply_too_large", 502, "The collection sent an answer that was too large to read.";
    SourceBusy = "source_busy", 503, "The collection is not available just now. Try again in a moment.";
    SourceTimeout = "source_timeout", 504, "The collection took too long to answer. Try again in a moment.";
}

/// A failure. It has no `Serialize`, so that `detail` cannot reach a response by accident.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub code: Code,
    /// A sentence for a visitor. Never holds text from a repository.
    pub message: String,
    /// The cause, for the site's owner. It may quote the repository.
    pub detail: String,
}

impl Error {
    pub fn with_message(code: Code, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..code.into() }
    }

    pub fn with_detail(code: Code, detail: impl Into<String>) -> Self {
        Self { detail: detail.into(), ..code.into() }
    }

    /// Whether the repository is at fault, and not the question.
    pub fn is_source_failure(&self) -> bool {
        matches!(self.code.status(), 502 | 504)
    }
}

impl From<Code> for Error {
    fn from(code: Code) -> Self {
        Self { code, message: code.message().into(), detail: String::new() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = if self.detail.is_empty() { &self.message } else { &self.detail };
        write!(f, "{cause} ({})", self.code.name())
    }
}

impl std::error::Error for Error {}
