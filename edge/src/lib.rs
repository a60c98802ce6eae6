//! The Worker that stands between a repository and the public. It knows no protocol.
//!
//! The modules here are plain Rust, which `cargo test` covers. `runtime` joins them to workerd.

pub mod answer;
pub mod breaker;
pub mod cors;
pub mod language;
mod links;
pub mod media;
pub mod memory;
pub mod page_address;
pub mod question;
pub mod queue;
pub mod relabelling;
pub mod room;
pub mod settings;
pub mod snapshot;
pub mod whereabouts;

#[cfg(target_arch = "wasm32")]
mod runtime;

/// Milliseconds since 1970, as JavaScript counts them.
pub type Millis = f64;
