//! CollectionSpace, through its REST API or its public gateway.
//!
//! The server returns private records, matches private text and can drop a filter without a word.
//! So nothing it says is trusted: each record, picture and match is checked here, and only the
//! fields in `fields` are ever read.

mod fields;
mod gateway;
mod nxql;
mod publishing;
mod rest;
mod words;

pub use gateway::Gateway;
pub use rest::Rest;
