//! Which items match a query's text, and how well.
//!
//! Every word must match: as typed or in another form, and the last also as a prefix. Quoted words
//! must stand as typed and in order. Typos are considered only when that finds nothing.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use vitrine_shared::{Code, Error, limits};

use super::dictionary::{self, Entry, Span};
use super::session::Session;
use super::typos::{Speller, may_be_mistyped};
use super::{Files, records};
use crate::format::{FileId, Key};
use crate::ranking::{EXACT_BONUS, Likeness, rarity};
use crate::text::{Forms, is_unspaced, words};

const SHORTEST_PREFIX: usize = 3;
const SHORTEST_COMPLETED: usize = 2;
const NAMESAKES_READ: usize = 8;
const COMPLETIONS: usize = 6;
/// Ways to correct a query that are tried as a whole title.
const CORRECTIONS_TRIED: usize = 8;

pub struct Matches {
    pub items: FixedBitSet,
    /// By place.
    pub scores: Vec<u32>,
    pub corrected: String,
}

/// A word of the query, and the words of the index that stand for it.
struct Term {
    word: String,
    is_literal: bool,
    is_prefix: bool,
    variants: Vec<Variant>,
}

struct Variant {
    entry: Entry,
    likeness: Likeness,
    postings: Vec<(usize, u8)>,
}

/// The terms, and which runs of them are phrases. A quote that is never closed is ignored.
fn parse(text: &str) -> Result<(Vec<Term>, Vec<Range<usize>>), Error> {
    let (mut terms, mut phrases) = (Vec::<Term>::new(), Vec::new());
    let parts: Vec<&str> = text.split(['"', '“', '”']).collect();
    for (index, part) in parts.iter().enumerate() {
        let is_quoted = index % 2 == 1 && index + 1 < parts.len();
        for stretch in part.split(|c: char| !is_quoted && c.is_whitespace()) {
            let words = words(stretch);
            let in_phrase = |word: &String| is_quoted || word.chars().all(is_unspaced);
            for run in words.chunk_by(|a, b| in_phrase(a) && in_phrase(b)) {
                phrases.extend(Some(terms.len()..terms.len() + run.len()).filter(|phrase| phrase.len() > 1));
                terms.extend(run.iter().map(|word| Term {
                    word: word.clone(),
                    is_literal: in_phrase(word),
                    is_prefix: false,
                    variants: Vec::new(),
                }));
            }
        }
    }
    if terms.len() > limits::QUERY_WORDS {
        return Err(Error::with_message(
            Code::QueryTooLong,
            "That search is too long. Use at most 100 words.",
        ));
    }
    if let Some(last) = terms.last_mut() {
        last.is_prefix = !last.is_literal && last.word.chars().count() >= SHORTEST_PREFIX;
    }
    Ok((terms, phrases))
}

impl Term {
    fn spans<'a>(&'a self, forms: &'a Forms) -> Vec<Span<'a>> {
        let mut spans = vec![Span { start: &self.word, is_prefix: self.is_prefix }];
        if !self.is_literal {
            spans.extend(forms.prefix().map(|start| Span { start, is_prefix: true }));
            spans.extend(forms.irregular.map(|start| Span { start, is_prefix: false }));
        }
        spans
    }

    fn likeness(&self, forms: &Forms, word: &str) -> Option<Likeness> {
        if word == self.word {
            Some(Likeness::Same)
        } else if !self.is_literal && forms.include(word) {
            Some(Likeness::Form)
        } else {
            (self.is_prefix && word.starts_with(&self.word)).then_some(Likeness::Prefix)
        }
    }
}

/// `also` are files that the caller will need, fetched in the same round as the first of ours.
pub async fn find<F: Files>(
    session: &Session<'_, F>,
    text: &str,
    mut also: Vec<FileId>,
) -> Result<Matches, Error> {
    let (mut terms, phrases) = parse(text)?;
    let forms: Vec<Forms> = terms.iter().map(|term| Forms::of(&term.word)).collect();
    let key = Key::of_name(text);
    also.extend(records::bucket_of(session.root, &key).filter(|_| !text.is_empty()));
    also.extend(
        terms
            .iter()
            .zip(&forms)
            .flat_map(|(term, forms)| term.spans(forms))
            .flat_map(|span| span.shards(session.root)),
    );
    session.fetch_ahead(&also).await?;

    let mut found = Vec::new();
    for (index, (term, forms)) in terms.iter().zip(&forms).enumerate() {
        let mut covered: Vec<Span> = Vec::new();
        for span in term.spans(forms) {
            for entry in dictionary::look_up(session, span).await? {
                let likeness = term
                    .likeness(forms, &entry.word)
                    .filter(|_| !covered.iter().any(|span| span.holds(&entry.word)));
                found.extend(likeness.map(|likeness| (index, entry, likeness)));
            }
            covered.push(span);
        }
    }
    add_variants(session, &mut terms, found).await?;
    let mut matches = score(session, &terms, &phrases).await?;
    if text.is_empty() {
        return Ok(matches);
    }

    let exact = records::with_key(session, &key).await?;
    if terms.is_empty() {
        // Only a title such as "?" can match a query with no words.
        matches.items.clear();
        matches.items.extend(exact.iter().map(|(place, _)| *place));
    } else if matches.items.is_clear() {
        return with_typos(session, terms, &phrases).await.map(|corrected| corrected.unwrap_or(matches));
    }
    for (place, is_spelled_alike) in told_apart(session, exact, text).await? {
        matches.scores[place] =
            matches.scores[place] % EXACT_BONUS + EXACT_BONUS * (1 + u32::from(is_spelled_alike));
    }
    Ok(matches)
}

