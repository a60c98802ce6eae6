//! Small pieces that the components share.

use leptos::prelude::{AnyView, IntoAny, event_target};
use vitrine_shared::Item;
use wasm_bindgen::JsCast;
use web_sys::{Event, MouseEvent};

use super::element::{Element, element};
use crate::app::store::Store;
use crate::pictures::Picture;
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

/// A record's text with the query's words marked. It may run in either direction.
pub fn marked(store: Store, container: Element, text: &str, query: &str) -> AnyView {
    let mut pieces = Vec::new();
    for (index, piece) in store.host().split_at_matches(text, query).into_iter().enumerate() {
        pieces.push(if index % 2 == 0 {
            piece.into_any()
        } else {
            element("mark").set("part", "mark").text(piece)
        });
    }
    container.set("dir", "auto").holding(pieces)
}

/// A line for each part whose text is not empty.
pub fn lines(store: Store, parts: &[(&str, &str)], query: &str) -> Vec<AnyView> {
    let mut lines = Vec::new();
    for (part, text) in parts.iter().filter(|(_, text)| !text.is_empty()) {
        lines.push(marked(store, element("span").set("part", part), text, query));
    }
    lines
}

pub fn title_of(store: Store, item: &Item) -> String {
    if item.title.is_empty() { store.say("untitled") } else { item.title.clone() }
}

/// A real link to `view`. Only a plain click calls `follow`, so opening it in a new tab works.
pub fn link_with(store: Store, part: &str, view: View, follow: Box<dyn Fn(&View)>) -> Element {
    let target = move || View { is_list: store.view().is_list, ..view.clone() };
    let followed = target.clone();
    let on_click = move |event: Event| {
        let click: &MouseEvent = event.unchecked_ref();
        if !(click.ctrl_key() || click.meta_key() || click.shift_key() || click.alt_key()) {
            event.prevent_default();
            follow(&followed());
        }
    };
    element("a").set("part", part).bind("href", move || store.href(&target())).on("click", on_click)
}

/// A link to other results, which leaves the focus on their count.
pub fn link(store: Store, part: &str, view: View) -> Element {
    link_with(store, part, view, Box::new(move |view| store.go(view, false, crate::app::store::STATUS_KEY)))
}

/// The whole picture in a frame of fixed shape. A missing or broken one leaves the frame empty.
pub fn frame(picture: Option<&Picture>, sizes: &str, loading: &str, alt: &str) -> AnyView {
    let mut content = Vec::new();
    if let Some(Picture { src, srcset, .. }) = picture {
        let image = element("img")
            .set("alt", alt)
            .set("loading", loading)
            .set("sizes", sizes)
            .set("srcset", srcset)
            .set("src", src);
        content.push(image.on("error", |event| event_target::<web_sys::Element>(&event).remove()).empty());
    }
    element("span").set("part", "picture").holding(content)
}
