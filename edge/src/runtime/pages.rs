//! Record pages and plain results.
//!
//! Each is rendered from the answers that the API gives. So it is cached as they are, and a crawler's calls to
//! a repository count against the same caps as a visitor's, and wait behind them.

use std::rc::Rc;

use js_sys::Uint8Array;
use vitrine_pages::{Location, Plain, Renderer, SIMILAR_SHOWN, STYLES, STYLES_PATH};
use vitrine_shared::config::Kind;
use vitrine_shared::reading::further_language;
use vitrine_shared::sources::{Landmarks, Reference, Source};
use vitrine_shared::{About, Code, Error, Item, Query, Results};
use worker::Env;

use super::isolate::Isolate;
use super::reply::Reply;
use super::together::Gathering;
use super::visit::Visit;
use super::{answers, behind, limit_rate};
use crate::question::{self, Question};
use crate::settings::Settings;
use crate::{language, page_address};

const HTML: &str = "text/html; charset=utf-8";

struct Page<'a> {
    visit: &'a Rc<Visit>,
    env: &'a Env,
    settings: &'a Settings,
    renderer: &'a Renderer,
    gathering: Gathering<'a>,
    at: Location<'a>,
    /// It says only which languages the records are in.
    languages: About,
}

/// `None` for a path that is no page's.
pub async fn route(visit: &Rc<Visit>, isolate: &Rc<Isolate>, env: &Env) -> Option<Result<Reply, Error>> {
    let settings = &isolate.settings;
    if visit.path().strip_prefix('/') == Some(STYLES_PATH) {
        return Some(Ok(Reply::fixed(STYLES, "text/css; charset=utf-8")));
    }
    let record = visit.path().strip_prefix(page_address::ROUTE).filter(|_| settings.config.site.pages);
    let is_home = visit.path() == "/";
    if record.is_none() && !is_home {
        return None;
    }
    visit.log_route(if is_home { "home" } else { "page" });
    let renderer = match settings.renderer() {
        Ok(renderer) => renderer,
        Err(error) => return Some(Err(error)),
    };
    let asked_of = match record.and_then(|path| page_address::reference(path).ok()) {
        Some(reference) if settings.sources.len() > 1 => settings.source(&reference.source).ok(),
        _ => settings.sources.first().filter(|_| settings.sources.len() == 1),
    };
    let languages = choose_language(visit, isolate, asked_of).await;
    let translated = renderer.in_language_of(&languages, language::ADDRESSES);
    let renderer = translated.as_ref().unwrap_or(renderer);
    let root = [visit.origin(), "/"].concat();
    // The widget's page may be shown under a path of another site, by a proxy.
    let at = Location { root: &root, to_root: if record.is_some() { "/" } else { "./" } };
    let page =
        Page { visit, env, settings, renderer, gathering: Gathering::new(visit, isolate), at, languages };
    Some(match record {
        Some(path) => page.record_at(path).await,
        None => page.home().await,
    })
}

/// With several languages, a page is in the one that its address names, or else in the first. With one, it is in the site's.
async fn choose_language(visit: &Rc<Visit>, isolate: &Rc<Isolate>, source: Option<&Source>) -> About {
    let settings = &isolate.settings;
    visit.speak(&settings.config.site.language);
    let Some(index) = source.filter(|source| source.config.kind == Kind::Index) else {
        return settings.with_language(About::default());
    };
    let About { mut language, languages, .. } =
        Gathering::new(visit, isolate).about(std::slice::from_ref(index)).await;
    if let Some(first) = languages.first() {
        let further = further_language(&languages, &question::parameter(visit.query_string(), "lang"));
        language = if further.is_empty() { first.as_str() } else { further }.to_owned();
        visit.speak(&language);
    }
    About { language, languages, ..About::default() }
}

/// For a path that is no route's: a page for a browser, and the API's error for a program.
pub fn missing(visit: &Visit, settings: &Settings) -> Result<Reply, Error> {
    let error = Error::from(Code::NotFound);
    let wants_page = visit.header("Accept").is_some_and(|accepted| accepted.contains("text/html"));
    if !wants_page || visit.path().starts_with("/v1/") {
        return Err(error);
    }
    let root = [visit.origin(), "/"].concat();
    let html = settings.renderer()?.missing_page(Location { root: &root, to_root: "/" })?;
    Ok(failure_page(visit, settings, &error, &html))
}