/// Of a few namesakes, none spelled as typed, those that are at least punctuated as typed count as alike.
async fn told_apart<F: Files>(
    session: &Session<'_, F>,
    mut exact: Vec<(usize, bool)>,
    text: &str,
) -> Result<Vec<(usize, bool)>, Error> {
    if (2..=NAMESAKES_READ).contains(&exact.len()) && !exact.iter().any(|(_, is_alike)| *is_alike) {
        let shape = |text: &str| text.replace(char::is_alphanumeric, "_");
        let items =
            records::summaries(session, &exact.iter().map(|(place, _)| *place).collect::<Vec<_>>()).await?;
        exact
            .iter_mut()
            .zip(items)
            .for_each(|((_, is_alike), item)| *is_alike = shape(&item.title) == shape(text));
    }
    Ok(exact)
}

async fn add_variants<F: Files>(
    session: &Session<'_, F>,
    terms: &mut [Term],
    found: Vec<(usize, Entry, Likeness)>,
) -> Result<(), Error> {
    let lists =
        dictionary::postings(session, &found.iter().map(|(_, entry, _)| entry).collect::<Vec<_>>()).await?;
    for ((index, entry, likeness), postings) in found.into_iter().zip(lists) {
        terms[index].variants.push(Variant { entry, likeness, postings });
    }
    Ok(())
}

async fn score<F: Files>(
    session: &Session<'_, F>,
    terms: &[Term],
    phrases: &[Range<usize>],
) -> Result<Matches, Error> {
    let all = session.items();
    let mut matches =
        Matches { items: FixedBitSet::with_capacity(all), scores: vec![0; all], corrected: String::new() };
    matches.items.insert_range(..);
    for term in terms {
        let (mut best, mut holders) = (vec![0u16; all], FixedBitSet::with_capacity(all));
        for variant in &term.variants {
            for (place, impact) in &variant.postings {
                best[*place] = best[*place].max(variant.likeness as u16 * u16::from(*impact));
                holders.insert(*place);
            }
        }
        // One rarity for all the variants, or an odd spelling would outrank the one typed.
        let rarity = rarity(holders.count_ones(..), all);
        matches.items.intersect_with(&holders);
        matches.items.ones().for_each(|place| matches.scores[place] += rarity * u32::from(best[place]));
    }
    for phrase in phrases {
        if !matches.items.is_clear() {
            keep_in_order(session, &terms[phrase.clone()], &mut matches.items).await?;
        }
    }
    Ok(matches)
}

/// Drops the items in which `phrase`'s words do not follow each other.
async fn keep_in_order<F: Files>(
    session: &Session<'_, F>,
    phrase: &[Term],
    items: &mut FixedBitSet,
) -> Result<(), Error> {
    let variants: Vec<&Variant> = phrase.iter().filter_map(|term| term.variants.first()).collect();
    session.fetch_ahead(&variants.iter().map(|variant| variant.entry.pack[1]).collect::<Vec<_>>()).await?;
    // Each item and position at which the words so far end, in order.
    let mut ends: Option<Vec<(usize, u32)>> = None;
    for variant in variants {
        let positions = dictionary::positions(session, &variant.entry).await?;
        let mut next = Vec::new();
        for ((place, _), positions) in variant.postings.iter().zip(positions.split(|position| *position == 0))
        {
            let follows = |position: &&u32| {
                ends.as_ref().is_none_or(|ends| ends.binary_search(&(*place, **position - 1)).is_ok())
            };
            next.extend(
                positions
                    .iter()
                    .filter(|_| items[*place])
                    .filter(follows)
                    .map(|position| (*place, *position)),
            );
        }
        ends = Some(next);
    }
    items.clear();
    items.extend(ends.into_iter().flatten().map(|(place, _)| place));
    Ok(())
}

