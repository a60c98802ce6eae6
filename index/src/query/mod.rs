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
mod term;
mod ways;
mod years;

use vitrine_shared::language::{Inflections, Language};
use vitrine_shared::{Code, Error, limits};

use crate::alphabet::Alphabet;
use crate::format::mark;
use pieces::Piece;
pub use term::{Need, Rules, Term, Way, weight};
pub use ways::forms_of;

/// The most terms that are looked up. Of more, the shortest are let go.
pub const MOST_TERMS: usize = 20;

#[derive(Debug, Default, PartialEq)]
pub struct Reading {
    pub terms: Vec<Term>,
    /// Whether it has a quoted phrase or an operator. Such a visitor has said just what they want.
    pub has_syntax: bool,
    /// How many of the first terms only lead up to the rest.
    pub framing: usize,
}

/// What an index adds to the [`Rules`], whose language is the visitor's.
pub(crate) struct Setting<'a> {
    pub rules: Rules<'a>,
    /// By view.
    pub languages: &'a [Language],
    pub alphabet: &'a Alphabet,
    /// The parts of an item that go by a name, which is folded and has no spaces.
    pub slots_named: &'a dyn Fn(&str) -> Vec<u32>,
}

impl Reading {
    pub fn of(text: &str, rules: Rules) -> Result<Self, Error> {
        let alphabet = &Alphabet::with(Vec::new());
        Self::within(
            text,
            &Setting { rules, languages: &[rules.language], alphabet, slots_named: &|_| Vec::new() },
        )
    }

    pub(crate) fn within(text: &str, setting: &Setting) -> Result<Self, Error> {
        let rules = setting.rules;
        let pieces = pieces::of(text, setting.alphabet, setting.slots_named);
        if pieces.iter().map(|piece| piece.words.len()).sum::<usize>() > limits::QUERY_WORDS {
            return Err(Error::with_message(
                Code::QueryTooLong,
                "That search is too long. Use at most 100 words.",
            ));
        }
        let has_syntax = pieces.iter().any(Piece::has_syntax);
        let mut reading = Self { terms: pieces.iter().map(term_of).collect(), has_syntax, framing: 0 };
        if !rules.is_exact {
            reading.mark_needless(rules.language);
        }
        reading.let_go_of_shortest();
        reading.add_ways(setting);
        if !rules.is_exact {
            years::add(&mut reading.terms, &pieces, rules.language);
        }
        for (term, piece) in
            reading.terms.iter_mut().zip(&pieces).filter(|(_, piece)| !piece.slots.is_empty())
        {
            term.ways =
                vec![Way::Within { slots: piece.slots.clone(), ways: std::mem::take(&mut term.ways) }];
            term.is_literal = true;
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

    /// Each language's rules give words of that language's text alone.
    fn add_ways(&mut self, setting: &Setting) {
        let bare = self.terms.clone();
        self.terms.iter_mut().for_each(|term| term.ways.clear());
        for (view, language) in setting.languages.iter().copied().enumerate() {
            let (mut own, inflections) = (bare.clone(), Inflections::of(language));
            for term in own.iter_mut().filter(|term| !term.is_literal && term.need != Need::None) {
                term.ways = forms_of(&term.text, weight::TYPED, language, &inflections);
            }
            if !setting.rules.is_exact {
                ways::add_alternatives(&mut own, Rules { language, ..setting.rules }, &inflections);
            }
            for (term, own) in self.terms.iter_mut().zip(own) {
                term.ways
                    .extend(own.ways.into_iter().filter_map(|way| as_indexed(way, view, setting.alphabet)));
            }
        }
    }

    fn join_to_previous(&mut self, at: usize) {
        let second = self.terms.remove(at);
        let first = &mut self.terms[at - 1];
        first.text.extend([" OR ", &second.text]);
        first.written.extend([" OR ", &second.written]);
        first.ways.extend(second.ways);
        (first.need, first.is_literal) = (Need::Required, true);
    }

    /// The words from the term at `start` on, with a space between them.
    pub fn text_from(&self, start: usize) -> String {
        self.terms.iter().skip(start).map(|term| term.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    /// The query with other words for the terms at some places.
    pub(crate) fn respelled(&self, changes: &[(usize, String)]) -> String {
        let changed = |at: usize| changes.iter().find(|(own, _)| *own == at).map(|(_, word)| word);
        let written =
            self.terms.iter().enumerate().map(|(at, term)| changed(at).unwrap_or(&term.written).as_str());
        written.collect::<Vec<_>>().join(" ")
    }
}

/// `None` for a way that is the same in every view, and so is the first's alone.
fn as_indexed(mut way: Way, view: usize, alphabet: &Alphabet) -> Option<Way> {
    let words = match &mut way {
        Way::Word { word, .. } => std::slice::from_mut(word),
        Way::Phrase { words, .. } | Way::Prefix(words) => words,
        _ => return (view == 0).then_some(way),
    };
    words.iter_mut().for_each(|word| *word = mark::in_view(&alphabet.plain(word), view));
    Some(way)
}

fn is_plain(term: &Term) -> bool {
    term.need == Need::Required
        && term.written == term.text
        && (!term.is_literal || pieces::is_particle(&term.text))
}

fn term_of(piece: &Piece) -> Term {
    let way = match piece.words.as_slice() {
        words if piece.is_prefix => Way::Prefix(words.to_vec()),
        [word] => Way::Word { word: word.clone(), weight: weight::TYPED },
        words => Way::Phrase { words: words.to_vec(), weight: weight::TYPED },
    };
    let text = piece.words.join(if piece.is_unspaced { "" } else { " " });
    Term {
        written: piece.written(&text),
        text,
        need: if piece.is_excluded { Need::Excluded } else { Need::Required },
        is_literal: piece.is_quoted || piece.is_unspaced || piece.is_prefix || piece.words.len() > 1,
        ways: vec![way],
    }
}
