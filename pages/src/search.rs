//! What the template is given of a search.

use serde::Serialize;
use vitrine_shared::reading::{heading_of_offered, note_on_matches, without_outer_quotes};
use vitrine_shared::{Code, Query, Results, limits};

use crate::Plain;
use crate::links::Links;
use crate::strings::Strings;

#[derive(Default, Serialize)]
pub struct SearchView<'a> {
    has_form: bool,
    /// Whether this is more than the bare page, and so not for search engines.
    is_asked: bool,
    text: &'a str,
    status: String,
    note: String,
    suggested: Option<Suggested>,
    /// How many of this page's results are matches. The rest stand under the heading.
    pub matches_shown: usize,
    offered_heading: String,
    position: String,
    previous: Option<String>,
    next: Option<String>,
}

#[derive(Serialize)]
struct Suggested {
    text: String,
    href: String,
}

pub fn view<'a>(plain: &Plain<'a>, links: &Links, strings: &Strings) -> SearchView<'a> {
    let asked = |query: &'a Query| SearchView {
        has_form: true,
        is_asked: true,
        text: &query.text,
        ..SearchView::default()
    };
    match *plain {
        Plain::Nothing => SearchView::default(),
        Plain::Form => SearchView { has_form: true, ..SearchView::default() },
        Plain::Failure(query, error) => {
            let is_ours = error.code.status() >= 500 || error.code == Code::RateLimited;
            let status = strings.get(if is_ours { "failed" } else { "adjust" }).into();
            SearchView { status, note: error.message.clone(), ..asked(query) }
        }
        Plain::Results(query, results) => {
            let reachable = results.total.min(limits::DEPTH as u32);
            let last = reachable.div_ceil(results.per_page.max(1));
            let to_page = |page: u32| links.plain_results(&Query { page, ..query.clone() }.to_params());
            let suggested = |words: &String| Suggested {
                text: strings.say("suggested", 0, 0, without_outer_quotes(words)),
                href: links
                    .plain_results(&Query { text: words.clone(), page: 1, ..query.clone() }.to_params()),
            };
            let (key, text) = results.loosened.as_ref().map(heading_of_offered).unwrap_or_default();
            SearchView {
                suggested: Some(&results.suggested).filter(|words| !words.is_empty()).map(suggested),
                matches_shown: matches_shown(query, results),
                offered_heading: strings.say(key, 0, 0, &text),
                status: status(query, results, strings),
                note: note(query, results, strings),
                position: if last > 1 { strings.say("pageOf", query.page, last, "") } else { String::new() },
                previous: (query.page > 1).then(|| to_page((query.page - 1).min(last.max(1)))),
                next: (query.page < last).then(|| to_page(query.page + 1)),
                ..asked(query)
            }
        }
    }
}

fn matches_shown(query: &Query, results: &Results) -> usize {
    let before = query.page.saturating_sub(1).saturating_mul(results.per_page);
    match results.matches() {
        all if all == results.total => results.items.len(),
        matches => matches.saturating_sub(before) as usize,
    }
}

fn status(query: &Query, results: &Results, strings: &Strings) -> String {
    let matches = results.matches();
    let words = if results.corrected.is_empty() || matches == 0 { &query.text } else { &results.corrected };
    let key = match (matches, words.is_empty()) {
        (0, true) => "none",
        (0, false) => "noneFor",
        (_, true) => "results",
        (_, false) => "resultsFor",
    };
    strings.say(key, matches, 0, without_outer_quotes(words))
}

fn note(query: &Query, results: &Results, strings: &Strings) -> String {
    match note_on_matches(results.loosened.as_ref(), &results.corrected, without_outer_quotes(&query.text)) {
        _ if results.stale => strings.get("stale").into(),
        _ if !results.warnings.is_empty() => strings.get("incomplete").into(),
        _ if results.matches() == 0 && !query.text.is_empty() => strings.get("noneHint").into(),
        Some((key, text)) => strings.say(key, 0, 0, &text),
        None => String::new(),
    }
}
