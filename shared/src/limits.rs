//! Every limit on what comes from outside. `docs/limits.md` states the same figures.

/// Characters in a query, or in any other value of a search.
pub const QUERY_CHARS: usize = 1_000;
/// Words in a query to an index.
pub const QUERY_WORDS: usize = 100;
/// Synonyms in a config. Every visitor fetches them all.
pub const SYNONYMS: usize = 2_000;
/// Facet values chosen at once.
pub const FILTERS: usize = 50;
/// Records that are asked for by their ids at once.
pub const IDS: usize = 100;
/// Values of one facet that are listed at once.
pub const FACET_VALUES: u32 = 20_000;
/// Items on a page.
pub const PER_PAGE: u32 = 100;
/// How far into the results a page may start.
pub const DEPTH: u64 = 100_000;
/// Bytes in an item's `ref`.
pub const REF_BYTES: usize = 12_000;
/// Bytes in one reply from a repository.
pub const REPLY_BYTES: usize = 16 * 1024 * 1024;
/// Elements open at once in a reply.
pub const XML_DEPTH: usize = 64;
/// Elements in a reply. Each may cost far more memory than the bytes that spell it.
pub const XML_ELEMENTS: usize = 250_000;
/// Calls that the free plan allows one request, those to the cache and each redirect included.
pub const SUBREQUESTS: u32 = 50;
/// Redirects followed for one call.
pub const REDIRECTS: usize = 3;
/// Seconds that a source's `timeout` may be. A Worker gets 30 to finish after it has answered.
pub const TIMEOUT_SECONDS: f64 = 25.0;
