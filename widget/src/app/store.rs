//! The widget's state, and every way that it changes.
//!
//! A visitor's action writes the URL. `show` then brings the screen in line with the URL, just as
//! it does on load and on Back, and never writes history itself.

use std::sync::Arc;

use leptos::prelude::*;
use vitrine_shared::{About, Item, Query, Results};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use super::api::{self, Failure};
use super::host::{Host, flatten, pair_up};
use crate::paging::last_page;
use crate::view::View;

/// A source that once takes longer than this is no longer searched while the visitor types.
const QUICK_MS: f64 = 700.0;

pub const STATUS_KEY: &str = "status";

pub struct Page {
    pub query: Query,
    pub results: Results,
    json: JsValue,
}

#[derive(Clone)]
pub enum Outcome {
    Waiting,
    Invitation,
    Found(Arc<Page>),
    Failed(String),
}

#[derive(Clone)]
pub enum Detail {
    Closed,
    Loading,
    Open(Arc<Item>),
    Failed(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Previous,
    Next,
}

/// What no component draws.
#[derive(Default)]
struct Workings {
    /// The URLs last asked for. An answer to any other is late, and is dropped.
    about_url: String,
    search_url: String,
    item_url: String,
    is_typing: bool,
    is_slow: bool,
    /// What to focus once the results are drawn.
    focus_key: String,
    /// The step that ran off the page, and opens an item of the next one.
    step: Option<Step>,
}

#[derive(Clone, Copy)]
pub struct Store {
    pub view: RwSignal<View>,
    pub about: RwSignal<About>,
    pub outcome: RwSignal<Outcome>,
    pub detail: RwSignal<Detail>,
    pub is_loading: RwSignal<bool>,
    pub language: Trigger,
    host: StoredValue<Host>,
    workings: StoredValue<Workings>,
}

impl Store {
    pub fn new(host: Host) -> Self {
        Self {
            view: RwSignal::default(),
            about: RwSignal::default(),
            outcome: RwSignal::new(Outcome::Waiting),
            detail: RwSignal::new(Detail::Closed),
            is_loading: RwSignal::new(false),
            language: Trigger::new(),
            host: StoredValue::new(host),
            workings: StoredValue::default(),
        }
    }

    pub fn host(self) -> Host {
        self.host.get_value()
    }

    pub fn say(self, key: &str) -> String {
        self.say_with(key, 0, 0, "")
    }

    pub fn say_with(self, key: &str, n: u32, total: u32, text: &str) -> String {
        self.language.track();
        self.host().say(key, n, total, text)
    }

    pub fn current(self) -> View {
        self.view.get_untracked()
    }

    pub fn href(self, view: &View) -> String {
        self.host().href(self.params(view))
    }

    fn start(self) -> View {
        let host = self.host();
        View::from_attributes(&|name| host.attribute(name))
    }

    fn params(self, view: &View) -> Vec<String> {
        flatten(view.to_params(&self.start()))
    }

    fn page(self) -> Option<Arc<Page>> {
        match self.outcome.get_untracked() {
            Outcome::Found(page) => Some(page),
            _ => None,
        }
    }

    /// False too once the widget is unmounted, which makes it the guard to use after every await.
    fn still(self, test: impl FnOnce(&Workings) -> bool) -> bool {
        self.workings.try_with_value(test).unwrap_or(false)
    }

    pub fn refresh(self) {
        self.workings.write_value().is_typing = false;
        self.show();
    }

    pub fn submit(self, text: &str) {
        let view = self.current();
        let is_typing = self.workings.read_value().is_typing;
        if matches!(self.outcome.get_untracked(), Outcome::Failed(_)) {
            self.workings.write_value().search_url.clear();
        }
        self.go(&view.searching(text, &view.query.item_type), is_typing, "");
    }

    pub fn typed(self, text: &str) {
        let current = self.current();
        let view = current.searching(text, &current.query.item_type);
        let About { search_as_you_type, min_query_length, .. } = self.about.get_untracked();
        let Workings { is_slow, is_typing, .. } = *self.workings.read_value();
        let length = view.query.text.chars().count() as u32;
        let quote_is_open = text.chars().filter(|c| matches!(c, '"' | '“' | '”')).count() % 2 == 1;
        let is_ready = length == 0 || (length >= min_query_length.max(2) && !quote_is_open);
        if search_as_you_type.unwrap_or(!is_slow) && is_ready && view.query.text != current.query.text {
            // A run of typing makes one history entry.
            self.workings.write_value().is_typing = true;
            self.host().navigate(self.params(&view), is_typing);
            self.show();
        }
    }

