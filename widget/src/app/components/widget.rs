//! The whole of it.

use super::chips::Chips;
use super::completions::Completions;
use super::dialog::Dialog;
use super::filters::Filters;
use super::notices::Retry;
use super::parts::nothing;
use super::prelude::*;
use super::results::Results;
use super::toolbar::Toolbar;
use crate::app::store::Store;
use crate::state::{Load, Shape, State};

#[component]
pub fn Widget(store: Store) -> impl IntoView {
    let lacks_about =
        |state: &State| matches!(state.source_about(), Load::Failed(_)) && state.page().is_some();
    view! {
        {store.show_if(|state| state.about.suggest, |store| view! { <Completions store /> }.into_any())}
        {store.show(|state| state.about.notice.clone(), |notice| owners_notice(notice))}
        {store.show_if(|state| !state.setup.controls.is_empty(), |store| view! { <Toolbar store /> }.into_any())}
        <div class="columns">
            <Filters store />
            <div class="main">
                {store.show_if(lacks_about, |store| view! { <Retry store says="filtersNotLoaded" /> }.into_any())}
                <Chips store />
                <div class="body" aria-busy=store.true_or_false(|state| state.is_loading) data-layout=store.text(layout)>
                    <Results store />
                </div>
            </div>
        </div>
        <Dialog store />
    }
}

fn owners_notice(notice: &str) -> AnyView {
    if notice.is_empty() {
        nothing()
    } else {
        view! { <p part="notice" dir="auto">{notice.to_owned()}</p> }.into_any()
    }
}

fn layout(state: &State) -> String {
    let name = match state.setup.shape {
        Shape::Strip => "strip",
        Shape::Record => "record",
        Shape::Results if state.view.is_list => "list",
        Shape::Results => "grid",
    };
    name.into()
}
