//! One mounted widget, as the loader's side sees it. Each method is one event.

mod api;
mod components;
mod host;
mod json;
mod store;

use std::any::Any;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use crate::state::{BoxKey, Event, Setup, State};
use components::Widget;
use host::Host;
use store::Store;

/// Freeing it unmounts the widget. Answers that arrive afterwards are dropped.
#[wasm_bindgen]
pub struct App {
    store: Store,
    owner: Owner,
    mounted: Box<dyn Any>,
}

fn configured(host: &Host) -> Event {
    let setup = Setup {
        source: host.source(),
        needs_whole_records: host.needs_whole_records(),
        is_revisit: host.is_revisit(),
        ..Setup::read(&|name| host.attribute(name), &host.filter())
    };
    Event::Configured(setup.into(), host.address())
}

#[wasm_bindgen]
impl App {
    /// `in_box` is what the search box holds.
    #[wasm_bindgen(constructor)]
    pub fn new(host: Host, container: web_sys::HtmlElement, in_box: String) -> Self {
        let owner = Owner::new_root(None);
        let store = owner.with(|| Store::new(State::with_draft(in_box), host));
        store.send(configured(&store.host()));
        let mounted = owner.with(|| mount_to(container, move || view! { <Widget store /> }));
        Self { store, owner, mounted: Box::new(mounted) }
    }

    pub fn configured(&self) {
        self.store.send(configured(&self.store.host()));
    }

    #[wasm_bindgen(js_name = addressChanged)]
    pub fn address_changed(&self) {
        self.store.send(Event::AddressChanged(self.store.host().address()));
    }

    pub fn translated(&self) {
        self.store.send(Event::Translated);
    }

    #[wasm_bindgen(js_name = visibilityChanged)]
    pub fn visibility_changed(&self, is_hidden: bool) {
        self.store.send(if is_hidden { Event::Hidden } else { Event::Shown });
    }

    pub fn typed(&self, text: String) {
        self.store.send(Event::Typed(text));
    }

    pub fn submitted(&self, text: String) {
        self.store.send(Event::Submitted(text));
    }

    /// Says whether the key was for the completions.
    #[wasm_bindgen(js_name = keyPressed)]
    pub fn key_pressed(&self, name: &str) -> bool {
        let key = match name {
            _ if self.store.read(|state| state.completions.options.is_empty()) => return false,
            "ArrowDown" => BoxKey::Down,
            "ArrowUp" => BoxKey::Up,
            "Escape" => BoxKey::Escape,
            _ => return false,
        };
        self.store.send(Event::KeyPressed(key));
        true
    }

    #[wasm_bindgen(js_name = boxLeft)]
    pub fn box_left(&self) {
        self.store.send(Event::BoxLeft);
    }

    /// For a card that was clicked before the wasm had come.
    pub fn selected(&self, reference: &str) {
        components::select(self.store, reference);
    }

    pub fn elapsed(&self, ticket: u32) {
        self.store.send(Event::Elapsed(ticket));
    }

    pub fn idle(&self) {
        self.store.send(Event::Idle);
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.mounted = Box::new(());
        self.owner.clone().unset_with_forced_cleanup();
    }
}
