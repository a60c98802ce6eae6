//! A search never puts other words in a visitor's mouth.

mod support;

use support::{Site, catalogue, site_of, text};
use vitrine_index::write::Options;
use vitrine_shared::language::Language;
use vitrine_shared::{Field, Item, Query};

#[track_caller]
fn is_left_as_typed(site: &Site, words: &str) {
    let results = site.ask(words);
    assert_eq!((results.total, &*results.corrected, &*results.suggested), (0, "", ""), "{words}");
}

fn with_fields(lines: &[(&str, &str, &str)]) -> Vec<Item> {
    let mut items = catalogue(&lines.iter().map(|(title, ..)| *title).collect::<Vec<_>>());
    for (item, (_, label, value)) in items.iter_mut().zip(lines) {
        item.fields = vec![Field::new(&label.to_lowercase(), label, vec![value.to_string()])];
    }
    items
}

fn with_related(items: &[Item]) -> Site {
    Site::with(Options { has_related_words: true, ..Options::default() }, items)
}

#[test]
fn a_name_that_the_collection_lacks_is_no_slip() {
    let site = site_of(&[
        "Torch",
        "Armada",
        "Massa",
        "Interest",
        "Daylight",
        "Incantation",
        "Jewel",
        "Tongs",
        "St Ives",
        "Casting",
    ]);
    for name in ["Torah", "Ramadan", "Maasai", "intersex", "Dalit", "Inca", "jew", "Tonga", "Ife", "caste"] {
        is_left_as_typed(&site, name);
    }
}

#[test]
fn other_words_do_not_vouch_for_respelling_a_name() {
    let site = site_of(&["Woman by Daylight", "Torch and Scroll"]);
    for words in ["Dalit woman", "Torah scroll"] {
        is_left_as_typed(&site, words);
    }
}

#[test]
fn nothing_is_respelled_or_completed_to_a_slur() {
    let site = site_of(&["A Coolie Resting", "Coolies"]);
    for words in ["Coolio", "cooile", "cooli", "a cooile resting"] {
        let results = site.ask(words);
        assert_eq!((results.matches(), &*results.corrected, &*results.suggested), (0, "", ""), "{words}");
    }
    assert_eq!(site.ask("coolie").total, 2);
}

#[test]
fn an_unsure_respelling_is_offered_and_a_sure_one_is_made() {
    let site = site_of(&["Harbour Lantern", "Marsh"]);
    let respelled =
        |words: &str| Some(site.ask(words)).map(|own| (own.total, own.corrected, own.suggested)).unwrap();
    assert_eq!(respelled("marxh"), (0, String::new(), "marsh".into()));
    assert_eq!(respelled("lanetrn"), (1, "lantern".into(), String::new()));
}

#[test]
fn only_things_that_can_be_seen_have_related_words() {
    let credit = "Bought with the aid and assistance of friends";
    let lines = ["Holy Family", "A Subject", "The House of Death", "Mask with a Face", "Down the Hill"]
        .map(|title| (title, "Credit line", credit));
    let site = with_related(&with_fields(&lines));
    for words in ["incest", "enslaved", "AIDS", "Down syndrome", "ugly"] {
        is_left_as_typed(&site, words);
    }
}

#[test]
fn related_words_match_titles_and_never_credit_lines_or_follow_a_correction() {
    let site = with_related(&with_fields(&[
        ("Jug", "Credit line", "The Cemetery Trust"),
        ("A Cemetery", "Note", ""),
        ("Graveyard", "Note", ""),
    ]));
    let titles = |words: &str| Vec::from_iter(site.ask(words).items.into_iter().map(|item| item.title));
    assert_eq!(titles("graveyard"), ["Graveyard", "A Cemetery"]);
    assert_eq!(titles("gravyeard"), ["Graveyard"]);
}

#[test]
fn related_records_are_at_most_two_pages_and_are_not_counted() {
    let lines: Vec<String> = (0..119)
        .map(|at| format!("{} {at} | Ada Thorne", if at < 8 { "Graveyard" } else { "Cemetery" }))
        .collect();
    let results = site_of(&lines.iter().map(String::as_str).collect::<Vec<_>>()).ask("graveyard");
    assert_eq!((results.matches(), results.total, results.facets[0].values[0].count), (8, 8 + 48, 8));
}

#[test]
fn what_lacks_the_most_telling_word_is_not_the_answer() {
    let site = site_of(&["Two Men", "Men at Work", "River Trade", "Hallesches Tor"]);
    for words in ["gay men", "slave trade", "Jewish men", "Kurdish men", "Passover work"] {
        is_left_as_typed(&site, words);
    }
    let results = site.ask("Brandenburger Tor");
    assert_eq!((results.matches(), results.total), (0, 1));
    assert_eq!(results.loosened.unwrap().dropped, ["brandenburger"]);
}

