//! Numbered paging.

use leptos::prelude::*;

use super::SCOPE;
use super::parts::{Link, nothing};
use crate::app::store::{Page, STATUS_KEY, Store};
use crate::paging::{last_page, page_numbers};

pub fn pager(store: Store, page: &Page) -> AnyView {
    let (current, last) = (page.query.page, last_page(page.results.total, page.query.per_page));
    if last == 1 {
        return nothing();
    }
    let view = untrack(|| store.view_of(page));
    let link = |part: &'static str, number: u32, text: String, label: Option<String>| {
        let key = label.clone().unwrap_or_else(|| part.to_owned());
        Link { key, label, ..Link::to(store, part, view.on_page(number), STATUS_KEY) }
            .around(store, vec![text.into_any()])
    };
    let fixed = |part: &'static str, current: Option<&'static str>, text: String| {
        view! { class = SCOPE, <span part=part aria-current=current>{text}</span> }.into_any()
    };
    let numeral = |number| store.say_with("number", number, 0, "");

    let mut links = Vec::new();
    if current > 1 {
        links.push(link("previous", current - 1, store.say("previous"), None));
    }
    links.extend(page_numbers(current, last).into_iter().map(|number| match number {
        None => fixed("gap", None, "…".into()),
        Some(number) if number == current => fixed("page current", Some("page"), numeral(number)),
        Some(number) => link("page", number, numeral(number), Some(store.say_with("page", number, 0, ""))),
    }));
    if current < last {
        links.push(link("next", current + 1, store.say("next"), None));
    }
    view! { class = SCOPE, <nav part="pager" aria-label=store.say("pages")>{links}</nav> }.into_any()
}
