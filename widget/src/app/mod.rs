//! One mounted widget, as the loader's side sees it.

mod api;
mod components;
mod host;
mod json;
mod store;
mod watched;

use std::any::Any;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use host::Host;
use store::{STATUS_KEY, Store};

/// Freeing it unmounts the widget. Answers that arrive afterwards are dropped.
#[wasm_bindgen]
pub struct App {
    store: Store,
    owner: Owner,
    _mounted: Box<dyn Any>,
}

#[wasm_bindgen]
impl App {
    #[wasm_bindgen(constructor)]
    pub fn new(host: Host, container: web_sys::HtmlElement) -> Self {
        let owner = Owner::new_root(None);
        let store = owner.with(|| Store::new(host));
        let mounted = owner.with(|| leptos::mount::mount_to(container, move || components::widget(store)));
        Self { store, owner, _mounted: Box::new(mounted) }
    }

    /// Reads the attributes and the URL again.
    pub fn refresh(&self) {
        self.store.refresh();
    }

    /// Draws everything again, in the host's present language.
    pub fn translate(&self) {
        self.store.state().language.set(());
    }

    pub fn submit(&self, text: &str) {
        self.store.submit(text);
    }

    pub fn select(&self, index: usize) {
        self.store.select(index);
    }

    /// Sets a filter, unsets it with an empty value, or toggles a facet's value.
    pub fn change(&self, param: &str, value: &str) {
        self.store.change(param, value);
    }

    /// Sets both ends in one step of the history.
    #[wasm_bindgen(js_name = chooseYears)]
    pub fn choose_years(&self, from: &str, to: &str) {
        self.store.go(&self.store.current().changing("from", from).changing("to", to), false, "");
    }

    /// The parameters of a record's link to another `item`, or to a search.
    #[wasm_bindgen(js_name = paramsFor)]
    pub fn params_for(&self, param: &str, value: &str) -> Vec<String> {
        self.store.params(&self.store.led_to(param, value))
    }

    pub fn follow(&self, param: &str, value: &str) {
        self.store.go(&self.store.led_to(param, value), false, if param == "item" { "" } else { STATUS_KEY });
    }

    /// The visitor has paused in typing `text`.
    pub fn typed(&self, text: &str) {
        self.store.typed(text);
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self._mounted = Box::new(());
        self.owner.clone().unset_with_forced_cleanup();
    }
}
