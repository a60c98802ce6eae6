//! The Leptos half of `<vitrine-search>`. The loader in `web/` defines the element and starts it.
//!
//! The modules here are plain Rust, which `cargo test` covers. `app` needs a browser.

pub mod paging;
pub mod pictures;
pub mod view;

#[cfg(target_arch = "wasm32")]
mod app;

/// A quarter of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::GlobalTlsf = rlsf::GlobalTlsf::new();