#[test]
fn dropping_keeps_the_rare_word() {
    let site = site_of(&["Stators and rotors", "Attached Wing", "Attached Label", "Seal, Attached"]);
    site.finds("What are stators attached to?", &["Stators and rotors"]);
}

#[test]
fn words_outside_quotes_still_loosen() {
    let site = site_of(&["The Iron Duke at Anchor", "Duke of Iron at Anchor", "Anchor"]);
    site.finds("when was the \"iron duke\" first photographed at anchor", &[]);
    assert_eq!(
        site.ask("when was the \"iron duke\" first photographed at anchor").items[0].title,
        "The Iron Duke at Anchor"
    );
    site.finds("\"iron duke\" anchro", &["The Iron Duke at Anchor"]);
    assert_eq!(site.ask("\"duke iron\" anchor").total, 0);
}

#[test]
fn a_stray_foreign_spelling_does_not_cost_the_other_word() {
    let site =
        site_of(&["Venice at Dawn | Ada Thorne", "Femme de Venise | Lewis Garbutt", "Mill | Ada Thorne"]);
    site.finds("thorne venise", &["Venice at Dawn"]);
}

#[test]
fn a_real_word_of_another_language_is_no_slip() {
    let in_language = |code: &str, lines: &[&str]| {
        Site::with(Options { language: Language::named(code), ..Options::default() }, &catalogue(lines))
    };
    let french = in_language("fr", &["Un brie", "Le moteur"]);
    ["bridge", "mother"].iter().for_each(|word| is_left_as_typed(&french, word));
    is_left_as_typed(&in_language("cy", &["Tŷ coch"]), "cwch");
    is_left_as_typed(&site_of(&["Castell Coch"]), "cwch");
}

#[test]
fn a_row_number_is_not_a_year() {
    let mut items = catalogue(&["Jug | | 1790", "Weir | | 1850"]);
    (items[0].id, items[1].id) = ("1850".into(), "1851".into());
    Site::with(Options { ids_are_row_numbers: true, ..Options::default() }, &items).finds("1850", &["Weir"]);
}

#[test]
fn a_regnal_number_beats_its_two_words_apart() {
    site_of(&["Figure 8 | Henry Thorne", "Portrait of King Henry VIII as a Young Man | Ada Garbutt"])
        .leads_with("henry 8", "Portrait of King Henry VIII as a Young Man");
}

#[test]
fn a_makers_works_open_with_variety() {
    let mut lines = vec!["[inscriptions by Thorne] | Edwin Miles Thorne | 1801"; 5];
    lines.extend([
        "Weir | Edwin Miles Thorne | 1802",
        "Weir | Edwin Miles Thorne | 1802",
        "Lock | Edwin Miles Thorne | 1810",
    ]);
    assert_eq!(site_of(&lines).titles("EM Thorne")[..2], ["Weir", "Lock"]);
}

#[test]
fn a_visitor_can_ask_exactly() {
    let mut items = with_fields(&[
        ("Heart | Ada Pott", "Credit line", "Gift of a potter"),
        ("Heart Disease | Lewis Heart", "Credit line", "Bequest"),
        ("Pot", "Medium", "Heart of oak"),
        ("Pottery: Bequest", "Medium", "Clay"),
    ]);
    items[3].item_type = "Studio ware".into();
    let site = Site::of(&items);
    for (words, titles) in [
        ("heart NOT disease", &["Heart", "Pot"][..]),
        ("heart NOT title:heart", &["Pot"]),
        ("title:pot*", &["Pot", "Pottery: Bequest"]),
        ("pott*", &["Heart", "Pottery: Bequest"]),
        ("title:hearts", &["Heart", "Heart Disease"]),
        ("maker:heart", &["Heart Disease"]),
        ("Artist: \"ada pott\"", &["Heart"]),
        ("maker:\"pott ada\"", &[]),
        ("credit line:bequest", &["Heart Disease"]),
        ("credit_line:bequest OR medium:oak", &["Heart Disease", "Pot"]),
        ("type:ware", &["Pottery: Bequest"]),
        ("title:haert", &[]),
        ("pottery: bequest", &["Pottery: Bequest"]),
    ] {
        site.finds(words, titles);
    }
    assert_eq!(site.search(&Query { exact: true, ..text("title:pot*") }).unwrap().total, 2);
}
