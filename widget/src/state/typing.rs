//! The search box: typing, its pauses, and its completions.

use vitrine_shared::Query;

use super::answers::{Body, Load, Request, Route};
use super::completions::Completions;
use super::event::{BoxState, Effect};
use super::model::State;
use super::timers::Timer;

/// Three letters, or one Chinese character. Fewer would mostly find nothing.
const SHORTEST_TYPED_BYTES: usize = 3;

impl State {
    pub(super) fn type_in(&mut self, text: String) {
        self.draft = text;
        self.timers.stop(Timer::Settle);
        self.start_timer(Timer::Search);
        if self.about.suggest && Completions::suit(&self.draft) {
            self.completions.active = None;
            self.start_timer(Timer::Complete);
        } else {
            self.close_completions();
        }
    }

    pub(super) fn search_as_typed(&mut self) {
        let view = self.view.searching(&self.draft);
        let text = &view.query.text;
        let quote_is_open = text.chars().filter(|c| matches!(c, '"' | '“' | '”')).count() % 2 == 1;
        let is_long_enough =
            text.len() >= SHORTEST_TYPED_BYTES && text.chars().count() as u32 >= self.about.min_query_length;
        let is_ready = text.is_empty() || (is_long_enough && !quote_is_open);
        if self.about.search_as_you_type.unwrap_or(!self.is_source_slow)
            && is_ready
            && *text != self.view.query.text
        {
            self.settled.begin(text);
            // A run of typing makes one history entry.
            self.go(view, self.is_typing, "");
            self.is_typing = true;
        }
        self.start_timer(Timer::Settle);
    }

    /// A completion that is marked stands for what was typed.
    pub(super) fn submit(&mut self, typed: String) {
        let view = self.view.searching(self.completions.chosen().unwrap_or(&typed));
        self.draft = typed;
        self.answers.forget_failures();
        self.settled.begin(&view.query.text);
        self.settled.settle();
        self.go(view, self.is_typing, "");
        self.reset_box();
    }

    pub(super) fn complete(&mut self) {
        let Query { page, per_page, sort, exact, .. } = Query::default();
        let within =
            self.narrowed(&Query { page, per_page, sort, exact, ..self.view.searching(&self.draft).query });
        self.completions.request = within.map(|query| Request::new(Route::Suggest, &query));
    }

    pub(super) fn show_completions(&mut self) {
        match self.completions.request.as_ref().map(|request| self.answers.get(request)) {
            Some(Load::Ready(Body::Completions(options))) => {
                self.completions = Completions { options: options.clone(), ..Completions::default() };
            }
            // Nobody asked for them, and the search itself reports any fault.
            Some(Load::Failed(_)) => self.completions = Completions::default(),
            _ => {}
        }
        let described = BoxState {
            has_help: self.about.syntax,
            has_completions: self.about.suggest,
            is_expanded: !self.completions.options.is_empty(),
            active: self.completions.active,
        };
        if described != self.told_box {
            self.told_box = described;
            self.emit(Effect::DescribeBox(described));
        }
    }
}
