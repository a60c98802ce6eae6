//! Small pieces that the components share.

use leptos::tachys::view::iterators::StaticVec;
use web_sys::MouseEvent;

use super::prelude::*;
use crate::app::store::Store;
use crate::state::{Event, ListEvent};
use crate::view::View;

pub fn nothing() -> AnyView {
    ().into_any()
}

pub fn group(views: Vec<AnyView>) -> AnyView {
    StaticVec::from(views).into_any()
}

pub fn each<T>(values: impl IntoIterator<Item = T>, mut draw: impl FnMut(T) -> AnyView) -> AnyView {
    // `collect` would link several times as much for each caller.
    let mut views = Vec::new();
    for value in values {
        views.push(draw(value));
    }
    group(views)
}

pub fn paragraph(class: &'static str, text: String) -> AnyView {
    view! { <p class=class>{text}</p> }.into_any()
}

pub fn span(class: &'static str, text: String) -> AnyView {
    view! { <span class=class>{text}</span> }.into_any()
}

/// The collection's own words, in a `lang` that [`Store::lang`] gave.
pub fn worded(part: &'static str, lang: String, content: AnyView) -> AnyView {
    view! { <span part=part lang=lang dir="auto">{content}</span> }.into_any()
}

/// A record's text, with what matches `words` marked.
pub fn marked(store: Store, text: &str, words: &str) -> AnyView {
    if words.is_empty() {
        return text.to_owned().into_any();
    }
    each(store.host().split_at_matches(text, words).into_iter().enumerate(), |(at, piece)| match at % 2 {
        0 => piece.into_any(),
        _ => view! { <mark part="mark">{piece}</mark> }.into_any(),
    })
}

/// A real link to another view, so that opening it in a new tab works.
#[component]
pub fn Link(
    store: Store,
    to: View,
    part: &'static str,
    content: AnyView,
    /// For a screen reader, in place of its content.
    #[prop(optional, into)]
    label: Option<String>,
    /// By which the focus comes back to it.
    #[prop(optional, into)]
    key: Option<String>,
    /// Whether it starts a new search, which a piece leaves to the search's own page.
    #[prop(optional)]
    is_new_search: bool,
) -> impl IntoView {
    let href = store.href(&to);
    let follow = move |click: MouseEvent| {
        let opens_elsewhere = click.ctrl_key() || click.meta_key() || click.shift_key() || click.alt_key();
        let leaves_page = is_new_search && store.read(|state| state.setup.is_piece());
        if !opens_elsewhere && !leaves_page {
            click.prevent_default();
            let to = to.clone();
            store.send(if to.item.is_empty() { Event::Linked(to.into()) } else { Event::Followed(to.item) });
        }
    };
    view! { <a part=part href=href aria-label=label data-key=key on:click=follow>{content}</a> }
}

/// A link that says `text`.
pub fn link(store: Store, part: &'static str, to: View, text: String) -> AnyView {
    view! { <Link store to part content=text.into_any() /> }.into_any()
}

/// A button that says the string `says`, which is also its `data-key`.
pub fn button(store: Store, part: &'static str, says: &'static str, action: impl Fn() + 'static) -> AnyView {
    fn drawn(part: &'static str, key: &'static str, text: String, action: Box<dyn Fn()>) -> AnyView {
        view! { <button type="button" part=part data-key=key on:click=move |_| action()>{text}</button> }
            .into_any()
    }
    drawn(part, says, store.say(says), Box::new(action))
}

/// A part of the panel that folds away.
#[component]
pub fn Section(
    store: Store,
    part: &'static str,
    /// Its text, and the language of that.
    label: (String, String),
    content: AnyView,
    /// The number of its list, which is fetched only while it is open.
    #[prop(optional, into)]
    list: Option<usize>,
) -> impl IntoView {
    let is_open = list
        .is_none_or(|number| store.read(|state| state.lists.get(number).is_some_and(|list| list.is_open)));
    let toggle = move |toggle: web_sys::Event| {
        let is_open = event_target::<web_sys::Element>(&toggle).has_attribute("open");
        list.into_iter().for_each(|number| store.send(Event::List(number, ListEvent::Toggled { is_open })));
    };
    let (name, (label, lang)) = (label.0.clone(), label);
    view! {
        <details part=part role="group" aria-label=name open=is_open on:toggle=toggle>
            <summary lang=lang>{label}</summary>
            {content}
        </details>
    }
}
