//! The matches, their facet counts and their sorting must be those of a plain scan over the items.

mod support;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use support::Site;
use vitrine_index::ranking::searched_values;
use vitrine_index::text::{Forms, words};
use vitrine_shared::{Field, Item, Media, Query, Sort};

const WORDS: &[&str] =
    &["horse", "Horses", "horsham", "café", "cafe", "of", "city", "cities", "sea", "season", "man", "men"];
const MAKERS: &[&str] = &["Ash, A.", "Birch", "Cedar"];
const MEDIA: &[&str] = &["Oil", "Ink"];

fn phrase(lengths: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    vec(select(WORDS), lengths).prop_map(|words| words.join(" "))
}

prop_compose! {
    fn item()(
        title in phrase(0..4),
        note in phrase(0..6),
        makers in subsequence(MAKERS, 0..3),
        medium in select(MEDIA),
        years in prop::option::of((-5..5, 0..4)),
        has_picture: bool,
        // Enough other words to fill several shards.
        filler in vec("[g-i][a-z]{5}", 30),
    ) -> Item {
        let field = |name: &str, value: String| Field::new(name, name, vec![value]);
        Item {
            title,
            maker: makers.join("; "),
            years: years.map(|(first, length)| [first, first + length]),
            thumbnail: has_picture.then(Media::default),
            fields: vec![field("Note", note), field("Medium", medium.into()), field("Filler", filler.join(" "))],
            ..Item::default()
        }
    }
}

prop_compose! {
    fn query()(
        quoted in phrase(0..3),
        loose in phrase(0..3),
        makers in subsequence(MAKERS, 0..3),
        media in subsequence(MEDIA, 0..2),
        from in prop::option::of(-5..0),
        to in prop::option::of(0..5),
        with_picture: bool,
        sort in select(Sort::ALL.to_vec()),
        page in 1..3u32,
    ) -> Query {
        let text = if quoted.is_empty() { loose } else { format!("\"{quoted}\" {loose}").trim().into() };
        let filters = makers.iter().map(|value| ("maker", *value)).chain(media.iter().map(|value| ("medium", *value)));
        let filters = filters.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        Query { text, filters, from, to, with_picture, sort, page, per_page: 7, exact: true, ..Query::default() }
    }
}

fn facet_values<'a>(item: &'a Item, facet: &str) -> Vec<&'a str> {
    match facet {
        "maker" => item.maker.split("; ").filter(|maker| !maker.is_empty()).collect(),
        _ => vec![&item.fields[1].values[0]],
    }
}

fn matches(item: &Item, text: &str) -> bool {
    let values: Vec<Vec<String>> = searched_values(item).map(|(_, value)| words(value)).collect();
    let quoted = text.split('"').nth(1).map(words).unwrap_or_default();
    let has_phrase =
        quoted.is_empty() || values.iter().any(|words| words.windows(quoted.len()).any(|run| run == quoted));
    let has_form = |wanted: &String| {
        let forms = Forms::of(wanted);
        values.iter().flatten().any(|word| word == wanted || forms.include(word))
    };
    has_phrase && words(text)[quoted.len()..].iter().all(has_form)
}

/// What the order is by, before any tie is broken.
fn sort_key(item: &Item, sort: Sort) -> (bool, Vec<String>, i32) {
    let first_year = item.years.map(|[first, _]| first);
    match sort {
        Sort::Relevance => Default::default(),
        Sort::Title => (item.title.is_empty(), words(&item.title), 0),
        Sort::Oldest => (first_year.is_none(), Vec::new(), first_year.unwrap_or(0)),
        Sort::Newest => (first_year.is_none(), Vec::new(), -first_year.unwrap_or(0)),
    }
}

fn passes(item: &Item, query: &Query, except: &str) -> bool {
    let has_chosen = |facet: &String| {
        facet == except || facet_values(item, facet).iter().any(|value| query.has_filter(facet, value))
    };
    let overlaps = |[first, last]: [i32; 2]| {
        query.from.is_none_or(|from| last >= from) && query.to.is_none_or(|to| first <= to)
    };
    query.filters.iter().all(|(facet, _)| has_chosen(facet))
        && (query.from.or(query.to).is_none() || item.years.is_some_and(overlaps))
        && (!query.with_picture || item.thumbnail.is_some())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1851), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn the_index_agrees_with_a_scan(mut items in vec(item(), 40..160), queries in vec(query(), 25)) {
        items.iter_mut().enumerate().for_each(|(place, item)| item.id = place.to_string());
        let site = Site::of(&items);
        for query in queries {
            let results = site.search(&query).unwrap();
            let matching: Vec<usize> = (0..items.len()).filter(|at| matches(&items[*at], &query.text)).collect();
            let hits = |except: &str| -> Vec<usize> {
                matching.iter().copied().filter(|at| passes(&items[*at], &query, except)).collect()
            };
            let expected = hits("");
            prop_assert_eq!(results.total as usize, expected.len(), "{:?}", query);

            let page: Vec<usize> = results.items.iter().map(|item| item.id.parse().unwrap()).collect();
            prop_assert!(page.iter().all(|at| expected.contains(at)), "{:?}", query);
            let mut keys: Vec<_> = expected.iter().map(|at| sort_key(&items[*at], query.sort)).collect();
            keys.sort();
            let expected_keys: Vec<_> = keys.into_iter().skip(query.offset() as usize).take(7).collect();
            let found_keys: Vec<_> = page.iter().map(|at| sort_key(&items[*at], query.sort)).collect();
            prop_assert_eq!(found_keys, expected_keys, "{:?}", query);

            prop_assert_eq!(results.facets.len(), 2);
            for facet in &results.facets {
                let mut counts = BTreeMap::new();
                hits(&facet.name).iter().flat_map(|at| facet_values(&items[*at], &facet.name)).for_each(|value| *counts.entry(value).or_insert(0) += 1);
                let found: BTreeMap<_, _> = facet.values.iter().filter(|value| value.count > 0).map(|value| (&*value.value, value.count)).collect();
                prop_assert_eq!(found, counts, "{} for {:?}", facet.name, query);
                prop_assert!(facet.values.is_sorted_by_key(|value| Reverse(value.count)));
            }
        }
    }
}
