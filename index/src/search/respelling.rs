//! What a search does about a word that may be mistyped or unfinished. `caution` says how far it may go.

use vitrine_shared::DEFAULT_PER_PAGE;

use super::alternatives::{self, Alternative};
use super::matching::{Looked, Search};
use super::scoring::Scored;
use super::{lookup, namesakes, scoring, splitting};
use crate::alphabet::is_of_letters;
use crate::caution::{Suspect, Trust};
use crate::fetch::Step;
use crate::format::mark;
use crate::lexicon::Standing;
use crate::query::{Need, Term, Way, weight};
use crate::read::dictionary::{self, Span};
use crate::read::{Reader, spellings};
use crate::slips::{COMMON_SLIP, Typed};

const PAGE: u32 = DEFAULT_PER_PAGE;
const MOST_DOUBTED: usize = 4;
/// A word that so few items have may be their slip too. With more matches than this, it is not looked behind.
const STRAY: u32 = 3;
const FEW: usize = 5;
const SHORTEST_PREFIX: usize = 3;
/// The most words that an unfinished one stands for. They are the commonest.
const COMPLETED: usize = 24;
/// A whole title of so many words vouches for a swap in any word.
const VOUCHING_WORDS: usize = 3;

/// A term that may be mistyped, by its place.
pub struct Doubt {
    at: usize,
    word: String,
    suspect: Suspect,
    alternatives: Vec<Alternative>,
}

/// Other words for the terms at some places.
type Changes = Vec<(usize, String)>;

/// What can be fetched beside the postings, from what the dictionary says.
pub struct Doubts {
    words: Vec<Doubt>,
    /// The one change that makes the query some item's whole title.
    as_title: Option<(usize, String)>,
}

pub fn doubts(looked: &Looked) -> Step<Doubts> {
    let reader = looked.asking.reader;
    let has_company = looked.needed().filter(|(_, term)| term.need == Need::Required).count() > 1;
    let mut words = Vec::new();
    for (at, term) in looked.needed().filter(|(_, term)| !term.is_literal && is_of_letters(&term.text)) {
        let (items, is_held) = (looked.reaches[at].items, !lookup::as_typed(reader, term)?.is_empty());
        // It may match a little by chance, as what looks like an inflection.
        let is_doubted = if is_held {
            has_company && items <= STRAY
        } else {
            items < PAGE || is_only_distant(reader, term)?
        };
        if is_doubted && words.len() < MOST_DOUBTED && term.text.chars().count() > 2 {
            words.push(doubt(looked, at, is_held, has_company));
        }
    }
    let as_title = as_title(looked);
    Ok(Doubts { words: words.into_iter().collect::<Step<_>>()?, as_title: as_title? })
}

fn is_only_distant(reader: &Reader, term: &Term) -> Step<bool> {
    let is_near = |way: &&Way| !matches!(way, Way::Word { weight: weight::DISTANT_FORM, .. });
    Ok(lookup::reach(
        reader,
        &Term { ways: term.ways.iter().filter(is_near).cloned().collect(), ..term.clone() },
    )?
    .items
        == 0)
}

fn doubt(looked: &Looked, at: usize, is_held: bool, has_company: bool) -> Step<Doubt> {
    let reader = looked.asking.reader;
    let word = reader.alphabet().plain(&looked.reading.terms[at].text);
    let standing = spellings::standing(reader, &word);
    if standing.is_err() {
        // So that they come in the same round.
        _ = spellings::for_each_near(reader, &word, &mut |_, _| ());
        if looked.reaches[at].items == 0 {
            _ = dictionary::need_shards(reader, &[Span::starting(&word)]);
            _ = splitting::need_starts(reader, &word);
        }
    }
    let suspect = Suspect {
        typed: Typed::new(&word),
        standing: standing?,
        is_held,
        has_company,
        may_be_inflected: !reader.is_english_only(),
    };
    Ok(Doubt { at, alternatives: alternatives::of(reader, &word, &suspect)?, word, suspect })
}

fn as_title(looked: &Looked) -> Step<Option<(usize, String)>> {
    let (reader, terms) = (looked.asking.reader, &looked.reading.terms);
    let Some(key) = looked.keys.first().filter(|_| !looked.reading.has_syntax) else { return Ok(None) };
    for title in namesakes::jumbled_titles(reader, key)? {
        let Ok(own) = looked.asking.read(&title) else { continue };
        let mut changed =
            terms.iter().zip(&own.terms).enumerate().filter(|(_, (typed, own))| typed.text != own.text);
        let (Some((at, (typed, meant))), None) = (changed.next(), changed.next()) else { continue };
        if own.terms.len() == terms.len() && Typed::new(&typed.text).is_a_fumble_of(&meant.text) {
            return Ok(Some((at, meant.text.clone())));
        }
    }
    Ok(None)
}

