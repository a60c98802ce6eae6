//! The files that `make dist` and the package put beside the command's own folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

pub fn path(name: &str) -> Result<PathBuf> {
    let command = std::env::current_exe()?;
    // On Windows this would give a form of path that Node cannot open.
    let command = if cfg!(windows) { command } else { command.canonicalize()? };
    let found = command.ancestors().nth(2).unwrap_or(&command).join(name);
    ensure!(found.exists(), "{} is missing: run `make dist`, and use dist/bin/vitrine", found.display());
    Ok(found)
}

/// Every file under the folder `name`, by its path there.
pub fn files(name: &str) -> Result<BTreeMap<String, Vec<u8>>> {
    let mut files = BTreeMap::new();
    read_folder(&path(name)?, "", &mut files)?;
    Ok(files)
}

fn read_folder(folder: &Path, prefix: &str, files: &mut BTreeMap<String, Vec<u8>>) -> Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            read_folder(&entry.path(), &format!("{name}/"), files)?;
        } else {
            files.insert(name, std::fs::read(entry.path())?);
        }
    }
    Ok(())
}
