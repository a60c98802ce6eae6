//! A page of results. Grid and list share this markup and differ only in CSS.

use std::sync::Arc;

use leptos::prelude::*;
use vitrine_shared::Item;

use super::parts::{Link, block, frame, line, marked, paragraph, title_of};
use super::{SCOPE, pager};
use crate::app::store::{Page, Store};
use crate::pictures::preview;

const SKELETON_CARDS: usize = 12;

pub fn skeleton() -> AnyView {
    block("skeleton", (0..SKELETON_CARDS).map(|_| block("", Vec::new())).collect())
}

pub fn results(store: Store, page: &Arc<Page>) -> AnyView {
    let mut views = Vec::new();
    for (applies, key) in [(page.results.stale, "stale"), (!page.results.warnings.is_empty(), "incomplete")] {
        if applies {
            views.push(paragraph("note", store.say(key)));
        }
    }
    let cards: Vec<AnyView> =
        page.results.items.iter().enumerate().map(|(index, item)| card(store, page, index, item)).collect();
    // Safari drops the role of a list that has no bullets.
    views.push(view! { class = SCOPE, <ul part="results" role="list">{cards}</ul> }.into_any());
    views.push(pager::pager(store, page));
    views.into_any()
}

fn card(store: Store, page: &Arc<Page>, index: usize, item: &Item) -> AnyView {
    let mut caption = Vec::new();
    for (part, text) in [
        ("title", &title_of(store, item)),
        ("maker", &item.maker),
        ("date", &item.date),
        ("kind", &item.item_type),
    ] {
        if !text.is_empty() {
            caption.push(line(part, marked(store, text, &page.query.text)));
        }
    }
    let (target_page, followed_page, reference) = (page.clone(), page.clone(), item.reference.clone());
    let link = Link {
        part: "link",
        key: item.reference.clone(),
        label: None,
        target: Box::new(move || store.view_of(&target_page).showing(&reference)),
        follow: Box::new(move || store.select(&followed_page, index)),
    };
    // The caption names the picture, so it needs no text of its own.
    let picture = frame(preview(item), "auto, 260px", true, String::new());
    view! { class = SCOPE, <li part="item">{link.around(store, vec![picture, block("caption", caption)])}</li> }.into_any()
}
