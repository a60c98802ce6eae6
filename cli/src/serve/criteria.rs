//! The search language: words and "quoted phrases", all of which must match. `*` ends a prefix.

use vitrine_index::text::for_each_word;
use vitrine_shared::sources::ibase::{Fault, FaultKind};

/// Stretches that must each occur in a [`searchable`] text.
pub struct Criteria(Vec<String>);

impl Criteria {
    pub fn parse(criteria: &str) -> Result<Self, Fault> {
        // Phones type curly quotes.
        let parts: Vec<&str> = criteria.split(['"', '“', '”']).collect();
        if parts.len().is_multiple_of(2) {
            return Err(FaultKind::InvalidCriteria.fault("A quotation mark is never closed"));
        }
        let phrases = parts.iter().skip(1).step_by(2).copied();
        let words = parts.iter().step_by(2).flat_map(|part| part.split_whitespace());
        let mut needles: Vec<String> = phrases.chain(words).filter_map(needle).collect();
        needles.sort_unstable();
        needles.dedup();
        if needles.is_empty() && criteria.trim() != "*" {
            return Err(FaultKind::InvalidCriteria.fault("There is no word to search for"));
        }
        Ok(Self(needles))
    }

    pub fn matches(&self, text: &str) -> bool {
        self.0.iter().all(|needle| text.contains(needle))
    }
}

fn needle(term: &str) -> Option<String> {
    let words = searchable([term]);
    let words = words.trim_end_matches('\n');
    let needle = if term.ends_with('*') { words.trim_end() } else { words };
    (!needle.trim().is_empty()).then(|| needle.to_owned())
}

/// One line a value, its words folded and set between spaces, so that no phrase spans two values.
pub fn searchable<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for value in values {
        for_each_word(value, |word| text.extend([" ", word]));
        text.push_str(" \n");
    }
    text
}
