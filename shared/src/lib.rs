//! What every part of Vitrine shares: the model, the config and the repository protocols.
//!
//! A [`Query`] goes to a [`sources::Source`], which asks its repository through the
//! [`http::Http`] trait and returns [`Results`]. This crate does no I/O of its own, so the same
//! code runs in the Worker, in the command and under `cargo test`.

pub mod budget;
pub mod dates;
mod error;
pub mod language;
pub mod limits;
mod model;
pub mod names;
pub mod reading;
pub mod rights;
pub mod roles;
pub mod vocabulary;

#[cfg(feature = "sources")]
mod compat;
#[cfg(feature = "sources")]
pub mod config;
#[cfg(feature = "sources")]
pub mod federation;
#[cfg(feature = "sources")]
pub mod http;
#[cfg(feature = "sources")]
pub mod iiif;
#[cfg(feature = "sources")]
pub mod lake;
#[cfg(feature = "sources")]
mod memo;
#[cfg(feature = "sources")]
mod moves;
#[cfg(feature = "sources")]
pub mod plan;
#[cfg(feature = "sources")]
pub mod record;
#[cfg(feature = "sources")]
mod reference;
#[cfg(feature = "sources")]
mod settings;
#[cfg(feature = "sources")]
pub mod sources;
#[cfg(feature = "sources")]
pub mod xml;

pub use error::{Code, Error};
pub use model::*;
