//! The dictionary's entries for a query's ways, fetched for all the terms at once.

use crate::fetch::Step;
use crate::format::{Chunks, mark};
use crate::query::{Need, Term, Way, weight};
use crate::read::Reader;
use crate::read::columns::{self, ALL_CHUNKS};
use crate::read::dictionary::{self, Entry, Span};

/// With more items than this, a word's positions cost more than its closeness to another says.
const MOST_PLACED_ITEMS: u32 = 50_000;

/// The word itself, and with `takes_joined` the entry for items that have it as two or in a compound.
pub fn of_word(reader: &Reader, word: &str, takes_joined: bool) -> Step<Vec<Entry>> {
    let mut entries = dictionary::look_up(reader, &Span::of_word(word))?;
    entries.retain(|entry| {
        entry.word.len() == word.len()
            || (takes_joined && entry.word[word.len()..].strip_prefix(mark::JOINED) == Some(""))
    });
    Ok(entries)
}

/// The words that start so, and are in the same view's text.
pub fn starting(reader: &Reader, start: &str) -> Step<Vec<Entry>> {
    let bare = mark::without_any(start);
    let mut entries = dictionary::look_up(reader, &Span::starting(bare))?;
    entries.retain(|entry| entry.word[mark::without_any(&entry.word).len()..] == start[bare.len()..]);
    Ok(entries)
}

/// The words that start so and may be offered, in any language's text.
pub fn commonest_starting(reader: &Reader, start: &str, most: usize) -> Step<Vec<Entry>> {
    let mut best: Vec<Entry> = Vec::new();
    for entry in dictionary::look_up(reader, &Span::starting(start))? {
        let is_a_word = !entry.word.contains(|c| mark::is_one(c) && c != mark::LANGUAGE);
        if is_a_word && entry.may_be_offered && mark::without_any(&entry.word) != start {
            best.insert(best.partition_point(|other| other.items >= entry.items), entry);
            best.truncate(most);
        }
    }
    Ok(best)
}

/// For each word of a way that is words in a row, its entries.
pub fn of_row(reader: &Reader, way: &Way, takes_joined: bool) -> Step<Vec<Vec<Entry>>> {
    let words = words_of(way);
    let of_one = |(at, word): (usize, &String)| match way {
        Way::Prefix(_) if at + 1 == words.len() => starting(reader, word),
        _ => of_word(reader, word, takes_joined && words.len() == 1),
    };
    words.iter().enumerate().map(of_one).collect()
}

fn words_of(way: &Way) -> &[String] {
    match way {
        Way::Word { word, .. } => std::slice::from_ref(word),
        Way::Phrase { words, .. } | Way::Prefix(words) => words,
        _ => &[],
    }
}

/// The entries after this mark, each with what follows it.
pub fn marked(reader: &Reader, word: &str, marks: &[char]) -> Step<Vec<(Entry, String)>> {
    let with_rest = |entry: Entry| {
        let rest = entry.word[word.len()..].strip_prefix(marks)?.to_owned();
        Some((entry, rest))
    };
    Ok(dictionary::look_up(reader, &Span::of_word(word))?.into_iter().filter_map(with_rest).collect())
}

/// The makers who are known by a word, each with the words of their name.
pub fn makers_known_by(reader: &Reader, word: &str) -> Step<Vec<(Entry, String)>> {
    marked(reader, &reader.alphabet().plain(word), &[mark::MAKER, mark::NEAR_MAKER])
}

pub fn has_initials(maker: &str, letters: &str, name: &str) -> bool {
    let initials: String =
        maker.split(' ').filter(|word| *word != name).filter_map(|word| word.chars().next()).collect();
    maker.split(' ').any(|word| word == name) && initials.contains(letters)
}

pub fn with_initials(reader: &Reader, letters: &str, name: &str) -> Step<Vec<Entry>> {
    let makers = makers_known_by(reader, name)?.into_iter();
    Ok(makers.filter(|(_, maker)| has_initials(maker, letters, name)).map(|(entry, _)| entry).collect())
}