/// With the status and headers that the API would give.
fn failure_page(visit: &Visit, settings: &Settings, error: &Error, html: &str) -> Reply {
    visit.log_error(error);
    let body = Uint8Array::from(html.as_bytes()).into();
    Reply { body, ..Reply::error(error, Some(&settings.config)) }.with("Content-Type", HTML)
}

impl Page<'_> {
    async fn record_at(&self, path: &str) -> Result<Reply, Error> {
        let reference = page_address::read(path, self.settings).map_err(|_| Error::from(Code::NotFound));
        let landmarks = reference.as_ref().ok().and_then(Landmarks::held_in).unwrap_or_default();
        let shown = async { self.record(reference?).await }.await;
        shown.or_else(|error| {
            let html = self.renderer.failure_offering(&error, &landmarks.words, self.at)?;
            Ok(failure_page(self.visit, self.settings, &error, &html))
        })
    }

    async fn record(&self, reference: Reference) -> Result<Reply, Error> {
        let Gathering { visit, isolate, .. } = self.gathering;
        let source = match self.settings.sources.as_slice() {
            [only] => only,
            _ => self.settings.source(&reference.source).map_err(|_| Code::NotFound)?,
        };
        limit_rate(visit, self.env).await?;
        let ask = async |question| answers::record_for_page(visit, isolate, question).await;
        let loaded = behind::item(visit, isolate, reference, ask).await;
        let item: Item = self.gathering.take_in(loaded).map_err(|error| match error.code {
            Code::InvalidRef => Code::NotFound.into(),
            _ => error,
        })?;

        let mut about = self.gathering.about(std::slice::from_ref(source)).await;
        let mut similar = Results::default();
        if about.similar {
            let (like, lang) = (item.reference.clone(), visit.language());
            let query = Query { like, lang, per_page: SIMILAR_SHOWN as u32, ..Query::default() };
            similar =
                self.gathering.part(Question::Search(source.supported(query))).await.unwrap_or_default();
        }
        // A search of several sources has none of one's filters.
        if self.settings.sources.len() > 1 {
            about.facets.clear();
        }
        let similar = self.renderer.cards_of(&similar.items, &about, self.at)?;
        let html = self.renderer.record(&item, &similar, &about, self.at)?;
        Ok(self.gathering.reply(html.into_bytes(), HTML))
    }

    /// It holds the widget whatever happens, since links to any of the widget's views lead here.
    async fn home(&self) -> Result<Reply, Error> {
        let render = |plain| self.renderer.search(plain, &self.languages, self.at);
        let lang = self.languages.further_language();
        let plain = Query { lang: lang.into(), ..Query::default() };
        let asked =
            question::read_query(self.visit.query_string()).map(|query| Query { lang: lang.into(), ..query });
        let has_empty_search = self.visit.query_string().split('&').any(|pair| pair == "q=");
        if asked == Ok(plain) && !has_empty_search {
            return Ok(self.gathering.reply(render(Plain::Form)?.into_bytes(), HTML));
        }
        let mut query = asked.clone().unwrap_or_default();
        let outcome = match asked {
            Ok(_) => self.search_to_last_page(&mut query).await,
            Err(error) => Err(error),
        };
        let reply = match &outcome {
            Ok(results) => self.gathering.reply(render(Plain::Results(&query, results))?.into_bytes(), HTML),
            Err(error) => {
                failure_page(self.visit, self.settings, error, &render(Plain::Failure(&query, error))?)
            }
        };
        Ok(reply.with("X-Robots-Tag", "noindex, nofollow"))
    }

    /// A link may be to a page past the end. `query` is then moved to the last.
    async fn search_to_last_page(&self, query: &mut Query) -> Result<Results, Error> {
        limit_rate(self.visit, self.env).await?;
        let mut results = self.search(query).await?;
        let last = results.total.div_ceil(results.per_page.max(1)).max(1);
        if query.page > last {
            query.page = last;
            results = self.search(query).await?;
        }
        Ok(Results { stale: self.gathering.is_stale(), ..results })
    }

    async fn search(&self, query: &Query) -> Result<Results, Error> {
        let query = Query { lang: self.visit.language(), ..query.clone() };
        match self.settings.sources_for(&query.source)? {
            [source] => {
                let Gathering { visit, isolate, .. } = self.gathering;
                self.gathering.take_in(behind::search(visit, isolate, source.supported(query)).await)
            }
            _ => self.gathering.search_all(&query).await,
        }
    }
}
