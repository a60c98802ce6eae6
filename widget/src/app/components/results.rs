//! A page of results. Grid and list share this markup and differ only in CSS.

use std::rc::Rc;

use leptos::prelude::AnyView;
use vitrine_shared::Item;

use super::element::{element, group};
use super::pager;
use super::parts::{block, frame, lines, link_with, paragraph, title_of};
use crate::app::store::{Page, Store};
use crate::pictures::preview;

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
    for warning in &page.results.warnings {
        // A source that failed starts the message with its label.
        let label = warning.message.split_once(": ").map_or("", |(label, _)| label);
        views.push(paragraph(
            "note",
            store.say_with(if label.is_empty() { "incomplete" } else { "sourceMissing" }, 0, 0, label),
        ));
    }
    if !page.results.corrected.is_empty() {
        views.push(paragraph("note", store.say_with("corrected", 0, 0, &page.query.text)));
    }
    group(views)
}

pub fn results(store: Store, page: &Rc<Page>) -> AnyView {
    let mut cards = Vec::new();
    for (index, item) in page.results.items.iter().enumerate() {
        cards.push(card(store, page.clone(), index, item));
    }
    // Safari drops the role of a list that has no bullets.
    let list = element("ul").set("part", "results").set("role", "list").holding(cards);
    group(vec![notes(store, page), list, pager::pager(store, page)])
}

fn card(store: Store, page: Rc<Page>, index: usize, item: &Item) -> AnyView {
    let title = title_of(store, item);
    let summary = [
        ("title", title.as_str()),
        ("maker", &item.maker),
        ("date", &item.date),
        ("kind", &item.item_type),
        ("source", &item.collection),
    ];
    let caption = block("caption", lines(store, &summary, page.words()));
    // The caption names the picture, so it needs no text of its own.
    // Not sizes="auto": Chromium never frees such an image, nor the list around it.
    let picture = frame(preview(item).as_ref(), "(max-width: 34em) 45vw, 280px", "lazy", "");
    let view = page.view().showing(&item.reference);
    let link = link_with(store, "link", view, Box::new(move |view| store.select(&page, index, view)));
    element("li")
        .set("part", "item")
        .holding(vec![link.set("data-key", &item.reference).holding(vec![picture, caption])])
}
