//! Repositories. [`Source`] is all that the edge and the command know of them.
//!
//! A [`Protocol`] finds records. Every record then passes through `publish`, which decides what a
//! visitor may see of it. Vitrine only reads: no module has a way to change a record.

mod collectionspace;
mod flat_record;
pub mod ibase;
mod oasis;
mod protocol;
mod publish;
mod reference;
mod waramu;

use std::ops::Range;
use std::rc::Rc;

pub use protocol::{Download, Memo, Protocol, Repository};
pub use reference::Reference;
use url::Url;

use crate::config::{Kind, SourceConfig};
use crate::http::{Credentials, Http};
use crate::lake::{Schema, SchemaSource};
use crate::{About, Code, Error, Facet, Item, Query, Results, Suggestions};
use publish::Publisher;

/// `kind = "index"` is absent: the index crate depends on this one, and adds it.
fn protocol(kind: Kind) -> Option<Box<dyn Protocol>> {
    Some(match kind {
        Kind::Ibase => Box::new(ibase::Ibase),
        Kind::Collectionspace => Box::new(collectionspace::Rest),
        Kind::CollectionspaceGateway => Box::new(collectionspace::Gateway),
        Kind::Oasis => Box::<oasis::Oasis>::default(),
        Kind::Waramu => Box::<waramu::Waramu>::default(),
        Kind::Index => return None,
    })
}

/// The settings under `guess` for a kind, with their defaults.
pub fn guesses(kind: Kind) -> &'static [(&'static str, &'static str)] {
    protocol(kind).map_or(&[], |protocol| protocol.guesses())
}

/// What to send for the visitor's `text`, for a source that must be given something.
fn criteria<'a>(config: &'a SourceConfig, text: &'a str) -> Result<&'a str, Error> {
    match (&config.browse, config.min_query_length) {
        (Some(everything), _) if text.is_empty() => Ok(everything),
        (_, shortest) if text.chars().count() >= shortest as usize => Ok(text),
        (_, 1) => Err(Error::with_message(Code::QueryTooShort, "Type something to search for.")),
        (_, shortest) => {
            Err(Error::with_message(Code::QueryTooShort, format!("Type at least {shortest} letters.")))
        }
    }
}

/// Takes out the places of results that may not be shown. The total changes only when this page is
/// all there is, since it must not differ from one page to the next.
pub(crate) fn close_up(mut results: Results) -> Results {
    let is_all = results.page == 1 && results.items.len() == results.total as usize;
    results.items.retain(|item| !item.id.is_empty());
    if is_all {
        results.total = results.items.len() as u32;
        results.warnings.retain(|warning| warning.code != "short_page");
    }
    results
}

pub struct Source {
    pub config: SourceConfig,
    pub credentials: Option<Credentials>,
    pub protocol: Box<dyn Protocol>,
    schema: Option<SchemaSource>,
}

impl Source {
    /// `binding` looks up a Worker's secret or variable, or its local stand-in.
    pub fn new(config: SourceConfig, binding: impl Fn(&str) -> Option<String>) -> Result<Self, Error> {
        let protocol = protocol(config.kind)
            .ok_or_else(|| Error::with_detail(Code::Misconfigured, "an index needs the index crate"))?;
        Self::speaking(protocol, config, binding)
    }

    pub fn speaking(
        protocol: Box<dyn Protocol>,
        config: SourceConfig,
        binding: impl Fn(&str) -> Option<String>,
    ) -> Result<Self, Error> {
        let names = config.secret_names();
        let credentials = match names.each_ref().map(|name| binding(name)) {
            [Some(username), Some(password)] => Some(Credentials { username, password }),
            [None, None] => None,
            _ => {
                return Err(Error::with_detail(
                    Code::Misconfigured,
                    format!("set both {} and {}, or neither", names[0], names[1]),
                ));
            }
        };
        let from_file = || {
            let name = config.binding("SCHEMA");
            binding(&name).ok_or_else(|| {
                Error::with_detail(
                    Code::Misconfigured,
                    format!("set {name} to the text of the schema's file"),
                )
            })
        };
        let schema = config.schema.as_deref().map(|place| SchemaSource::new(place, from_file)).transpose()?;
        Ok(Self { config, credentials, protocol, schema })
    }

    /// The repository with no schema applied, for trying a protocol directly.
    pub fn repository<'a>(&'a self, http: &'a dyn Http) -> Repository<'a> {
        Repository {
            config: &self.config,
            credentials: self.credentials.as_ref(),
            http,
            guesses: self.protocol.guesses(),
            schema: None,
        }
    }

    pub async fn schema(&self, http: &dyn Http) -> Result<Option<Rc<Schema>>, Error> {
        match &self.schema {
            Some(source) => source.get(http).await.map(Some),
            None => Ok(None),
        }
    }

