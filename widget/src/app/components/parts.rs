//! Small pieces that the components share. Each hides its closures behind one type, so that the
//! wasm holds one copy of it.

use leptos::either::Either;
use leptos::ev::{ErrorEvent, MouseEvent};
use leptos::prelude::*;

use super::SCOPE;
use crate::app::store::Store;
use crate::pictures::Picture;
use crate::view::View;
use vitrine_shared::Item;

/// Builds `draw` anew on each change, where Leptos would patch what is there. A browser's
/// translator moves text nodes, so patches would be lost, and a patched `<img>` keeps its old picture.
pub fn replaced(draw: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    fn erased(draw: Box<dyn Fn() -> AnyView + Send>) -> AnyView {
        let mut is_left = false;
        let alternate = move || {
            is_left = !is_left;
            if is_left { Either::Left(draw()) } else { Either::Right(draw()) }
        };
        alternate.into_any()
    }
    erased(Box::new(draw))
}

pub fn nothing() -> AnyView {
    Vec::<AnyView>::new().into_any()
}

pub fn block(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { class = SCOPE, <div class=class>{children}</div> }.into_any()
}

pub fn paragraph(class: &'static str, text: String) -> AnyView {
    view! { class = SCOPE, <p class=class>{text}</p> }.into_any()
}

pub fn button(part: &'static str, label: String, action: Box<dyn Fn()>) -> AnyView {
    view! { class = SCOPE, <button type="button" part=part on:click=move |_| action()>{label}</button> }
        .into_any()
}

/// A record's text with the query's words marked.
pub fn marked(store: Store, text: &str, query: &str) -> Vec<AnyView> {
    let piece = |(index, piece): (usize, String)| match index % 2 {
        0 => piece.into_any(),
        _ => view! { class = SCOPE, <mark part="mark">{piece}</mark> }.into_any(),
    };
    store.host().split_at_matches(text, query).into_iter().enumerate().map(piece).collect()
}

/// A line of a record's own text, which may run in either direction.
pub fn line(part: &'static str, content: Vec<AnyView>) -> AnyView {
    view! { class = SCOPE, <span part=part dir="auto">{content}</span> }.into_any()
}

pub fn title_of(store: Store, item: &Item) -> String {
    if item.title.is_empty() { store.say("untitled") } else { item.title.clone() }
}

pub struct Link {
    pub part: &'static str,
    /// What focus is restored by.
    pub key: String,
    pub label: Option<String>,
    pub target: Box<dyn Fn() -> View + Send>,
    pub follow: Box<dyn Fn()>,
}

impl Link {
    /// A link to `view` that leaves focus on the element with `focus_key`.
    pub fn to(store: Store, part: &'static str, view: View, focus_key: &'static str) -> Self {
        let in_present_layout = move || View { is_list: store.view.read().is_list, ..view.clone() };
        let target = in_present_layout.clone();
        let follow = Box::new(move || store.go(&target(), false, focus_key));
        Self { part, key: String::new(), label: None, target: Box::new(in_present_layout), follow }
    }

    /// A real link. Only a plain click is taken over, so opening in a new tab works.
    pub fn around(self, store: Store, content: Vec<AnyView>) -> AnyView {
        let Self { part, key, label, target, follow } = self;
        let on_click = move |event: MouseEvent| {
            if !(event.ctrl_key() || event.meta_key() || event.shift_key() || event.alt_key()) {
                event.prevent_default();
                follow();
            }
        };
        let href = move || store.href(&target());
        view! { class = SCOPE, <a part=part data-key=key aria-label=label href=href on:click=on_click>{content}</a> }.into_any()
    }
}

/// The whole picture in a frame of fixed shape. A missing or broken one leaves the frame empty.
pub fn frame(picture: Option<Picture>, sizes: &'static str, is_lazy: bool, alt: String) -> AnyView {
    let remove = |event: ErrorEvent| event_target::<web_sys::Element>(&event).remove();
    let loading = if is_lazy { "lazy" } else { "eager" };
    let image = picture.map(|Picture { src, srcset }| {
        view! { class = SCOPE, <img alt=alt loading=loading sizes=sizes srcset=srcset src=src on:error=remove/> }.into_any()
    });
    view! { class = SCOPE, <span part="picture">{Vec::from_iter(image)}</span> }.into_any()
}
