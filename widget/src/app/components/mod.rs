//! What the widget draws, below the loader's search box.
//!
//! Every `view!` here starts with `class = SCOPE`. Without it Leptos turns static markup into
//! `innerHTML`, which a page that enforces Trusted Types refuses.

mod detail;
mod notices;
mod pager;
mod parts;
mod record;
mod results;
mod toolbar;

use leptos::prelude::*;

use super::store::{Outcome, Store};
use parts::replaced;

const SCOPE: &str = "v";

pub fn widget(store: Store) -> AnyView {
    let body = move || match store.outcome.get() {
        Outcome::Waiting => results::skeleton(),
        Outcome::Invitation => notices::invitation(store),
        Outcome::Failed(code) => notices::failure(store, &code),
        Outcome::Found(page) if page.results.items.is_empty() => notices::nothing_found(store, &page),
        Outcome::Found(page) => results::results(store, &page),
    };
    let is_busy = move || store.is_loading.get().to_string();
    let layout = move || if store.view.read().is_list { "list" } else { "grid" }.to_owned();
    view! { class = SCOPE,
        {toolbar::toolbar(store)}
        <div class="body" aria-busy=is_busy data-layout=layout>{replaced(body)}</div>
        {detail::dialog(store)}
    }
    .into_any()
}
