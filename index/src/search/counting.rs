//! Counts a facet's values among the matches. Only the values that are shown are fetched by name.

use fixedbitset::FixedBitSet;
use vitrine_shared::{Facet, FacetValue};

use super::filters::Filters;
use super::order::least;
use crate::fetch::Step;
use crate::format::FacetFiles;
use crate::read::Reader;
use crate::read::columns::{self, chunks_of};

const FACET_VALUES: usize = 10;
const FOUND_VALUES: usize = 30;
const MOST_VALUES: usize = 1 << 24;

/// Which of a facet's values are asked for.
#[derive(Clone, Copy, Default)]
pub struct Listing<'a> {
    /// Those that have words starting as these do.
    pub find: &'a str,
    /// 0 is as many as usual.
    pub size: u32,
}

pub fn count(
    reader: &Reader,
    facet: &FacetFiles,
    filters: &Filters,
    matches: &FixedBitSet,
    listing: Listing,
) -> Step<Facet> {
    let passing = filters.passing(matches, Some(&facet.name));
    let column = columns::read(reader, &facet.column, chunks_of(reader, &passing))?;
    let chosen = filters.chosen(&facet.name);
    let mut counts = vec![0_u32; chosen.iter().map(|(number, _)| *number as usize + 1).max().unwrap_or(0)];
    for place in passing.ones() {
        for number in column.of(place).iter().map(|number| (*number as usize).min(MOST_VALUES)) {
            if number >= counts.len() {
                counts.resize(number + 1, 0);
            }
            counts[number] += 1;
        }
    }

    let is_chosen = |number: usize| chosen.iter().any(|(own, _)| *own as usize == number);
    let mut listed: Vec<usize> =
        (0..counts.len()).filter(|number| counts[*number] > 0 || is_chosen(*number)).collect();
    let wanted = reader.alphabet().plain_words(listing.find);
    if !wanted.is_empty() {
        let found = columns::values_where(reader, facet, &|value| {
            has_starts(&reader.alphabet().plain_words(value), &wanted)
        })?;
        listed.retain(|number| found.binary_search_by_key(number, |(own, _)| *own as usize).is_ok());
    }
    let most = (if wanted.is_empty() { FACET_VALUES } else { FOUND_VALUES }).max(listing.size as usize);
    let key = |number: &usize| u128::from(!counts[*number]) << 32 | *number as u128;
    let mut shown = least(&mut listed.iter().map(key), most);
    let further = least(
        &mut listed.iter().filter(|number| is_chosen(**number) && !shown.contains(number)).map(key),
        listed.len(),
    );
    shown.extend(further);

    let names = columns::values_numbered(
        reader,
        facet,
        &shown.iter().map(|number| *number as u32).collect::<Vec<_>>(),
    )?;
    let value = |number: &usize| {
        let (_, name) = names.iter().find(|(own, _)| *own as usize == *number)?;
        Some(FacetValue { value: name.clone(), count: counts[*number] })
    };
    let values = shown.iter().filter_map(value).collect();
    Ok(Facet {
        name: facet.name.clone(),
        label: facet.label.clone(),
        more: listed.len() > shown.len(),
        values,
    })
}

/// "oconor" finds "O'Conor".
fn has_starts(own: &[String], wanted: &[String]) -> bool {
    wanted.iter().all(|start| (0..own.len()).any(|from| own[from..].concat().starts_with(start)))
}
