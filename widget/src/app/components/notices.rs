//! What stands in for results: an invitation, nothing found, or a failure. Each offers a way on.

use std::rc::Rc;

use vitrine_shared::reading::{self, without_outer_quotes};

use super::parts::{button, group, link, nothing, paragraph, span};
use super::prelude::*;
use crate::app::store::Store;
use crate::state::{Event, Failure, Page};
use crate::view::View;

#[component]
fn Notice(part: &'static str, heading: String, hint: String, actions: Vec<AnyView>) -> impl IntoView {
    view! {
        <div class="notice" part=part role=if part == "error" { "alert" } else { "none" }>
            {paragraph("heading", heading)}
            {paragraph("quiet", hint)}
            <div class="actions">{group(actions)}</div>
        </div>
    }
}

#[component]
pub fn Invitation(store: Store) -> impl IntoView {
    let (heading, hint) = (store.say("invitation"), store.say("invitationHint"));
    view! { <Notice part="invitation" heading hint actions=Vec::new() /> }
}

#[component]
pub fn NothingFound(store: Store, page: Rc<Page>, view: View) -> impl IntoView {
    store.show(
        |state| (state.about.clone(), state.setup.is_piece()),
        move |(about, is_piece)| {
            let (text, view) = (without_outer_quotes(&view.query.text), view.on_page(1));
            let loose = view.changing("exact", "");
            let is_filtered = loose != view.unfiltered();
            let mut actions = vec![suggestion(store, &page, &view)];
            let mut offer = |to: View, label: String| actions.push(link(store, "button", to, label));
            if view.query.exact {
                offer(loose, store.say("similar"));
            }
            if is_filtered {
                offer(view.unfiltered(), store.say("unfiltered"));
            }
            for word in store.host().telling_words(&view.query.text, about.min_query_length) {
                offer(view.searching(&word), store.say_text("searchFor", &word));
            }
            if about.browse && !text.is_empty() && !is_piece {
                offer(view.searching("").unfiltered(), store.say("browse"));
            }
            let (heading, hint) = match text {
                "" if is_filtered => (store.say("none"), store.say("noneFiltered")),
                "" => (store.say("none"), String::new()),
                _ => (store.say_text("noneFor", text), store.say("noneHint")),
            };
            view! { <Notice part="empty" heading hint actions /> }.into_any()
        },
    )
}

pub fn did_you_mean(store: Store, page: &Page) -> String {
    store.say_text("suggested", without_outer_quotes(&page.found.suggested))
}

/// The link to a respelling that was offered, if one was.
pub fn suggestion(store: Store, page: &Page, view: &View) -> AnyView {
    match page.found.suggested.as_str() {
        "" => nothing(),
        words => link(store, "suggested", view.searching(words), did_you_mean(store, page)),
    }
}

pub fn heading_of_offered(store: Store, page: &Page) -> String {
    let (key, text) = page.found.loosened.as_ref().map(reading::heading_of_offered).unwrap_or_default();
    store.say_text(key, &text)
}

fn retry_button(store: Store) -> AnyView {
    button(store, "button retry", "retry", move || store.send(Event::Retried))
}

#[component]
pub fn Failed(store: Store, failure: Failure, #[prop(optional)] is_of_record: bool) -> impl IntoView {
    let (shortest, view) = store.read(|state| (state.about.min_query_length, state.view.clone()));
    let unfiltered = || Some(link(store, "button", view.unfiltered(), store.say("unfiltered")));
    let (heading, hint, action) = match failure.code.as_str() {
        "query_too_short" if shortest > 1 => ("adjust", "tooShort", None),
        "query_too_short" => ("adjust", "tooVague", None),
        "query_too_long" => ("adjust", "tooLong", None),
        "invalid_query" | "unsupported_character" => ("adjust", "notUnderstood", None),
        "unknown_type" | "unknown_source" | "invalid_filter" | "page_too_deep" | "invalid_page" => {
            ("adjust", "outdatedLink", unfiltered())
        }
        _ if failure.is_of_a_missing_record() && is_of_record => ("itemGone", "outdatedLink", None),
        _ if failure.is_of_a_missing_record() && !view.query.like.is_empty() => {
            ("itemGone", "outdatedLink", unfiltered())
        }
        Failure::BAD_ATTRIBUTE => ("misconfigured", "", None),
        "index_too_new" => ("failed", "reload", None),
        "rate_limited" => ("failed", "tooFast", Some(retry_button(store))),
        Failure::NETWORK => ("failed", "offline", Some(retry_button(store))),
        _ => ("failed", "failedHint", Some(retry_button(store))),
    };
    let (heading, hint) = (store.say(heading), store.say_number(hint, shortest));
    view! { <Notice part="error" heading hint actions=action.into_iter().collect() /> }
}

/// For a part that has failed while the rest stands.
#[component]
pub fn Retry(store: Store, #[prop(default = "notLoaded")] says: &'static str) -> impl IntoView {
    view! { <p class="retry" part="error" role="alert">{span("", store.say(says))} {retry_button(store)}</p> }
}
