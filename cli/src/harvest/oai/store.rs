//! The pages that a server has sent, kept beside the config so that the next harvest asks only for changes.
//!
//! They are kept as they came, so a change of mapping needs no call. A later page overrules an earlier one.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::page::Page;
use crate::harvest::count::Count;
use crate::hash::short_hash;

/// The number is the format's version.
const FOLDER: &str = ".vitrine-oai-1";
const STATE: &str = "state.json";
/// After this everything is asked for again, which mends whatever a server failed to report.
const LIFETIME: Duration = Duration::from_secs(30 * 86_400);

#[derive(Default, Serialize, Deserialize)]
pub struct State {
    /// When the first page came, in seconds since 1970.
    created: u64,
    pages: usize,
    pub prefix: String,
    /// The server's time at the start of the last list that was read to its end.
    pub since: String,
    /// The same for a list that is being read, and the token to go on with.
    started: String,
    pub token: Option<String>,
    #[serde(default)]
    pub count: Count,
    /// Records that the server has stopped listing, without saying that they are deleted.
    pub unlisted: Vec<String>,
}

pub struct Store {
    folder: PathBuf,
    pub state: State,
}

impl Store {
    pub fn open(beside: &Path, name: &str, afresh: bool) -> Result<Self> {
        let folder = beside.join(FOLDER).join(short_hash(name.as_bytes()));
        let now = UNIX_EPOCH.elapsed()?.as_secs();
        let kept =
            fs::read(folder.join(STATE)).ok().and_then(|json| serde_json::from_slice::<State>(&json).ok());
        let is_whole = |state: &State| (0..state.pages).all(|number| page_path(&folder, number).exists());
        let kept = kept.filter(|state| {
            !afresh && now.saturating_sub(state.created) < LIFETIME.as_secs() && is_whole(state)
        });
        if kept.is_none() && folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder).with_context(|| format!("cannot write {}", folder.display()))?;
        Ok(Self { folder, state: kept.unwrap_or(State { created: now, ..State::default() }) })
    }

    pub fn pages(&self) -> impl Iterator<Item = Result<Page>> {
        (0..self.state.pages).map(|number| {
            let path = page_path(&self.folder, number);
            let page =
                fs::read_to_string(&path).map_err(anyhow::Error::from).and_then(|text| Ok(Page::read(text)?));
            page.with_context(|| format!("{} is damaged; add --full to harvest afresh", path.display()))
        })
    }

    pub fn add(&mut self, page: &Page, count: Count) -> Result<()> {
        let state = &mut self.state;
        if page.entries().next().is_some() {
            fs::write(page_path(&self.folder, state.pages), &page.text)?;
            state.pages += 1;
        }
        // One that was unlisted has come back.
        state.unlisted.retain(|id| page.entries().all(|entry| entry.id != id));
        if state.started.is_empty() {
            state.started.clone_from(&page.date);
        }
        state.token.clone_from(&page.token);
        state.count = count;
        if state.token.is_none() {
            (state.since, state.count) = (std::mem::take(&mut state.started), Count::default());
        }
        self.save()
    }

    /// The next harvest then reads the list that was begun from its start.
    pub fn forget_token(&mut self) -> Result<()> {
        (self.state.token, self.state.count) = (None, Count::default());
        self.save()
    }

    pub fn save(&self) -> Result<()> {
        let unfinished = self.folder.join("state.part");
        fs::write(&unfinished, serde_json::to_vec(&self.state)?)?;
        Ok(fs::rename(unfinished, self.folder.join(STATE))?)
    }
}

fn page_path(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("{number}.xml"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_of_version_1_opens() {
        let beside = tempfile::tempdir().unwrap();
        let folder = beside.path().join(".vitrine-oai-1").join(short_hash(b"art"));
        // Made in the year 2286, so that it never expires.
        let state = r#"{"created":9999999999,"pages":1,"prefix":"oai_dc","since":"2026-01-31T00:00:00Z",
            "started":"","token":null,"unlisted":["oai:a:2"]}"#;
        let page = "<OAI-PMH><ListRecords><record><header><identifier>oai:a:1</identifier></header></record></ListRecords></OAI-PMH>";
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("state.json"), state).unwrap();
        fs::write(folder.join("0.xml"), page).unwrap();

        let store = Store::open(beside.path(), "art", false).unwrap();
        let first = store.pages().next().unwrap().unwrap();
        assert_eq!(first.entries().next().unwrap().id, "oai:a:1");
        assert_eq!(store.state.since, "2026-01-31T00:00:00Z");
        assert_eq!(store.state.unlisted, ["oai:a:2"]);
    }
}
