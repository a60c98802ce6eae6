//! A page of results, or what stands in for one.

use std::rc::Rc;

use vitrine_shared::reading::{note_on_matches, without_outer_quotes};

use super::cards::Cards;
use super::notices::{Failed, Invitation, NothingFound, heading_of_offered, suggestion};
use super::pager::Pager;
use super::parts::{each, group, link, nothing, paragraph, span};
use super::prelude::*;
use super::record::RecordOrNotice;
use crate::app::store::Store;
use crate::state::{Control, Event, Outcome, Page, Record, Shape, State};
use crate::view::View;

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
        Outcome::Found(page) => group(vec![warnings(store, page), found(store, page, shown)]),
    };
    view! {
        {store.show_if(is_outdated, |store| paragraph("note", store.say("stale")))}
        {store.show(shown, draw)}
    }
}

fn found(store: Store, page: &Rc<Page>, shown: &Shown) -> AnyView {
    let view = page.view(shown.is_list);
    let opening = match page.matches() {
        0 => view! { <NothingFound store page=page.clone() view=view.clone() /> }.into_any(),
        _ => group(vec![loosening(store, page, &view), suggestion(store, page, &view)]),
    };
    // A record that stands alone would pass for the answer, so none is offered.
    if page.found.total == 0 || (page.matches() == 0 && shown.shape == Shape::Record) {
        return opening;
    }
    if shown.shape == Shape::Record {
        return view! { {opening} <div class="in-page" part="record"><RecordOrNotice store detail=State::detail_in_page /></div> }
            .into_any();
    }
    let cards = |records: &[Rc<Record>], words: &str| {
        view! { <Cards store records words view=&view kind="results" on_choose=select /> }.into_any()
    };
    let (matches, offered) = page.split_at_offered();
    let mut parts = vec![opening, cards(matches, page.words())];
    if let Some(loosened) = page.found.loosened.as_ref().filter(|_| !offered.is_empty()) {
        let related = loosened.related_words.join(", ");
        parts.push(view! { <h2 part="related-heading">{heading_of_offered(store, page)}</h2> }.into_any());
        parts.push(cards(offered, if related.is_empty() { page.words() } else { &related }));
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
fn warnings(store: Store, page: &Page) -> AnyView {
    let warning = |message: &String| {
        // A source that failed starts the message with its label.
        let label = message.split_once(": ").map_or("", |(label, _)| label);
        paragraph(
            "note",
            store.say_text(if label.is_empty() { "incomplete" } else { "sourceMissing" }, label),
        )
    };
    each(&page.found.warnings, warning)
}

/// How the search was loosened, with the way to the exact one.
fn loosening(store: Store, page: &Page, view: &View) -> AnyView {
    let (found, typed) = (&page.found, without_outer_quotes(&page.query.text));
    let Some((key, text)) = note_on_matches(found.loosened.as_ref(), &found.corrected, typed) else {
        return nothing();
    };
    let offer = link(store, "exact", view.changing("exact", "1"), store.say("exact"));
    view! { <p class="note" part="loosened">{span("", store.say_text(key, &text) + " ")} {offer}</p> }
        .into_any()
}
