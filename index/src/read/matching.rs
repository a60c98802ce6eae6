//! Which items match a query's text, and how well.
//!
//! The text is read by `crate::query`, its ways are fetched by `lookup`, and `scoring` finds the items
//! that have every term. If there are none, or few, `loosening` goes on from there.

use fixedbitset::FixedBitSet;
use vitrine_shared::budget::if_afforded;
use vitrine_shared::language::{Inflections, Language};
use vitrine_shared::{Error, Loosened};

use super::lookup::Lookup;
use super::namesakes::{self, Namesake};
use super::scoring::{self, Scored};
use super::session::Session;
use super::{Files, loosening, makers};
use crate::format::{Bundled, FileId, Root};
use crate::query::{Reading, Rules, Term};
use crate::ranking::tier;

pub struct Matches {
    pub items: FixedBitSet,
    /// By place.
    pub scores: Vec<u32>,
    pub corrected: String,
    pub loosened: Loosened,
}

/// One search, as far as it has come.
pub struct Search<'a, F> {
    pub lookup: Lookup<'a, F>,
    pub rules: Rules<'a>,
    pub inflections: Inflections,
    /// As the visitor typed it.
    pub typed: &'a str,
    /// As it was last read, perhaps respelled.
    pub text: String,
    pub reading: Reading,
    pub found: Scored,
    pub namesakes: Vec<Namesake>,
    pub corrected: String,
    pub loosened: Loosened,
}

pub fn rules(root: &Root, is_exact: bool) -> Rules<'_> {
    let language = Language::named(&root.wording.language).unwrap_or(Language::ENGLISH);
    Rules { language, synonyms: &root.wording.synonyms, is_exact }
}

/// `also` are files that the caller will need, fetched in the same round as the first of ours.
pub async fn find<F: Files>(
    session: &Session<'_, F>,
    text: &str,
    is_exact: bool,
    also: Vec<FileId>,
) -> Result<Matches, Error> {
    let rules = rules(session.root, is_exact);
    let mut search = Search {
        lookup: Lookup::new(session),
        rules,
        inflections: Inflections::of(rules.language),
        typed: text,
        text: String::new(),
        reading: Reading::default(),
        found: Scored::none(0),
        namesakes: Vec::new(),
        corrected: String::new(),
        loosened: Loosened::default(),
    };
    search.read(text, also).await?;
    let may_loosen = !is_exact && !search.reading.terms.is_empty();
    if may_loosen {
        if_afforded(loosening::loosen(&mut search).await)?;
    }
    search.rank().await?;
    if may_loosen {
        if_afforded(loosening::add_related(&mut search).await)?;
    }
    if search.found.items.is_clear() {
        search.corrected.clear();
    }
    let Search { found, corrected, loosened, .. } = search;
    Ok(Matches { items: found.items, scores: found.scores, corrected, loosened })
}

impl<F: Files> Search<'_, F> {
    /// Starts again from this text, and finds the items that have all of it.
    pub async fn read(&mut self, text: &str, mut also: Vec<FileId>) -> Result<(), Error> {
        let session = self.lookup.session;
        let reading = Reading::of(text, self.rules)?;
        let keys = namesakes::keys(text, &reading);
        let buckets = namesakes::files(session, &keys);
        session.consider_bundle(Bundled::Keys, &buckets).await?;
        also.extend(buckets);
        let placed: Vec<&str> =
            scoring::placed(&reading.terms).iter().map(|(_, term)| term.text.as_str()).collect();
        self.lookup.add_terms(&reading.terms, also, &placed).await?;
        self.found = self.having_all(&reading.terms).await?;
        // Only a title such as "?" can match a query with no words.
        if reading.terms.is_empty() && !text.is_empty() {
            self.found.items.clear();
        }
        self.namesakes = namesakes::find(session, &keys, self.typed).await?;
        namesakes::add(&self.namesakes, reading.has_syntax, &mut self.found);
        (self.text, self.reading) = (text.to_owned(), reading);
        Ok(())
    }

    pub async fn having_all(&mut self, terms: &[Term]) -> Result<Scored, Error> {
        scoring::of_all(&mut self.lookup, terms, !self.rules.is_exact).await
    }

    async fn rank(&mut self) -> Result<(), Error> {
        let (terms, found) = (&self.reading.terms, &mut self.found);
        if !self.loosened.any_word {
            scoring::reward_closeness(&mut self.lookup, terms, found).await?;
            scoring::reward_typed_form(&self.lookup, terms, found);
            let names_a_maker = makers::promote(&self.lookup, terms, found);
            // A full name with its capitals is more likely a title that was copied.
            let is_copied =
                terms.len() > 1 && self.typed.contains(char::is_uppercase) && self.namesakes.len() == 1;
            namesakes::promote(&self.namesakes, names_a_maker && !is_copied, found);
        }
        found.items.ones().for_each(|place| found.scores[place] |= tier::MATCH);
        Ok(())
    }
}
