//! What a search does when no record has every word.
//!
//! The most telling word is the rarest, and one that no record has is rarest of all. Only records that have it can
//! be the answer. The rest are offered apart.

use fixedbitset::FixedBitSet;

use super::lookup;
use super::matching::Search;
use super::order::least;
use super::scoring::{self, Scored};
use crate::fetch::Step;
use crate::lexicon::Standing;
use crate::query::{Need, Term, Way};
use crate::read::{Reader, spellings};

/// With more terms than this, results need not share the same ones, and a rare word may be only a turn of phrase.
const MOST_NAMED_TERMS: usize = 3;
/// How far down the ranking by any word an answer may reach.
const LONGEST_ANSWER: usize = 240;

/// A word that may be dropped.
struct Droppable {
    at: usize,
    holders: FixedBitSet,
    count: usize,
    is_idle: bool,
}

/// The items that have any of the words that may be dropped, and all the terms that may not.
struct Partial {
    any: Scored,
    words: Vec<Droppable>,
}

impl Partial {
    fn of(search: &Search) -> Step<Self> {
        let (reader, terms) = (search.asking.reader, &search.reading.terms);
        let idle = ["idle", "framing", "media"].map(|key| reader.language().typed(key)).concat();
        let is_fixed =
            |term: &Term| term.need == Need::Excluded || (term.is_needed() && term.is_insisted_on());
        let fixed: Vec<Term> = terms.iter().filter(|term| is_fixed(term)).cloned().collect();
        let mut any = scoring::of_all(reader, &fixed, true)?;
        let mut reached = FixedBitSet::with_capacity(reader.items());
        reached.set_range(.., fixed.iter().any(Term::is_needed));
        let mut words = Vec::new();
        for (at, term) in
            terms.iter().enumerate().filter(|(_, term)| term.need == Need::Required && !is_fixed(term))
        {
            let own = scoring::of_term(reader, term, true)?;
            any.add_scores(&own);
            reached.union_with(&own.items);
            let is_idle = idle.contains(&term.text.as_str()) || !can_tell(term);
            words.push(Droppable { at, count: own.count(), holders: own.items, is_idle });
        }
        any.items.intersect_with(&reached);
        Ok(Self { any, words })
    }

    fn count_in(&self, place: usize) -> usize {
        self.words.iter().filter(|word| word.holders[place]).count()
    }

    fn most_telling(&self) -> Option<&Droppable> {
        self.words.iter().filter(|word| !word.is_idle).min_by_key(|word| word.count)
    }

    /// Most of it is then nonsense, and the rest matches by chance.
    fn is_nonsense(&self) -> bool {
        self.words.iter().filter(|word| word.count == 0 && !word.is_idle).count() * 2
            > self.words.len().max(2)
    }

    /// The best first.
    fn ranked(&self, most: usize, is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let key = |place: usize| u128::from(!self.any.scores[place]) << 32 | place as u128;
        least(&mut self.any.items.ones().filter(|place| is_wanted(*place)).map(key), most)
    }
}

/// A letter or a small number cannot stand for a search.
fn can_tell(term: &Term) -> bool {
    term.text.len() >= 3 || term.ways.iter().any(|way| matches!(way, Way::Years(_)))
}

/// A search for a people or a condition is never answered by what has the other words, nor offered that.
fn is_delicate(reader: &Reader, term: &Term) -> Step<bool> {
    match lookup::as_typed(reader, term)?.as_slice() {
        [] if lookup::reach(reader, term)?.items == 0 && crate::alphabet::is_of_letters(&term.text) => {
            Ok(spellings::standing(reader, &term.text)? == Standing::Delicate)
        }
        entries => Ok(entries.iter().any(|entry| entry.is_delicate)),
    }
}

pub fn drop_words(search: &mut Search) -> Step<()> {
    let partial = Partial::of(search)?;
    let has_fixed = search.reading.terms.iter().any(|term| term.is_needed() && term.is_insisted_on());
    let telling = partial.most_telling();
    if partial.is_nonsense()
        || !(has_fixed || partial.words.iter().any(|word| word.count > 0 && !word.is_idle))
    {
        return Ok(());
    }
    let has_telling = |place: usize| telling.is_none_or(|word| word.holders[place]);
    let is_long = partial.words.iter().filter(|word| !word.is_idle).count() > MOST_NAMED_TERMS;
    let best_with_telling = if is_long { Vec::new() } else { partial.ranked(1, has_telling) };
    let Some(best) = best_with_telling.first().or(partial.ranked(1, |_| true).first()).copied() else {
        return Ok(());
    };

    let mut lacks_delicate = false;
    for word in partial.words.iter().filter(|word| !word.holders[best]) {
        lacks_delicate |= is_delicate(search.asking.reader, &search.reading.terms[word.at])?;
    }
    let is_answer = has_telling(best) && !lacks_delicate;
    if is_long && partial.count_in(best) < partial.words.len() {
        let ranked = if is_answer { partial.ranked(LONGEST_ANSWER, |_| true) } else { Vec::new() };
        search.found = Scored {
            items: FixedBitSet::with_capacity(partial.any.scores.len()),
            scores: partial.any.scores.clone(),
        };
        search.found.items.extend(ranked.into_iter().take_while(|place| has_telling(*place)));
        (search.offered, search.loosened.any_word) = (partial.any, true);
        return Ok(());
    }
    if !is_answer && lacks_delicate && !has_telling(best) {
        return Ok(());
    }

    let mut terms = search.reading.terms.clone();
    for (at, term) in terms.iter_mut().enumerate() {
        if term.need == Need::Weak || partial.words.iter().any(|word| word.at == at && !word.holders[best]) {
            term.need = Need::None;
            search.loosened.dropped.push(term.text.clone());
        }
    }
    let kept = search.asking.having_all(&terms)?;
    if is_answer {
        (search.found, search.reading.terms) = (kept, terms);
    } else {
        search.offered = kept;
    }
    Ok(())
}

/// After the few matches of a long query come the items that have half its words.
pub fn offer_partial(search: &mut Search, terms: Vec<Term>) -> Step<()> {
    let kept = std::mem::replace(&mut search.reading.terms, terms);
    let mut partial = Partial::of(search)?;
    search.reading.terms = kept;
    let least = partial.words.len().div_ceil(2).max(2);
    let too_few: Vec<usize> =
        partial.any.items.ones().filter(|place| partial.count_in(*place) < least).collect();
    too_few.into_iter().for_each(|place| partial.any.items.remove(place));
    search.offered = partial.any;
    Ok(())
}
