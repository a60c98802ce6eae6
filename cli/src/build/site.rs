//! Replaces a site so that, whenever the build stops, the old one or the new one is whole.
//!
//! Files named by content are written beside the old ones, and the rest under other names. Only when all
//! is written are those renamed, the manifest last, and old files deleted. The ledger lists what builds have written, each before it is
//! written, and nothing else is ever deleted or replaced. If it is lost, it is made again from the site.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, ensure};
use vitrine_index::MANIFEST;

use super::former::manifest_in;
use super::recovery;
use super::staging::{Staged, write_whole};
use crate::hash::short_hash;

const LEDGER: &str = ".vitrine-files";
const LEDGER_HEADING: &str = "# Files that `vitrine build` wrote, and may replace. Format 1.";
const PAGE: &str = "index.html";
const LOADER: &str = "vitrine.js";
const PAGES_FOLDER: &str = "item/";
/// The starts of the paths that go when a build no longer has them.
const DELETED: [&str; 6] =
    ["data/", "assets/", "media/", PAGES_FOLDER, "sitemap", vitrine_pages::STYLES_PATH];

pub struct Site {
    folder: PathBuf,
    /// The ledger's lines when the build began: a path, or for a search page its path and hash.
    before: BTreeSet<String>,
    /// The locked ledger, and this build's lines.
    now: Mutex<(File, BTreeSet<String>)>,
    /// If not, no page need be looked for before it is written.
    had_pages_folder: bool,
    staged: Staged,
}

/// The path of the search page in a further language, or with none in the first.
pub fn search_page_path(lang: &str) -> String {
    if lang.is_empty() { PAGE.into() } else { format!("index.{lang}.html") }
}

fn is_search_page(path: &str) -> bool {
    path.starts_with("index.") && path.ends_with(".html") && !path.contains('/')
}

/// An owner may edit a search page, and it is then theirs.
fn page_line(path: &str, content: &[u8]) -> String {
    format!("{path} {}", short_hash(content))
}

impl Site {
    pub fn open(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder)?;
        let mut ledger = File::options().read(true).append(true).create(true).open(folder.join(LEDGER))?;
        ledger.try_lock().ok().context("another build is writing it")?;
        let mut text = String::new();
        ledger.read_to_string(&mut text)?;
        ensure!(
            text.lines().next().is_none_or(|first| first == LEDGER_HEADING),
            "{LEDGER} is from a newer Vitrine, or damaged"
        );
        writeln!(ledger, "{}", if text.is_empty() { LEDGER_HEADING } else { "" })?;

