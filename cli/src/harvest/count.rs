//! Holds the different records that came against the number that the server claimed.

use std::fmt;

use serde::{Deserialize, Serialize};
use vitrine_shared::config::SourceConfig;

/// How often a list is read from its start, before the harvest fails.
pub const MOST_READINGS: u32 = 4;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Count {
    pub claimed: usize,
    pub distinct: usize,
}

/// Why a list cannot be trusted.
#[derive(Debug)]
pub struct NotWhole(pub String);

impl Count {
    /// More than were claimed is no loss.
    pub fn check(self, source: &SourceConfig) -> Result<(), NotWhole> {
        let Self { claimed, distinct } = self;
        match claimed.saturating_sub(distinct) {
            lacking if lacking <= source.may_lack as usize => Ok(()),
            lacking => Err(NotWhole(format!(
                "it counts {claimed} records and gave {distinct} different ones. Try again later. If it always counts \
                 records that it will not send, set may_lack = {lacking} under its [[source]]"
            ))),
        }
    }
}

impl fmt::Display for NotWhole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NotWhole {}
