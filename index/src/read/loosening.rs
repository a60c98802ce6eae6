//! What a search does when its words find little. Each step is taken only if those before found nothing.
//!
//! 1. The last word is taken as the start of one.
//! 2. Misspellings are corrected, in `correcting`.
//! 3. Words of like meaning may stand in.
//! 4. Words are dropped, down to ranking by any of them.

use std::ops::Range;

use vitrine_shared::{DEFAULT_PER_PAGE, Error};

use super::dictionary::Span;
use super::matching::Search;
use super::scoring::{self, Scored};
use super::{Files, correcting, related};
use crate::format::{JOINED, MEANT};
use crate::query::{Need, Reading, Term, Way, weight};

const PAGE: usize = DEFAULT_PER_PAGE as usize;
const SHORTEST_PREFIX: usize = 3;
/// With more terms than this, none is replaced by a related word.
const MOST_RELATED_TERMS: usize = 3;
/// How near a neighbour is, from 0 to 9, in the order in which they are tried.
const NEARNESS_STEPS: [Range<u8>; 3] = [6..10, 3..6, 0..3];
const RELATED_WORDS_NAMED: usize = 5;
/// With more terms than this, results need not share the same ones.
const MOST_NAMED_TERMS: usize = 4;

pub async fn loosen<F: Files>(search: &mut Search<'_, F>) -> Result<(), Error> {
    if !search.found.items.is_clear() {
        correcting::look_behind_chance(search).await?;
        return correcting::add_meant(search).await;
    }
    complete_last_word(search).await?;
    if search.found.items.is_clear() {
        correcting::correct(search).await?;
    } else if search.found.count() < PAGE {
        correcting::look_behind_chance(search).await?;
    }
    let has_literal = search.reading.terms.iter().any(|term| term.is_literal && term.is_needed());
    let may_drop = search.found.items.is_clear() && !(has_literal && search.reading.has_syntax);
    if may_drop && (search.reading.has_syntax || with_related(search).await?.is_none()) {
        drop_words(search).await?;
    }
    Ok(())
}

async fn complete_last_word<F: Files>(search: &mut Search<'_, F>) -> Result<(), Error> {
    let mut terms = search.reading.terms.clone();
    // Korean attaches its particles, and packs a syllable into each character.
    let is_long_enough = |word: &str| {
        word.chars().count() >= SHORTEST_PREFIX || word.starts_with(|c| matches!(c, '가'..='힣'))
    };
    let Some(last) =
        terms.last_mut().filter(|term| term.is_needed() && !term.is_literal && is_long_enough(&term.text))
    else {
        return Ok(());
    };
    search.lookup.add(&[Span { start: &last.text, is_prefix: true }], Vec::new(), &[]).await?;
    let words = search.lookup.words.iter().map(|listed| &listed.entry.word);
    let longer = words.filter(|word| word.starts_with(&last.text) && !word.contains([JOINED, MEANT]));
    last.ways.extend(longer.map(|word| Way::Word { word: word.clone(), weight: weight::GUESSED }));
    search.found = search.having_all(&terms).await?;
    Ok(())
}

/// Follows matches that do not fill a page with items that have words of like meaning or, for a long
/// query, half of its words.
pub async fn add_related<F: Files>(search: &mut Search<'_, F>) -> Result<(), Error> {
    let needed = search.reading.terms.iter().filter(|term| term.is_needed()).count();
    // Someone who types a whole title has found what they came for.
    let is_answered = search.found.count() >= PAGE || (!search.namesakes.is_empty() && needed > 1);
    if is_answered || search.reading.has_syntax || search.loosened.any_word {
        return Ok(());
    }
    let related = if needed + search.loosened.dropped.len() > MOST_RELATED_TERMS {
        with_half_the_words(search).await?
    } else if search.loosened.dropped.is_empty()
        && let Some((related, words)) = with_related(search).await?
    {
        search.loosened.related_words = words;
        related
    } else {
        return Ok(());
    };
    for place in related.items.ones() {
        if !search.found.items.put(place) {
            search.found.scores[place] = related.scores[place];
        }
    }
    Ok(())
}

async fn with_half_the_words<F: Files>(search: &mut Search<'_, F>) -> Result<Scored, Error> {
    let terms = Reading::of(&search.text, search.rules)?.terms;
    let (mut any, holders) = scoring::of_any(&mut search.lookup, &terms).await?;
    let least = holders.len().div_ceil(2).max(2);
    let has_too_few = |place: &usize| holders.iter().filter(|items| items[*place]).count() < least;
    for place in (0..any.scores.len()).filter(has_too_few) {
        any.items.remove(place);
    }
    // Nonsense with two real words in it is still nonsense.
    Ok(if search.found.items.is_clear() { Scored::none(0) } else { any })
}

