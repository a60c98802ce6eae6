//! Narrows a search to chosen items, or those that are like another or have a colour, and puts the closest first.

use fixedbitset::FixedBitSet;
use vitrine_shared::{Code, Error, Query};

use super::scoring::Scored;
use crate::colour::{Oklab, Patch};
use crate::fetch::Step;
use crate::format::{Root, SimilarFile};
use crate::read::{Kind, Reader, columns, records};

pub fn narrow(reader: &Reader, query: &Query, scored: &mut Scored) -> Step<()> {
    if !query.like.is_empty() {
        keep_in_order(
            scored,
            &similar_to(reader, records::place_of(reader, records::item_id(&query.like)?)?)?,
        );
    }
    if !query.colour.is_empty() {
        let (column, colour) = reader
            .root
            .palettes
            .as_ref()
            .zip(Oklab::of_hex(&query.colour))
            .ok_or(Error::from(Code::InvalidFilter))?;
        let palettes = columns::read(reader, column, columns::chunks_of(reader, &scored.items))?;
        keep(scored, &|place| {
            colour.amount_in(
                &palettes.of(place).iter().map(|number| Patch::of_number(*number)).collect::<Vec<_>>(),
            )
        });
    }
    if !query.ids.is_empty() {
        keep_in_order(scored, &records::places_of(reader, &query.ids)?);
    }
    Ok(())
}

fn keep_in_order(scored: &mut Scored, places: &[u32]) {
    keep(scored, &|place| {
        Some((places.len() - places.iter().position(|own| *own as usize == place)?) as u32)
    });
}

pub fn similar_to(reader: &Reader, place: usize) -> Step<Vec<u32>> {
    let run = (reader.root.items_per_block as usize).saturating_mul(Root::BLOCKS_PER_SIMILAR_FILE);
    let file = reader.root.similar.file(place / run).ok_or(Error::from(Code::InvalidFilter))?;
    Ok(reader.read::<SimilarFile>(file, Kind::Other)?.get(place % run).cloned().unwrap_or_default())
}

fn keep(scored: &mut Scored, closeness: &dyn Fn(usize) -> Option<u32>) {
    let mut kept = FixedBitSet::with_capacity(scored.scores.len());
    for place in scored.items.ones() {
        if let Some(closeness) = closeness(place) {
            kept.insert(place);
            scored.scores[place] = closeness;
        }
    }
    scored.items = kept;
}