/// Tries alternatives for the words that the index lacks or, if it has them all, for every word.
async fn with_typos<F: Files>(
    session: &Session<'_, F>,
    mut terms: Vec<Term>,
    phrases: &[Range<usize>],
) -> Result<Option<Matches>, Error> {
    let can_change = |term: &Term| !term.is_literal && may_be_mistyped(&term.word, terms.len() == 1);
    let (unknown, known): (Vec<usize>, Vec<usize>) =
        (0..terms.len()).filter(|at| can_change(&terms[*at])).partition(|at| terms[*at].variants.is_empty());
    let is_hopeless = terms.iter().any(|term| term.variants.is_empty() && !can_change(term));
    if is_hopeless || (unknown.is_empty() && known.is_empty()) {
        return Ok(None);
    }
    let speller = Speller::load(session).await?;
    let doubted = if unknown.is_empty() { known } else { unknown };
    let alternatives: Vec<(usize, String)> = doubted
        .iter()
        .flat_map(|at| speller.alternatives(&terms[*at].word).into_iter().map(|word| (*at, word)))
        .collect();
    let spans = || alternatives.iter().map(|(at, word)| (*at, Span { start: word, is_prefix: false }));
    session.fetch_ahead(&spans().flat_map(|(_, span)| span.shards(session.root)).collect::<Vec<_>>()).await?;
    let mut found = Vec::new();
    for (at, span) in spans() {
        found.extend(
            dictionary::look_up(session, span).await?.into_iter().map(|entry| (at, entry, Likeness::Typo)),
        );
    }
    add_variants(session, &mut terms, found).await?;
    let mut matches = score(session, &terms, phrases).await?;
    if matches.items.is_clear() {
        return Ok(None);
    }

    let corrections = corrections(&terms, &matches.items);
    let keys: Vec<Key> = corrections.iter().map(|text| Key::of_name(text)).collect();
    session
        .fetch_ahead(&keys.iter().filter_map(|key| records::bucket_of(session.root, key)).collect::<Vec<_>>())
        .await?;
    matches.corrected = corrections.first().cloned().unwrap_or_default();
    for (correction, key) in corrections.into_iter().zip(&keys) {
        let exact = records::with_key(session, key).await?;
        if exact.iter().any(|(place, _)| matches.items[*place]) {
            exact.iter().for_each(|(place, _)| {
                matches.scores[*place] = matches.scores[*place] % EXACT_BONUS + EXACT_BONUS
            });
            matches.corrected = correction;
            break;
        }
    }
    Ok(Some(matches))
}

/// The query respelled with words that the matches hold, likeliest first.
fn corrections(terms: &[Term], items: &FixedBitSet) -> Vec<String> {
    let is_used = |variant: &&Variant| variant.postings.iter().any(|(place, _)| items[*place]);
    let spellings = |term: &'_ Term| -> Vec<String> {
        let (typos, own): (Vec<&Variant>, Vec<&Variant>) =
            term.variants.iter().filter(is_used).partition(|variant| variant.likeness == Likeness::Typo);
        own.first()
            .map(|_| &term.word)
            .into_iter()
            .chain(typos.iter().map(|variant| &variant.entry.word))
            .cloned()
            .collect()
    };
    let spellings: Vec<Vec<String>> = terms.iter().map(spellings).collect();
    let respelled = |changed: usize, choice: usize| {
        let words = spellings
            .iter()
            .enumerate()
            .filter_map(|(at, words)| words.get(if at == changed { choice } else { 0 }));
        words.map(String::as_str).collect::<Vec<_>>().join(" ")
    };
    let changes =
        spellings.iter().enumerate().flat_map(|(at, words)| (1..words.len()).map(move |choice| (at, choice)));
    let typed = terms.iter().map(|term| term.word.as_str()).collect::<Vec<_>>().join(" ");
    [(0, 0)]
        .into_iter()
        .chain(changes)
        .map(|(at, choice)| respelled(at, choice))
        .filter(|text| *text != typed)
        .take(CORRECTIONS_TRIED)
        .collect()
}

/// `text` with its last word completed, commonest first. Each completion has results.
pub async fn completions<F: Files>(session: &Session<'_, F>, text: &str) -> Result<Vec<String>, Error> {
    let before = text.trim_end_matches(char::is_alphanumeric);
    let prefix = match words(&text[before.len()..]).as_slice() {
        [word] if word.chars().count() >= SHORTEST_COMPLETED => word.clone(),
        _ => return Ok(Vec::new()),
    };
    let mut best = Vec::new();
    for entry in dictionary::look_up(session, Span { start: &prefix, is_prefix: true }).await? {
        if entry.word != prefix {
            best.insert(best.partition_point(|other: &Entry| other.items >= entry.items), entry);
            best.truncate(2 * COMPLETIONS);
        }
    }
    if !words(before).is_empty() {
        // Quoted, so that none is taken as a prefix or a typo.
        let earlier = find(session, &["\"", &words(before).join("\" \""), "\""].concat(), Vec::new()).await?;
        let mut lists = dictionary::postings(session, &best.iter().collect::<Vec<_>>()).await?.into_iter();
        best.retain(|_| lists.next().is_some_and(|list| list.iter().any(|(place, _)| earlier.items[*place])));
    }
    Ok(best.iter().take(COMPLETIONS).map(|entry| [before, &entry.word].concat()).collect())
}
