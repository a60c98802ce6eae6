//! What a kind of repository must provide.

use std::ops::Range;

use async_trait::async_trait;
use url::Url;

use super::clues::Clue;
use super::repository::Repository;
use crate::plan::{Mapping, Plan, Record};
use crate::reference::Reference;
use crate::settings::SourceConfig;
use crate::{About, Code, Error, Facet, Item, Query, Results, Window, limits};

pub enum Download {
    From(Url),
    Bytes(Vec<u8>),
}

/// A protocol has `find` and `record`. One that makes items has `search` and `item` instead, and
/// its items go through the plan as records.
#[async_trait(?Send)]
pub trait Protocol {
    /// The total, and the records at the places `window`, which may be empty.
    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        let items = Window::from(self.search(source, query, window).await?);
        Ok(items.map(|item, _| item.into()))
    }

    /// One whole record. Must work with nothing cached.
    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        self.item(source, reference).await.map(Record::from)
    }

    /// As `record`, for a source that has several [`Self::languages`].
    async fn record_in(
        &self,
        source: &Repository<'_>,
        reference: &Reference,
        _lang: &str,
    ) -> Result<Record, Error> {
        self.record(source, reference).await
    }

    /// As `describe`, likewise.
    async fn describe_in(&self, source: &Repository<'_>, about: About, _lang: &str) -> Result<About, Error> {
        self.describe(source, about).await
    }

    /// Those that it had when it last answered, if there were several.
    fn languages(&self) -> Vec<String> {
        Vec::new()
    }

    /// As `find`. A result that may not be shown is a default [`Item`].
    async fn search(
        &self,
        _source: &Repository<'_>,
        _query: &Query,
        _window: Range<u32>,
    ) -> Result<Results, Error> {
        Err(Error::with_detail(Code::Misconfigured, "the protocol has neither `find` nor `search`"))
    }

    /// As `record`.
    async fn item(&self, _source: &Repository<'_>, _reference: &Reference) -> Result<Item, Error> {
        Err(Error::with_detail(Code::Misconfigured, "the protocol has neither `record` nor `item`"))
    }

    /// A run of all the records, in any order that lasts, for a source that can browse.
    async fn list(&self, source: &Repository<'_>, window: Range<u32>) -> Result<Window<Record>, Error> {
        self.find(source, &Query::default(), window).await
    }

    /// The most that `list` gives for one request.
    fn longest_list(&self) -> u32 {
        self.largest_page()
    }

    /// What `record` needs in a `ref`, beside the id.
    fn clues(&self) -> &'static [Clue] {
        &[]
    }

    /// The `ref` that opens a related item, if one can. `clues` are as for an empty search.
    fn related_reference(&self, _source: &Repository<'_>, _id: &str, _clues: &[&str]) -> Option<String> {
        None
    }

    /// Which fields do which jobs, before the owner's `[source.map]`.
    fn mapping(&self, _config: &SourceConfig) -> Mapping {
        Mapping::of_summary()
    }

    /// Changes the plan that the config gives, where this kind needs more care or less.
    fn adjust_plan(&self, _config: &SourceConfig, _plan: &mut Plan) {}

    /// What is wrong with a source's settings, for this kind.
    fn check(&self, _config: &SourceConfig) -> Result<(), String> {
        Ok(())
    }

    /// Adds to `about` what is known without a call.
    fn abilities(&self, _config: &SourceConfig, about: About) -> About {
        about
    }

    fn describes_itself(&self) -> bool {
        false
    }

    /// Adds to `about` what the repository says of itself.
    async fn describe(&self, _source: &Repository<'_>, about: About) -> Result<About, Error> {
        Ok(about)
    }

    fn supported(&self, query: Query) -> Query {
        query.plain()
    }

    /// Less than the API's limit where each result costs a call, since a free Worker may make 50.
    fn largest_page(&self) -> u32 {
        limits::PER_PAGE
    }

    /// Whether it now answers from memory, for less than a look in a cache would cost.
    fn is_at_hand(&self) -> bool {
        false
    }

    fn guesses(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    fn uses_basic_log_in(&self) -> bool {
        true
    }

    /// Whether it needs the secret `NAME_KEY`.
    fn needs_key(&self, _config: &SourceConfig) -> bool {
        false
    }

    fn suggests(&self) -> bool {
        false
    }

    async fn suggest(&self, _source: &Repository<'_>, _text: &str) -> Result<Vec<String>, Error> {
        Ok(Vec::new())
    }

    /// As `suggest` for the query's words, with only those that have results under its filters.
    async fn suggest_within(&self, source: &Repository<'_>, query: &Query) -> Result<Vec<String>, Error> {
        self.suggest(source, &query.text).await
    }

    async fn facet(
        &self,
        _source: &Repository<'_>,
        _query: &Query,
        _name: &str,
        _find: &str,
    ) -> Result<Facet, Error> {
        Err(Code::InvalidFilter.into())
    }

    /// Whether it makes links with [`Repository::guarded`].
    fn guards_media(&self) -> bool {
        false
    }

    async fn download(&self, _source: &Repository<'_>, _parts: &[String]) -> Result<Download, Error> {
        Err(Code::NotFound.into())
    }
}
