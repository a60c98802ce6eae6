//! Lets a Worker take many small files in one call.

use std::cell::RefCell;
use std::ops::Range;

use crate::format::{Bundle, FileId, Members};

/// About how many bytes a Worker can take in for the CPU time of one call.
const BYTES_WORTH_A_CALL: usize = 700_000;
const MOST_BYTES: usize = 20 << 20;
const MOST_KNOWN: usize = 100;

#[derive(Default)]
pub struct Bundles(RefCell<Vec<Known>>);

struct Known {
    file: FileId,
    /// How many of its files have been wanted one by one.
    missed: usize,
    is_fetched: bool,
    bytes: Vec<u8>,
    members: Vec<(FileId, Range<usize>)>,
}

impl Bundles {
    /// It is once the single files have cost as much as it would, so no pattern of use costs more than double.
    pub fn is_worth_fetching(&self, bundle: Bundle, missing: usize) -> bool {
        let mut all = self.0.borrow_mut();
        let at = all.iter().position(|known| known.file == bundle.file).unwrap_or_else(|| {
            all.push(Known {
                file: bundle.file,
                missed: 0,
                is_fetched: false,
                bytes: Vec::new(),
                members: Vec::new(),
            });
            all.len() - 1
        });
        let known = &mut all[at];
        known.missed = known.missed.saturating_add(missing);
        !known.is_fetched && missing > 0 && known.missed > 1 + bundle.bytes as usize / BYTES_WORTH_A_CALL
    }

    /// One that is damaged holds nothing, and its files are then fetched one by one.
    pub fn hold(&self, file: FileId, bytes: Vec<u8>) {
        let place = |(id, member): (FileId, &[u8])| {
            let start = member.as_ptr().addr() - bytes.as_ptr().addr();
            (id, start..start + member.len())
        };
        let members =
            postcard::from_bytes::<Members>(&bytes).unwrap_or_default().into_iter().map(place).collect();
        let mut all = self.0.borrow_mut();
        all.retain(|known| known.file != file);
        all.push(Known { file, missed: 0, is_fetched: true, bytes, members });
        while all.len() > MOST_KNOWN || all.iter().map(|known| known.bytes.len()).sum::<usize>() > MOST_BYTES
        {
            all.remove(0);
        }
    }

    /// What `read` makes of the file, if a bundle has it.
    pub fn read<T>(&self, id: FileId, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let all = self.0.borrow();
        let member = all.iter().find_map(|bundle| {
            let at = bundle.members.binary_search_by_key(&id, |(own, _)| *own).ok()?;
            bundle.bytes.get(bundle.members[at].1.clone())
        });
        member.map(read)
    }
}
