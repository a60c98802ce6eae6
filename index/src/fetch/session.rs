//! The files of one answer: those that it has, those that it wants, and those that it can afford.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use vitrine_shared::{Error, budget};

use super::cache::{Cache, File, inflate};
use super::files::{Files, damaged};
use crate::format::{Bundle, FileId};

/// The most files of words that one answer reads.
const ALLOWANCE: usize = 96;
/// The most that one step asks for, so that later steps have some left.
const AT_ONCE: usize = 32;
/// Where calls are counted, those that words may not use, so that there are some to read results with.
const KEPT_FOR_RESULTS: usize = 10;

pub enum Stop {
    /// For the files that the session has noted.
    Waiting,
    Failed(Error),
}

pub type Step<T> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// For a step that an answer can do without.
pub fn if_afforded(step: Step<()>) -> Step<()> {
    match step {
        Err(Stop::Failed(error)) if error.is_out_of_calls() => Ok(()),
        step => step,
    }
}

/// How much of the calls that are left a step may take.
#[derive(Clone, Copy)]
pub enum Share {
    All = 1,
    /// Since each file is of no use without another.
    Half = 2,
}

pub struct Session<'a> {
    cache: &'a Cache,
    budget: Option<&'a budget::Share>,
    /// These outlast the cache, until the answer is whole.
    held: RefCell<Vec<Rc<File>>>,
    wanted: RefCell<Vec<FileId>>,
    wanted_bundles: RefCell<Vec<FileId>>,
    /// Each file of words that was asked for, and whether it was afforded. It is the same each time round.
    rulings: RefCell<Vec<(FileId, bool)>>,
    /// How many results there were the calls for, if that was not all.
    most_results: Cell<Option<usize>>,
    is_out_of_calls: Cell<bool>,
}

impl<'a> Session<'a> {
    pub fn new(cache: &'a Cache, files: &'a impl Files) -> Self {
        let budget = files.budget().filter(|_| cfg!(feature = "source"));
        let (held, wanted, wanted_bundles, rulings, most_results, is_out_of_calls) = Default::default();
        Self { cache, budget, held, wanted, wanted_bundles, rulings, most_results, is_out_of_calls }
    }

    fn at_hand(&self, id: FileId) -> Option<Rc<File>> {
        let held = self.held.borrow().iter().rfind(|file| file.id == id).cloned();
        held.or_else(|| self.cache.recall(id).inspect(|file| self.held.borrow_mut().push(file.clone())))
    }

    fn is_missing(&self, id: FileId) -> bool {
        !self.cache.has(id) && self.held.borrow().iter().all(|file| file.id != id)
    }

    /// Whether it is at hand, or will be after this round.
    pub fn is_coming(&self, id: FileId) -> bool {
        self.wanted.borrow().contains(&id) || !self.is_missing(id)
    }

    pub fn counts_calls(&self) -> bool {
        self.budget.is_some()
    }

    fn stop(&self) -> Stop {
        if self.is_out_of_calls.get() { Error::out_of_calls().into() } else { Stop::Waiting }
    }

    pub fn file(&self, id: FileId) -> Step<Rc<File>> {
        self.at_hand(id).ok_or_else(|| {
            self.note(id);
            self.stop()
        })
    }

    fn note(&self, id: FileId) {
        let mut wanted = self.wanted.borrow_mut();
        if !wanted.contains(&id) {
            wanted.push(id);
        }
    }

    /// Stops unless all are at hand. A caller that only wants them to come with the next round ignores that.
    pub fn need(&self, ids: &[FileId], bundle: Option<Bundle>) -> Step<()> {
        self.consider(bundle, ids)?;
        let missing = ids.iter().filter(|id| self.is_missing(**id)).inspect(|id| self.note(**id)).count();
        if missing == 0 { Ok(()) } else { Err(self.stop()) }
    }

    /// Takes the bundle, if calls are counted and that is better than fetching `ids` one by one.
    pub fn consider(&self, bundle: Option<Bundle>, ids: &[FileId]) -> Step<()> {
        let Some(bundle) = bundle.filter(|_| self.budget.is_some() && !self.is_out_of_calls.get()) else {
            return Ok(());
        };
        let mut wanted = self.wanted_bundles.borrow_mut();
        if !wanted.contains(&bundle.file) && self.is_worth_fetching(bundle, ids) {
            wanted.push(bundle.file);
        }
        if wanted.contains(&bundle.file) { Err(Stop::Waiting) } else { Ok(()) }
    }

