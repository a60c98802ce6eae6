//! `kind = "index"`: a built site as a source, so that the Worker can answer from a snapshot.

use std::cell::RefCell;
use std::ops::Range;

use async_trait::async_trait;
use vitrine_shared::budget::Share;
use vitrine_shared::config::{Kind, SourceConfig};
use vitrine_shared::http::{Request, status_error};
use vitrine_shared::plan::{Mapping, Plan, Record};
use vitrine_shared::roles::Role;
use vitrine_shared::sources::{Memo, Protocol, Reference, Repository, Source};
use vitrine_shared::{About, Code, Error, Facet, Item, Query, Sort, Window};

use crate::read::records::Extent;
use crate::{Files, Index, item_reference};

/// A page in English does not say so.
const UNSAID_LANGUAGE: &str = "en";
const MANIFEST_SECONDS: u32 = 60;
/// Each result may lie in a file of its own, and a whole one in two.
const BRIEF_PAGE: u32 = 32;
const WHOLE_PAGE: u32 = 16;

/// A source of any kind. `binding` is as for [`Source::new`].
pub fn source(config: SourceConfig, binding: impl Fn(&str) -> Option<String>) -> Result<Source, Error> {
    match config.kind {
        Kind::Index => Source::speaking(Box::new(Snapshot::new(&config)), config, binding),
        _ => Source::new(config, binding),
    }
}

struct Snapshot {
    index: Index,
    manifest: Memo<()>,
    /// Whether the config has rules for fields, which only a whole item can be put through.
    has_rules: bool,
    languages: RefCell<Vec<String>>,
}

impl Files for Repository<'_> {
    async fn fetch_all(&self, paths: Vec<String>) -> Result<Vec<Option<Vec<u8>>>, Error> {
        let fetch = async |path: String| match self
            .send(Request::get(self.config.under(&path)).with_log_in(self.credentials))
            .await?
        {
            reply if reply.status == 200 => Ok(Some(reply.body)),
            reply if reply.status == 404 => Ok(None),
            reply => Err(status_error(reply.status)),
        };
        self.affordable(paths.into_iter().map(fetch)).await
    }

    fn budget(&self) -> Option<&Share> {
        self.http.budget()
    }
}

/// The index's fields that this source hides, by name and label. The index's facets and words were
/// made before they were hidden, so those that may repeat them are not offered.
#[derive(Default)]
struct Hidden {
    fields: Vec<(String, String)>,
    /// The names of those fields' own facets, which need not be like a label that the build has changed.
    facets: Vec<String>,
    has_subjects: bool,
    has_rights: bool,
}

impl Hidden {
    fn is_nothing(&self) -> bool {
        self.fields.is_empty() && !self.has_subjects
    }

    fn has(&self, role: Role) -> bool {
        self.fields.iter().any(|(name, label)| role.fit(name).or(role.fit(label)).is_some())
    }

    fn has_facet(&self, name: &str) -> bool {
        match name {
            "subjects" => !self.is_nothing(),
            "rights" if !self.is_nothing() || self.has_rights => true,
            Facet::TIMELINE => self.has(Role::Date),
            "maker" if self.has(Role::Maker) => true,
            _ if self.facets.iter().any(|own| own == name) => true,
            _ => self.fields.iter().any(|(_, label)| name.starts_with(&crate::text::words(label).join("-"))),
        }
    }

    /// The source gives it a `ref` of its own kind. A hidden field gets the label that the plan knows it by.
    fn record_of(&self, mut item: Item) -> Record {
        for field in &mut item.fields {
            if let Some((_, label)) = self.fields.iter().find(|(name, _)| *name == field.name) {
                field.label.clone_from(label);
            }
        }
        Record { reference: String::new(), ..item.into() }
    }

