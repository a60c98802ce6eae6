//! Language tags, as text is marked with them.

use crate::About;

/// Whether two tags, such as `cy` and `cy-GB`, name one language.
pub fn is_same_language(one: &str, other: &str) -> bool {
    primary_subtag(one).eq_ignore_ascii_case(primary_subtag(other))
}

pub fn primary_subtag(tag: &str) -> &str {
    tag.split('-').next().unwrap_or(tag)
}

/// The one of a collection's `languages` that `lang` asks for. Empty for the first, whose addresses name none.
pub fn further_language<'a>(languages: &'a [String], lang: &str) -> &'a str {
    let place = languages.iter().position(|own| is_same_language(own, lang));
    place.filter(|place| *place > 0).map_or("", |place| &languages[place])
}

impl About {
    /// The language that it answers in, if that is not the collection's first.
    pub fn further_language(&self) -> &str {
        if self.languages.first().is_some_and(|first| *first != self.language) { &self.language } else { "" }
    }
}
