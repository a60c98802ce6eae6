//! What a request asks of one source: one cache key for one question, and the JSON that answers it.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use url::form_urlencoded::{self, Serializer};
use vitrine_shared::budget::if_afforded;
use vitrine_shared::http::Http;
use vitrine_shared::sources::{Reference, Source};
use vitrine_shared::{Code, Error, Facet, Item, Place, Query, Warning, Window, limits, tidy};

use crate::language;
use crate::links::Links;
use crate::settings::Settings;

/// Each query here names its source.
#[derive(Clone)]
pub enum Question {
    Search(Query),
    /// One source's part in a search of several.
    Window(Query, Range<u32>),
    /// A run of all the source's items, for a sitemap.
    List(Query, Range<u32>),
    Item(Reference),
    /// In a language, from a source that has several.
    ItemIn(Reference, String),
    About(Query),
    Suggest(Query),
    Facet {
        query: Query,
        name: String,
        find: String,
    },
    /// For the repository behind a snapshot.
    Behind(Box<Question>),
}

pub struct Asked {
    pub json: Vec<u8>,
    /// Whether asking again may give more.
    pub is_partial: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Listed {
    pub total: u32,
    pub pages: Vec<String>,
}

/// A crawler asks for these pages next, and each would otherwise cost a search.
#[derive(Serialize)]
struct ListedWhole {
    #[serde(flatten)]
    listed: Listed,
    items: Vec<Item>,
}

pub fn read_query(query_string: &str) -> Result<Query, Error> {
    Query::from_params(form_urlencoded::parse(query_string.as_bytes()))
}

pub fn read_reference(query_string: &str) -> Result<Reference, Error> {
    Reference::decode(&parameter(query_string, "ref"))
}

/// The last value of `name`, or nothing.
pub(crate) fn parameter(query_string: &str, name: &str) -> String {
    let values = form_urlencoded::parse(query_string.as_bytes()).filter(|(key, _)| key == name);
    values.last().map(|(_, value)| tidy(&value)).unwrap_or_default()
}

impl Question {
    pub fn item(query_string: &str) -> Result<Self, Error> {
        read_reference(query_string).map(Self::Item)
    }

    /// `source` is the one that will be asked.
    pub fn item_in(source: &Source, reference: Reference, lang: &str) -> Self {
        match source.supported_language(lang) {
            lang if lang.is_empty() => Self::Item(reference),
            lang => Self::ItemIn(reference, lang),
        }
    }

    pub fn about(source: &Source) -> Self {
        Self::about_in(source, "")
    }

    pub fn about_in(source: &Source, lang: &str) -> Self {
        Self::About(source.supported(Query { lang: lang.into(), ..Query::default() }))
    }

    pub fn suggest(source: &Source, query: Query) -> Self {
        let Query { page, per_page, sort, exact, whole, .. } = Query::default();
        Self::Suggest(source.supported(Query { page, per_page, sort, exact, whole, ..query }))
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
        let name = self.source_name();
        match self {
            Self::Behind(_) => settings.repository(name).ok_or_else(|| Code::NotFound.into()),
            Self::Item(_) | Self::ItemIn(..) => settings.source(name).map_err(|_| Code::NotFound.into()),
            _ => settings.source(name),
        }
    }

    /// The item that it asks for, if it asks for one.
    pub fn reference(&self) -> Option<&Reference> {
        match self {
            Self::Item(reference) | Self::ItemIn(reference, _) => Some(reference),
            Self::Behind(question) => question.reference(),
            _ => None,
        }
    }

    fn source_name(&self) -> &str {
        match self {
            Self::Behind(question) => question.source_name(),
            Self::Item(reference) | Self::ItemIn(reference, _) => &reference.source,
            Self::Search(query)
            | Self::Window(query, _)
            | Self::List(query, _)
            | Self::About(query)
            | Self::Suggest(query)
            | Self::Facet { query, .. } => &query.source,
        }
    }

    /// The one that its answer's links are to be in.
    fn language(&self) -> &str {
        match self {
            Self::Search(query) | Self::Window(query, _) => language::or_unsaid(&query.lang),
            Self::ItemIn(_, lang) => lang,
            _ => language::UNSAID,
        }
    }

    pub fn cache_key(&self, settings: &Settings, origin: &str) -> String {
        settings.cache_key(origin, &self.path())
    }

