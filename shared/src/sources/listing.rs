//! OAI-PMH and IIIF, which list their records and have no search. The command reads those, and brings them here.

use std::rc::Rc;

use super::bindings;
use crate::http::{Credentials, Http};
use crate::lake::{Schema, SchemaSource};
use crate::plan::{HeldBack, Mapping, Plan, Publisher, Record};
use crate::roles::Role;
use crate::settings::{Kind, SourceConfig};
use crate::{Code, Error, Item};

const DUBLIN_CORE: [(Role, &[&str]); 6] = [
    (Role::Title, &["title"]),
    (Role::Maker, &["creator"]),
    (Role::Date, &["created", "date", "issued"]),
    (Role::Number, &["identifier"]),
    (Role::Type, &["type"]),
    (Role::Subjects, &["subject"]),
];

/// A source of a kind that [`Kind::is_only_harvested`].
pub struct Listing {
    pub config: SourceConfig,
    pub credentials: Option<Credentials>,
    schema: Option<SchemaSource>,
    plan: Plan,
}

impl Listing {
    /// `binding` looks up a secret or a variable.
    pub fn new(config: SourceConfig, binding: impl Fn(&str) -> Option<String>) -> Result<Self, Error> {
        Ok(Self {
            credentials: bindings::credentials(&config, &binding)?,
            schema: bindings::schema(&config, &binding)?,
            plan: Plan::of_source(&config, jobs_of(config.kind)),
            config,
        })
    }

    /// The name and value of each secret that it has.
    pub fn secrets(&self) -> Vec<(String, &str)> {
        bindings::log_in_secrets(&self.config, self.credentials.as_ref())
    }

    pub async fn schema(&self, http: &dyn Http) -> Result<Option<Rc<Schema>>, Error> {
        SchemaSource::get_any(self.schema.as_ref(), http).await
    }

    /// The item of each record, or `None` if it is withheld.
    pub async fn publish(
        &self,
        http: &dyn Http,
        records: Vec<Record>,
        held: &mut HeldBack,
    ) -> Result<Vec<Option<Item>>, Error> {
        let schema = self.schema(http).await?;
        let mut publisher = Publisher::new(&self.plan, schema.as_deref());
        let item = |mut record: Record| {
            record.base.get_or_insert_with(|| self.config.url.clone());
            Some(Item { source: self.config.name.clone(), ..held.note(publisher.publish(record))? })
        };
        let items = records.into_iter().map(item).collect();
        publisher.note_fields(held);
        Ok(items)
    }
}

pub(crate) fn jobs_of(kind: Kind) -> Mapping {
    match kind {
        Kind::OaiPmh => dublin_core(),
        // A manifest's label is its title.
        _ => Mapping {
            guessed: vec![Role::Maker, Role::Date, Role::Number, Role::Type, Role::Subjects],
            ..Mapping::of_summary()
        },
    }
}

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
