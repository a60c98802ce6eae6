//! Each language as its readers write it, and several in one index.

mod support;

use pollster::block_on;
use support::{Site, catalogue, site_of, text};
use vitrine_index::Index;
use vitrine_index::write::Options;
use vitrine_shared::{Facet, Field, Item, Query, Results, Sort, Translation};

fn site_in(tags: &[&str], items: &[Item]) -> Site {
    let languages: Vec<String> = tags.iter().map(|tag| tag.to_string()).collect();
    let label_of =
        |name: &str, _: &str, lang: &str| (name == "medium" && lang == "cy").then(|| "Cyfrwng".to_owned());
    Site::with(
        Options {
            languages: &languages,
            facet_fields: &["medium".into()],
            label_of: Some(&label_of),
            ..Options::default()
        },
        items,
    )
}

fn titles(results: Results) -> Vec<String> {
    results.items.into_iter().map(|item| item.title).collect()
}

fn sorted(site: &Site, sort: Sort) -> Vec<String> {
    titles(site.search(&Query { sort, ..Query::default() }).unwrap())
}

#[test]
fn a_word_finds_the_compounds_that_end_in_it() {
    let german = site_in(
        &["de"],
        &catalogue(&[
            "Kanne",
            "Zwei Kaffeekannen",
            "Domkirche",
            "Kirchenbank",
            "Taschenuhr",
            "Pinsel",
            "Liegende",
        ]),
    );
    assert_eq!(german.titles("kanne"), ["Kanne", "Zwei Kaffeekannen"]);
    german.finds("Kirche", &["Domkirche"]);
    german.finds("Uhr", &["Taschenuhr"]);
    ["Insel", "Ende"].iter().for_each(|word| german.finds(word, &[]));
    site_in(&["nl"], &catalogue(&["Kinderstoel", "Tafel"])).finds("stoel", &["Kinderstoel"]);
    site_in(&["sv"], &catalogue(&["Kaffekanna", "Bord"])).finds("kanna", &["Kaffekanna"]);
    site_of(&["The Carpet of the Hall"]).finds("pet", &[]);
}

#[test]
fn what_keyboards_give_for_one_another_is_one() {
    for (title, typed) in [
        ("鐵道の圖", "鉄道"),
        ("鉄道", "铁道"),
        ("きもの", "キモノ"),
        ("ガラス", "がらす"),
        ("کتاب فارسی", "كتاب فارسي"),
        ("لوحة", "لوحه"),
        ("سنة ١٨٥٠", "1850"),
        ("Map of 1850", "۱۸۵۰"),
        ("청화백자항아리를", "백자"),
        ("청자 상감 항아리", "항아리를"),
        ("コーヒー碗", "こーひー"),
        ("백자 항아리", "백자항아리"),
        ("המכתב", "מכתב"),
        ("מכתב", "והמכתב"),
        ("מלכים", "מלך"),
        ("Urn, 500 BCE", "500 BC"),
        ("Urn, 500 B.C.", "500 bce"),
    ] {
        let site = site_of(&[title, "Other"]);
        site.finds(typed, &[title]);
        assert_eq!(site.ask(typed).corrected, "", "{typed}");
    }
}

#[test]
fn a_name_is_found_joined_or_split() {
    let site =
        site_of(&["One | Ada La Forgue", "Two | Ada LaForgue", "Three | Tom Mc Orrel", "Four | Tom McOrrel"]);
    ["laforgue", "la forgue"].iter().for_each(|name| site.finds(name, &["One", "Two"]));
    ["mcorrel", "mc orrel"].iter().for_each(|name| site.finds(name, &["Three", "Four"]));
}

#[test]
fn titles_sort_by_the_languages_own_alphabet() {
    for (tag, order) in [
        ("sv", ["Apa", "Zebra", "Åker", "Örn"]),
        ("de", ["Äpfel", "Arm", "Öl", "Ort"]),
        ("es", ["Nube", "Ñandú", "El ojo", "Pez"]),
        ("cy", ["Cwch", "Chwarel", "Lôn", "Llan"]),
    ] {
        let site = site_in(&[tag], &catalogue(&[order[3], order[1], order[0], order[2]]));
        assert_eq!(sorted(&site, Sort::Title), order, "{tag}");
    }
}

