//! Puts first the works of a maker whom a query names.

use super::lookup;
use super::scoring::Scored;
use crate::fetch::Step;
use crate::format::mark;
use crate::query::{Term, Way};
use crate::ranking::tier;
use crate::read::Reader;
use crate::read::dictionary::{self, Entry};

/// A surname such as Wood is a word too. It is taken for the maker's if one in this many matches is theirs.
const ONE_IN: usize = 3;

pub struct Named {
    pub works: Entry,
    /// Whether the query is nothing but this name.
    is_all: bool,
    /// Whether more than one word names them.
    is_sure: bool,
}

pub fn named(reader: &Reader, terms: &[Term]) -> Step<Vec<Named>> {
    let needed: Vec<&Term> = terms.iter().filter(|term| term.is_needed()).collect();
    let mut all = Vec::new();
    for term in needed.iter().filter(|term| term.text.len() > 2 && !term.is_literal) {
        for (works, name) in lookup::makers_known_by(reader, &term.text)? {
            let count = needed.iter().filter(|term| is_in_name(reader, term, &name)).count();
            let is_all = count == needed.len() && works.word.contains(mark::MAKER);
            all.push(Named { works, is_all, is_sure: count > 1 });
        }
    }
    Ok(all)
}

fn is_in_name(reader: &Reader, term: &Term, maker: &str) -> bool {
    let are_initials = |way: &Way| matches!(way, Way::Initials { letters, name } if lookup::has_initials(maker, letters, name));
    let word = reader.alphabet().plain(&term.text);
    maker.split(' ').any(|own| own == word) || term.ways.iter().any(are_initials)
}

/// Returns whether the terms are nothing but a maker's name.
pub fn promote(reader: &Reader, terms: &[Term], scored: &mut Scored) -> Step<bool> {
    let mut lists = Vec::new();
    for maker in named(reader, terms)? {
        let mut works = dictionary::postings(reader, &maker.works)?;
        works.retain(|(place, _)| scored.items[*place]);
        lists.push((maker, works));
    }
    if lists.iter().map(|(_, works)| works.len()).sum::<usize>() * ONE_IN < scored.count() {
        lists.retain(|(maker, _)| maker.is_sure);
    }
    for (maker, works) in &lists {
        for (place, prominence) in works {
            let score = &mut scored.scores[*place];
            // A work is no more the maker's for having the name in its title.
            *score = if maker.is_all {
                *score & tier::PREFERRED | tier::NAMED_MAKER | u32::from(*prominence)
            } else {
                *score | tier::MAKER
            };
        }
    }
    Ok(lists.iter().any(|(maker, works)| maker.is_all && !works.is_empty()))
}
