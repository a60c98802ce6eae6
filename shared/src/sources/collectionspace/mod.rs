//! CollectionSpace, through its REST API or its public gateway.
//!
//! The server returns private records and can drop a filter without a word. So nothing it says is
//! trusted: each record and picture is checked here, and only the fields in `fields` are ever
//! searched or shown.

mod fields;
mod gateway;
mod rest;

pub use gateway::Gateway;
pub use rest::Rest;

use super::{Protocol, Repository};
use crate::{Error, Query};

const COMPLETIONS: u32 = 6;

/// Whether a record with these `publishTo` terms and this workflow state is for the public.
fn is_public<'a>(
    source: &Repository<'_>,
    mut publish_to: impl Iterator<Item = &'a str>,
    state: &str,
) -> bool {
    let short_id =
        |term: &'a str| Some(term.split('\'').next()?.split_once(":item:name(")?.1.trim_end_matches(')'));
    let is_wanted = |id: &str| source.guess("publish_to").split_whitespace().any(|wanted| wanted == id);
    publish_to.any(|term| short_id(term).is_some_and(is_wanted))
        && !state.to_ascii_lowercase().contains("deleted")
}

/// An id goes unescaped into the server's own queries.
fn is_csid(id: &str) -> bool {
    (1..=64).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

/// A term's name as people read it. Any other value is itself.
fn display_name(value: &str) -> &str {
    match value.strip_prefix("urn:cspace:") {
        Some(rest) => rest.split_once(")'").map_or("", |(_, name)| name.strip_suffix('\'').unwrap_or(name)),
        None => value,
    }
}

/// A query's words and phrases, each as its runs of letters and digits. Nothing else is kept, so no
/// character of a visitor's can mean anything to the server.
fn terms(text: &str) -> Vec<Vec<String>> {
    let runs = |term: &str| {
        term.split(|c: char| !c.is_alphanumeric())
            .filter(|run| !run.is_empty())
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let parts = text.split(['"', '“', '”']).enumerate();
    let terms =
        parts.flat_map(|(index, part)| part.split(move |c: char| index % 2 == 0 && c.is_whitespace()));
    terms.map(runs).filter(|runs| !runs.is_empty()).collect()
}

/// The titles of public matches. The authorities' own completions would name terms from private records.
async fn titles(protocol: &impl Protocol, source: &Repository<'_>, text: &str) -> Result<Vec<String>, Error> {
    let results =
        protocol.search(source, &Query { text: text.into(), ..Query::default() }, 0..COMPLETIONS).await?;
    let mut titles: Vec<String> =
        results.items.into_iter().map(|item| item.title).filter(|title| !title.is_empty()).collect();
    titles.sort();
    titles.dedup();
    Ok(titles)
}
