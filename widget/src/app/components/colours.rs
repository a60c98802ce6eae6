//! The swatches that filter by colour.

use super::parts::{Section, each};
use super::prelude::*;
use crate::app::store::Store;
use crate::state::Event;

/// The key of each one's name, and the colour as paint and dye have it.
const SWATCHES: [(&str, &str); 12] = [
    ("colour:red", "b02a25"),
    ("colour:orange", "d9772b"),
    ("colour:gold", "d1a833"),
    ("colour:green", "4f7f3f"),
    ("colour:teal", "358a8a"),
    ("colour:blue", "3f6cab"),
    ("colour:purple", "765093"),
    ("colour:pink", "e09aa8"),
    ("colour:brown", "6b4528"),
    ("colour:black", "161616"),
    ("colour:grey", "8a8a8a"),
    ("colour:white", "eeeeee"),
];

pub fn colour_name(store: Store, hex: &str) -> String {
    match SWATCHES.iter().find(|(_, own)| *own == hex) {
        Some((key, _)) => store.say(key),
        None => [&store.say("colour"), " #", hex].concat(),
    }
}

#[component]
pub fn Colours(store: Store) -> impl IntoView {
    let swatches = each(&SWATCHES, |(_, hex)| view! { <Swatch store hex /> }.into_any());
    let content = view! { <div class="swatches">{swatches}</div> }.into_any();
    view! { <Section store part="colours" label=store.facet_word("colour") content /> }
}

#[component]
fn Swatch(store: Store, hex: &'static str) -> impl IntoView {
    let toggle = move |_| {
        let value = if store.read(|state| state.view.query.colour == hex) { "" } else { hex };
        store.send(Event::Filtered { param: "colour".into(), value: value.into() });
    };
    let is_chosen = store.true_or_false(move |state| state.view.query.colour == hex);
    view! {
        <button type="button" part="swatch" data-key=hex aria-pressed=is_chosen on:click=toggle>
            <span style:background=["#", hex].concat() />
            {colour_name(store, hex)}
        </button>
    }
}
