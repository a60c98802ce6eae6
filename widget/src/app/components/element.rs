//! Leptos's element builder, held to one type.
//!
//! `view!` makes a type of each element and links its code again for each, which would pass the byte
//! budget. It also writes static markup through `innerHTML`, which Trusted Types refuses.

use leptos::attr::any_attribute::{AnyAttribute, IntoAnyAttribute};
use leptos::attr::custom::custom_attribute;
use leptos::either::Either;
use leptos::ev::{Custom, Event, on};
use leptos::html::custom;
use leptos::prelude::*;
use leptos::tachys::html::property::prop;
use send_wrapper::SendWrapper;
use wasm_bindgen::JsValue;

pub struct Element {
    tag: &'static str,
    attributes: Vec<AnyAttribute>,
}

pub fn element(tag: &'static str) -> Element {
    Element { tag, attributes: Vec::new() }
}

/// Leptos asks for `Send`, though a page has one thread.
fn sendable<T: 'static>(compute: Box<dyn Fn() -> T>) -> impl Fn() -> T + Send {
    let compute = SendWrapper::new(compute);
    move || compute()
}

impl Element {
    fn with(mut self, attribute: AnyAttribute) -> Self {
        self.attributes.push(attribute);
        self
    }

    pub fn set(self, name: &'static str, value: &str) -> Self {
        self.with(custom_attribute(name, value.to_owned()).into_any_attr())
    }

    /// An attribute that follows the state.
    pub fn bind(self, name: &'static str, value: impl Fn() -> String + 'static) -> Self {
        self.with(custom_attribute(name, sendable(Box::new(value))).into_any_attr())
    }

    pub fn bind_flag(self, name: &'static str, flag: impl Fn() -> bool + 'static) -> Self {
        self.bind(name, move || if flag() { "true" } else { "false" }.to_owned())
    }

    /// For `selected`, whose attribute gives only the first value.
    pub fn bind_property(self, name: &'static str, flag: impl Fn() -> bool + 'static) -> Self {
        self.property(name, Box::new(move || flag().into()))
    }

    fn property(self, name: &'static str, value: Box<dyn Fn() -> JsValue>) -> Self {
        self.with(prop(name, sendable(value)).into_any_attr())
    }

    pub fn on(self, event: &'static str, handler: impl Fn(Event) + 'static) -> Self {
        let handler: Box<dyn Fn(Event)> = Box::new(handler);
        self.with(on(Custom::new(event), handler).into_any_attr())
    }

    pub fn holding(self, children: Vec<AnyView>) -> AnyView {
        custom(self.tag).add_any_attr(self.attributes).child(children).into_any()
    }

    pub fn text(self, content: String) -> AnyView {
        self.holding(vec![content.into_any()])
    }

    pub fn empty(self) -> AnyView {
        self.holding(Vec::new())
    }
}

/// Builds `draw` anew on each change, where Leptos would patch what is there. A browser's
/// translator moves text nodes, so patches would be lost, and a patched `<img>` keeps its old picture.
pub fn replaced(draw: impl Fn() -> AnyView + 'static) -> AnyView {
    fn erased(draw: Box<dyn Fn() -> AnyView>) -> AnyView {
        let (draw, mut is_left) = (sendable(draw), false);
        let alternate = move || {
            is_left = !is_left;
            if is_left { Either::Left(draw()) } else { Either::Right(draw()) }
        };
        alternate.into_any()
    }
    erased(Box::new(draw))
}

/// A node that the host has drawn.
pub fn held(node: JsValue) -> AnyView {
    element("vitrine-holder").property("content", Box::new(move || node.clone())).empty()
}

pub fn group(views: Vec<AnyView>) -> AnyView {
    views.into_any()
}

pub fn nothing() -> AnyView {
    group(Vec::new())
}
