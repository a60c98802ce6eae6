//! Looks a word up in the table of words of like meaning.

use vitrine_shared::Error;
use vitrine_shared::language::Inflections;

use super::Files;
use super::session::Session;
use crate::format::{FileId, Neighbours, Root};

pub fn file(root: &Root, word: &str) -> Option<FileId> {
    let buckets = &root.wording.related;
    buckets.get(Neighbours::bucket(word, buckets.len())).copied()
}

/// The entry of the word, or of what it is an inflection of. With none, it is not known to be a word at all.
pub async fn entry<F: Files>(
    session: &Session<'_, F>,
    word: &str,
    inflections: &Inflections,
) -> Result<Option<Neighbours>, Error> {
    let Some(file) = file(session.root, word) else { return Ok(None) };
    let mut entries: Vec<Neighbours> = session.read(file).await?;
    let bases = inflections.bases(word);
    let at = bases.iter().find_map(|base| entries.iter().position(|entry| entry.word == base.word));
    Ok(at.map(|at| entries.swap_remove(at)))
}
