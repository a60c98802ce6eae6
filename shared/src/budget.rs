//! How many more calls one request may make. A free Worker gets 50, and is refused the next.

use std::cell::Cell;
use std::rc::Rc;

use crate::{Code, Error};

const OUT_OF_CALLS: &str = "the request has made all the calls that it may";
/// What each of several sources is sure of, so that a quick one cannot take all from a slow one.
const MOST_SET_ASIDE: u32 = 6;

/// One request's calls.
pub struct Budget {
    unclaimed: Rc<Cell<u32>>,
    set_aside: u32,
}

/// One answer's part of a [`Budget`]: some calls of its own, and then any that are unclaimed.
pub struct Share {
    unclaimed: Rc<Cell<u32>>,
    own: Cell<u32>,
    /// Whether its own calls stretch to a look in a cache, the source, and a write.
    has_own_cache_calls: bool,
    ran_short: Cell<bool>,
}

impl Budget {
    pub fn new(calls: u32, sources: usize) -> Self {
        let set_aside = MOST_SET_ASIDE.min(calls / sources.max(1) as u32);
        Self { unclaimed: Rc::new(calls.into()), set_aside }
    }

    pub fn share(&self) -> Share {
        let own = self.set_aside.min(self.unclaimed.get());
        self.unclaimed.set(self.unclaimed.get() - own);
        Share {
            unclaimed: self.unclaimed.clone(),
            own: own.into(),
            has_own_cache_calls: own >= 3,
            ran_short: false.into(),
        }
    }
}

impl Share {
    pub fn left(&self) -> usize {
        (self.own.get() + self.unclaimed.get()) as usize
    }

    /// Pays for one call.
    pub fn spend(&self) -> Result<(), Error> {
        let Some(purse) = [&self.own, &self.unclaimed].into_iter().find(|purse| purse.get() > 0) else {
            self.note_shortage();
            return Err(Error::out_of_calls());
        };
        purse.set(purse.get() - 1);
        Ok(())
    }

    /// Pays for a call that the answer can do without, such as to a cache, if that leaves any for the source.
    pub fn spare(&self) -> bool {
        self.has_own_cache_calls && self.left() > 1 && self.spend().is_ok()
    }

    /// Says that the answer left something out for want of calls.
    pub fn note_shortage(&self) {
        self.ran_short.set(true);
    }

    pub fn ran_short(&self) -> bool {
        self.ran_short.get()
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.unclaimed.set(self.unclaimed.get() + self.own.get());
    }
}

impl Error {
    pub fn out_of_calls() -> Self {
        Self::with_detail(Code::SourceBusy, OUT_OF_CALLS)
    }

    /// Whether a call was not made because the budget is spent. That says nothing of the source's health.
    pub fn is_out_of_calls(&self) -> bool {
        self.code == Code::SourceBusy && self.detail == OUT_OF_CALLS
    }
}

/// `None` in place of running out of calls.
pub fn if_afforded<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    match outcome {
        Err(error) if error.is_out_of_calls() => Ok(None),
        outcome => outcome.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spend_all(share: &Share) -> usize {
        std::iter::from_fn(|| share.spend().ok()).count()
    }

    #[test]
    fn a_greedy_source_leaves_the_others_their_own_calls_and_gets_what_they_give_back() {
        let budget = Budget::new(50, 3);
        let [greedy, slow, idle] = [(); 3].map(|()| budget.share());
        assert_eq!(spend_all(&greedy), 38);
        assert!(greedy.ran_short() && !slow.ran_short());
        assert_eq!(spend_all(&slow), 6);
        drop(idle);
        assert_eq!(spend_all(&greedy), 6);
        assert!(greedy.spend().unwrap_err().is_out_of_calls());
    }

    #[test]
    fn with_very_many_sources_none_is_spared_for_a_cache() {
        assert!(Budget::new(50, 8).share().spare());
        assert!(!Budget::new(50, 25).share().spare());
    }
}
