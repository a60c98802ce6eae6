//! What a request asks of a source: one cache key for one question, and the JSON that answers it.

use url::form_urlencoded::{self, Serializer};
use vitrine_shared::http::Http;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Code, Error, Query};

use crate::media;
use crate::settings::Settings;

#[derive(Clone)]
pub enum Question {
    Search(Query),
    Item(Reference),
}

impl Question {
    pub fn search(query_string: &str, settings: &Settings) -> Result<Self, Error> {
        let mut query = Query::from_params(form_urlencoded::parse(query_string.as_bytes()))?;
        // Naming the default source asks the same as naming none.
        let source = settings.source(&query.source)?;
        query.source = source.config.name.clone();
        Ok(Self::Search(source.supported(query)))
    }

    pub fn item(query_string: &str) -> Result<Self, Error> {
        Reference::decode(parameter(query_string, "ref").trim()).map(Self::Item)
    }

    pub fn source<'a>(&self, settings: &'a Settings) -> Result<&'a Source, Error> {
        match self {
            Self::Search(query) => settings.source(&query.source),
            Self::Item(reference) => settings.source(&reference.source).map_err(|_| Code::NotFound.into()),
        }
    }

    pub fn cache_key(&self, settings: &Settings, origin: &str) -> String {
        let path = match self {
            Self::Search(query) => {
                Serializer::for_suffix("search?".to_owned(), 7).extend_pairs(query.to_params()).finish()
            }
            Self::Item(reference) => format!("item?ref={}", reference.encode()),
        };
        settings.cache_key(origin, &path)
    }

    /// The answer's JSON, with media links that lead through the relay at `origin`.
    pub async fn ask(&self, settings: &Settings, http: &impl Http, origin: &str) -> Result<Vec<u8>, Error> {
        let source = self.source(settings)?;
        let relay = |item: &mut _| media::link_through_relay(item, source, &settings.signer, origin);
        let json = match self {
            Self::Search(query) => {
                let mut results = source.search(http, query).await?;
                results.items.iter_mut().for_each(relay);
                serde_json::to_vec(&results)
            }
            Self::Item(reference) => {
                let mut item = source.item(http, reference).await?;
                relay(&mut item);
                serde_json::to_vec(&ItemAnswer { stale: false, item })
            }
        };
        json.map_err(|error| Error::with_detail(Code::SourceBadReply, error.to_string()))
    }
}

#[derive(serde::Serialize)]
struct ItemAnswer {
    stale: bool,
    #[serde(flatten)]
    item: vitrine_shared::Item,
}

/// The last value of `name`, or nothing.
pub fn parameter(query_string: &str, name: &str) -> String {
    let values = form_urlencoded::parse(query_string.as_bytes()).filter(|(key, _)| key == name);
    values.last().map(|(_, value)| value.into_owned()).unwrap_or_default()
}
