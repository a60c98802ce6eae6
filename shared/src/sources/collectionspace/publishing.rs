//! Which records CollectionSpace means for the public.

use crate::sources::repository::Repository;

/// Whether a record with these `publishTo` terms and this workflow state is for the public.
pub fn is_public<'a>(
    source: &Repository<'_>,
    mut publish_to: impl Iterator<Item = &'a str>,
    state: &str,
) -> bool {
    let short_id =
        |term: &'a str| Some(term.split('\'').next()?.split_once(":item:name(")?.1.trim_end_matches(')'));
    let is_wanted = |id: &str| source.guess("publish_to").split_whitespace().any(|wanted| wanted == id);
    publish_to.any(|term| short_id(term).is_some_and(is_wanted)) && !is_deleted(state)
}

pub fn is_deleted(state: &str) -> bool {
    state.to_ascii_lowercase().contains("deleted")
}

/// An id goes unescaped into the server's own queries.
pub fn is_csid(id: &str) -> bool {
    (1..=64).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}
