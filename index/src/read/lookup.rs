//! Fetches what a search's ways need, within an allowance of files.

use std::rc::Rc;

use vitrine_shared::Error;

use super::Files;
use super::column::Column;
use super::dictionary::{self, Entry, Span};
use super::session::Session;
use crate::format::{Bundled, FileId, JOINED, MEANT};
use crate::query::{MOST_TERMS, Need, Term, Way};

/// The most shards, postings and positions that one search fetches.
const ALLOWANCE: usize = 96;
/// The most of one kind that it fetches at once, so that later steps have some left.
const AT_ONCE: usize = MOST_TERMS + 4;
/// Where calls are counted, those that words may not use, so that there are some to read results with.
const KEPT_FOR_RESULTS: usize = 8;
/// The most words that a prefix stands for. They are the commonest.
const PREFIXED: usize = 200;

/// A word of the index, with its impact in each item that has it.
pub struct Listed {
    pub entry: Entry,
    pub postings: Vec<(usize, u8)>,
}

pub struct Lookup<'a, F> {
    pub session: &'a Session<'a, F>,
    pub words: Vec<Listed>,
    /// Each item's first year and length, if a way needs them.
    pub years: Rc<Vec<Option<[i32; 2]>>>,
    pub makers: Option<Rc<Column>>,
    fetched: Vec<FileId>,
}

impl<'a, F: Files> Lookup<'a, F> {
    pub fn new(session: &'a Session<'a, F>) -> Self {
        Self { session, words: Vec::new(), years: Rc::default(), makers: None, fetched: Vec::new() }
    }

    pub fn word(&self, word: &str) -> Option<&Listed> {
        self.words.iter().find(|listed| listed.entry.word == word)
    }

    /// The items that have the word as two.
    pub fn joined(&self, word: &str) -> Option<&Listed> {
        self.words.iter().find(|listed| listed.entry.word.strip_suffix(JOINED) == Some(word))
    }

    /// What the build found this word to be a misspelling of.
    pub fn meant_by(&self, word: &str) -> Option<&str> {
        self.words.iter().find_map(|listed| listed.entry.word.strip_prefix(word)?.strip_prefix(MEANT))
    }

    /// Those of `files` that the allowance covers, the first first.
    pub fn afford(&mut self, files: Vec<FileId>) -> Vec<FileId> {
        let most = ALLOWANCE.min(self.fetched.len() + AT_ONCE);
        let mut afforded = Vec::new();
        for file in files {
            if !self.fetched.contains(&file) && self.fetched.len() < most {
                self.fetched.push(file);
            }
            if self.fetched.contains(&file) && !afforded.contains(&file) {
                afforded.push(file);
            }
        }
        afforded.truncate(self.session.affordable(&afforded, KEPT_FOR_RESULTS, |calls| calls));
        afforded
    }

    /// `also` are fetched in the first round, and the positions of the words `placed` in the second.
    pub async fn add_terms(
        &mut self,
        terms: &[Term],
        mut also: Vec<FileId>,
        placed: &[&str],
    ) -> Result<(), Error> {
        let root = self.session.root;
        let wanted = || terms.iter().filter(|term| term.need != Need::None);
        let needs_years = wanted().flat_map(|term| &term.ways).any(|way| matches!(way, Way::Years(_)));
        let years_file = root.years.map(|(_, file)| file).filter(|_| needs_years && self.years.is_empty());
        let makers = root
            .facets
            .iter()
            .find(|facet| facet.name == "maker" && self.makers.is_none() && !terms.is_empty());
        also.extend(years_file.into_iter().chain(makers.map(|facet| facet.file)));

        // Each term as it was typed comes before any other way.
        let ways = wanted().map(|term| &term.ways[0]).chain(wanted().flat_map(|term| &term.ways[1..]));
        let mut spans = Vec::new();
        for way in ways {
            let words = match way {
                Way::Word { word, .. } => std::slice::from_ref(word),
                Way::Phrase { words, .. } => words,
                _ => &[],
            };
            spans.extend(words.iter().map(|start| Span { start, is_prefix: false }));
        }
        self.add(&spans, also, placed).await?;
        if let Some(file) = years_file {
            self.years = self.session.shared(file).await?;
        }
        if let Some(facet) = makers {
            self.makers = Some(self.session.shared(facet.file).await?);
        }
        Ok(())
    }

    pub async fn add(
        &mut self,
        spans: &[Span<'_>],
        mut also: Vec<FileId>,
        placed: &[&str],
    ) -> Result<(), Error> {
        let session = self.session;
        let shards: Vec<FileId> = spans.iter().flat_map(|span| span.shards(session.root)).collect();
        session.consider_bundle(Bundled::Words, &shards).await?;
        let mut shards = self.afford(shards);
        // A shard is of no use without postings.
        shards
            .truncate(session.affordable(&shards, KEPT_FOR_RESULTS + also.len(), |calls| calls.div_ceil(2)));
        also.extend(&shards);
        session.fetch_ahead(&also).await?;
        let mut entries = dictionary::look_up(session, &shards, spans).await?;
        entries.retain(|entry| self.word(&entry.word).is_none());
        if spans.iter().any(|span| span.is_prefix) && entries.len() > PREFIXED {
            let mut counts: Vec<u128> = entries.iter().map(|entry| entry.items.into()).collect();
            counts.sort_unstable();
            entries.retain(|entry| u128::from(entry.items) >= counts[counts.len() - PREFIXED]);
        }

        let with_items =
            |span| entries.iter().filter(move |entry| entry.items > 0 && Span::holds(span, &entry.word));
        let packs: Vec<FileId> = spans.iter().flat_map(with_items).map(|entry| entry.pack[0]).collect();
        session.consider_bundle(Bundled::Words, &packs).await?;
        let packs = self.afford(packs);
        let placed = entries.iter().filter(|entry| placed.contains(&entry.word.as_str()));
        let positions = self.afford(placed.map(|entry| entry.pack[1]).collect());
        session.fetch_ahead(&[packs.as_slice(), &positions].concat()).await?;

        let (listed, notes): (Vec<Entry>, Vec<Entry>) =
            entries.into_iter().partition(|entry| packs.contains(&entry.pack[0]));
        let lists = dictionary::postings(session, &listed.iter().collect::<Vec<_>>()).await?;
        self.words.extend(listed.into_iter().zip(lists).map(|(entry, postings)| Listed { entry, postings }));
        let notes = notes.into_iter().filter(|entry| entry.items == 0);
        self.words.extend(notes.map(|entry| Listed { entry, postings: Vec::new() }));
        Ok(())
    }
}
