//! OAI-PMH and IIIF, which have no search. The command reads their records, and they go through the pipeline here.

use std::ops::Range;

use async_trait::async_trait;

use super::protocol::Protocol;
use super::repository::Repository;
use crate::record::{Mapping, Record};
use crate::reference::Reference;
use crate::roles::Role;
use crate::settings::{Kind, SourceConfig};
use crate::{Code, Error, Query, Window};

const DUBLIN_CORE: [(Role, &[&str]); 6] = [
    (Role::Title, &["title"]),
    (Role::Maker, &["creator"]),
    (Role::Date, &["created", "date", "issued"]),
    (Role::Number, &["identifier"]),
    (Role::Type, &["type"]),
    (Role::Subjects, &["subject"]),
];

pub struct Harvested;

pub(super) fn dublin_core() -> Mapping {
    let named = DUBLIN_CORE.map(|(role, names)| (role, names.iter().copied().map(String::from).collect()));
    Mapping { named: named.into(), ..Mapping::of_summary() }
}

impl Error {
    /// For a source of a kind that [`Kind::is_only_harvested`].
    pub fn only_harvested(config: &SourceConfig) -> Self {
        let detail = format!(
            "source \"{}\" is of kind {}, which has no search: make a snapshot of it with `vitrine build --config`",
            config.name,
            config.kind.name()
        );
        Self::with_detail(Code::Misconfigured, detail)
    }
}

#[async_trait(?Send)]
impl Protocol for Harvested {
    fn mapping(&self, config: &SourceConfig) -> Mapping {
        match config.kind {
            Kind::OaiPmh => dublin_core(),
            // A manifest's label is its title.
            _ => Mapping {
                guessed: vec![Role::Maker, Role::Date, Role::Number, Role::Type, Role::Subjects],
                ..Mapping::of_summary()
            },
        }
    }

    async fn find(&self, source: &Repository<'_>, _: &Query, _: Range<u32>) -> Result<Window<Record>, Error> {
        Err(Error::only_harvested(source.config))
    }

    async fn record(&self, source: &Repository<'_>, _: &Reference) -> Result<Record, Error> {
        Err(Error::only_harvested(source.config))
    }
}
