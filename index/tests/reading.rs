//! A query's text as a plain value, with no index.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vitrine_index::query::{MOST_TERMS, Need, Reading, Rules, Term, Way};
use vitrine_shared::Code;
use vitrine_shared::language::Language;

const ENGLISH: Rules = Rules { language: Language::ENGLISH, synonyms: &[], is_exact: false };

fn terms(text: &str) -> Vec<Term> {
    Reading::of(text, ENGLISH).unwrap().terms
}

fn needs(text: &str) -> Vec<Need> {
    terms(text).iter().map(|term| term.need).collect()
}

fn may_be(term: &Term, wanted: &str) -> bool {
    term.ways.iter().any(|way| matches!(way, Way::Word { word, .. } if word == wanted))
}

fn years(text: &str) -> Option<[i32; 2]> {
    terms(text).into_iter().flat_map(|term| term.ways).find_map(|way| match way {
        Way::Years(years) => Some(years),
        _ => None,
    })
}

#[test]
fn framing_and_small_words_need_not_match_unless_they_are_all_there_is() {
    assert_eq!(needs("show me the owls"), [Need::None, Need::None, Need::None, Need::Required]);
    assert_eq!(needs("drawings of owls"), [Need::Preferred, Need::None, Need::Required]);
    assert_eq!(needs("picture frames"), [Need::Required; 2]);
    assert_eq!(needs("to be"), [Need::Required; 2]);
}

#[test]
fn a_term_holds_every_way_to_read_it() {
    let read = terms("St Ives harbor wind mills");
    for (at, word) in [(0, "saint"), (2, "harbours"), (3, "windmill"), (4, "windmill"), (4, "mill")] {
        assert!(may_be(&read[at], word), "{word}");
    }
    let initials = Way::Initials { letters: "emq".into(), name: "thorne".into() };
    for text in ["EMQ Thorne", "E.M.Q. Thorne", "Thorne, E M Q"] {
        assert!(terms(text).iter().any(|term| term.ways.contains(&initials)), "{text}");
    }
}

#[test]
fn periods_are_years() {
    for (text, expected) in [
        ("1850s", [1850, 1859]),
        ("the 1850’s", [1850, 1859]),
        ("sixties", [1960, 1969]),
        ("1800s", [1800, 1899]),
        ("19th century", [1800, 1899]),
        ("nineteenth-century", [1800, 1899]),
        ("late 18th century", [1766, 1799]),
        ("5th century BC", [-500, -401]),
        ("1914-18", [1914, 1918]),
        ("between 1850 and 1870", [1850, 1870]),
    ] {
        assert_eq!(years(text), Some(expected), "{text}");
    }
    for text in ["1987-12-3", "\"1850s\"", "1870-1850", "vitamin c"] {
        assert_eq!(years(text), None, "{text}");
    }
}

#[test]
fn operators_are_read_only_where_they_are_meant() {
    assert_eq!(needs("hills -snow"), [Need::Required, Need::Excluded]);
    assert_eq!(needs("snow-covered - hills"), [Need::Required; 3]);
    let either = terms("owl OR wren");
    assert!(either.len() == 1 && may_be(&either[0], "owls") && may_be(&either[0], "wren"));
    assert_eq!(terms("owl or wren").len(), 3);
}

#[test]
fn an_exact_search_has_inflections_and_nothing_else() {
    let read = Reading::of("the harbor", Rules { is_exact: true, ..ENGLISH }).unwrap().terms;
    assert_eq!(read[0].need, Need::Required);
    assert!(may_be(&read[1], "harbors") && !may_be(&read[1], "harbour"));
}

#[test]
fn more_than_100_words_are_refused() {
    assert!(Reading::of(&"owl ".repeat(100), ENGLISH).is_ok());
    assert_eq!(Reading::of(&"owl ".repeat(101), ENGLISH).unwrap_err().code, Code::QueryTooLong);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(1066),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_is_read_into_few_terms_that_each_have_a_way(
        text in r#"((OR|of|c|st|late|century|bc|to|s|ال|の|[0-9]{1,11}|[a-z]{1,5}|\PC)[ "'.-]{0,2}){0,30}"#,
        language in prop::sample::select(Language::ALL.to_vec()),
    ) {
        let Ok(reading) = Reading::of(&text, Rules { language, ..ENGLISH }) else { return Ok(()) };
        prop_assert!(reading.terms.iter().all(|term| !term.ways.is_empty()));
        prop_assert!(reading.terms.iter().filter(|term| term.need != Need::None).count() <= MOST_TERMS);
    }
}
