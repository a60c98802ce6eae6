//! Reads the sources that can only be harvested. Their records go through the source's own plan.

mod caller;
mod iiif;
mod oai;
mod task;

use anyhow::Result;
use vitrine_shared::config::Kind;

use caller::Caller;
pub use task::{Crop, Extent, Task};

pub fn harvest(task: &Task) -> Result<Crop> {
    let caller = Caller::new(task.source, task.pause);
    match task.source.config.kind {
        Kind::OaiPmh => oai::harvest(task, &caller),
        _ => iiif::harvest(task, &caller),
    }
}
