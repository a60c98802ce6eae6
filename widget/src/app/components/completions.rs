//! The list of completions. The loader's search box is its combobox.

use web_sys::MouseEvent;

use super::parts::each;
use super::prelude::*;
use crate::app::store::{Store, completion_id};
use crate::state::Event;

#[component]
pub fn Completions(store: Store) -> impl IntoView {
    let options = move |texts: &Vec<String>| {
        each(texts.iter().cloned().enumerate(), |(index, text)| {
            view! { <Completion store index text /> }.into_any()
        })
    };
    view! {
        <div
            id="completions"
            part="completions"
            role="listbox"
            aria-label=store.say("suggestions")
            prop:hidden=store.property(|state| state.completions.options.is_empty().into())
            // The focus stays in the box, or the list would close before the click.
            on:mousedown=|press: MouseEvent| press.prevent_default()
        >
            {store.show(|state| state.completions.options.clone(), options)}
        </div>
    }
}

#[component]
fn Completion(store: Store, index: usize, text: String) -> impl IntoView {
    let is_active = store.true_or_false(move |state| state.completions.active == Some(index));
    let choose = move |_| store.send(Event::Completed(index));
    view! { <div id=completion_id(index) role="option" dir="auto" aria-selected=is_active on:click=choose>{text}</div> }
}
