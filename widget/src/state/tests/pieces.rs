//! What an owner's attributes make of the widget.

use super::stage::Stage;
use crate::state::{Detail, Event, Failure, Values};

#[test]
fn a_fixed_filter_holds_whatever_the_address_says_and_stays_out_of_it() {
    let fixed = [("filter", "f.maker=Birch&from=1907")];
    let mut stage = Stage::open(&fixed, "from=1800");
    assert_eq!(stage.cards(), [7, 8, 9, 15]);
    assert!(stage.state.lists.iter().all(|list| list.name != "maker"));
    stage.play(Event::Linked(stage.state.view.searching("jug").unfiltered().into()));
    assert_eq!((stage.cards(), &*stage.address()), (vec![8, 16, 18, 26], "q=jug"));
    assert_eq!(Stage::open(&fixed, "f.maker=Ash").state.page().unwrap().found.total, 0);
}

#[test]
fn a_filter_that_the_source_cannot_obey_shows_nothing_and_says_why() {
    let stage = Stage::open(&[("filter", "f.department=Archive")], "q=jug");
    assert_eq!((stage.failure_code(), stage.cards()), (Some(Failure::BAD_ATTRIBUTE), vec![]));
    assert_eq!(stage.warnings, ["filter has f.department, but this collection's facets are: room, maker."]);
}

#[test]
fn chosen_records_come_in_their_order_and_a_missing_one_is_named() {
    let stage = Stage::open(&[("items", " 9 99 3\n12 7 5"), ("per-page", ""), ("controls", "pagers")], "");
    assert_eq!(stage.cards(), [9, 3, 12, 7, 5]);
    assert!(stage.warnings[0].contains("\"pagers\"") && stage.warnings[1].ends_with("id 99."));
}

#[test]
fn one_record_in_the_page_is_whole() {
    let stage = Stage::open(&[("items", "9"), ("layout", "record")], "");
    assert!(
        matches!(stage.state.detail_in_page(), Detail::Open { record, .. } if record.id == "9" && !record.is_brief)
    );
    assert!(!stage.is_dialog_open);
}

#[test]
fn highlights_open_the_search_and_its_filters_count_everything() {
    let mut stage = Stage::open(&[("highlights", "9 3")], "");
    assert_eq!(stage.cards(), [9, 3]);
    assert!(matches!(stage.state.values_of(0), Values::Listed { facet, .. } if facet.values[0].count == 15));
    stage.play(Event::Filtered { param: "f.maker".into(), value: "Birch".into() });
    assert_eq!(stage.cards(), [5, 6, 7, 8]);
    stage.travel(-1);
    assert_eq!(stage.cards(), [9, 3]);
}

#[test]
fn with_no_highlight_left_it_opens_as_usual() {
    let stage = Stage::open(&[("highlights", "99")], "");
    assert_eq!(stage.cards(), [1, 2, 3, 4]);
    assert_eq!(stage.warnings, ["no record was found with the id 99."]);
}

#[test]
fn a_piece_that_names_no_record_shows_none() {
    for attribute in [("items", " "), ("layout", "record")] {
        assert_eq!(Stage::open(&[attribute], "").failure_code(), Some(Failure::BAD_ATTRIBUTE));
    }
}

#[test]
fn the_owner_is_told_of_an_unknown_layout_an_empty_filter_and_commas_between_ids() {
    let mistakes = [
        (("layout", "carousel"), "\"carousel\""),
        (("filter", "f.maker=Nobody"), "matches no record"),
        (("items", "1,2"), "spaces"),
    ];
    for (attribute, said) in mistakes {
        assert!(Stage::open(&[attribute], "").warnings[0].contains(said), "{said}");
    }
}

#[test]
fn only_a_search_that_the_visitor_settled_on_is_reported_and_only_once() {
    let mut stage = Stage::open(&[("query", "bowl")], "");
    for text in ["jug", "jug b", "jug bo", "jug bowl"] {
        stage.type_in(text);
        stage.wait(900);
        stage.answer_all();
    }
    assert!(stage.searched.is_empty());
    stage.wait(3_000);
    stage.submit("jug bowl");
    stage.play(Event::Linked(stage.state.view.on_page(2).into()));
    stage.travel(-1);
    stage.submit("narwhal");
    stage.answer_all();
    stage.type_in("jug");
    stage.wait(400);
    stage.answer_all();
    stage.play(Event::Selected("2".into()));
    assert_eq!(stage.searched, [("jug bowl".into(), 5), ("narwhal".into(), 0), ("jug".into(), 15)]);
    assert_eq!(Stage::open(&[], "q=bowl").searched, [("bowl".into(), 10)]);
}
