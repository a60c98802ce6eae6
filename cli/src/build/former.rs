//! The site that an earlier build left in a folder.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use pollster::block_on;
use serde_json::Value;
use vitrine_export::FormerSite;
use vitrine_index::{Files, Index, MANIFEST, page_path};
use vitrine_shared::{Code, Error, Item, Query};

pub struct Folder(PathBuf);

impl Files for Folder {
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error> {
        let read = |path: String| match fs::read(self.0.join(path)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            read => {
                read.map(Some).map_err(|error| Error::with_detail(Code::SourceUnreachable, error.to_string()))
            }
        };
        paths.into_iter().map(read).collect()
    }
}

/// `Null` if the folder has none that can be read.
pub fn manifest_in(folder: &Path) -> Value {
    fs::read(folder.join(MANIFEST))
        .ok()
        .and_then(|bytes| serde_json::from_slice(&bytes).ok())
        .unwrap_or_default()
}

pub struct BuiltSite {
    pub files: Folder,
    pub count: usize,
}

impl BuiltSite {
    pub fn open(folder: &Path) -> Option<Self> {
        let files = Folder(folder.to_owned());
        let count = block_on(Index::new(String::new()).window(&files, &Query::default(), 0..0)).ok()?.total;
        Some(Self { files, count: count as usize })
    }

    pub fn ids(&self) -> Vec<String> {
        let listed = block_on(Index::new(String::new()).list(&self.files, 0..self.count as u32));
        listed.into_iter().flat_map(|results| results.items).map(|item| item.id).collect()
    }

    pub fn count_with_pictures(&self) -> usize {
        let query = Query { with_picture: true, ..Query::default() };
        block_on(Index::new(String::new()).window(&self.files, &query, 0..0))
            .map_or(0, |found| found.total as usize)
    }

    /// The name and label of each.
    pub fn fields(&self) -> Vec<(String, String)> {
        block_on(Index::new(String::new()).fields(&self.files)).unwrap_or_default()
    }

    /// Where its records' pages are published, if they have any.
    pub fn url(&self) -> Option<String> {
        let first = self.items_at(&[0]).pop()?;
        first.page.strip_suffix(&page_path(&first.id)).map(String::from)
    }
}

impl FormerSite for BuiltSite {
    fn count(&self) -> usize {
        self.count
    }

    fn items_at(&self, places: &[usize]) -> Vec<Item> {
        let index = Index::new(String::new());
        block_on(index.items_at(&self.files, places)).unwrap_or_default()
    }
}
