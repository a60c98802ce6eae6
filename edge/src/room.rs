//! The isolate's one budget of memory for media on its way through.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::Millis;

/// Of an isolate's 128 MB. The runtime may hold a file twice while it is cached.
pub const BYTES: u64 = 16 * 1024 * 1024;
/// A request can end without a word, so a claim lapses.
const CLAIM_LASTS: Millis = 120_000.0;

#[derive(Default)]
pub struct Room(RefCell<Vec<Rc<Taken>>>);

struct Taken {
    bytes: Cell<u64>,
    until: Millis,
}

/// Gives its bytes back when dropped.
pub struct Claim(Rc<Taken>);

impl Room {
    pub fn claim(&self, bytes: u64, now: Millis) -> Option<Claim> {
        (bytes <= self.free(now)).then(|| {
            let taken = Rc::new(Taken { bytes: bytes.into(), until: now + CLAIM_LASTS });
            self.0.borrow_mut().push(taken.clone());
            Claim(taken)
        })
    }

    /// Returns whether there was room.
    pub fn enlarge(&self, claim: &Claim, more: u64, now: Millis) -> bool {
        let has_room = more <= self.free(now) && now < claim.0.until;
        if has_room {
            claim.0.bytes.set(claim.0.bytes.get() + more);
        }
        has_room
    }

    fn free(&self, now: Millis) -> u64 {
        let mut all = self.0.borrow_mut();
        all.retain(|taken| Rc::strong_count(taken) > 1 && now < taken.until);
        BYTES - all.iter().map(|taken| taken.bytes.get()).sum::<u64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn room_comes_back_when_a_claim_is_dropped_or_lapses() {
        let room = Room::default();
        let first = room.claim(BYTES - 10, 0.0).unwrap();
        assert!(room.claim(11, 0.0).is_none());
        assert!(room.enlarge(&first, 10, 0.0) && !room.enlarge(&first, 1, 0.0));
        drop(first);
        let forgotten = room.claim(BYTES, 0.0).unwrap();
        assert!(room.claim(BYTES, CLAIM_LASTS).is_some());
        assert!(!room.enlarge(&forgotten, 1, CLAIM_LASTS));
    }
}
