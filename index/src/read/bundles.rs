//! Lets a Worker take many small files in one call.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use crate::format::{Bundle, Bundled, FileId, Members};

/// About how many bytes a Worker can take in for the CPU time of one call.
const BYTES_WORTH_A_CALL: usize = 700_000;

#[derive(Default)]
pub struct Bundles {
    held: RefCell<[Option<Held>; 3]>,
    /// Of each kind, how many files were wanted one by one.
    missed: [Cell<usize>; 3],
}

struct Held {
    file: FileId,
    bytes: Vec<u8>,
    members: Vec<(FileId, Range<usize>)>,
}

impl Bundles {
    /// It is once the single files have cost as much as it would, so no pattern of use costs more than double.
    pub fn is_worth_fetching(&self, kind: Bundled, bundle: Bundle, missing: usize) -> bool {
        let is_held = self.held.borrow()[kind as usize].as_ref().is_some_and(|held| held.file == bundle.file);
        let missed = &self.missed[kind as usize];
        missed.set(missed.get().saturating_add(missing));
        !is_held && missing > 0 && missed.get() > 1 + bundle.bytes as usize / BYTES_WORTH_A_CALL
    }

    /// One that is damaged holds nothing, and its files are then fetched one by one.
    pub fn hold(&self, kind: Bundled, file: FileId, bytes: Vec<u8>) {
        let place = |(id, member): (FileId, &[u8])| {
            let start = member.as_ptr().addr() - bytes.as_ptr().addr();
            (id, start..start + member.len())
        };
        let members =
            postcard::from_bytes::<Members>(&bytes).unwrap_or_default().into_iter().map(place).collect();
        self.held.borrow_mut()[kind as usize] = Some(Held { file, bytes, members });
    }

    /// What `read` makes of the file, if a bundle has it.
    pub fn read<T>(&self, id: FileId, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let held = self.held.borrow();
        let member = held.iter().flatten().find_map(|bundle| {
            let at = bundle.members.binary_search_by_key(&id, |(own, _)| *own).ok()?;
            bundle.bytes.get(bundle.members[at].1.clone())
        });
        member.map(read)
    }
}
