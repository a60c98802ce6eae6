//! The state as the components have it: they send it events, and follow the parts of it that they draw.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use leptos::either::Either;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use vitrine_shared::reading::owners_label;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;

use super::api;
use super::host::{Host, flatten};
use super::json::Json;
use crate::state::{Effect, Event, Failure, Request, State, Ticket};
use crate::view::View;

/// An attribute's value that follows the state.
pub type Following<T> = Arc<dyn Fn() -> T + Send + Sync>;

struct Inner {
    state: RefCell<State>,
    host: Host,
    watchers: RefCell<Vec<Weak<Watcher>>>,
}

/// A memo of any type at the cost of one: `Memo<T>` links its machinery again for each `T`.
struct Watcher {
    /// Takes its part of the state anew, and says whether that has changed.
    look_again: Box<dyn Fn(&State) -> bool>,
    changed: ArcTrigger,
}

/// A handle that is cheap to copy into closures. Events sent after the widget is unmounted are dropped.
#[derive(Clone, Copy)]
pub struct Store(StoredValue<Rc<Inner>, LocalStorage>);

impl Store {
    pub fn new(state: State, host: Host) -> Self {
        Self(StoredValue::new_local(Rc::new(Inner {
            state: state.into(),
            host,
            watchers: RefCell::default(),
        })))
    }

    pub fn host(self) -> Host {
        self.0.get_value().host.clone()
    }

    /// The state as it is now. Nothing is drawn again when it changes.
    pub fn read<T>(self, read: impl FnOnce(&State) -> T) -> T {
        read(&self.0.get_value().state.borrow())
    }

    pub fn send(self, event: Event) {
        let Some(inner) = self.0.try_get_value() else { return };
        let effects = inner.state.borrow_mut().handle(event, js_sys::Date::now());
        inner.host.keep_focus();
        inner.watchers.borrow_mut().retain(|watcher| {
            let Some(watcher) = watcher.upgrade() else { return false };
            if (watcher.look_again)(&inner.state.borrow()) {
                watcher.changed.notify();
            }
            true
        });
        for effect in effects {
            self.carry_out(effect, &inner.host);
        }
    }

    fn carry_out(self, effect: Effect, host: &Host) {
        match effect {
            Effect::Fetch { ticket, request, is_anew } => self.fetch(ticket, request, is_anew, host),
            Effect::Wait { ticket, milliseconds } => host.wait(ticket, milliseconds),
            Effect::WaitForIdle => host.wait_for_idle(),
            Effect::WriteAddress { params, replace } => host.write_address(flatten(params), replace),
            Effect::GoBack { steps } => host.go_back(steps),
            Effect::SetBox(text) => host.set_box(&text),
            Effect::DescribeBox(own) => {
                let active = own.active.map(completion_id).unwrap_or_default();
                host.describe_box(own.has_completions, own.is_expanded, &active, own.has_help);
            }
            Effect::ShowDialog(is_open) => host.show_dialog(is_open),
            Effect::Arrive { focus_key } => host.arrive(&focus_key),
            Effect::ReportResults(page) => {
                _ = host.report("results", &page.query.text, &page.found.original.0)
            }
            Effect::ReportSearch { text, total } => _ = host.report("searched", &text, &total.into()),
            Effect::ReportError(Failure { code, message }) => {
                _ = host.report("error", &code, &message.into())
            }
            Effect::Warn(message) => host.warn(&message),
        }
    }

    fn fetch(self, ticket: Ticket, Request { route, params }: Request, is_anew: bool, host: &Host) {
        let url = host.api_url(route.name(), flatten(params));
        let answer = move |json: Option<Json>| {
            let no_answer = Failure { code: Failure::NETWORK.into(), message: String::new() };
            self.send(Event::Answered(ticket, json.map_or(Err(no_answer), |json| json.answer_to(route))));
        };
        let promised = match host.own_answer(&url).dyn_into() {
            Ok(promise) => Some(promise),
            Err(nothing) if nothing.is_undefined() => None,
            // The loader has it already, so the first frame can show it.
            Err(json) => return answer(Some(Json(json))),
        };
        spawn_local(async move { answer(api::get(&url, promised, is_anew).await) });
    }

    fn watch(self, look_again: Box<dyn Fn(&State) -> bool>) -> Rc<Watcher> {
        let watcher = Rc::new(Watcher { look_again, changed: ArcTrigger::new() });
        self.0.get_value().watchers.borrow_mut().push(Rc::downgrade(&watcher));
        watcher
    }

