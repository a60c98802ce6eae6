//! The count, and the controls beside it.

use vitrine_shared::reading::without_outer_quotes;

use super::filters::PANEL_ID;
use super::notices::did_you_mean;
use super::parts::{each, group, nothing, span};
use super::prelude::*;
use crate::app::store::Store;
use crate::state::{Control, Event, Outcome, STATUS_KEY, Shape, State};

#[component]
pub fn Toolbar(store: Store) -> impl IntoView {
    let has_layouts = |state: &State| {
        let has_cards = state.page().is_some_and(|page| page.found.total > 0);
        has_cards && state.setup.shows(Control::Layout) && state.setup.shape == Shape::Results
    };
    let has_status = store.true_or_false(|state| state.setup.shows(Control::Status));
    view! {
        <div class="toolbar" data-has-status=has_status>
            // One element throughout, since only a change inside a live region is announced.
            <p part="status" role="status" tabindex="-1" data-key=STATUS_KEY>
                {store.show(|state| state.outcome.clone(), move |outcome| status(store, outcome))}
            </p>
            <div class="controls">
                {store.show_if(State::offers_filters, filters_button)}
                <Choice store param="type" />
                <Choice store param="sort" />
                {store.show_if(has_layouts, |store| view! { <Layouts store /> }.into_any())}
            </div>
        </div>
    }
}

fn status(store: Store, outcome: &Outcome) -> AnyView {
    let page = match outcome {
        Outcome::Waiting => return span("quiet", store.say("searching")),
        Outcome::Invitation | Outcome::Failed(_) => return nothing(),
        Outcome::Found(page) => page,
    };
    let total = page.matches();
    let words = without_outer_quotes(if total == 0 { &page.query.text } else { page.words() });
    // With nothing found, the notice below shows the same words.
    let (class, key) = match total {
        0 if words.is_empty() => ("unseen", "none"),
        0 => ("unseen", "noneFor"),
        _ if page.is_of_highlights() => ("count", "highlights"),
        _ if words.is_empty() => ("count", "results"),
        _ => ("count", "resultsFor"),
    };
    let mut spans = vec![span(class, store.host().say(key, total, 0, words))];
    if page.last() > 1 {
        spans.push(span("quiet", " ".to_owned() + &store.say_place("pageOf", page.query.page, page.last())));
    }
    if !page.found.suggested.is_empty() {
        spans.push(span("unseen", ". ".to_owned() + &did_you_mean(store, page)));
    }
    group(spans)
}

fn filters_button(store: Store) -> AnyView {
    view! { <button type="button" part="button open-filters" popovertarget=PANEL_ID>{store.say("filters")}</button> }
        .into_any()
}

/// The values of `param` that can be chosen.
fn options(state: &State, param: &str) -> Vec<String> {
    let (about, chosen) = (&state.about, &state.view.query.item_type);
    let mut values = Vec::new();
    if param == "sort" && state.setup.shows(Control::Sort) {
        values.clone_from(&about.sorts);
    } else if param == "type" && state.setup.shows(Control::Type) {
        for value in [&String::new()].into_iter().chain(&about.types).chain([chosen]) {
            if !values.contains(value) {
                values.push(value.clone());
            }
        }
    }
    values
}

/// A menu for the parameter `type` or `sort`.
#[component]
fn Choice(store: Store, param: &'static str) -> impl IntoView {
    let option = move |value: &String| {
        let (label, lang) = match param {
            "sort" => (store.say(&["sort:", value].concat()), store.say("locale")),
            _ if value.is_empty() => (store.say("allTypes"), store.say("locale")),
            _ => (value.clone(), store.lang("")),
        };
        let own = value.clone();
        let is_chosen = store.property(move |State { view, .. }| {
            (own == if param == "sort" { view.query.sort.name() } else { &view.query.item_type }).into()
        });
        view! { <option value=value.clone() lang=lang prop:selected=is_chosen>{label}</option> }.into_any()
    };
    let choose =
        move |change| store.send(Event::Filtered { param: param.into(), value: event_target_value(&change) });
    let menu = move |values: &Vec<String>| {
        match values.len() {
        0 | 1 => nothing(),
        _ => view! {
            <span class="select" part=if param == "type" { "facets" } else { "" }>
                <select part=param data-key=param aria-label=store.say(param) on:change=choose>{each(values, option)}</select>
            </span>
        }
        .into_any(),
    }
    };
    store.show(move |state| options(state, param), menu)
}

#[component]
fn Layouts(store: Store) -> impl IntoView {
    let choice = move |name: &'static str, is_list: bool| {
        view! {
            <button
                type="button"
                part="layout"
                class=name
                aria-label=store.say(name)
                title=store.say(name)
                aria-pressed=store.true_or_false(move |state| state.view.is_list == is_list)
                on:click=move |_| store.send(Event::LayoutChosen { is_list })
            />
        }
        .into_any()
    };
    view! { <div class="layouts">{choice("grid", false)} {choice("list", true)}</div> }
}
