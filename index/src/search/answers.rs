//! The answers to the API's questions.

use std::ops::Range;

use vitrine_shared::{
    About, DEFAULT_PER_PAGE, Facet, FacetName, Loosened, Query, Results, Sort, Suggestions, Warning,
};

use super::counting::{self, Listing};
use super::filters::{self, Filters};
use super::matching::{Asking, Search};
use super::order::{Order, least};
use super::related::{self, StandIns};
use super::{completions, finding, timeline};
use crate::fetch::Step;
use crate::format::{Chunks, FacetFiles};
use crate::read::records::{self, Extent};
use crate::read::{Reader, columns};

/// How many pages of results may be offered after the matches.
const PAGES_OFFERED: u32 = 2;
/// A page's cards do not wait for a facet whose column is larger than this.
const PROMPT_COLUMN_BYTES: u32 = 40_000;

pub struct Answerer<'a> {
    pub reader: &'a Reader<'a>,
    pub hidden_fields: &'a [String],
}

pub fn about(reader: &Reader) -> About {
    let (root, view) = (reader.root, reader.view);
    let sorts = &Sort::ALL[..if root.years.is_some() { 4 } else { 2 }];
    let years = root.years.as_ref().map(|(range, _)| *range);
    About {
        facets: view
            .facets
            .iter()
            .map(|facet| FacetName { name: facet.name.clone(), label: facet.label.clone() })
            .collect(),
        sorts: sorts.iter().map(|sort| sort.name().to_owned()).collect(),
        years,
        picture_filter: root.pictures.is_some(),
        browse: true,
        suggest: true,
        search_as_you_type: Some(true),
        similar: root.similar.count > 0,
        colour: root.palettes.is_some(),
        timeline: years.is_some_and(|[first, last]| first < last),
        name: root.site.name.clone(),
        notice: root.site.notice.clone(),
        language: view.language.clone(),
        languages: root
            .views
            .iter()
            .filter(|_| root.views.len() > 1)
            .map(|view| view.language.clone())
            .collect(),
        syntax: root.wording.slotted_fields.is_some(),
        ..About::default()
    }
}

/// Those that come with every search, and those that it is filtered by.
fn counted_facets<'a>(reader: &Reader<'a>, query: &Query, chunks: Chunks) -> Vec<&'a FacetFiles> {
    let is_counted = |facet: &&FacetFiles| {
        let is_prompt =
            !cfg!(feature = "browser") || columns::bytes_for(&facet.column, chunks) <= PROMPT_COLUMN_BYTES;
        is_prompt && (facet.is_eager || query.filters.iter().any(|(name, _)| *name == facet.name))
    };
    reader.view.facets.iter().filter(is_counted).collect()
}