    /// What `select` gives, as a function that an effect can depend on.
    fn follow<T: Clone + PartialEq + 'static>(self, select: Box<dyn Fn(&State) -> T>) -> Following<T> {
        let value = Rc::new(RefCell::new(self.read(&select)));
        let latest = value.clone();
        let watcher = self.watch(Box::new(move |state| latest.replace(select(state)) != *latest.borrow()));
        // Leptos asks for `Send`, though a page has one thread.
        let held = SendWrapper::new((watcher, value));
        Arc::new(move || {
            let (watcher, value) = &*held;
            watcher.changed.track();
            value.borrow().clone()
        })
    }

    pub fn text(self, select: impl Fn(&State) -> String + 'static) -> Following<String> {
        self.follow(Box::new(select))
    }

    /// For ARIA, whose states are spelled out.
    pub fn true_or_false(self, select: impl Fn(&State) -> bool + 'static) -> Following<String> {
        self.text(move |state| if select(state) { "true" } else { "false" }.into())
    }

    /// For a property such as `checked`, whose attribute gives only the first value.
    pub fn property(self, select: impl Fn(&State) -> JsValue + 'static) -> Following<JsValue> {
        self.follow(Box::new(select))
    }

    /// Draws what `select` gives, and draws it anew whenever that or the language changes.
    pub fn show<T: PartialEq + 'static>(
        self,
        select: impl Fn(&State) -> T + 'static,
        draw: impl Fn(&T) -> AnyView + 'static,
    ) -> AnyView {
        let value = Rc::new(RefCell::new(self.read(&select)));
        let latest = value.clone();
        self.redraw(
            Box::new(move |state| latest.replace(select(state)) != *latest.borrow()),
            Box::new(move || draw(&value.borrow())),
        )
    }

    /// Draws only while `is_wanted` says so.
    pub fn show_if(self, is_wanted: fn(&State) -> bool, draw: fn(Self) -> AnyView) -> AnyView {
        self.show(is_wanted, move |is_wanted| if *is_wanted { draw(self) } else { ().into_any() })
    }

    /// Builds anew, where Leptos would patch what is there. A browser's translator moves text nodes, so
    /// patches would be lost, and a patched `<img>` keeps its old picture.
    fn redraw(self, has_changed: Box<dyn Fn(&State) -> bool>, draw: Box<dyn Fn() -> AnyView>) -> AnyView {
        let language = std::cell::Cell::new(self.read(|state| state.language));
        let watcher = self.watch(Box::new(move |state| {
            has_changed(state) | (language.replace(state.language) != state.language)
        }));
        let (held, mut is_left) = (SendWrapper::new((watcher, draw)), false);
        let alternate = move || {
            let (watcher, draw) = &*held;
            watcher.changed.track();
            is_left = !is_left;
            if is_left { Either::Left(draw()) } else { Either::Right(draw()) }
        };
        alternate.into_any()
    }

    pub fn href(self, view: &View) -> String {
        // A piece's links lead to the search's own page, which has none of its attributes.
        self.read(|state| {
            let start = if state.setup.is_piece() { &View::default() } else { &state.setup.start };
            self.host().href(flatten(view.to_params(start)), state.about.further_language())
        })
    }

    /// For a record's text: its `own` language if it is marked, or else the collection's, or else the page's.
    pub fn lang(self, own: &str) -> String {
        self.read(|state| match (own, state.about.language.as_str()) {
            ("", "") => self.host().language(),
            ("", known) | (known, _) => known.into(),
        })
    }

    /// The word for one of the facets that the widget names, and its language.
    pub fn facet_word(self, name: &str) -> (String, String) {
        self.read(|state| match owners_label(name, &state.about) {
            Some(label) => (label.into(), self.lang("")),
            None => (self.say(name), self.say("locale")),
        })
    }

    pub fn say(self, key: &str) -> String {
        self.say_text(key, "")
    }

    pub fn say_text(self, key: &str, text: &str) -> String {
        self.host().say(key, 0, 0, text)
    }

    pub fn say_number(self, key: &str, n: u32) -> String {
        self.host().say(key, n, 0, "")
    }

    /// As in "Page 2 of 5".
    pub fn say_place(self, key: &str, place: u32, total: u32) -> String {
        self.host().say(key, place, total, "")
    }
}

pub fn completion_id(index: usize) -> String {
    ["completion-", &index.to_string()].concat()
}
