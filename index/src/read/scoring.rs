//! Which items have a search's terms, and how well.

use fixedbitset::FixedBitSet;
use vitrine_shared::Error;

use super::lookup::Lookup;
use super::{Files, makers, positions};
use crate::query::{Need, Term, Way, weight};
use crate::ranking::{rarity, tier};

/// The impact of a date that lies wholly in the years asked for, and of a maker's initials.
const OTHER_IMPACT: i64 = 24;
/// With more terms than this, how they stand is not looked at.
const MOST_PLACED: usize = 5;

#[derive(Clone)]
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

    fn offer(&mut self, postings: &[(usize, u8)], weight: u8) {
        for (place, impact) in postings {
            self.scores[*place] = self.scores[*place].max(u32::from(weight) * u32::from(*impact));
            self.items.insert(*place);
        }
    }

    fn add(&mut self, other: &Self) {
        other.items.ones().for_each(|place| self.scores[place] += other.scores[place]);
    }
}

/// The items that have any of the term's ways, each scored by its best.
pub async fn of_term<F: Files>(
    lookup: &mut Lookup<'_, F>,
    term: &Term,
    takes_joined: bool,
) -> Result<Scored, Error> {
    let all = lookup.session.items();
    let mut scored = Scored::none(all);
    for way in term.ways.iter().filter(|_| term.need != Need::None) {
        match way {
            Way::Word { word, weight } => {
                lookup.word(word).into_iter().for_each(|listed| scored.offer(&listed.postings, *weight));
                let joined = lookup.joined(word).filter(|_| takes_joined && !term.is_literal);
                joined
                    .into_iter()
                    .for_each(|listed| scored.offer(&listed.postings, weight::JOINED.min(*weight)));
            }
            Way::Phrase { words, weight } => scored.offer(&positions::phrase(lookup, words).await?, *weight),
            Way::Years(years) => scored.offer(&in_years(&lookup.years, *years, all), weight::TYPED),
            Way::Initials { letters, name } => {
                let works = makers::with_initials(lookup, letters, name);
                scored.offer(
                    &works.into_iter().map(|place| (place, OTHER_IMPACT as u8)).collect::<Vec<_>>(),
                    weight::TYPED,
                );
            }
        }
    }
    // One rarity for all the ways, or an odd spelling would outrank the one typed.
    let rarity = rarity(scored.count(), all);
    scored.items.ones().for_each(|place| scored.scores[place] *= rarity);
    Ok(scored)
}

/// A date counts for the share of it that lies in the years.
fn in_years(dates: &[Option<[i32; 2]>], [from, to]: [i32; 2], all: usize) -> Vec<(usize, u8)> {
    let impact = |(place, date): (usize, &Option<[i32; 2]>)| {
        let [first, length] = date.map(|date| date.map(i64::from))?;
        let shared = (first + length).min(to.into()) - first.max(from.into()) + 1;
        (shared > 0).then(|| (place, (OTHER_IMPACT * shared / (length + 1).max(1)).max(1) as u8))
    };
    dates.iter().take(all).enumerate().filter_map(impact).collect()
}

/// The items that have every needed term and no excluded one.
pub async fn of_all<F: Files>(
    lookup: &mut Lookup<'_, F>,
    terms: &[Term],
    takes_joined: bool,
) -> Result<Scored, Error> {
    let mut all = Scored::none(lookup.session.items());
    all.items.insert_range(..);
    for term in terms.iter().filter(|term| term.need != Need::None) {
        let own = of_term(lookup, term, takes_joined).await?;
        match term.need {
            Need::Excluded => all.items.difference_with(&own.items),
            Need::Preferred => own.items.ones().for_each(|place| all.scores[place] |= tier::PREFERRED),
            _ => {
                all.items.intersect_with(&own.items);
                all.add(&own);
            }
        }
        if all.items.is_clear() {
            break;
        }
    }
    Ok(all)
}

/// The items that have any required term and no excluded one, and each required term's own.
pub async fn of_any<F: Files>(
    lookup: &mut Lookup<'_, F>,
    terms: &[Term],
) -> Result<(Scored, Vec<FixedBitSet>), Error> {
    let mut any = Scored::none(lookup.session.items());
    let mut holders = Vec::new();
    for term in terms.iter().filter(|term| term.need == Need::Required) {
        let own = of_term(lookup, term, true).await?;
        any.items.union_with(&own.items);
        any.add(&own);
        holders.push(own.items);
    }
    for term in terms.iter().filter(|term| term.need == Need::Excluded) {
        any.items.difference_with(&of_term(lookup, term, true).await?.items);
    }
    Ok((any, holders))
}

/// The needed terms that are single words, each with its place among all, if there are few enough to place.
pub fn placed(terms: &[Term]) -> Vec<(usize, &Term)> {
    let is_word = |term: &Term| {
        term.is_needed() && !term.is_literal && !term.ways.iter().any(|way| matches!(way, Way::Years(_)))
    };
    let placed: Vec<_> =
        terms.iter().enumerate().filter(|(_, term)| is_word(term) && term.text.len() > 1).collect();
    if (2..=MOST_PLACED).contains(&placed.len()) { placed } else { Vec::new() }
}

/// Items in which neighbouring terms stand together gain half their score again, over all the pairs.
pub async fn reward_closeness<F: Files>(
    lookup: &mut Lookup<'_, F>,
    terms: &[Term],
    scored: &mut Scored,
) -> Result<(), Error> {
    let placed = if scored.count() > 1 { placed(terms) } else { Vec::new() };
    let before = scored.scores.clone();
    for pair in placed.windows(2) {
        let [(first_at, first), (second_at, second)] = [pair[0], pair[1]];
        let (firsts, seconds) = (present_forms(lookup, first), present_forms(lookup, second));
        let mut together = FixedBitSet::with_capacity(before.len());
        for (first, second) in
            firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)))
        {
            together.extend(positions::together(lookup, first, second, (second_at - first_at) as u32).await?);
        }
        for place in together.ones() {
            scored.scores[place] += before[place] % tier::PREFERRED / (2 * (placed.len() as u32 - 1));
        }
    }
    Ok(())
}

/// Items that have the terms in the very forms that were typed gain a quarter, over all the terms.
pub fn reward_typed_form<F: Files>(lookup: &Lookup<'_, F>, terms: &[Term], scored: &mut Scored) {
    let needed: Vec<&Term> = terms.iter().filter(|term| term.is_needed()).collect();
    let postings =
        needed.iter().filter_map(|term| lookup.word(&term.text)).flat_map(|listed| &listed.postings);
    for (place, _) in postings {
        scored.scores[*place] += scored.scores[*place] % tier::PREFERRED / (4 * needed.len() as u32);
    }
}

/// The word as typed and its nearest form, of those that the index has.
fn present_forms<F: Files>(lookup: &Lookup<'_, F>, term: &Term) -> Vec<String> {
    let present = |way: &Way| match way {
        Way::Word { word, weight: weight::INFLECTED.. } => lookup.word(word).map(|_| word.clone()),
        _ => None,
    };
    term.ways.iter().filter_map(present).take(2).collect()
}
