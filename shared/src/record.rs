//! The path by which released programs know these. They are defined in [`crate::plan`].

#[expect(deprecated)]
pub use crate::compat::pipeline::{Gate, Pipeline};
pub use crate::plan::{Mapping, Record, Standing, Summary};
