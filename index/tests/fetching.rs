//! What a search of a large index fetches, and in how many rounds.

mod support;

use std::sync::LazyLock;

use support::{Site, text};
use vitrine_index::MANIFEST;
use vitrine_index::write::{Built, build};
use vitrine_shared::{Code, Field, Item, Query};

/// Enough for several chunks.
const COUNT: usize = 20_000;

fn invented(number: usize) -> String {
    (0..6).map(|place| char::from(b'a' + (number * 7_919 / 26_usize.pow(place) % 26) as u8)).collect()
}

fn items() -> Vec<Item> {
    let item = |place: usize| Item {
        id: place.to_string(),
        number: format!("K{place:05}"),
        title: format!("{} {}", ["Harbour Lantern", "Marsh", "Weir at Dusk"][place % 3], invented(place)),
        maker: format!("Ada {}", invented(place.pow(3) % 20_011 % 499)),
        years: Some([1700 + (place % 300) as i32; 2]),
        fields: vec![Field::new("Medium", "Medium", vec![["Oil", "Ink"][place % 2].into()])],
        ..Item::default()
    };
    (0..COUNT).map(item).collect()
}

static BUILT: LazyLock<Built> = LazyLock::new(|| build(&items(), &["Medium".into()]));

/// Its matches, its rounds and its bytes. A page has the root in the manifest, and so needs one round less.
fn cost(query: &Query) -> (u32, usize, usize) {
    let site = Site::holding(&BUILT);
    let matches = site.search(query).unwrap().matches();
    (
        matches,
        site.rounds.get() - 1,
        site.fetched.take().iter().map(|path| site.files.borrow()[path].len()).sum(),
    )
}

#[test]
fn a_plain_search_takes_four_rounds_and_a_typo_six() {
    let maker = format!("ada {}", invented(4));
    for (words, most) in [
        ("marsh", 4),
        ("harbour lantern", 4),
        (&maker, 4),
        ("K00042", 4),
        ("pictures of a weir at dusk", 4),
        ("lantrn", 6),
        ("habrour lantern", 6),
    ] {
        let (matches, rounds, _) = cost(&text(words));
        assert!(matches > 0 && rounds <= most, "{words}: {matches} in {rounds}");
    }
}

#[test]
fn a_search_with_one_match_does_not_fetch_whole_columns() {
    let [one, many] = ["K00042", "marsh"].map(|words| cost(&text(words)).2);
    assert!(one < many, "{one} and {many}");
}

#[test]
fn counts_across_chunks_are_those_of_a_scan() {
    let all = items();
    for number in [4, 9] {
        let maker = format!("Ada {}", invented(number));
        let params = [("q", "marsh"), ("f.maker", &maker), ("from", "1750"), ("sort", "-date")];
        let results = Site::holding(&BUILT).search(&Query::from_params(params).unwrap()).unwrap();
        let is_found = |item: &&Item| {
            item.title.starts_with("Marsh") && item.maker == maker && item.years >= Some([1750; 2])
        };
        let mut expected: Vec<&Item> = all.iter().filter(is_found).collect();
        expected.sort_by_key(|item| std::cmp::Reverse(item.years));
        assert!(expected.len() > 2);
        assert_eq!(
            Vec::from_iter(results.items.iter().map(|item| item.years)),
            Vec::from_iter(expected.iter().map(|item| item.years))
        );
        let counted =
            results.facets.iter().flat_map(|facet| &facet.values).find(|value| value.value == maker);
        assert_eq!(counted.map(|value| value.count as usize), Some(expected.len()));
    }
}

#[test]
fn a_prefix_of_too_many_words_says_so() {
    let site = Site::holding(&BUILT);
    assert_eq!(site.ask("k1999*").total, 10);
    assert!(site.ask("k1999*").warnings.is_empty());
    assert_eq!(site.ask("k*").warnings.len(), 1);
}

#[test]
fn changing_one_records_medium_leaves_most_files_as_they_were() {
    let mut changed = items();
    changed[777].fields[0].values = vec!["Chalk".into()];
    let after = build(&changed, &["Medium".into()]).files;
    let kept = after.iter().filter(|(path, bytes)| BUILT.files.get(*path) == Some(bytes)).count();
    assert!(kept * 4 > after.len() * 3, "{kept} of {}", after.len());
    assert!(after.iter().all(|(path, bytes)| BUILT.files.get(path).is_none_or(|before| before == bytes)));
}

#[test]
fn a_file_of_another_format_is_refused_by_name() {
    let site = Site::holding(&BUILT);
    let older = include_str!("../../tests/fixtures/index-3/vitrine-index.json");
    let root = older.split('"').find(|part| part.starts_with("data/")).unwrap();
    let bytes =
        std::fs::read(format!("{}/../tests/fixtures/index-3/{root}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    site.files.borrow_mut().extend([
        (root.into(), bytes),
        (MANIFEST.into(), older.replace("\"format\":3", "\"format\":4").into()),
    ]);
    let error = site.search(&text("")).unwrap_err();
    assert!(error.code == Code::SourceBadReply && error.detail.contains("not of the format"), "{error:?}");
}

#[test]
fn long_records_are_read_back_whole_and_one_too_long_is_named() {
    let mut items: Vec<Item> = items().into_iter().take(100).collect();
    items.iter_mut().for_each(|item| {
        item.fields =
            vec![Field { unsearched: true, ..Field::new("Text", "Text", vec!["long ".repeat(140_000)]) }]
    });
    let results = Site::of(&items).search(&Query { whole: true, ..text("K00042") }).unwrap();
    assert_eq!(results.items[0].fields[0].values, items[42].fields[0].values);
    items[7].title = "x".repeat(3 << 20);
    assert_eq!(build(&items[..8], &[]).oversized, ["7"]);
}