        let stays_inside = |line: &&str| {
            !line.is_empty() && Path::new(line).components().all(|part| matches!(part, Component::Normal(_)))
        };
        let mut before: BTreeSet<String> =
            text.lines().skip(1).filter(stays_inside).map(String::from).collect();
        // A copy of a site may have lost its hidden ledger, but not its manifest.
        let is_site = fs::read(folder.join(MANIFEST)).is_ok_and(|bytes| bytes.starts_with(b"{\"format\":"));
        for name in [LOADER, MANIFEST] {
            ensure!(
                is_site || before.contains(name) || !folder.join(name).exists(),
                "Vitrine did not write its {name}; move that, or choose another folder"
            );
        }
        // A ledger that lacks the index's root was lost, or is another build's.
        let root = manifest_in(folder)["root"].as_str().unwrap_or_default().to_owned();
        let is_lost = is_site && !before.contains(&root);
        let mut recovered = if is_lost { recovery::listed_pages(folder) } else { Vec::new() };
        if is_site {
            recovered.extend(recovery::strays(folder, |path| before.contains(path)));
        }
        ledger.write_all(recovered.iter().flat_map(|path| [path, "\n"]).collect::<String>().as_bytes())?;
        before.extend(recovered);
        recovery::remove_unfinished(folder, |path| before.contains(path) || is_search_page(path));
        Ok(Self {
            folder: folder.to_owned(),
            had_pages_folder: folder.join(PAGES_FOLDER).exists(),
            before,
            staged: Staged::new(folder),
            now: Mutex::new((ledger, BTreeSet::new())),
        })
    }

    fn claim(&self, line: &str) -> Result<()> {
        self.claim_all([line])
    }

    fn claim_all<'a>(&self, claimed: impl IntoIterator<Item = &'a str>) -> Result<()> {
        let (ledger, lines) = &mut *self.now.lock().map_err(|_| anyhow!("another thread failed"))?;
        let mut added = String::new();
        for line in claimed {
            if lines.insert(line.to_owned()) && !self.before.contains(line) {
                added.extend([line, "\n"]);
            }
        }
        Ok(ledger.write_all(added.as_bytes())?)
    }

    /// Adds a file that is named by its content, making it only if it is not there yet.
    pub fn add(&self, path: &str, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<()> {
        if !self.folder.join(path).exists() {
            let bytes = make()?;
            self.claim(path)?;
            self.write(path, &bytes)
        } else if self.before.contains(path) {
            self.claim(path)
        } else {
            Ok(())
        }
    }

    /// Writes a file whose name outlasts its content. One that is as it should be keeps its date.
    pub fn replace(&self, path: &str, bytes: &[u8]) -> Result<()> {
        let present = fs::read(self.folder.join(path)).ok();
        ensure!(
            present.is_none() || self.before.contains(path),
            "Vitrine did not write its {path}; move that, or choose another folder"
        );
        self.claim(path)?;
        match present {
            Some(present) if present == bytes => Ok(()),
            present => self.staged.add(path, present.is_some(), bytes),
        }
    }

    /// As [`Self::replace`], for many records' pages, by path.
    pub fn replace_pages(&self, pages: &[(String, String)]) -> Result<()> {
        if self.had_pages_folder {
            return pages.iter().try_for_each(|(path, page)| self.replace(path, page.as_bytes()));
        }
        self.claim_all(pages.iter().map(|(path, _)| path.as_str()))?;
        pages.iter().try_for_each(|(path, page)| self.write_new(path, page.as_bytes()))
    }

    /// The old site has no link to a new file, so it is spared a renaming, which costs as much as the writing.
    fn write_new(&self, path: &str, bytes: &[u8]) -> Result<()> {
        fs::write(self.folder.join(path), bytes).or_else(|_| self.write(path, bytes))
    }

    fn write(&self, path: &str, bytes: &[u8]) -> Result<()> {
        write_whole(&self.folder, path, bytes)
    }

    /// With no `page`, its language has gone, or a Worker makes its own, which one here would hide.
    fn replace_search_page(&self, path: &str, page: Option<&Vec<u8>>) -> Result<()> {
        let file = self.folder.join(path);
        let is_owners =
            |present: Vec<u8>| Some(&present) != page && !self.before.contains(&page_line(path, &present));
        if fs::read(&file).is_ok_and(is_owners) {
            eprintln!("{path} is your own, and is left as it is.");
        } else if let Some(page) = page {
            self.claim(&page_line(path, page))?;
            self.staged.add(path, true, page)?;
        } else if file.exists() {
            fs::remove_file(file)?;
        }
        Ok(())
    }

    /// Returns how many files the site has.
    pub fn finish(self, files: &BTreeMap<String, Vec<u8>>, manifest: &[u8]) -> Result<usize> {
        for (path, bytes) in files.iter().filter(|(path, _)| *path != LOADER && !is_search_page(path)) {
            self.add(path, || Ok(bytes.clone()))?;
            // A file damaged since the last build is mended.
            if self.before.contains(path) && fs::read(self.folder.join(path))? != *bytes {
                self.write(path, bytes)?;
            }
        }
        for (path, bytes) in [(LOADER, files[LOADER].as_slice()), (MANIFEST, manifest)] {
            self.claim(path)?;
            self.staged.add(path, true, bytes)?;
        }
        let listed = self.before.iter().filter_map(|line| Some(line.split_once(' ')?.0));
        let paths = files.keys().map(String::as_str).chain(listed).chain([PAGE]);
        for path in BTreeSet::from_iter(paths.filter(|path| is_search_page(path))) {
            self.replace_search_page(path, files.get(path))?;
        }
        self.staged.commit()?;

        let (mut ledger, now) = self.now.into_inner().map_err(|_| anyhow!("another thread failed"))?;
        for old in self.before.difference(&now).filter(|path| DELETED.iter().any(|own| path.starts_with(own)))
        {
            let _ = fs::remove_file(self.folder.join(old));
        }
        let old_pages = self.before.iter().filter(|path| path.starts_with(PAGES_FOLDER));
        let folders = BTreeSet::from_iter(old_pages.filter_map(|path| Path::new(path).parent()));
        // Each only if it is empty, so a language's goes before the one that holds it.
        for folder in folders.into_iter().rev() {
            let _ = fs::remove_dir(self.folder.join(folder));
        }
        ledger.set_len(0)?;
        let lines: String = [LEDGER_HEADING]
            .into_iter()
            .chain(now.iter().map(String::as_str))
            .flat_map(|line| [line, "\n"])
            .collect();
        ledger.write_all(lines.as_bytes())?;
        Ok(now.len())
    }
}
