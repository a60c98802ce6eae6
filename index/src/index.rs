//! An index at some address. One implementation serves the browser, the Worker and the command.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use vitrine_shared::{About, Code, Error, Facet, Item, Query, Results, Suggestions};

use crate::fetch::{Cache, Files, Session, Step};
use crate::opening;
use crate::read::records::{self, Extent};
use crate::read::{Opened, Reader};
use crate::search::{self, Answerer};

/// With the files that have been fetched so far, which its clones share.
#[derive(Clone)]
pub struct Index {
    held: Rc<Held>,
    lang: String,
    hidden_fields: Vec<String>,
}

struct Held {
    base: String,
    opened: RefCell<Option<Rc<Opened>>>,
    cache: Cache,
}

impl Index {
    /// `base` is put before the addresses of the site's own pictures.
    pub fn new(base: String) -> Self {
        let held = Rc::new(Held { base, opened: RefCell::default(), cache: Cache::default() });
        Self { held, lang: String::new(), hidden_fields: Vec::new() }
    }

    /// It answers in this language if it has it, unless a query asks for another. Otherwise it answers in its first.
    pub fn speaking(&self, lang: &str) -> Self {
        Self { lang: lang.into(), ..self.clone() }
    }

    /// A query cannot name these fields.
    #[cfg(feature = "source")]
    pub(crate) fn hiding(&self, hidden_fields: Vec<String>) -> Self {
        Self { hidden_fields, ..self.clone() }
    }

    /// Makes the next answer read the manifest again.
    pub fn forget_manifest(&self) {
        self.held.opened.take();
    }

    /// Whether most searches can now be answered with no call.
    #[cfg(feature = "source")]
    pub fn is_at_hand(&self) -> bool {
        let has_results = |opened: &Rc<Opened>| {
            let cards = &opened.root.views[opened.view_for(&self.lang)].cards;
            cards.file((cards.count as usize).saturating_sub(1)).is_some_and(|last| self.held.cache.has(last))
        };
        self.held.opened.borrow().as_ref().is_some_and(has_results)
    }

    /// Works out an answer. If a file has gone, the site was redeployed, and it starts again on the new index.
    pub(crate) async fn run<T>(
        &self,
        files: &impl Files,
        lang: &str,
        work: impl Fn(&Answerer) -> Step<T>,
    ) -> Result<T, Error> {
        let lang = if lang.is_empty() { &self.lang } else { lang };
        let mut may_retry = true;
        loop {
            match self.attempt(files, lang, &work).await {
                Err(error) if error.code == Code::SourceBadReply && std::mem::take(&mut may_retry) => {
                    self.forget_manifest()
                }
                outcome => return outcome,
            }
        }
    }

    async fn attempt<T>(
        &self,
        files: &impl Files,
        lang: &str,
        work: &dyn Fn(&Answerer) -> Step<T>,
    ) -> Result<T, Error> {
        let session = Session::new(&self.held.cache, files);
        let known = self.held.opened.borrow().clone();
        let opened = match known {
            Some(known) => known,
            None => Rc::new(opening::open(&session, files).await?),
        };
        self.held.opened.replace(Some(opened.clone()));
        let (root, view_number) = (&opened.root, opened.view_for(lang));
        let reader = Reader {
            session: &session,
            opened: &opened,
            root,
            view: &root.views[view_number],
            view_number,
            base: &self.held.base,
        };
        let answerer = Answerer { reader: &reader, hidden_fields: &self.hidden_fields };
        loop {
            if let Some(answer) = session.settle(work(&answerer))? {
                return Ok(answer);
            }
            session.fetch_wanted(files).await?;
        }
    }

    pub async fn about(&self, files: &impl Files) -> Result<About, Error> {
        self.run(files, "", |own| Ok(search::about(own.reader))).await
    }

    /// The items are brief, unless the query asks for them whole. Large facets are left to [`Self::facet`], unless they are filtered by.
    pub async fn search(&self, files: &impl Files, query: &Query) -> Result<Results, Error> {
        self.window(files, query, query.window()).await
    }

    /// The name and label of each field.
    pub async fn fields(&self, files: &impl Files) -> Result<Vec<(String, String)>, Error> {
        self.run(files, "", |own| {
            Ok(own.reader.view.fields.iter().map(|field| (field.name.clone(), field.label.clone())).collect())
        })
        .await
    }

    /// As [`Self::search`], for the results at the places `window`.
    pub async fn window(
        &self,
        files: &impl Files,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Results, Error> {
        self.find(files, query, window, Extent::of(query)).await
    }

    pub(crate) async fn find(
        &self,
        files: &impl Files,
        query: &Query,
        window: Range<u32>,
        extent: Extent,
    ) -> Result<Results, Error> {
        self.run(files, &query.lang, |own| own.search(query, window.clone(), extent)).await
    }

    /// One facet's counts, for the values that have words starting as those of `find`.
    pub async fn facet(
        &self,
        files: &impl Files,
        query: &Query,
        name: &str,
        find: &str,
    ) -> Result<Facet, Error> {
        self.run(files, &query.lang, |own| own.facet(query, name, find)).await
    }

    pub async fn item(&self, files: &impl Files, id: &str) -> Result<Item, Error> {
        self.run(files, "", |own| records::whole(own.reader, id)).await
    }

    /// The whole items at these places, which count from 0 in the export's order.
    #[cfg(feature = "source")]
    pub async fn items_at(&self, files: &impl Files, places: &[usize]) -> Result<Vec<Item>, Error> {
        self.run(files, "", |own| records::wholes(own.reader, places)).await
    }

    /// The places of the items most like the one at `place`, the best first.
    #[cfg(feature = "source")]
    pub async fn similar_to(&self, files: &impl Files, place: usize) -> Result<Vec<u32>, Error> {
        self.run(files, "", |own| search::similar_to(own.reader, place)).await
    }

    /// How many items there are, and the brief ones at these places.
    #[cfg(feature = "source")]
    pub async fn list(&self, files: &impl Files, places: Range<u32>) -> Result<Results, Error> {
        self.run(files, "", |own| {
            let total = own.reader.root.items;
            let places: Vec<usize> = (places.start as usize..places.end.min(total) as usize).collect();
            Ok(Results { total, items: records::cards(own.reader, &places)?, ..Results::default() })
        })
        .await
    }

    pub async fn suggest(&self, files: &impl Files, text: &str) -> Result<Suggestions, Error> {
        self.suggest_within(files, &Query { text: text.into(), ..Query::default() }).await
    }

    /// Completions of the query's words that have results under its filters.
    pub async fn suggest_within(&self, files: &impl Files, query: &Query) -> Result<Suggestions, Error> {
        self.run(files, &query.lang, |own| own.suggest(query)).await
    }
}
