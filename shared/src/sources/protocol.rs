//! What a kind of repository must provide, and what it is given to do so.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use async_trait::async_trait;
use futures_util::{StreamExt, TryStreamExt, stream};
use percent_encoding::percent_decode_str;
use url::Url;

use super::Reference;
use crate::config::SourceConfig;
use crate::http::{self, Credentials, Http, Reply, Request};
use crate::lake::Schema;
use crate::xml::{self, Tree};
use crate::{About, Code, Error, Facet, Item, Media, Query, Results, Warning, limits};

const GUARDED: &str = "guarded/";

pub enum Download {
    From(Url),
    Bytes(Vec<u8>),
}

#[async_trait(?Send)]
pub trait Protocol {
    /// The total, and the results at the places `window`, which may be empty. A result that may not
    /// be shown is a default [`Item`], so that the others keep their places.
    async fn search(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Results, Error>;

    /// Must work with nothing cached.
    async fn item(&self, source: &Repository<'_>, reference: &Reference) -> Result<Item, Error>;

    /// Adds to `about` what is known without a call.
    fn abilities(&self, _config: &SourceConfig, about: About) -> About {
        about
    }

    fn describes_itself(&self) -> bool {
        false
    }

    /// Adds to `about` what the repository says of itself.
    async fn describe(&self, _source: &Repository<'_>, about: About) -> Result<About, Error> {
        Ok(about)
    }

    fn supported(&self, query: Query) -> Query {
        query.plain()
    }

    /// Less than the API's limit where each result costs a call, since a free Worker may make 50.
    fn largest_page(&self) -> u32 {
        limits::PER_PAGE
    }

    fn guesses(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    fn uses_basic_log_in(&self) -> bool {
        true
    }

    fn suggests(&self) -> bool {
        false
    }

    async fn suggest(&self, _source: &Repository<'_>, _text: &str) -> Result<Vec<String>, Error> {
        Ok(Vec::new())
    }

    async fn facet(
        &self,
        _source: &Repository<'_>,
        _query: &Query,
        _name: &str,
        _find: &str,
    ) -> Result<Facet, Error> {
        Err(Code::InvalidFilter.into())
    }

    /// Whether it makes links with [`Repository::guarded`].
    fn guards_media(&self) -> bool {
        false
    }

    async fn download(&self, _source: &Repository<'_>, _parts: &[String]) -> Result<Download, Error> {
        Err(Code::NotFound.into())
    }
}

/// One repository, for the length of one answer.
pub struct Repository<'a> {
    pub config: &'a SourceConfig,
    pub credentials: Option<&'a Credentials>,
    pub http: &'a dyn Http,
    pub(super) guesses: &'static [(&'static str, &'static str)],
    pub schema: Option<Rc<Schema>>,
}

impl Repository<'_> {
    pub async fn send(&self, request: Request) -> Result<Reply, Error> {
        http::fetch(self.http, request).await
    }

    /// The reply's document, whose root must be `root`.
    pub fn document(&self, reply: &Reply, root: &str) -> Result<Tree, Error> {
        let tree =
            Tree::parse(&xml::decode(&reply.body, &reply.content_type, self.config.reply_charset).text);
        match tree {
            _ if reply.status != 200 => Err(http::status_error(reply.status)),
            Ok(tree) if !tree.is(root) => {
                Err(xml::bad_reply(format!("it starts with <{}>, and not <{root}>", tree.name)))
            }
            tree => tree,
        }
    }

    /// Runs `calls` side by side, as many at once as the source allows, and keeps their order.
    pub async fn all<T>(
        &self,
        calls: impl Iterator<Item = impl Future<Output = Result<T, Error>>>,
    ) -> Result<Vec<T>, Error> {
        stream::iter(calls).buffered(self.config.max_in_flight as usize).try_collect().await
    }

    pub fn shows(&self, name: &str, label: &str) -> bool {
        self.config.shows_field(name, label)
            && self.schema.as_ref().is_none_or(|schema| schema.property(name, label).is_some())
    }

    /// Whether a field is named as hidden. A title or picture needs no place on an allow-list, but obeys this.
    pub fn bars(&self, name: &str, label: &str) -> bool {
        self.config.hides_field(name, label)
            || self.schema.as_ref().is_some_and(|schema| schema.bars(name, label))
    }

    pub fn guess(&self, key: &str) -> &str {
        let default = || self.guesses.iter().find(|(name, _)| *name == key).map_or("", |(_, value)| value);
        self.config.guess.get(key).map_or_else(default, String::as_str)
    }

    /// A guess with each `{name}` filled in. What is filled in is never read as a placeholder.
    pub fn fill(&self, key: &str, values: &[(&str, &str)]) -> String {
        let mut pieces = self.guess(key).split('{');
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |text, piece| {
            let filled = values
                .iter()
                .find_map(|(name, value)| Some((*value, piece.strip_prefix(name)?.strip_prefix('}')?)));
            let (value, rest) = filled.unwrap_or(("{", piece));
            text + value + rest
        })
    }

    pub fn reference(&self, id: &str, clues: &[&str]) -> String {
        Reference {
            source: self.config.name.clone(),
            id: id.into(),
            clues: clues.iter().map(|clue| (*clue).to_owned()).collect(),
        }
        .encode()
    }

    /// A link that only the relay can follow, by handing `parts` to [`Protocol::download`].
    pub fn guarded(&self, parts: &[&str]) -> Media {
        let parts: Vec<String> = parts.iter().map(http::encode).collect();
        Media { src: format!("{}#{GUARDED}{}", self.config.url, parts.join("/")), ..Media::default() }
    }

    /// Results in which each `None` is a record that was found and may not be shown.
    pub fn results(&self, total: u32, items: Vec<Option<Item>>) -> Results {
        let warning = items.contains(&None).then(|| Warning {
            source: self.config.name.clone(),
            code: "short_page".into(),
            message: "The collection counted items that cannot be shown.".into(),
        });
        Results {
            total,
            items: items.into_iter().map(Option::unwrap_or_default).collect(),
            warnings: Vec::from_iter(warning),
            ..Results::default()
        }
    }
}

pub(super) fn guarded_parts(config: &SourceConfig, url: &Url) -> Option<Vec<String>> {
    let parts = url.as_str().strip_prefix(config.url.as_str())?.strip_prefix('#')?.strip_prefix(GUARDED)?;
    Some(parts.split('/').map(|part| percent_decode_str(part).decode_utf8_lossy().into_owned()).collect())
}

/// Something fetched once and kept for a while. A failure is not kept.
pub struct Memo<T>(RefCell<Option<(f64, Rc<T>)>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<T> Memo<T> {
    pub async fn get(
        &self,
        http: &dyn Http,
        seconds: u32,
        fetch: impl Future<Output = Result<T, Error>>,
    ) -> Result<Rc<T>, Error> {
        if let Some((_, kept)) = self.0.borrow().as_ref().filter(|(until, _)| http.now() < *until) {
            return Ok(kept.clone());
        }
        let value = Rc::new(fetch.await?);
        self.0.replace(Some((http.now() + f64::from(seconds), value.clone())));
        Ok(value)
    }
}
