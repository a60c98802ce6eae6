//! One answer's view of one version of the index.

use std::rc::Rc;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use vitrine_shared::budget::Share;
use vitrine_shared::{Code, Error};

use super::Files;
pub use super::cache::damaged;
use super::cache::{Cache, File};
use crate::format::{Bundled, FORMAT_VERSION, FileId, MANIFEST, Manifest, OLDEST_VERSION, Root};

const MOST_ITEMS: u32 = 5_000_000;

pub struct Session<'a, F> {
    pub files: &'a F,
    pub root: &'a Root,
    pub cache: &'a Cache,
    pub base: &'a str,
}

pub fn decode<'a, T: Deserialize<'a>>(file: &'a File) -> Result<T, Error> {
    postcard::from_bytes(&file.bytes).map_err(|_| damaged("a file"))
}

pub async fn read_root(files: &impl Files, cache: &Cache) -> Result<Root, Error> {
    let manifest = files.fetch_all(vec![MANIFEST.into()]).await?.pop().ok_or_else(Error::out_of_calls)?;
    let bytes = manifest.unwrap_or_default();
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

impl<F: Files> Session<'_, F> {
    /// Fetches in one round what will soon be read.
    pub async fn fetch_ahead(&self, ids: &[FileId]) -> Result<(), Error> {
        self.cache.load(self.files, ids).await.map(drop)
    }

    pub async fn file(&self, id: FileId) -> Result<Rc<File>, Error> {
        Ok(self.cache.load(self.files, &[id]).await?.swap_remove(0))
    }

    pub async fn read<T: DeserializeOwned>(&self, id: FileId) -> Result<T, Error> {
        decode(&*self.file(id).await?)
    }

    /// As [`Self::read`], but it is decoded only once.
    pub async fn shared<T: DeserializeOwned + 'static>(&self, id: FileId) -> Result<Rc<T>, Error> {
        let file = self.file(id).await?;
        if let Some(Ok(known)) = file.decoded.get().cloned().map(Rc::downcast) {
            return Ok(known);
        }
        let value: Rc<T> = Rc::new(decode(&file)?);
        file.decoded.get_or_init(|| value.clone());
        Ok(value)
    }

    pub fn items(&self) -> usize {
        self.root.items as usize
    }

    /// Takes the bundle of this kind, if calls are counted and that is better than fetching `ids` one by one.
    pub async fn consider_bundle(&self, kind: Bundled, ids: &[FileId]) -> Result<(), Error> {
        let Some((budget, bundle)) = self.budget().zip(self.root.bundles[kind as usize]) else {
            return Ok(());
        };
        let missing = self.missing(ids);
        if self.cache.bundles.is_worth_fetching(kind, bundle, missing) && budget.left() > 0 {
            let fetched = self.files.fetch_all(vec![bundle.file.path()]).await?.pop().flatten();
            self.cache.bundles.hold(kind, bundle.file, fetched.unwrap_or_default());
        }
        Ok(())
    }

    /// How many of `ids`, from the first, can be had with `kept` calls to spare and at most `part` of the rest.
    pub fn affordable(&self, ids: &[FileId], kept: usize, part: impl Fn(usize) -> usize) -> usize {
        let Some(budget) = self.budget() else { return ids.len() };
        let calls = part(budget.left().saturating_sub(kept));
        if self.missing(ids) <= calls {
            return ids.len();
        }
        budget.note_shortage();
        (1..=ids.len()).take_while(|count| self.missing(&ids[..*count]) <= calls).count()
    }

    fn missing(&self, ids: &[FileId]) -> usize {
        let is_missing = |(at, id): &(usize, &FileId)| !ids[..*at].contains(id) && !self.cache.has(**id);
        ids.iter().enumerate().filter(is_missing).count()
    }

    fn budget(&self) -> Option<&Share> {
        self.files.budget().filter(|_| cfg!(feature = "source"))
    }
}
