//! The place of the filters, which `web/filters.ts` draws once it has loaded, and the chips that undo them.

use leptos::prelude::AnyView;

use super::element::{group, held, nothing, replaced};
use super::parts::{block, link};
use crate::app::host::flatten;
use crate::app::store::{Outcome, Store};

pub const PANEL_ID: &str = "filters";

pub fn are_offered(store: Store) -> bool {
    store.about();
    store.host().offers_filters()
}

pub fn panel(store: Store) -> AnyView {
    if !are_offered(store) {
        return nothing();
    }
    store.state().language.get();
    let show_choices = move || {
        store.host().show_choices(flatten(store.view().query.to_params()));
        nothing()
    };
    let show_counts = move || {
        if let Outcome::Found(page) = store.state().outcome.get() {
            store.host().show_counts(flatten(page.view().on_page(1).query.to_params()), &page.json.0);
        }
        nothing()
    };
    group(vec![held(store.host().panel()), replaced(show_choices), replaced(show_counts)])
}

pub fn chips(store: Store) -> AnyView {
    let (view, mut chips) = (store.view(), Vec::new());
    for (name, value) in view.query.to_params() {
        let Some(text) = store.host().filter_name(&name, &value) else { continue };
        let undone = view.changing(&name, if name.starts_with("f.") { &value } else { "" });
        let chip = link(store, "chip filter", undone);
        chips.push(chip.set("aria-label", &store.say_with("remove", 0, 0, &text)).text(text));
    }
    if chips.len() > 1 {
        chips.push(link(store, "chip clear", view.unfiltered()).text(store.say("clear")));
    }
    if chips.is_empty() { nothing() } else { block("chips chosen", chips) }
}
