//! A source of either sort: one that can be searched, or one that only lists its records.

use std::rc::Rc;

use pollster::block_on;
use url::Url;
use vitrine_shared::Error;
use vitrine_shared::config::SourceConfig;
use vitrine_shared::http::{Credentials, Http};
use vitrine_shared::lake::Schema;
use vitrine_shared::sources::{Download, Listing, Source};

pub enum AnySource {
    Searched(Source),
    Listed(Listing),
}

impl AnySource {
    /// `binding` looks up a secret or a variable.
    pub fn new(config: SourceConfig, binding: impl Fn(&str) -> Option<String>) -> Result<Self, Error> {
        match config.kind.is_only_harvested() {
            true => Listing::new(config, binding).map(Self::Listed),
            false => vitrine_index::source(config, binding).map(Self::Searched),
        }
    }

    pub fn config(&self) -> &SourceConfig {
        match self {
            Self::Searched(source) => &source.config,
            Self::Listed(listing) => &listing.config,
        }
    }

    pub fn credentials(&self) -> Option<&Credentials> {
        match self {
            Self::Searched(source) => source.credentials.as_ref(),
            Self::Listed(listing) => listing.credentials.as_ref(),
        }
    }

    /// The name and value of each secret that it has.
    pub fn secrets(&self) -> Vec<(String, &str)> {
        match self {
            Self::Searched(source) => source.secrets(),
            Self::Listed(listing) => listing.secrets(),
        }
    }

    pub fn schema(&self, http: &dyn Http) -> Result<Option<Rc<Schema>>, Error> {
        match self {
            Self::Searched(source) => block_on(source.schema(http)),
            Self::Listed(listing) => block_on(listing.schema(http)),
        }
    }

    /// Whether `url` stands for a file that a protocol must check and fetch itself.
    pub fn guards(&self, url: &Url) -> bool {
        matches!(self, Self::Searched(source) if source.guards(url))
    }

    pub fn media_log_in(&self, url: &Url) -> Option<&Credentials> {
        match self {
            Self::Searched(source) => source.media_log_in(url),
            Self::Listed(listing) => {
                listing.credentials.as_ref().filter(|_| listing.config.sends_credentials_to(url))
            }
        }
    }

    /// Whether a browser could not load `url` itself.
    pub fn must_fetch(&self, url: &Url) -> bool {
        self.guards(url) || self.config().keeps_from_browsers(url, self.media_log_in(url).is_some())
    }

    pub fn download(&self, http: &dyn Http, url: &Url) -> Result<Download, Error> {
        match self {
            Self::Searched(source) => block_on(source.download(http, url)),
            Self::Listed(_) => Ok(Download::From(url.clone())),
        }
    }
}