    fn check(&self, query: &Query) -> Result<(), Error> {
        let uses_dates =
            query.from.or(query.to).is_some() || matches!(query.sort, Sort::Oldest | Sort::Newest);
        let is_refused = (uses_dates && self.has(Role::Date))
            || (!query.like.is_empty() && !self.is_nothing())
            || query.filters.iter().any(|(name, _)| self.has_facet(name));
        if is_refused { Err(Code::InvalidFilter.into()) } else { Ok(()) }
    }
}

/// It names no language, since the index that is asked has been given one.
fn in_own_terms(query: &Query) -> Result<Query, Error> {
    let like = match query.like.as_str() {
        "" => String::new(),
        like => item_reference(&Reference::decode(like)?.id),
    };
    Ok(Query { like, lang: String::new(), ..query.clone() })
}

impl Snapshot {
    fn new(config: &SourceConfig) -> Self {
        let may_hide =
            !config.hide_fields.is_empty() || config.show_fields.is_some() || config.schema.is_some();
        Self {
            index: Index::new(config.under("")),
            manifest: Memo::default(),
            languages: RefCell::default(),
            has_rules: may_hide || !config.map.is_empty() || !config.rules().is_empty(),
        }
    }

    /// The index as it is to answer a request for `lang`.
    async fn open(&self, source: &Repository<'_>, lang: &str) -> Result<(Index, Hidden), Error> {
        let reread = async {
            self.index.forget_manifest();
            Ok(())
        };
        self.manifest.get(source.http, MANIFEST_SECONDS, reread).await?;
        let about = self.index.about(source).await?;
        if self.has_rules {
            // They were written for one language's text, and would let another's through.
            let hidden = self.hidden(source, &about).await?;
            return Ok((
                self.index.hiding(hidden.fields.iter().map(|(name, _)| name.clone()).collect()),
                hidden,
            ));
        }
        self.languages.replace(about.languages);
        Ok((self.index.speaking(if lang.is_empty() { UNSAID_LANGUAGE } else { lang }), Hidden::default()))
    }

    /// A field can be hidden by its label in any language.
    async fn hidden(&self, source: &Repository<'_>, about: &About) -> Result<Hidden, Error> {
        let mut barred = Vec::new();
        for lang in about.languages.iter().skip(1) {
            let fields = self.index.speaking(lang).fields(source).await?;
            barred.extend(fields.into_iter().filter(|(name, label)| source.bars(name, label)));
        }
        let (has_subjects, has_rights) = (source.bars_subjects(), source.bars("rights", "rights"));
        let mut hidden = Hidden { has_subjects, has_rights, ..Hidden::default() };
        for (name, label) in self.index.fields(source).await? {
            let as_hidden = match source.shows(&name, &label) {
                true => barred.iter().find(|(own, _)| *own == name).cloned(),
                false => Some((name, label.clone())),
            };
            let facets = about.facets.iter().filter(|facet| as_hidden.is_some() && facet.label == label);
            hidden.facets.extend(facets.map(|facet| facet.name.clone()));
            hidden.fields.extend(as_hidden);
        }
        Ok(hidden)
    }
}

#[async_trait(?Send)]
impl Protocol for Snapshot {
    fn describes_itself(&self) -> bool {
        true
    }

    fn abilities(&self, _: &SourceConfig, about: About) -> About {
        About { browse: true, ..about }
    }

    async fn describe(&self, source: &Repository<'_>, configured: About) -> Result<About, Error> {
        self.describe_in(source, configured, "").await
    }

    async fn describe_in(
        &self,
        source: &Repository<'_>,
        configured: About,
        lang: &str,
    ) -> Result<About, Error> {
        let (index, hidden) = self.open(source, lang).await?;
        let mut about = About { languages: self.languages(), ..index.about(source).await? };
        about.facets.retain(|facet| !hidden.has_facet(&facet.name));
        about.similar &= hidden.is_nothing();
        if hidden.has(Role::Date) {
            about.years = None;
            about.timeline = false;
            about.sorts.truncate(2);
        }
        Ok(About { search_as_you_type: configured.search_as_you_type, types: configured.types, ..about })
    }

