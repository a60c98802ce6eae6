//! Reads a museum's export into items.
//!
//! A format's reader fills a [`table::Table`]. A [`mapping::Mapping`] then says what each column
//! is for, and `items` applies it.

mod items;
mod json;
mod local_files;
mod mapping;
mod table;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use vitrine_shared::{Item, xml};

pub use local_files::is_web_address;
use mapping::Mapping;
pub use mapping::quoted;
use table::Table;

/// The most that one file may hold, once unpacked.
const FILE_BYTES: u64 = 2 << 30;
const WARNINGS_SHOWN: usize = 20;

/// A media `src` in these items is a web address, or the path of a file that exists.
pub fn read(path: &Path) -> Result<Vec<Item>> {
    let mut warnings = Vec::new();
    let table = read_table(path, &mut warnings).with_context(|| path.display().to_string())?;
    ensure!(!table.rows.is_empty(), "{}: it holds no records", path.display());
    let mapping = Mapping::guess(&table, &mut warnings);
    eprintln!("Read {} records, with this mapping:\n\n{mapping}", table.rows.len());
    let items = items::from_table(table, &mapping, &mut warnings);
    for warning in warnings.iter().take(WARNINGS_SHOWN) {
        eprintln!("warning: {warning}");
    }
    if warnings.len() > WARNINGS_SHOWN {
        eprintln!("warning: and {} more", warnings.len() - WARNINGS_SHOWN);
    }
    Ok(items)
}

fn read_table(path: &Path, warnings: &mut Vec<String>) -> Result<Table> {
    let bytes = unpacked(path)?;
    let decoded = xml::decode(&bytes, "", None);
    if decoded.guessed {
        warnings.push(format!("{} is not UTF-8, so it was read as Windows-1252", path.display()));
    }
    let mut table = json::read_lines(&decoded.text)?;
    table.set_file(path);
    Ok(table)
}

fn unpacked(path: &Path) -> Result<Vec<u8>> {
    ensure!(std::fs::metadata(path)?.len() <= FILE_BYTES, "it is larger than 2 GB; split it");
    let bytes = std::fs::read(path)?;
    if !bytes.starts_with(&[0x1F, 0x8B]) {
        return Ok(bytes);
    }
    let mut plain = Vec::new();
    flate2::bufread::MultiGzDecoder::new(&bytes[..])
        .take(FILE_BYTES + 1)
        .read_to_end(&mut plain)
        .context("its gzip is cut off or damaged")?;
    ensure!(plain.len() as u64 <= FILE_BYTES, "it is larger than 2 GB unpacked; split it");
    Ok(plain)
}
