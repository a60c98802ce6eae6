mod support;

use pollster::block_on;
use support::{Site, text};
use vitrine_index::{Index, MANIFEST, item_id};
use vitrine_shared::{Code, Field, Item, Media, Related};

fn items() -> Vec<Item> {
    let titles = [
        "Study for The Bridge, with a Bridge Behind",
        "The Bridge",
        "Horses at a Ford",
        "Horseback Portrait",
        "A Horse",
        "Míša Reading",
        "新幹線の駅",
        "幹の新しい線",
        "?",
        "Form and Light",
        "Light from the Sea",
        "THE BRIDGE!",
    ];
    let item = |(title, id): (&str, u32)| Item {
        id: id.to_string(),
        number: format!("1950.{id}"),
        title: title.into(),
        ..Item::default()
    };
    let mut items: Vec<Item> = titles.into_iter().zip(1..).map(item).collect();
    items[0].fields = vec![Field::new("note", "Note", vec!["Copy of 1950.2, a ford".into()])];
    items
}

fn ids(words: &str) -> Vec<u32> {
    Site::of(&items())
        .search(&text(words))
        .unwrap()
        .items
        .iter()
        .map(|item| item.id.parse().unwrap())
        .collect()
}

#[test]
fn the_right_item_comes_first() {
    for (words, expected) in [
        ("The Bridge", &[2, 12, 1][..]),
        ("THE BRIDGE!", &[12, 2, 1]),
        ("1950.2", &[2, 1]),
        ("ford", &[3, 1]),
        ("horse", &[5, 3]),
        ("horses ford", &[3]),
        ("\"horse\"", &[5]),
        ("\"bridge behind\"", &[1]),
        ("\"behind bridge\"", &[]),
        ("\"bridge 1950\"", &[]),
        ("portrait \"horseb", &[4]),
        ("MISA", &[6]),
        ("新幹線", &[7]),
        ("?", &[9]),
        ("!", &[]),
    ] {
        assert_eq!(ids(words), expected, "{words}");
    }
}

#[test]
fn a_typo_is_corrected_only_when_nothing_else_is_found() {
    let site = Site::of(&items());
    for (typed, corrected, first) in [
        ("the birdge", "the bridge", Some("2")),
        ("horsebakc protrait", "horseback portrait", Some("4")),
        ("light form the sea", "light from the sea", Some("11")),
        ("form", "", Some("10")),
        ("1905", "", None),
        ("\"birdge\"", "", None),
    ] {
        let results = site.search(&text(typed)).unwrap();
        assert_eq!(
            (&*results.corrected, results.items.first().map(|item| &*item.id)),
            (corrected, first),
            "{typed}"
        );
    }
}

#[test]
fn completions_all_have_results() {
    let site = Site::of(&items());
    let suggest = |text| block_on(Index::new(String::new()).suggest(&site, text)).unwrap().suggestions;
    assert_eq!(suggest("Ho"), ["horse", "horseback", "horses"]);
    assert_eq!(suggest("Portrait ho"), ["Portrait horseback"]);
    assert!(suggest("h").is_empty());
}

#[test]
fn an_item_comes_back_whole_with_its_pictures_under_the_site() {
    let media = |src: &str| Media { src: src.into(), id: "1".into(), width: 4, height: 3, duration: 2 };
    let whole = |base: &str| Item {
        years: Some([-50, 20]),
        maker: "A; B".into(),
        url: "https://museum.test/1".into(),
        thumbnail: Some(media(&format!("{base}media/a.jpg"))),
        images: vec![media("https://cdn.test/a.jpg")],
        sounds: vec![media(&format!("{base}media/a.mp3"))],
        subjects: vec!["Rivers".into()],
        related: vec![Related { id: "2".into(), title: "The Bridge".into(), relation: "Study for".into() }],
        ..items().remove(0)
    };
    let mut many: Vec<Item> = (100..400).map(|id| Item { id: id.to_string(), ..Item::default() }).collect();
    many.insert(170, whole(""));
    let (site, index) = (Site::of(&many), Index::new("https://site.test/art/".into()));
    let found = block_on(index.item(&site, item_id("i1.1").unwrap())).unwrap();
    assert_eq!(found, Item { reference: "i1.1".into(), ..whole("https://site.test/art/") });
    assert_eq!(block_on(index.item(&site, "7")).unwrap_err().code, Code::NotFound);
}

#[test]
fn an_open_index_follows_a_redeploy() {
    let (site, index) = (Site::of(&items()), Index::new(String::new()));
    block_on(index.about(&site)).unwrap();
    site.files.replace(Site::of(&items()[2..]).files.take());
    assert_eq!(block_on(index.search(&site, &text(""))).unwrap().total, 10);
}

#[test]
fn a_newer_format_or_any_damaged_file_is_an_error_and_never_a_wrong_answer() {
    let site = Site::of(&items());
    let good = site.search(&text("the birdge")).unwrap();
    for path in site.fetched.take() {
        let original = site.files.borrow()[&path].clone();
        for bytes in [b"<!doctype html>".to_vec(), original[..original.len() / 2].to_vec()] {
            site.files.borrow_mut().insert(path.clone(), bytes);
            assert_eq!(site.search(&text("the birdge")).unwrap_err().code, Code::SourceBadReply, "{path}");
        }
        site.files.borrow_mut().insert(path, original);
    }
    assert_eq!(site.search(&text("the birdge")), Ok(good));
    site.files.borrow_mut().insert(MANIFEST.into(), br#"{"format": 99, "parts": {"a": [1]}}"#.to_vec());
    assert_eq!(site.search(&text("")).unwrap_err().code, Code::IndexTooNew);
}

#[test]
fn without_accents_the_namesake_with_the_same_punctuation_is_first() {
    let titles = ["Château beside River", "Château, beside River"];
    let site =
        Site::of(&titles.map(|title| Item { id: title.into(), title: title.into(), ..Item::default() }));
    for title in titles {
        assert_eq!(site.search(&text(&title.replace('â', "a"))).unwrap().items[0].title, title);
    }
}
