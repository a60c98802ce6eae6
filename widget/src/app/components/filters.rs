//! Facets, the year range and the picture filter: a column beside the results, or a drawer where
//! there is no room. And the chips that undo them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use leptos::prelude::{AnyView, event_target_value};
use vitrine_shared::{About, Facet, FacetName, Query, limits};
use wasm_bindgen_futures::spawn_local;

use super::element::{Element, element, group, nothing, replaced};
use super::parts::{block, button, link, paragraph};
use crate::app::api;
use crate::app::host::flatten;
use crate::app::store::{Outcome, Store};
use crate::app::watched::Watched;

pub const PANEL_ID: &str = "filters";
/// Facets open at first. The others may be large, and are fetched when opened.
const OPEN_FACETS: [&str; 3] = ["source", "type", "maker"];
/// How many times as many values "Show more" shows.
const MORE: u32 = 6;

pub fn are_offered(about: &About) -> bool {
    !about.facets.is_empty() || about.years.is_some() || about.picture_filter
}

pub fn panel(store: Store) -> AnyView {
    let about = store.about();
    if !are_offered(&about) {
        return nothing();
    }
    let mut sections = Vec::new();
    if about.picture_filter {
        let input = checkbox("picture").bind_property("checked", move || store.view().query.with_picture);
        let toggle =
            move |_| store.change("picture", if store.current().query.with_picture { "" } else { "1" });
        sections.push(element("label").holding(vec![
            input.on("change", toggle).empty(),
            element("span").text(store.say("withPicture")),
        ]));
    }
    if let Some([first, last]) = about.years {
        sections.push(block("years", vec![year(store, "from", first), year(store, "to", last)]));
    }
    for facet in &about.facets {
        sections.push(facet_section(store, facet));
    }
    let closer = element("button")
        .set("type", "button")
        .set("part", "button close-filters")
        .set("popovertarget", PANEL_ID);
    let panel =
        element("div").set("id", PANEL_ID).set("part", "facets").set("popover", "").set("role", "group");
    panel
        .set("aria-label", &store.say("filters"))
        .holding(vec![block("sections", sections), closer.text(store.say("showResults"))])
}

fn checkbox(key: &str) -> Element {
    element("input").set("type", "checkbox").set("data-key", key)
}

fn year(store: Store, name: &'static str, bound: i32) -> AnyView {
    let chosen = move || {
        let query = store.view().query;
        if name == "from" { query.from } else { query.to }.map(|year| year.to_string()).unwrap_or_default()
    };
    let input = element("input")
        // A screen reader says "0" for an empty number field. A phone's number pad may have no minus.
        .set("inputmode", if bound > 0 { "numeric" } else { "text" })
        .set("part", name)
        .set("placeholder", &bound.to_string())
        .set("dir", "ltr");
    let input =
        input.bind_value(chosen).on("change", move |event| store.change(name, &event_target_value(&event)));
    element("label").holding(vec![element("span").text(store.say(name)), input.empty()])
}

#[derive(Default)]
struct Section {
    name: String,
    is_open: Watched<bool>,
    find: Watched<String>,
    /// The search under which `find` was typed.
    searched: RefCell<String>,
    facet: Watched<Option<Rc<Facet>>>,
    /// Once a list has been too long to show, its search box stays.
    is_long: Watched<bool>,
    /// How many values the visitor has asked for, or 0.
    size: Watched<u32>,
    /// How many there were before that, until the rest have come.
    shown_before: Cell<usize>,
    requests: Cell<u32>,
}

fn facet_section(store: Store, FacetName { name, label }: &FacetName) -> AnyView {
    let section = Rc::new(Section { name: name.clone(), ..Section::default() });
    let starts_open = OPEN_FACETS.contains(&name.as_str())
        || store.current().query.filters.iter().any(|(filtered, _)| filtered == name);
    section.is_open.set(starts_open);
    let label = if OPEN_FACETS.contains(&name.as_str()) || name == "subjects" {
        store.say(name)
    } else {
        label.clone()
    };

    let (toggled, typed, loaded, drawn, measured) =
        (section.clone(), section.clone(), section.clone(), section.clone(), section);
    let emptied = toggled.clone();
    let finder = element("input")
        .set("type", "search")
        .set("part", "find")
        .set("placeholder", &store.say("findValue"));
    let finder = finder
        .set("aria-label", &(store.say("findValue") + ": " + &label))
        .bind_property("hidden", move || !measured.is_long.get())
        .bind_value(move || still_sought(store, &emptied))
        .on("input", move |event| typed.find.set(event_target_value(&event)));
    let summary = element("summary").on("click", move |_| toggled.is_open.set(!toggled.is_open.peek()));
    let details = element("details").set("part", "facet").set("role", "group").set("aria-label", &label);
    details.bind_property("open", move || starts_open).holding(vec![
        summary.text(label),
        finder.empty(),
        replaced(move || keep_loaded(store, &loaded)),
        replaced(move || values(store, &drawn)),
    ])
}

