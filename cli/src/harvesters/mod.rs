//! Reads the sources that can only be harvested. Their records go through the source's own pipeline.

mod caller;
mod iiif;
mod oai;

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use vitrine_shared::Item;
use vitrine_shared::config::{Config, Kind};
use vitrine_shared::record::Record;
use vitrine_shared::sources::Source;

use crate::http_client::HttpClient;
use caller::Caller;

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// The first few records.
    Sample,
    /// Every record, asking only for those that have changed where the source can tell.
    Changes,
    All,
}

pub struct Task<'a> {
    pub source: &'a Source,
    pub config: &'a Config,
    pub pause: Duration,
    /// A folder that lasts until the harvest has finished, and one to make a folder in that outlasts it.
    pub journal: &'a Path,
    pub kept: &'a Path,
    pub extent: Extent,
}

pub fn harvest(task: &Task) -> Result<Vec<Item>> {
    let caller = Caller::new(task.source, task.pause);
    match task.source.config.kind {
        Kind::OaiPmh => oai::harvest(task, &caller),
        _ => iiif::harvest(task, &caller),
    }
}

impl Task<'_> {
    fn items_of(&self, records: Vec<Record>) -> Result<Vec<Item>> {
        Ok(pollster::block_on(self.source.items_of(&HttpClient::new(self.source.config.timeout), records))?)
    }

    /// Its code, without any region.
    fn language(&self) -> &str {
        let site = self.config.site.language.split('-').next().filter(|code| *code != "en");
        site.or(self.config.search.language.map(|language| language.code)).unwrap_or("en")
    }
}
