//! What the widget draws, below the loader's search box.

mod detail;
mod element;
mod filters;
mod notices;
mod pager;
mod parts;
mod results;
mod toolbar;

use leptos::prelude::AnyView;

use super::store::{Outcome, Store};
use element::{element, group, replaced};

pub fn widget(store: Store) -> AnyView {
    let content = move || match store.state().outcome.get() {
        Outcome::Waiting => results::skeleton(),
        Outcome::Invitation => notices::invitation(store),
        Outcome::Failed(code) => notices::failure(store, &code),
        Outcome::Found(page) if page.results.total == 0 => {
            group(vec![results::notes(store, &page), notices::nothing_found(store, &page)])
        }
        Outcome::Found(page) => results::results(store, &page),
    };
    let body = element("div")
        .set("class", "body")
        .bind_flag("aria-busy", move || store.state().is_loading.get())
        .bind("data-layout", move || if store.view().is_list { "list" } else { "grid" }.to_owned())
        .holding(vec![replaced(content)]);
    let main = parts::block("main", vec![replaced(move || filters::chips(store)), body]);
    let columns = parts::block("columns", vec![replaced(move || filters::panel(store)), main]);
    group(vec![toolbar::toolbar(store), columns, detail::dialog(store)])
}
