//! Corrects a query's misspellings, and only those: a real word that the collection lacks is not one.

use vitrine_shared::{DEFAULT_PER_PAGE, Error};

use super::matching::Search;
use super::typos::{Alternative, Speller, may_be_mistyped};
use super::{Files, namesakes, records, related, scoring};
use crate::format::Key;
use crate::query::{Need, Term, Way, forms_of, weight};
use crate::slips::{ONE_SLIP, SLIGHT};

/// The most words that are corrected, and that are doubted though the collection has them.
const MOST_UNKNOWN: usize = 4;
const MOST_KNOWN: usize = 8;
/// Ways to correct a query that are tried as a whole title.
const TITLES_TRIED: usize = 8;
/// With more matches than this, a record's own misspelling is not looked behind.
const FEW: usize = 5;

/// A term that may be mistyped, by its place.
struct Doubt {
    at: usize,
    alternatives: Vec<Alternative>,
    /// Whether the collection or the dictionary has it as it is.
    is_a_word: bool,
}

/// A word that only a stray record has, and that the build found to be misspelled, finds the right word too.
pub async fn add_meant<F: Files>(search: &mut Search<'_, F>) -> Result<(), Error> {
    let mut terms = search.reading.terms.clone();
    let mut changes = Vec::new();
    for (at, term) in terms.iter_mut().enumerate().filter(|(_, term)| term.is_needed() && !term.is_literal) {
        if let Some(meant) = search.lookup.meant_by(&term.text) {
            term.ways.extend(forms_of(meant, weight::SYNONYM, search.rules.language, &search.inflections));
            changes.push((at, meant.to_owned()));
        }
    }
    let is_whole_title = !search.namesakes.is_empty() && terms.len() > 1;
    if changes.is_empty() || search.found.count() > FEW || is_whole_title {
        return Ok(());
    }
    search.lookup.add_terms(&terms, Vec::new(), &[]).await?;
    let found = search.having_all(&terms).await?;
    if found.count() > search.found.count() {
        (search.found, search.corrected) = (found, respelled(&terms, &changes));
    }
    Ok(())
}

/// A word that is in neither the index nor the dictionary may still match a little by chance: as a prefix, or
/// as what looks like an inflection. If its correction finds far more, or a whole title, that comes first.
pub async fn look_behind_chance<F: Files>(search: &mut Search<'_, F>) -> Result<(), Error> {
    let Some(at) = matched_by_chance(search).await? else { return Ok(()) };
    let word = search.reading.terms[at].text.clone();
    let speller = Speller::load(search.lookup.session).await?;
    let mut alternatives = speller.alternatives(&[&word], ONE_SLIP).remove(0);
    // The visitor may be half way through a longer word.
    alternatives.retain(|own| !word.starts_with(&own.word));
    let doubt = [Doubt { at, alternatives, is_a_word: false }];
    let title = as_title(search, &doubt, true).await?;
    let likeliest = doubt[0].alternatives.first().map(|own| vec![(at, own.word.clone())]);
    let Some(changes) = title.clone().or(likeliest) else { return Ok(()) };

    let (typed, by_chance) = (search.text.clone(), search.found.clone());
    let text = respelled(&search.reading.terms, &changes);
    search.read(&text, Vec::new()).await?;
    if title.is_some() || search.found.count() > by_chance.count().min(DEFAULT_PER_PAGE as usize) {
        search.found.items.union_with(&by_chance.items);
        search.corrected = text;
    } else {
        search.read(&typed, Vec::new()).await?;
        search.found = by_chance;
    }
    Ok(())
}

