//! What a search does when its words find little, and what that costs.

mod support;

use support::{Site, catalogue, site_of, text};
use vitrine_index::write::Options;
use vitrine_shared::{Loosened, Query};

const TITLES: &[&str] = &[
    "The Maid of Astolat",
    "Maid with a Pail",
    "Sunset over the Marsh",
    "Snow, 35 mm",
    "Vesuvius by Night",
    "The Old Cemetery",
    "A Graveyard Wall",
    "Red Car",
    "Rhinoceros",
    "Winter Morning",
];

fn loosened(site: &Site, words: &str) -> Loosened {
    site.ask(words).loosened.unwrap_or_default()
}

#[test]
fn a_misspelling_is_corrected_even_if_it_only_sounds_right() {
    let site = site_of(TITLES);
    for (typed, corrected) in [("the maid of astollat", "the maid of astolat"), ("rinoseros", "rhinoceros")] {
        assert_eq!(site.ask(typed).corrected, corrected);
    }
}

#[test]
fn a_misspelling_that_a_stray_record_shares_finds_the_right_word_too() {
    let site = site_of(&["Old Brigde", "Bridge", "Toll Bridge", "Low Bridge", "Iron Bridge"]);
    let results = site.ask("brigde");
    assert_eq!((results.total, &*results.corrected), (5, "bridge"));
}

#[test]
fn the_least_telling_words_are_dropped_and_named() {
    let site = site_of(TITLES);
    site.finds("famous maid of astolat painting", &["The Maid of Astolat"]);
    assert_eq!(loosened(&site, "famous maid of astolat painting").dropped, ["famous", "painting"]);
}

#[test]
fn a_sound_word_is_dropped_and_never_respelled() {
    let site = site_of(TITLES);
    for (words, title) in [("mt vesuvius", "Vesuvius by Night"), ("show me sunsets", "Sunset over the Marsh")]
    {
        site.finds(words, &[title]);
        assert_eq!(site.ask(words).corrected, "", "{words}");
    }
}

#[test]
fn a_long_question_is_ranked_by_any_of_its_words() {
    let site = site_of(TITLES);
    let question = "is there an old cemetery wall seen at sunset on a winter night";
    assert!(loosened(&site, question).any_word);
    assert!(site.ask(question).items.iter().take(2).any(|item| item.title == "The Old Cemetery"));
}

#[test]
fn nonsense_finds_nothing() {
    let site = site_of(TITLES);
    for words in ["xqzvwk", "asdf qwerty zxcv", "zzkq vvpw maid jjxq"] {
        assert_eq!(site.ask(words).total, 0, "{words}");
    }
}

#[test]
fn related_words_follow_the_matches_in_any_order() {
    let site = site_of(TITLES);
    for sort in ["", "title"] {
        let results = site.search(&Query::from_params([("q", "cemetery"), ("sort", sort)]).unwrap()).unwrap();
        let titles: Vec<&str> = results.items.iter().map(|item| item.title.as_str()).collect();
        assert_eq!(titles, ["The Old Cemetery", "A Graveyard Wall"]);
        assert_eq!(results.loosened.unwrap().related, 1);
    }
    assert_eq!(loosened(&site, "automobile").related_words, ["car"]);
}

#[test]
fn nothing_is_added_to_a_phrase_an_operator_or_an_exact_search() {
    let site = site_of(TITLES);
    for words in ["\"cemetery\"", "cemetery -rain", "cemetery OR rain"] {
        assert_eq!(site.ask(words).total, 1, "{words}");
    }
    for (words, total) in [("cemeteries", 1), ("cemetary", 0), ("famous cemetery", 0), ("automobile", 0)] {
        let results = site.search(&Query { exact: true, ..text(words) }).unwrap();
        assert_eq!((results.total, results.loosened), (total, None), "{words}");
    }
}

#[test]
fn the_owner_can_turn_related_words_off() {
    let site = Site::with(Options::default(), &catalogue(TITLES));
    assert_eq!(site.ask("automobile").total, 0);
}

#[test]
fn opposites_peoples_faiths_and_disabilities_are_not_related_or_respelled() {
    let site = site_of(&[
        "White",
        "Block",
        "Woman",
        "Winter",
        "Church",
        "Christian",
        "Blind",
        "Gypsy",
        "Jaw",
        "Peace",
    ]);
    for words in ["black", "man", "summer", "mosque", "muslim", "deaf", "romani", "jew", "war"] {
        assert_eq!(site.ask(words).total, 0, "{words}");
    }
}

/// Enough invented words to fill hundreds of files.
fn large_site() -> (Site, Vec<String>) {
    let letter = |number: usize| char::from(b'a' + (number % 26) as u8);
    let word = |number: usize| (0..6).map(|place| letter(number * 7_919 / 26_usize.pow(place))).collect();
    let words: Vec<String> = (0..60_000).map(word).collect();
    let mut lines: Vec<String> = words.chunks(12).map(|chunk| chunk.join(" ")).collect();
    lines.extend((0..30).map(|number| format!("Cemetery {number}")));
    (site_of(&lines.iter().map(String::as_str).collect::<Vec<_>>()), words)
}

#[test]
fn only_a_search_that_needs_them_fetches_spellings_or_related_words() {
    let (site, _) = large_site();
    let fetched_for = |query: Query| {
        site.search(&query).unwrap();
        site.fetched.take()
    };
    let exact = fetched_for(Query { exact: true, ..text("cemetery") });
    assert_eq!(fetched_for(text("cemetery")), exact);
    for words in ["cemetary", "graveyard"] {
        assert!(fetched_for(text(words)).len() > exact.len(), "{words}");
    }
}

#[test]
fn a_query_of_100_words_fetches_no_more_files_than_the_docs_state() {
    let (site, words) = large_site();
    let spread: Vec<&str> = words.iter().step_by(600).map(String::as_str).collect();
    let mistyped = spread.iter().map(|word| format!("{word}q")).collect::<Vec<_>>().join(" ");
    for query in [spread.join(" "), format!("\"{}\"", spread.join(" ")), mistyped] {
        site.ask(&query);
        let files = site.fetched.take().len();
        assert!((10..=160).contains(&files), "{files}");
    }
}
