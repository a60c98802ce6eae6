//! The ways in which visitors word a search that has a plain answer.

mod support;

use support::{Site, catalogue, site_of, text};
use vitrine_index::write::Options;
use vitrine_shared::language::Language;

#[test]
fn small_words_and_framing_need_not_match() {
    let site = site_of(&[
        "A Longer Shadow",
        "Pierced Stone | Marian Holdsworth",
        "Two Ponies",
        "A Pony",
        "Cats Asleep",
    ]);
    site.finds("the longer shadow", &["A Longer Shadow"]);
    site.finds("works by marian holdsworth", &["Pierced Stone"]);
    site.finds("pictures of ponies", &["Two Ponies", "A Pony"]);
    site.finds("drawings of cats", &["Cats Asleep"]);
    assert_eq!(site.ask("show me ponies").corrected, "");
}

#[test]
fn small_words_count_towards_an_exact_title() {
    let site = site_of(&["Storm", "After the Storm", "A Storm", "The Storm"]);
    for title in ["Storm", "A Storm", "The Storm"] {
        site.leads_with(&title.to_lowercase(), title);
    }
}

#[test]
fn initials_match_given_names() {
    let site = site_of(&["Weir | Edwin Miles Quentin Thorne", "Lock | Ada Thorne", "Mill | L.T. Garbutt"]);
    for words in ["EMQ Thorne", "E.M.Q. Thorne", "e m q thorne", "Thorne EMQ"] {
        site.finds(words, &["Weir"]);
        assert_eq!(site.ask(words).corrected, "");
    }
    site.finds("LT Garbutt", &["Mill"]);
}

#[test]
fn decades_and_centuries_are_years() {
    let site = site_of(&["Weir | Thorne | 1853", "Lock | Thorne | 1864", "Pool | Garbutt | 1967"]);
    site.finds("1850s", &["Weir"]);
    site.finds("thorne 1860s", &["Lock"]);
    site.finds("19th century", &["Weir", "Lock"]);
    site.finds("1860-1970", &["Lock", "Pool"]);
}

#[test]
fn either_spelling_finds_both() {
    for [american, british] in [
        ["harbor", "harbour"],
        ["color", "colour"],
        ["theater", "theatre"],
        ["gray", "grey"],
        ["jewelry", "jewellery"],
        ["watercolors", "watercolours"],
        ["saint", "st"],
        ["mount", "mt"],
    ] {
        let titles = [american, british].map(|word| format!("Old {word} Study"));
        let titles = titles.each_ref().map(String::as_str);
        let site = site_of(&titles);
        site.finds(american, &titles);
        site.finds(&format!("{british} study"), &titles);
    }
}

#[test]
fn a_saint_is_not_respelled() {
    let site = site_of(&["St Bride’s Bay", "Paint and Bride"]);
    site.finds("Saint Bride", &["St Bride’s Bay"]);
}

#[test]
fn words_are_found_joined_or_split() {
    let site =
        site_of(&["Windmill", "Wind Mill at Dusk", "A Shipwreck", "Self-Portrait", "Irises | Piet van Gool"]);
    site.finds("wind mill", &["Windmill", "Wind Mill at Dusk"]);
    site.finds("windmill", &["Windmill", "Wind Mill at Dusk"]);
    site.finds("ship wreck", &["A Shipwreck"]);
    site.finds("selfportrait", &["Self-Portrait"]);
    site.finds("vangool", &["Irises"]);
}

#[test]
fn a_word_can_be_excluded_and_words_can_be_alternatives() {
    let site = site_of(&["Valley | Thorne", "Green Valley | Garbutt", "Cat", "Dogs", "At the Door"]);
    site.finds("valley -thorne", &["Green Valley"]);
    site.finds("cat OR dog", &["Cat", "Dogs"]);
}

#[test]
fn inflections_match_and_stems_do_not() {
    let site =
        site_of(&["Animals", "Animation Cel", "University Hall", "The Universe", "Organs", "Organic Form"]);
    site.finds("animation", &["Animation Cel"]);
    site.finds("universe", &["The Universe"]);
    site.finds("organ", &["Organs"]);
}

#[test]
fn a_finished_word_is_a_prefix_only_if_it_finds_nothing() {
    let site = site_of(&["Cats", "Cathedral", "Cattle", "A Car", "Cart"]);
    site.finds("cat", &["Cats"]);
    site.finds("car ", &["A Car"]);
    site.finds("cathed", &["Cathedral"]);
}

#[test]
fn a_number_is_found_however_it_is_spaced() {
    let mut items = catalogue(&["Weir", "Lock", "10,000 Lines"]);
    items[0].number = "K02719".into();
    items[1].number = "K02720".into();
    let site = Site::of(&items);
    for words in ["K 02719", "K2719", "02719", "k.2719"] {
        site.finds(words, &["Weir"]);
    }
    site.finds("10000", &["10,000 Lines"]);
}

#[test]
fn every_apostrophe_is_one() {
    let site = site_of(&["Field | Una O’Doran"]);
    for mark in ["'", "’", "‘", "`", "´", "ʼ", "′", ""] {
        site.finds(&format!("o{mark}doran"), &["Field"]);
    }
}

#[test]
fn each_language_has_its_own_inflections_and_framing() {
    for (code, title, words) in [
        ("de", "Zwei Pferde am Fluss", "Bilder von Pferden"),
        ("de", "Die Mühle", "muehlen"),
        ("fr", "Le Cheval blanc", "images de chevaux"),
        ("nl", "Een boom", "afbeeldingen van bomen"),
        ("es", "La luz", "imágenes de luces"),
        ("cy", "Y castell", "lluniau o gestyll"),
        ("ar", "المصباح النحاسي", "مصباح"),
        ("ar", "مصباح نحاسي", "صور المصباح"),
    ] {
        let options = Options { language: Language::named(code), ..Options::default() };
        let site = Site::with(options, &catalogue(&[title, "Zzz"]));
        site.finds(words, &[title]);
        assert_eq!(site.ask(words).corrected, "", "{words}");
    }
}

#[test]
fn the_language_is_told_from_the_records() {
    let site = site_of(&["Vase mit Blumen auf dem Tisch", "Pferde und Reiter im Wald"]);
    site.finds("Bilder von Pferden", &["Pferde und Reiter im Wald"]);
    site_of(&["The Lamp of the Harbour", "المصباح النحاسي"]).finds("مصباح", &["المصباح النحاسي"]);
}

#[test]
fn the_owners_synonyms_find_each_other_unless_the_search_is_exact() {
    let synonyms = [vec!["Coble".to_owned(), "fishing boat".to_owned()]];
    let options = Options { synonyms: &synonyms, ..Options::default() };
    let site = Site::with(options, &catalogue(&["Two Cobles", "Fishing Boat"]));
    site.finds("coble", &["Two Cobles", "Fishing Boat"]);
    site.finds("fishing boats", &["Two Cobles", "Fishing Boat"]);
    let exact = vitrine_shared::Query { exact: true, ..text("coble") };
    assert_eq!(site.search(&exact).unwrap().total, 1);
}
