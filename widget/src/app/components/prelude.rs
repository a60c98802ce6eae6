//! Leptos's prelude, but for the methods that `view!` calls to set attributes and listeners.
//!
//! Leptos's own make a type of each attribute's name and of each listener, and link their code again for each.
//! These make one type of all names, and one of all listeners.

use leptos::attr::custom::{CustomAttr, custom_attribute};
use leptos::attr::{AttributeValue, IntoAttributeValue};
use leptos::ev::{self, Custom, EventDescriptor, On};
pub use leptos::prelude::{
    AddAnyAttr, AnyView, CustomAttribute, ElementChild, IntoAny, IntoView, PropAttribute, StyleAttribute,
    component, event_target, event_target_value, view,
};
use wasm_bindgen::JsCast;

type Listener = Box<dyn FnMut(web_sys::Event)>;

macro_rules! attributes {
    ($($method:ident $name:literal),* $(,)?) => {$(
        fn $method<V>(self, value: V) -> Self::Output<CustomAttr<&'static str, V::Output>>
        where
            V: IntoAttributeValue<Output: AttributeValue>,
        {
            self.add_any_attr(custom_attribute($name, value.into_attribute_value()))
        }
    )*};
}

pub trait SharedCode: AddAnyAttr + Sized {
    attributes! {
        class "class", dir "dir", id "id", inputmode "inputmode", lang "lang", part "part", popover "popover",
        role "role", tabindex "tabindex", title "title", aria_busy "aria-busy", aria_current "aria-current",
        aria_describedby "aria-describedby", aria_disabled "aria-disabled", aria_hidden "aria-hidden",
        aria_invalid "aria-invalid", aria_label "aria-label", aria_pressed "aria-pressed",
        aria_selected "aria-selected",
    }

    fn on<E: EventDescriptor<EventType: JsCast>>(
        self,
        event: E,
        listener: impl Fn(E::EventType) + 'static,
    ) -> Self::Output<On<Custom, Listener>> {
        let listener: Listener = Box::new(move |happened| listener(happened.unchecked_into()));
        self.add_any_attr(ev::on(Custom::new(event.name()), listener))
    }
}

impl<T: AddAnyAttr> SharedCode for T {}
