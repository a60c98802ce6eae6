//! A page of results, or what stands in for one.

use std::rc::Rc;

use vitrine_shared::reading::without_outer_quotes;

use super::cards::Cards;
use super::notices::{Failed, Invitation, NothingFound};
use super::pager::Pager;
use super::parts::{each, group, link, nothing, paragraph, span};
use super::prelude::*;
use super::record::RecordOrNotice;
use crate::app::store::Store;
use crate::state::{Control, Event, Outcome, Page, Record, Shape, State};

const SKELETON_CARDS: usize = 12;

/// All that the results are drawn from.
#[derive(PartialEq)]
struct Shown {
    outcome: Outcome,
    is_list: bool,
    shape: Shape,
    has_pager: bool,
}

fn shown(state: &State) -> Shown {
    let setup = &state.setup;
    // Every chosen record can be reached, though the source gives them in pages.
    let has_pager = setup.shape != Shape::Record && (setup.shows(Control::Pager) || !setup.items.is_empty());
    Shown { outcome: state.outcome.clone(), is_list: state.view.is_list, shape: setup.shape, has_pager }
}

#[component]
pub fn Results(store: Store) -> impl IntoView {
    let is_outdated = |state: &State| state.page().is_some_and(|page| page.is_outdated);
    let draw = move |shown: &Shown| match &shown.outcome {
        Outcome::Waiting => {
            view! { <div class="skeleton">{each(0..SKELETON_CARDS, |_| view! { <div /> }.into_any())}</div> }
                .into_any()
        }
        Outcome::Invitation => view! { <Invitation store /> }.into_any(),
        Outcome::Failed(failure) => view! { <Failed store failure=failure.clone() /> }.into_any(),
        Outcome::Found(page) => group(vec![notes(store, page, shown.is_list), found(store, page, shown)]),
    };
    view! {
        {store.show_if(is_outdated, |store| paragraph("note", store.say("stale")))}
        {store.show(shown, draw)}
    }
}

fn found(store: Store, page: &Rc<Page>, shown: &Shown) -> AnyView {
    let view = page.view(shown.is_list);
    if page.found.total == 0 {
        return view! { <NothingFound store view /> }.into_any();
    }
    if shown.shape == Shape::Record {
        return view! { <div class="in-page" part="record"><RecordOrNotice store detail=State::detail_in_page /></div> }
            .into_any();
    }
    let cards = |records: &[Rc<Record>], words: &str| {
        view! { <Cards store records words view=&view kind="results" on_choose=select /> }.into_any()
    };
    let (matches, related) = page.split_at_related();
    let mut parts = vec![cards(matches, page.words())];
    if !related.is_empty() {
        let words = page.found.loosened.as_ref().map(|own| own.related_words.join(", ")).unwrap_or_default();
        let heading = store.say_text(if words.is_empty() { "related" } else { "relatedWords" }, &words);
        parts.push(view! { <h2 part="related-heading">{heading}</h2> }.into_any());
        parts.push(cards(related, &words));
    }
    if shown.has_pager && page.last() > 1 {
        parts.push(view! { <Pager store view=&view last=page.last() /> }.into_any());
    }
    if page.is_of_highlights() {
        let browse = move |store: Store| {
            let everything = store.read(|state| state.view.searching(""));
            link(store, "button browse", everything, store.say("browse"))
        };
        parts.push(store.show_if(|state| state.about.browse, browse));
    }
    group(parts)
}

/// Opens one of the results, unless the page takes that over.
pub fn select(store: Store, reference: &str) {
    let listed = store.read(|state| state.listed(reference).cloned());
    if listed.is_some_and(|record| store.host().report("select", "", &record.original.0)) {
        store.send(Event::Selected(reference.into()));
    }
}

/// What a visitor should know about how far to trust the page.
fn notes(store: Store, page: &Page, is_list: bool) -> AnyView {
    let warning = |message: &String| {
        // A source that failed starts the message with its label.
        let label = message.split_once(": ").map_or("", |(label, _)| label);
        paragraph(
            "note",
            store.say_text(if label.is_empty() { "incomplete" } else { "sourceMissing" }, label),
        )
    };
    group(vec![each(&page.found.warnings, warning), loosening(store, page, is_list)])
}

/// How the search was loosened, with the way to the exact one.
fn loosening(store: Store, page: &Page, is_list: bool) -> AnyView {
    let (found, typed) = (&page.found, without_outer_quotes(&page.query.text));
    let (key, text) = match &found.loosened {
        Some(loosened) if loosened.any_word => ("anyWord", String::new()),
        Some(loosened) if !loosened.dropped.is_empty() => ("dropped", loosened.dropped.join(" ")),
        _ if !found.corrected.is_empty() => ("corrected", typed.into()),
        Some(loosened) if loosened.related == found.total => ("noneFor", typed.into()),
        _ => return nothing(),
    };
    let offer = match key {
        // With no match at all, the exact search has nothing to offer.
        "noneFor" => nothing(),
        _ => link(store, "exact", page.view(is_list).changing("exact", "1"), store.say("exact")),
    };
    view! { <p class="note" part="loosened">{span("", store.say_text(key, &text) + " ")} {offer}</p> }
        .into_any()
}
