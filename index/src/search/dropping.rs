//! What a search does when no record has every word.
//!
//! The most telling word is the rarest, and one that no record has is rarest of all. Only records that have it can
//! be the answer. The rest are offered apart.

use fixedbitset::FixedBitSet;

use super::lookup;
use super::matching::Search;
use super::partial::{Droppable, Partial};
use crate::alphabet::is_of_letters;
use crate::fetch::Step;
use crate::lexicon::Standing;
use crate::query::{Need, Term};
use crate::read::spellings;

/// How far down the ranking by any word an answer may reach.
const LONGEST_ANSWER: usize = 240;

/// Whether it names a people, a faith, a condition or the like.
fn is_delicate(search: &Search, word: &Droppable) -> Step<bool> {
    let (reader, term) = (search.asking.reader, &search.reading.terms[word.at]);
    match word.count {
        0 if is_of_letters(&term.text) => Ok(spellings::standing(reader, &term.text)? == Standing::Delicate),
        _ => Ok(lookup::as_typed(reader, term)?.iter().any(|entry| entry.is_delicate)),
    }
}

pub fn drop_words(search: &mut Search) -> Step<()> {
    let partial = Partial::of(search.asking, &search.reading.terms)?;
    let telling = partial.most_telling();
    let has_telling = |place: usize| telling.is_none_or(|word| word.holders[place]);
    // In a long search, a rare word may be only a turn of phrase.
    let best_with_telling = if partial.is_long { Vec::new() } else { partial.ranked(1, has_telling) };
    let best = best_with_telling.first().copied().or_else(|| partial.ranked(1, |_| true).pop());
    let Some(best) = best.filter(|_| !partial.is_nonsense()) else { return Ok(()) };

    let (mut lacks_delicate, mut has_delicate) = (false, false);
    for word in &partial.words {
        *(if word.holders[best] { &mut has_delicate } else { &mut lacks_delicate }) |=
            is_delicate(search, word)?;
    }
    let is_answer = has_telling(best) && !lacks_delicate && partial.has_what_is_insisted_on;
    let has_every_word = partial.words.iter().all(|word| word.holders[best]);
    if partial.is_long && !(is_answer && has_every_word) {
        let ranked = if is_answer { partial.ranked(LONGEST_ANSWER, |_| true) } else { Vec::new() };
        search.found.scores.clone_from(&partial.any.scores);
        search.found.items.extend(ranked.into_iter().take_while(|place| has_telling(*place)));
        (search.offered, search.loosened.any_word) = (partial.any, true);
    } else if is_answer {
        keep_words_of(search, &partial, best)?;
        // Those who look for a people or a condition are not offered what has only their other words.
        if !has_delicate {
            search.offered = partial.any;
        }
    } else if !lacks_delicate && partial.has_what_is_insisted_on {
        let absent = partial.words.iter().filter(|word| word.holders.is_disjoint(&partial.any.items));
        search.loosened.dropped = absent.map(|word| search.reading.terms[word.at].text.clone()).collect();
        search.offered = partial.any;
    }
    Ok(())
}

/// The answer is the items that have the same words as this one.
fn keep_words_of(search: &mut Search, partial: &Partial, best: usize) -> Step<()> {
    for (at, term) in search.reading.terms.iter_mut().enumerate() {
        if term.need == Need::Weak || partial.words.iter().any(|word| word.at == at && !word.holders[best]) {
            term.need = Need::None;
            search.loosened.dropped.push(term.text.clone());
        }
    }
    search.found = search.asking.having_all(&search.reading.terms)?;
    Ok(())
}

/// After the few matches of a long query come the items that have half its words.
pub fn offer_partial(search: &mut Search, terms: &[Term]) -> Step<()> {
    let Partial { mut any, words, .. } = Partial::of(search.asking, terms)?;
    let least = words.len().div_ceil(2).max(2);
    let mut enough = FixedBitSet::with_capacity(any.scores.len());
    enough.extend(
        any.items.ones().filter(|place| words.iter().filter(|word| word.holders[*place]).count() >= least),
    );
    any.items = enough;
    search.offered = any;
    Ok(())
}
