//! Writes a file under another name, so that it has its own only once it is whole.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow};
use vitrine_index::MANIFEST;

pub const UNFINISHED: &str = ".unfinished";

/// Files that are written and do not have their names yet. A build that fails takes them away.
pub struct Staged {
    folder: PathBuf,
    /// By path, each after whether it replaces a file. New ones come first, so that no page links to one that is not there.
    paths: Mutex<BTreeSet<(bool, String)>>,
}

impl Staged {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), paths: Mutex::default() }
    }

    pub fn add(&self, path: &str, replaces: bool, bytes: &[u8]) -> Result<()> {
        self.paths.lock().map_err(|_| anyhow!("another thread failed"))?.insert((replaces, path.to_owned()));
        write_unfinished(&self.folder, path, bytes)
    }

    fn take(&mut self) -> Vec<String> {
        let paths = self.paths.get_mut().map(std::mem::take).unwrap_or_default();
        paths.into_iter().map(|(_, path)| path).collect()
    }

    pub fn commit(mut self) -> Result<()> {
        let mut paths = self.take();
        paths.sort_by_key(|path| path == MANIFEST);
        paths.iter().try_for_each(|path| give_name(&self.folder, path))
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        for path in self.take() {
            let _ = fs::remove_file(unfinished(&self.folder, &path));
        }
    }
}

pub fn write_whole(folder: &Path, path: &str, bytes: &[u8]) -> Result<()> {
    write_unfinished(folder, path, bytes).and_then(|()| give_name(folder, path))
}

fn unfinished(folder: &Path, path: &str) -> PathBuf {
    folder.join([path, UNFINISHED].concat())
}

fn write_unfinished(folder: &Path, path: &str, bytes: &[u8]) -> Result<()> {
    let unfinished = unfinished(folder, path);
    if let Some(parent) = unfinished.parent().filter(|parent| !parent.is_dir()) {
        fs::create_dir_all(parent)?;
    }
    fs::write(unfinished, bytes).with_context(|| path.to_owned())
}

fn give_name(folder: &Path, path: &str) -> Result<()> {
    fs::rename(unfinished(folder, path), folder.join(path)).with_context(|| path.to_owned())
}
