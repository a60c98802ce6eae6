//! Narrows, counts and orders the matches, from the files that have an entry for each item.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use vitrine_shared::names::without_biography;
use vitrine_shared::{Code, Error, Facet, FacetValue, Query, Sort};

use super::column::Column;
use super::session::Session;
use super::{Files, records};
use crate::format::{FacetFile, FileId, Root};
use crate::ranking::tier;
use crate::text::{facet_key, fold, words};

const FACET_VALUES: usize = 10;
const FOUND_VALUES: usize = 30;

pub struct Filters<'a> {
    root: &'a Root,
    query: &'a Query,
    facets: Vec<Offered<'a>>,
    /// The items that pass the filters that are not facets.
    others: FixedBitSet,
    /// By place. Empty when sorting by relevance.
    sort_keys: Vec<u32>,
    /// By place. Empty when all items have one or none does.
    has_picture: Rc<Vec<bool>>,
}

struct Offered<'a> {
    facet: &'a FacetFile,
    is_counted: bool,
    data: Rc<Column>,
    /// The items that have a chosen value, if any is chosen.
    passing: Option<FixedBitSet>,
}

/// A link may be older than the facet's spelling of the value, or from when it held a maker's biography.
fn is_chosen(query: &Query, facet: &str, value: &str) -> bool {
    let is_it = |chosen: &str| facet_key(chosen) == facet_key(value);
    let mut chosen = query.filters.iter().filter(|(name, _)| name == facet).map(|(_, chosen)| chosen);
    chosen.any(|chosen| is_it(chosen) || (facet == "maker" && is_it(without_biography(chosen))))
}

/// The least `count` of `keys`, in order. Most are turned away by one comparison.
fn least(keys: impl Iterator<Item = u128>, count: usize) -> Vec<u128> {
    let (mut kept, mut bound) = (Vec::new(), u128::MAX);
    let trim = |kept: &mut Vec<u128>| {
        kept.sort_unstable();
        kept.truncate(count);
        kept.last().copied().unwrap_or(0)
    };
    for key in keys {
        if key < bound {
            kept.push(key);
        }
        if kept.len() > 4 * count {
            bound = trim(&mut kept);
        }
    }
    trim(&mut kept);
    kept
}

impl Offered<'_> {
    fn holders(&self, all: usize, is_wanted: impl Fn(&str) -> bool) -> FixedBitSet {
        let wanted: Vec<bool> = self.data.values.iter().map(|value| is_wanted(value)).collect();
        let mut holders = FixedBitSet::with_capacity(all);
        self.data.for_each(0..all, |place, value| {
            if wanted[value] {
                holders.insert(place);
            }
        });
        holders
    }
}

