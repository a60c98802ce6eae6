//! What a visitor can do with a record: the owner's actions, downloads, and copying its link or citation.

use vitrine_shared::reading::{self, is_web_address};
use vitrine_shared::{About, Item};
use wasm_bindgen_futures::spawn_local;

use super::parts::{button, group, paragraph};
use super::prelude::*;
use crate::app::api::resolved;
use crate::app::store::Store;
use crate::state::Event;

fn link(part: &'static str, href: String, text: String, saved_as: Option<String>) -> AnyView {
    view! { <a part=part href=href download=saved_as>{text}</a> }.into_any()
}

#[component]
pub fn Actions<'a>(store: Store, item: &'a Item, title: &'a str, about: &'a About) -> impl IntoView + use<> {
    let address = match is_web_address(&item.page) {
        true => item.page.clone(),
        false => store.href(&store.read(|state| state.view.showing(&item.reference))),
    };
    let mut actions = Vec::new();
    for action in &about.actions {
        actions.push(link("button action", action.address_for(item, &address), action.label.clone(), None));
    }
    for download in
        reading::downloads(item, title).into_iter().filter(|download| is_web_address(download.src))
    {
        let can_be_saved = store.host().is_same_origin(download.src);
        let text = store.say_text(download.label_key(can_be_saved), &download.file_name);
        actions.push(link(
            "button download",
            download.src.into(),
            text,
            can_be_saved.then_some(download.file_name),
        ));
    }
    if is_web_address(&item.url) {
        actions.push(link("button original", item.url.clone(), store.say("original"), None));
    }
    let citation = reading::citation(item, title, &about.name, &address);
    for (part, says, done, text) in
        [("button copy", "copy", "copied", address), ("button cite", "cite", "cited", citation)]
    {
        let reference = item.reference.clone();
        actions.push(button(store, part, says, move || copy(store, reference.clone(), text.clone(), done)));
    }
    let reference = item.reference.clone();
    let outcome =
        store.show(move |state| state.look(&reference).copied, |said| paragraph("quiet", said.clone()));
    view! { <div class="actions">{group(actions)} <div role="status">{outcome}</div></div> }.into_any()
}

/// If the browser refuses, the text is shown to be copied by hand.
fn copy(store: Store, reference: String, text: String, says_when_done: &str) {
    let (copying, done) = (store.host().copy(&text), store.say(says_when_done));
    spawn_local(async move {
        let is_copied = resolved(copying).await.is_some_and(|allowed| allowed.is_truthy());
        store.send(Event::Copied(reference, if is_copied { done } else { text }));
    });
}
