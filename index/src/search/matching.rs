//! One reading of a query, and the items that have all of it.

use vitrine_shared::Loosened;

use super::lookup::{self, Reach};
use super::namesakes::{self, Namesake};
use super::scoring::{self, Scored};
use super::{fields, makers};
use crate::fetch::Step;
use crate::format::{Chunks, Key};
use crate::query::{Reading, Rules, Setting, Term};
use crate::read::columns::ALL_CHUNKS;
use crate::read::{Reader, dictionary, records};

/// What is asked, apart from its words.
#[derive(Clone, Copy)]
pub struct Asking<'a> {
    pub reader: &'a Reader<'a>,
    pub is_exact: bool,
    pub hidden_fields: &'a [String],
    /// Is told early of the chunks in which the matches will be, so that their columns come with the postings.
    pub expect: &'a dyn Fn(Chunks),
}

/// A text as the dictionary knows it, before any postings are read.
pub struct Looked<'a> {
    pub asking: Asking<'a>,
    pub text: String,
    pub reading: Reading,
    /// By term.
    pub reaches: Vec<Reach>,
    pub keys: Vec<Key>,
}

pub struct Search<'a> {
    pub asking: Asking<'a>,
    pub text: String,
    pub reading: Reading,
    pub reaches: Vec<Reach>,
    pub found: Scored,
    pub namesakes: Vec<Namesake>,
    pub corrected: String,
    pub suggested: String,
    pub loosened: Loosened,
    /// Items that are no matches, and may be offered apart.
    pub offered: Scored,
}

impl<'a> Asking<'a> {
    pub fn read(self, text: &str) -> Step<Reading> {
        let reader = self.reader;
        let setting = Setting {
            rules: Rules {
                language: reader.language(),
                synonyms: &reader.root.wording.synonyms,
                is_exact: self.is_exact,
            },
            languages: &reader.opened.languages,
            alphabet: reader.alphabet(),
            slots_named: &|name| fields::slots_named(reader, name, self.hidden_fields),
        };
        Ok(Reading::within(text, &setting)?)
    }

    /// The first round of fetches.
    pub fn look_up(self, text: &str) -> Step<Looked<'a>> {
        let (reader, reading) = (self.reader, self.read(text)?);
        let keys = namesakes::keys(reader, text, &reading);
        let (buckets, shards) =
            (records::need_buckets(reader, &keys), lookup::need_shards(reader, &reading.terms));
        buckets.and(shards)?;
        let reaches = self.reaches(&reading.terms)?;
        Ok(Looked { asking: self, text: text.into(), reading, reaches, keys })
    }

    pub fn having_all(self, terms: &[Term]) -> Step<Scored> {
        lookup::need_shards(self.reader, terms)?;
        (self.expect)(likely_chunks(terms, &self.reaches(terms)?));
        lookup::need_lists(self.reader, terms, Vec::new(), Vec::new())?;
        scoring::of_all(self.reader, terms, !self.is_exact)
    }

    fn reaches(self, terms: &[Term]) -> Step<Vec<Reach>> {
        terms.iter().map(|term| lookup::reach(self.reader, term)).collect()
    }
}

/// However many words are dropped, the matches have the rarest.
fn likely_chunks(terms: &[Term], reaches: &[Reach]) -> Chunks {
    let needed = || terms.iter().zip(reaches).filter(|(term, _)| term.is_needed()).map(|(_, reach)| reach);
    match needed().count() {
        ..=2 => needed().fold(ALL_CHUNKS, |chunks, reach| chunks & reach.chunks),
        _ => needed().min_by_key(|reach| reach.items).map_or(0, |rarest| rarest.chunks),
    }
}

impl<'a> Looked<'a> {
    /// Each needed term, after its place.
    pub fn needed(&self) -> impl Iterator<Item = (usize, &Term)> {
        self.reading.terms.iter().enumerate().filter(|(_, term)| term.is_needed())
    }

    /// The second round. `typed` is the text before any respelling.
    pub fn find(self, typed: &str) -> Step<Search<'a>> {
        let (reader, terms) = (self.asking.reader, &self.reading.terms);
        (self.asking.expect)(likely_chunks(terms, &self.reaches));
        let works = makers::named(reader, terms)?.into_iter().map(|maker| maker.works).collect();
        let placed = scoring::placed(reader, terms)?.into_iter().flat_map(|(_, entries)| entries).collect();
        let (lists, namesakes) =
            (lookup::need_lists(reader, terms, works, placed), namesakes::find(reader, &self.keys, typed));
        let ((), namesakes) = (lists?, namesakes?);

        let mut found = scoring::of_all(reader, terms, !self.asking.is_exact)?;
        // Only a title such as "?" can match a query with no words.
        if terms.is_empty() && !self.text.is_empty() {
            found.items.clear();
        }
        namesakes::add(&namesakes, self.reading.has_syntax, &mut found);
        let Self { asking, text, reading, reaches, .. } = self;
        let (corrected, suggested, loosened, offered) = Default::default();
        Ok(Search {
            asking,
            text,
            reading,
            reaches,
            found,
            namesakes,
            corrected,
            suggested,
            loosened,
            offered,
        })
    }
}

impl Search<'_> {
    pub fn is_empty(&self) -> bool {
        self.found.items.is_clear()
    }

    pub fn rank(&mut self, typed: &str) -> Step<()> {
        let (reader, terms, found) = (self.asking.reader, &self.reading.terms, &mut self.found);
        if self.loosened.any_word || found.items.is_clear() {
            return Ok(());
        }
        scoring::reward_closeness(reader, terms, found)?;
        scoring::reward_typed_form(reader, terms, found)?;
        let names_a_maker = makers::promote(reader, terms, found)?;
        // A full name with its capitals is more likely a title that was copied.
        let is_copied =
            terms.len() > 1 && typed.contains(|c: char| c.is_ascii_uppercase()) && self.namesakes.len() == 1;
        namesakes::promote(&self.namesakes, names_a_maker && !is_copied, found);
        Ok(())
    }

    /// Whether a `word*` stands for more words than one search may read.
    pub fn is_cut_short(&self) -> Step<bool> {
        let ways = self.reading.terms.iter().flat_map(lookup::scoped_ways);
        for span in ways.filter_map(|(way, _)| lookup::prefix_of(way)) {
            if dictionary::is_cut_short(self.asking.reader, &span)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
