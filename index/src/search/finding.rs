//! From a query's text to its matches. Each step after the first is taken only if those before found little.
//!
//! 1. `matching` finds the items that have every term.
//! 2. `respelling` completes, splits or corrects a word that is no word, or offers to.
//! 3. `related` offers items about like things.
//! 4. `dropping` does without some of the words.

use vitrine_shared::{DEFAULT_PER_PAGE, Query};

use super::matching::{Asking, Search};
use super::related::{self, StandIns};
use super::{dropping, resembling, respelling};
use crate::fetch::{Step, if_afforded};

pub fn find<'a>(asking: Asking<'a>, query: &Query) -> Step<(Search<'a>, Vec<StandIns>)> {
    let looked = asking.look_up(&query.text)?;
    let may_loosen = !asking.is_exact && !looked.reading.terms.is_empty();
    // What the later steps may need comes in the same round as the postings.
    let ahead = may_loosen.then(|| (respelling::doubts(&looked), related::stand_ins(&looked)));
    let mut search = looked.find(&query.text)?;
    let mut stand_ins = Vec::new();
    if let Some((doubts, others)) = ahead {
        if_afforded(doubts.and_then(|doubts| respelling::respell(&mut search, doubts)))?;
        // They never follow a correction.
        if search.corrected.is_empty() && search.suggested.is_empty() {
            if_afforded(others.map(|others| stand_ins = others))?;
        }
        if_afforded(loosen(&mut search, &mut stand_ins))?;
    }
    search.rank(&query.text)?;
    resembling::narrow(asking.reader, query, &mut search.found)?;
    if !search.offered.items.is_clear() {
        resembling::narrow(asking.reader, query, &mut search.offered)?;
        search.offered.items.difference_with(&search.found.items);
    }
    Ok((search, stand_ins))
}

/// Empties `stand_ins` unless they are what is offered.
fn loosen(search: &mut Search, stand_ins: &mut Vec<StandIns>) -> Step<()> {
    let is_full = |search: &Search| search.found.count() >= DEFAULT_PER_PAGE as usize;
    let terms = search.reading.terms.clone();
    let needed = terms.iter().filter(|term| term.is_needed()).count();
    // Someone who types a whole title has found what they came for.
    let is_answered = is_full(search) || (!search.namesakes.is_empty() && needed > 1);
    if !is_answered && related::offer(search, stand_ins)? {
        return Ok(());
    }
    stand_ins.clear();
    if search.is_empty() {
        dropping::drop_words(search)?;
        if is_full(search) {
            search.offered.items.clear();
        }
    } else if !is_answered && needed > related::MOST_TERMS && !search.reading.has_syntax {
        dropping::offer_partial(search, &terms)?;
    }
    Ok(())
}
