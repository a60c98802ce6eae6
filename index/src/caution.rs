//! How far to trust a respelling: whether it is searched for, only offered, or not even that.
//!
//! No list has every name. So a word that none has is changed only by a slip that would seldom make a name.

use crate::lexicon::Standing;
use crate::slips::{ONE_SLIP, SLIGHT, Typed};

/// The fewest letters of a word that is no word, for each kind of slip to be sure. Other words that stand in the
/// same records count for this many letters more.
const FOR_A_FUMBLE: usize = 4;
const FOR_A_MISSING_LETTER: usize = 5;
const FOR_ONE_SLIP: usize = 7;
const FOR_TWO_SLIPS: usize = 9;
const COMPANY_IS_WORTH: usize = 2;
const TWO_SLIPS: u32 = 15;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Trust {
    None,
    Offered,
    Sure,
}

pub struct Suspect {
    pub typed: Typed,
    pub standing: Standing,
    /// Whether some record has it as it is.
    pub is_held: bool,
    /// Whether the query has other words, which a respelling must share a record with.
    pub has_company: bool,
    /// Whether the collection is in a language with more forms of each word than any list has.
    pub may_be_inflected: bool,
}

impl Suspect {
    pub fn trust_in(&self, meant: &str, cost: u32) -> Trust {
        let Self { typed, standing, is_held, has_company, may_be_inflected } = self;
        let length = typed.length() + if *has_company { COMPANY_IS_WORTH } else { 0 };
        let is_fumble = typed.is_a_fumble_of(meant);
        let is_same_word = is_fumble || typed.is_a_respelling_of(meant);
        let is_sure = (is_fumble && length >= FOR_A_FUMBLE)
            || (typed.lacks_a_letter_of(meant) && length >= FOR_A_MISSING_LETTER)
            || (cost <= ONE_SLIP && length >= FOR_ONE_SLIP)
            || (cost <= TWO_SLIPS && length >= FOR_TWO_SLIPS);
        match standing {
            Standing::Delicate => Trust::None,
            _ if *may_be_inflected && !is_fumble && typed.shares_a_stem_with(meant) => {
                if *has_company || *standing != Standing::NoWord { Trust::None } else { Trust::Offered }
            }
            Standing::NoWord if is_sure && !is_held => Trust::Sure,
            Standing::Untold if is_fumble && is_sure && !is_held => Trust::Sure,
            // Only the words around it can show a real word to be a slip.
            Standing::Name if is_same_word && *has_company && *is_held => Trust::Sure,
            Standing::Name | Standing::English if is_same_word && *has_company => Trust::Offered,
            Standing::English => Trust::None,
            _ if *standing != Standing::Name && is_same_word && *has_company => Trust::Sure,
            _ if *is_held => Trust::None,
            Standing::Name if is_fumble => Trust::Offered,
            Standing::Foreign
                if cost <= SLIGHT
                    || typed.lacks_a_letter_of(meant)
                    || (cost <= ONE_SLIP && length >= FOR_ONE_SLIP) =>
            {
                Trust::Offered
            }
            Standing::Name | Standing::Foreign => Trust::None,
            Standing::NoWord | Standing::Obscure | Standing::Untold => Trust::Offered,
        }
    }
}
