//! A page of results. Grid and list share this markup and differ only in CSS.

use std::rc::Rc;

use leptos::prelude::AnyView;
use vitrine_shared::Item;

use super::element::{element, group, nothing};
use super::pager;
use super::parts::{block, frame, lines, link, link_with, paragraph, title_of};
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

pub fn results(store: Store, page: &Rc<Page>) -> AnyView {
    let (mut matches, mut related) = (Vec::new(), Vec::new());
    let loosened = page.results.loosened.clone().unwrap_or_default();
    let related_words = loosened.related_words.join(", ");
    let first_related = page.results.total.saturating_sub(loosened.related).saturating_sub(page.offset);
    for (index, item) in page.results.items.iter().enumerate() {
        match index < first_related as usize {
            true => matches.push(card(store, page.clone(), index, item, page.words())),
            false => related.push(card(store, page.clone(), index, item, &related_words)),
        }
    }
    let mut views = vec![notes(store, page)];
    for (cards, is_related) in [(matches, false), (related, true)] {
        if is_related && !cards.is_empty() {
            let heading = store.say_with(
                if related_words.is_empty() { "related" } else { "relatedWords" },
                0,
                0,
                &related_words,
            );
            views.push(element("h2").set("part", "related-heading").text(heading));
        }
        if !cards.is_empty() {
            // Safari drops the role of a list that has no bullets.
            views.push(element("ul").set("part", "results").set("role", "list").holding(cards));
        }
    }
    views.push(pager::pager(store, page));
    group(views)
}

fn card(store: Store, page: Rc<Page>, index: usize, item: &Item, words: &str) -> AnyView {
    let title = title_of(store, item);
    let summary = [
        ("title", title.as_str()),
        ("maker", &item.maker),
        ("date", &item.date),
        ("kind", &item.item_type),
        ("source", &item.collection),
    ];
    let caption = block("caption", lines(store, &summary, words));
    // The caption names the picture, so it needs no text of its own.
    // Not sizes="auto": Chromium never frees such an image, nor the list around it.
    let picture = frame(preview(item).as_ref(), "(max-width: 34em) 45vw, 280px", "lazy", "");
    let view = page.view().showing(&item.reference);
    let link = link_with(store, "link", view, Box::new(move |view| store.select(&page, index, view)));
    element("li")
        .set("part", "item")
        .holding(vec![link.set("data-key", &item.reference).holding(vec![picture, caption])])
}