    #[cfg(feature = "compat")]
    fn is_worth_fetching(&self, bundle: Bundle, ids: &[FileId]) -> bool {
        self.cache.bundles.is_worth_fetching(bundle, self.calls_for(ids))
    }

    #[cfg(not(feature = "compat"))]
    fn is_worth_fetching(&self, _: Bundle, _: &[FileId]) -> bool {
        false
    }

    fn calls_for(&self, ids: &[FileId]) -> usize {
        let wanted = self.wanted.borrow();
        let is_new = |(at, id): &(usize, &FileId)| !ids[..*at].contains(id) && !wanted.contains(id);
        ids.iter().enumerate().filter(is_new).filter(|(_, id)| self.is_missing(**id)).count()
    }

    /// How many of `ids`, from the first, there are the calls to fetch.
    pub fn affordable(&self, ids: &[FileId], kept: usize, share: Share) -> usize {
        let Some(budget) = self.budget else { return ids.len() };
        let promised = self.wanted.borrow().len() + self.wanted_bundles.borrow().len();
        let calls = budget.left().saturating_sub(kept + promised).div_ceil(share as usize);
        if self.calls_for(ids) <= calls {
            return ids.len();
        }
        budget.note_shortage();
        (1..=ids.len()).take_while(|count| self.calls_for(&ids[..*count]) <= calls).count()
    }

    /// As [`Self::affordable`], for the files of a page of results. It is no more the next time round.
    pub fn affordable_results(&self, ids: &[FileId], share: Share) -> usize {
        let count =
            self.affordable(&ids[..self.most_results.get().unwrap_or(usize::MAX).min(ids.len())], 0, share);
        self.most_results.set(Some(count).filter(|count| *count < ids.len()));
        count
    }

    /// As [`Self::need`], for as many files of words as the allowance covers, the first first.
    pub fn need_afforded(&self, ids: &[FileId], bundle: Option<Bundle>, share: Share) -> Step<()> {
        let mut new: Vec<FileId> = Vec::new();
        for id in ids {
            if self.ruling(*id).is_none() && !new.contains(id) {
                new.push(*id);
            }
        }
        self.consider(bundle, &new)?;
        let spent = self.rulings.borrow().iter().filter(|(_, is_afforded)| *is_afforded).count();
        let allowed = new.len().min(AT_ONCE).min(ALLOWANCE.saturating_sub(spent));
        let afforded = self.affordable(&new[..allowed], KEPT_FOR_RESULTS, share);
        self.rulings.borrow_mut().extend(new.iter().enumerate().map(|(at, id)| (*id, at < afforded)));
        self.need(&ids.iter().copied().filter(|id| !self.is_refused(*id)).collect::<Vec<_>>(), None)
    }

    fn ruling(&self, id: FileId) -> Option<bool> {
        self.rulings.borrow().iter().find(|(own, _)| *own == id).map(|(_, is_afforded)| *is_afforded)
    }

    pub fn is_refused(&self, id: FileId) -> bool {
        self.ruling(id) == Some(false)
    }

    /// `None` if the step must be taken again, after [`Self::fetch_wanted`].
    pub fn settle<T>(&self, step: Step<T>) -> Result<Option<T>, Error> {
        match step {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Waiting) => Ok(None),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    /// One round.
    pub async fn fetch_wanted(&self, files: &impl Files) -> Result<(), Error> {
        let (bundles, ids) = (self.wanted_bundles.take(), self.wanted.take());
        let fetched = files.fetch_all(bundles.iter().chain(&ids).map(|id| id.path()).collect()).await?;
        self.is_out_of_calls.set(fetched.len() < bundles.len() + ids.len());
        self.take_in(&bundles, &ids, fetched)
    }

    fn take_in(
        &self,
        bundles: &[FileId],
        ids: &[FileId],
        fetched: Vec<Option<Vec<u8>>>,
    ) -> Result<(), Error> {
        let mut fetched = fetched.into_iter();
        for (_id, _bytes) in bundles.iter().zip(&mut fetched) {
            #[cfg(feature = "compat")]
            self.cache.bundles.hold(*_id, _bytes.unwrap_or_default());
        }
        for (id, bytes) in ids.iter().zip(fetched) {
            let inflated = bytes.as_deref().and_then(inflate).ok_or_else(|| damaged(&id.path()))?;
            self.held.borrow_mut().push(self.cache.remember(*id, inflated));
        }
        Ok(())
    }
}
