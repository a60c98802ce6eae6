//! The one way into the state: an event changes what is chosen, and the rest then catches up.

use std::rc::Rc;

use super::answers::{Answers, Body, Failure, Load, Params, Route, Ticket};
use super::event::{Effect, Event, GALLERY_KEY, STATUS_KEY};
use super::model::State;
use super::record::Detail;
use super::setup::Setup;
use super::timers::Timer;
use super::trail::Trail;
use crate::view::View;

/// A source that once takes longer than this is no longer searched while the visitor types.
const QUICK_MS: f64 = 700.0;

impl State {
    /// `now` is in milliseconds.
    pub fn handle(&mut self, event: Event, now: f64) -> Vec<Effect> {
        self.now = now;
        self.answers.forget_old(now);
        if ends_typing(&event) {
            self.settled.settle();
            self.report_settled_search();
        }
        self.apply(event);
        self.catch_up();
        std::mem::take(&mut self.effects)
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Configured(setup, address) => self.configure(*setup, &address),
            Event::AddressChanged(address) => self.follow_address(&address),
            Event::Translated => self.language += 1,
            Event::Hidden => self.is_hidden = true,
            Event::Shown => {
                self.is_hidden = false;
                self.look_for_new_build();
            }

            Event::Typed(text) => self.type_in(text),
            Event::Submitted(text) => self.submit(text),
            Event::Completed(place) => {
                self.completions.active = Some(place);
                self.submit(self.draft.clone());
            }
            Event::KeyPressed(key) => {
                self.timers.stop(Timer::Complete);
                self.completions.press(key);
            }
            Event::BoxLeft => self.close_completions(),

            // The record is as good as closed, and an entry made now would race with going back.
            Event::Linked(_) | Event::Followed(_) | Event::Stepped(_) | Event::Closed { .. }
                if self.is_closing() => {}
            Event::Linked(view) => {
                self.go(View { is_list: self.view.is_list, ..*view }, false, STATUS_KEY);
                self.reset_box();
            }
            Event::Filtered { param, value } => self.go(self.view.changing(&param, &value), false, ""),
            Event::YearTyped { param, text } => self.type_year(param, &text),
            Event::YearsChosen(span) => self.choose_years(&span),
            Event::LayoutChosen { is_list } => self.go(View { is_list, ..self.view.clone() }, true, ""),
            Event::List(number, event) => self.work_list(number, event),

            Event::Selected(reference) => self.select(&reference),
            Event::Followed(reference) => self.go(self.view.showing(&reference), false, ""),
            Event::Stepped(step) => self.step(step),
            Event::Closed { may_go_back } => self.close(may_go_back),
            Event::Uncovered(reference) => {
                self.look_mut(reference).is_uncovered = true;
                self.arrival = Some(GALLERY_KEY.into());
            }
            Event::PictureChosen(reference, picture) => self.look_mut(reference).picture = picture,
            Event::Copied(reference, said) => self.look_mut(reference).copied = said,

            Event::Retried => self.retry(),
            Event::Answered(ticket, outcome) => self.take_answer(ticket, outcome),
            Event::Elapsed(ticket) => self.elapse(ticket),
            Event::Idle => self.fetch_next_page(),
        }
    }

    fn catch_up(&mut self) {
        self.finish_step();
        self.show_outcome();
        self.fill_lists();
        self.show_completions();
        self.report_settled_search();
        self.fetch_what_is_needed();

        let is_open = !self.view.item.is_empty();
        if std::mem::replace(&mut self.told_dialog, is_open) != is_open {
            self.emit(Effect::ShowDialog(is_open));
        }
        if !self.is_loading
            && self.detail() != Detail::Loading
            && let Some(focus_key) = self.arrival.take()
        {
            self.emit(Effect::Arrive { focus_key });
        }
    }

    fn fetch_what_is_needed(&mut self) {
        let mut needs = vec![self.about_request()];
        self.add_needs_of(&self.view.query, &mut needs);
        self.add_needs_of_records(&mut needs);
        self.add_needs_of_lists(&mut needs);
        needs.extend(self.completions.request.clone());
        for request in &needs {
            if !self.answers.has(request) {
                self.fetch(request.clone());
            }
        }
        self.answers.mark_needed(&needs);
    }

    fn configure(&mut self, setup: Setup, address: &Params) {
        let is_start = self.last_ticket == 0;
        if setup.source != self.setup.source {
            self.answers = Answers::default();
        }
        if setup.warnings != self.setup.warnings {
            self.effects.extend(setup.warnings.iter().cloned().map(Effect::Warn));
        }
        self.setup = setup;
        let view = self.setup.start.clone().with_params(address);
        // Earlier entries were written against other attributes.
        self.trail = Trail::default();
        self.trail.push(&view);
        let has_new_words = view.query.text != self.view.query.text;
        self.enter(view, "");
        if is_start {
            self.count_search_by_link();
        } else if has_new_words {
            self.reset_box();
        }
        self.take_about();
    }

    /// As from a search box in the site's header.
    fn count_search_by_link(&mut self) {
        if self.view == self.setup.start.searching(&self.view.query.text)
            && self.view != self.setup.start
            && !self.setup.is_revisit
        {
            self.settled.begin(&self.view.query.text);
            self.settled.settle();
        }
    }

    fn follow_address(&mut self, address: &Params) {
        let view = self.setup.start.clone().with_params(address);
        let closed = if self.is_closing() { self.view.item.clone() } else { String::new() };
        self.trail.arrive(&view);
        self.enter(view, &closed);
        self.reset_box();
        // Going back may have led to another record.
        if !closed.is_empty() {
            self.close(false);
        }
    }

    fn retry(&mut self) {
        self.answers.forget_failures();
        if self.page().is_none() && self.view.item.is_empty() {
            self.arrival = Some(STATUS_KEY.into());
        }
    }

    fn take_answer(&mut self, ticket: Ticket, outcome: Result<Body, Failure>) {
        let failure = outcome.as_ref().err().cloned();
        let Some(ended) = self.answers.take_in(ticket, outcome) else { return };
        match ended.route {
            Route::About => self.take_about(),
            Route::Search => self.is_source_slow |= self.is_loading && self.now - ended.asked_at > QUICK_MS,
            Route::Item if ended.is_needed => self.effects.extend(failure.map(Effect::ReportError)),
            _ => {}
        }
        // A failure that nothing waits for must not be shown to whatever next does.
        self.answers.forget_old(self.now);
    }

    fn take_about(&mut self) {
        let about = match self.source_about() {
            Load::Ready(about) => self.setup.fixed.leaves(about),
            _ => Default::default(),
        };
        // If it could not be had at first, the records that came then may be of any build.
        let may_differ = !self.about.build.is_empty() || self.has_lacked_about;
        self.has_lacked_about |= matches!(self.source_about(), Load::Failed(_));
        if may_differ && self.about.build != about.build {
            self.answers.forget_records();
            self.has_seen_rebuild = true;
        }
        if !about.build.is_empty() {
            self.start_timer(Timer::Watch);
        }
        if about != *self.about {
            self.about = Rc::new(about);
            self.make_lists();
        }
    }

    fn look_for_new_build(&mut self) {
        if !self.is_hidden && !self.about.build.is_empty() {
            self.fetch(self.about_request());
        }
    }

    fn elapse(&mut self, ticket: Ticket) {
        match self.timers.elapse(ticket) {
            Some(Timer::Search) => self.search_as_typed(),
            Some(Timer::Complete) => self.complete(),
            Some(Timer::Settle) => self.settled.settle(),
            Some(Timer::GoBack) => self.close(false),
            Some(Timer::Watch) => self.look_for_new_build(),
            None => {}
        }
    }
}

/// Whether it shows that the visitor has done with the words that they typed.
fn ends_typing(event: &Event) -> bool {
    matches!(
        event,
        Event::BoxLeft | Event::Hidden | Event::Selected(_) | Event::Linked(_) | Event::Filtered { .. }
    )
}
