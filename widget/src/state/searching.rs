//! From a view's query to the requests that it needs, and from their answers to its outcome.

use std::rc::Rc;

use vitrine_shared::{About, Query};

use super::answers::{Body, Failure, Load, Request, Route};
use super::event::Effect;
use super::found::{Found, Page};
use super::model::{Outcome, State};

/// How a query is answered.
enum Way {
    Ask(Request),
    Known(Outcome),
}

fn refusal(fault: &str) -> Way {
    Way::Known(Outcome::Failed(Failure { code: Failure::BAD_ATTRIBUTE.into(), message: fault.into() }))
}

/// For a stale answer, the same request again. The Worker then answers once it has tried to refresh it.
fn renewal(request: &Request) -> Request {
    request.clone().with("wait", "1")
}

/// Whether `new` would tell the page's listeners nothing that `old` has not.
fn is_told_by(old: &Outcome, new: &Outcome) -> bool {
    match (old, new) {
        (Outcome::Found(old), Outcome::Found(new)) => {
            old.query == new.query && old.found.original == new.found.original && old == new
        }
        _ => old == new,
    }
}

impl State {
    pub(super) fn about_request(&self) -> Request {
        Request::new(Route::About, &Query { source: self.setup.fixed.0.source.clone(), ..Query::default() })
    }

    /// All that the source can do.
    pub fn source_about(&self) -> Load<&About> {
        match self.answers.get(&self.about_request()) {
            Load::Ready(Body::About(about)) => Load::Ready(about),
            Load::Failed(failure) => Load::Failed(failure.clone()),
            _ => Load::Pending,
        }
    }

    /// `query` within the part of the collection that the owner has chosen. `None` if it lies outside.
    pub(super) fn narrowed(&self, query: &Query) -> Option<Query> {
        let mut asked = self.setup.fixed.applied_to(query)?;
        asked.ids.extend(self.setup.items.iter().cloned());
        Some(asked)
    }

    fn way_to(&self, query: &Query) -> Way {
        if let Some(fault) = &self.setup.fault {
            return refusal(fault);
        }
        let Some(mut asked) = self.narrowed(query) else {
            let nothing = Page { query: query.clone(), found: Rc::new(Found::default()), is_outdated: false };
            return Way::Known(Outcome::Found(Rc::new(nothing)));
        };
        if !query.ids.is_empty() {
            // The owner has chosen these too, and few sources can filter them.
            asked = Query { item_type: String::new(), source: asked.source, ..query.clone() };
        }
        asked.whole = self.setup.needs_whole_records;
        let is_browsing = asked.text.is_empty() && asked.ids.is_empty();
        if is_browsing || !self.setup.fixed.is_nothing() {
            let about = match self.source_about() {
                Load::Pending => return Way::Known(Outcome::Waiting),
                Load::Failed(failure) => return Way::Known(Outcome::Failed(failure)),
                Load::Ready(about) => about,
            };
            if let Some(fault) = self.setup.fixed.fault_with(about) {
                return refusal(&fault);
            }
            if is_browsing && !about.browse {
                return Way::Known(Outcome::Invitation);
            }
        }
        Way::Ask(Request::new(Route::Search, &asked))
    }

    pub(super) fn add_needs_of(&self, query: &Query, needs: &mut Vec<Request>) {
        let Way::Ask(request) = self.way_to(query) else { return };
        if matches!(self.answers.get(&request), Load::Ready(Body::Found(found)) if found.is_stale) {
            needs.push(renewal(&request));
        }
        needs.push(request);
    }

    pub(super) fn outcome_of(&self, query: &Query) -> Outcome {
        let request = match self.way_to(query) {
            Way::Ask(request) => request,
            Way::Known(outcome) => return outcome,
        };
        let first = match self.answers.get(&request) {
            Load::Ready(Body::Found(found)) => found,
            Load::Failed(failure) => return Outcome::Failed(failure.clone()),
            _ => return Outcome::Waiting,
        };
        let (found, is_outdated) = match self.answers.get(&renewal(&request)) {
            _ if !first.is_stale => (first, false),
            Load::Ready(Body::Found(renewed)) => (renewed, renewed.is_stale),
            Load::Failed(_) => (first, true),
            _ => (first, false),
        };
        Outcome::Found(Rc::new(Page { query: query.clone(), found: found.clone(), is_outdated }))
    }

