//! `kind = "index"`: a built site as a source, so that the Worker can answer from a snapshot.

use std::ops::Range;

use async_trait::async_trait;
use vitrine_shared::config::{Kind, SourceConfig};
use vitrine_shared::http::{Request, status_error};
use vitrine_shared::roles::Role;
use vitrine_shared::sources::{Memo, Protocol, Reference, Repository, Source};
use vitrine_shared::{About, Code, Error, Facet, Item, Query, Results, Sort};

use crate::{Files, Index};

const MANIFEST_SECONDS: u32 = 60;

/// A source of any kind. `binding` is as for [`Source::new`].
pub fn source(config: SourceConfig, binding: impl Fn(&str) -> Option<String>) -> Result<Source, Error> {
    match config.kind {
        Kind::Index => Source::speaking(
            Box::new(Snapshot { index: Index::new(config.under("")), manifest: Memo::default() }),
            config,
            binding,
        ),
        _ => Source::new(config, binding),
    }
}

struct Snapshot {
    index: Index,
    manifest: Memo<()>,
}

impl Files for Repository<'_> {
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error> {
        let fetch = async |path: String| match self
            .send(Request::get(self.config.under(&path)).with_log_in(self.credentials))
            .await?
        {
            reply if reply.status == 200 => Ok(Some(reply.body)),
            reply if reply.status == 404 => Ok(None),
            reply => Err(status_error(reply.status)),
        };
        self.all(paths.into_iter().map(fetch)).await
    }
}

/// The index's fields that this source hides, by name and label. What is derived from them goes too.
struct Hidden(Vec<(String, String)>);

impl Hidden {
    fn has(&self, role: Role) -> bool {
        self.0.iter().any(|(name, label)| role.fit(name).or(role.fit(label)).is_some())
    }

    fn has_facet(&self, name: &str) -> bool {
        (name == "maker" && self.has(Role::Maker))
            || self.0.iter().any(|(_, label)| name.starts_with(&crate::text::words(label).join("-")))
    }

    fn check(&self, query: &Query) -> Result<(), Error> {
        let uses_dates =
            query.from.or(query.to).is_some() || matches!(query.sort, Sort::Oldest | Sort::Newest);
        let is_refused = (uses_dates && self.has(Role::Date))
            || query.filters.iter().any(|(name, _)| self.has_facet(name));
        if is_refused { Err(Code::InvalidFilter.into()) } else { Ok(()) }
    }

    fn remove_from(&self, source: &Repository<'_>, item: &mut Item) {
        item.reference = source.reference(&item.id, &[]);
        if self.has(Role::Maker) {
            item.maker.clear();
        }
        if self.has(Role::Date) {
            (item.date, item.years) = (String::new(), None);
        }
    }
}

impl Snapshot {
    async fn open(&self, source: &Repository<'_>) -> Result<Hidden, Error> {
        let reread = async {
            self.index.forget_manifest();
            Ok(())
        };
        self.manifest.get(source.http, MANIFEST_SECONDS, reread).await?;
        Ok(Hidden(
            self.index
                .fields(source)
                .await?
                .into_iter()
                .filter(|(name, label)| !source.shows(name, label))
                .collect(),
        ))
    }
}

#[async_trait(?Send)]
impl Protocol for Snapshot {
    fn describes_itself(&self) -> bool {
        true
    }

    fn abilities(&self, _: &SourceConfig, about: About) -> About {
        About { browse: true, ..about }
    }

    async fn describe(&self, source: &Repository<'_>, configured: About) -> Result<About, Error> {
        let hidden = self.open(source).await?;
        let mut about = self.index.about(source).await?;
        about.facets.retain(|facet| !hidden.has_facet(&facet.name));
        if hidden.has(Role::Date) {
            about.years = None;
            about.sorts.truncate(2);
        }
        Ok(About { search_as_you_type: configured.search_as_you_type, types: configured.types, ..about })
    }

    fn supported(&self, query: Query) -> Query {
        query
    }

    /// Each result may lie in a file of its own.
    fn largest_page(&self) -> u32 {
        32
    }

    async fn search(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Results, Error> {
        let hidden = self.open(source).await?;
        hidden.check(query)?;
        let mut results = self.index.window(source, query, window).await?;
        results.facets.retain(|facet| !hidden.has_facet(&facet.name));
        results.items.iter_mut().for_each(|item| hidden.remove_from(source, item));
        Ok(results)
    }

    async fn item(&self, source: &Repository<'_>, reference: &Reference) -> Result<Item, Error> {
        let hidden = self.open(source).await?;
        let mut item = self.index.item(source, &reference.id).await?;
        hidden.remove_from(source, &mut item);
        Ok(item)
    }

    fn suggests(&self) -> bool {
        true
    }

    /// The index's words include those of hidden fields, so then there are none.
    async fn suggest(&self, source: &Repository<'_>, text: &str) -> Result<Vec<String>, Error> {
        match self.open(source).await?.0.is_empty() {
            true => Ok(self.index.suggest(source, text).await?.suggestions),
            false => Ok(Vec::new()),
        }
    }

    async fn facet(
        &self,
        source: &Repository<'_>,
        query: &Query,
        name: &str,
        find: &str,
    ) -> Result<Facet, Error> {
        let hidden = self.open(source).await?;
        hidden.check(query)?;
        if hidden.has_facet(name) {
            Err(Code::InvalidFilter.into())
        } else {
            self.index.facet(source, query, name, find).await
        }
    }
}
