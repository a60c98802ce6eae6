//! One search over several sources.
//!
//! Their scores cannot be compared, so results are dealt in turn, in the config's order, and a
//! source that runs out is skipped. An item's place then follows from the totals alone, and paging
//! neither repeats nor skips.

use std::ops::Range;

use futures_util::future::join_all;

use crate::reading::{is_of_matches, is_same_language};
use crate::sources::Source;
use crate::{
    About, Code, DEFAULT_PER_PAGE, Error, Facet, FacetName, FacetValue, Item, Loosened, Place, Query,
    Results, Warning, Window, limits,
};

pub const FACET: &str = "source";
const FACET_LABEL: &str = "Collection";
/// On one page, since each may cost a call or more.
const MOST_CHOSEN: u32 = 16;

/// What a search of all the sources can do.
pub fn about(each: &[About]) -> About {
    let mut types: Vec<String> = Vec::new();
    for name in each.iter().flat_map(|about| &about.types) {
        types.extend(Some(name).filter(|name| !types.contains(name)).cloned());
    }
    let first = each.first();
    let agreed =
        first.filter(|first| each.iter().all(|about| is_same_language(&about.language, &first.language)));
    About {
        language: agreed.map(|about| about.language.clone()).unwrap_or_default(),
        syntax: first.is_some() && each.iter().all(|about| about.syntax),
        types,
        facets: vec![FacetName { name: FACET.into(), label: FACET_LABEL.into() }],
        min_query_length: each.iter().map(|about| about.min_query_length).max().unwrap_or(1),
        browse: each.iter().all(|about| about.browse),
        search_as_you_type: each.iter().any(|about| about.search_as_you_type == Some(false)).then_some(false),
        ..About::default()
    }
}

/// The source, and the place among its results, of each result at the places `window`.
pub fn deal(totals: &[u32], window: Range<u32>) -> Vec<(usize, u32)> {
    let dealt_before = |round: u32| totals.iter().map(|total| u64::from(round.min(*total))).sum::<u64>();
    // The last round that starts at or before the window.
    let (mut round, mut beyond) = (0, totals.iter().copied().max().unwrap_or(0));
    let rounds = beyond;
    while round + 1 < beyond {
        let middle = round + (beyond - round) / 2;
        (round, beyond) =
            if dealt_before(middle) <= u64::from(window.start) { (middle, beyond) } else { (round, middle) };
    }
    let from_round = (round..rounds).flat_map(|round| {
        (0..totals.len()).filter(move |source| round < totals[*source]).map(move |source| (source, round))
    });
    from_round.skip((u64::from(window.start) - dealt_before(round)) as usize).take(window.len()).collect()
}

fn is_costly(source: &Source) -> bool {
    source.protocol.largest_page() < limits::PER_PAGE
}

/// The places to ask a source for before the totals are known. If they hold all that it is dealt,
/// the search takes one round of calls.
fn first_guess(source: &Source, chosen: &[&Source], window: &Range<u32>) -> Range<u32> {
    let (size, count) = (window.len() as u32, chosen.len() as u32);
    if !chosen.iter().any(|one| std::ptr::eq(*one, source)) {
        0..0
    } else if !is_costly(source) {
        // Deeper in, it repeats the first page's question, whose answer is probably cached.
        0..if window.end <= limits::PER_PAGE { window.end } else { size }
    } else if window.start <= size {
        // Enough if half the sources have nothing, and no more than a page among all that pay by the item.
        let (start, costly) =
            (window.start / count, chosen.iter().filter(|one| is_costly(one)).count() as u32);
        start..window.end.div_ceil(count.div_ceil(2)).min(start + size / costly)
    } else {
        0..0
    }
}

