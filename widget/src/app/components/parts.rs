//! Small pieces that the components share.

use leptos::prelude::AnyView;
use wasm_bindgen::JsCast;
use web_sys::{Event, MouseEvent};

use super::element::{Element, element};
use crate::app::store::{STATUS_KEY, Store};
use crate::view::View;

pub fn block(class: &str, children: Vec<AnyView>) -> AnyView {
    element("div").set("class", class).holding(children)
}

pub fn paragraph(class: &str, text: String) -> AnyView {
    element("p").set("class", class).text(text)
}

pub fn button(part: &str, action: impl Fn() + 'static) -> Element {
    element("button").set("type", "button").set("part", part).on("click", move |_| action())
}

/// Names a control that shows only an icon.
pub fn labelled(control: Element, label: &str) -> Element {
    control.set("aria-label", label).set("title", label)
}

/// A real link to other results, which leaves the focus on their count. Opening it in a new tab works.
pub fn link(store: Store, part: &str, view: View) -> Element {
    let target = move || View { is_list: store.view().is_list, ..view.clone() };
    let followed = target.clone();
    let on_click = move |event: Event| {
        let click: &MouseEvent = event.unchecked_ref();
        if !(click.ctrl_key() || click.meta_key() || click.shift_key() || click.alt_key()) {
            event.prevent_default();
            store.go(&followed(), false, STATUS_KEY);
        }
    };
    element("a").set("part", part).bind("href", move || store.href(&target())).on("click", on_click)
}
