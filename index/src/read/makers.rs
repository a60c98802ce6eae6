//! Finds makers by name and initials, in the facet that every search fetches anyway.

use fixedbitset::FixedBitSet;

use super::Files;
use super::column::Column;
use super::lookup::Lookup;
use super::scoring::Scored;
use crate::query::{Term, Way};
use crate::ranking::tier;
use crate::text::words;

/// A surname such as Wood is a word too. It is taken for the maker's if one in this many matches is theirs.
const ONE_IN: usize = 10;
/// Words that show a name to be of someone near the maker.
const QUALIFYING: [&str; 8] = ["after", "to", "nach", "apres", "naar", "workshop", "school", "pseudo"];
const FROM: [&str; 4] = ["van", "da", "di", "del"];
const AFTER_A_NAME: [&str; 8] = ["bt", "jr", "sr", "junior", "senior", "om", "ch", "ra"];

/// The index and words of each maker whose name may hold one of `wanted`.
fn candidates(column: &Column, wanted: &[&str]) -> Vec<(usize, Vec<String>)> {
    let mut holders = FixedBitSet::with_capacity(column.values.len());
    holders.extend(wanted.iter().flat_map(|word| column.holding(word)));
    holders.ones().map(|at| (at, words(&column.values[at]))).collect()
}

/// Each of these places, with what `by_maker` says of each of its makers that it lists.
fn works<T: Copy>(
    column: &Column,
    by_maker: &[(usize, T)],
    places: impl Iterator<Item = usize>,
) -> Vec<(usize, T)> {
    let mut works = Vec::new();
    if !by_maker.is_empty() {
        let mut said = vec![None; column.values.len()];
        by_maker.iter().for_each(|(maker, what)| said[*maker] = Some(*what));
        column.for_each(places, |place, maker| works.extend(said[maker].map(|what| (place, what))));
    }
    works
}

fn has_initials(maker: &[String], letters: &str, name: &str) -> bool {
    let initials: String =
        maker.iter().filter(|word| *word != name).filter_map(|word| word.chars().next()).collect();
    maker.iter().any(|word| word == name) && initials.contains(letters)
}

pub fn with_initials<F: Files>(lookup: &Lookup<'_, F>, letters: &str, name: &str) -> Vec<usize> {
    let Some(column) = &lookup.makers else { return Vec::new() };
    let fitting =
        candidates(column, &[name]).into_iter().filter(|(_, maker)| has_initials(maker, letters, name));
    let makers: Vec<(usize, ())> = fitting.map(|(at, _)| (at, ())).collect();
    works(column, &makers, 0..lookup.session.items()).into_iter().map(|(place, ())| place).collect()
}

#[derive(Clone, Copy)]
struct Naming {
    tier: u32,
    /// Whether more than one word names them.
    is_sure: bool,
}

/// Puts first the works of a maker whom the terms name. Returns whether the terms are nothing but such a name.
pub fn promote<F: Files>(lookup: &Lookup<'_, F>, terms: &[Term], scored: &mut Scored) -> bool {
    let needed: Vec<&Term> = terms.iter().filter(|term| term.is_needed()).collect();
    let wanted: Vec<&str> =
        needed.iter().map(|term| term.text.as_str()).filter(|word| word.len() > 2).collect();
    let Some(column) = lookup.makers.as_ref().filter(|_| !wanted.is_empty()) else { return false };
    let named = |(at, maker): (usize, Vec<String>)| Some((at, naming(&column.values[at], &maker, &needed)?));
    let makers: Vec<(usize, Naming)> = candidates(column, &wanted).into_iter().filter_map(named).collect();
    let mut works = works(column, &makers, scored.items.ones());
    if works.len() * ONE_IN < scored.count() {
        works.retain(|(_, naming)| naming.is_sure);
    }
    works.iter().for_each(|(place, naming)| scored.scores[*place] |= naming.tier);
    works.iter().any(|(_, naming)| naming.tier == tier::NAMED_MAKER)
}

fn naming(written: &str, maker: &[String], terms: &[&Term]) -> Option<Naming> {
    let is_in_name = |term: &&&Term| {
        let are_initials =
            |way: &Way| matches!(way, Way::Initials { letters, name } if has_initials(maker, letters, name));
        maker.contains(&term.text) || term.ways.iter().any(are_initials)
    };
    let count = terms.iter().filter(is_in_name).count();
    // The surname is the last word, or the last before a comma.
    let own_words = words(written.split([',', '(']).next().unwrap_or_default());
    let surname = own_words.iter().rfind(|word| !AFTER_A_NAME.contains(&word.as_str()))?;
    // Some are known by their first name, as Rembrandt van Rijn is.
    let is_from_a_place = own_words.iter().any(|word| FROM.contains(&word.as_str()));
    let is_known_so = |term: &&Term| {
        term.text == *surname || (is_from_a_place && term.text == own_words[0] && term.text.len() > 7)
    };
    let is_own_work = !own_words.iter().any(|word| QUALIFYING.contains(&word.as_str()))
        && own_words.get(1).is_none_or(|word| word != "of");
    let tier = if count == terms.len() && is_own_work { tier::NAMED_MAKER } else { tier::MAKER };
    (terms.iter().any(is_known_so) || count > 1).then_some(Naming { tier, is_sure: count > 1 })
}
