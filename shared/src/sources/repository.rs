//! What a protocol is given, for the length of one answer.

use std::rc::Rc;

use futures_util::{StreamExt, TryStreamExt, stream};
use percent_encoding::percent_decode_str;
use serde::de::DeserializeOwned;
use url::Url;

use crate::budget::{Share, if_afforded};
use crate::http::{self, Credentials, Http, Reply, Request};
use crate::lake::Schema;
use crate::moves::Route;
use crate::plan::{Plan, Publisher, Record, Standing};
use crate::reference::Reference;
use crate::settings::SourceConfig;
use crate::xml::{self, Tree};
use crate::{Code, Error, Item, Media, Place, Results, Warning, Window};

const GUARDED: &str = "guarded/";

pub struct Repository<'a> {
    pub config: &'a SourceConfig,
    pub credentials: Option<&'a Credentials>,
    pub http: &'a dyn Http,
    pub schema: Option<Rc<Schema>>,
    pub(super) key: Option<&'a str>,
    pub(super) guesses: &'static [(&'static str, &'static str)],
    pub(super) plan: &'a Plan,
    pub(super) route: Route<'a>,
}

impl Repository<'_> {
    pub async fn send(&self, request: Request) -> Result<Reply, Error> {
        self.route.fetch(self.http.now(), async |request| self.http.send(request).await, request).await
    }

    /// As [`Self::send`], with the value of one header of the reply.
    pub async fn send_reading(
        &self,
        request: Request,
        header: &str,
    ) -> Result<(Reply, Option<String>), Error> {
        let mut value = None;
        let send = async |request: &Request| {
            let (reply, own) = self.http.send_reading(request, header).await?;
            value = own;
            Ok(reply)
        };
        let reply = self.route.fetch(self.http.now(), send, request).await?;
        Ok((reply, value))
    }

    pub fn json<T: DeserializeOwned>(&self, reply: &Reply) -> Result<T, Error> {
        if reply.status != 200 {
            return Err(http::status_error(reply.status));
        }
        let text = xml::decode(&reply.body, &reply.content_type, self.config.reply_charset).text;
        serde_json::from_str(&text)
            .map_err(|error| xml::bad_reply(format!("it is not the JSON expected: {error}")))
    }

    /// Whether the config withholds anything, or names a field for a job. A result then needs all its fields.
    pub fn has_rules(&self) -> bool {
        let config = self.config;
        !config.hide_fields.is_empty()
            || config.show_fields.is_some()
            || self.schema.is_some()
            || !config.map.is_empty()
            || !config.rules().is_empty()
    }

    /// How many more calls this answer can afford.
    pub fn calls_left(&self) -> usize {
        self.http.budget().map_or(usize::MAX, Share::left)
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

    /// As [`Self::all`], but only the first so many if the calls run out.
    pub async fn affordable<T>(
        &self,
        calls: impl Iterator<Item = impl Future<Output = Result<T, Error>>>,
    ) -> Result<Vec<T>, Error> {
        let outcomes = self.all(calls.map(async |call| if_afforded(call.await))).await?;
        Ok(outcomes.into_iter().map_while(|outcome| outcome).collect())
    }

    /// What to send for the visitor's `text`, for a source that must be given something.
    pub fn criteria<'a>(&'a self, text: &'a str) -> Result<&'a str, Error> {
        let too_short = |message: String| Err(Error::with_message(Code::QueryTooShort, message));
        match (&self.config.browse, self.config.min_query_length) {
            (Some(everything), _) if text.is_empty() => Ok(everything),
            (_, shortest) if text.chars().count() >= shortest as usize => Ok(text),
            (_, 1) => too_short("Type something to search for.".into()),
            (_, shortest) => too_short(format!("Type at least {shortest} letters.")),
        }
    }

    pub fn publisher(&self) -> Publisher<'_> {
        Publisher::new(self.plan, self.schema.as_deref())
    }

    /// What a visitor would get of each record, if anything, for a protocol that must check a match or count a value.
    pub fn public_items(&self) -> impl FnMut(&Record) -> Option<Item> {
        let mut publisher = self.publisher();
        move |record| Some(publisher.publish(record.clone()).ok()?.item)
    }

    pub(super) fn standing(&self, name: &str, label: &str) -> Standing {
        self.plan.standings.of(name, label, self.schema.as_deref())
    }

    pub fn shows(&self, name: &str, label: &str) -> bool {
        self.standing(name, label) == Standing::Public
    }

    /// Whether a field is named as hidden. A title or picture needs no place on an allow-list, but obeys this.
    pub fn bars(&self, name: &str, label: &str) -> bool {
        self.standing(name, label) == Standing::Barred
    }

    pub fn bars_subjects(&self) -> bool {
        self.plan.standings.bars_subjects(self.schema.as_deref())
    }

    pub fn guess(&self, key: &str) -> &str {
        let default = || self.guesses.iter().find(|(name, _)| *name == key).map_or("", |(_, value)| value);
        self.config.guess.get(key).map_or_else(default, String::as_str)
    }

    /// A guess with each `{name}` filled in. What is filled in is never read as a placeholder.
    pub fn fill(&self, key: &str, values: &[(&str, &str)]) -> String {
        fill(self.guess(key), values)
    }

    pub fn reference(&self, id: &str, clues: &[&str]) -> String {
        Reference {
            source: self.config.name.clone(),
            id: id.into(),
            clues: clues.iter().map(|clue| (*clue).to_owned()).collect(),
        }
        .encode()
    }

    /// A link that only the relay can follow, by handing `parts` to the protocol's `download`.
    pub fn guarded(&self, parts: &[&str]) -> Media {
        let parts: Vec<String> = parts.iter().map(http::encode).collect();
        Media { src: format!("{}#{GUARDED}{}", self.config.url, parts.join("/")), ..Media::default() }
    }

    pub fn warning(&self, code: &str, message: &str) -> Warning {
        Warning { source: self.config.name.clone(), code: code.into(), message: message.into() }
    }

    /// A window in which each `None` is a record that was found and may not be shown.
    pub fn window<T>(&self, total: u32, found: Vec<Option<T>>) -> Window<T> {
        let is_short = found.iter().any(Option::is_none);
        let places = found.into_iter().map(Place::from).collect();
        let mut window = Window { total, places, ..Window::default() };
        if is_short {
            self.warn_of_short_page(&mut window);
        }
        window
    }

    pub(super) fn warn_of_short_page<T>(&self, window: &mut Window<T>) {
        if window.warnings.iter().all(|warning| warning.code != Warning::SHORT_PAGE) {
            let message = "The collection counted items that cannot be shown.";
            window.warnings.push(self.warning(Warning::SHORT_PAGE, message));
        }
    }

    /// [`Self::window`], for a protocol that makes items.
    pub fn results(&self, total: u32, items: Vec<Option<Item>>) -> Results {
        self.window(total, items).into()
    }
}

/// `template` with each `{name}` filled in.
pub(super) fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut pieces = template.split('{');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        let filled = values
            .iter()
            .find_map(|(name, value)| Some((*value, piece.strip_prefix(name)?.strip_prefix('}')?)));
        let (value, rest) = filled.unwrap_or(("{", piece));
        text + value + rest
    })
}

pub(super) fn guarded_parts(config: &SourceConfig, url: &Url) -> Option<Vec<String>> {
    let parts = url.as_str().strip_prefix(config.url.as_str())?.strip_prefix('#')?.strip_prefix(GUARDED)?;
    Some(parts.split('/').map(|part| percent_decode_str(part).decode_utf8_lossy().into_owned()).collect())
}
