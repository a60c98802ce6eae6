//! Finds an export's files, and has each read by the reader for its format.

mod archive;
mod bytes;
mod darwin_core;
mod spreadsheet_size;
mod text;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use tempfile::TempDir;
use vitrine_shared::config::ExportConfig;

use super::formats;
use super::part::{Part, Reading};
use super::stacks::Stacks;
use crate::findings::Findings;
use crate::systems::{self, Clues};
use crate::table::File;
use bytes::{Budget, Content};

const FOLDER_DEPTH: usize = 16;
/// How many files are read side by side before their tables are put together.
const FILES_AT_ONCE: usize = 512;
/// A folder that has this is a built site.
const SITE_MANIFEST: &str = "vitrine-index.json";
const EXTENSIONS: &str =
    "csv tsv tab xlsx xlsm xls ods json jsonl jsonld ndjson geojson xml lido ead marcxml";

#[derive(Default)]
pub struct Input {
    pub stacks: Stacks,
    /// Where archives were unpacked. Their pictures are there until this is dropped.
    pub unpacked: Vec<TempDir>,
}

struct Found {
    path: PathBuf,
    file: File,
    budget: Budget,
}

pub fn read_all(
    paths: &[PathBuf],
    config: &ExportConfig,
    findings: &mut Findings,
    progress: &dyn Fn(usize, usize),
) -> Result<Input> {
    let mut input = Input::default();
    let mut files = Vec::new();
    for path in paths {
        let found = files_of(path, &mut input.unpacked, findings);
        files.extend(found.with_context(|| path.display().to_string())?);
    }
    for (some, done) in files.chunks(FILES_AT_ONCE).zip((0..).step_by(FILES_AT_ONCE)) {
        progress(done, files.len());
        let outcomes: Vec<_> = some.par_iter().map(|found| read_one(found, config)).collect();
        for (outcome, found) in outcomes.into_iter().zip(some) {
            let (parts, own_findings) = outcome.with_context(|| found.file.name.clone())?;
            findings.extend(own_findings);
            for part in parts {
                input.stacks.add(part, findings).with_context(|| found.file.name.clone())?;
            }
        }
    }
    Ok(input)
}

fn files_of(path: &Path, unpacked: &mut Vec<TempDir>, findings: &mut Findings) -> Result<Vec<Found>> {
    let name = path.display().to_string();
    if path.is_dir() {
        return files_under(path, &name, Budget::default);
    }
    let budget = Budget::default();
    if let Some(folder) = archive::unpack(path, &budget, findings)? {
        let mut files = files_under(folder.path(), &name, || budget.clone())?;
        files.iter_mut().for_each(|found| found.file.is_unpacked = true);
        ensure!(!files.is_empty(), "the archive holds no CSV, workbook, JSON or XML");
        unpacked.push(folder);
        return Ok(files);
    }
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let folder = folder.canonicalize()?;
    let file = File { name, tree: folder.clone(), folder, ..File::default() };
    Ok(vec![Found { path: path.to_owned(), file, budget }])
}

fn files_under(root: &Path, root_name: &str, budget: impl Fn() -> Budget) -> Result<Vec<Found>> {
    let tree = root.canonicalize()?;
    let mut paths = Vec::new();
    gather(&tree, FOLDER_DEPTH, &mut paths)?;
    let mut tables = Vec::new();
    for meta in paths.iter().filter(|path| path.ends_with("meta.xml")) {
        tables.extend(darwin_core::tables(meta)?.into_iter().flatten());
    }
    if let Some((core, _)) = tables.first() {
        let name = core.file_name().unwrap_or_default().to_string_lossy();
        ensure!(paths.contains(core), "its meta.xml names \"{name}\", which is not there; export it again");
        paths.retain(|path| tables.iter().any(|(own, _)| own == path));
    } else if paths.iter().any(|path| extension(path) != "txt") {
        paths.retain(|path| extension(path) != "txt");
    }
    let found = |path: PathBuf| {
        let name = Path::new(root_name).join(path.strip_prefix(&tree).unwrap_or(&path)).display().to_string();
        let folder = path.parent().unwrap_or(&tree).to_owned();
        let described = tables.iter().find(|(own, _)| *own == path).map(|(_, own)| own.clone());
        Found {
            file: File { name, folder, described, tree: tree.clone(), ..File::default() },
            path,
            budget: budget(),
        }
    };
    Ok(paths.into_iter().map(found).collect())
}

/// In order of name. Hidden files, Excel's lock files and built sites are passed over.
fn gather(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    ensure!(depth > 0, "its folders nest more than {FOLDER_DEPTH} deep");
    let mut paths = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| !path.file_name().unwrap_or_default().to_string_lossy().starts_with(['.', '~']));
    paths.sort();
    for path in paths {
        let extension = extension(&path);
        if path.is_dir() && !path.join(SITE_MANIFEST).exists() {
            gather(&path, depth - 1, files)?;
        } else if path.is_file() && EXTENSIONS.split(' ').chain(["txt"]).any(|known| known == extension) {
            files.push(path);
        }
    }
    Ok(())
}

/// The file's name under any `.gz`, as its stem and its extension in lower case.
fn split_name(path: &Path) -> (String, String) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    (stem.to_owned(), extension.to_lowercase())
}

fn extension(path: &Path) -> String {
    split_name(path).1
}

fn read_one(found: &Found, config: &ExportConfig) -> Result<(Vec<Part>, Findings)> {
    let (stem, extension) = split_name(&found.path);
    let mut reading =
        Reading { file: &found.file, stem, extension, config, findings: Findings::default(), system: None };
    let content = Content::open(&found.path, &found.budget)?;
    let parts =
        if content.head().starts_with(b"PK\x03\x04") || content.head().starts_with(b"\xD0\xCF\x11\xE0") {
            let bytes = content.into_bytes()?;
            archive::check_workbook(&bytes, &found.budget)?;
            formats::read_workbook(&bytes, &mut reading)?
        } else if formats::is_json_lines(content.head(), &reading) {
            let head = String::from_utf8_lossy(content.head());
            reading.system = systems::recognise(&Clues::of_text(&head), config)?;
            let mut pieces = content.into_pieces();
            let next_lines = |reading: &mut Reading| {
                let bytes = pieces.next().transpose()?;
                Ok(bytes.map(|bytes| text::decoded(bytes, reading)))
            };
            vec![formats::read_json_lines(next_lines, &mut reading)?]
        } else {
            text::check_is_text(content.head())?;
            let text = text::decoded(content.into_bytes()?, &mut reading);
            formats::read_text(&text, &mut reading)?
        };
    Ok((parts, reading.findings))
}
