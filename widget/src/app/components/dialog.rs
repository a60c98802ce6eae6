//! The dialog that shows one record, with its way to the records on either side.

use web_sys::MouseEvent;

use super::notices::{Retry, heading_of_offered};
use super::parts::{button, nothing, paragraph};
use super::prelude::*;
use super::record::{RecordOrNotice, title_of};
use super::similar::Similar;
use crate::app::store::Store;
use crate::state::{Detail, Event, Load, Page, State, Step};

fn close(store: Store) {
    store.send(Event::Closed { may_go_back: store.host().may_go_back() });
}

/// With its language.
fn name(store: Store, state: &State) -> (String, String) {
    match state.detail() {
        Detail::Open { record, .. } => title_of(store, &record.title, &record.title_lang),
        _ => (store.say("item"), store.say("locale")),
    }
}

/// A result that is only offered has no place among the matches.
fn place_among(store: Store, page: &Page, at: u32) -> String {
    if at <= page.matches() {
        store.say_place("position", at, page.matches())
    } else {
        heading_of_offered(store, page)
    }
}

#[component]
pub fn Dialog(store: Store) -> impl IntoView {
    // The address closes the dialog, and not the other way round.
    let on_cancel = move |cancel: web_sys::Event| {
        cancel.prevent_default();
        close(store);
    };
    let on_backdrop = move |click: MouseEvent| {
        if click.target() == click.current_target() {
            close(store);
        }
    };
    let content = |store| {
        view! {
            <Bar store />
            <div class=store.text(|state| if state.about.similar { "has-similar" } else { "" }.into())>
                <RecordOrNotice store detail=State::detail />
                <Similar store />
            </div>
        }
        .into_any()
    };
    view! {
        <dialog part="detail" aria-label=store.text(move |state| name(store, state).0) on:cancel=on_cancel on:click=on_backdrop>
            {store.show_if(|state| !state.view.item.is_empty(), content)}
        </dialog>
    }
}

#[component]
fn Bar(store: Store) -> impl IntoView {
    let step = move |step: Step, part: &'static str, says: &str| {
        // Not `disabled`, which would drop the focus at either end.
        view! {
            <button
                type="button"
                part=part
                data-key=part
                aria-label=store.say(says)
                title=store.say(says)
                aria-disabled=store.true_or_false(move |state| !state.can_step(step))
                on:click=move |_| store.send(Event::Stepped(step))
            />
        }
        .into_any()
    };
    // The record's name, for a screen reader, and its place.
    let whereabouts = move |state: &State| match (state.step_load(), state.position()) {
        (Some(Load::Pending), _) => Some((Default::default(), store.say("loading"))),
        (_, place) => {
            place.zip(state.page()).map(|((at, _), page)| (name(store, state), place_among(store, page, at)))
        }
    };
    let said = |((name, lang), place): &((String, String), String)| {
        view! { <p class="unseen" lang=lang.clone()>{name.clone()}</p> {paragraph("quiet", place.clone())} }
            .into_any()
    };
    let has_step_failed = |state: &State| matches!(state.step_load(), Some(Load::Failed(_)));
    view! {
        <div class="bar">
            {button(store, "close", "close", move || close(store))}
            <div role="status">{store.show(whereabouts, move |words| words.as_ref().map_or_else(nothing, said))}</div>
            {step(Step::Previous, "previous-item", "previousItem")}
            {step(Step::Next, "next-item", "nextItem")}
            {store.show_if(has_step_failed, |store| view! { <Retry store says="failed" /> }.into_any())}
        </div>
    }
}
