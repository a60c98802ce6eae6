//! The panel of filters: a column where there is room, and otherwise a drawer.

use std::rc::Rc;

use vitrine_shared::About;

use super::colours::Colours;
use super::facet_list::FacetList;
use super::parts::{group, nothing, paragraph, span};
use super::prelude::*;
use super::timeline::Timeline;
use crate::app::store::Store;
use crate::state::{Event, State};

pub const PANEL_ID: &str = "filters";

#[component]
pub fn Filters(store: Store) -> impl IntoView {
    let offered = |state: &State| state.offers_filters().then(|| state.about.clone());
    let panel = move |about: &Rc<About>| {
        view! {
            <div id=PANEL_ID part="facets" popover="auto" role="group" aria-label=store.say("filters")>
                // It takes a tap outside the drawer, which would otherwise reach whatever is behind.
                <button type="button" class="scrim" popovertarget=PANEL_ID tabindex="-1" aria-hidden="true" />
                <div class="sections">{sections(store, about)}</div>
                <button type="button" part="button close-filters" popovertarget=PANEL_ID>
                    {store.show(move |state| closing_words(store, state), |words| words.clone().into_any())}
                </button>
            </div>
        }
        .into_any()
    };
    store.show(offered, move |about| about.as_ref().map_or_else(nothing, panel))
}

/// What visitors most often filter by comes first.
fn sections(store: Store, about: &About) -> AnyView {
    let (mut leading, mut middle, mut others) = (Vec::new(), Vec::new(), Vec::new());
    if about.picture_filter {
        middle.push(view! { <PictureFilter store /> }.into_any());
    }
    if let Some(bounds) = about.years {
        middle.push(view! { <Years store bounds /> }.into_any());
    }
    store.read(|state| {
        for (number, list) in state.lists.iter().enumerate() {
            match list.is_timeline() {
                true => middle.push(view! { <Timeline store number /> }.into_any()),
                false if list.is_leading() => {
                    leading.push(view! { <FacetList store number list /> }.into_any())
                }
                false => others.push(view! { <FacetList store number list /> }.into_any()),
            }
        }
    });
    if about.colour {
        middle.push(view! { <Colours store /> }.into_any());
    }
    group(vec![group(leading), group(middle), group(others)])
}

fn closing_words(store: Store, state: &State) -> String {
    match state.page() {
        _ if state.is_loading => store.say("searching"),
        Some(page) if !page.is_of_highlights() => store.say_number("showCount", page.matches()),
        _ => store.say("showResults"),
    }
}

#[component]
fn PictureFilter(store: Store) -> impl IntoView {
    let toggle = move |_| {
        let value = if store.read(|state| state.view.query.with_picture) { "" } else { "1" };
        store.send(Event::Filtered { param: "picture".into(), value: value.into() });
    };
    let is_checked = store.property(|state| state.view.query.with_picture.into());
    view! {
        <label class="with-picture">
            <input type="checkbox" data-key="picture" prop:checked=is_checked on:change=toggle />
            {span("", store.say("withPicture"))}
        </label>
    }
}

#[component]
fn Years(store: Store, bounds: [i32; 2]) -> impl IntoView {
    let complaint = |store: Store| paragraph("complaint", store.say("notYear"));
    view! {
        <div class="years">
            <Year store param="from" bound=bounds[0] />
            <Year store param="to" bound=bounds[1] />
        </div>
        <div id="year-fault" role="alert">{store.show_if(|state| state.bad_year.is_some(), complaint)}</div>
    }
}

#[component]
fn Year(store: Store, param: &'static str, bound: i32) -> impl IntoView {
    let year = store.property(move |state| {
        let year = if param == "from" { state.view.query.from } else { state.view.query.to };
        year.map(|year| year.to_string()).unwrap_or_default().into()
    });
    // A screen reader says "0" for an empty number field. A phone's number pad may have no minus.
    let keyboard = if bound > 0 { "numeric" } else { "text" };
    view! {
        <label>
            {span("", store.say(param))}
            <input
                part=param
                dir="ltr"
                inputmode=keyboard
                placeholder=bound.to_string()
                aria-describedby="year-fault"
                aria-invalid=store.true_or_false(move |state| state.bad_year == Some(param))
                prop:value=year
                on:change=move |change| store.send(Event::YearTyped { param, text: event_target_value(&change) })
            />
        </label>
    }
}
