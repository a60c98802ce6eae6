//! What the owner has said of an index.

use vitrine_shared::Item;
use vitrine_shared::language::Language;

use crate::colour::Palette;
use crate::format::Site;

/// Given a field's or a facet's name, its label and a language, its label in that language if one is known.
pub type LabelOf<'a> = &'a (dyn Fn(&str, &str, &str) -> Option<String> + Sync);

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// The names of the fields to filter by, beside maker, type and subjects.
    pub facet_fields: &'a [String],
    /// What to name each of those after, in place of its label. Shared links hold a facet's name.
    pub facet_names: &'a [String],
    /// Absent: told from the items' words, and from `column_names`.
    pub language: Option<Language>,
    pub column_names: &'a [String],
    /// The tags of the languages to answer in, if they are known. The items' own text is in the first.
    pub languages: &'a [String],
    /// A tag to go by if the items' words do not tell.
    pub likely_language: &'a str,
    /// Groups of words or phrases that find each other.
    pub synonyms: &'a [Vec<String>],
    pub has_related_words: bool,
    /// Such ids mean nothing to a visitor, and are not searched.
    pub ids_are_row_numbers: bool,
    pub site: Option<&'a Site>,
    /// The colours of an item's picture, or none.
    pub palette_of: Option<&'a (dyn Fn(&Item) -> Palette + Sync)>,
    pub label_of: Option<LabelOf<'a>>,
}

impl Options<'_> {
    pub(super) fn views(&self) -> usize {
        self.languages.len().max(1)
    }
}
