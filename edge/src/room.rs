//! The isolate's one budget of memory for media on its way through.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::Millis;

/// Of an isolate's 128 MB.
pub const BYTES: u64 = 32 * 1024 * 1024;
/// How many times the runtime holds a file that is being gathered and cached.
pub const COPIES: u64 = 3;
/// Those copies are freed only by a later collection, so their room comes back no faster than this.
const BYTES_A_MILLISECOND: f64 = 6_000.0;
const LARGEST_GATHERED: u64 = 16 * 1024 * 1024;
/// A request can end without a word, so a claim lapses.
const CLAIM_LASTS: Millis = 120_000.0;

#[derive(Default)]
pub struct Room(RefCell<Vec<Rc<Taken>>>);

struct Taken {
    bytes: Cell<u64>,
    until: Millis,
    at_least_until: Millis,
}

/// Gives its bytes back when dropped.
pub struct Claim(Rc<Taken>);

impl Room {
    pub fn claim(&self, bytes: u64, now: Millis) -> Option<Claim> {
        self.take(bytes, now, now)
    }

    /// For a file of this length. The largest get all the room.
    pub fn claim_to_gather(&self, length: u64, now: Millis) -> Option<Claim> {
        let bytes = Some(length).filter(|length| *length <= LARGEST_GATHERED)? * COPIES;
        self.take(bytes.min(BYTES), now, now + bytes as f64 / BYTES_A_MILLISECOND)
    }

    fn take(&self, bytes: u64, now: Millis, at_least_until: Millis) -> Option<Claim> {
        (bytes <= self.free(now)).then(|| {
            let taken = Rc::new(Taken { bytes: bytes.into(), until: now + CLAIM_LASTS, at_least_until });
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
        all.retain(|taken| {
            now < if Rc::strong_count(taken) > 1 { taken.until } else { taken.at_least_until }
        });
        BYTES - all.iter().map(|taken| taken.bytes.get()).sum::<u64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_room_of_a_gathered_file_comes_back_only_after_a_while() {
        let room = Room::default();
        assert!(room.claim_to_gather(LARGEST_GATHERED + 1, 0.0).is_none());
        drop(room.claim_to_gather(6_000_000, 0.0).unwrap());
        assert!(room.claim_to_gather(6_000_000, 2_000.0).is_none());
        assert!(room.claim_to_gather(50_000, 2_000.0).is_some());
        assert!(room.claim_to_gather(6_000_000, 3_000.0).is_some());
    }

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