pub fn respell(search: &mut Search, doubts: Doubts) -> Step<()> {
    if !search.namesakes.is_empty() && (search.reading.terms.len() > 1 || search.found.count() > FEW) {
        return Ok(());
    }
    if let Some(change) = doubts.as_title.filter(|_| search.found.count() < PAGE as usize)
        && is_vouched_for(search, &change)?
    {
        return correct(search, &[change]);
    }
    if !search.is_empty() {
        add_meant(search)?;
        return by_alternatives(search, doubts.words);
    }
    // Whichever of these finds something is taken, but the files of all three come side by side.
    let (completed, split) =
        (completed(search, &doubts.words), splitting::split(search, &unknown_places(search, &doubts.words)));
    if completed.is_err() || split.is_err() {
        _ = likeliest(search, &doubts.words).and_then(|(changes, trust)| look_ahead(search, &changes, trust));
    }
    match (completed?, split) {
        (Some(completed), _) => search.found = completed,
        (None, split) => {
            if let Some(split) = split? {
                search.found = split;
                return Ok(());
            }
        }
    }
    if search.found.count() >= PAGE as usize { Ok(()) } else { by_alternatives(search, doubts.words) }
}

/// Of the terms that no record has and that are no real word, such as "vangogh" and "plate12".
fn unknown_places(search: &Search, doubts: &[Doubt]) -> Vec<usize> {
    let is_unreal = |at: usize| {
        !is_of_letters(&search.reading.terms[at].text)
            || doubts.iter().any(|doubt| doubt.at == at && !is_real(doubt))
    };
    (0..search.reaches.len()).filter(|at| search.reaches[*at].items == 0 && is_unreal(*at)).collect()
}

fn look_ahead(search: &Search, changes: &Changes, trust: Trust) -> Step<()> {
    match changes.is_empty() || trust != Trust::Sure {
        true => Ok(()),
        false => search.asking.look_up(&search.reading.respelled(changes))?.find("").map(drop),
    }
}

fn is_real(doubt: &Doubt) -> bool {
    !matches!(doubt.suspect.standing, Standing::NoWord | Standing::Untold | Standing::Obscure)
}

/// A short title does not vouch for changing a real word or a name, and none does for a slur.
fn is_vouched_for(search: &Search, (at, meant): &(usize, String)) -> Step<bool> {
    let (reader, terms) = (search.asking.reader, &search.reading.terms);
    let entries = dictionary::look_up(reader, &Span::of_word(&reader.alphabet().plain(meant)));
    // So that the title's own files come with that.
    _ = search.asking.look_up(&search.reading.respelled(&[(*at, meant.clone())]));
    let standing = if terms.len() < VOUCHING_WORDS {
        Some(spellings::standing(reader, &terms[*at].text)?)
    } else {
        None
    };
    let may_change = match standing {
        None | Some(Standing::NoWord | Standing::Untold) => true,
        Some(standing) => terms.len() > 1 && standing != Standing::Delicate && search.is_empty(),
    };
    Ok(may_change && entries?.iter().all(|entry| entry.may_be_offered))
}

/// What matched as it was typed stays, after the rest.
fn correct(search: &mut Search, changes: &[(usize, String)]) -> Step<()> {
    let text = search.reading.respelled(changes);
    let mut corrected = search.asking.look_up(&text)?.find(&search.text)?;
    corrected.found.items.union_with(&search.found.items);
    *search = Search { corrected: text, ..corrected };
    Ok(())
}

/// A word that only a stray record has, and that the build found to be misspelled, finds the right word too.
fn add_meant(search: &mut Search) -> Step<()> {
    let mut changes = Changes::new();
    for (at, term) in
        search.reading.terms.iter().enumerate().filter(|(_, term)| term.is_needed() && !term.is_literal)
    {
        changes.extend(
            lookup::marked(search.asking.reader, &term.text, &[mark::MEANT])?
                .pop()
                .map(|(_, meant)| (at, meant)),
        );
    }
    if changes.is_empty() || search.found.count() > FEW {
        return Ok(());
    }
    let meant = search.asking.having_all(&search.asking.read(&search.reading.respelled(&changes))?.terms)?;
    if meant.items.is_subset(&search.found.items) {
        return Ok(());
    }
    meant
        .items
        .ones()
        .for_each(|place| search.found.scores[place] = search.found.scores[place].max(meant.scores[place]));
    search.found.items.union_with(&meant.items);
    search.corrected = search.reading.respelled(&changes);
    Ok(())
}

