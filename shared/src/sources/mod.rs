//! Repositories. [`Source`] is all that the edge and the command know of them.
//!
//! A protocol's module finds records. Every record then passes through `publish`, which decides
//! what a visitor may see of it.

pub mod ibase;
mod publish;
mod reference;

pub use reference::Reference;

use crate::config::{Kind, SourceConfig};
use crate::http::{self, Credentials, Http, Reply, Request};
use crate::{About, Code, Error, Item, Query, Results};
use publish::Publisher;

#[derive(Clone)]
pub struct Source {
    pub config: SourceConfig,
    pub credentials: Option<Credentials>,
}

impl Source {
    /// `secret` looks up a Worker secret or an environment variable.
    pub fn new(config: SourceConfig, secret: impl Fn(&str) -> Option<String>) -> Result<Self, Error> {
        let names = config.secret_names();
        let credentials = match names.each_ref().map(|name| secret(name)) {
            [Some(username), Some(password)] => Some(Credentials { username, password }),
            [None, None] => None,
            _ => {
                let detail = format!("set both {} and {}, or neither", names[0], names[1]);
                return Err(Error::with_detail(Code::Misconfigured, detail));
            }
        };
        Ok(Self { config, credentials })
    }

    pub fn about(&self) -> About {
        About {
            types: self.config.item_types.iter().map(|item_type| item_type.name().to_owned()).collect(),
            min_query_length: self.config.min_query_length,
            browse: self.config.browse.is_some(),
            search_as_you_type: self.config.search_as_you_type,
            ..About::default()
        }
    }

    /// `query` less what this source cannot do, so that such parameters do not split the cache.
    pub fn supported(&self, query: Query) -> Query {
        match self.config.kind {
            Kind::Ibase => Query {
                text: query.text,
                item_type: query.item_type,
                page: query.page,
                per_page: query.per_page,
                source: query.source,
                ..Query::default()
            },
        }
    }

    pub async fn search(&self, http: &impl Http, query: &Query) -> Result<Results, Error> {
        let found = match self.config.kind {
            Kind::Ibase => ibase::search(self, http, query).await,
        };
        let mut results = found.map_err(|error| self.redact(error))?;
        let mut publisher = Publisher::new(&self.config);
        results.items.iter_mut().for_each(|item| publisher.publish(item));
        Ok(results)
    }

    pub async fn item(&self, http: &impl Http, reference: &Reference) -> Result<Item, Error> {
        let found = match self.config.kind {
            Kind::Ibase => ibase::item(self, http, reference).await,
        };
        let mut item = found.map_err(|error| self.redact(error))?;
        Publisher::new(&self.config).publish(&mut item);
        Ok(item)
    }

    /// Fetches `url` from the repository, with the log-in if there is one.
    pub async fn get(&self, http: &impl Http, url: String) -> Result<Reply, Error> {
        let mut request = Request::get(url);
        request
            .headers
            .extend(self.credentials.iter().map(|log_in| ("Authorization", log_in.authorization())));
        http::fetch(http, request).await
    }

    /// Blanks the log-in in the error's detail.
    pub fn redact(&self, error: Error) -> Error {
        match &self.credentials {
            Some(credentials) => Error { detail: credentials.redact(&error.detail), ..error },
            None => error,
        }
    }
}
