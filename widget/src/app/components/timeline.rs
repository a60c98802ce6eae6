//! How the results spread over time. Each bar sets the year filter.

use vitrine_shared::FacetValue;

use super::facet_list::listing;
use super::parts::{Section, each, span};
use super::prelude::*;
use crate::app::store::Store;
use crate::state::Event;

#[component]
pub fn Timeline(store: Store, number: usize) -> impl IntoView {
    let content = listing(store, number, move |spans, _| {
        let most = spans.iter().map(|span| span.count).max().unwrap_or(0).max(1);
        let bars = each(spans, |years| view! { <Bar store years most /> }.into_any());
        view! { <div class="bars">{bars}</div> }.into_any()
    });
    view! { <Section store part="timeline" label=store.facet_word("timeline") list=number content /> }
}

/// "1800/1849" as "1800–1849", with a true minus for years BC.
fn written(span: &str) -> String {
    let one_year = span.split_once('/').filter(|(from, to)| from == to).map(|(year, _)| year);
    let typeset = |c| match c {
        '/' => '–',
        '-' => '−',
        c => c,
    };
    one_year.unwrap_or(span).chars().map(typeset).collect()
}

#[component]
fn Bar<'a>(store: Store, years: &'a FacetValue, most: u32) -> impl IntoView + use<> {
    let (value, own, count) = (years.value.clone(), years.value.clone(), years.count);
    let width = (u64::from(count) * 100).div_ceil(most.into()) as u32;
    let is_chosen = store.true_or_false(move |state| state.has_years(&own));
    view! {
        <button
            type="button"
            part="bar"
            data-key=years.value.clone()
            disabled=count == 0
            aria-pressed=is_chosen
            on:click=move |_| store.send(Event::YearsChosen(value.clone()))
        >
            <span dir="ltr">{written(&years.value)}</span>
            <span><span class="fill" style:width=width.to_string() + "%" /></span>
            <span class="quiet" aria-hidden="true">{store.say_number("number", count)}</span>
            {span("unseen", ", ".to_owned() + &store.say_number("results", count))}
        </button>
    }
    .into_any()
}
