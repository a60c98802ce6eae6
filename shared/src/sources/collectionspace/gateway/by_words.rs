//! A search with words.
//!
//! Only `all_field` is split into words, and it holds private text too. So the server's matches are
//! only candidates. Each is checked against its public text, and the total, the order and the facets
//! are worked out here from those that pass.

use std::cmp::Reverse;
use std::ops::Range;

use serde_json::{Value, json};

use super::facets::{self, Offered, Wanted};
use super::index::{self, ID, ask, hits};
use super::text::Words;
use crate::budget::if_afforded;
use crate::plan::Record;
use crate::sources::collectionspace::fields::{self, Searched};
use crate::sources::collectionspace::words::Term;
use crate::sources::repository::Repository;
use crate::{Error, Item, Place, Query, Sort, Warning, Window};

const BATCH: usize = 500;
/// Elasticsearch refuses to page further.
const MOST_CHECKED: usize = 10_000;

struct Match {
    record: Record,
    item: Item,
    terms_in_title: usize,
}

struct Checked {
    matches: Vec<Match>,
    is_all: bool,
}

pub async fn find(
    source: &Repository<'_>,
    query: &Query,
    terms: &[Term],
    window: Range<u32>,
    wanted: Wanted<'_>,
) -> Result<Window<Record>, Error> {
    let Checked { mut matches, is_all } = check_candidates(source, terms).await?;
    // With no public match, even this warning would confirm private text.
    let warning = (!is_all && !matches.is_empty()).then(|| {
        source.warning(Warning::CUT_SHORT, "There are more matches than can be counted. Add a word.")
    });
    matches.retain(|found| passes_fixed_filters(source, query, &found.item));

    let offered = facets::offered(source);
    let passes_all_but = |except: &str, item: &Item| {
        offered.iter().all(|facet| facet.name == except || facet.admits(query, item))
    };
    let count = |facet: &&Offered| {
        let counted = matches.iter().filter(|found| passes_all_but(facet.name, &found.item));
        let values = counted.flat_map(|found| facet.values(&found.item)).map(|value| (value.clone(), 1));
        Some(facet.of_counts(values, wanted(facet)?))
    };
    let facets = offered.iter().filter_map(count).collect();
    matches.retain(|found| passes_all_but("", &found.item));
    sort(&mut matches, query.sort);

    let total = matches.len() as u32;
    let on_page = matches.into_iter().skip(window.start as usize).take(window.len());
    let places = on_page.map(|found| Place::Held(found.record)).collect();
    Ok(Window { total, places, facets, warnings: Vec::from_iter(warning), ..Window::default() })
}

async fn check_candidates(source: &Repository<'_>, terms: &[Term]) -> Result<Checked, Error> {
    let most = source.guess("checked").parse().unwrap_or(BATCH).clamp(1, MOST_CHECKED);
    let wanted: Vec<Words> = terms.iter().map(|term| Words::of(&term.join(" "))).collect();
    let wanted = Words::telling(wanted);
    let mut public_item = source.public_items();
    let mut matches = Vec::new();
    for from in (0..most).step_by(BATCH) {
        let size = BATCH.min(most - from);
        let Some(reply) = if_afforded(ask(source, &candidates(terms, from, size)).await)? else { break };
        for record in hits(&reply).take(size).filter_map(|document| index::record(source, document)) {
            let Some(item) = public_item(&record) else { continue };
            let texts = searched_texts(&item);
            if wanted.iter().all(|term| texts.iter().any(|text| text.holds(term))) {
                let title = Words::of(&item.title);
                let terms_in_title = wanted.iter().filter(|term| title.holds(term)).count();
                matches.push(Match { record, item, terms_in_title });
            }
        }
        if index::total(&reply)? as usize <= from + size {
            return Ok(Checked { matches, is_all: true });
        }
    }
    Ok(Checked { matches, is_all: false })
}

fn candidates(terms: &[Term], from: usize, size: usize) -> Value {
    let has_words = |term: &Term| {
        // The analyzer drops a possessive's ending, which here is a run of its own.
        let is_kept = |(at, run): &(usize, &String)| *at == 0 || !run.eq_ignore_ascii_case("s");
        let words: Vec<&str> = term.iter().enumerate().filter(is_kept).map(|(_, run)| run.as_str()).collect();
        // The analyzer drops small words, and a term of only those must not rule everything out.
        let matching = json!({ "query": words.join(" "), "fields": ["all_field"], "operator": "and", "zero_terms_query": "all" });
        json!({ "multi_match": matching })
    };
    json!({
        "query": { "bool": { "must": terms.iter().map(has_words).collect::<Vec<_>>() } },
        "from": from,
        "size": size,
        "sort": ["_score", { ID: "asc" }],
    })
}

/// Only what `all_field` holds. A word elsewhere would be found only when private text had it too.
fn searched_texts(item: &Item) -> Vec<Words> {
    let searched = fields::ALLOWED.iter().filter(|field| field.searched != Searched::Never);
    let values = searched.flat_map(|field| fields::public_values(item, field.name));
    values.chain(item.alt_texts.iter().map(|alt| &alt.text)).map(|text| Words::of(text)).collect()
}

fn passes_fixed_filters(source: &Repository<'_>, query: &Query, item: &Item) -> bool {
    let has_type = query.item_type.is_empty() || item.all_types().contains(&query.item_type);
    let has_picture = !query.with_picture || item.thumbnail.is_some();
    let is_in_years = fields::is_in_years(item, query) || fields::shown(source, fields::DATE).is_none();
    has_type && has_picture && is_in_years
}

/// Not by the server's score, which private text sways.
fn sort(matches: &mut [Match], sort: Sort) {
    matches.sort_by(|a, b| a.item.id.cmp(&b.item.id));
    match sort {
        Sort::Relevance => matches.sort_by_key(|found| Reverse(found.terms_in_title)),
        Sort::Title => matches.sort_by_cached_key(|found| found.item.title.to_lowercase()),
        Sort::Oldest => matches.sort_by_key(|found| found.item.years.map_or(i32::MAX, |[first, _]| first)),
        Sort::Newest => matches.sort_by_key(|found| Reverse(found.item.years.map(|[_, last]| last))),
    }
}
