//! The count, the type filter and the choice of layout.

use leptos::prelude::*;

use super::SCOPE;
use super::parts::{block, nothing, replaced};
use crate::app::store::{Outcome, STATUS_KEY, Store};
use crate::paging::last_page;
use crate::view::View;

pub fn toolbar(store: Store) -> AnyView {
    // One element throughout, since only a change inside a live region is announced.
    let status = view! { class = SCOPE,
        <p part="status" role="status" tabindex="-1" data-key=STATUS_KEY>{replaced(move || status(store))}</p>
    };
    // Memos, so that a control is not rebuilt, and so robbed of focus, by its own use.
    let has_results =
        Memo::new(move |_| matches!(&*store.outcome.read(), Outcome::Found(page) if page.results.total > 0));
    let layouts = move || match has_results.get() {
        true => layouts(store),
        false => nothing(),
    };
    let controls = block("controls", vec![replaced(move || type_filter(store)), replaced(layouts)]);
    block("toolbar", vec![status.into_any(), controls])
}

fn status(store: Store) -> AnyView {
    let (class, text, page_of) = match store.outcome.get() {
        Outcome::Waiting => ("", store.say("searching"), None),
        Outcome::Invitation | Outcome::Failed(_) => return nothing(),
        Outcome::Found(page) => {
            let (total, text) = (page.results.total, &page.query.text);
            let key = match (total, text.is_empty()) {
                (0, true) => "none",
                (0, false) => "noneFor",
                (_, true) => "results",
                (_, false) => "resultsFor",
            };
            let last = last_page(total, page.query.per_page);
            let page_of = (last > 1).then(|| store.say_with("pageOf", page.query.page, last, ""));
            // With nothing found, the notice below shows the same words.
            (if total == 0 { "unseen" } else { "count" }, store.say_with(key, total, 0, text), page_of)
        }
    };
    let span = |class: &'static str, text: String| {
        view! { class = SCOPE, <span class=class>{text}</span> }.into_any()
    };
    let mut spans = vec![span(class, text)];
    spans.extend(page_of.map(|page_of| span("quiet", [" ", &page_of].concat())));
    spans.into_any()
}

fn type_filter(store: Store) -> AnyView {
    let mut types = store.about.get().types;
    let chosen = store.current().query.item_type;
    if !chosen.is_empty() && !types.contains(&chosen) {
        types.push(chosen);
    }
    if types.is_empty() {
        return nothing();
    }
    let option = move |value: String| {
        let label = if value.is_empty() { store.say("allTypes") } else { value.clone() };
        let own = value.clone();
        let is_chosen = move || store.view.read().query.item_type == own;
        view! { class = SCOPE, <option value=value prop:selected=is_chosen>{label}</option> }.into_any()
    };
    let options: Vec<AnyView> = [String::new()].into_iter().chain(types).map(option).collect();
    let on_change = move |event| {
        let view = store.current();
        store.go(&view.searching(&view.query.text, &event_target_value(&event)), false, "");
    };
    view! { class = SCOPE,
        <span class="select" part="facets">
            <select part="type" data-key="type" aria-label=store.say("type") on:change=on_change>{options}</select>
        </span>
    }
    .into_any()
}

fn layouts(store: Store) -> AnyView {
    let choice = |name: &'static str| {
        let is_list = name == "list";
        let is_pressed = move || (store.view.read().is_list == is_list).to_string();
        let choose = move |_| store.go(&View { is_list, ..store.current() }, true, "");
        let label = store.say(name);
        view! { class = SCOPE,
            <button type="button" class=name part="layout" title=label.clone() aria-label=label aria-pressed=is_pressed on:click=choose></button>
        }
        .into_any()
    };
    block("layouts", vec![choice("grid"), choice("list")])
}