    /// Moves to `view`, then focuses the element with `focus_key`, if that is not empty.
    pub fn go(self, view: &View, replace: bool, focus_key: &str) {
        self.workings.write_value().focus_key = focus_key.to_owned();
        self.host().navigate(self.params(view), replace);
        self.refresh();
    }

    pub fn retry(self) {
        let mut workings = self.workings.write_value();
        workings.search_url.clear();
        workings.item_url.clear();
        workings.focus_key = STATUS_KEY.into();
        drop(workings);
        self.show();
    }

    pub fn select(self, page: &Page, index: usize) {
        if let Some(item) = page.results.items.get(index)
            && self.host().report_select(&page.json, index)
        {
            self.go(&self.view_of(page).showing(&item.reference), false, "");
        }
    }

    /// The view that shows `page`, which may be the old results still standing.
    pub fn view_of(self, page: &Page) -> View {
        View { query: page.query.clone(), ..self.view.get() }
    }

    pub fn close(self) {
        let view = self.current();
        if view.item.is_empty() {
            return;
        }
        self.workings.write_value().step = None;
        if !self.host().back_to(self.params(&view.showing(""))) {
            self.go(&view.showing(""), false, &view.item);
        }
    }

    /// The open item's place among all the results, from 1, and how many there are.
    pub fn position(self) -> Option<(u32, u32)> {
        let (Outcome::Found(page), view) = (self.outcome.get(), self.view.get()) else { return None };
        let index = page.results.items.iter().position(|item| item.reference == view.item)?;
        Some((page.query.offset() as u32 + index as u32 + 1, page.results.total))
    }

    pub fn step(self, step: Step) {
        let (Some(page), Some((position, total))) = (self.page(), self.position()) else { return };
        let wanted = if step == Step::Next { position + 1 } else { position - 1 };
        if !(1..=total).contains(&wanted) {
            return;
        }
        let view = self.current();
        let index = (wanted - 1).wrapping_sub(page.query.offset() as u32);
        match page.results.items.get(index as usize) {
            Some(item) => self.go(&view.showing(&item.reference), true, ""),
            None => {
                self.workings.write_value().step = Some(step);
                let number = if step == Step::Next { page.query.page + 1 } else { page.query.page - 1 };
                self.go(&view.on_page(number).showing(&view.item), true, "");
            }
        }
    }

    fn show(self) {
        let host = self.host();
        let view = self.start().with_params(&pair_up(host.params()));
        if !self.workings.read_value().is_typing && view.query != self.current().query {
            host.set_input(&view.query.text);
        }
        self.view.set(view.clone());

        let about_url = host.api_url("about", Vec::new());
        if self.workings.read_value().about_url != about_url {
            self.workings.write_value().about_url.clone_from(&about_url);
            spawn_local(self.load_about(about_url));
        }
        let url = self.search_url(&view.query);
        if self.workings.read_value().search_url != url {
            self.workings.write_value().search_url.clone_from(&url);
            self.is_loading.set(true);
            spawn_local(self.load_results(view.query, url));
        } else if !self.is_loading.get_untracked() {
            self.settle();
        }
        self.show_detail();
    }

    fn search_url(self, query: &Query) -> String {
        self.host().api_url("search", flatten(query.to_params()))
    }

    fn settle(self) {
        let key = std::mem::take(&mut self.workings.write_value().focus_key);
        self.host().settle(&key);
    }

    async fn load_about(self, url: String) {
        let Some(host) = self.host.try_get_value() else { return };
        let about = api::get(&host, &url).await.and_then(|json| api::parse(&json));
        if self.still(|workings| workings.about_url == url) {
            match about {
                Ok(about) => self.about.set(about),
                // Asked for again with the next search.
                Err(_) => self.workings.write_value().about_url.clear(),
            }
        }
    }

