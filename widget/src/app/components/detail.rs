//! The dialog that shows one item, with its way to the items on either side.

use leptos::ev::{Event, MouseEvent};
use leptos::prelude::*;

use super::parts::{block, button, nothing, paragraph, replaced, title_of};
use super::{SCOPE, notices, record};
use crate::app::store::{Detail, Step, Store};

pub fn dialog(store: Store) -> AnyView {
    let is_open = Memo::new(move |_| !matches!(*store.detail.read(), Detail::Closed));
    let content = move || {
        store.host().show_detail(is_open.get());
        match is_open.get() {
            true => vec![bar(store), replaced(move || body(store))].into_any(),
            false => nothing(),
        }
    };
    let label = move || match &*store.detail.read() {
        Detail::Open(item) => title_of(store, item),
        _ => store.say("item"),
    };
    // The URL closes the dialog, not the other way round.
    let on_cancel = move |event: Event| {
        event.prevent_default();
        store.close();
    };
    let on_backdrop = move |event: MouseEvent| {
        if event.target() == event.current_target() {
            store.close();
        }
    };
    view! { class = SCOPE,
        <dialog part="detail" aria-label=label on:cancel=on_cancel on:click=on_backdrop>{replaced(content)}</dialog>
    }
    .into_any()
}

fn bar(store: Store) -> AnyView {
    let step = |step: Step, part: &'static str, key: &str| {
        // Not `disabled`, which would drop the focus at either end.
        let is_at_end = move || {
            store
                .position()
                .is_none_or(|(at, total)| at == if step == Step::Next { total } else { 1 })
                .to_string()
        };
        let label = store.say(key);
        view! { class = SCOPE,
            <button type="button" part=part title=label.clone() aria-label=label aria-disabled=is_at_end on:click=move |_| store.step(step)></button>
        }
        .into_any()
    };
    let position = move || {
        let (Some((at, total)), Detail::Open(item)) = (store.position(), store.detail.get()) else {
            return nothing();
        };
        vec![
            paragraph("unseen", title_of(store, &item)),
            paragraph("quiet", store.say_with("position", at, total, "")),
        ]
        .into_any()
    };
    block(
        "bar",
        vec![
            button("close", store.say("close"), Box::new(move || store.close())),
            view! { class = SCOPE, <div role="status">{replaced(position)}</div> }.into_any(),
            step(Step::Previous, "previous-item", "previousItem"),
            step(Step::Next, "next-item", "nextItem"),
        ],
    )
}

fn body(store: Store) -> AnyView {
    match store.detail.get() {
        Detail::Closed => nothing(),
        Detail::Loading => block("notice", vec![paragraph("quiet", store.say("loading"))]),
        Detail::Failed(code) => notices::failure(store, &code),
        Detail::Open(item) => record::record(store, &item),
    }
}
