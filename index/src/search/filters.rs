//! Narrows the matches by a query's filters, from the columns.

use fixedbitset::FixedBitSet;
use vitrine_shared::names::without_biography;
use vitrine_shared::{Code, Error, Item, Query};

use crate::fetch::Step;
use crate::format::{Chunks, Dated, FacetFiles};
use crate::read::columns::{self, Column, Numbered};
use crate::read::{Reader, records};
use crate::text::{facet_key, fold};

pub struct Filters<'a>(Vec<Filter<'a>>);

struct Filter<'a> {
    /// Empty for one that is no facet's.
    facet: &'a str,
    /// Whether its values are numbered as the view's own facet numbers them.
    is_own: bool,
    column: Column,
    test: Test,
}

enum Test {
    AnyOf(Vec<Numbered>),
    Overlaps([i32; 2]),
    Filled,
}

pub fn facet_named<'a>(reader: &Reader<'a>, name: &str) -> Result<&'a FacetFiles, Error> {
    reader.view.facets.iter().find(|facet| facet.name == name).ok_or_else(|| Code::InvalidFilter.into())
}

/// Refuses a filter that the index does not have, before anything is fetched for it.
pub fn check(reader: &Reader, query: &Query) -> Result<(), Error> {
    query.filters.iter().try_for_each(|(name, _)| facet_named(reader, name).map(drop))
}

impl<'a> Filters<'a> {
    pub fn read(reader: &Reader<'a>, query: &Query, chunks: Chunks) -> Step<Self> {
        let none_pass =
            || Ok(Filter { facet: "", is_own: true, column: Column::default(), test: Test::Filled });
        let filter = |series, test: Step<Test>| {
            Ok(Filter {
                facet: "",
                is_own: true,
                column: columns::read(reader, series, chunks)?,
                test: test?,
            })
        };
        let mut all: Vec<Step<Filter>> = Vec::new();
        for facet in &reader.view.facets {
            let keys = chosen_keys(query, &facet.name);
            if !keys.is_empty() {
                all.push(by_values(reader, facet, &keys, chunks));
            }
        }
        if !query.item_type.is_empty() {
            let of_type = |facet| {
                columns::values_where(reader, facet, &|value| fold(value) == fold(&query.item_type))
                    .map(Test::AnyOf)
            };
            all.push(
                facet_named(reader, "type")
                    .map_or_else(|_| none_pass(), |facet| filter(&facet.column, of_type(facet))),
            );
        }
        if query.from.or(query.to).is_some() {
            let (from, to) = (query.from.unwrap_or(i32::MIN), query.to.unwrap_or(i32::MAX));
            let test = Ok(Test::Overlaps([from.min(to), from.max(to)]));
            all.push(reader.root.years.as_ref().map_or_else(none_pass, |(_, column)| filter(column, test)));
        }
        match &reader.root.pictures {
            _ if !query.with_picture => {}
            Some(column) => all.push(filter(column, Ok(Test::Filled))),
            // All items have one, or none does.
            None if records::cards(reader, &[0][..reader.items().min(1)])?.iter().any(Item::has_picture) => {}
            None => all.push(none_pass()),
        }
        all.into_iter().collect::<Step<_>>().map(Self)
    }

    /// The items that pass every filter, but for that of the facet `except`.
    pub fn passing(&self, items: &FixedBitSet, except: Option<&str>) -> FixedBitSet {
        let mut passing = items.clone();
        for filter in self.0.iter().filter(|filter| Some(filter.facet) != except) {
            items.ones().filter(|place| !filter.passes(*place)).for_each(|place| passing.remove(place));
        }
        passing
    }

    pub fn chosen(&self, facet: &str) -> &[Numbered] {
        match self.0.iter().find(|filter| filter.facet == facet) {
            Some(Filter { test: Test::AnyOf(values), is_own: true, .. }) => values,
            _ => &[],
        }
    }

    pub fn are_none(query: &Query) -> bool {
        query.filters.is_empty()
            && query.item_type.is_empty()
            && query.from.or(query.to).is_none()
            && !query.with_picture
    }
}

/// A link may have come from a page in another of the collection's languages.
fn by_values<'a>(
    reader: &Reader<'a>,
    facet: &'a FacetFiles,
    keys: &[String],
    chunks: Chunks,
) -> Step<Filter<'a>> {
    _ = columns::need(reader, &facet.column, chunks);
    let translated =
        reader.root.views.iter().flat_map(|view| &view.facets).filter(|other| other.name == facet.name);
    let (mut found_in, mut values) = (facet, Vec::new());
    for own in [facet].into_iter().chain(translated) {
        if values.is_empty() {
            (found_in, values) = (own, columns::values_keyed(reader, own, keys)?);
        }
    }
    let column = columns::read(reader, &found_in.column, chunks)?;
    Ok(Filter {
        facet: &facet.name,
        is_own: std::ptr::eq(found_in, facet),
        column,
        test: Test::AnyOf(values),
    })
}

/// A link may be older than the facet's spelling of the value, or from when it held a maker's biography.
fn chosen_keys(query: &Query, facet: &str) -> Vec<String> {
    let mut keys = Vec::new();
    for (_, value) in query.filters.iter().filter(|(name, _)| name == facet) {
        keys.push(facet_key(value));
        keys.extend((facet == "maker").then(|| facet_key(without_biography(value))));
    }
    keys
}

impl Filter<'_> {
    fn passes(&self, place: usize) -> bool {
        let own = self.column.of(place);
        match &self.test {
            Test::AnyOf(values) => values.iter().any(|(number, _)| own.contains(number)),
            Test::Overlaps([from, to]) => {
                Dated::of(own).is_some_and(|Dated { years: [first, last], .. }| first <= *to && last >= *from)
            }
            Test::Filled => !own.is_empty(),
        }
    }
}
