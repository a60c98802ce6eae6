//! Narrows a search to chosen items, or those that are like another or have a colour, and puts the closest first.

use fixedbitset::FixedBitSet;
use vitrine_shared::{Code, Error, Query};

use super::matching::Matches;
use super::session::Session;
use super::{Files, records};
use crate::colour::{Oklab, Palette};
use crate::format::{Root, SimilarFile};
use crate::ranking::tier;

pub async fn narrow<F: Files>(
    session: &Session<'_, F>,
    query: &Query,
    matches: &mut Matches,
) -> Result<(), Error> {
    if !query.like.is_empty() {
        let similar =
            similar_to(session, records::place_of(session, records::item_id(&query.like)?).await?).await?;
        keep_in_order(matches, &similar);
    }
    if !query.colour.is_empty() {
        let (file, colour) =
            session.root.palettes.zip(Oklab::of_hex(&query.colour)).ok_or(Code::InvalidFilter)?;
        let palettes = session.shared::<Vec<Palette>>(file).await?;
        keep(matches, &|place| colour.amount_in(palettes.get(place)?));
    }
    if !query.ids.is_empty() {
        keep_in_order(matches, &records::places_of(session, &query.ids).await?);
    }
    Ok(())
}

fn keep_in_order(matches: &mut Matches, places: &[u32]) {
    keep(matches, &|place| {
        Some((places.len() - places.iter().position(|own| *own as usize == place)?) as u32)
    });
}

pub async fn similar_to<F: Files>(session: &Session<'_, F>, place: usize) -> Result<Vec<u32>, Error> {
    let run = (session.root.items_per_block as usize).saturating_mul(Root::BLOCKS_PER_SIMILAR_FILE);
    let file = session.root.similar.get(place / run).ok_or(Code::InvalidFilter)?;
    Ok(session.shared::<SimilarFile>(*file).await?.get(place % run).cloned().unwrap_or_default())
}

fn keep(matches: &mut Matches, closeness: &dyn Fn(usize) -> Option<u32>) {
    let mut kept = FixedBitSet::with_capacity(matches.scores.len());
    for place in matches.items.ones() {
        if let Some(closeness) = closeness(place) {
            kept.insert(place);
            matches.scores[place] = (matches.scores[place] & tier::MATCH) | closeness;
        }
    }
    matches.items = kept;
}
