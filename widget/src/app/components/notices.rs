//! What stands in for results: an invitation, nothing found, or a failure. Each offers a way on.

use leptos::prelude::AnyView;

use super::element::element;
use super::parts::{block, button, link, paragraph};
use crate::app::api::NETWORK;
use crate::app::store::{Page, Store};
use crate::view::View;

const SUGGESTED_WORDS: usize = 3;

fn notice(part: &str, heading: String, hint: String, actions: Vec<AnyView>) -> AnyView {
    let notice = element("div").set("class", "notice").set("part", part);
    let notice = if part == "error" { notice.set("role", "alert") } else { notice };
    notice.holding(vec![paragraph("heading", heading), paragraph("quiet", hint), block("actions", actions)])
}

fn search_link(store: Store, label: String, view: View) -> AnyView {
    link(store, "button", view).text(label)
}

pub fn invitation(store: Store) -> AnyView {
    notice("invitation", store.say("invitation"), store.say("invitationHint"), Vec::new())
}

pub fn nothing_found(store: Store, page: &Page) -> AnyView {
    let (text, view) = (&page.query.text, page.view().on_page(1));
    let about = store.about();
    let mut actions = Vec::new();
    let loose = view.changing("exact", "");
    if view.query.exact {
        actions.push(search_link(store, store.say("similar"), loose.clone()));
    }
    if loose != view.unfiltered() {
        actions.push(search_link(store, store.say("unfiltered"), view.unfiltered()));
    }
    for word in telling_words(text, about.min_query_length as usize) {
        actions.push(search_link(store, store.say_with("searchFor", 0, 0, word), view.searching(word)));
    }
    if about.browse && !text.is_empty() {
        actions.push(search_link(store, store.say("browse"), view.searching("").unfiltered()));
    }
    let heading = store.say_with(if text.is_empty() { "none" } else { "noneFor" }, 0, 0, text);
    notice("empty", heading, store.say("noneHint"), actions)
}

/// The longest, since a language's small words are short ones.
fn telling_words(text: &str, shortest: usize) -> Vec<&str> {
    let is_offered =
        |word: &&str| *word != text && word.len() >= shortest.max(3) && !["the", "and"].contains(word);
    let mut words: Vec<&str> =
        text.split(' ').map(|word| word.trim_matches(['"', '“', '”'])).filter(is_offered).collect();
    while words.len() > SUGGESTED_WORDS {
        words.remove((0..words.len()).min_by_key(|at| words[*at].len()).unwrap_or(0));
    }
    words
}

pub fn failure(store: Store, code: &str) -> AnyView {
    let shortest = store.about().min_query_length;
    let retry = || vec![button("button retry", move || store.retry()).text(store.say("retry"))];
    let (heading, hint, actions) = match code {
        "query_too_short" if shortest > 1 => ("adjust", "tooShort", Vec::new()),
        "query_too_short" => ("adjust", "tooVague", Vec::new()),
        "query_too_long" => ("adjust", "tooLong", Vec::new()),
        "invalid_query" | "unsupported_character" => ("adjust", "notUnderstood", Vec::new()),
        "unknown_type" | "unknown_source" | "invalid_filter" | "page_too_deep" | "invalid_page" => (
            "adjust",
            "outdatedLink",
            vec![search_link(store, store.say("unfiltered"), store.current().unfiltered())],
        ),
        "not_found" | "invalid_ref" if !store.current().item.is_empty() => {
            ("itemGone", "outdatedLink", Vec::new())
        }
        "index_too_new" => ("failed", "reload", Vec::new()),
        "rate_limited" => ("failed", "tooFast", retry()),
        NETWORK => ("failed", "offline", retry()),
        _ => ("failed", "failedHint", retry()),
    };
    notice("error", store.say(heading), store.say_with(hint, shortest, 0, ""), actions)
}
