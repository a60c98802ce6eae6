//! The dialog that shows one item, with its way to the items on either side.

use leptos::prelude::AnyView;
use web_sys::Event;

use super::element::{element, group, held, nothing, replaced};
use super::notices;
use super::parts::{block, button, labelled, paragraph};
use crate::app::json::Json;
use crate::app::store::{Detail, Step, Store};

pub fn dialog(store: Store) -> AnyView {
    let content = move || {
        let is_open = store.state().is_open.get();
        store.host().show_detail(is_open);
        if is_open { group(vec![bar(store), replaced(move || body(store))]) } else { nothing() }
    };
    let label = move || match store.state().detail.get() {
        Detail::Open(item) => title_of(store, &item),
        _ => store.say("item"),
    };
    // The URL closes the dialog, not the other way round.
    let on_cancel = move |event: Event| {
        event.prevent_default();
        store.close();
    };
    let on_backdrop = move |event: Event| {
        if event.target() == event.current_target() {
            store.close();
        }
    };
    let dialog = element("dialog").set("part", "detail").bind("aria-label", label);
    dialog.on("cancel", on_cancel).on("click", on_backdrop).holding(vec![replaced(content)])
}

fn title_of(store: Store, item: &Json) -> String {
    Some(item.text("title")).filter(|title| !title.is_empty()).unwrap_or_else(|| store.say("untitled"))
}

fn bar(store: Store) -> AnyView {
    let step = |step: Step, part, key| {
        let is_at_end = move || {
            store.position().is_none_or(|(at, total)| at == if step == Step::Next { total } else { 1 })
        };
        // Not `disabled`, which would drop the focus at either end.
        labelled(button(part, move || store.step(step)), &store.say(key))
            .bind_flag("aria-disabled", is_at_end)
            .empty()
    };
    let position = move || match (store.position(), store.state().detail.get()) {
        (Some((at, total)), Detail::Open(item)) => group(vec![
            paragraph("unseen", title_of(store, &item)),
            paragraph("quiet", store.say_with("position", at, total, "")),
        ]),
        _ => nothing(),
    };
    block(
        "bar",
        vec![
            button("close", move || store.close()).text(store.say("close")),
            element("div").set("role", "status").holding(vec![replaced(position)]),
            step(Step::Previous, "previous-item", "previousItem"),
            step(Step::Next, "next-item", "nextItem"),
        ],
    )
}

fn body(store: Store) -> AnyView {
    match store.state().detail.get() {
        Detail::Closed => nothing(),
        Detail::Loading => block("notice", vec![paragraph("quiet", store.say("loading"))]),
        Detail::Failed(code) => notices::failure(store, &code),
        Detail::Open(item) => {
            store.state().language.get();
            // Its links depend on what the source can do.
            store.about();
            store.host().show_detail(true);
            held(store.host().record(&item.0, &store.current().query.text))
        }
    }
}
