//! Searches an index. One implementation serves the browser, the Worker and the command.

mod bundles;
mod cache;
mod column;
mod completions;
mod correcting;
mod dictionary;
mod filters;
mod lookup;
mod loosening;
mod makers;
mod matching;
mod namesakes;
mod positions;
mod records;
mod related;
mod resembling;
mod scoring;
mod session;
mod timeline;
mod typos;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use vitrine_shared::budget::Share;
use vitrine_shared::{
    About, Code, Error, Facet, FacetName, Item, Loosened, Query, Results, Sort, Suggestions,
};

use crate::format::Root;
use crate::ranking::tier;
use cache::Cache;
use filters::Filters;
pub use records::{item_id, item_reference};
use session::Session;

/// Where an index's files come from.
#[allow(async_fn_in_trait, reason = "a page and a Worker have one thread, so no future need be Send")]
pub trait Files {
    /// The files at `paths`, fetched side by side, with `None` for any that is not there.
    /// [`crate::MANIFEST`] must not come from a cache. The rest never change.
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error>;

    /// The calls that are left, where they are counted. When they run out, `fetch_all` gives fewer files.
    fn budget(&self) -> Option<&Share> {
        None
    }
}

/// How much of each result to read.
#[derive(Clone, Copy)]
pub(crate) enum Extent {
    Brief,
    Whole,
}

/// An index at some address, with the files that have been fetched so far.
pub struct Index {
    base: String,
    root: RefCell<Option<Rc<Root>>>,
    cache: Cache,
}

impl Index {
    /// `base` is put before the addresses of the site's own pictures.
    pub fn new(base: String) -> Self {
        Self { base, root: RefCell::default(), cache: Cache::default() }
    }

    /// Makes the next answer read the manifest again.
    pub fn forget_manifest(&self) {
        self.root.take();
    }

    /// Whether most searches can now be answered with no call.
    #[cfg(feature = "source")]
    pub fn is_at_hand(&self) -> bool {
        let has_results = |root: &Rc<Root>| root.summaries.last().is_some_and(|last| self.cache.has(*last));
        self.root.borrow().as_ref().is_some_and(has_results)
    }

