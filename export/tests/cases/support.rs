//! Reads exports that a test writes. No other module calls the crate.

use std::fs;
use std::io::Write;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use anyhow::Result;
use regex::Regex;
use serde_json::Value;
use tempfile::TempDir;
use vitrine_export::Export;
use vitrine_shared::Item;
use vitrine_shared::config::{Config, ExportConfig};

/// An empty list to compare with, as the type of a bare `[]` cannot be inferred.
pub const NONE: [&str; 0] = [];

/// What came of reading an export.
pub struct Read {
    /// Their local files are named as `vitrine read` prints them.
    pub items: Vec<Item>,
    pub summary: String,
    /// The `[export]` table, as TOML.
    pub plan: String,
    /// Each as the summary gives it.
    pub doubts: Vec<String>,
    /// The summary's lines that are warnings.
    pub warnings: Vec<String>,
}

impl Read {
    /// Every item as a line of JSON, to show that something is nowhere in them.
    pub fn json(&self) -> String {
        self.each(|item| serde_json::to_string(item).unwrap()).join("\n")
    }

    pub fn each<'a, T>(&'a self, part: impl FnMut(&'a Item) -> T) -> Vec<T> {
        self.items.iter().map(part).collect()
    }

    pub fn ids(&self) -> Vec<&str> {
        self.each(|item| item.id.as_str())
    }

    pub fn titles(&self) -> Vec<&str> {
        self.each(|item| item.title.as_str())
    }

    pub fn makers(&self) -> Vec<&str> {
        self.each(|item| item.maker.as_str())
    }

    /// The fields' labels, each once, in the order that they first appear.
    pub fn labels(&self) -> Vec<&str> {
        let mut labels = Vec::new();
        for field in self.items.iter().flat_map(|item| &item.fields) {
            if !labels.contains(&field.label.as_str()) {
                labels.push(field.label.as_str());
            }
        }
        labels
    }

    /// The one doubt, where there must be just one.
    #[track_caller]
    pub fn doubt(&self) -> &str {
        let [doubt] = self.doubts.as_slice() else { panic!("not one doubt:\n{}", self.summary) };
        doubt
    }

    pub fn pictures(&self) -> Vec<Vec<&str>> {
        self.each(|item| item.images.iter().map(|image| image.src.as_str()).collect())
    }
}

/// The values of each of an item's fields.
pub fn field_values(item: &Item) -> Vec<Vec<&str>> {
    item.fields.iter().map(|field| field.values.iter().map(String::as_str).collect()).collect()
}

/// `config` is the text of a `vitrine.toml`, or empty when there is none.
pub fn try_read(path: impl AsRef<Path>, config: &str) -> Result<Read> {
    let settings = match config {
        "" => ExportConfig::default(),
        text => Config::parse(text)?.export_or_default(),
    };
    let export = Export::open(&[path.as_ref().to_owned()], &settings, None)?;
    let mut collection = export.collection(&settings, None)?;
    let mut items = collection.all_items();
    for item in &mut items {
        item.retain_media(|media| {
            media.src = export.relative(&media.src);
            true
        });
    }
    let summary = collection.summary();
    let warnings = summary.lines().filter(|line| line.starts_with("warning: ")).map(str::to_owned).collect();
    let plan = collection.plan_text();
    let doubts = collection.findings().doubts().map(ToString::to_string).collect();
    Ok(Read { items, summary, plan, doubts, warnings })
}

#[track_caller]
pub fn read(path: impl AsRef<Path>) -> Read {
    read_with(path, "")
}

#[track_caller]
pub fn read_with(path: impl AsRef<Path>, config: &str) -> Read {
    try_read(path, config).expect("the export was refused")
}

/// The error, as the command prints it, for an export that must be refused.
#[track_caller]
pub fn refusal(path: impl AsRef<Path>, config: &str) -> String {
    let path = path.as_ref();
    match try_read(path, config) {
        Ok(read) => panic!("{} was not refused:\n{}", path.display(), read.summary),
        Err(error) => format!("error: {error:#}"),
    }
}

#[track_caller]
pub fn read_csv(lines: &[impl AsRef<str>]) -> Read {
    read(file_with("objects.csv", csv(lines)))
}

/// `settings` are the lines under `[export]`.
#[track_caller]
pub fn read_csv_with(lines: &[impl AsRef<str>], settings: &str) -> Read {
    read_with(file_with("objects.csv", csv(lines)), &format!("[export]\n{settings}"))
}

#[track_caller]
pub fn read_json(value: &Value) -> Read {
    read(file_with("objects.json", value.to_string()))
}

pub fn csv(lines: &[impl AsRef<str>]) -> String {
    lines.iter().flat_map(|line| [line.as_ref(), "\n"]).collect()
}

/// A file or folder that is removed when this is dropped.
pub struct Scratch {
    path: PathBuf,
    _root: TempDir,
}

impl Deref for Scratch {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.path
    }
}

impl AsRef<Path> for Scratch {
    fn as_ref(&self) -> &Path {
        &self.path
    }
}

/// A new folder that holds `files`, given as paths and contents.
pub fn folder_with(files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Scratch {
    let root = tempfile::Builder::new().prefix("vitrine-test-").tempdir().unwrap();
    // One level down, as pictures may be looked for beside an export's folder.
    let path = root.path().join("files");
    fs::create_dir(&path).unwrap();
    for (name, content) in files {
        let file = path.join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, content).unwrap();
    }
    Scratch { path, _root: root }
}

pub fn file_with(name: &str, content: impl AsRef<[u8]>) -> Scratch {
    let mut scratch = folder_with(&[(name, content)]);
    scratch.path.push(name);
    scratch
}

pub fn picture() -> &'static [u8] {
    include_bytes!("../../../www/sample/pictures/1.webp")
}

/// A path from the project's root.
pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

/// The path of real museum data. Where it is absent a test is skipped, except in CI.
pub fn real_data(name: &str) -> Option<PathBuf> {
    let path = in_project("../shared/data").join(name);
    if !path.exists() {
        assert!(std::env::var_os("CI").is_none(), "{} is missing", path.display());
        // Unlike `eprintln!`, this is shown for a test that passes.
        std::io::stderr().write_all(b"skipped: the real museum data is not beside the project\n").unwrap();
        return None;
    }
    Some(path)
}

pub fn is_match(text: &str, regex: &str) -> bool {
    Regex::new(regex).unwrap().is_match(text)
}

#[track_caller]
pub fn assert_matches(text: &str, regex: &str) {
    assert!(is_match(text, regex), "/{regex}/ is not in:\n{text}");
}

#[track_caller]
pub fn assert_no_match(text: &str, regex: &str) {
    assert!(!is_match(text, regex), "/{regex}/ is in:\n{text}");
}
