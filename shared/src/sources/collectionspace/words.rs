//! A visitor's words, and completions for them.

use crate::sources::protocol::Protocol;
use crate::sources::repository::Repository;
use crate::{Error, Place, Query};

const COMPLETIONS: u32 = 6;

/// A word or phrase, as its runs of letters and digits. Nothing else is kept, so no character of a
/// visitor's can mean anything to the server.
pub type Term = Vec<String>;

pub fn runs(text: &str) -> Term {
    text.split(|c: char| !c.is_alphanumeric()).filter(|run| !run.is_empty()).map(String::from).collect()
}

/// `None` if the query has text and none of it can match.
pub fn terms(source: &Repository<'_>, query: &Query) -> Result<Option<Vec<Term>>, Error> {
    if query.text.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let parts = source.criteria(&query.text)?.split(['"', '“', '”']).enumerate();
    let terms =
        parts.flat_map(|(index, part)| part.split(move |c: char| index % 2 == 0 && c.is_whitespace()));
    let terms: Vec<Term> = terms.map(runs).filter(|runs| !runs.is_empty()).collect();
    Ok(Some(terms).filter(|terms| !terms.is_empty()))
}

/// The titles of public matches. The authorities' own completions would name terms from private records.
pub async fn titles(
    protocol: &impl Protocol,
    source: &Repository<'_>,
    text: &str,
) -> Result<Vec<String>, Error> {
    let query = Query { text: text.into(), ..Query::default() };
    let found = protocol.find(source, &query, 0..COMPLETIONS).await?;
    let mut public_item = source.public_items();
    let records = found.places.into_iter().filter_map(Place::held);
    let mut titles: Vec<String> = records.filter_map(|record| Some(public_item(&record)?.title)).collect();
    titles.retain(|title| !title.is_empty());
    titles.sort();
    titles.dedup();
    Ok(titles)
}