#[test]
fn dates_sort_by_their_day() {
    let dates = ["3 May 1916", "1916-01-20", "December 2, 1916", "14 May 1916"];
    let mut items = catalogue(&dates);
    items.iter_mut().for_each(|item| (item.date, item.years) = (item.title.clone(), Some([1916; 2])));
    let (site, mut order) = (Site::of(&items), [1, 0, 3, 2].map(|at| dates[at]));
    assert_eq!(sorted(&site, Sort::Oldest), order);
    order.reverse();
    assert_eq!(sorted(&site, Sort::Newest), order);
}

#[test]
fn one_ancient_thing_does_not_squeeze_the_rest_into_one_bar() {
    let lines: Vec<String> =
        (0..40).map(|at| format!("Bowl | | {}", 1500 + 10 * at)).chain(["Axe | | -250000".into()]).collect();
    let site = site_of(&lines.iter().map(String::as_str).collect::<Vec<_>>());
    let bars =
        block_on(Index::new(String::new()).facet(&site, &text(""), Facet::TIMELINE, "")).unwrap().values;
    assert!(bars.len() >= 8 && bars.iter().all(|bar| bar.count <= 6), "{bars:?}");
    assert_eq!(bars.iter().map(|bar| bar.count).sum::<u32>(), 41);
}

#[test]
fn the_records_language_is_told_only_when_it_is_known() {
    let language =
        |lines: &[&str]| block_on(Index::new(String::new()).about(&site_of(lines))).unwrap().language;
    assert_eq!(language(&["Vase mit Blumen auf dem Tisch"]), "de");
    for (title, tag) in [("הספר העתיק", "he"), ("青磁の壺", "ja"), ("청자", "ko"), ("لوحة زيتية", "ar")]
    {
        assert_eq!(language(&[title]), tag);
    }
    for title in ["Vase", "青花瓷", "گلدان سفالی", "Scroll of the word שלום"] {
        assert!(["", "en"].contains(&language(&[title]).as_str()), "{title}");
    }
    assert_eq!(language(&["Vase"]), "");
}

fn bilingual() -> Site {
    let mut items = catalogue(&["Two Ships", "A Cat", "Fireside Chat", "Mill"]);
    let medium = |value: &str| vec![Field::new("medium", "Medium", vec![value.into()])];
    for (item, (title, own, welsh)) in
        items.iter_mut().zip([("Dwy long", "Oil", "Olew"), ("Y gath", "Clay", "Clai")])
    {
        let mut translation = Translation::default();
        (translation.lang, translation.title, translation.fields) =
            ("cy".into(), title.into(), medium(welsh));
        (item.fields, item.translations) = (medium(own), vec![translation]);
    }
    items[3].fields = vec![Field::new("note", "Note", vec!["Chipped".into()])];
    site_in(&["en", "cy"], &items)
}

#[test]
fn a_word_of_either_language_finds_the_record_by_that_languages_inflections() {
    let site = bilingual();
    let ask =
        |words: &str, lang: &str| titles(site.search(&Query { lang: lang.into(), ..text(words) }).unwrap());
    assert_eq!(ask("llongau", ""), ["Two Ships"]);
    assert_eq!(ask("ship", "cy-gb"), ["Dwy long"]);
    assert_eq!(ask("cathod clay", "cy"), ["Y gath"]);
    assert_eq!(ask("teitl:cath", "fr"), ["A Cat"]);
    // In Welsh, "cat" could become "chat".
    assert_eq!(ask("cat", "cy"), ["Y gath"]);
}

#[test]
fn a_visitor_reads_in_their_language_and_what_falls_back_is_marked() {
    let (site, welsh) = (bilingual(), Index::new(String::new()).speaking("cy"));
    let about = block_on(welsh.about(&site)).unwrap();
    assert_eq!(
        (&*about.language, about.languages, &*about.facets[0].name, &*about.facets[0].label),
        ("cy", vec!["en".to_owned(), "cy".into()], "medium", "Cyfrwng")
    );
    let [ships, mill] = ["item0x", "item3x"].map(|id| block_on(welsh.item(&site, id)).unwrap());
    assert_eq!(
        (&*ships.langs.title, &*ships.fields[0].label, &*ships.fields[0].values[0]),
        ("", "Cyfrwng", "Olew")
    );
    assert_eq!(
        [&mill.title, &mill.langs.title, &mill.fields[0].lang, &mill.fields[0].label_lang],
        ["Mill", "en", "en", "en"]
    );
    for value in ["Olew", "Oil"] {
        let query = Query::from_params([("f.medium", value)]).unwrap();
        assert_eq!(titles(block_on(welsh.search(&site, &query)).unwrap()), ["Dwy long"]);
    }
}
