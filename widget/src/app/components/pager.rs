//! Numbered paging.

use leptos::prelude::AnyView;

use super::element::{element, nothing};
use super::parts::link;
use crate::app::store::{Page, Store};
use crate::paging::page_numbers;

pub fn pager(store: Store, page: &Page) -> AnyView {
    let (current, last) = (page.query.page, page.last);
    if last == 1 {
        return nothing();
    }
    let to =
        |part: &str, number, key: &str| link(store, part, page.view().on_page(number)).set("data-key", key);
    let mut links = Vec::new();
    if current > 1 {
        links.push(to("previous", current - 1, "previous").text(store.say("previous")));
    }
    for number in page_numbers(current, last) {
        let Some(number) = number else {
            links.push(element("span").set("part", "gap").text("…".into()));
            continue;
        };
        let (numeral, label) =
            (store.say_with("number", number, 0, ""), store.say_with("page", number, 0, ""));
        links.push(match number == current {
            true => element("span").set("part", "page current").set("aria-current", "page").text(numeral),
            false => to("page", number, &label).set("aria-label", &label).text(numeral),
        });
    }
    if current < last {
        links.push(to("next", current + 1, "next").text(store.say("next")));
    }
    element("nav").set("part", "pager").set("aria-label", &store.say("pages")).holding(links)
}
