//! The open record: what shows of it, the steps to its neighbours, and closing it.

use std::rc::Rc;

use vitrine_shared::Query;

use super::answers::{Body, Failure, Load, Request, Route};
use super::event::{Effect, Step};
use super::found::{Page, Record};
use super::model::{Look, Outcome, State};
use super::setup::Shape;
use super::timers::Timer;

const SIMILAR_SHOWN: u32 = 6;

#[derive(Clone, PartialEq)]
pub enum Detail {
    Closed,
    Loading,
    /// If `is_cut_short`, only the brief record could be had.
    Open {
        record: Rc<Record>,
        is_cut_short: bool,
    },
    Failed(Failure),
}

impl State {
    pub fn listed(&self, reference: &str) -> Option<&Rc<Record>> {
        let page = self.page()?;
        page.found.records.get(page.index_of(reference)?)
    }

    /// `None` if the results have it whole, or may yet bring it.
    fn request_for(&self, reference: &str) -> Option<Request> {
        let is_needed = self.listed(reference).map_or(!self.is_loading, |record| record.is_brief);
        (is_needed && !reference.is_empty()).then(|| Request::item(reference))
    }

    fn detail_of(&self, reference: &str) -> Detail {
        let open = |record: &Rc<Record>, is_cut_short| Detail::Open { record: record.clone(), is_cut_short };
        let asked = self.request_for(reference).map(|request| self.answers.get(&request));
        match (asked, self.listed(reference)) {
            _ if reference.is_empty() => Detail::Closed,
            (Some(Load::Ready(Body::Record(whole))), _) => open(whole, false),
            (Some(Load::Failed(failure)), Some(brief)) if !failure.is_of_a_missing_record() => {
                open(brief, true)
            }
            (Some(Load::Failed(failure)), _) => Detail::Failed(failure.clone()),
            (_, Some(listed)) => open(listed, false),
            _ => Detail::Loading,
        }
    }

    /// What the dialog shows.
    pub fn detail(&self) -> Detail {
        self.detail_of(&self.view.item)
    }

    fn reference_in_page(&self) -> &str {
        let page = self.page().filter(|_| self.setup.shape == Shape::Record);
        page.and_then(|page| page.found.records.first()).map_or("", |record| &record.reference)
    }

    /// What `layout="record"` shows.
    pub fn detail_in_page(&self) -> Detail {
        self.detail_of(self.reference_in_page())
    }

    fn similar_request(&self) -> Option<Request> {
        let Detail::Open { record, .. } = self.detail() else { return None };
        let like = Query { like: record.reference.clone(), per_page: SIMILAR_SHOWN, ..Query::default() };
        let query = Query { whole: self.setup.needs_whole_records, ..self.setup.fixed.applied_to(&like)? };
        (self.about.similar && !record.is_brief).then(|| Request::new(Route::Search, &query))
    }

    /// The works that are like the open record.
    pub fn similar(&self) -> Load<Rc<Page>> {
        match self.similar_request().map(|request| self.answers.get(&request)) {
            Some(Load::Ready(Body::Found(found))) => Load::Ready(Rc::new(Page {
                query: Query::default(),
                found: found.clone(),
                is_outdated: false,
            })),
            Some(Load::Failed(failure)) => Load::Failed(failure.clone()),
            _ => Load::Pending,
        }
    }

    /// The title of the record that the results are like, once it is known.
    pub fn likeness_title(&self) -> Option<&str> {
        match self.answers.get(&Request::item(&self.view.query.like)) {
            Load::Ready(Body::Record(record)) => Some(&record.title),
            _ => None,
        }
    }

    pub(super) fn add_needs_of_records(&self, needs: &mut Vec<Request>) {
        needs.extend(self.request_for(&self.view.item));
        needs.extend(self.request_for(self.reference_in_page()));
        needs.extend(self.similar_request());
        if !self.view.query.like.is_empty() {
            needs.push(Request::item(&self.view.query.like));
        }
        if let Some(query) = self.query_stepped_to() {
            self.add_needs_of(&query, needs);
        }
    }

    /// The open record's place among all the results, from 1, and how many there are.
    pub fn position(&self) -> Option<(u32, u32)> {
        let page = self.page().filter(|page| page.query == self.view.query)?;
        Some((page.offset() + page.index_of(&self.view.item)? as u32 + 1, page.found.total))
    }

    pub fn can_step(&self, step: Step) -> bool {
        self.position().is_some_and(|(at, total)| if step == Step::Next { at < total } else { at > 1 })
    }

    fn query_stepped_to(&self) -> Option<Query> {
        let present = self.view.query.page;
        let page = if self.step? == Step::Next { present + 1 } else { present - 1 };
        Some(Query { page, ..self.view.query.clone() })
    }

    /// How the page that a step has run onto is coming. `None` if no step has.
    pub fn step_load(&self) -> Option<Load<()>> {
        Some(match self.outcome_of(&self.query_stepped_to()?) {
            Outcome::Failed(failure) => Load::Failed(failure),
            _ => Load::Pending,
        })
    }

    /// The address stays as it is until there is a record to step to.
    pub(super) fn step(&mut self, step: Step) {
        let Some(page) = self.page().filter(|_| self.can_step(step)) else { return };
        let index = page.index_of(&self.view.item).unwrap_or_default();
        let beside = if step == Step::Next { index + 1 } else { index.wrapping_sub(1) };
        match page.found.records.get(beside) {
            Some(record) => self.go(self.view.showing(&record.reference), true, ""),
            None if step == Step::Previous && page.query.page == 1 => {}
            None => {
                self.answers.forget_failures();
                self.step = Some(step);
            }
        }
    }

    pub(super) fn finish_step(&mut self) {
        let Some(Outcome::Found(page)) = self.query_stepped_to().map(|query| self.outcome_of(&query)) else {
            return;
        };
        let records = &page.found.records;
        if let Some(record) =
            if self.step.take() == Some(Step::Next) { records.first() } else { records.last() }
        {
            self.go(page.view(self.view.is_list).showing(&record.reference), true, "");
        }
    }

    /// Opens a card of the results that are showing, even if newer ones are on their way.
    pub(super) fn select(&mut self, reference: &str) {
        if let Some(page) = self.page().filter(|page| page.index_of(reference).is_some()) {
            self.go(page.view(self.view.is_list).showing(reference), false, "");
            self.reset_box();
        }
    }

    /// It leaves no history entry that would open the record again.
    pub(super) fn close(&mut self, may_go_back: bool) {
        let (results, shown) = (self.view.showing(""), self.view.item.clone());
        match self.trail.steps_back_to(&results).filter(|_| may_go_back) {
            _ if shown.is_empty() => {}
            Some(steps) => {
                self.step = None;
                self.start_timer(Timer::GoBack);
                self.emit(Effect::GoBack { steps });
            }
            None => self.go(results, true, &shown),
        }
    }

    pub(super) fn is_closing(&self) -> bool {
        self.timers.is_running(Timer::GoBack)
    }

    pub fn look(&self, reference: &str) -> Look {
        self.looks.iter().find(|look| look.reference == reference).cloned().unwrap_or_default()
    }

    pub(super) fn look_mut(&mut self, reference: String) -> &mut Look {
        let at = self.looks.iter().position(|look| look.reference == reference).unwrap_or(self.looks.len());
        if at == self.looks.len() {
            self.looks.push(Look { reference, ..Look::default() });
        }
        &mut self.looks[at]
    }
}