    pub(super) fn show_outcome(&mut self) {
        let outcome = self.outcome_of(&self.view.query);
        // A link may be to a page past the end.
        if let Outcome::Found(page) = &outcome
            && page.query.page > page.last()
        {
            let focus_key = self.arrival.take().unwrap_or_default();
            self.go(self.view.on_page(page.last()).showing(&self.view.item), true, &focus_key);
            return self.show_outcome();
        }
        // With all the highlights withdrawn, it opens as it would without them.
        if let Outcome::Found(page) = &outcome
            && page.is_of_highlights()
            && page.found.records.is_empty()
        {
            self.warn_of_missing(page);
            self.setup.start.query.ids.clear();
            self.view.query.ids.clear();
            self.trail.replace(&self.view);
            return self.show_outcome();
        }
        let was_loading = std::mem::replace(&mut self.is_loading, outcome == Outcome::Waiting);
        if self.is_loading {
            return;
        }
        let is_news = was_loading || !is_told_by(&self.outcome, &outcome);
        self.outcome = outcome;
        if is_news {
            self.report_outcome();
        }
    }

    fn report_outcome(&mut self) {
        match self.outcome.clone() {
            Outcome::Found(page) => {
                self.warn_of_missing(&page);
                if !self.is_typing && page.query.page < page.last() && !self.setup.is_piece() {
                    self.emit(Effect::WaitForIdle);
                }
                self.emit(Effect::ReportResults(page));
            }
            Outcome::Failed(failure) => {
                if failure.code == Failure::BAD_ATTRIBUTE {
                    self.emit(Effect::Warn(failure.message.clone()));
                }
                self.emit(Effect::ReportError(failure));
            }
            _ => {}
        }
    }

    /// Visitors are not told that what the owner chose has been withdrawn, but the owner is.
    fn warn_of_missing(&mut self, page: &Page) {
        let chosen = if page.is_of_highlights() { &page.query.ids } else { &self.setup.items };
        if page.last() > 1 || page.query != self.setup.start.query {
            return;
        }
        if page.found.total == 0 && page.query.text.is_empty() && !self.setup.fixed.is_nothing() {
            let warning = "filter matches no record. Copy its values from the address of a search.";
            return self.emit(Effect::Warn(warning.into()));
        }
        // With several sources, an id starts with its source's name.
        let is_there = |id: &str| {
            let own_id = id.split_once(':').map_or(id, |(_, own)| own);
            page.found.records.iter().any(|record| record.id == id || record.id == own_id)
        };
        let missing: Vec<&str> = chosen.iter().map(String::as_str).filter(|id| !is_there(id)).collect();
        if !missing.is_empty() {
            let has_comma = missing.iter().any(|id| id.contains(','));
            let end = if has_comma { ". Part ids with spaces alone." } else { "." };
            let warning = ["no record was found with the id ", &missing.join(", "), end].concat();
            self.emit(Effect::Warn(warning));
        }
    }

    pub(super) fn fetch_next_page(&mut self) {
        let Some(page) = self.page().filter(|page| !self.is_loading && page.query.page < page.last()) else {
            return;
        };
        if let Way::Ask(request) = self.way_to(&Query { page: page.query.page + 1, ..page.query.clone() })
            && !self.answers.has(&request)
        {
            self.fetch(request);
        }
    }

    pub(super) fn report_settled_search(&mut self) {
        if let Some(page) = self.page().cloned()
            && self.settled.is_due(&page.query.text)
        {
            self.emit(Effect::ReportSearch { text: page.query.text.clone(), total: page.matches() });
        }
    }
}