/// Each of a term's ways, with the parts of an item that it must be in, if any.
pub fn scoped_ways(term: &Term) -> Vec<(&Way, &[u32])> {
    let mut scoped = Vec::new();
    for way in term.ways.iter().filter(|_| term.need != Need::None) {
        match way {
            Way::Within { slots, ways } => scoped.extend(ways.iter().map(|way| (way, slots.as_slice()))),
            way => scoped.push((way, &[][..])),
        }
    }
    scoped
}

pub fn need_shards(reader: &Reader, terms: &[Term]) -> Step<()> {
    // Each term as it was typed comes before any other way.
    let (mut typed, mut others) = (Vec::new(), Vec::new());
    for term in terms {
        for (at, (way, _)) in scoped_ways(term).into_iter().enumerate() {
            let spans = if at == 0 { &mut typed } else { &mut others };
            spans.extend(words_of(way).iter().map(|word| Span::of_word(word)));
            spans.extend(prefix_of(way));
        }
    }
    typed.extend(others);
    dictionary::need_shards(reader, &typed)
}

pub fn prefix_of(way: &Way) -> Option<Span> {
    let Way::Prefix(words) = way else { return None };
    Some(Span::starting(mark::without_any(words.last()?)))
}

/// What the dictionary alone says of a term.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// At most so many items have it.
    pub items: u32,
    pub chunks: Chunks,
}

pub fn reach(reader: &Reader, term: &Term) -> Step<Reach> {
    let mut reach = Reach::default();
    for (way, _) in scoped_ways(term) {
        let mut own = Reach { items: reader.root.items, chunks: ALL_CHUNKS };
        let rows = match way {
            Way::Initials { letters, name } => vec![with_initials(reader, letters, name)?],
            way => of_row(reader, way, true)?,
        };
        for entries in rows {
            own.items = own.items.min(entries.iter().fold(0, |sum, entry| entry.items.saturating_add(sum)));
            own.chunks &= entries.iter().fold(0, |chunks, entry| chunks | entry.chunks);
        }
        reach = Reach { items: reach.items.saturating_add(own.items), chunks: reach.chunks | own.chunks };
    }
    Ok(reach)
}

/// The postings of every way, and the positions of those that need them.
pub fn need_lists(
    reader: &Reader,
    terms: &[Term],
    mut listed: Vec<Entry>,
    mut placed: Vec<Entry>,
) -> Step<()> {
    let mut years = Ok(());
    for (way, slots) in terms.iter().flat_map(scoped_ways) {
        let row = of_row(reader, way, true)?;
        match (way, &reader.root.years) {
            (Way::Years(_), Some((_, column))) => years = columns::need(reader, column, ALL_CHUNKS),
            (Way::Initials { letters, name }, _) => listed.extend(with_initials(reader, letters, name)?),
            _ if row.iter().any(Vec::is_empty) => {}
            _ => {
                placed.extend(row.iter().flatten().filter(|_| row.len() > 1 || !slots.is_empty()).cloned());
                listed.extend(row.into_iter().flatten());
            }
        }
    }
    [dictionary::need_postings(reader, &listed), dictionary::need_positions(reader, &placed), years]
        .into_iter()
        .collect()
}

/// The word as typed and its nearest form, of those that the index has and that are worth placing.
pub fn nearest_forms(reader: &Reader, term: &Term) -> Step<Vec<Entry>> {
    let mut entries = Vec::new();
    for way in &term.ways {
        if let Way::Word { word, weight: weight::INFLECTED.. } = way {
            entries.extend(of_word(reader, word, false)?);
        }
    }
    entries.truncate(2);
    entries.retain(|entry| entry.items <= MOST_PLACED_ITEMS);
    Ok(entries)
}

/// The term just as it was typed, in any language's text.
pub fn as_typed(reader: &Reader, term: &Term) -> Step<Vec<Entry>> {
    let (word, mut entries) = (reader.alphabet().plain(&term.text), Vec::new());
    for view in (0..reader.root.views.len()).filter(|_| !term.is_literal && term.need != Need::None) {
        entries.extend(of_word(reader, &mark::in_view(&word, view), false)?);
    }
    Ok(entries)
}
