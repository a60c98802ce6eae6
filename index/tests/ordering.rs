//! The order of results, and the values of facets.

mod support;

use pollster::block_on;
use support::{Site, catalogue, site_of, text};
use vitrine_index::Index;
use vitrine_shared::{Field, Media, Query, Results};

fn search(site: &Site, params: &[(&str, &str)]) -> Results {
    site.search(&Query::from_params(params.iter().copied()).unwrap()).unwrap()
}

fn values(site: &Site, facet: &str, find: &str) -> Vec<(String, u32)> {
    let facet = block_on(Index::new(String::new()).facet(site, &text(""), facet, find)).unwrap();
    facet.values.into_iter().map(|value| (value.value, value.count)).collect()
}

#[test]
fn a_makers_name_leads_with_that_makers_work() {
    let site = site_of(&["Garbutt | Ada Thorne", "Homage to Garbutt | Ada Thorne", "Mill | Lewis Garbutt"]);
    site.leads_with("garbutt", "Mill");
    site.leads_with("lewis garbutt", "Mill");
}

#[test]
fn words_that_stand_together_beat_words_far_apart() {
    let site = site_of(&["Red Sky over Old Barn", "Old Sky over Red Barn"]);
    site.leads_with("red barn", "Old Sky over Red Barn");
}

#[test]
fn among_equals_a_record_with_a_picture_is_first() {
    let mut items = catalogue(&["Blue Jug", "Grey Jug"]);
    items[1].thumbnail = Some(Media::default());
    let site = Site::of(&items);
    site.leads_with("jug", "Grey Jug");
    site.leads_with("", "Grey Jug");
}

#[test]
fn titles_sort_without_their_article() {
    let site = site_of(&["A Yoke", "Theatre", "The Anvil", "An Oar", "Bellows"]);
    let results = search(&site, &[("sort", "title")]);
    let titles: Vec<&str> = results.items.iter().map(|item| item.title.as_str()).collect();
    assert_eq!(titles, ["The Anvil", "Bellows", "An Oar", "Theatre", "A Yoke"]);
}

#[test]
fn facet_values_that_differ_only_in_case_are_one_in_their_commonest_spelling() {
    let mut items = catalogue(&["One"; 6]);
    let spellings = [
        ["print", "oak"],
        ["Print", "Oak"],
        ["Print", "Oak"],
        ["PRINT", "OAK"],
        ["Map", "Oak."],
        ["Map", "Elm"],
    ];
    for (item, [kind, medium]) in items.iter_mut().zip(spellings) {
        item.item_type = kind.into();
        item.fields = vec![Field::new("Medium", "Medium", vec![medium.into()])];
    }
    let site = Site::of(&items);
    assert_eq!(values(&site, "type", ""), [("Print".into(), 4), ("Map".into(), 2)]);
    assert_eq!(values(&site, "medium", ""), [("Oak".into(), 5), ("Elm".into(), 1)]);
    for filter in [("f.type", "Print"), ("f.type", "PRINT"), ("type", "Print")] {
        assert_eq!(search(&site, &[filter]).total, 4, "{filter:?}");
    }
}

#[test]
fn a_facets_values_are_found_as_a_search_would_find_them() {
    let site = site_of(&["Field | Una O’Doran", "Lane | Émile Roux"]);
    assert_eq!(values(&site, "maker", "odoran"), [("Una O’Doran".into(), 1)]);
    assert_eq!(values(&site, "maker", "emile"), [("Émile Roux".into(), 1)]);
}

#[test]
fn a_semicolon_inside_brackets_does_not_cut_a_maker_in_two() {
    let site = site_of(&["Mural | Quay Group (Ada Thorne; Lewis Garbutt); Émile Roux", "Lane | Émile Roux"]);
    let makers: Vec<String> = values(&site, "maker", "").into_iter().map(|(maker, _)| maker).collect();
    assert_eq!(makers, ["Émile Roux", "Quay Group (Ada Thorne; Lewis Garbutt)"]);
}
