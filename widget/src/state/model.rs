//! What the state holds, and the small steps that every part of it takes.

use std::rc::Rc;

use vitrine_shared::{About, Facet};

use super::answers::{Answers, Failure, Request, Ticket};
use super::completions::Completions;
use super::event::{BoxState, Effect, Step};
use super::found::Page;
use super::settled::Settled;
use super::setup::Setup;
use super::timers::{Timer, Timers};
use super::trail::Trail;
use crate::view::View;

#[derive(Clone, Default, PartialEq)]
pub enum Outcome {
    #[default]
    Waiting,
    Invitation,
    Found(Rc<Page>),
    Failed(Failure),
}

/// One facet in the panel, or the timeline.
#[derive(Default)]
pub struct List {
    pub name: String,
    pub label: String,
    pub is_open: bool,
    pub find: String,
    /// How many values the visitor has asked for, or 0.
    pub size: u32,
    /// The last values that came. They stand while newer ones load.
    pub facet: Option<Rc<Facet>>,
    /// Once it has been too long to show, its search box stays.
    pub is_long: bool,
    /// The place of the value that takes the focus when more have come.
    pub focus_at: Option<usize>,
}

/// How the visitor is looking at one record.
#[derive(Clone, Default, PartialEq)]
pub struct Look {
    pub reference: String,
    pub picture: usize,
    pub is_uncovered: bool,
    pub copied: String,
}

#[derive(Default)]
pub struct State {
    pub setup: Setup,
    /// What the address says.
    pub view: View,
    /// What the source can do, less what the owner has fixed.
    pub about: Rc<About>,
    /// The old one stands while `is_loading`.
    pub outcome: Outcome,
    pub is_loading: bool,
    pub lists: Vec<List>,
    /// The year box that holds something else.
    pub bad_year: Option<&'static str>,
    pub completions: Completions,
    /// Goes up when the widget's words change.
    pub language: u32,

    /// What is in the search box.
    pub(super) draft: String,
    /// Whether the present history entry was made by typing, so that more typing replaces it.
    pub(super) is_typing: bool,
    pub(super) is_source_slow: bool,
    /// The step that has run off the page, and waits for the next one.
    pub(super) step: Option<Step>,
    pub(super) looks: Vec<Look>,
    /// What to focus once the view is drawn. Empty for nothing.
    pub(super) arrival: Option<String>,
    pub(super) settled: Settled,
    pub(super) trail: Trail,
    pub(super) answers: Answers,
    pub(super) timers: Timers,
    pub(super) is_hidden: bool,
    /// Once true, the browser's cache may hold answers of an earlier build.
    pub(super) has_seen_rebuild: bool,
    pub(super) has_lacked_about: bool,

    /// What the page was last told.
    pub(super) told_dialog: bool,
    pub(super) told_box: BoxState,

    pub(super) now: f64,
    pub(super) last_ticket: Ticket,
    pub(super) effects: Vec<Effect>,
}

impl State {
    /// For the start: the loader has drawn the box, and the visitor may have typed in it.
    pub fn with_draft(draft: String) -> Self {
        Self { draft, ..Self::default() }
    }

    pub fn page(&self) -> Option<&Rc<Page>> {
        match &self.outcome {
            Outcome::Found(page) => Some(page),
            _ => None,
        }
    }

    pub(super) fn emit(&mut self, effect: Effect) {
        self.effects.push(effect);
    }

    fn ticket(&mut self) -> Ticket {
        self.last_ticket += 1;
        self.last_ticket
    }

    pub(super) fn start_timer(&mut self, timer: Timer) {
        let ticket = self.ticket();
        self.timers.start(timer, ticket);
        self.emit(Effect::Wait { ticket, milliseconds: timer.milliseconds() });
    }

    pub(super) fn fetch(&mut self, request: Request) {
        let (ticket, is_anew) = (self.ticket(), self.has_seen_rebuild || self.answers.has(&request));
        self.answers.expect(&request, ticket, self.now);
        self.emit(Effect::Fetch { ticket, request, is_anew });
    }

    /// Makes `view` the present one, as the address has it already.
    pub(super) fn enter(&mut self, view: View, focus_key: &str) {
        if view.query != self.view.query {
            self.answers.forget_failures();
            self.bad_year = None;
        }
        // Other words find other values, so what narrowed a list is forgotten.
        if view.query.text != self.view.query.text {
            self.lists.iter_mut().for_each(|list| (list.find, list.size) = Default::default());
        }
        if view.item != self.view.item {
            self.looks.retain(|look| look.is_uncovered);
        }
        self.timers.stop(Timer::GoBack);
        (self.view, self.step, self.is_typing) = (view, None, false);
        self.arrival = Some(focus_key.into());
    }

    /// Moves to `view`, and writes it in the address.
    pub(super) fn go(&mut self, view: View, replace: bool, focus_key: &str) {
        if view != self.view {
            if replace {
                self.trail.replace(&view);
            } else {
                self.trail.push(&view);
            }
            self.emit(Effect::WriteAddress { params: view.to_params(&self.setup.start), replace });
        }
        self.enter(view, focus_key);
    }

    /// Gives up whatever is half typed, for the words of the present view.
    pub(super) fn reset_box(&mut self) {
        self.timers.stop(Timer::Search);
        self.close_completions();
        if vitrine_shared::tidy(&self.draft) != self.view.query.text {
            self.draft = self.view.query.text.clone();
            self.emit(Effect::SetBox(self.draft.clone()));
        }
    }

    pub(super) fn close_completions(&mut self) {
        self.timers.stop(Timer::Complete);
        self.completions = Completions::default();
    }
}
