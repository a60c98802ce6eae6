//! Remembers an index's files, inflated.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use crate::format::FileId;

const MOST_FILES: usize = 600;
const CACHE_BYTES: usize = 8 << 20;

pub struct File {
    pub id: FileId,
    pub bytes: Vec<u8>,
    /// For a file that is read whole, and often.
    pub decoded: OnceCell<Rc<dyn Any>>,
}

#[derive(Default)]
pub struct Cache {
    /// The least recently used first.
    files: RefCell<Vec<Rc<File>>>,
    #[cfg(feature = "compat")]
    pub(super) bundles: super::bundles::Bundles,
}

/// What a host sends in place of a missing file fails here too, on zlib's checksum.
#[cfg(feature = "compat")]
pub(super) fn inflate(bytes: &[u8]) -> Option<Vec<u8>> {
    miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(bytes, crate::format::FILE_BYTES).ok()
}

/// The browser has done it.
#[cfg(not(feature = "compat"))]
pub(super) fn inflate(bytes: &[u8]) -> Option<Vec<u8>> {
    Some(bytes.to_vec())
}

impl Cache {
    /// Whether it can be had with no call.
    pub fn has(&self, id: FileId) -> bool {
        #[cfg(feature = "compat")]
        if self.bundles.read(id, |_| ()).is_some() {
            return true;
        }
        self.files.borrow().iter().rev().any(|file| file.id == id)
    }

    pub(super) fn recall(&self, id: FileId) -> Option<Rc<File>> {
        let at = self.files.borrow().iter().rposition(|file| file.id == id);
        #[cfg(feature = "compat")]
        if at.is_none() {
            return Some(self.remember(id, self.bundles.read(id, inflate)??));
        }
        let mut files = self.files.borrow_mut();
        let file = files.remove(at?);
        files.push(file.clone());
        Some(file)
    }

    pub(super) fn remember(&self, id: FileId, mut bytes: Vec<u8>) -> Rc<File> {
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
