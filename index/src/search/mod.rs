//! Answers a query from a `Reader`. `finding` gives the steps from words to matches, and `answers` the rest.

mod alternatives;
mod answers;
mod completions;
mod counting;
mod dropping;
mod fields;
mod filters;
mod finding;
mod lookup;
mod makers;
mod matching;
mod namesakes;
mod order;
mod partial;
mod positions;
mod related;
mod resembling;
mod respelling;
mod scoring;
mod splitting;
mod timeline;

pub use answers::{Answerer, about};
#[cfg(feature = "source")]
pub use resembling::similar_to;
