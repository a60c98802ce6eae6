//! One configured repository: its protocol, and the way from its records to items.

use std::ops::Range;
use std::rc::Rc;

use url::Url;

use super::clues::{self, Clue};
use super::kinds::protocol;
use super::landmarks::Landmarks;
use super::protocol::{Download, Protocol};
use super::repository::{Repository, guarded_parts};
use super::{bindings, chosen, json, retries};
use crate::compat::no_search::NoSearch;
use crate::http::{Credentials, Http};
use crate::iiif::Sizer;
use crate::lake::{Schema, SchemaSource};
use crate::moves::{Moves, Route};
use crate::plan::{HeldBack, Plan, Publisher, Record};
use crate::reading::{is_same_language, primary_subtag};
use crate::reference::Reference;
use crate::settings::{Kind, SourceConfig, same_ignoring_case};
use crate::{About, Code, Error, Facet, Item, Place, Query, RelatedRef, Results, Suggestions, Window};

pub struct Source {
    pub config: SourceConfig,
    pub credentials: Option<Credentials>,
    pub protocol: Box<dyn Protocol>,
    /// For an API that takes one.
    key: Option<String>,
    schema: Option<SchemaSource>,
    plan: Plan,
    moves: Moves,
}

impl Source {
    /// `binding` looks up a Worker's secret or variable, or its local stand-in.
    pub fn new(config: SourceConfig, binding: impl Fn(&str) -> Option<String>) -> Result<Self, Error> {
        let for_old_callers =
            || config.kind.is_only_harvested().then(|| Box::new(NoSearch) as Box<dyn Protocol>);
        let protocol = protocol(config.kind)
            .or_else(for_old_callers)
            .ok_or_else(|| Error::with_detail(Code::Misconfigured, "an index needs the index crate"))?;
        Self::speaking(protocol, config, binding)
    }

    pub fn speaking(
        protocol: Box<dyn Protocol>,
        config: SourceConfig,
        binding: impl Fn(&str) -> Option<String>,
    ) -> Result<Self, Error> {
        let mut plan = Plan::of_source(&config, protocol.mapping(&config));
        protocol.adjust_plan(&config, &mut plan);
        Ok(Self {
            credentials: bindings::credentials(&config, &binding)?,
            schema: bindings::schema(&config, &binding)?,
            key: protocol.needs_key(&config).then(|| bindings::key(&config, &binding)).transpose()?,
            moves: Moves::default(),
            config,
            protocol,
            plan,
        })
    }

    /// The name and value of each secret that it has.
    pub fn secrets(&self) -> Vec<(String, &str)> {
        let mut secrets = bindings::log_in_secrets(&self.config, self.credentials.as_ref());
        secrets.extend(self.key.as_deref().map(|key| (self.config.binding("KEY"), key)));
        secrets
    }

    /// The repository with no schema applied, for trying a protocol directly.
    pub fn repository<'a>(&'a self, http: &'a dyn Http) -> Repository<'a> {
        Repository {
            config: &self.config,
            credentials: self.credentials.as_ref(),
            http,
            key: self.key.as_deref(),
            guesses: self.protocol.guesses(),
            schema: None,
            plan: &self.plan,
            route: Route::new(self.config.url.as_str(), &self.moves),
        }
    }

    pub async fn schema(&self, http: &dyn Http) -> Result<Option<Rc<Schema>>, Error> {
        SchemaSource::get_any(self.schema.as_ref(), http).await
    }

