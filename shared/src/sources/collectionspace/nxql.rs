//! A search, in the query language of the REST API.

use std::cmp::Reverse;

use super::fields::{self, Path, Searched};
use super::words::{Term, runs};
use crate::http::encode;
use crate::sources::repository::Repository;
use crate::{Query, Sort};

const COMMON: &str = "collectionobjects_common";
const DATES: &str = "objectProductionDateGroupList";
/// The server's URLs end at 8 kB. Words that do not fit are checked only when the records come.
const CONDITION_URL_BYTES: usize = 7_000;
const TERM_URL_BYTES: usize = 54;

/// The `as` argument, in parentheses of its own. `None` if no visible field could match.
pub fn condition(source: &Repository<'_>, terms: &[Term], query: &Query) -> Option<String> {
    let published = |id: &str| format!("{COMMON}:publishToList/* LIKE '%:item:name({id})%'");
    let mut clauses = vec![any_of(source.guess("publish_to").split_whitespace().map(published))?];
    if !query.item_type.is_empty() {
        let paths = fields::shown(source, fields::OBJECT_NAME)?.paths;
        clauses.push(any_of(paths.iter().map(|path| holds(*path, &runs(&query.item_type))))?);
    }
    if query.from.or(query.to).is_some() {
        fields::shown(source, fields::DATE)?;
        clauses.extend(years(query));
    }

    let searched = fields::visible(source).filter(|field| field.searched == Searched::Always);
    let paths: Vec<Path> = searched.flat_map(|field| field.paths).copied().collect();
    let mut longest_first: Vec<&Term> = terms.iter().collect();
    longest_first.sort_by_key(|term| Reverse(term.concat().len()));
    for term in longest_first {
        clauses.push(any_of(paths.iter().map(|path| holds(*path, term)))?);
        if encode(clauses.join(" AND ")).len() > CONDITION_URL_BYTES {
            clauses.pop();
            break;
        }
    }
    Some(format!("({})", clauses.join(" AND ")))
}

fn any_of(clauses: impl Iterator<Item = String>) -> Option<String> {
    let clauses: Vec<String> = clauses.collect();
    (!clauses.is_empty()).then(|| format!("({})", clauses.join(" OR ")))
}

fn holds(path: Path, term: &[String]) -> String {
    let mut pattern: String = term.join("%").chars().take(TERM_URL_BYTES).collect();
    while encode(&pattern).len() > TERM_URL_BYTES {
        pattern.pop();
    }
    // A refName ends with what people read. Before that it spells "urn", "person", "name" and its domain.
    let in_term = format!("{COMMON}:{} ILIKE '%:item:name(%)%{pattern}%'", path.text());
    let in_text = format!("{COMMON}:{} ILIKE '%{pattern}%'", path.text());
    match path {
        Path::Term(_) => in_term,
        Path::Either(_) if could_match_a_ref_name(term) => in_term,
        Path::Either(_) | Path::Text(_) => in_text,
    }
}

/// Whether the term is in the fixed part of a refName.
fn could_match_a_ref_name(term: &[String]) -> bool {
    const FIXED: &str = "urn cspace personauthorities orgauthorities conceptauthorities placeauthorities \
                         materialauthorities chronologyauthorities vocabularies organization nomenclature \
                         name item core collectionspace museum";
    term.iter().all(|run| FIXED.contains(&run.to_lowercase()))
}

/// The server's time stamps have four digits and no era.
fn years(query: &Query) -> impl Iterator<Item = String> {
    let bound = |field: &str, operator: &str, year: Option<i32>, day: &str| {
        let year = year.filter(|year| (1..=9999).contains(year))?;
        Some(format!("{COMMON}:{DATES}/*/{field} {operator} TIMESTAMP \"{year:04}-{day}\""))
    };
    let from = bound("dateLatestScalarValue", ">=", query.from, "01-01T00:00:00");
    let to = bound("dateEarliestScalarValue", "<=", query.to, "12-31T23:59:59");
    from.into_iter().chain(to)
}

/// The server does not rank. The object number settles every order, so that pages hold still.
pub fn order(source: &Repository<'_>, sort: Sort) -> String {
    let shows = |name| fields::shown(source, name).is_some();
    let first = match sort {
        Sort::Title if shows(fields::TITLE) => format!("{COMMON}:titleGroupList/0/title, "),
        Sort::Oldest if shows(fields::DATE) => format!("{COMMON}:{DATES}/0/dateEarliestScalarValue, "),
        Sort::Newest if shows(fields::DATE) => format!("{COMMON}:{DATES}/0/dateEarliestScalarValue DESC, "),
        _ => String::new(),
    };
    format!("{first}{COMMON}:objectNumber")
}
