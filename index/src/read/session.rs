//! Fetches, inflates and remembers an index's files.

use std::cell::RefCell;
use std::rc::Rc;

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;
use serde::de::DeserializeOwned;
use vitrine_shared::{Code, Error};

use super::Files;
use crate::format::{FORMAT_VERSION, FileId, MANIFEST, Manifest, OLDEST_VERSION, Root};

const CACHE_BYTES: usize = 16 << 20;
const FILE_BYTES: usize = 64 << 20;
const MOST_ITEMS: u32 = 5_000_000;

/// Inflated files, oldest first.
#[derive(Default)]
pub struct Cache(RefCell<Vec<(FileId, Rc<[u8]>)>>);

/// One answer's view of one version of the index.
pub struct Session<'a, F> {
    pub files: &'a F,
    pub root: &'a Root,
    pub cache: &'a Cache,
    pub base: &'a str,
}

pub fn damaged(what: &str) -> Error {
    Error::with_detail(Code::SourceBadReply, [what, " of the index is missing or damaged"].concat())
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    postcard::from_bytes(bytes).map_err(|_| damaged("a file"))
}

pub async fn read_root(files: &impl Files, cache: &Cache) -> Result<Root, Error> {
    let bytes = files.fetch_all(vec![MANIFEST.into()]).await?.pop().flatten().unwrap_or_default();
    let (manifest, _) = serde_json_core::from_slice::<Manifest>(&bytes).map_err(|_| damaged(MANIFEST))?;
    if !(OLDEST_VERSION..=FORMAT_VERSION).contains(&manifest.format) {
        let (found, known) = (manifest.format, FORMAT_VERSION);
        let detail = format!(
            "the index has format {found} and this Vitrine reads up to {known}: use the vitrine.js that was built with it"
        );
        return Err(Error::with_detail(Code::IndexTooNew, detail));
    }
    let id = FileId::from_path(manifest.root).ok_or_else(|| damaged(MANIFEST))?;
    let root: Root = decode(&cache.load(files, &[id]).await?[0])?;
    if root.items > MOST_ITEMS || root.items_per_block == 0 { Err(damaged("the root")) } else { Ok(root) }
}

impl Cache {
    async fn load(&self, files: &impl Files, ids: &[FileId]) -> Result<Vec<Rc<[u8]>>, Error> {
        let find =
            |list: &[(FileId, Rc<[u8]>)], id: &FileId| list.iter().find(|(known, _)| known == id).cloned();
        let mut held: Vec<_> = ids.iter().filter_map(|id| find(&self.0.borrow(), id)).collect();
        let mut missing = Vec::new();
        for id in ids {
            if find(&held, id).is_none() && !missing.contains(id) {
                missing.push(*id);
            }
        }
        if !missing.is_empty() {
            let fetched = files.fetch_all(missing.iter().map(|id| id.path()).collect()).await?;
            let mut cache = self.0.borrow_mut();
            for (id, bytes) in missing.into_iter().zip(fetched) {
                // Also what a host sends in place of a missing file fails here, on zlib's checksum.
                let inflated =
                    bytes.and_then(|bytes| decompress_to_vec_zlib_with_limit(&bytes, FILE_BYTES).ok());
                let entry = (id, Rc::from(inflated.ok_or_else(|| damaged(&id.path()))?));
                cache.push(entry.clone());
                held.push(entry);
            }
            while cache.len() > 1_000
                || cache.iter().map(|(_, bytes)| bytes.len()).sum::<usize>() > CACHE_BYTES
            {
                cache.remove(0);
            }
        }
        ids.iter()
            .map(|id| find(&held, id).map(|(_, bytes)| bytes).ok_or_else(|| damaged(&id.path())))
            .collect()
    }
}

impl<F: Files> Session<'_, F> {
    /// Fetches in one round what will soon be read.
    pub async fn fetch_ahead(&self, ids: &[FileId]) -> Result<(), Error> {
        self.cache.load(self.files, ids).await.map(drop)
    }

    pub async fn read<T: DeserializeOwned>(&self, id: FileId) -> Result<T, Error> {
        decode(&self.cache.load(self.files, &[id]).await?[0])
    }

    pub fn items(&self) -> usize {
        self.root.items as usize
    }
}
