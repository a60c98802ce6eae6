//! What a harvest has been given so far, so that one which is stopped goes on where it was.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::hash::short_hash;

/// The number is the format's version.
const FOLDER: &str = ".vitrine-harvest-1";
/// Its date is that of the journal.
const STARTED: &str = "started";
/// A journal may hold records that have since been withdrawn, so no nightly run goes on from the last one's.
const LIFETIME: Duration = Duration::from_secs(12 * 3_600);

/// A file for each reply, named by the hash of what was asked.
pub struct Journal(PathBuf);

impl Journal {
    /// A changed config starts afresh, as it may hide more.
    pub fn open(beside: &Path, config: &str) -> Result<Self> {
        let journal = Self(beside.join(FOLDER).join(short_hash(config.as_bytes())));
        let started = journal.0.join(STARTED);
        let age = fs::metadata(&started)
            .and_then(|about| about.modified())
            .ok()
            .and_then(|time| time.elapsed().ok());
        if let Some(age) = age.filter(|age| *age < LIFETIME) {
            let minutes = age.as_secs().div_ceil(60);
            eprintln!(
                "Going on from an unfinished harvest. Some records may be as they were {minutes} min ago."
            );
            return Ok(journal);
        }
        journal.discard();
        let made = fs::create_dir_all(&journal.0).and_then(|()| fs::write(started, ""));
        made.with_context(|| format!("cannot write {}", journal.0.display()))?;
        Ok(journal)
    }

    fn path(&self, asked: &str) -> PathBuf {
        self.0.join(format!("{}.json", short_hash(asked.as_bytes())))
    }

    /// A reply that was cut off in the writing is asked for again.
    pub fn recall<T: DeserializeOwned>(&self, asked: &str) -> Option<T> {
        serde_json::from_slice(&fs::read(self.path(asked)).ok()?).ok()
    }

    pub fn keep(&self, asked: &str, reply: &impl Serialize) -> Result<()> {
        let path = self.path(asked);
        fs::write(&path, serde_json::to_vec(reply)?)
            .with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn discard(&self) {
        let _ = fs::remove_dir_all(&self.0);
        // Only if no other config has one there.
        let _ = self.0.parent().map(fs::remove_dir);
    }
}
