//! What a request asks of one source: one cache key for one question, and the JSON that answers it.

use std::ops::Range;

use serde::Serialize;
use url::form_urlencoded::{self, Serializer};
use vitrine_shared::http::Http;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Code, Error, Item, Query, Warning, limits, tidy};

use crate::media;
use crate::settings::Settings;

/// Each query here names its source.
#[derive(Clone)]
pub enum Question {
    Search(Query),
    /// One source's part in a search of several.
    Window(Query, Range<u32>),
    Item(Reference),
    About(Query),
    Suggest(Query),
    Facet {
        query: Query,
        name: String,
        find: String,
    },
}

pub struct Asked {
    pub json: Vec<u8>,
    /// Whether asking again may give more.
    pub is_partial: bool,
}

pub fn read_query(query_string: &str) -> Result<Query, Error> {
    Query::from_params(form_urlencoded::parse(query_string.as_bytes()))
}

/// The last value of `name`, or nothing.
fn parameter(query_string: &str, name: &str) -> String {
    let values = form_urlencoded::parse(query_string.as_bytes()).filter(|(key, _)| key == name);
    values.last().map(|(_, value)| tidy(&value)).unwrap_or_default()
}

impl Question {
    pub fn item(query_string: &str) -> Result<Self, Error> {
        Reference::decode(&parameter(query_string, "ref")).map(Self::Item)
    }

    pub fn about(source: &Source) -> Self {
        Self::About(source.supported(Query::default()))
    }

    pub fn suggest(source: &Source, query: Query) -> Self {
        Self::Suggest(source.supported(Query { text: query.text, ..Query::default() }))
    }

    pub fn facet(source: &Source, query: Query, query_string: &str) -> Result<Self, Error> {
        let [name, find] = ["name", "find"].map(|name| parameter(query_string, name));
        if [&name, &find].iter().any(|value| value.chars().count() > limits::QUERY_CHARS) {
            return Err(Code::QueryTooLong.into());
        }
        let Query { page, per_page, sort, .. } = Query::default();
        Ok(Self::Facet { query: source.supported(Query { page, per_page, sort, ..query }), name, find })
    }

    pub fn source<'a>(&self, settings: &'a Settings) -> Result<&'a Source, Error> {
        match self {
            Self::Item(reference) => settings.source(&reference.source).map_err(|_| Code::NotFound.into()),
            Self::Search(query)
            | Self::Window(query, _)
            | Self::About(query)
            | Self::Suggest(query)
            | Self::Facet { query, .. } => settings.source(&query.source),
        }
    }

    pub fn cache_key(&self, settings: &Settings, origin: &str) -> String {
        let path = |route: &str, query: &Query, more: &[(&str, &str)]| {
            format!(
                "{route}?{}",
                Serializer::new(String::new()).extend_pairs(query.to_params()).extend_pairs(more).finish()
            )
        };
        let path = match self {
            Self::Search(query) => path("search", query, &[]),
            Self::Window(query, window) => {
                path(&format!("window/{}-{}", window.start, window.end), query, &[])
            }
            Self::Item(reference) => format!("item?ref={}", reference.encode()),
            Self::About(query) => path("about", query, &[]),
            Self::Suggest(query) => path("suggest", query, &[]),
            Self::Facet { query, name, find } => path("facet", query, &[("name", name), ("find", find)]),
        };
        settings.cache_key(origin, &path)
    }

    /// The answer's JSON, with media links that lead through the relay at `origin`.
    pub async fn ask(&self, settings: &Settings, http: &dyn Http, origin: &str) -> Result<Vec<u8>, Error> {
        Ok(self.put(settings, http, origin).await?.json)
    }

    /// As [`Self::ask`], and says whether the answer is whole.
    pub async fn put(&self, settings: &Settings, http: &dyn Http, origin: &str) -> Result<Asked, Error> {
        let source = self.source(settings)?;
        let relay = |item: &mut Item| media::link_through_relay(item, source, &settings.signer, origin);
        let whole = |json| Asked { json, is_partial: false };
        let says_partial =
            |warnings: &[Warning]| warnings.iter().any(|warning| warning.code == Warning::PARTIAL);
        Ok(match self {
            Self::Search(query) => {
                let mut results = source.search(http, query).await?;
                results.items.iter_mut().for_each(relay);
                Asked { json: json(&results), is_partial: says_partial(&results.warnings) }
            }
            Self::Window(query, window) => {
                let window = source.places(http, query, window.clone()).await?.map(|mut item, _| {
                    relay(&mut item);
                    item
                });
                Asked { json: json(&window), is_partial: says_partial(&window.warnings) }
            }
            Self::Item(reference) => {
                let mut item = source.item(http, reference).await?;
                relay(&mut item);
                whole(with_stale_flag(item))
            }
            Self::About(_) => whole(with_stale_flag(source.about(http).await?)),
            Self::Suggest(query) => whole(with_stale_flag(source.suggest(http, &query.text).await?)),
            Self::Facet { query, name, find } => {
                whole(with_stale_flag(source.facet(http, query, name, find).await?))
            }
        })
    }
}

/// Measured first, since a buffer that doubles holds up to three times the answer while it grows.
pub fn json(value: &impl Serialize) -> Vec<u8> {
    let mut length = Length(0);
    let measured = serde_json::to_writer(&mut length, value);
    let mut json = Vec::with_capacity(length.0);
    measured.and_then(|()| serde_json::to_writer(&mut json, value)).map(|()| json).unwrap_or_default()
}

struct Length(usize);

impl std::io::Write for Length {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn with_stale_flag<T: Serialize>(answer: T) -> Vec<u8> {
    #[derive(Serialize)]
    struct Flagged<T> {
        stale: bool,
        #[serde(flatten)]
        answer: T,
    }
    json(&Flagged { stale: false, answer })
}
