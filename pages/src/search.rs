//! What the template is given of a search.

use serde::Serialize;
use vitrine_shared::reading::without_outer_quotes;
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
    position: String,
    previous: Option<String>,
    next: Option<String>,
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
            SearchView {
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

fn status(query: &Query, results: &Results, strings: &Strings) -> String {
    let words = if results.corrected.is_empty() { &query.text } else { &results.corrected };
    let key = match (results.total, words.is_empty()) {
        (0, true) => "none",
        (0, false) => "noneFor",
        (_, true) => "results",
        (_, false) => "resultsFor",
    };
    strings.say(key, results.total, 0, without_outer_quotes(words))
}

fn note(query: &Query, results: &Results, strings: &Strings) -> String {
    match &results.loosened {
        _ if results.stale => strings.get("stale").into(),
        _ if !results.warnings.is_empty() => strings.get("incomplete").into(),
        Some(loosened) if loosened.any_word => strings.get("anyWord").into(),
        Some(loosened) if !loosened.dropped.is_empty() => {
            strings.say("dropped", 0, 0, &loosened.dropped.join(" "))
        }
        Some(loosened) if loosened.related == results.total => strings.say("noneFor", 0, 0, &query.text),
        _ if !results.corrected.is_empty() => strings.say("corrected", 0, 0, &query.text),
        _ => String::new(),
    }
}
