//! Finds the files, unpacks and decodes each, and hands it to the reader for its format.

use std::borrow::Cow;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use rayon::prelude::*;
use vitrine_shared::config::ExportConfig;
use vitrine_shared::xml;

use super::table::{File, Table};
use super::{ibase, json, lido, sheets};

/// The most that one file may hold, once unpacked.
const FILE_BYTES: u64 = 2 << 30;
const FOLDER_DEPTH: usize = 16;
const EXTENSIONS: &[&str] =
    &["csv", "tsv", "tab", "xlsx", "xlsm", "xls", "ods", "json", "jsonl", "ndjson", "xml", "lido"];

pub fn read_all(paths: &[PathBuf], config: &ExportConfig, warnings: &mut Vec<String>) -> Result<Table> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            gather(path, FOLDER_DEPTH, &mut files).with_context(|| path.display().to_string())?
        } else {
            files.push(path.clone())
        }
    }
    let read = |path: &PathBuf| {
        let mut notes = Vec::new();
        let table = read_one(path, config, &mut notes).with_context(|| path.display().to_string())?;
        Ok((table, notes.into_iter().map(|note| format!("{}: {note}", path.display())).collect()))
    };
    let mut all = Table::default();
    for part in files.par_iter().map(read).collect::<Vec<Result<(Table, Vec<String>)>>>() {
        let (table, notes) = part?;
        warnings.extend(notes);
        all.append(table);
    }
    ensure!(!all.rows.is_empty(), "{}: it holds no records", paths[0].display());
    Ok(all)
}

/// The extension, in lower case and under any `.gz`.
fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default().to_owned()
}

/// In order of name. Hidden files, Excel's lock files and built sites are passed over.
fn gather(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    ensure!(depth > 0, "its folders nest more than {FOLDER_DEPTH} deep");
    let mut paths = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| !path.file_name().unwrap_or_default().to_string_lossy().starts_with(['.', '~']));
    paths.sort();
    for path in paths {
        if path.is_dir() && !path.join(vitrine_index::MANIFEST).exists() {
            gather(&path, depth - 1, files)?;
        } else if path.is_file() && EXTENSIONS.contains(&extension(&path).as_str()) {
            files.push(path);
        }
    }
    Ok(())
}

fn read_one(path: &Path, config: &ExportConfig, notes: &mut Vec<String>) -> Result<Table> {
    let bytes = unpacked(path)?;
    let (mut table, is_spreadsheet) =
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            (sheets::read_workbook(&bytes, config.sheet.as_deref(), notes)?, true)
        } else {
            let text = decoded(&bytes, config, notes);
            let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
            let is_named_delimited = ["csv", "tsv", "tab"].contains(&extension(path).as_str());
            match start.chars().next() {
                None => (Table::default(), false),
                Some('{' | '[') if !is_named_delimited => {
                    (json::read(text.trim_start_matches('\u{FEFF}'))?, false)
                }
                Some('<') if !is_named_delimited => (read_xml(start, config)?, false),
                _ if extension(path).contains("json") => {
                    bail!("it is not JSON: it does not start with a brace or a bracket")
                }
                _ if start.chars().take(1_000).any(|c| c == '\0') => {
                    bail!("it is not text or a spreadsheet; export it as CSV")
                }
                _ => (sheets::read_delimited(text.trim_start_matches('\u{FEFF}'), notes)?, true),
            }
        };
    table.files = vec![File { path: path.to_owned(), is_spreadsheet }];
    Ok(table)
}

fn read_xml(text: &str, config: &ExportConfig) -> Result<Table> {
    let head = text.chars().take(4_000).collect::<String>().to_lowercase();
    if head.contains("searchresult") {
        ibase::read(text)
    } else if head.contains("lido") {
        lido::read(text, config.language.as_deref().unwrap_or("en"))
    } else {
        bail!("it is XML, but neither iBase nor LIDO")
    }
}

fn unpacked(path: &Path) -> Result<Vec<u8>> {
    ensure!(std::fs::metadata(path)?.len() <= FILE_BYTES, "it is larger than 2 GB; split it");
    let bytes = std::fs::read(path)?;
    if !bytes.starts_with(&[0x1F, 0x8B]) {
        return Ok(bytes);
    }
    // gzip ends with the length, which saves growing the buffer.
    let stated = bytes.last_chunk().map_or(0, |length| u32::from_le_bytes(*length) as usize);
    let mut plain = Vec::with_capacity(stated.min(bytes.len() * 100));
    flate2::bufread::MultiGzDecoder::new(&bytes[..])
        .take(FILE_BYTES + 1)
        .read_to_end(&mut plain)
        .context("its gzip is cut off or damaged")?;
    ensure!(plain.len() as u64 <= FILE_BYTES, "it is larger than 2 GB unpacked; split it");
    Ok(plain)
}

/// A code page cannot be known from the bytes, so a guess is reported with a line to check it by.
fn decoded<'a>(bytes: &'a [u8], config: &ExportConfig, notes: &mut Vec<String>) -> Cow<'a, str> {
    let decoded = xml::decode(bytes, "", config.encoding);
    if !decoded.guessed {
        return decoded.text;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(4 << 20)], true);
    let mostly_utf8 = bytes
        .utf8_chunks()
        .map(|chunk| {
            chunk.valid().chars().filter(|c| !c.is_ascii()).count() as isize
                - 4 * chunk.invalid().len() as isize
        })
        .sum::<isize>()
        > 0;
    let xml::Decoded { text, encoding, .. } = if mostly_utf8 {
        decoded
    } else {
        xml::decode(bytes, "", Some(detector.guess(None, Utf8Detection::Deny)))
    };
    if let Some((line, word)) = text.lines().zip(1..).find_map(|(text, line)| {
        Some((line, text.split([' ', ',', ';', '\t']).find(|word| !word.is_ascii())?))
    }) {
        let name = encoding.name();
        notes.push(format!("it is not UTF-8, so it was read as {name}; if \"{word}\" on line {line} is wrong, set `encoding` under [export]"));
    }
    text
}