    fn path(&self) -> String {
        let path = |route: &str, query: &Query, more: &[(&str, &str)]| {
            format!(
                "{route}?{}",
                Serializer::new(String::new()).extend_pairs(query.to_params()).extend_pairs(more).finish()
            )
        };
        match self {
            Self::Search(query) => path("search", query, &[]),
            Self::Window(query, window) => {
                path(&format!("window/{}-{}", window.start, window.end), query, &[])
            }
            Self::List(query, window) => path(&format!("list/{}-{}", window.start, window.end), query, &[]),
            Self::Item(reference) => format!("item?ref={}", reference.encode()),
            Self::ItemIn(reference, lang) => path(
                "item",
                &Query { lang: lang.clone(), ..Query::default() },
                &[("ref", &reference.encode())],
            ),
            Self::About(query) => path("about", query, &[]),
            Self::Suggest(query) => path("suggest", query, &[]),
            Self::Facet { query, name, find } => path("facet", query, &[("name", name), ("find", find)]),
            Self::Behind(question) => format!("behind/{}", question.path()),
        }
    }

    /// The answer's JSON, with media links that lead through the relay at `origin`.
    pub async fn ask(&self, settings: &Settings, http: &dyn Http, origin: &str) -> Result<Vec<u8>, Error> {
        Ok(self.put(settings, http, origin).await?.json)
    }

    /// As [`Self::ask`], and says whether the answer is whole.
    pub async fn put(&self, settings: &Settings, http: &dyn Http, origin: &str) -> Result<Asked, Error> {
        let source = self.source(settings)?;
        let links = Links {
            settings,
            source,
            origin,
            is_behind: matches!(self, Self::Behind(_)),
            lang: self.language(),
        };
        let relay = |item| links.added_to(item);
        let shortage =
            || Vec::from_iter(http.budget().filter(|share| share.ran_short()).map(|_| ran_short(source)));
        let flagged = |json| Asked { json, is_partial: !shortage().is_empty() };
        let places = async |query, window| {
            let mut found = if_afforded(source.places(http, query, window).await)?.unwrap_or_default();
            if !shortage().is_empty() {
                found.warnings.retain(|warning| warning.code != Warning::SHORT_PAGE);
                found.warnings.extend(shortage());
            }
            let is_partial = found.warnings.iter().any(|warning| warning.code == Warning::PARTIAL);
            Ok::<_, Error>((found.map(|item, _| relay(item)), is_partial))
        };
        Ok(match if let Self::Behind(question) = self { question } else { self } {
            Self::Behind(_) => return Err(Code::NotFound.into()),
            Self::Search(query) => {
                let (found, is_partial) = places(query, query.window()).await?;
                Asked { json: json(&found.into_page(query.page, query.per_page)), is_partial }
            }
            Self::Window(query, window) => {
                let (found, is_partial) = places(query, window.clone()).await?;
                Asked { json: json(&found), is_partial }
            }
            Self::List(_, window) => {
                let Window { total, places, .. } = source.list(http, window.clone()).await?;
                let items: Vec<Item> = places.into_iter().filter_map(Place::held).collect();
                let pages = items.iter().flat_map(|item| links.pages_of(item)).collect();
                let is_worth_holding = |item: &Item| !item.brief && !source.finds_by_id();
                let items = items.into_iter().filter(is_worth_holding).map(relay).collect();
                flagged(with_flags(ListedWhole { listed: Listed { total, pages }, items }, shortage()))
            }
            Self::Item(reference) => {
                flagged(with_flags(relay(source.item(http, reference).await?), shortage()))
            }
            Self::ItemIn(reference, lang) => {
                flagged(with_flags(relay(source.item_in(http, reference, lang).await?), shortage()))
            }
            Self::About(query) => flagged(with_flags(source.about_in(http, &query.lang).await?, shortage())),
            Self::Suggest(query) => {
                let suggestions = if_afforded(source.suggest_within(http, query).await)?;
                flagged(with_flags(suggestions.unwrap_or_default(), shortage()))
            }
            Self::Facet { query, name, find } => {
                let facet = if_afforded(source.facet(http, query, name, find).await)?;
                let empty = || Facet { name: name.clone(), ..Facet::default() };
                flagged(with_flags(facet.unwrap_or_else(empty), shortage()))
            }
        })
    }
}

fn ran_short(source: &Source) -> Warning {
    let message = "Not all of this could be fetched at once. Try again for the rest.";
    Warning { source: source.config.name.clone(), code: Warning::PARTIAL.into(), message: message.into() }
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

#[derive(Serialize, Deserialize)]
pub(crate) struct Flagged<T> {
    stale: bool,
    #[serde(flatten)]
    pub answer: T,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Warning>,
}

fn with_flags<T: Serialize>(answer: T, warnings: Vec<Warning>) -> Vec<u8> {
    json(&Flagged { stale: false, answer, warnings })
}
