//! What a visitor can do.

use super::{Outcome, STATUS_KEY, Step, Store};
use crate::view::View;

/// Three letters, or one Chinese character. Fewer would mostly find nothing.
const SHORTEST_TYPED_BYTES: usize = 3;

impl Store {
    /// Reads the attributes and the URL again.
    pub fn refresh(self) {
        self.state().is_typing.set(false);
        self.show();
    }

    /// Moves to `view`, then focuses the element with `focus_key`, if that is not empty.
    pub fn go(self, view: &View, replace: bool, focus_key: &str) {
        self.state().focus_key.set(focus_key.to_owned());
        self.host().navigate(self.params(view), replace);
        self.refresh();
    }

    pub fn submit(self, text: &str) {
        let (state, view) = (self.state(), self.current());
        if matches!(state.outcome.peek(), Outcome::Failed(_)) {
            state.search_url.take();
        }
        self.go(&view.searching(text), state.is_typing.get(), "");
    }

    /// See [`View::changing`].
    pub fn change(self, name: &str, value: &str) {
        self.go(&self.current().changing(name, value), false, "");
    }

    pub fn typed(self, text: &str) {
        let (state, current, about) = (self.state(), self.current(), self.about());
        let view = current.searching(text);
        let length = view.query.text.chars().count() as u32;
        let quote_is_open = text.chars().filter(|c| matches!(c, '"' | '“' | '”')).count() % 2 == 1;
        let is_ready = length == 0
            || (length >= about.min_query_length
                && view.query.text.len() >= SHORTEST_TYPED_BYTES
                && !quote_is_open);
        if about.search_as_you_type.unwrap_or(!state.is_slow.get())
            && is_ready
            && view.query.text != current.query.text
        {
            // A run of typing makes one history entry.
            self.host().navigate(self.params(&view), state.is_typing.replace(true));
            self.show();
        }
    }

    pub fn retry(self) {
        let state = self.state();
        state.search_url.take();
        state.item_url.take();
        state.focus_key.set(STATUS_KEY.into());
        self.show();
    }

    /// Opens the result at this place on the page.
    pub fn select(self, index: usize) {
        let (Some(page), is_list) = (self.state().page(), self.current().is_list) else { return };
        let Some(reference) = page.results.references.get(index) else { return };
        // The event's listener may remove the widget.
        if self.host().report_select(&page.json.0, index) && self.if_mounted().is_some() {
            self.go(&View { is_list, ..page.view().showing(reference) }, false, "");
        }
    }

    /// Where a record's link leads: to another `item`, or else to a new search that has only this parameter.
    pub fn led_to(self, param: &str, value: &str) -> View {
        let view = self.current();
        match param {
            "item" => view.showing(value),
            _ => view.searching("").unfiltered().changing(param, value),
        }
    }

    pub fn close(self) {
        let view = self.current();
        self.state().step.take();
        if !view.item.is_empty() && !self.host().back_to(self.params(&view.showing(""))) {
            self.go(&view.showing(""), false, &view.item);
        }
    }

    pub fn step(self, step: Step) {
        let state = self.state();
        let (Some(page), Some((position, total))) = (state.page(), self.position()) else { return };
        let moved = |number: u32| if step == Step::Next { number + 1 } else { number - 1 };
        if !(1..=total).contains(&moved(position)) {
            return;
        }
        let view = self.current();
        let index = (moved(position) - 1).wrapping_sub(page.offset);
        match page.results.references.get(index as usize) {
            Some(reference) => self.go(&view.showing(reference), true, ""),
            None => {
                state.step.set(Some(step));
                self.go(&view.on_page(moved(page.query.page)).showing(&view.item), true, "");
            }
        }
    }
}
