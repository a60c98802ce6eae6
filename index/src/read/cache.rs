//! Fetches, inflates and remembers an index's files.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;
use vitrine_shared::{Code, Error};

use super::Files;
use super::bundles::Bundles;
use crate::format::FileId;

const MOST_FILES: usize = 400;
const CACHE_BYTES: usize = 12 << 20;
const FILE_BYTES: usize = 64 << 20;

pub struct File {
    id: FileId,
    pub bytes: Vec<u8>,
    /// For a file that every search reads whole.
    pub decoded: OnceCell<Rc<dyn Any>>,
}

#[derive(Default)]
pub struct Cache {
    /// The least recently used first.
    files: RefCell<Vec<Rc<File>>>,
    pub bundles: Bundles,
}

pub fn damaged(what: &str) -> Error {
    Error::with_detail(Code::SourceBadReply, [what, " of the index is missing or damaged"].concat())
}

/// Also what a host sends in place of a missing file fails here, on zlib's checksum.
fn inflate(bytes: &[u8]) -> Option<Vec<u8>> {
    decompress_to_vec_zlib_with_limit(bytes, FILE_BYTES).ok()
}

impl Cache {
    /// Whether it can be had with no call.
    pub fn has(&self, id: FileId) -> bool {
        self.bundles.read(id, |_| ()).is_some() || self.files.borrow().iter().rev().any(|file| file.id == id)
    }

    pub async fn load<F: Files>(&self, files: &F, ids: &[FileId]) -> Result<Vec<Rc<File>>, Error> {
        let (mut held, mut missing) = (Vec::new(), Vec::new());
        for id in ids {
            match self.recall(*id) {
                Some(file) => held.push(file),
                None if missing.contains(id) => {}
                None => missing.push(*id),
            }
        }
        if !missing.is_empty() {
            let fetched = files.fetch_all(missing.iter().map(|id| id.path()).collect()).await?;
            let ran_short = fetched.len() < missing.len();
            for (id, bytes) in missing.into_iter().zip(fetched) {
                let inflated = bytes.as_deref().and_then(inflate).ok_or_else(|| damaged(&id.path()))?;
                held.push(self.remember(id, inflated));
            }
            if ran_short {
                return Err(Error::out_of_calls());
            }
        }
        Ok(ids.iter().filter_map(|id| held.iter().find(|file| file.id == *id).cloned()).collect())
    }

    fn recall(&self, id: FileId) -> Option<Rc<File>> {
        let at = self.files.borrow().iter().rposition(|file| file.id == id);
        let Some(at) = at else {
            let bundled = cfg!(feature = "source").then(|| self.bundles.read(id, inflate));
            return Some(self.remember(id, bundled???));
        };
        let mut files = self.files.borrow_mut();
        let file = files.remove(at);
        files.push(file.clone());
        Some(file)
    }

    fn remember(&self, id: FileId, mut bytes: Vec<u8>) -> Rc<File> {
        bytes.shrink_to_fit();
        let file = Rc::new(File { id, bytes, decoded: OnceCell::new() });
        let mut files = self.files.borrow_mut();
        files.push(file.clone());
        let mut bytes: usize = files.iter().map(|file| file.bytes.len()).sum();
        while files.len() > MOST_FILES || bytes > CACHE_BYTES {
            bytes -= files.remove(0).bytes.len();
        }
        file
    }
}