    /// Runs `work`. If a file has gone, the site was redeployed, and `work` runs again on the new index.
    async fn run<F: Files, T>(
        &self,
        files: &F,
        work: impl AsyncFn(&Session<'_, F>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut attempts = 0;
        loop {
            attempts += 1;
            let outcome = match self.root(files).await {
                Ok(root) => work(&Session { files, root: &root, cache: &self.cache, base: &self.base }).await,
                Err(error) => Err(error),
            };
            match outcome {
                Err(error) if error.code == Code::SourceBadReply && attempts < 2 => self.forget_manifest(),
                outcome => return outcome,
            }
        }
    }

    async fn root(&self, files: &impl Files) -> Result<Rc<Root>, Error> {
        if let Some(known) = self.root.borrow().clone() {
            return Ok(known);
        }
        let root = Rc::new(session::read_root(files, &self.cache).await?);
        self.root.replace(Some(root.clone()));
        Ok(root)
    }

    pub async fn about(&self, files: &impl Files) -> Result<About, Error> {
        self.run(files, async |session| {
            let root = session.root;
            let sorts = &Sort::ALL[..if root.years.is_some() { 4 } else { 2 }];
            Ok(About {
                facets: root
                    .facets
                    .iter()
                    .map(|facet| FacetName { name: facet.name.clone(), label: facet.label.clone() })
                    .collect(),
                sorts: sorts.iter().map(|sort| sort.name().to_owned()).collect(),
                years: root.years.map(|(range, _)| range),
                picture_filter: root.pictures.is_some(),
                browse: true,
                suggest: true,
                search_as_you_type: Some(true),
                similar: !root.similar.is_empty(),
                colour: root.palettes.is_some(),
                timeline: root.years.is_some_and(|([first, last], _)| first < last),
                name: root.site.name.clone(),
                notice: root.site.notice.clone(),
                ..About::default()
            })
        })
        .await
    }

    /// The items are brief, unless the query asks for them whole. Large facets are left to [`Self::facet`], unless they are filtered by.
    pub async fn search(&self, files: &impl Files, query: &Query) -> Result<Results, Error> {
        self.window(files, query, query.window()).await
    }

    /// The name and label of each field.
    pub async fn fields(&self, files: &impl Files) -> Result<Vec<(String, String)>, Error> {
        self.run(files, async |session| Ok(session.root.fields.clone())).await
    }

    /// As [`Self::search`], for the results at the places `window`.
    pub async fn window(
        &self,
        files: &impl Files,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Results, Error> {
        self.find(files, query, window, if query.whole { Extent::Whole } else { Extent::Brief }).await
    }

    pub(crate) async fn find(
        &self,
        files: &impl Files,
        query: &Query,
        window: Range<u32>,
        extent: Extent,
    ) -> Result<Results, Error> {
        self.run(files, async |session| {
            let mut filters = Filters::plan(session.root, query, None)?;
            let matches = find_and_load(session, query, &mut filters).await?;
            let passing = filters.passing(&matches.items, None);
            let places = filters.order(&passing, &matches.scores, window.start as usize, window.len());
            let places = records::affordable(session, places, extent).await?;
            let mut loosened = matches.loosened;
            loosened.related =
                passing.ones().filter(|place| matches.scores[*place] & tier::MATCH == 0).count() as u32;
            loosened.related_words.retain(|_| loosened.related > 0);
            Ok(Results {
                total: passing.count_ones(..) as u32,
                page: query.page,
                per_page: query.per_page,
                items: match extent {
                    Extent::Whole => records::wholes(session, &places).await?,
                    Extent::Brief => records::summaries(session, &places).await?,
                },
                facets: filters.count(&matches.items, ""),
                corrected: matches.corrected,
                loosened: Some(loosened).filter(|loosened| *loosened != Loosened::default()),
                ..Results::default()
            })
        })
        .await
    }

    /// One facet's counts, for the values that have words starting as those of `find`.
    pub async fn facet(
        &self,
        files: &impl Files,
        query: &Query,
        name: &str,
        find: &str,
    ) -> Result<Facet, Error> {
        self.run(files, async |session| {
            // Like any facet, the timeline is counted without its own filter.
            let years = session.root.years.filter(|_| name == Facet::TIMELINE);
            let undated = years.map(|_| Query { from: None, to: None, ..query.clone() });
            let mut filters = Filters::plan(session.root, undated.as_ref().unwrap_or(query), Some(name))?;
            let matches = find_and_load(session, query, &mut filters).await?;
            if let Some((_, file)) = years {
                return Ok(timeline::of(
                    &filters.passing(&matches.items, None),
                    &session.shared::<Vec<_>>(file).await?,
                ));
            }
            filters.count(&matches.items, find).pop().ok_or_else(|| Code::InvalidFilter.into())
        })
        .await
    }

    pub async fn item(&self, files: &impl Files, id: &str) -> Result<Item, Error> {
        self.run(files, async |session| records::whole(session, id).await).await
    }

    /// The whole items at these places, which count from 0 in the export's order.
    #[cfg(feature = "source")]
    pub async fn items_at(&self, files: &impl Files, places: &[usize]) -> Result<Vec<Item>, Error> {
        self.run(files, async |session| records::wholes(session, places).await).await
    }

    /// The places of the items most like the one at `place`, the best first.
    #[cfg(feature = "source")]
    pub async fn similar_to(&self, files: &impl Files, place: usize) -> Result<Vec<u32>, Error> {
        self.run(files, async |session| resembling::similar_to(session, place).await).await
    }

    /// How many items there are, and the brief ones at these places.
    #[cfg(feature = "source")]
    pub async fn list(&self, files: &impl Files, places: Range<u32>) -> Result<Results, Error> {
        self.run(files, async |session| {
            let total = session.root.items;
            let places: Vec<usize> = (places.start as usize..places.end.min(total) as usize).collect();
            Ok(Results { total, items: records::summaries(session, &places).await?, ..Results::default() })
        })
        .await
    }

    pub async fn suggest(&self, files: &impl Files, text: &str) -> Result<Suggestions, Error> {
        self.suggest_within(files, &Query { text: text.into(), ..Query::default() }).await
    }

    /// Completions of the query's words that have results under its filters.
    pub async fn suggest_within(&self, files: &impl Files, query: &Query) -> Result<Suggestions, Error> {
        self.run(files, async |session| {
            let narrowing = Query { text: String::new(), source: String::new(), ..query.clone() };
            let mut within = None;
            if narrowing != Query::default() {
                let mut filters = Filters::plan(session.root, &narrowing, Some(""))?;
                let matches = find_and_load(session, &narrowing, &mut filters).await?;
                within = Some(filters.passing(&matches.items, None));
            }
            Ok(Suggestions { suggestions: completions::of(session, &query.text, within).await? })
        })
        .await
    }
}

async fn find_and_load<F: Files>(
    session: &Session<'_, F>,
    query: &Query,
    filters: &mut Filters<'_>,
) -> Result<matching::Matches, Error> {
    let mut matches = matching::find(session, &query.text, query.exact, filters.files()).await?;
    resembling::narrow(session, query, &mut matches).await?;
    filters.load(session).await?;
    Ok(matches)
}