/// Takes the last word as the start of one, unless it is a word already. `None` if that finds nothing.
fn completed(search: &Search, doubts: &[Doubt]) -> Step<Option<Scored>> {
    let reader = search.asking.reader;
    let mut terms = search.reading.terms.clone();
    let at = terms.len() - 1;
    let word = reader.alphabet().plain(&terms[at].text);
    // Korean packs a syllable into each character, where an older index has whole words of it.
    let is_long_enough =
        word.chars().count() >= SHORTEST_PREFIX || word.starts_with(|c| matches!(c, '가'..='힣'));
    let is_unfinished = match doubts.iter().find(|doubt| doubt.at == at) {
        Some(doubt) => {
            !is_real(doubt) || (doubt.suspect.standing == Standing::Foreign && reader.is_english_only())
        }
        None => search.reaches[at].items == 0 || !is_of_letters(&word),
    };
    if !(terms[at].is_needed() && !terms[at].is_literal && is_long_enough && is_unfinished) {
        return Ok(None);
    }
    let longer = lookup::commonest_starting(reader, &word, COMPLETED)?;
    if longer.is_empty() {
        return Ok(None);
    }
    terms[at]
        .ways
        .extend(longer.into_iter().map(|entry| Way::Word { word: entry.word, weight: weight::GUESSED }));
    Ok(search.asking.having_all(&terms)?.if_any())
}

fn by_alternatives(search: &mut Search, mut doubts: Vec<Doubt>) -> Step<()> {
    if !search.is_empty() {
        doubts.retain(|doubt| !doubt.suspect.is_held);
        // The visitor may be half way through a longer word.
        doubts.iter_mut().for_each(|doubt| {
            doubt.alternatives.retain(|own| {
                !doubt.word.starts_with(&own.word) && (own.trust == Trust::Sure || own.cost <= COMMON_SLIP)
            })
        });
    }
    let (changes, trust) = likeliest(search, &doubts)?;
    if changes.is_empty() {
        return Ok(());
    }
    let text = search.reading.respelled(&changes);
    if !search.is_empty() {
        let meant = search.asking.look_up(&text)?.find("")?;
        if meant.found.count() <= search.found.count().min(PAGE as usize) && meant.namesakes.is_empty() {
            return Ok(());
        }
    }
    if trust == Trust::Sure {
        return correct(search, &changes);
    }
    search.suggested = text;
    Ok(())
}

/// For each doubted word, the likeliest alternative that stands in a record with the other words; and the least
/// trust among those.
fn likeliest(search: &Search, doubts: &[Doubt]) -> Step<(Changes, Trust)> {
    let (asking, reader) = (search.asking, search.asking.reader);
    let doubts: Vec<&Doubt> = doubts.iter().filter(|doubt| !doubt.alternatives.is_empty()).collect();
    let first = |doubt: &&Doubt| (doubt.at, doubt.alternatives[0].word.clone());
    match doubts.as_slice() {
        [] => return Ok((Changes::new(), Trust::None)),
        [only] if search.reading.terms.iter().filter(|term| term.is_needed()).count() == 1 => {
            return Ok((vec![first(only)], only.alternatives[0].trust));
        }
        _ => {}
    }
    // The first alternatives are mostly right, so what they would need is fetched beside the rest.
    let unheld: Changes = doubts.iter().filter(|doubt| !doubt.suspect.is_held).map(first).collect();
    _ = look_ahead(search, &unheld, Trust::Sure);
    let in_any_view = |word: &str| -> Vec<Way> {
        (0..reader.root.views.len())
            .map(|view| Way::Word { word: mark::in_view(word, view), weight: weight::GUESSED })
            .collect()
    };
    let mut terms = search.reading.terms.clone();
    for doubt in &doubts {
        terms[doubt.at].ways.extend(doubt.alternatives.iter().flat_map(|own| in_any_view(&own.word)));
    }
    let mut shared = asking.having_all(&terms)?.items;
    if shared.is_clear() {
        // Words will be dropped, and one that is surely mistyped should not be for that.
        let is_sure_alone = |doubt: &&&Doubt| {
            let (alone, meant) = (
                Suspect { typed: Typed::new(&doubt.word), has_company: false, ..doubt.suspect },
                &doubt.alternatives[0].word,
            );
            alone
                .typed
                .cost(meant, u32::from(u8::MAX))
                .is_some_and(|cost| alone.trust_in(meant, cost) == Trust::Sure)
        };
        return Ok((doubts.iter().filter(is_sure_alone).map(first).collect(), Trust::Sure));
    }
    let (mut changes, mut least) = (Changes::new(), Trust::Sure);
    for doubt in doubts {
        let own = &search.reading.terms[doubt.at];
        let as_typed = Some((own.ways.clone(), None)).filter(|_| search.is_empty());
        let others = doubt.alternatives.iter().map(|other| (in_any_view(&other.word), Some(other)));
        for (ways, alternative) in as_typed.into_iter().chain(others) {
            let holders = scoring::of_term(reader, &Term { ways, ..own.clone() }, true)?.items;
            if !holders.is_disjoint(&shared) {
                shared.intersect_with(&holders);
                changes.extend(alternative.map(|other| (doubt.at, other.word.clone())));
                least = alternative.map(|other| other.trust).filter(|trust| *trust < least).unwrap_or(least);
                break;
            }
        }
    }
    Ok((changes, least))
}