/// `ask` gives a source's results at some places, as [`Source::places`] or [`Source::window`] does.
pub async fn search<W: Into<Window<Item>>>(
    sources: &[Source],
    query: &Query,
    ask: impl AsyncFn(&Source, Query, Range<u32>) -> Result<W, Error>,
) -> Result<Results, Error> {
    let ask = async |source: &Source, query, places| ask(source, query, places).await.map(W::into);
    let per_page =
        if sources.iter().any(is_costly) { query.per_page.min(DEFAULT_PER_PAGE) } else { query.per_page };
    if !query.ids.is_empty() {
        return chosen(sources, &Query { per_page: per_page.min(MOST_CHOSEN), ..query.clone() }, ask).await;
    }
    let window = Query { per_page, ..query.clone() }.window();
    let wanted: Vec<&String> =
        query.filters.iter().filter(|(facet, _)| facet == FACET).map(|(_, value)| value).collect();
    let is_chosen = |source: &Source| {
        wanted.is_empty()
            || wanted.iter().any(|value| *value == source.config.label() || **value == source.config.name)
    };
    let chosen: Vec<&Source> = sources.iter().filter(|source| is_chosen(source)).collect();
    let guesses: Vec<Range<u32>> =
        sources.iter().map(|source| first_guess(source, &chosen, &window)).collect();
    let own_query = Query { page: 1, per_page: DEFAULT_PER_PAGE, ..query.clone().plain() };

    let mut answers = join_all(
        sources.iter().zip(&guesses).map(|(source, guess)| ask(source, own_query.clone(), guess.clone())),
    )
    .await;
    if answers.iter().all(Result::is_err) {
        return answers.swap_remove(0).map(Results::from);
    }
    let Closest { corrected, suggested, loosened, are_offered } = keep_closest(&mut answers);
    let total_of = |answer: &Result<Window<Item>, Error>| answer.as_ref().map_or(0, |results| results.total);
    let totals: Vec<u32> = sources
        .iter()
        .zip(&answers)
        .map(|(source, answer)| if is_chosen(source) { total_of(answer) } else { 0 })
        .collect();
    let dealt = deal(&totals, window.clone());

    let rest_of = async |index: usize| {
        let places = || dealt.iter().filter(|(source, _)| *source == index).map(|(_, place)| *place);
        let missing = places().next()?.max(guesses[index].end)..places().next_back()? + 1;
        if missing.is_empty() {
            None
        } else {
            Some((missing.start, ask(&sources[index], own_query.clone(), missing).await))
        }
    };
    let rests = join_all((0..sources.len()).map(rest_of)).await;

    let item_at = |(index, place): &(usize, u32)| {
        let (start, part) = match &rests[*index] {
            Some((start, rest)) if place >= start => (*start, rest),
            _ => (guesses[*index].start, &answers[*index]),
        };
        let place = part.as_ref().ok()?.places.get(place.checked_sub(start)? as usize)?;
        let labelled = |item| Item { collection: sources[*index].config.label().into(), ..item };
        Some(Place::from(place.clone().held().map(labelled)))
    };
    let total = totals.iter().fold(0, |sum, total| total.saturating_add(sum));
    let mut results = Window {
        total,
        places: dealt.iter().filter_map(item_at).collect(),
        corrected,
        suggested,
        loosened: match are_offered {
            true => loosened.filter(|_| total > 0).map(|loosened| Loosened { related: total, ..loosened }),
            false => loosened,
        },
        ..Window::default()
    };

    let mut counts = Vec::new();
    for ((source, first), rest) in sources.iter().zip(&answers).zip(&rests) {
        let label = source.config.label();
        let count = first.as_ref().ok().map(|first| if are_offered { 0 } else { first.total });
        counts.extend(count.map(|count| FacetValue { value: label.into(), count }));
        for answer in
            [first].into_iter().chain(rest.as_ref().map(|(_, rest)| rest)).filter(|_| is_chosen(source))
        {
            match answer {
                Ok(part) => {
                    results.stale |= part.stale;
                    results.warnings.extend(part.warnings.clone());
                }
                // It simply has none of that type.
                Err(error) if error.code == Code::UnknownType => {}
                Err(error) => results.warnings.push(warning_of(source, error)),
            }
        }
    }
    results.warnings.dedup();
    results.facets =
        vec![Facet { name: FACET.into(), label: FACET_LABEL.into(), values: counts, more: false }];
    Ok(results.into_page(query.page, per_page))
}

fn warning_of(source: &Source, error: &Error) -> Warning {
    Warning {
        source: source.config.name.clone(),
        code: error.code.name().into(),
        message: format!("{}: {}", source.config.label(), error.message),
    }
}

/// A page of the query's ids, each of which starts with its source's name and a colon.
async fn chosen(
    sources: &[Source],
    query: &Query,
    ask: impl AsyncFn(&Source, Query, Range<u32>) -> Result<Window<Item>, Error>,
) -> Result<Results, Error> {
    let on_page = query.ids.iter().skip(query.offset() as usize).take(query.per_page as usize);
    let wanted: Vec<(&str, &str)> = on_page.map(|id| id.split_once(':').unwrap_or_default()).collect();
    let ask_for_own = async |source: &Source| {
        let own = wanted.iter().filter(|(name, _)| *name == source.config.name);
        let ids: Vec<String> = own.map(|(_, id)| (*id).to_owned()).collect();
        match ids.len() as u32 {
            0 => Ok(Window::default()),
            count => ask(source, Query { ids, page: 1, ..query.clone() }, 0..count).await,
        }
    };
    let mut results = Window { total: query.ids.len() as u32, ..Window::default() };
    results.places.resize(wanted.len(), Place::Withheld);
    let mut failure = None;
    for (source, answer) in sources.iter().zip(join_all(sources.iter().map(ask_for_own)).await) {
        match answer {
            Ok(part) => {
                results.stale |= part.stale;
                results.warnings.extend(part.warnings);
                for item in part.places.into_iter().filter_map(Place::held) {
                    if let Some(at) = wanted.iter().position(|id| *id == (&*source.config.name, &*item.id)) {
                        results.places[at] =
                            Place::Held(Item { collection: source.config.label().into(), ..item });
                    }
                }
            }
            Err(error) => {
                results.warnings.push(warning_of(source, &error));
                failure = Some(error);
            }
        }
    }
    let results = results.into_page(query.page, query.per_page);
    failure.filter(|_| results.items.is_empty()).map_or(Ok(results), Err)
}