impl Answerer<'_> {
    fn asking<'a>(&'a self, query: &Query, expect: &'a dyn Fn(Chunks)) -> Asking<'a> {
        Asking { reader: self.reader, is_exact: query.exact, hidden_fields: self.hidden_fields, expect }
    }

    pub fn search(&self, query: &Query, window: Range<u32>, extent: Extent) -> Step<Results> {
        let reader = self.reader;
        filters::check(reader, query)?;
        let is_narrowed = !(query.like.is_empty() && query.ids.is_empty());
        let read_columns = |chunks: Chunks| {
            counted_facets(reader, query, chunks)
                .into_iter()
                .for_each(|facet| _ = columns::need(reader, &facet.column, chunks));
            (Filters::read(reader, query, chunks), Order::read(reader, query.sort, chunks))
        };
        let expect = |chunks| drop(read_columns(if is_narrowed { 0 } else { chunks }));
        let (mut search, stand_ins) = finding::find(self.asking(query, &expect), query)?;

        let chunks = columns::chunks_of(reader, &search.found.items);
        let (offered, (filters, order)) = (self.offered(query, &search), read_columns(chunks));
        let (offered, filters, order) = (offered?, filters?, order?);
        let passing = filters.passing(&search.found.items, None);
        let mut places = order.first(&passing, &search.found.scores, window.end as usize);
        places.extend(&offered);
        places.truncate(window.end as usize);

        let count = |facet| {
            counting::count(
                reader,
                facet,
                &filters,
                &search.found.items,
                Listing { find: "", size: query.facet_size },
            )
        };
        let facets: Vec<Step<Facet>> = counted_facets(reader, query, chunks).into_iter().map(count).collect();
        let items =
            records::affordable(reader, places.get(window.start as usize..).unwrap_or_default(), extent);
        let is_any = !search.is_empty() || !search.offered.items.is_clear();
        Ok(Results {
            total: (passing.count_ones(..) + offered.len()) as u32,
            page: query.page,
            per_page: query.per_page,
            items: items?,
            facets: facets.into_iter().collect::<Step<_>>()?,
            warnings: Vec::from_iter(search.is_cut_short()?.then(cut_short)),
            loosened: loosened(&mut search, &offered, &stand_ins),
            corrected: if is_any { search.corrected } else { String::new() },
            suggested: search.suggested,
            ..Results::default()
        })
    }

    /// The best of those that pass the filters, in the order of their scores whatever the sort.
    fn offered(&self, query: &Query, search: &Search) -> Step<Vec<usize>> {
        let (reader, offered) = (self.reader, &search.offered);
        let chunks = if Filters::are_none(query) { 0 } else { columns::chunks_of(reader, &offered.items) };
        let passing = Filters::read(reader, query, chunks)?.passing(&offered.items, None);
        let most = PAGES_OFFERED * query.per_page.min(DEFAULT_PER_PAGE);
        Ok(least(
            &mut passing.ones().map(|place| u128::from(!offered.scores[place]) << 32 | place as u128),
            most as usize,
        ))
    }

    /// One facet's counts, for the values that have words starting as those of `find`.
    pub fn facet(&self, query: &Query, name: &str, find: &str) -> Step<Facet> {
        let reader = self.reader;
        filters::check(reader, query)?;
        let years = reader.root.years.as_ref().map(|(_, column)| column).filter(|_| name == Facet::TIMELINE);
        // Like any facet, the timeline is counted without its own filter.
        let undated = years.map(|_| Query { from: None, to: None, ..query.clone() });
        let column =
            years.map_or_else(|| filters::facet_named(reader, name).map(|facet| &facet.column), Ok)?;
        let read_columns = |chunks| {
            (
                Filters::read(reader, undated.as_ref().unwrap_or(query), chunks),
                columns::read(reader, column, chunks),
            )
        };
        let matches = finding::find(self.asking(query, &|_| ()), query)?.0.found.items;
        let (filters, column) = read_columns(columns::chunks_of(reader, &matches));
        match years {
            Some(_) => Ok(timeline::of(&filters?.passing(&matches, None), &column?)),
            None => counting::count(
                reader,
                filters::facet_named(reader, name)?,
                &filters?,
                &matches,
                Listing { find, size: query.facet_size },
            ),
        }
    }

    /// Completions of the query's words that have results under its filters.
    pub fn suggest(&self, query: &Query) -> Step<Suggestions> {
        filters::check(self.reader, query)?;
        let narrowing = Query { text: String::new(), ..query.clone() };
        let asking = self.asking(&Query::default(), &|_| ());
        let mut within = None;
        if !(Filters::are_none(query)
            && query.like.is_empty()
            && query.colour.is_empty()
            && query.ids.is_empty())
        {
            let matches = finding::find(asking, &narrowing)?.0.found.items;
            within = Some(
                Filters::read(self.reader, query, columns::chunks_of(self.reader, &matches))?
                    .passing(&matches, None),
            );
        }
        Ok(Suggestions { suggestions: completions::of(asking, &query.text, within)? })
    }
}

fn loosened(search: &mut Search, offered: &[usize], stand_ins: &[StandIns]) -> Option<Loosened> {
    let own = std::mem::take(&mut search.loosened);
    let loosened = Loosened {
        related: offered.len() as u32,
        related_words: related::words_for(offered, stand_ins),
        ..own
    };
    Some(loosened).filter(|loosened| *loosened != Loosened::default())
}

fn cut_short() -> Warning {
    let message = "Too many words start so. Type more letters before the *.";
    Warning { code: Warning::CUT_SHORT.into(), message: message.into(), ..Warning::default() }
}
