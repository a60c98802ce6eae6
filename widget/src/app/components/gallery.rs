//! A record's pictures: one on a stage, and the rest to choose from.

use std::rc::Rc;

use vitrine_shared::Item;
use vitrine_shared::reading::{self, Picture};
use web_sys::KeyboardEvent;

use super::parts::{button, each, nothing};
use super::prelude::*;
use crate::app::store::Store;
use crate::state::{Event, GALLERY_KEY};

/// Beyond so many pictures, Tab stops only at the chosen one, and the arrow keys move.
const MOST_TAB_STOPS: usize = 12;
const STAGE_SIZES: &str = "(min-width: 46em) 60vw, 100vw";

#[component]
pub fn Gallery(store: Store, item: Rc<Item>, title: String) -> impl IntoView {
    if !item.has_picture() {
        return nothing();
    }
    let (reference, has_cover) = (item.reference.clone(), item.cover.is_some());
    store.show(
        move |state| has_cover && !state.look(&reference).is_uncovered,
        move |is_covered| match is_covered {
            true => view! { <Cover store item=&item /> }.into_any(),
            false => view! { <Pictures store item=item.clone() title=title.clone() /> }.into_any(),
        },
    )
}

#[component]
fn Cover<'a>(store: Store, item: &'a Item) -> impl IntoView + use<> {
    let reason = item.cover.as_ref().map(|cover| cover.reason.clone()).unwrap_or_default();
    let said = each([store.say("covered"), reason], |text| view! { <p dir="auto">{text}</p> }.into_any());
    let reference = item.reference.clone();
    let uncover =
        button(store, "button uncover", "uncover", move || store.send(Event::Uncovered(reference.clone())));
    view! { <div class="gallery" part="cover">{said} {uncover}</div> }.into_any()
}

#[component]
fn Pictures(store: Store, item: Rc<Item>, title: String) -> impl IntoView {
    let (pictures, reference) = (reading::pictures(&item), item.reference.clone());
    let count = pictures.len();
    let choices = each(pictures.iter().enumerate().filter(|_| count > 1), |(place, picture)| {
        view! { <Choice store reference=&reference picture place count /> }.into_any()
    });
    // On a phone the stage takes the shape of the first picture, so that no mat is left round it.
    let first = pictures[0].largest();
    let shape = [first.width, first.height].map(|side| side.max(1).to_string()).join("/");
    let stage = move |chosen: &usize| {
        let pictures = reading::pictures(&item);
        let picture = pictures.get(*chosen).unwrap_or(&pictures[0]);
        let alt = if picture.alt.is_empty() { title.clone() } else { picture.alt.into() };
        view! { <div class="stage"><Frame store picture alt is_on_stage=true /></div> }.into_any()
    };
    let own = reference.clone();
    let move_along = move |press: KeyboardEvent| {
        if let Some(place) = store.host().move_along(&press) {
            store.send(Event::PictureChosen(own.clone(), place));
        }
    };
    view! {
        <div class="gallery" tabindex="-1" data-key=GALLERY_KEY style=("--shape", shape)>
            {store.show(move |state| state.look(&reference).picture, stage)}
            <div class="choices" on:keydown=move_along>{choices}</div>
        </div>
    }
}

#[component]
fn Choice<'a>(
    store: Store,
    reference: &'a str,
    picture: &'a Picture<'a>,
    place: usize,
    count: usize,
) -> impl IntoView + use<> {
    let reference: Rc<str> = reference.into();
    let (pressed, stopped) = (reference.clone(), reference.clone());
    let is_chosen = store.true_or_false(move |state| state.look(&pressed).picture == place);
    let tab_index = store.property(move |state| {
        let is_stop = count <= MOST_TAB_STOPS || state.look(&stopped).picture == place;
        if is_stop { 0 } else { -1 }.into()
    });
    let frame = view! { <Frame store picture alt=String::new() is_on_stage=false /> }.into_any();
    view! {
        <button
            type="button"
            part="choice"
            aria-label=store.say_number("picture", place as u32 + 1)
            aria-pressed=is_chosen
            prop:tabIndex=tab_index
            on:click=move |_| store.send(Event::PictureChosen(reference.as_ref().into(), place))
        >
            {frame}
        </button>
    }
    .into_any()
}

#[component]
fn Frame<'a>(
    store: Store,
    picture: &'a Picture<'a>,
    alt: String,
    is_on_stage: bool,
) -> impl IntoView + use<> {
    let (loading, sizes) = if is_on_stage { ("eager", STAGE_SIZES) } else { ("lazy", "64px") };
    let (src, srcset) = (picture.largest().src.clone(), picture.srcset(&str::to_owned));
    let add_viewer = move |load: web_sys::Event| {
        if is_on_stage {
            store.host().add_viewer(&load);
        }
    };
    // In this order, since Safari fetches as soon as it has an address.
    view! { <span part="picture"><img alt=alt lang=store.lang("") loading=loading sizes=sizes srcset=srcset src=src on:load=add_viewer /></span> }
        .into_any()
}
