//! Lets `Source::new` still take a kind that has no search. Vitrine itself makes a `Listing` of one.

use std::ops::Range;

use async_trait::async_trait;

use crate::plan::{Mapping, Record};
use crate::reference::Reference;
use crate::settings::SourceConfig;
use crate::sources::listing::jobs_of;
use crate::sources::protocol::Protocol;
use crate::sources::repository::Repository;
use crate::{Error, Query, Window};

pub struct NoSearch;

#[async_trait(?Send)]
impl Protocol for NoSearch {
    fn mapping(&self, config: &SourceConfig) -> Mapping {
        jobs_of(config.kind)
    }

    async fn find(&self, source: &Repository<'_>, _: &Query, _: Range<u32>) -> Result<Window<Record>, Error> {
        Err(Error::only_harvested(source.config))
    }

    async fn record(&self, source: &Repository<'_>, _: &Reference) -> Result<Record, Error> {
        Err(Error::only_harvested(source.config))
    }
}