    fn languages(&self) -> Vec<String> {
        self.languages.borrow().clone()
    }

    fn supported(&self, query: Query) -> Query {
        Query { per_page: query.per_page.min(if query.whole { WHOLE_PAGE } else { BRIEF_PAGE }), ..query }
    }

    fn largest_page(&self) -> u32 {
        if self.has_rules { WHOLE_PAGE } else { BRIEF_PAGE }
    }

    /// The build has given each field its job.
    fn mapping(&self, _: &SourceConfig) -> Mapping {
        Mapping { guessed: Vec::new(), ..Mapping::of_summary() }
    }

    /// It has also settled what is public, perhaps against a guess.
    fn adjust_plan(&self, _: &SourceConfig, plan: &mut Plan) {
        plan.rules.guesses_flags = false;
        plan.rules.reads_values = false;
    }

    async fn find(
        &self,
        source: &Repository<'_>,
        query: &Query,
        window: Range<u32>,
    ) -> Result<Window<Record>, Error> {
        let (index, hidden) = self.open(source, &query.lang).await?;
        hidden.check(query)?;
        // The plan needs the hidden values, to find where a title repeats them.
        let needs_fields =
            !hidden.fields.is_empty() || !source.config.map.is_empty() || !source.config.rules().is_empty();
        let extent = if needs_fields || query.whole { Extent::Whole } else { Extent::Brief };
        let mut results = index.find(source, &in_own_terms(query)?, window, extent).await?;
        results.facets.retain(|facet| !hidden.has_facet(&facet.name));
        if !hidden.is_nothing() {
            results.corrected.clear();
            results.suggested.clear();
            results.loosened.iter_mut().for_each(|loosened| loosened.related_words.clear());
        }
        Ok(Window::from(results).map(|item, _| hidden.record_of(item)))
    }

    async fn record(&self, source: &Repository<'_>, reference: &Reference) -> Result<Record, Error> {
        self.record_in(source, reference, "").await
    }

    async fn record_in(
        &self,
        source: &Repository<'_>,
        reference: &Reference,
        lang: &str,
    ) -> Result<Record, Error> {
        let (index, hidden) = self.open(source, lang).await?;
        Ok(hidden.record_of(index.item(source, &reference.id).await?))
    }

    async fn list(&self, source: &Repository<'_>, window: Range<u32>) -> Result<Window<Record>, Error> {
        let (index, hidden) = self.open(source, "").await?;
        Ok(Window::from(index.list(source, window).await?).map(|item, _| hidden.record_of(item)))
    }

    /// At most twenty files.
    fn longest_list(&self) -> u32 {
        640
    }

    fn is_at_hand(&self) -> bool {
        self.index.is_at_hand()
    }

    fn suggests(&self) -> bool {
        true
    }

    async fn suggest(&self, source: &Repository<'_>, text: &str) -> Result<Vec<String>, Error> {
        self.suggest_within(source, &Query { text: text.into(), ..Query::default() }).await
    }

    async fn suggest_within(&self, source: &Repository<'_>, query: &Query) -> Result<Vec<String>, Error> {
        let (index, hidden) = self.open(source, &query.lang).await?;
        match hidden.is_nothing() {
            true => Ok(index.suggest_within(source, &in_own_terms(query)?).await?.suggestions),
            false => Ok(Vec::new()),
        }
    }

    async fn facet(
        &self,
        source: &Repository<'_>,
        query: &Query,
        name: &str,
        find: &str,
    ) -> Result<Facet, Error> {
        let (index, hidden) = self.open(source, &query.lang).await?;
        hidden.check(query)?;
        if hidden.has_facet(name) {
            Err(Code::InvalidFilter.into())
        } else {
            index.facet(source, &in_own_terms(query)?, name, find).await
        }
    }
}
