//! The count, the type filter and the choice of layout.

use leptos::prelude::{AnyView, event_target_value};

use super::element::{element, group, nothing, replaced};
use super::parts::{block, button, labelled};
use crate::app::store::{Outcome, STATUS_KEY, Store};
use crate::paging::last_page;
use crate::view::View;

pub fn toolbar(store: Store) -> AnyView {
    // One element throughout, since only a change inside a live region is announced.
    let region = element("p")
        .set("part", "status")
        .set("role", "status")
        .set("tabindex", "-1")
        .set("data-key", STATUS_KEY);
    let controls =
        block("controls", vec![replaced(move || type_filter(store)), replaced(move || layouts(store))]);
    block("toolbar", vec![region.holding(vec![replaced(move || status(store))]), controls])
}

fn status(store: Store) -> AnyView {
    let span = |class, text| element("span").set("class", class).text(text);
    let page = match store.state().outcome.get() {
        Outcome::Waiting => return span("quiet", store.say("searching")),
        Outcome::Invitation | Outcome::Failed(_) => return nothing(),
        Outcome::Found(page) => page,
    };
    let (total, text) = (page.results.total, &page.query.text);
    // With nothing found, the notice below shows the same words.
    let (class, key) = match (total, text.is_empty()) {
        (0, true) => ("unseen", "none"),
        (0, false) => ("unseen", "noneFor"),
        (_, true) => ("count", "results"),
        (_, false) => ("count", "resultsFor"),
    };
    let mut spans = vec![span(class, store.say_with(key, total, 0, text))];
    let last = last_page(total, page.query.per_page);
    if last > 1 {
        spans.push(span("quiet", " ".to_owned() + &store.say_with("pageOf", page.query.page, last, "")));
    }
    group(spans)
}

fn type_filter(store: Store) -> AnyView {
    let mut types = store.about().types.clone();
    let chosen = store.current().query.item_type;
    if !chosen.is_empty() && !types.contains(&chosen) {
        types.push(chosen);
    }
    if types.is_empty() {
        return nothing();
    }
    let option = move |value: String, label| {
        element("option")
            .set("value", &value)
            .bind_property("selected", move || store.view().query.item_type == value)
            .text(label)
    };
    let mut options = vec![option(String::new(), store.say("allTypes"))];
    for name in types {
        options.push(option(name.clone(), name));
    }
    let on_change = move |event| {
        let view = store.current();
        store.go(&view.searching(&view.query.text, &event_target_value(&event)), false, "");
    };
    let select =
        element("select").set("part", "type").set("data-key", "type").set("aria-label", &store.say("type"));
    element("span")
        .set("class", "select")
        .set("part", "facets")
        .holding(vec![select.on("change", on_change).holding(options)])
}

fn layouts(store: Store) -> AnyView {
    if !store.state().has_results.get() {
        return nothing();
    }
    let choice = |name: &str, is_list: bool| {
        let choose = button("layout", move || store.go(&View { is_list, ..store.current() }, true, ""));
        labelled(choose, &store.say(name))
            .set("class", name)
            .bind_flag("aria-pressed", move || store.view().is_list == is_list)
            .empty()
    };
    block("layouts", vec![choice("grid", false), choice("list", true)])
}
