//! The works that are like the open record.

use super::cards::Cards;
use super::notices::Retry;
use super::parts::{Link, group, nothing};
use super::prelude::*;
use crate::app::store::Store;
use crate::state::{Event, Load, Page, State};

#[component]
pub fn Similar(store: Store) -> impl IntoView {
    store.show(State::similar, move |similar| {
        let content = match similar {
            Load::Ready(page) if !page.found.records.is_empty() => works(store, page),
            Load::Failed(_) => view! { <Retry store /> }.into_any(),
            _ => return nothing(),
        };
        view! { <section part="similar"><h3>{store.say("similarWorks")}</h3> {content}</section> }.into_any()
    })
}

fn works(store: Store, page: &Page) -> AnyView {
    let (view, records) = (store.read(|state| state.view.clone()), &page.found.records);
    let on_choose = |store: Store, reference: &str| store.send(Event::Followed(reference.into()));
    let mut parts =
        vec![view! { <Cards store records words="" view=&view kind="similar" on_choose /> }.into_any()];
    if page.found.total as usize > records.len() {
        let (to, content) = (view.with_only("like", &view.item), store.say("moreSimilar").into_any());
        parts.push(
            view! { <Link store to content part="button more-similar" is_new_search=true /> }.into_any(),
        );
    }
    group(parts)
}