/// The place of the first such word.
async fn matched_by_chance<F: Files>(search: &mut Search<'_, F>) -> Result<Option<usize>, Error> {
    let session = search.lookup.session;
    let is_few = search.found.count() < DEFAULT_PER_PAGE as usize;
    for (at, term) in search.reading.terms.iter().enumerate().filter(|(_, term)| term.is_needed()) {
        let is_doubtful = !term.is_literal && term.text.len() >= 4 && may_be_mistyped(&term.text);
        if !is_doubtful || search.lookup.word(&term.text).is_some() || session.root.wording.related.is_empty()
        {
            continue;
        }
        let forms = forms_of(&term.text, weight::TYPED, search.rules.language, &search.inflections);
        let is_chance = |way: &Way| {
            forms.contains(way) && (is_few || matches!(way, Way::Word { weight: weight::DISTANT_FORM, .. }))
        };
        let ways = term.ways.iter().filter(|way| !is_chance(way)).cloned().collect();
        let surely = scoring::of_term(&mut search.lookup, &Term { ways, ..term.clone() }, true).await?;
        let is_unsure = surely.items.is_clear() && search.lookup.joined(&term.text).is_none();
        if is_unsure && related::entry(session, &term.text, &search.inflections).await?.is_none() {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

pub async fn correct<F: Files>(search: &mut Search<'_, F>) -> Result<(), Error> {
    let session = search.lookup.session;
    let (places, are_unknown) = doubted(search).await?;
    if places.is_empty() {
        return Ok(());
    }
    let words: Vec<String> = places.iter().map(|at| search.reading.terms[*at].text.clone()).collect();
    let entry_files =
        words.iter().filter(|_| are_unknown).filter_map(|word| related::file(session.root, word));
    session.fetch_ahead(&entry_files.chain([session.root.vocabulary]).collect::<Vec<_>>()).await?;
    let speller = Speller::load(session).await?;
    if are_unknown && split(search, &places, &speller).await? {
        return Ok(());
    }

    let mistyped: Vec<&str> =
        words.iter().map(|word| if may_be_mistyped(word) { word.as_str() } else { "" }).collect();
    let all = speller.alternatives(&mistyped, if are_unknown { u32::MAX } else { ONE_SLIP });
    let mut doubts = Vec::new();
    for ((at, word), alternatives) in places.into_iter().zip(mistyped).zip(all) {
        let entry =
            if are_unknown { related::entry(session, word, &search.inflections).await? } else { None };
        let is_alone = search.reading.terms.iter().filter(|term| term.is_needed()).count() == 1
            && search.reading.terms.len() == search.reading.framing + 1;
        // Only the words around it can show a real word, or a very short one, to be a slip.
        let is_meant = is_alone && (entry.is_some() || word.chars().count() <= 2);
        if !word.is_empty() && !is_meant {
            doubts.push(Doubt { at, alternatives, is_a_word: !are_unknown || entry.is_some() });
        }
    }
    let changes = match as_title(search, &doubts, are_unknown).await? {
        Some(changes) => changes,
        None => by_matches(search, doubts).await?,
    };
    if !changes.is_empty() {
        let text = respelled(&search.reading.terms, &changes);
        search.read(&text, Vec::new()).await?;
        search.corrected = text;
    }
    Ok(())
}

/// The places of the words that the index lacks or, if it has them all, of every word; and which of the two.
async fn doubted<F: Files>(search: &mut Search<'_, F>) -> Result<(Vec<usize>, bool), Error> {
    let (mut unknown, mut known) = (Vec::new(), Vec::new());
    for (at, term) in
        search.reading.terms.iter().enumerate().filter(|(_, term)| term.is_needed() && !term.is_literal)
    {
        let is_unknown = scoring::of_term(&mut search.lookup, term, true).await?.items.is_clear();
        if is_unknown { &mut unknown } else { &mut known }.push(at);
    }
    unknown.truncate(MOST_UNKNOWN);
    known.retain(|at| may_be_mistyped(&search.reading.terms[*at].text));
    Ok(match unknown.is_empty() {
        true => (if known.len() <= MOST_KNOWN { known } else { Vec::new() }, false),
        false => (unknown, true),
    })
}

/// Tries each unknown word as two that stand together in a record. Returns whether that finds anything.
async fn split<F: Files>(
    search: &mut Search<'_, F>,
    places: &[usize],
    speller: &Speller,
) -> Result<bool, Error> {
    let mut terms = search.reading.terms.clone();
    let small = search.rules.language.typed("small");
    for at in places {
        // "Forrest" is no "for rest".
        let splits = speller
            .splits(&terms[*at].text)
            .into_iter()
            .filter(|words| words.iter().all(|word| !small.contains(&word.as_str())));
        terms[*at].ways.extend(splits.map(|words| Way::Phrase { words, weight: weight::JOINED }));
    }
    if terms != search.reading.terms {
        search.lookup.add_terms(&terms, Vec::new(), &[]).await?;
        search.found = search.having_all(&terms).await?;
    }
    Ok(!search.found.items.is_clear())
}

type Changes = Vec<(usize, String)>;

fn respelled(terms: &[Term], changes: &[(usize, String)]) -> String {
    let written = |(at, term): (usize, &Term)| {
        let text = changes.iter().find(|(own, _)| *own == at).map_or(&term.text, |(_, word)| word);
        let quote = if term.is_literal && !text.contains(" OR ") && text.is_ascii() { "\"" } else { "" };
        [if term.need == Need::Excluded { "-" } else { "" }, quote, text, quote].concat()
    };
    terms.iter().enumerate().map(written).collect::<Vec<_>>().join(" ")
}

/// The changes that make a query of several words some item's whole title. That vouches for any slip.
async fn as_title<F: Files>(
    search: &Search<'_, F>,
    doubts: &[Doubt],
    must_change_all: bool,
) -> Result<Option<Changes>, Error> {
    let (session, terms) = (search.lookup.session, &search.reading.terms);
    let likeliest = |doubt: &Doubt| Some((doubt.at, doubt.alternatives.first()?.word.clone()));
    let mut tries: Vec<(u32, Changes)> = Vec::new();
    for (doubt, alternative) in
        doubts.iter().flat_map(|doubt| doubt.alternatives.iter().map(move |own| (doubt, own)))
    {
        let others =
            doubts.iter().filter(|other| must_change_all && other.at != doubt.at).filter_map(likeliest);
        if terms.len() > 1 || alternative.cost < SLIGHT {
            let changes = others.chain([(doubt.at, alternative.word.clone())]).collect();
            tries.insert(
                tries.partition_point(|(cost, _)| *cost <= alternative.cost),
                (alternative.cost, changes),
            );
        }
    }
    // Of one word, any other would be a title somewhere.
    tries.truncate(if terms.len() > 1 { TITLES_TRIED } else { 1 });
    let keys: Vec<Key> = tries.iter().map(|(_, changes)| Key::of_name(&respelled(terms, changes))).collect();
    session.fetch_ahead(&namesakes::files(session, &keys)).await?;
    for ((_, changes), key) in tries.into_iter().zip(&keys) {
        if !records::with_key(session, key).await?.is_empty() {
            return Ok(Some(changes));
        }
    }
    Ok(None)
}

/// For each doubted word, the likeliest alternative that stands in a record with the other words.
async fn by_matches<F: Files>(search: &mut Search<'_, F>, mut doubts: Vec<Doubt>) -> Result<Changes, Error> {
    let mut terms = search.reading.terms.clone();
    for doubt in &mut doubts {
        let is_short = terms[doubt.at].text.chars().count() <= 3;
        doubt.alternatives.retain(|own| own.cost <= SLIGHT || !(doubt.is_a_word || is_short));
        let ways = doubt
            .alternatives
            .iter()
            .map(|own| Way::Word { word: own.word.clone(), weight: weight::GUESSED });
        terms[doubt.at].ways.extend(ways);
    }
    search.lookup.add_terms(&terms, Vec::new(), &[]).await?;
    let mut found = search.having_all(&terms).await?;
    let mut changes = Changes::new();
    for Doubt { at, alternatives, is_a_word } in doubts {
        if found.items.is_clear() {
            // Words will be dropped, and one that is surely mistyped should not be for that.
            let sure = alternatives
                .into_iter()
                .next()
                .filter(|own| !is_a_word && own.cost <= ONE_SLIP && own.word.len() >= 5);
            changes.extend(sure.map(|own| (at, own.word)));
            continue;
        }
        let as_typed = scoring::of_term(&mut search.lookup, &search.reading.terms[at], true).await?;
        if !as_typed.items.is_disjoint(&found.items) {
            found.items.intersect_with(&as_typed.items);
            continue;
        }
        for Alternative { word, .. } in alternatives {
            let places = search
                .lookup
                .word(&word)
                .into_iter()
                .flat_map(|listed| &listed.postings)
                .map(|(place, _)| *place);
            let held: Vec<usize> = places.filter(|place| found.items[*place]).collect();
            if !held.is_empty() {
                found.items.clear();
                found.items.extend(held);
                changes.push((at, word));
                break;
            }
        }
    }
    Ok(changes)
}
