//! Reads a query's text into every way that it may be meant. It needs no index.
//!
//! `pictures of St Ives harbor 1920s -boats` becomes:
//!
//! | Term | Need | Ways |
//! |---|---|---|
//! | pictures, of | none | |
//! | st | required | st, saint, street, stives, the initials of a maker called Ives |
//! | ives | required | ives, stives, ivesharbor |
//! | harbor | required | harbor, harbors, harbour, harbours, ivesharbor |
//! | 1920s | required | 1920s, the years 1920 to 1929 |
//! | boats | excluded | boats, boat |
//!
//! A way that spans several terms, as a joined word does, is given to each of them.

mod pieces;
mod ways;
mod years;

use vitrine_shared::language::{Inflections, Language};
use vitrine_shared::{Code, Error, limits};

pub use ways::forms_of;

/// The most terms that are looked up. Of more, the shortest are let go.
pub const MOST_TERMS: usize = 20;

/// How a collection wants its queries read.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub language: Language,
    /// As [`Language`]'s `same` entries are written.
    pub synonyms: &'a [String],
    pub is_exact: bool,
}

#[derive(Debug, Default, PartialEq)]
pub struct Reading {
    pub terms: Vec<Term>,
    /// Whether it has a quoted phrase or an operator. Such a visitor has said just what they want.
    pub has_syntax: bool,
    /// How many of the first terms only lead up to the rest.
    pub framing: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// Folded, with spaces between the words of a phrase.
    pub text: String,
    pub need: Need,
    /// Whether it is a phrase or joined by `OR`, and so is never changed.
    pub is_literal: bool,
    /// Any one will do. The first is as it was typed.
    pub ways: Vec<Way>,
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
}

/// What a way is worth, out of 10.
pub mod weight {
    pub const TYPED: u8 = 10;
    pub const INFLECTED: u8 = 9;
    pub const RESPELLED: u8 = 9;
    pub const SYNONYM: u8 = 8;
    pub const JOINED: u8 = 8;
    pub const DISTANT_FORM: u8 = 6;
    pub const GUESSED: u8 = 5;
}

impl Term {
    pub fn is_needed(&self) -> bool {
        matches!(self.need, Need::Required | Need::Weak)
    }
}

impl Reading {
    pub fn of(text: &str, rules: Rules) -> Result<Self, Error> {
        let pieces = pieces::of(text);
        if pieces.iter().map(|piece| piece.words.len()).sum::<usize>() > limits::QUERY_WORDS {
            return Err(Error::with_message(
                Code::QueryTooLong,
                "That search is too long. Use at most 100 words.",
            ));
        }
        let has_syntax = pieces.iter().any(|piece| piece.is_quoted || piece.is_excluded || piece.follows_or);
        let mut reading = Self { terms: pieces.iter().map(term_of).collect(), has_syntax, framing: 0 };
        if !rules.is_exact {
            reading.mark_needless(rules.language);
        }
        reading.let_go_of_shortest();
        let inflections = Inflections::of(rules.language);
        for term in reading.terms.iter_mut().filter(|term| !term.is_literal && term.need != Need::None) {
            term.ways = forms_of(&term.text, weight::TYPED, rules.language, &inflections);
        }
        if !rules.is_exact {
            ways::add_alternatives(&mut reading.terms, rules, &inflections);
            years::add(&mut reading.terms, &pieces, rules.language);
        }
        for at in (1..pieces.len()).rev().filter(|at| pieces[*at].follows_or) {
            reading.join_to_previous(at);
        }
        Ok(reading)
    }

    fn mark_needless(&mut self, language: Language) {
        let words: Vec<&str> =
            self.terms.iter().map(|term| if is_plain(term) { term.text.as_str() } else { "" }).collect();
        let (framing, small, weak) =
            (language.framing(&words), language.typed("small"), language.typed("weak"));
        let need_of = |(at, word): (usize, &&str)| match word {
            _ if framing.medium == Some(at) => Some(Need::Preferred),
            _ if at < framing.length || small.contains(word) || pieces::is_particle(word) => Some(Need::None),
            _ => weak.contains(word).then_some(Need::Weak),
        };
        let needs: Vec<Need> = words
            .iter()
            .enumerate()
            .zip(&self.terms)
            .map(|(word, term)| need_of(word).unwrap_or(term.need))
            .collect();
        // "To be" is all that some visitors have to go by.
        if needs.iter().any(|need| matches!(need, Need::Required | Need::Weak)) {
            self.terms.iter_mut().zip(needs).for_each(|(term, need)| term.need = need);
            self.framing = framing.length;
        }
    }

    fn let_go_of_shortest(&mut self) {
        while self.terms.iter().filter(|term| term.need != Need::None).count() > MOST_TERMS {
            let counted = self.terms.iter_mut().filter(|term| term.need != Need::None);
            let least = counted.min_by_key(|term| if term.need == Need::Weak { 0 } else { term.text.len() });
            least.into_iter().for_each(|term| term.need = Need::None);
        }
    }

    fn join_to_previous(&mut self, at: usize) {
        let second = self.terms.remove(at);
        let first = &mut self.terms[at - 1];
        first.text.extend([" OR ", &second.text]);
        first.ways.extend(second.ways);
        (first.need, first.is_literal) = (Need::Required, true);
    }

    /// The words from the term at `start` on, with a space between them.
    pub fn text_from(&self, start: usize) -> String {
        self.terms.iter().skip(start).map(|term| term.text.as_str()).collect::<Vec<_>>().join(" ")
    }
}

fn is_plain(term: &Term) -> bool {
    term.need == Need::Required && (!term.is_literal || pieces::is_particle(&term.text))
}

fn term_of(piece: &pieces::Piece) -> Term {
    let way = match piece.words.as_slice() {
        [word] => Way::Word { word: word.clone(), weight: weight::TYPED },
        words => Way::Phrase { words: words.to_vec(), weight: weight::TYPED },
    };
    Term {
        text: piece.words.join(if piece.is_unspaced { "" } else { " " }),
        need: if piece.is_excluded { Need::Excluded } else { Need::Required },
        is_literal: piece.is_quoted || piece.is_unspaced || piece.words.len() > 1,
        ways: vec![way],
    }
}
