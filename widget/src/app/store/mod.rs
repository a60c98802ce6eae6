//! The widget's state.
//!
//! A visitor's action (`actions`) writes the URL. `loading` then brings the state in line with the
//! URL, just as it does on load and on Back, and the components draw the state.

mod actions;
mod loading;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use leptos::prelude::{GetValue, LocalStorage, StoredValue};
use vitrine_shared::{About, Query};

use super::host::{Host, flatten};
use super::json::{Json, Outline};
use super::watched::Watched;
use crate::view::View;

/// The `data-key` of the count, where focus goes when the results change under it.
pub const STATUS_KEY: &str = "status";

pub struct Page {
    pub query: Query,
    pub results: Outline,
    /// How many results come before this page, and the last page's number.
    pub offset: u32,
    pub last: u32,
    pub json: Json,
}

#[derive(Clone, Default)]
pub enum Outcome {
    #[default]
    Waiting,
    Invitation,
    Found(Rc<Page>),
    Failed(String),
}

#[derive(Clone, Default)]
pub enum Detail {
    #[default]
    Closed,
    Loading,
    Open(Json),
    Failed(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Previous,
    Next,
}

#[derive(Default)]
pub struct State {
    view: Watched<View>,
    about: Watched<Rc<About>>,
    pub outcome: Watched<Outcome>,
    pub detail: Watched<Detail>,
    pub is_loading: Watched<bool>,
    pub language: Watched<()>,
    /// These two change less often than what they come from, so controls that hold the focus stay.
    pub has_results: Watched<bool>,
    pub is_open: Watched<bool>,

    /// The URLs last asked for. An answer to any other is late, and is dropped.
    about_url: RefCell<String>,
    search_url: RefCell<String>,
    item_url: RefCell<String>,
    is_typing: Cell<bool>,
    is_slow: Cell<bool>,
    /// What to focus once the results are drawn.
    focus_key: Cell<String>,
    /// The step that ran off the page, and opens an item of the next one.
    step: Cell<Option<Step>>,
}

/// A handle that is cheap to copy into closures. It is dead once the widget is unmounted.
#[derive(Clone, Copy)]
pub struct Store(StoredValue<(Rc<State>, Host), LocalStorage>);

impl Page {
    fn index_of(&self, reference: &str) -> Option<usize> {
        self.results.references.iter().position(|own| own == reference)
    }

    /// The words that were really searched for.
    pub fn words(&self) -> &str {
        if self.results.corrected.is_empty() { &self.query.text } else { &self.results.corrected }
    }

    /// The view of this page, which may be the old results still standing.
    pub fn view(&self) -> View {
        View { query: self.query.clone(), ..View::default() }
    }
}

impl State {
    fn set_outcome(&self, outcome: Outcome) {
        self.has_results.set_if_changed(matches!(&outcome, Outcome::Found(page) if page.results.total > 0));
        self.outcome.set(outcome);
    }

    fn set_detail(&self, detail: Detail) {
        self.is_open.set_if_changed(!matches!(detail, Detail::Closed));
        self.detail.set(detail);
    }

    fn page(&self) -> Option<Rc<Page>> {
        match self.outcome.peek() {
            Outcome::Found(page) => Some(page),
            _ => None,
        }
    }
}

impl Store {
    pub fn new(host: Host) -> Self {
        Self(StoredValue::new_local((Rc::default(), host)))
    }

    /// `None` once unmounted, so this is the way in after every await.
    pub fn if_mounted(self) -> Option<(Rc<State>, Host)> {
        self.0.try_get_value()
    }

    pub fn state(self) -> Rc<State> {
        self.0.get_value().0
    }

    pub fn host(self) -> Host {
        self.0.get_value().1
    }

    pub fn about(self) -> Rc<About> {
        self.state().about.get()
    }

    pub fn view(self) -> View {
        self.state().view.get()
    }

    /// The view, for code that need not run again when it changes.
    pub fn current(self) -> View {
        self.state().view.peek()
    }

    pub fn say(self, key: &str) -> String {
        self.say_with(key, 0, 0, "")
    }

    pub fn say_with(self, key: &str, n: u32, total: u32, text: &str) -> String {
        self.state().language.get();
        self.host().say(key, n, total, text)
    }

    pub fn href(self, view: &View) -> String {
        self.host().href(self.params(view))
    }

    /// The open item's place among all the results, from 1, and how many there are.
    pub fn position(self) -> Option<(u32, u32)> {
        let (Outcome::Found(page), view) = (self.state().outcome.get(), self.view()) else { return None };
        let index = page.index_of(&view.item)?;
        Some((page.offset + index as u32 + 1, page.results.total))
    }

    fn start(self) -> View {
        let host = self.host();
        View::from_attributes(&|name| host.attribute(name))
    }

    pub fn params(self, view: &View) -> Vec<String> {
        flatten(view.to_params(&self.start()))
    }
}
