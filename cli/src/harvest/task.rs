//! What a harvester is asked to do, and how it makes items of its records.

use std::path::Path;

use anyhow::Result;
use vitrine_export::{Findings, Languages};
use vitrine_shared::Item;
use vitrine_shared::config::Config;
use vitrine_shared::plan::{HeldBack, Record};
use vitrine_shared::sources::Listing;

use super::caller::Caller;
use super::journal::Journal;
use crate::any_source::AnySource;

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
    pub caller: &'a Caller,
    pub journal: &'a Journal,
    /// A folder to make one in that outlasts the harvest.
    pub kept: &'a Path,
    pub extent: Extent,
}

/// All that one source gave.
#[derive(Default)]
pub struct Crop {
    pub items: Vec<Item>,
    pub held: HeldBack,
    pub findings: Findings,
}

/// One source's records.
pub struct Gathered<'a> {
    pub source: &'a AnySource,
    pub items: Vec<Item>,
    pub held_back: usize,
}

impl Task<'_> {
    /// The item of each record, or `None` if it is withheld.
    pub(super) fn publish(&self, records: Vec<Record>, held: &mut HeldBack) -> Result<Vec<Option<Item>>> {
        Ok(pollster::block_on(self.source.publish(self.caller, records, held))?)
    }

    pub(super) fn languages(&self) -> Languages<'_> {
        Languages::new(&self.config.site.languages)
    }

    /// Its code, without any region.
    pub(super) fn language(&self) -> &str {
        if let Some(first) = self.languages().first() {
            return first.split('-').next().unwrap_or(first);
        }
        let site = self.config.site.language.split('-').next().filter(|code| *code != "en");
        site.or(self.config.search.language.map(|language| language.code)).unwrap_or("en")
    }
}
