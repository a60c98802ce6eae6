//! The words of the index that a mistyped word may have meant, the likeliest first.

use crate::caution::{Suspect, Trust};
use crate::fetch::Step;
use crate::read::{Reader, spellings};

const ALTERNATIVES: usize = 4;
/// What a point of cost weighs, and a doubling of the items that have a word.
const COST_WEIGHT: u32 = 4;
const DOUBLING_WEIGHT: u32 = 3;
/// Beyond so many doublings, a word is no likelier to be searched for.
const MOST_DOUBLINGS: u8 = 8;
/// A word that fewer than 8 items have is mostly a name that visitors do not know.
const RARE_DOUBLINGS: u8 = 2;
const RARE_WEIGHT: u32 = 6;

pub struct Alternative {
    pub word: String,
    pub trust: Trust,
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
            found.partition_point(|better| better.doubt <= doubt),
            Alternative { word: other.into(), trust, doubt },
        );
        found.truncate(ALTERNATIVES);
    })?;
    Ok(found)
}
