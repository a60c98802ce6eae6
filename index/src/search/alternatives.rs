//! The words of the index that a mistyped word may have meant, the likeliest first.

use crate::caution::{Suspect, Trust};
use crate::fetch::Step;
use crate::read::{Reader, spellings};
use crate::slips::Typed;

const ALTERNATIVES: usize = 4;
/// What a point of cost weighs, and a doubling of the items that have a word.
const COST_WEIGHT: u32 = 4;
const DOUBLING_WEIGHT: u32 = 3;
/// Beyond so many doublings, a word is no likelier to be searched for.
const MOST_DOUBLINGS: u8 = 8;
/// A word that fewer than 8 items have is mostly a name that visitors do not know.
const RARE_DOUBLINGS: u8 = 2;
const RARE_WEIGHT: u32 = 6;
const CLOSE: u32 = 3;

pub struct Alternative {
    pub word: String,
    pub trust: Trust,
    pub cost: u32,
    /// Lower is likelier.
    doubt: u32,
}

pub fn of(reader: &Reader, word: &str, suspect: &Suspect) -> Step<Vec<Alternative>> {
    let mut found: Vec<Alternative> = Vec::new();
    spellings::for_each_near(reader, word, &mut |other, doublings| {
        let Some(cost) = suspect.typed.cost(other, suspect.typed.most()).filter(|cost| *cost > 0) else {
            return;
        };
        let trust = suspect.trust_in(other, cost);
        if trust == Trust::None || found.iter().any(|known| known.word == other) {
            return;
        }
        let rarity = DOUBLING_WEIGHT * u32::from(MOST_DOUBLINGS.saturating_sub(doublings));
        let doubt = COST_WEIGHT * cost + rarity + if doublings <= RARE_DOUBLINGS { RARE_WEIGHT } else { 0 };
        found.insert(
            found.partition_point(|better| (better.doubt, better.cost) <= (doubt, cost)),
            Alternative { word: other.into(), trust, cost, doubt },
        );
        found.truncate(ALTERNATIVES);
    })?;
    // Where two are as likely and no other word can tell, it is for the visitor to say.
    if let [first, second, ..] = found.as_mut_slice()
        && second.doubt < first.doubt + CLOSE
        && second.trust == Trust::Sure
        && !suspect.has_company
        && !Typed::new(&first.word).shares_a_stem_with(&second.word)
    {
        first.trust = Trust::Offered;
    }
    Ok(found)
}
