//! Turns the items' words into each word's items.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use vitrine_shared::language::{Inflections, Language, Spellings};

use super::compounds::Compounds;
use super::languages::Spoken;
use super::terms::{DESCRIBES, Term};
use super::texts::{Pair, Texts};
use crate::alphabet::is_of_letters;
use crate::format::{mark, slot};
use crate::ranking::{ZONES, impact};

/// Made by `scripts/word-data`, whose README gives the credits.
const SPELLINGS: &str = include_str!("../../data/spellings.txt");
/// The fewest letters of either part of a word that is also written as two. A name's first part may be shorter.
const SHORTEST_PART: usize = 3;
const SHORTEST_PARTICLE: usize = 2;
const DESCRIBING: [&str; 3] = ["title", "type", "subjects"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Occurrence {
    word: u32,
    slot: u32,
    position: u32,
    zone: u32,
}

/// The marked words that stand where others do.
#[derive(Default)]
struct Joined {
    numbers: FxHashMap<String, u32>,
    /// With whether it counts only in a maker's name, as "de Kooning" does and "de Paris" does not.
    of_pairs: FxHashMap<Pair, (u32, bool)>,
    starts_a_pair: Vec<bool>,
    /// A compound's ends, or a word's other spellings.
    of_words: FxHashMap<u32, Vec<u32>>,
}

/// A word without the mark of its language, and that mark.
fn apart(word: &str) -> (&str, &str) {
    word.split_at(mark::without_any(word).len())
}

impl Joined {
    fn number(&mut self, word: &str, language_mark: &str, terms: &mut Vec<Term>) -> u32 {
        *self.numbers.entry(format!("{word}{language_mark}{}", mark::JOINED)).or_insert_with_key(|word| {
            terms.push(Term::new(word.clone()));
            terms.len() as u32 - 1
        })
    }

    /// For each pair of words that is also written as one.
    fn add_pairs(&mut self, texts: &Texts, languages: &[Spoken], terms: &mut Vec<Term>) {
        let small: FxHashSet<&str> =
            languages.iter().flat_map(|language| language.rules.typed("small")).collect();
        let pairs_in = |term: &Term| {
            let (word, language_mark) = apart(&term.word);
            let number = |part: &str| match language_mark {
                "" => texts.numbers.get(part).copied(),
                _ => texts.numbers.get([part, language_mark].concat().as_str()).copied(),
            };
            let halves = word.char_indices().filter(|_| is_of_letters(word)).map(|(at, _)| word.split_at(at));
            let halves = halves.filter(|(start, end)| {
                start.len() >= SHORTEST_PARTICLE && end.len() >= SHORTEST_PART && !small.contains(end)
            });
            halves
                .filter_map(|(start, end)| Some(([number(start)?, number(end)?], small.contains(start))))
                .collect::<Vec<_>>()
        };
        let mut pairs: Vec<(Pair, bool)> =
            terms[..texts.numbers.len()].par_iter().flat_map_iter(pairs_in).collect();
        pairs.extend(texts.hyphenated.iter().map(|pair| (*pair, false)));
        self.starts_a_pair = vec![false; texts.numbers.len()];
        for (pair, needs_a_name) in pairs {
            let [(first, language_mark), (second, _)] =
                pair.map(|number| apart(&terms[number as usize].word));
            let number = self.number(&[first, second].concat(), &String::from(language_mark), terms);
            self.of_pairs.insert(pair, (number, needs_a_name));
            self.starts_a_pair[pair[0] as usize] = true;
        }
    }

    fn add_compounds(&mut self, texts: &Texts, languages: &[Spoken], terms: &mut Vec<Term>) {
        for (view, language) in languages.iter().enumerate() {
            let is_held = |word: &str| texts.numbers.contains_key(mark::in_view(word, view).as_str());
            let Some(compounds) = Compounds::of(language.rules, &is_held) else { continue };
            let own_mark = mark::in_view("", view);
            let heads_of = |word: &str, number: u32| {
                let (word, _) =
                    Some(apart(word)).filter(|(word, mark)| *mark == own_mark && is_of_letters(word))?;
                Some((number, compounds.heads(word).into_iter().map(String::from).collect::<Vec<_>>()))
            };
            let split = texts.numbers.par_iter().filter_map(|(word, number)| heads_of(word, *number));
            for (compound, heads) in split.collect::<Vec<_>>() {
                let heads: Vec<u32> = heads.iter().map(|head| self.number(head, &own_mark, terms)).collect();
                self.of_words.extend((!heads.is_empty()).then_some((compound, heads)));
            }
        }
    }

    /// The language's rules have the usual pairs of spellings. This has the rest.
    fn add_spellings(&mut self, texts: &Texts, view: usize, terms: &mut Vec<Term>) {
        let (inflections, rules) = (Inflections::of(Language::ENGLISH), Spellings::of(Language::ENGLISH));
        let held = |word: &str| texts.numbers.get(mark::in_view(word, view).as_str()).copied();
        for (one, other) in SPELLINGS.lines().filter_map(|line| line.split_once(' ')) {
            for (own, other) in [(one, other), (other, one)] {
                let forms = [own.to_owned(), format!("{own}s"), format!("{own}es")];
                let is_new = |form: &&String| {
                    !rules.others(own).contains(&other.into())
                        && inflections.bases(form).iter().any(|base| base.word == own)
                };
                for number in forms
                    .iter()
                    .filter(|form| held(form).is_some())
                    .filter(is_new)
                    .filter_map(|form| held(form))
                {
                    let spelling = self.number(other, &mark::in_view("", view), terms);
                    self.of_words.entry(number).or_default().push(spelling);
                }
            }
        }
    }

    /// `occurrences` are in the order of their positions.
    fn add_to(&self, occurrences: &mut Vec<Occurrence>) {
        let written = occurrences.len();
        for at in 0..written {
            let own = occurrences[at];
            if self.starts_a_pair[own.word as usize]
                && let Some(next) = occurrences[..written]
                    .get(at + 1)
                    .filter(|next| (next.slot, next.position) == (own.slot, own.position + 1))
                && let Some((word, needs_a_name)) = self.of_pairs.get(&[own.word, next.word])
                && (!needs_a_name || own.slot == slot::MAKER)
            {
                occurrences.push(Occurrence { word: *word, ..own });
            }
            if !self.of_words.is_empty() {
                occurrences.extend(
                    self.of_words
                        .get(&own.word)
                        .into_iter()
                        .flatten()
                        .map(|word| Occurrence { word: *word, ..own }),
                );
            }
        }
    }
}

/// Every word that an item has, in no order.
pub fn invert(mut texts: Texts, languages: &[Spoken]) -> Vec<Term> {
    let mean_lengths = texts.total_lengths.map(|total| total as f32 / texts.items as f32);
    let mut terms: Vec<Term> = (0..texts.numbers.len()).map(|_| Term::default()).collect();
    for (word, number) in &texts.numbers {
        terms[*number as usize].word = word.to_string();
    }
    let mut joined = Joined::default();
    joined.add_pairs(&texts, languages, &mut terms);
    joined.add_compounds(&texts, languages, &mut terms);
    if let Some(view) = languages.iter().position(Spoken::may_be_english) {
        joined.add_spellings(&texts, view, &mut terms);
    }
    texts.numbers = FxHashMap::default();

    let describes = slot::JOBS.map(|job| if DESCRIBING.contains(&job) { DESCRIBES } else { 0 });
    let (mut stream, mut occurrences) = (texts.stream.iter(), Vec::new());
    let mut next_positions = vec![0; slot::JOBS.len() + texts.slotted_fields.len()];
    for place in 0..texts.items {
        let lengths = read_item(&mut stream, &mut occurrences, &mut next_positions);
        joined.add_to(&mut occurrences);
        occurrences
            .sort_unstable_by_key(|own| (u64::from(own.word) << 32 | u64::from(own.slot), own.position));
        for same_word in occurrences.chunk_by(|a, b| a.word == b.word) {
            let term = &mut terms[same_word[0].word as usize];
            let (mut counts, mut flag) = ([0; ZONES], 0);
            for Occurrence { slot, position, zone, .. } in same_word {
                counts.get_mut(*zone as usize).into_iter().for_each(|count| *count += 1);
                flag |= describes.get(*slot as usize).unwrap_or(&0);
                term.positions.push(slot + 1);
                term.positions.push(*position);
            }
            term.positions.push(0);
            term.add(place, impact(counts, lengths, mean_lengths) | flag);
        }
    }
    terms.retain(|term| term.items() > 0);
    terms
}

/// Returns the length of each zone. `next_positions` are by slot.
fn read_item(
    stream: &mut impl Iterator<Item = u32>,
    occurrences: &mut Vec<Occurrence>,
    next_positions: &mut [u32],
) -> [u32; ZONES] {
    let mut lengths = [0; ZONES];
    occurrences.drain(..).for_each(|former| next_positions[former.slot as usize] = 0);
    while let Some(length @ 1..) = stream.next() {
        let [zone, slot] = [(); 2].map(|()| stream.next().unwrap_or_default());
        let first = next_positions[slot as usize];
        let words = (first..first + length).zip(&mut *stream);
        occurrences.extend(words.map(|(position, word)| Occurrence { word, slot, position, zone }));
        lengths.get_mut(zone as usize).into_iter().for_each(|total| *total += length);
        // A gap, so that no phrase spans two values.
        next_positions[slot as usize] += length + 1;
    }
    lengths
}
