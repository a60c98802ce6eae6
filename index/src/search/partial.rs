//! The items that have some of a query's words.

use fixedbitset::FixedBitSet;

use super::lookup;
use super::matching::Asking;
use super::order::least;
use super::scoring::{self, Scored};
use crate::alphabet::is_of_letters;
use crate::fetch::Step;
use crate::format::mark;
use crate::query::{Need, Term, Way, weight};
use crate::slips::{LONGEST_ENDING, Typed};

/// With more words than this, or as many in a question, results need not share the same ones.
const MOST_NAMED_WORDS: usize = 3;
/// The fewest letters that words must share to count a little for each other in a long search, and how many such do.
const SHORTEST_STEM: usize = 5;
const KIN: usize = 8;

/// A word that may be dropped.
pub struct Droppable {
    pub at: usize,
    pub holders: FixedBitSet,
    pub count: usize,
    is_idle: bool,
}

pub struct Partial {
    /// The items that have any word that may be dropped, and all the terms that may not.
    pub any: Scored,
    pub words: Vec<Droppable>,
    pub is_long: bool,
    /// If no item has that, it is passed over.
    pub has_what_is_insisted_on: bool,
    is_a_question: bool,
    insists: bool,
}

/// A letter or a small number cannot stand for a search.
fn can_tell(term: &Term) -> bool {
    term.text.len() >= 3 || term.ways.iter().any(|way| matches!(way, Way::Years(_)))
}

/// With the words that may be other forms of it, in a language whose rules give only the commonest.
fn with_kin(asking: Asking, term: &Term) -> Step<Term> {
    let (mut term, word) = (term.clone(), Typed::new(&term.text));
    let stem: String =
        term.text.chars().take(word.length().saturating_sub(LONGEST_ENDING).max(SHORTEST_STEM)).collect();
    if word.length() >= SHORTEST_STEM && !term.is_literal && is_of_letters(&stem) {
        let kin = lookup::commonest_starting(asking.reader, &stem, KIN)?.into_iter();
        let kin =
            kin.filter(|entry| word.shares_a_stem_with(mark::without_any(&entry.word)) && !entry.is_delicate);
        term.ways.extend(kin.map(|entry| Way::Word { word: entry.word, weight: weight::DISTANT_FORM }));
    }
    Ok(term)
}

impl Partial {
    pub fn of(asking: Asking, terms: &[Term]) -> Step<Self> {
        let reader = asking.reader;
        let idle = ["idle", "framing", "media"].map(|key| reader.language().typed(key)).concat();
        let is_idle = |term: &Term| idle.contains(&term.text.as_str()) || !can_tell(term);
        let droppable = || {
            terms.iter().enumerate().filter(|(_, term)| term.need == Need::Required && !term.is_insisted_on())
        };
        let is_a_question = terms.iter().any(|term| term.need == Need::Weak);
        let is_long = droppable().filter(|(_, term)| !is_idle(term)).count() + usize::from(is_a_question)
            > MOST_NAMED_WORDS;
        let takes_kin = is_a_question && !reader.is_english_only();
        let widened: Vec<Step<Term>> =
            droppable().filter(|_| takes_kin).map(|(_, term)| with_kin(asking, term)).collect();
        let widened = widened.into_iter().collect::<Step<Vec<Term>>>()?;
        lookup::need_lists(reader, &widened, Vec::new(), Vec::new())?;

        let mut fixed: Vec<Term> = terms.iter().filter(|term| term.is_insisted_on()).cloned().collect();
        let mut any = scoring::of_all(reader, &fixed, true)?;
        let has_what_is_insisted_on = !any.items.is_clear();
        if !has_what_is_insisted_on {
            fixed.retain(|term| term.need == Need::Excluded);
            any = scoring::of_all(reader, &fixed, true)?;
        }
        let insists = fixed.iter().any(Term::is_needed);
        let (mut reached, mut words) = (FixedBitSet::with_capacity(reader.items()), Vec::new());
        reached.set_range(.., insists);
        for (at, term) in droppable() {
            let own = scoring::of_term(reader, term, true)?;
            let with_kin =
                widened.get(words.len()).map(|term| scoring::of_term(reader, term, true)).transpose()?;
            any.add_scores(with_kin.as_ref().unwrap_or(&own));
            reached.union_with(&with_kin.as_ref().unwrap_or(&own).items);
            words.push(Droppable { at, count: own.count(), holders: own.items, is_idle: is_idle(term) });
        }
        any.items.intersect_with(&reached);
        Ok(Self { any, words, is_long, has_what_is_insisted_on, is_a_question, insists })
    }

    pub fn most_telling(&self) -> Option<&Droppable> {
        self.words.iter().filter(|word| !word.is_idle).min_by_key(|word| word.count)
    }

    /// What it would match, it would match by chance.
    pub fn is_nonsense(&self) -> bool {
        let count = |is_held: bool| {
            self.words.iter().filter(|word| (word.count > 0) == is_held && !word.is_idle).count()
        };
        !self.insists
            && (count(true) == 0 || (count(false) * 2 > self.words.len().max(2) && !self.is_a_question))
    }

    /// The best first.
    pub fn ranked(&self, most: usize, is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let key = |place: usize| u128::from(!self.any.scores[place]) << 32 | place as u128;
        least(&mut self.any.items.ones().filter(|place| is_wanted(*place)).map(key), most)
    }
}