    /// Runs `work` only once the schema, if there is one, is at hand.
    pub(crate) async fn with_repository<T>(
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

    /// Whether an id is enough to find a record. If not, it is found by its [`Landmarks`].
    pub fn finds_by_id(&self) -> bool {
        self.protocol.clues().is_empty()
    }

    pub fn about_needs_calls(&self) -> bool {
        self.schema.is_some() || self.protocol.describes_itself()
    }

    pub async fn about(&self, http: &dyn Http) -> Result<About, Error> {
        self.about_in(http, "").await
    }

    /// `lang` is as a [`Query`] has it.
    pub async fn about_in(&self, http: &dyn Http, lang: &str) -> Result<About, Error> {
        self.with_repository(http, async |source| {
            let mut about = self.protocol.describe_in(source, self.about_offline(), lang).await?;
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
        let (query, largest_page) = match self.fetches_each_of(&query) {
            true => (Query { whole: false, ..query }, chosen::LARGEST_PAGE),
            false => (self.protocol.supported(query), self.protocol.largest_page()),
        };
        let (source, lang) = (self.config.name.clone(), self.supported_language(&query.lang));
        Query { per_page: query.per_page.min(largest_page), source, lang, ..query }
    }

    /// Only an index has languages. It takes none for English, and passes over a region.
    pub fn supported_language(&self, lang: &str) -> String {
        let is_heeded = self.config.kind == Kind::Index && !is_same_language(lang, "en");
        if is_heeded { primary_subtag(lang).to_ascii_lowercase() } else { String::new() }
    }

    /// An index finds ids as it finds anything else.
    fn fetches_each_of(&self, query: &Query) -> bool {
        !query.ids.is_empty() && self.config.kind != Kind::Index
    }

    pub async fn search(&self, http: &dyn Http, query: &Query) -> Result<Results, Error> {
        Ok(self.places(http, query, query.window()).await?.into_page(query.page, query.per_page))
    }

    /// The results at these places.
    pub async fn places(
        &self,
        http: &dyn Http,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Item>, Error> {
        self.places_noting(http, query, window, &mut HeldBack::default()).await
    }

    /// As [`Self::places`], for the owner, who is told what was held back.
    pub async fn places_noting(
        &self,
        http: &dyn Http,
        query: &Query,
        window: Range<u32>,
        held: &mut HeldBack,
    ) -> Result<Window<Item>, Error> {
        if self.fetches_each_of(query) {
            return chosen::find(query, window, &self.repository(http), async |id| {
                self.with_id(http, id).await
            })
            .await;
        }
        self.with_repository(http, async |source| {
            let first = window.start;
            let (query, records) = self.find_loosely(source, query, window).await?;
            let mut found = self.publish_all(source, &query, first, records, held);
            let mut pictures = Sizer::default();
            for place in &mut found.places {
                if let Place::Held(item) = place {
                    pictures.size(item, http, &|url| self.config.allows_media(url)).await;
                }
            }
            Ok(found)
        })
        .await
    }

    /// A run of all the items, for a sitemap.
    pub async fn list(&self, http: &dyn Http, window: Range<u32>) -> Result<Window<Item>, Error> {
        self.with_repository(http, async |source| {
            let first = window.start;
            let records = self.protocol.list(source, window).await?;
            Ok(self.publish_all(source, &Query::default(), first, records, &mut HeldBack::default()))
        })
        .await
    }

    /// `first` is the place of the first record among the results of `query`.
    fn publish_all(
        &self,
        source: &Repository<'_>,
        query: &Query,
        first: u32,
        records: Window<Record>,
        held: &mut HeldBack,
    ) -> Window<Item> {
        let mut publisher = source.publisher();
        let mut own = HeldBack::default();
        let mut found = records.filter_map(|record, at| {
            let mut item = self.publish(source, &mut publisher, record, &mut own)?;
            if item.reference.is_empty() {
                let clues = clues::fill(self.protocol.clues(), query, first + at, &item.title);
                item.reference = self.reference(&item.id, clues);
            }
            Some(item)
        });
        if !own.records.is_empty() {
            own.remove_mentions(found.places.iter_mut().filter_map(Place::held_mut).collect());
            source.warn_of_short_page(&mut found);
        }
        held.extend(own);
        publisher.note_fields(held);
        found
    }

    /// The records, and the query that found them. An index loosens a search by itself.
    async fn find_loosely(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<(Query, Window<Record>), Error> {
        let find = async |query: &Query| {
            self.protocol.find(source, &self.in_own_terms(source, query), window.clone()).await
        };
        let found = find(query).await?;
        if found.total == 0 && self.config.kind != Kind::Index {
            for retry in retries::of(query) {
                let looser = Query { text: retry.text.clone(), ..query.clone() };
                match find(&looser).await {
                    Ok(mut found) if found.total > 0 => {
                        retry.label(&mut found);
                        return Ok((looser, found));
                    }
                    // What is left may be too short for the repository, which is no fault of the visitor's.
                    Err(error) if error.code.status() >= 500 => return Err(error),
                    _ => {}
                }
            }
        }
        Ok((query.clone(), found))
    }

    /// As [`Self::places`], with an item that has no id in each withheld place.
    pub async fn window(&self, http: &dyn Http, query: &Query, window: Range<u32>) -> Result<Results, Error> {
        self.places(http, query, window).await.map(Results::from)
    }

    pub async fn item(&self, http: &dyn Http, reference: &Reference) -> Result<Item, Error> {
        self.item_in(http, reference, "").await
    }

    /// `lang` is as a [`Query`] has it.
    pub async fn item_in(&self, http: &dyn Http, reference: &Reference, lang: &str) -> Result<Item, Error> {
        self.fetch_item(http, reference, lang, &mut HeldBack::default()).await
    }

    async fn with_id(&self, http: &dyn Http, id: &str) -> Result<Item, Error> {
        let reference = match self.finds_by_id() {
            true => Reference { source: self.config.name.clone(), id: id.into(), clues: Vec::new() },
            false => Landmarks::default().into_reference(&self.config.name, id),
        };
        self.item(http, &reference).await
    }

    /// As [`Self::item`], for the owner, who is told what was held back.
    pub async fn item_noting(
        &self,
        http: &dyn Http,
        reference: &Reference,
        held: &mut HeldBack,
    ) -> Result<Item, Error> {
        self.fetch_item(http, reference, "", held).await
    }

    async fn fetch_item(
        &self,
        http: &dyn Http,
        reference: &Reference,
        lang: &str,
        held: &mut HeldBack,
    ) -> Result<Item, Error> {
        self.with_repository(http, async |source| {
            let landmarks = Landmarks::held_in(reference).filter(|_| !self.finds_by_id());
            let record = match &landmarks {
                Some(landmarks) => landmarks.find(&*self.protocol, source, &reference.id).await?,
                None => self.protocol.record_in(source, &self.with_own_type(source, reference), lang).await?,
            };
            let mut publisher = source.publisher();
            let mut item = self.publish(source, &mut publisher, record, held).ok_or(Code::NotFound)?;
            publisher.note_fields(held);
            if landmarks.is_some() {
                item.reference = Landmarks::of(&item).into_reference(&self.config.name, &item.id).encode();
            } else if item.reference.is_empty() {
                // A link from before a field was hidden may hold it, so the title is taken afresh.
                let mut kept = reference.clues.clone();
                if let Some(title) = self.clue(Clue::Title, &mut kept) {
                    *title = clues::start_of_title(&item.title);
                }
                item.reference = self.reference(&item.id, kept);
            }
            Sizer::default().size(&mut item, http, &|url| self.config.allows_media(url)).await;
            Ok(item)
        })
        .await
    }

    pub(crate) fn publish(
        &self,
        source: &Repository<'_>,
        publisher: &mut Publisher<'_>,
        mut record: Record,
        held: &mut HeldBack,
    ) -> Option<Item> {
        record.base.get_or_insert_with(|| self.config.url.clone());
        let mut item = held.note(publisher.publish(record))?;
        item.source.clone_from(&self.config.name);
        for other in item.related.iter().filter(|other| !other.id.is_empty()) {
            let clues = clues::fill(self.protocol.clues(), &Query::default(), 0, &other.title);
            let clues: Vec<&str> = clues.iter().map(String::as_str).collect();
            let reference = self.protocol.related_reference(source, &other.id, &clues);
            item.related_refs
                .extend(reference.map(|reference| RelatedRef { id: other.id.clone(), reference }));
        }
        Some(item)
    }

    fn reference(&self, id: &str, clues: Vec<String>) -> String {
        Reference { source: self.config.name.clone(), id: id.into(), clues }.encode()
    }

    fn clue<'a>(&self, wanted: Clue, values: &'a mut [String]) -> Option<&'a mut String> {
        values.get_mut(self.protocol.clues().iter().position(|clue| *clue == wanted)?)
    }

    /// A schema's types are offered by their labels, which the repository does not know.
    fn own_type(&self, source: &Repository<'_>, asked: &str) -> Option<String> {
        let is_listed = self.config.item_types.iter().any(|own| same_ignoring_case(own.name(), asked));
        let schema = source.schema.as_ref().filter(|_| !is_listed && self.config.kind != Kind::Index)?;
        schema.type_name(asked).map(String::from)
    }

    fn in_own_terms(&self, source: &Repository<'_>, query: &Query) -> Query {
        let item_type = self.own_type(source, &query.item_type).unwrap_or_else(|| query.item_type.clone());
        Query { item_type, ..query.clone() }
    }

    fn with_own_type(&self, source: &Repository<'_>, reference: &Reference) -> Reference {
        let mut reference = reference.clone();
        if let Some(asked) = self.clue(Clue::Type, &mut reference.clues)
            && let Some(own) = self.own_type(source, asked)
        {
            *asked = own;
        }
        reference
    }

    pub async fn suggest(&self, http: &dyn Http, text: &str) -> Result<Suggestions, Error> {
        self.suggest_within(http, &Query { text: text.into(), ..Query::default() }).await
    }

    /// Completions of the query's words that have results under its filters.
    pub async fn suggest_within(&self, http: &dyn Http, query: &Query) -> Result<Suggestions, Error> {
        self.with_repository(http, async |source| {
            Ok(Suggestions { suggestions: self.protocol.suggest_within(source, query).await? })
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
        self.protocol.guards_media() && guarded_parts(&self.config, url).is_some()
    }

    /// Whether a browser could not load `url` itself: it is guarded, plain HTTP, or behind the log-in.
    pub fn must_fetch(&self, url: &Url) -> bool {
        self.guards(url) || self.config.keeps_from_browsers(url, self.media_log_in(url).is_some())
    }

    pub fn media_log_in(&self, url: &Url) -> Option<&Credentials> {
        self.credentials
            .as_ref()
            .filter(|_| self.protocol.uses_basic_log_in() && self.config.sends_credentials_to(url))
    }

    /// Where to get the file that a published link stands for, if it may still be shown.
    pub async fn download(&self, http: &dyn Http, url: &Url) -> Result<Download, Error> {
        match guarded_parts(&self.config, url).filter(|_| self.protocol.guards_media()) {
            Some(parts) => self
                .protocol
                .download(&self.repository(http), &parts)
                .await
                .map_err(|error| self.redact(error)),
            None => Ok(Download::From(url.clone())),
        }
    }

    /// Blanks the log-in and the key in the error's detail.
    pub fn redact(&self, mut error: Error) -> Error {
        if let Some(credentials) = &self.credentials {
            error.detail = credentials.redact(&error.detail);
        }
        for spelling in self.key.iter().flat_map(|key| json::spellings(key)) {
            error.detail = error.detail.replace(&spelling, "[secret]");
        }
        error
    }
}