impl<'a> Filters<'a> {
    /// Counts `only` that facet, or else the eager ones and those filtered by.
    pub fn plan(root: &'a Root, query: &'a Query, only: Option<&str>) -> Result<Self, Error> {
        if !query.filters.iter().all(|(name, _)| root.facets.iter().any(|facet| facet.name == *name)) {
            return Err(Code::InvalidFilter.into());
        }
        let column = |facet: &'a FacetFile| {
            let is_filtered = query.filters.iter().any(|(name, _)| *name == facet.name);
            let is_counted = only.map_or(facet.is_eager || is_filtered, |name| name == facet.name);
            let is_needed =
                is_counted || is_filtered || (facet.name == "type" && !query.item_type.is_empty());
            is_needed.then_some(Offered { facet, is_counted, data: Rc::default(), passing: None })
        };
        let mut others = FixedBitSet::with_capacity(root.items as usize);
        others.insert_range(..);
        Ok(Self {
            root,
            query,
            facets: root.facets.iter().filter_map(column).collect(),
            others,
            sort_keys: Vec::new(),
            has_picture: Rc::default(),
        })
    }

    fn has_year_range(&self) -> bool {
        self.query.from.or(self.query.to).is_some()
    }

    /// The files of years, pictures and title ranks, each if the query needs it.
    fn other_files(&self) -> [Option<FileId>; 3] {
        let Self { root, query, .. } = self;
        let needs_years = self.has_year_range() || matches!(query.sort, Sort::Oldest | Sort::Newest);
        [
            root.years.map(|(_, file)| file).filter(|_| needs_years),
            root.pictures,
            Some(root.title_ranks).filter(|_| query.sort == Sort::Title),
        ]
    }

    pub fn files(&self) -> Vec<FileId> {
        self.facets
            .iter()
            .map(|column| column.facet.file)
            .chain(self.other_files().into_iter().flatten())
            .collect()
    }

    pub async fn load<F: Files>(&mut self, session: &Session<'_, F>) -> Result<(), Error> {
        let (query, all) = (self.query, session.items());
        let mut of_type = FixedBitSet::with_capacity(all);
        for column in &mut self.facets {
            column.data = session.shared(column.facet.file).await?;
            let name = &column.facet.name;
            if query.filters.iter().any(|(filtered, _)| filtered == name) {
                column.passing = Some(column.holders(all, |value| is_chosen(query, name, value)));
            }
            if name == "type" && !query.item_type.is_empty() {
                of_type = column.holders(all, |value| fold(value) == fold(&query.item_type));
            }
        }
        if !query.item_type.is_empty() {
            self.others.intersect_with(&of_type);
        }

        let [years_file, pictures_file, ranks_file] = self.other_files();
        let years: Rc<Vec<Option<[i32; 2]>>> = match years_file {
            Some(file) => session.shared(file).await?,
            None => Rc::default(),
        };
        let years_of = |place: usize| {
            years.get(place).copied().flatten().map(|[first, length]| [first, first.saturating_add(length)])
        };
        if self.has_year_range() {
            let (from, to) = (query.from.unwrap_or(i32::MIN), query.to.unwrap_or(i32::MAX));
            let overlaps = |[first, last]: [i32; 2]| first <= from.max(to) && last >= from.min(to);
            (0..all)
                .filter(|place| !years_of(*place).is_some_and(overlaps))
                .for_each(|place| self.others.remove(place));
        }
        if query.with_picture && pictures_file.is_none() && !records::first_has_picture(session).await? {
            self.others.clear();
        }
        if let Some(file) = pictures_file {
            self.has_picture = session.shared(file).await?;
            if query.with_picture {
                (0..all)
                    .filter(|place| self.has_picture.get(*place) != Some(&true))
                    .for_each(|place| self.others.remove(place));
            }
        }
        // Undated items come last either way.
        let by_year = |key: fn([i32; 2]) -> i64| {
            (0..all)
                .map(|place| years_of(place).map_or(u32::MAX, |years| (key(years) + (1 << 31)) as u32))
                .collect()
        };
        self.sort_keys = match (query.sort, ranks_file) {
            (_, Some(file)) => session.read(file).await?,
            (Sort::Oldest, _) => by_year(|[first, _]| first.into()),
            (Sort::Newest, _) => by_year(|[first, _]| -i64::from(first)),
            _ => Vec::new(),
        };
        Ok(())
    }

    /// The matches that pass every filter, but for that of the facet `except`.
    pub fn passing(&self, matches: &FixedBitSet, except: Option<&str>) -> FixedBitSet {
        let mut passing = matches.clone();
        passing.intersect_with(&self.others);
        let applied = self.facets.iter().filter(|column| Some(column.facet.name.as_str()) != except);
        applied
            .filter_map(|column| column.passing.as_ref())
            .for_each(|holders| passing.intersect_with(holders));
        passing
    }

    /// The places on one page. Related items are last in any order. Ties go by score, then to items with a
    /// picture, and then by the export's own order.
    pub fn order(&self, items: &FixedBitSet, scores: &[u32], skip: usize, take: usize) -> Vec<usize> {
        let key = |place: usize| {
            u128::from(scores[place] & tier::MATCH == 0) << 97
                | u128::from(self.sort_keys.get(place).copied().unwrap_or(0)) << 65
                | u128::from(!scores[place]) << 33
                | u128::from(self.has_picture.get(place) == Some(&false)) << 32
                | place as u128
        };
        least(items.ones().map(key), skip + take).iter().skip(skip).map(|key| *key as u32 as usize).collect()
    }

    pub fn count(&self, matches: &FixedBitSet, find: &str) -> Vec<Facet> {
        self.facets
            .iter()
            .filter(|column| column.is_counted)
            .map(|column| self.count_one(column, matches, find))
            .collect()
    }

    fn count_one(&self, column: &Offered, matches: &FixedBitSet, find: &str) -> Facet {
        let (FacetFile { name, label, .. }, values) = (column.facet, &column.data.values);
        let passing = self.passing(matches, Some(name));
        let mut counts = vec![0u32; values.len()];
        column.data.for_each(passing.ones(), |_, value| counts[value] += 1);

        let wanted = words(find);
        let is_found = |value: &str| {
            let own = if wanted.is_empty() { Vec::new() } else { words(value) };
            // "oconor" finds "O'Conor".
            wanted.iter().all(|start| (0..own.len()).any(|from| own[from..].concat().starts_with(start)))
        };
        let is_chosen =
            |index: usize| column.passing.is_some() && is_chosen(self.query, name, &values[index]);
        let shown = (0..values.len())
            .filter(|index| (counts[*index] > 0 || is_chosen(*index)) && is_found(&values[*index]));
        let mut ranked: Vec<u128> =
            shown.map(|index| u128::from(!counts[index]) << 32 | index as u128).collect();
        ranked.sort_unstable();
        let most = if wanted.is_empty() { FACET_VALUES } else { FOUND_VALUES };
        let most = most.max(self.query.facet_size as usize);
        let indexes = ranked
            .iter()
            .map(|key| *key as u32 as usize)
            .enumerate()
            .filter(|(rank, index)| *rank < most || is_chosen(*index));
        let values: Vec<_> = indexes
            .map(|(_, index)| FacetValue { value: values[index].clone(), count: counts[index] })
            .collect();
        Facet { name: name.clone(), label: label.clone(), more: ranked.len() > values.len(), values }
    }
}
