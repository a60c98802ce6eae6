//! `<vitrine-search>`, as a Leptos app. The loader in `web/` defines the element and starts it.
//!
//! `state` decides everything, and has no browser in it, so `cargo test` covers it. `app` draws that state,
//! turns what happens in the page into its events, and carries out its effects.

mod compat;
pub mod paging;
pub mod view;

#[cfg(target_arch = "wasm32")]
mod app;
#[cfg(any(test, target_arch = "wasm32"))]
#[cfg_attr(
    not(target_arch = "wasm32"),
    allow(dead_code, unused_imports, reason = "some of it is only for `app`")
)]
mod state;

#[allow(deprecated)]
pub use compat::pictures;

/// A quarter of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::GlobalTlsf = rlsf::GlobalTlsf::new();
