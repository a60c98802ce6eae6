//! Which items have a search's terms, and how well.

use fixedbitset::FixedBitSet;

use super::{lookup, positions};
use crate::fetch::Step;
use crate::format::{Dated, mark, slot};
use crate::query::{Need, Term, Way, weight};
use crate::ranking::{rarity, tier};
use crate::read::Reader;
use crate::read::columns::{self, ALL_CHUNKS};
use crate::read::dictionary::{self, Entry, Posting};

/// The impact of a date that lies wholly in the years asked for, and of a maker's initials.
const OTHER_IMPACT: u8 = 24;
/// With more terms than this, how they stand is not looked at.
const MOST_PLACED: usize = 5;

#[derive(Clone, Default)]
pub struct Scored {
    pub items: FixedBitSet,
    /// By place.
    pub scores: Vec<u32>,
}

impl Scored {
    pub fn none(all: usize) -> Self {
        Self { items: FixedBitSet::with_capacity(all), scores: vec![0; all] }
    }

    pub fn count(&self) -> usize {
        self.items.count_ones(..)
    }

    pub fn if_any(self) -> Option<Self> {
        (!self.items.is_clear()).then_some(self)
    }

    pub fn offer(&mut self, postings: &[Posting], weight: u32) {
        for (place, impact) in postings {
            self.scores[*place] = self.scores[*place].max(weight * u32::from(*impact));
            self.items.insert(*place);
        }
    }

    pub fn add_scores(&mut self, other: &Self) {
        other.items.ones().for_each(|place| self.scores[place] += other.scores[place]);
    }
}

/// The items that have any of the term's ways, each scored by its best.
pub fn of_term(reader: &Reader, term: &Term, takes_joined: bool) -> Step<Scored> {
    let mut scored = Scored::none(reader.items());
    for (way, slots) in lookup::scoped_ways(term) {
        let is_in = |slot: u32| slots.is_empty() || slots.contains(&slot);
        match way {
            Way::Years(years) if is_in(slot::DATE) => {
                scored.offer(&in_years(reader, *years)?, weight::TYPED.into())
            }
            Way::Initials { letters, name } if is_in(slot::MAKER) => {
                for maker in lookup::with_initials(reader, letters, name)? {
                    let works: Vec<Posting> = dictionary::postings(reader, &maker)?
                        .iter()
                        .map(|(place, _)| (*place, OTHER_IMPACT))
                        .collect();
                    scored.offer(&works, weight::TYPED.into());
                }
            }
            _ => offer_words(reader, way, slots, takes_joined && !term.written.contains('"'), &mut scored)?,
        }
    }
    // One rarity for all the ways, or an odd spelling would outrank the one typed.
    let rarity = rarity(scored.count(), reader.items());
    scored.items.ones().for_each(|place| scored.scores[place] *= rarity);
    Ok(scored)
}

fn offer_words(
    reader: &Reader,
    way: &Way,
    slots: &[u32],
    takes_joined: bool,
    scored: &mut Scored,
) -> Step<()> {
    let weight = match way {
        Way::Word { weight, .. } | Way::Phrase { weight, .. } => *weight,
        _ => weight::TYPED,
    };
    let row = lookup::of_row(reader, way, takes_joined)?;
    match row.as_slice() {
        [entries] if slots.is_empty() => {
            for entry in entries {
                let weight =
                    if entry.word.ends_with(mark::JOINED) { weight::JOINED.min(weight) } else { weight };
                scored.offer(&dictionary::postings(reader, entry)?, weight.into());
            }
        }
        row => scored.offer(&positions::in_a_row(reader, row, slots)?, weight.into()),
    }
    Ok(())
}

/// A date counts for the share of it that lies in the years.
fn in_years(reader: &Reader, [from, to]: [i32; 2]) -> Step<Vec<Posting>> {
    let Some((_, column)) = &reader.root.years else { return Ok(Vec::new()) };
    let dates = columns::read(reader, column, ALL_CHUNKS)?;
    let impact = |place: usize| {
        let [first, last] = Dated::of(dates.of(place))?.years.map(i64::from);
        let shared = last.min(to.into()) - first.max(from.into()) + 1;
        (shared > 0)
            .then(|| (place, (i64::from(OTHER_IMPACT) * shared / (last - first + 1).max(1)).max(1) as u8))
    };
    Ok((0..reader.items()).filter_map(impact).collect())
}

/// The items that have every needed term and no excluded one.
pub fn of_all(reader: &Reader, terms: &[Term], takes_joined: bool) -> Step<Scored> {
    let mut all = Scored::none(reader.items());
    all.items.insert_range(..);
    for term in terms.iter().filter(|term| term.need != Need::None) {
        let own = of_term(reader, term, takes_joined)?;
        match term.need {
            Need::Excluded => all.items.difference_with(&own.items),
            Need::Preferred => own.items.ones().for_each(|place| all.scores[place] |= tier::PREFERRED),
            _ => {
                all.items.intersect_with(&own.items);
                all.add_scores(&own);
            }
        }
        if all.items.is_clear() {
            break;
        }
    }
    Ok(all)
}

/// For each needed term that is a single word, its place among all and its entries, if there are few enough to place.
pub fn placed(reader: &Reader, terms: &[Term]) -> Step<Vec<(usize, Vec<Entry>)>> {
    let is_word = |term: &Term| {
        term.is_needed()
            && !term.is_literal
            && term.text.len() > 1
            && !term.ways.iter().any(|way| matches!(way, Way::Years(_)))
    };
    let is_few = (2..=MOST_PLACED).contains(&terms.iter().filter(|term| is_word(term)).count());
    let words = terms.iter().enumerate().filter(|(_, term)| is_few && is_word(term));
    words.map(|(at, term)| Ok((at, lookup::nearest_forms(reader, term)?))).collect()
}

/// Items in which neighbouring terms stand together gain half their score again, over all the pairs.
pub fn reward_closeness(reader: &Reader, terms: &[Term], scored: &mut Scored) -> Step<()> {
    let placed = if scored.count() > 1 { placed(reader, terms)? } else { Vec::new() };
    let before = if placed.is_empty() { Vec::new() } else { scored.scores.clone() };
    for pair in placed.windows(2) {
        let [(first_at, firsts), (second_at, seconds)] = [&pair[0], &pair[1]];
        let mut together = FixedBitSet::with_capacity(before.len());
        for first in firsts {
            for second in seconds {
                together.extend(positions::together(reader, first, second, (second_at - first_at) as u32)?);
            }
        }
        for place in together.ones() {
            scored.scores[place] += before[place] % tier::PREFERRED / (2 * (placed.len() as u32 - 1));
        }
    }
    Ok(())
}

/// Items that have the terms in the very forms that were typed gain a quarter, over all the terms.
pub fn reward_typed_form(reader: &Reader, terms: &[Term], scored: &mut Scored) -> Step<()> {
    let needed: Vec<&Term> = terms.iter().filter(|term| term.is_needed()).collect();
    for term in &needed {
        for entry in lookup::as_typed(reader, term)? {
            for (place, _) in dictionary::postings(reader, &entry)? {
                scored.scores[place] += scored.scores[place] % tier::PREFERRED / (4 * needed.len() as u32);
            }
        }
    }
    Ok(())
}