/// The items that have each term or a word of like meaning, and those words. `None` if that adds no item.
async fn with_related<F: Files>(search: &mut Search<'_, F>) -> Result<Option<(Scored, Vec<String>)>, Error> {
    let session = search.lookup.session;
    let mut terms = search.reading.terms.clone();
    if terms.iter().filter(|term| term.is_needed()).count() > MOST_RELATED_TERMS {
        return Ok(None);
    }
    let is_word = |term: &Term| {
        term.need == Need::Required
            && term.text.len() > 2
            && term.text.bytes().all(|byte| byte.is_ascii_lowercase())
    };
    let files: Vec<_> = terms
        .iter()
        .filter(|term| is_word(term))
        .filter_map(|term| related::file(session.root, &term.text))
        .collect();
    session.fetch_ahead(&files).await?;
    let mut neighbours = Vec::new();
    for (at, term) in terms.iter().enumerate().filter(|(_, term)| is_word(term)) {
        let entry = related::entry(session, &term.text, &search.inflections).await?;
        neighbours.extend(entry.into_iter().flat_map(|entry| entry.near).map(|near| (at, near)));
    }
    let (mut related, mut words) = (Scored::none(0), Vec::new());
    // Looser neighbours come in only while the page is not full, and never after a match for several words.
    let is_wary = !search.found.items.is_clear() && files.len() > 1;
    for step in &NEARNESS_STEPS[..if is_wary { 1 } else { NEARNESS_STEPS.len() }] {
        let before = words.len();
        for (at, (word, nearness)) in neighbours.iter().filter(|(_, (_, nearness))| step.contains(nearness)) {
            terms[*at].ways.push(Way::Word { word: word.clone(), weight: (*nearness).max(1) });
            words.push(word.clone());
        }
        if words.len() > before {
            search.lookup.add_terms(&terms, Vec::new(), &[]).await?;
            related = search.having_all(&terms).await?;
            related.items.difference_with(&search.found.items);
        }
        if search.found.count() + related.count() >= PAGE {
            break;
        }
    }
    let is_used = |word: &String| {
        search
            .lookup
            .word(word)
            .is_some_and(|listed| listed.postings.iter().any(|(place, _)| related.items[*place]))
    };
    let mut named: Vec<String> = Vec::new();
    for word in words.into_iter().filter(is_used) {
        if named.len() < RELATED_WORDS_NAMED && !named.contains(&word) {
            named.push(word);
        }
    }
    Ok((!named.is_empty()).then_some((related, named)))
}

async fn drop_words<F: Files>(search: &mut Search<'_, F>) -> Result<(), Error> {
    let (any, holders) = scoring::of_any(&mut search.lookup, &search.reading.terms).await?;
    let known = holders.iter().filter(|items| !items.is_clear()).count();
    let count_in = |place: usize| holders.iter().filter(|items| items[place]).count();
    // Most of it is then nonsense, and the rest matches by chance.
    let Some(best) = any
        .items
        .ones()
        .max_by_key(|place| (count_in(*place), any.scores[*place]))
        .filter(|_| known * 2 >= holders.len())
    else {
        return Ok(());
    };
    if holders.len() > MOST_NAMED_TERMS && holders.len() - count_in(best) > 1
        || holders.len() > MOST_NAMED_TERMS + 1
    {
        (search.found, search.loosened.any_word) = (any, true);
        return Ok(());
    }
    let (mut terms, mut holders, mut dropped) = (search.reading.terms.clone(), holders.iter(), Vec::new());
    for term in terms.iter_mut().filter(|term| term.is_needed()) {
        if term.need == Need::Weak || holders.next().is_some_and(|items| !items[best]) {
            term.need = Need::None;
            dropped.push(term.text.clone());
        }
    }
    let is_telling = |term: &Term| {
        term.is_needed()
            && (term.ways.iter().any(|way| matches!(way, Way::Years(_)))
                || term.text.matches(char::is_alphabetic).count() >= 3
                || !term.text.is_ascii())
    };
    if terms.iter().any(is_telling) {
        search.found = search.having_all(&terms).await?;
        (search.reading.terms, search.loosened.dropped) = (terms, dropped);
    }
    Ok(())
}
