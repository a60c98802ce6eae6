//! One facet in the panel: its values with their counts, and a box to search a long list.

use vitrine_shared::FacetValue;

use super::notices::Retry;
use super::parts::{Section, button, each, group, nothing, paragraph, span, worded};
use super::prelude::*;
use crate::app::store::Store;
use crate::state::{Event, List, ListEvent, State, Values};

/// The facets whose names the widget translates.
const OWN_FACETS: [&str; 5] = ["source", "type", "maker", "subjects", "rights"];

#[component]
pub fn FacetList<'a>(store: Store, number: usize, list: &'a List) -> impl IntoView + use<> {
    let label = match OWN_FACETS.contains(&list.name.as_str()) {
        true => store.facet_word(&list.name),
        false => (list.label.clone(), store.lang("")),
    };
    let finder = view! {
        <input
            type="search"
            part="find"
            placeholder=store.say("findValue")
            aria-label=[&store.say("findValue"), ": ", &label.0].concat()
            prop:hidden=store.property(move |state| state.lists.get(number).is_none_or(|list| !list.is_long).into())
            prop:value=store.property(move |state| state.lists.get(number).map_or("", |list| &list.find).into())
            on:input=move |input| store.send(Event::List(number, ListEvent::Searched(event_target_value(&input))))
        />
    };
    let name = list.name.clone();
    let values = listing(store, number, move |values, is_lengthened| {
        let rows = each(values, |value| view! { <Row store facet=&name value /> }.into_any());
        view! { <div class=if is_lengthened { "values long" } else { "values" }>{rows}</div> }.into_any()
    });
    view! { <Section store part="facet" label list=number content=group(vec![finder.into_any(), values]) /> }
        .into_any()
}

/// The values of the list with this number, or why there are none. `draw` is told whether more were asked for.
pub fn listing(
    store: Store,
    number: usize,
    draw: impl Fn(&[FacetValue], bool) -> AnyView + 'static,
) -> AnyView {
    fn drawn(store: Store, number: usize, draw: Box<DrawValues>) -> AnyView {
        let lengthen = move || store.send(Event::List(number, ListEvent::Lengthened));
        let values = move |state: &State| state.values_of(number);
        store.show(values, move |values| match values {
            Values::Waiting => paragraph("quiet", "…".into()),
            Values::Failed => view! { <Retry store /> }.into_any(),
            Values::Listed { facet, .. } if facet.values.is_empty() => paragraph("quiet", store.say("none")),
            Values::Listed { facet, is_lengthened, has_more } => group(vec![
                draw(&facet.values, *is_lengthened),
                if *has_more { button(store, "more", "more", lengthen) } else { nothing() },
            ]),
        })
    }
    drawn(store, number, Box::new(draw))
}

type DrawValues = dyn Fn(&[FacetValue], bool) -> AnyView;

#[component]
fn Row<'a>(store: Store, facet: &'a str, value: &'a FacetValue) -> impl IntoView + use<> {
    let (name, param, text) = (facet.to_owned(), ["f.", facet].concat(), value.value.clone());
    let key = [&*param, &text].concat();
    let own = text.clone();
    let is_checked = store.property(move |state| state.view.query.has_filter(&name, &own).into());
    let toggle = move |_| store.send(Event::Filtered { param: param.clone(), value: text.clone() });
    view! {
        <label>
            <input type="checkbox" value=value.value.clone() data-key=key prop:checked=is_checked on:change=toggle />
            {worded("", store.lang(""), value.value.clone().into_any())}
            {span("quiet", store.say_number("number", value.count))}
        </label>
    }
    .into_any()
}
