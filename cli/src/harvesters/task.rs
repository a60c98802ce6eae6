//! What a harvester is asked to do, and how it makes items of its records.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use vitrine_export::Findings;
use vitrine_shared::Item;
use vitrine_shared::config::Config;
use vitrine_shared::plan::{HeldBack, Record};
use vitrine_shared::sources::Listing;

use crate::http_client::HttpClient;

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// The first few records.
    Sample,
    /// Every record, asking only for those that have changed where the source can tell.
    Changes,
    All,
}

pub struct Task<'a> {
    pub source: &'a Listing,
    pub config: &'a Config,
    pub pause: Duration,
    /// A folder that lasts until the harvest has finished, and one to make a folder in that outlasts it.
    pub journal: &'a Path,
    pub kept: &'a Path,
    pub extent: Extent,
}

/// All that one source gave.
#[derive(Default)]
pub struct Crop {
    pub items: Vec<Item>,
    pub held: HeldBack,
    /// Of the records that were read as an export is.
    pub findings: Findings,
}

impl Task<'_> {
    /// The item of each record, or `None` if it is withheld.
    pub(super) fn publish(&self, records: Vec<Record>, held: &mut HeldBack) -> Result<Vec<Option<Item>>> {
        Ok(pollster::block_on(self.source.publish(&self.client(), records, held))?)
    }

    pub(super) fn client(&self) -> HttpClient {
        HttpClient::new(self.source.config.timeout)
    }

    /// Its code, without any region.
    pub(super) fn language(&self) -> &str {
        let site = self.config.site.language.split('-').next().filter(|code| *code != "en");
        site.or(self.config.search.language.map(|language| language.code)).unwrap_or("en")
    }
}