    async fn load_results(self, query: Query, url: String) {
        let Some(host) = self.host.try_get_value() else { return };
        let started = js_sys::Date::now();
        let outcome = search(&host, query, &url).await;
        if js_sys::Date::now() - started > QUICK_MS {
            self.workings.try_update_value(|workings| workings.is_slow = true);
        }
        if !self.still(|workings| workings.search_url == url) {
            return;
        }
        let (step, view) = (self.workings.write_value().step.take(), self.current());
        if let Ok(Outcome::Found(page)) = &outcome {
            let last = last_page(page.results.total, page.query.per_page);
            if page.query.page > last {
                return self.go(&view.on_page(last).showing(&view.item), true, "");
            }
        }
        self.is_loading.set(false);
        self.outcome
            .set(outcome.as_ref().map_or_else(|failure| Outcome::Failed(failure.code.clone()), Clone::clone));
        self.show_detail();
        self.settle();
        // Last, since a listener may do anything to the element.
        match outcome {
            Ok(Outcome::Found(page)) => {
                let items = &page.results.items;
                if let Some(item) =
                    step.and_then(|step| if step == Step::Next { items.first() } else { items.last() })
                {
                    self.go(&view.showing(&item.reference), true, "");
                }
                self.fetch_ahead(&page);
                host.report_results(&page.query.text, &page.json);
            }
            Ok(_) => {}
            Err(failure) => host.report_error(&failure.code, &failure.message, &url),
        }
    }

    fn fetch_ahead(self, page: &Page) {
        let host = self.host();
        let is_last = page.query.page >= last_page(page.results.total, page.query.per_page);
        if !is_last && !self.workings.read_value().is_typing && !host.saves_data() {
            let url = self.search_url(&Query { page: page.query.page + 1, ..page.query.clone() });
            spawn_local(async move { drop(api::get(&host, &url).await) });
        }
    }

    /// Shows the item from the results at once where they hold it, and asks for it only if need be.
    fn show_detail(self) {
        let (host, reference) = (self.host(), self.current().item);
        let listed = self
            .page()
            .and_then(|page| page.results.items.iter().find(|item| item.reference == reference).cloned());
        let url = match &listed {
            _ if reference.is_empty() => String::new(),
            // The results may yet bring it.
            None if self.is_loading.get_untracked() => {
                if matches!(self.detail.get_untracked(), Detail::Closed) {
                    self.detail.set(Detail::Loading);
                }
                return self.workings.write_value().item_url.clear();
            }
            _ => host.api_url("item", vec!["ref".into(), reference.clone()]),
        };
        if !url.is_empty() && self.workings.read_value().item_url == url {
            return;
        }
        self.workings.write_value().item_url.clone_from(&url);
        if !url.is_empty() && listed.as_ref().is_none_or(|item| item.brief) {
            spawn_local(self.load_item(url.clone()));
        }
        self.detail.set(match listed {
            _ if url.is_empty() => Detail::Closed,
            Some(item) => Detail::Open(Arc::new(item)),
            None => Detail::Loading,
        });
    }

    async fn load_item(self, url: String) {
        let Some(host) = self.host.try_get_value() else { return };
        let item = api::get(&host, &url).await.and_then(|json| api::parse(&json));
        if !self.still(|workings| workings.item_url == url) {
            return;
        }
        match item {
            Ok(item) => self.detail.set(Detail::Open(Arc::new(item))),
            Err(failure) => {
                // The brief record is better than an error, unless the item is gone.
                if failure.code == "not_found" || !matches!(self.detail.get_untracked(), Detail::Open(_)) {
                    self.detail.set(Detail::Failed(failure.code.clone()));
                }
                host.report_error(&failure.code, &failure.message, &url);
            }
        }
    }
}

async fn search(host: &Host, query: Query, url: &str) -> Result<Outcome, Failure> {
    if query.text.is_empty() {
        let about: About = api::parse(&api::get(host, &host.api_url("about", Vec::new())).await?)?;
        if !about.browse {
            return Ok(Outcome::Invitation);
        }
    }
    let json = api::get(host, url).await?;
    Ok(Outcome::Found(Arc::new(Page { results: api::parse(&json)?, query, json })))
}
