//! Finds the pictures, sounds and videos that records name, in the export's own folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

const SUBFOLDERS: &[&str] = &["", "images/", "pictures/", "photos/", "media/"];
const FOLDER_DEPTH: usize = 6;

pub fn is_web_address(text: &str) -> bool {
    ["http://", "https://"]
        .iter()
        .any(|scheme| text.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme)))
}

/// Only files that really lie under the folder are found, so a record cannot publish any other.
pub struct LocalFiles {
    folder: PathBuf,
    /// Each folder's entries by lower-case name, since exports from Windows ignore letter case.
    listings: HashMap<PathBuf, HashMap<String, PathBuf>>,
}

impl LocalFiles {
    pub fn beside(export: &Path) -> Self {
        let folder = export.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        Self { folder: folder.canonicalize().unwrap_or_else(|_| folder.to_owned()), listings: HashMap::new() }
    }

    pub fn find(&mut self, name: &str) -> Option<PathBuf> {
        let name = name.replace('\\', "/");
        // A path from the machine that made the export: only its last part can be here.
        let is_foreign = name.starts_with('/') || name.contains(":/");
        let name = if is_foreign { name.rsplit('/').next()? } else { &name };
        SUBFOLDERS.iter().find_map(|subfolder| self.walk(&format!("{subfolder}{name}")))
    }

    fn walk(&mut self, relative: &str) -> Option<PathBuf> {
        let mut path = self.folder.clone();
        for part in relative.split('/').filter(|part| !matches!(*part, "" | ".")).take(FOLDER_DEPTH) {
            let listing = self.listings.entry(path.clone()).or_insert_with(|| list(&path));
            let in_any_case = listing.get(&part.to_lowercase())?;
            path =
                Some(path.join(part)).filter(|exact| exact.exists()).unwrap_or_else(|| in_any_case.clone());
        }
        path.canonicalize().ok().filter(|path| path.starts_with(&self.folder) && path.is_file())
    }
}

fn list(folder: &Path) -> HashMap<String, PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| (entry.file_name().to_string_lossy().to_lowercase(), entry.path())).collect()
}

/// Only such files are published as they are, so a record cannot publish a script or a spreadsheet.
pub fn is_recording(path: &Path) -> bool {
    const EXTENSIONS: &str = "mp3 m4a aac wav oga ogg opus flac mp4 m4v webm ogv mov";
    path.extension()
        .is_some_and(|extension| EXTENSIONS.split(' ').any(|known| extension.eq_ignore_ascii_case(known)))
}