    /// Runs `work` only once the schema, if there is one, is at hand.
    async fn with_repository<T>(
        &self,
        http: &dyn Http,
        work: impl AsyncFnOnce(&Repository<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let schema = self.schema(http).await?;
        work(&Repository { schema, ..self.repository(http) }).await.map_err(|error| self.redact(error))
    }

    /// What the config alone says that the source can do.
    pub fn about_offline(&self) -> About {
        let about = About {
            types: self.config.item_types.iter().map(|item_type| item_type.name().to_owned()).collect(),
            min_query_length: self.config.min_query_length,
            browse: self.config.browse.is_some(),
            search_as_you_type: self.config.search_as_you_type,
            ..About::default()
        };
        self.protocol.abilities(&self.config, about)
    }

    pub fn about_needs_calls(&self) -> bool {
        self.schema.is_some() || self.protocol.describes_itself()
    }

    pub async fn about(&self, http: &dyn Http) -> Result<About, Error> {
        self.with_repository(http, async |source| {
            let mut about = self.protocol.describe(source, self.about_offline()).await?;
            if let Some(schema) =
                source.schema.as_ref().filter(|_| about.types.is_empty() && about.facets.is_empty())
            {
                about.types = schema.type_labels();
            }
            Ok(about)
        })
        .await
    }

    /// `query` less what this source cannot do, so that such parameters do not split the cache.
    pub fn supported(&self, query: Query) -> Query {
        let query = self.protocol.supported(query);
        Query {
            per_page: query.per_page.min(self.protocol.largest_page()),
            source: self.config.name.clone(),
            ..query
        }
    }

    pub async fn search(&self, http: &dyn Http, query: &Query) -> Result<Results, Error> {
        let results = self.window(http, query, query.window()).await?;
        Ok(close_up(Results { page: query.page, per_page: query.per_page, ..results }))
    }

    /// The results at these places. One that may not be shown keeps its place, as an item with no id.
    pub async fn window(&self, http: &dyn Http, query: &Query, window: Range<u32>) -> Result<Results, Error> {
        self.with_repository(http, async |source| {
            let mut results = self.protocol.search(source, query, window).await?;
            let mut publisher = Publisher::new(source);
            results.items.iter_mut().for_each(|item| publisher.publish(item));
            Ok(results)
        })
        .await
    }

    pub async fn item(&self, http: &dyn Http, reference: &Reference) -> Result<Item, Error> {
        self.with_repository(http, async |source| {
            let mut item = self.protocol.item(source, reference).await?;
            Publisher::new(source).publish(&mut item);
            Ok(item)
        })
        .await
    }

    pub async fn suggest(&self, http: &dyn Http, text: &str) -> Result<Suggestions, Error> {
        self.with_repository(http, async |source| {
            Ok(Suggestions { suggestions: self.protocol.suggest(source, text).await? })
        })
        .await
    }

    pub async fn facet(
        &self,
        http: &dyn Http,
        query: &Query,
        name: &str,
        find: &str,
    ) -> Result<Facet, Error> {
        self.with_repository(http, async |source| self.protocol.facet(source, query, name, find).await).await
    }

    /// Whether `url` stands for a file that the protocol must check and fetch itself.
    pub fn guards(&self, url: &Url) -> bool {
        self.protocol.guards_media() && protocol::guarded_parts(&self.config, url).is_some()
    }

    /// Whether a browser could not load `url` itself: it is guarded, plain HTTP, or behind the log-in.
    pub fn must_fetch(&self, url: &Url) -> bool {
        let needs_log_in = self.media_log_in(url).is_some();
        self.guards(url) || (self.config.allows_media(url) && (url.scheme() == "http" || needs_log_in))
    }

    pub fn media_log_in(&self, url: &Url) -> Option<&Credentials> {
        self.credentials
            .as_ref()
            .filter(|_| self.protocol.uses_basic_log_in() && self.config.sends_credentials_to(url))
    }

    /// Where to get the file that a published link stands for, if it may still be shown.
    pub async fn download(&self, http: &dyn Http, url: &Url) -> Result<Download, Error> {
        match protocol::guarded_parts(&self.config, url).filter(|_| self.protocol.guards_media()) {
            Some(parts) => self
                .protocol
                .download(&self.repository(http), &parts)
                .await
                .map_err(|error| self.redact(error)),
            None => Ok(Download::From(url.clone())),
        }
    }

    /// Blanks the log-in in the error's detail.
    pub fn redact(&self, error: Error) -> Error {
        match &self.credentials {
            Some(credentials) => Error { detail: credentials.redact(&error.detail), ..error },
            None => error,
        }
    }
}
