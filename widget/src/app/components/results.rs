//! A page of results. Its cards are drawn by `web/cards.ts`.

use leptos::prelude::AnyView;

use super::element::{element, group, held, nothing, replaced};
use super::pager;
use super::parts::{block, link, paragraph};
use crate::app::json::Json;
use crate::app::store::{Page, Store};
use crate::view::View;

const SKELETON_CARDS: usize = 12;

pub fn skeleton() -> AnyView {
    block("skeleton", (0..SKELETON_CARDS).map(|_| element("div").empty()).collect())
}

/// What a visitor should know about how far to trust the page.
pub fn notes(store: Store, page: &Page) -> AnyView {
    let mut views = Vec::new();
    if page.results.stale {
        views.push(paragraph("note", store.say("stale")));
    }
    for message in &page.results.warnings {
        // A source that failed starts the message with its label.
        let label = message.split_once(": ").map_or("", |(label, _)| label);
        views.push(paragraph(
            "note",
            store.say_with(if label.is_empty() { "incomplete" } else { "sourceMissing" }, 0, 0, label),
        ));
    }
    views.extend(loosening(store, page));
    group(views)
}

/// How the search was loosened, with the way to the exact one.
fn loosening(store: Store, page: &Page) -> Option<AnyView> {
    let results = &page.results;
    let (key, text) = match &results.loosened {
        Some(loosened) if loosened.any_word => ("anyWord", String::new()),
        Some(loosened) if !loosened.dropped.is_empty() => ("dropped", loosened.dropped.join(" ")),
        _ if !results.corrected.is_empty() => ("corrected", page.query.text.clone()),
        Some(loosened) if loosened.related == results.total => ("noneFor", page.query.text.clone()),
        _ => return None,
    };
    let exact = link(store, "exact", page.view().changing("exact", "1")).text(store.say("exact"));
    // With no match at all, the exact search has nothing to offer.
    let offer = if key == "noneFor" { nothing() } else { exact };
    let said = element("span").text(store.say_with(key, 0, 0, &text) + " ");
    Some(element("p").set("class", "note").set("part", "loosened").holding(vec![said, offer]))
}

pub fn results(store: Store, page: &Page) -> AnyView {
    // In another language, they are drawn again.
    store.state().language.get();
    let (cards, view) = (Json(store.host().cards(&page.json.0, &page.query.text)), page.view());
    let node = cards.member("node").0;
    let keep_linked = move || {
        store
            .host()
            .link_cards(&cards.0, store.params(&View { is_list: store.view().is_list, ..view.clone() }));
        nothing()
    };
    group(vec![notes(store, page), held(node), replaced(keep_linked), pager::pager(store, page)])
}
