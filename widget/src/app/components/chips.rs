//! The filters that are on, each as a link that takes it off.

use super::colours::colour_name;
use super::parts::{Link, group, link, nothing, worded};
use super::prelude::*;
use crate::app::store::Store;
use crate::state::State;
use crate::view::View;

#[component]
pub fn Chips(store: Store) -> impl IntoView {
    let chosen = move |state: &State| {
        (state.view.on_page(1), state.likeness_title().map(String::from), store.lang(""))
    };
    store.show(chosen, move |(view, likeness_title, _)| chips(store, view, likeness_title.as_deref()))
}

fn chips(store: Store, view: &View, likeness_title: Option<&str>) -> AnyView {
    let mut chips = Vec::new();
    for (param, value) in view.query.to_params() {
        let is_facet = param.starts_with("f.");
        let text = match param.as_str() {
            _ if is_facet => value.clone(),
            "from" | "to" => [&store.say(&param), " ", &value].concat(),
            "colour" => colour_name(store, &value),
            "like" => match likeness_title.filter(|title| !title.is_empty()) {
                Some(title) => store.say_text("similarTo", title),
                None => store.say("similarWorks"),
            },
            "picture" => store.say("withPicture"),
            "exact" => store.say("exactOnly"),
            _ => continue,
        };
        let (to, label) =
            (view.changing(&param, if is_facet { &value } else { "" }), store.say_text("remove", &text));
        let content = if is_facet { worded("", store.lang(""), text.into_any()) } else { text.into_any() };
        chips.push(view! { <Link store to label part="chip filter" content /> }.into_any());
    }
    match chips.len() {
        0 => return nothing(),
        1 => {}
        _ => chips.push(link(store, "chip clear", view.unfiltered(), store.say("clear"))),
    }
    view! { <div class="chips chosen">{group(chips)}</div> }.into_any()
}
