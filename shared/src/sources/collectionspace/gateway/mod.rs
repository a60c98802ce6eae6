//! The public gateway, which stands before an Elasticsearch index of the published records.

mod browse;
mod by_words;
mod facets;
mod index;
mod text;

use std::ops::Range;

use async_trait::async_trait;
use serde_json::json;

use super::publishing::is_csid;
use super::{fields, words};
use crate::plan::{Mapping, Record};
use crate::reference::Reference;
use crate::settings::SourceConfig;
use crate::sources::protocol::Protocol;
use crate::sources::repository::Repository;
use crate::{About, Code, Error, Facet, FacetName, Query, Sort, Window};
use facets::Wanted;

const FACET_VALUES: usize = 10;
/// Values among which a facet's search box looks.
const FACET_VALUES_SEARCHED: usize = 500;
/// Elasticsearch may refuse more than 10,000.
const MOST_FACET_VALUES: usize = 9_000;

pub struct Gateway;

#[async_trait(?Send)]
impl Protocol for Gateway {
    fn guesses(&self) -> &'static [(&'static str, &'static str)] {
        // `text_suffixes` does nothing, and is here so that configs that set it still open.
        &[("publish_to", "all cspacepub"), ("checked", "2000"), ("text_suffixes", "")]
    }

    fn mapping(&self, _: &SourceConfig) -> Mapping {
        fields::mapping()
    }

    fn abilities(&self, config: &SourceConfig, about: About) -> About {
        let sorts = Sort::ALL.map(|sort| sort.name().to_owned()).to_vec();
        let suggest = config.search_as_you_type != Some(false);
        About { browse: true, sorts, picture_filter: true, suggest, ..about }
    }

    fn describes_itself(&self) -> bool {
        true
    }

    async fn describe(&self, source: &Repository<'_>, about: About) -> Result<About, Error> {
        let offered = facets::offered(source).into_iter();
        let facets = offered.map(|facet| FacetName { name: facet.name.into(), label: facet.label.into() });
        // A search is still possible without the year filter.
        let years = browse::years(source).await.unwrap_or_default();
        Ok(About { facets: facets.collect(), years, ..about })
    }

    fn supported(&self, query: Query) -> Query {
        query
    }

    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        let mut found = find(source, query, window, &|_| Some(FACET_VALUES)).await?;
        found.facets.retain(|facet| !facet.values.is_empty());
        Ok(found)
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        let id = Some(&reference.id).filter(|id| is_csid(id)).ok_or(Code::NotFound)?;
        let reply = index::ask(source, &json!({ "query": { "term": { index::ID: id } }, "size": 1 })).await?;
        let mut records = index::hits(&reply).filter_map(|document| index::record(source, document));
        records.find(|record| record.id == *id).ok_or_else(|| Code::NotFound.into())
    }

    fn suggests(&self) -> bool {
        true
    }

    async fn suggest(&self, source: &Repository<'_>, text: &str) -> Result<Vec<String>, Error> {
        words::titles(self, source, text).await
    }

    async fn facet(
        &self,
        source: &Repository<'_>,
        query: &Query,
        name: &str,
        part: &str,
    ) -> Result<Facet, Error> {
        let listed = (query.facet_size as usize).clamp(3 * FACET_VALUES, MOST_FACET_VALUES);
        let searched = listed.max(FACET_VALUES_SEARCHED);
        let found = find(source, query, 0..0, &|own| (own.name == name).then_some(searched)).await?;
        let mut facet = found.facets.into_iter().next().ok_or(Code::InvalidFilter)?;
        facet.values.retain(|value| value.value.to_lowercase().contains(&part.to_lowercase()));
        facet.more |= facet.values.len() > listed;
        facet.values.truncate(listed);
        Ok(facet)
    }
}

async fn find(
    source: &Repository<'_>,
    query: &Query,
    window: Range<u32>,
    wanted: Wanted<'_>,
) -> Result<Window<Record>, Error> {
    let offered = facets::offered(source);
    let is_offered = |name: &str| offered.iter().any(|facet| facet.name == name);
    if !query.filters.iter().all(|(name, _)| is_offered(name)) {
        return Err(Code::InvalidFilter.into());
    }
    let can_have_type = query.item_type.is_empty() || is_offered(facets::TYPE);
    match words::terms(source, query)?.filter(|_| can_have_type) {
        None => Ok(Window::default()),
        Some(terms) if terms.is_empty() => browse::find(source, query, window, wanted).await,
        Some(terms) => by_words::find(source, query, &terms, window, wanted).await,
    }
}
