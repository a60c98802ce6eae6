//! Looks for a search that finds a whole collection. No protocol names one, and each server has its own.

use vitrine_export::quoted;

use super::report::Report;

const WILDCARDS: [&str; 4] = ["*", "%", "*:*", "?*"];
/// A search for everything finds no fewer than any of these does.
const COMMON_WORDS: [&str; 3] = ["the", "and", "of"];

/// `count` gives how many records a search finds, if it is accepted. `word` is known to find some.
pub fn find(count: impl Fn(&str) -> Option<u32>, word: &str, report: &mut Report) -> Option<&'static str> {
    // Of those that find as many, the first.
    let found = WILDCARDS.into_iter().rev().filter_map(|wildcard| Some((wildcard, count(wildcard)?)));
    let best = found.max_by_key(|(_, total)| *total).filter(|(_, total)| *total > 0);
    let finds_no_fewer =
        |total| COMMON_WORDS.into_iter().chain([word]).all(|word| count(word) <= Some(total));
    let (wildcard, total) = best.filter(|(_, total)| finds_no_fewer(*total))?;
    let setting = report.setting(format!("browse = {}", quoted(wildcard)));
    report.warn(
        &format!("A search for {wildcard} finds {total} records, and seems to list the whole collection."),
        &format!("For an opening page, a sitemap and snapshots, set {setting}"),
    );
    Some(wildcard)
}
