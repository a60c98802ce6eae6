//! One word or phrase of a query, and the ways to read it.

use vitrine_shared::language::Language;

/// How a collection wants its queries read.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub language: Language,
    /// As [`Language`]'s `same` entries are written.
    pub synonyms: &'a [String],
    pub is_exact: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// Folded, with spaces between the words of a phrase.
    pub text: String,
    pub need: Need,
    /// Whether it is a phrase or has an operator, and so is never changed.
    pub is_literal: bool,
    /// Any one will do. The first is as it was typed.
    pub ways: Vec<Way>,
    /// With any quotes and operators.
    pub(crate) written: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    Required,
    /// Required, but worth nothing once the search is loosened, as "what".
    Weak,
    /// Records that have it come first.
    Preferred,
    None,
    Excluded,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Way {
    Word {
        word: String,
        weight: u8,
    },
    /// Words that follow each other.
    Phrase {
        words: Vec<String>,
        weight: u8,
    },
    /// The first and the last.
    Years([i32; 2]),
    /// A maker who has this name, and given names that start with these letters.
    Initials {
        letters: String,
        name: String,
    },
    /// Words that follow each other, of which the last may go on.
    Prefix(Vec<String>),
    /// Any of these ways, in these parts of an item.
    Within {
        slots: Vec<u32>,
        ways: Vec<Way>,
    },
}

/// What a way is worth, out of 10.
pub mod weight {
    /// A name and its numeral say more than the two would apart.
    pub(crate) const REGNAL: u8 = 40;
    pub const TYPED: u8 = 10;
    pub const INFLECTED: u8 = 9;
    pub const RESPELLED: u8 = 9;
    pub const SYNONYM: u8 = 8;
    pub const JOINED: u8 = 8;
    pub const DISTANT_FORM: u8 = 6;
    pub const GUESSED: u8 = 5;
}

impl Term {
    /// Whether the visitor has said just what they want of it, so that it is never dropped.
    pub(crate) fn is_insisted_on(&self) -> bool {
        self.written != self.text || self.text.contains(" OR ")
    }

    pub fn is_needed(&self) -> bool {
        matches!(self.need, Need::Required | Need::Weak)
    }
}
