//! Unpacks a zip or tar archive into a folder of its own. Only plain files are made, and only inside it.

use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use zip::ZipArchive;

use super::bytes::{Budget, MOST_BYTES, plain};
use super::spreadsheet_size;
use crate::findings::{Cause, Findings};
use crate::text::excerpt;

const MOST_ENTRIES: usize = 500_000;
const OUTSIDE: Cause = Cause::notice(
    "file",
    "left in the archive, as a link or a path that leads out of it",
    "Pack the files themselves.",
);

/// `None` if the file is no archive. A workbook is a zip too, and is not unpacked.
pub fn unpack(path: &Path, budget: &Budget, findings: &mut Findings) -> Result<Option<TempDir>> {
    let mut head = Vec::new();
    // A gzip that is damaged is reported by whatever reads it next.
    let _ = plain(File::open(path)?)?.take(512).read_to_end(&mut head);
    if head.starts_with(b"PK\x03\x04") {
        let is_named_zip = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"));
        return match ZipArchive::new(BufReader::new(File::open(path)?)) {
            Ok(zip) if !is_workbook(&zip) => unzip(zip, budget, findings).map(Some),
            Err(error) if is_named_zip => Err(error).context("its zip is cut off or damaged"),
            _ => Ok(None),
        };
    }
    if head.get(257..262) == Some(b"ustar") {
        return untar(path, budget, findings).map(Some);
    }
    Ok(None)
}

/// A workbook's sheets count towards the limit as they are unpacked.
pub fn check_workbook(bytes: &[u8], budget: &Budget) -> Result<()> {
    let Ok(mut zip) = ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    spend_on(&mut zip, budget)?;
    zip.by_name("content.xml").map_or(Ok(()), |content| spreadsheet_size::check(content.take(MOST_BYTES)))
}

fn is_workbook(zip: &ZipArchive<impl Read + Seek>) -> bool {
    ["[Content_Types].xml", "content.xml"].iter().any(|name| zip.index_for_name(name).is_some())
}

fn spend_on(zip: &mut ZipArchive<impl Read + Seek>, budget: &Budget) -> Result<()> {
    check_count(zip.len())?;
    (0..zip.len()).try_for_each(|index| budget.spend(zip.by_index_raw(index)?.size()))
}

fn check_count(entries: usize) -> Result<()> {
    ensure!(entries <= MOST_ENTRIES, "it has more than 500,000 files, which is the limit");
    Ok(())
}

fn unzip(mut zip: ZipArchive<impl Read + Seek>, budget: &Budget, findings: &mut Findings) -> Result<TempDir> {
    spend_on(&mut zip, budget)?;
    let folder = TempDir::new()?;
    for index in 0..zip.len() {
        let entry =
            zip.by_index(index).context("its zip is damaged, locked, or packed other than by deflate")?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        match inside(folder.path(), &name).filter(|_| !entry.is_symlink()) {
            _ if entry.is_dir() => {}
            Some(target) => {
                let size = entry.size();
                write(&target, size, entry).with_context(|| name)?
            }
            None => findings.count(&OUTSIDE, || excerpt(&name, 80)),
        }
    }
    Ok(folder)
}

fn untar(path: &Path, budget: &Budget, findings: &mut Findings) -> Result<TempDir> {
    const DAMAGED: &str = "its tar is cut off or damaged";
    let open = || Ok::<_, anyhow::Error>(tar::Archive::new(plain(File::open(path)?)?));
    // Measured first, so that nothing is written of one that is too large. Raw entries include long names.
    for (count, entry) in open()?.entries()?.raw(true).enumerate() {
        check_count(count / 2)?;
        budget.spend(entry.context(DAMAGED)?.size())?;
    }
    let folder = TempDir::new()?;
    for entry in open()?.entries()? {
        let entry = entry.context(DAMAGED)?;
        let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let kind = entry.header().entry_type();
        match inside(folder.path(), &name).filter(|_| kind.is_file()) {
            _ if kind.is_dir() || kind.is_pax_global_extensions() => {}
            Some(target) => {
                let size = entry.header().entry_size()?;
                write(&target, size, entry).with_context(|| name)?
            }
            None => findings.count(&OUTSIDE, || excerpt(&name, 80)),
        }
    }
    Ok(folder)
}

fn inside(folder: &Path, name: &str) -> Option<PathBuf> {
    let parts: Vec<&str> = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
    let has_drive = parts.iter().any(|part| part.get(1..2) == Some(":"));
    let leads_out = name.starts_with(['/', '\\']) || parts.contains(&"..") || has_drive;
    (!leads_out && !parts.is_empty()).then(|| folder.join(parts.iter().collect::<PathBuf>()))
}

/// The limit was checked against the size that the archive states, so a file may not pass that.
fn write(target: &Path, stated_size: u64, content: impl Read) -> Result<()> {
    fs::create_dir_all(target.parent().unwrap_or(target))?;
    let written = io::copy(&mut content.take(stated_size + 1), &mut File::create(target)?)?;
    ensure!(written == stated_size, "it is not the size that the archive states, so the archive is damaged");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_out_of_the_folder() {
        let folder = Path::new("unpacked");
        for name in ["../a", "a/../../b", "/etc/a", "\\a", "C:\\a", "a\\..\\..\\b", "", "./"] {
            assert_eq!(inside(folder, name), None, "{name}");
        }
        assert_eq!(inside(folder, "./a\\b.csv"), Some(folder.join("a/b.csv")));
    }
}
