//! What a column's name says of the pictures or makers in it.

use vitrine_shared::vocabulary::WordList;

use crate::names::{Name, ROLE_COLUMNS};

pub static QUALIFIER_COLUMNS: WordList = WordList::new("qualifier.column");
static SMALL: WordList = WordList::new("picture.small");
static MEDIUM: WordList = WordList::new("picture.medium");
static VIEWS: WordList = WordList::new("picture.view");

/// How a column speaks of a maker.
#[derive(Clone, Copy, PartialEq)]
pub enum Qualifier {
    /// It goes before the name, as "Workshop of".
    Prefix,
    Suffix,
    /// It is mostly "Painter" or the like, and now and then "After" or "Donor".
    Role,
    /// It names the maker again, perhaps with a qualifier.
    Statement,
}

impl Qualifier {
    pub fn named(name: &Name) -> Self {
        let has_word = |word: &str| name.own_words().iter().any(|own| own == word);
        if has_word("suffix") {
            Self::Suffix
        } else if ROLE_COLUMNS.find_in(name.own_words()).is_some() {
            Self::Role
        } else if QUALIFIER_COLUMNS.find_in(name.own_words()).is_some() && !has_word("attribution") {
            Self::Prefix
        } else {
            Self::Statement
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Size {
    Full,
    Medium,
    Small,
}

impl Size {
    pub fn named(name: &Name) -> Self {
        match (name.has(&SMALL), name.has(&MEDIUM)) {
            (true, _) => Self::Small,
            (_, true) => Self::Medium,
            _ => Self::Full,
        }
    }
}

/// As "Back" and "Image 2" are. Any other column is taken for the same picture again.
pub fn is_further_view(name: &Name) -> bool {
    name.has(&VIEWS) || name.ordinal() > 1
}