/// What was typed to narrow the list. A new search has other values, so it starts empty.
fn still_sought(store: Store, section: &Section) -> String {
    let text = store.view().query.text;
    if section.searched.replace(text.clone()) != text {
        section.find.set_if_changed(String::new());
        section.size.set_if_changed(0);
    }
    section.find.peek()
}

/// Draws nothing. It runs again whenever the section's values may have changed, and gets them.
fn keep_loaded(store: Store, section: &Rc<Section>) -> AnyView {
    let (Outcome::Found(page), true, find) =
        (store.state().outcome.get(), section.is_open.get(), section.find.get())
    else {
        return nothing();
    };
    let (section, host, request) = (section.clone(), store.host(), section.requests.get() + 1);
    section.requests.set(request);
    let facet_size = section.size.get();
    spawn_local(async move {
        let is_usual = find.is_empty() && facet_size == 0;
        let counted = page.results.facets.iter().find(|facet| facet.name == section.name && is_usual);
        let facet = match counted {
            Some(facet) => Some(facet.clone()),
            None => {
                let mut params = Query { facet_size, page: 1, ..page.query.clone() }.to_params();
                params.push(("name".into(), section.name.clone()));
                params.push(("find".into(), find));
                api::get(&host, &host.api_url("facet", flatten(params))).await.ok().map(|json| json.facet())
            }
        };
        if section.requests.get() == request {
            section
                .is_long
                .set_if_changed(section.is_long.peek() || facet.as_ref().is_some_and(|facet| facet.more));
            // Ticking a box leaves its own list as it was, and a redraw would lose a screen reader's place.
            section.facet.set_if_changed(facet.map(Rc::new));
        }
    });
    nothing()
}

fn values(store: Store, section: &Rc<Section>) -> AnyView {
    store.host().keep_focus();
    let Some(facet) = section.facet.get() else { return paragraph("quiet", "…".into()) };
    let mut rows = Vec::new();
    for value in &facet.values {
        let (param, name) = ("f.".to_owned() + &section.name, section.name.clone());
        let (shown, toggled) = (value.value.clone(), value.value.clone());
        let input = checkbox(&(param.clone() + &shown))
            .bind_property("checked", move || store.view().query.has_filter(&name, &shown))
            .on("change", move |_| store.change(&param, &toggled));
        let count = element("span").set("class", "quiet").text(store.say_with("number", value.count, 0, ""));
        rows.push(element("label").holding(vec![
            input.empty(),
            element("span").set("dir", "auto").text(value.value.clone()),
            count,
        ]));
    }
    if rows.is_empty() {
        return paragraph("quiet", store.say("none"));
    }
    let (shown, before, asked) = (rows.len(), section.shown_before.take(), section.size.peek());
    if let Some(first_new) = facet.values.get(before).filter(|_| before > 0) {
        store.host().settle(&("f.".to_owned() + &section.name + &first_new.value));
    }
    let mut views = vec![block(if asked > 0 { "values long" } else { "values" }, rows)];
    // A source that gave fewer than were asked for has no more to give.
    if facet.more && shown as u32 >= asked && asked < limits::FACET_VALUES {
        let section = section.clone();
        let show_more = move || {
            section.shown_before.set(shown);
            section.size.set((shown as u32 * MORE).min(limits::FACET_VALUES));
        };
        views.push(button("more", show_more).text(store.say("more")));
    }
    group(views)
}

pub fn chips(store: Store) -> AnyView {
    let (view, mut chips) = (store.view(), Vec::new());
    for (name, value) in view.query.to_params() {
        let (text, value) = match name.as_str() {
            "from" | "to" => (store.say(&name) + " " + &value, ""),
            "picture" => (store.say("withPicture"), ""),
            "exact" => (store.say("exactOnly"), ""),
            _ if name.starts_with("f.") => (value.clone(), value.as_str()),
            _ => continue,
        };
        let chip = link(store, "chip filter", view.changing(&name, value));
        chips.push(chip.set("aria-label", &store.say_with("remove", 0, 0, &text)).text(text));
    }
    if chips.len() > 1 {
        chips.push(link(store, "chip clear", view.unfiltered()).text(store.say("clear")));
    }
    if chips.is_empty() { nothing() } else { block("chips chosen", chips) }
}
