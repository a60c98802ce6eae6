//! Totals, facet counts and order must be those of a plain scan over the items.

mod support;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use support::Site;
use vitrine_index::ranking::{EXACT_BONUS, Likeness, ZONES, impact, rarity, searched_values};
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
        Query { text, filters, from, to, with_picture, sort, page, per_page: 7, ..Query::default() }
    }
}

fn facet_values<'a>(item: &'a Item, facet: &str) -> Vec<&'a str> {
    match facet {
        "maker" => item.maker.split("; ").filter(|maker| !maker.is_empty()).collect(),
        _ => vec![&item.fields[1].values[0]],
    }
}

/// Each item's score, or `None` if it does not match.
fn scan(items: &[Item], text: &str) -> Vec<Option<u32>> {
    let split: Vec<Vec<(usize, Vec<String>)>> = items
        .iter()
        .map(|item| searched_values(item).map(|(zone, value)| (zone, words(value))).collect())
        .collect();
    let count = |values: &[(usize, Vec<String>)], test: &dyn Fn(&String) -> bool| -> [u32; ZONES] {
        std::array::from_fn(|zone| {
            values
                .iter()
                .filter(|(own, _)| *own == zone)
                .flat_map(|(_, words)| words)
                .filter(|word| test(word))
                .count() as u32
        })
    };
    let lengths: Vec<_> = split.iter().map(|values| count(values, &|_| true)).collect();
    let means = std::array::from_fn(|zone| {
        lengths.iter().map(|own| own[zone]).sum::<u32>() as f32 / items.len() as f32
    });

    let quoted = text.split('"').nth(1).map(words).unwrap_or_default();
    let has_phrase = |values: &Vec<(usize, Vec<String>)>| {
        quoted.is_empty()
            || values.iter().any(|(_, words)| words.windows(quoted.len()).any(|run| run == quoted))
    };
    let mut scores: Vec<Option<u32>> = split.iter().map(|values| has_phrase(values).then_some(0)).collect();
    let typed = words(text);
    for (index, wanted) in typed.iter().enumerate() {
        let forms = Forms::of(wanted);
        let likeness = |word: &String| match word {
            _ if word == wanted => Some(Likeness::Same),
            _ if index < quoted.len() => None,
            _ if forms.include(word) => Some(Likeness::Form),
            _ => (index + 1 == typed.len() && wanted.len() >= 3 && word.starts_with(wanted))
                .then_some(Likeness::Prefix),
        };
        let best = |(values, lengths): (&Vec<(usize, Vec<String>)>, &[u32; ZONES])| {
            let weigh = |word: &String| {
                Some(
                    likeness(word)? as u32
                        * u32::from(impact(count(values, &|other| other == word), *lengths, means)),
                )
            };
            values.iter().flat_map(|(_, words)| words).filter_map(weigh).max()
        };
        let best: Vec<Option<u32>> = split.iter().zip(&lengths).map(best).collect();
        let rarity = rarity(best.iter().flatten().count(), items.len());
        scores = scores.iter().zip(best).map(|(score, best)| Some((*score)? + rarity * best?)).collect();
    }
    let bonus = |item: &Item| {
        u32::from(!typed.is_empty() && words(&item.title) == typed) * (1 + u32::from(item.title == text))
    };
    scores
        .iter()
        .zip(items)
        .map(|(score, item)| score.map(|score| score + EXACT_BONUS * bonus(item)))
        .collect()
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
            let (results, scores) = (site.search(&query).unwrap(), scan(&items, &query.text));
            if !results.corrected.is_empty() {
                prop_assert!(scores.iter().all(Option::is_none), "{:?} was corrected though it has matches", query.text);
                continue;
            }
            let hits = |except: &str| (0..items.len()).filter(|at| scores[*at].is_some() && passes(&items[*at], &query, except)).collect::<Vec<_>>();
            let mut expected = hits("");
            expected.sort_by_key(|at| Reverse(scores[*at]));
            match query.sort {
                Sort::Relevance => {}
                Sort::Title => expected.sort_by_key(|at| (items[*at].title.is_empty(), words(&items[*at].title))),
                Sort::Oldest => expected.sort_by_key(|at| items[*at].years.map_or(i32::MAX, |[first, _]| first)),
                Sort::Newest => expected.sort_by_key(|at| items[*at].years.map_or(i32::MAX, |[first, _]| -first)),
            }
            prop_assert_eq!(results.total as usize, expected.len(), "{:?}", query);
            let page: Vec<String> = expected.iter().skip(query.offset() as usize).take(7).map(usize::to_string).collect();
            prop_assert_eq!(results.items.iter().map(|item| item.id.clone()).collect::<Vec<_>>(), page, "{:?}", query);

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