/// What is said of the results that are dealt.
#[derive(Debug, Default, PartialEq)]
struct Closest {
    corrected: String,
    suggested: String,
    loosened: Option<Loosened>,
    /// Whether none of them is a match.
    are_offered: bool,
}

/// Dealt together, loose results would pass for close ones. So only the closest kind that any source has are
/// kept, and the totals are cut to those.
fn keep_closest(answers: &mut [Result<Window<Item>, Error>]) -> Closest {
    let offered = |window: &Window<Item>| window.loosened.as_ref().map_or(0, |loosened| loosened.related);
    let mut windows: Vec<&mut Window<Item>> = answers.iter_mut().flatten().collect();
    let has_match = windows.iter().any(|window| window.total > offered(window));
    if has_match {
        for window in windows.iter_mut().filter(|window| offered(window) > 0) {
            window.total = window.total.saturating_sub(offered(window));
            window.loosened = window.loosened.take().and_then(of_matches_alone);
        }
        windows.retain(|window| window.total > 0);
    }
    let said = if has_match { keep_closest_matches(&mut windows) } else { keep_like_offers(&mut windows) };
    // A source that lacks a word must not question it while another has it.
    let mut suggesting = windows.iter().filter(|window| !has_match || window.total > 0);
    let suggested =
        suggesting.find(|window| !window.suggested.is_empty()).map(|window| window.suggested.clone());
    Closest { suggested: suggested.unwrap_or_default(), ..said }
}

fn of_matches_alone(loosened: Loosened) -> Option<Loosened> {
    let is_true_of_them = is_of_matches(&loosened);
    let own = Loosened { related: 0, related_words: Vec::new(), ..loosened };
    (is_true_of_them && own != Loosened::default()).then_some(own)
}

/// A source that had to loosen the search counts only if all had to. Says how the first of those did it.
fn keep_closest_matches(windows: &mut [&mut Window<Item>]) -> Closest {
    let is_loose = |window: &Window<Item>| !window.corrected.is_empty() || window.loosened.is_some();
    if let [first, ..] = &*windows
        && windows.iter().all(|window| is_loose(window))
    {
        return Closest {
            corrected: first.corrected.clone(),
            loosened: first.loosened.clone(),
            ..Closest::default()
        };
    }
    windows.iter_mut().filter(|window| is_loose(window)).for_each(|window| window.total = 0);
    Closest::default()
}

/// They stand under one heading, so a source counts only if that is true of its offers too.
fn keep_like_offers(windows: &mut [&mut Window<Item>]) -> Closest {
    let mut offering = windows.iter_mut().filter(|window| window.total > 0);
    let Some(mut all) = offering.next().and_then(|first| first.loosened.clone()) else {
        return Closest::default();
    };
    for window in offering {
        let own = window.loosened.take().unwrap_or_default();
        if !own.related_words.is_empty() && !all.related_words.is_empty() {
            let new: Vec<String> =
                own.related_words.into_iter().filter(|word| !all.related_words.contains(word)).collect();
            all.related_words.extend(new);
        } else if (Loosened { related: all.related, ..own }) != all {
            window.total = 0;
        }
    }
    Closest { loosened: Some(all), are_offered: true, ..Closest::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn window(total: u32, related: u32, dropped: &str, related_words: &str) -> Window<Item> {
        let words = |text: &str| text.split_whitespace().map(String::from).collect();
        let loosened = Loosened {
            related,
            dropped: words(dropped),
            related_words: words(related_words),
            any_word: false,
        };
        Window {
            total,
            loosened: Some(loosened).filter(|own| *own != Loosened::default()),
            ..Window::default()
        }
    }

    fn kept<const N: usize>(windows: [Window<Item>; N]) -> ([u32; N], Closest) {
        let mut answers = windows.map(Ok);
        let closest = keep_closest(&mut answers);
        (answers.map(|answer| answer.unwrap().total), closest)
    }

    #[test]
    fn a_match_anywhere_leaves_out_every_offer_and_the_doubts_of_sources_with_none() {
        let doubting = Window { suggested: "torch".into(), ..window(0, 0, "", "") };
        let windows = [window(9, 9, "gay", ""), window(7, 5, "", "ewer"), doubting];
        assert_eq!(kept(windows), ([0, 2, 0], Closest::default()));
        let (totals, said) = kept([window(7, 5, "pictures of", "ewer")]);
        assert_eq!((totals, said.loosened), ([2], window(2, 0, "pictures of", "").loosened));
    }

    #[test]
    fn with_no_match_the_offers_of_one_kind_are_kept_and_so_is_a_respelling() {
        let doubting = Window { suggested: "gap men".into(), ..window(0, 0, "", "") };
        let (totals, said) =
            kept([doubting, window(9, 9, "gay", ""), window(3, 3, "men", ""), window(4, 4, "gay", "")]);
        assert_eq!((totals, said.are_offered, &*said.suggested), ([0, 9, 0, 4], true, "gap men"));
        let (totals, said) = kept([window(2, 2, "", "ewer"), window(3, 3, "", "ewer pitcher")]);
        assert_eq!(
            (totals, said.loosened.unwrap().related_words),
            ([2, 3], vec!["ewer".into(), "pitcher".into()])
        );
    }
}
