//! The count, and the controls beside it.

use leptos::prelude::{AnyView, event_target_value};

use super::element::{element, group, nothing, replaced};
use super::filters;
use super::parts::{block, button, labelled};
use crate::app::store::{Outcome, STATUS_KEY, Store};
use crate::view::View;

pub fn toolbar(store: Store) -> AnyView {
    // One element throughout, since only a change inside a live region is announced.
    let region = element("p")
        .set("part", "status")
        .set("role", "status")
        .set("tabindex", "-1")
        .set("data-key", STATUS_KEY);
    let controls =
        block("controls", vec![replaced(move || choices(store)), replaced(move || layouts(store))]);
    block("toolbar", vec![region.holding(vec![replaced(move || status(store))]), controls])
}

fn status(store: Store) -> AnyView {
    let span = |class, text| element("span").set("class", class).text(text);
    let page = match store.state().outcome.get() {
        Outcome::Waiting => return span("quiet", store.say("searching")),
        Outcome::Invitation | Outcome::Failed(_) => return nothing(),
        Outcome::Found(page) => page,
    };
    let (total, text) = (page.results.total, page.words());
    // With nothing found, the notice below shows the same words.
    let (class, key) = match (total, text.is_empty()) {
        (0, true) => ("unseen", "none"),
        (0, false) => ("unseen", "noneFor"),
        _ if page.results.loosened.as_ref().is_some_and(|loosened| loosened.related == total) => {
            ("count", "results")
        }
        (_, true) => ("count", "results"),
        (_, false) => ("count", "resultsFor"),
    };
    let mut spans = vec![span(class, store.say_with(key, total, 0, text))];
    if page.last > 1 {
        spans.push(span("quiet", " ".to_owned() + &store.say_with("pageOf", page.query.page, page.last, "")));
    }
    group(spans)
}

fn choices(store: Store) -> AnyView {
    let (about, chosen) = (store.about(), store.current().query.item_type);
    let (mut controls, mut types, mut sorts) =
        (Vec::new(), vec![(String::new(), store.say("allTypes"))], Vec::new());
    if filters::are_offered(store) {
        let opener = element("button")
            .set("type", "button")
            .set("part", "button open-filters")
            .set("popovertarget", filters::PANEL_ID);
        controls.push(opener.text(store.say("filters")));
    }
    for name in about
        .types
        .iter()
        .chain(Some(&chosen).filter(|chosen| !chosen.is_empty() && !about.types.contains(chosen)))
    {
        types.push((name.clone(), name.clone()));
    }
    for name in &about.sorts {
        sorts.push((name.clone(), store.say(&("sort:".to_owned() + name))));
    }
    for (name, options) in [("type", types), ("sort", sorts)] {
        if options.len() > 1 {
            controls.push(select(store, name, options));
        }
    }
    group(controls)
}

/// `options` are values of the API parameter `name`, with their labels.
fn select(store: Store, name: &'static str, options: Vec<(String, String)>) -> AnyView {
    let mut views = Vec::new();
    for (value, label) in options {
        let option = element("option").set("value", &value);
        let is_chosen = move || {
            let query = store.view().query;
            value == if name == "sort" { query.sort.name() } else { &query.item_type }
        };
        views.push(option.bind_property("selected", is_chosen).text(label));
    }
    let select =
        element("select").set("part", name).set("data-key", name).set("aria-label", &store.say(name));
    let select = select.on("change", move |event| store.change(name, &event_target_value(&event)));
    element("span")
        .set("class", "select")
        .set("part", if name == "type" { "facets" } else { "" })
        .holding(vec![select.holding(views)])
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
