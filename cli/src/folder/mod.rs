//! A folder that wrangler deploys. `init` writes one, and `publish` renews it.

mod files;
mod renewal;

pub use files::{CONFIG, Folder, SCHEDULE, Shape};
pub use renewal::Renewal;
