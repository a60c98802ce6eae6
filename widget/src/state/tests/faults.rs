//! Steps in which a visitor could be shown what they did not choose.

use super::stage::Stage;
use crate::state::{BoxKey, Detail, Event, ListEvent, Load, Step, Values};

const CLOSE: Event = Event::Closed { may_go_back: true };
const NEXT: Event = Event::Stepped(Step::Next);

fn select(reference: &str) -> Event {
    Event::Selected(reference.into())
}

#[test]
fn a_card_tapped_just_after_typing_stays_open() {
    let mut stage = Stage::open(&[], "q=jug");
    stage.type_in("bowl");
    stage.wait(200);
    stage.play(select("4"));
    stage.wait(5_000);
    assert_eq!(
        (stage.shown().as_deref(), &*stage.address(), &*stage.in_box),
        (Some("4"), "q=jug&item=4", "jug")
    );
}

#[test]
fn back_during_a_slow_step_leads_to_the_results() {
    let mut stage = Stage::open(&[], "q=jug");
    stage.play(select("8"));
    stage.send(NEXT);
    assert!(stage.state.step_load() == Some(Load::Pending));
    stage.travel(-1);
    stage.answer_all();
    assert_eq!((stage.shown(), stage.cards(), stage.position), (None, vec![2, 4, 6, 8], 0));
}

#[test]
fn a_step_in_an_outage_says_so_and_can_be_tried_again() {
    let mut stage = Stage::open(&[], "q=jug");
    stage.play(select("8"));
    stage.send(NEXT);
    stage.fail_all();
    assert!(matches!(stage.state.step_load(), Some(Load::Failed(_))));
    assert!(stage.state.can_step(Step::Next) && stage.state.can_step(Step::Previous));
    assert_eq!(stage.shown().as_deref(), Some("8"));
    stage.play(Event::Retried);
    assert_eq!(stage.address(), "q=jug&page=2&item=10");
}

#[test]
fn after_closing_a_record_back_never_opens_it() {
    for (may_go_back, first, onward) in
        [(true, "2", NEXT), (true, "8", NEXT), (false, "2", NEXT), (true, "2", Event::Followed("7".into()))]
    {
        let mut stage = Stage::open(&[], "");
        stage.submit("jug");
        stage.answer_all();
        stage.play(select(first));
        stage.play(onward);
        let last_shown = stage.shown().unwrap();
        stage.play(Event::Closed { may_go_back });
        assert_eq!((stage.shown(), &stage.focus_key), (None, &last_shown));
        stage.travel(-1);
        assert!(!stage.is_dialog_open, "{}", stage.address());
    }
}

#[test]
fn closing_twice_goes_back_once_and_a_browser_that_will_not_is_not_waited_for() {
    let mut stage = Stage::open(&[], "q=jug");
    stage.play(select("2"));
    stage.send(CLOSE);
    assert_eq!(stage.going_back.take(), Some(1));
    stage.send(CLOSE);
    assert_eq!(stage.going_back, None);
    stage.wait(2_000);
    assert_eq!((stage.is_dialog_open, &*stage.address()), (false, "q=jug"));
}

#[test]
fn an_empty_search_is_of_the_whole_collection_whatever_the_query_attribute() {
    let mut stage = Stage::open(&[("query", "jug")], "");
    stage.submit("");
    stage.answer_all();
    assert_eq!((stage.cards(), &*stage.address()), (vec![1, 2, 3, 4], "q="));
    assert_eq!(Stage::open(&[("query", "jug")], "q=").cards(), [1, 2, 3, 4]);
}

#[test]
fn an_open_page_moves_to_a_new_build_within_a_minute_and_a_hidden_one_when_it_is_shown() {
    let mut stage = Stage::open(&[], "item=1");
    stage.collection.build = 1;
    stage.wait(50_000);
    stage.answer_all();
    assert_eq!(stage.cards(), [2, 3, 4, 5]);
    assert!(matches!(stage.state.detail(), Detail::Failed(failure) if failure.is_of_a_missing_record()));

    stage.send(Event::Hidden);
    stage.collection.build = 2;
    stage.wait(600_000);
    assert!(stage.in_flight.is_empty());
    stage.play(Event::Shown);
    assert_eq!(stage.cards(), [3, 4, 5, 6]);
}

#[test]
fn a_look_for_a_new_build_that_fails_changes_nothing_and_is_not_the_last() {
    let mut stage = Stage::open(&[], "");
    stage.wait(50_000);
    stage.fail_all();
    assert_eq!((stage.cards().len(), stage.state.lists.len()), (4, 3));
    stage.wait(50_000);
    assert_eq!(stage.in_flight.len(), 1);
}

#[test]
fn a_list_a_record_and_similar_works_that_fail_say_so_until_they_are_tried_again() {
    let mut stage = Stage::open(&[], "q=jug");
    let timeline = stage.state.lists.iter().position(|list| list.is_timeline()).unwrap();
    stage.send(Event::List(timeline, ListEvent::Toggled { is_open: true }));
    stage.send(select("2"));
    stage.fail_all();
    assert!(stage.state.values_of(timeline) == Values::Failed);
    assert!(matches!(stage.state.detail(), Detail::Open { is_cut_short: true, .. }));

    stage.send(Event::Retried);
    (0..2).for_each(|_| stage.answer(0));
    stage.fail_all();
    assert!(matches!(stage.state.values_of(timeline), Values::Listed { .. }));
    assert!(matches!(stage.state.detail(), Detail::Open { is_cut_short: false, .. }));
    assert!(matches!(stage.state.similar(), Load::Failed(_)));
}

#[test]
fn a_page_fetched_ahead_that_failed_is_asked_for_again() {
    let mut stage = Stage::open(&[], "q=jug");
    stage.send(Event::Idle);
    assert_eq!(stage.in_flight.len(), 1);
    stage.fail_all();
    stage.play(select("8"));
    stage.play(NEXT);
    assert_eq!(stage.shown().as_deref(), Some("10"));
}

#[test]
fn old_results_say_so_only_once_their_refresh_has_failed() {
    for recovers in [true, false] {
        let mut stage = Stage::starting(&[], "q=jug");
        stage.collection.is_stale = true;
        (0..2).for_each(|_| stage.answer(0));
        assert!(!stage.state.page().unwrap().is_outdated);
        stage.collection.is_stale = !recovers;
        stage.answer_all();
        assert_eq!(stage.state.page().unwrap().is_outdated, !recovers);
    }
}

#[test]
fn a_year_box_is_read_or_says_that_it_cannot_be() {
    let mut stage = Stage::open(&[], "");
    for (param, text) in [("from", "1,850"), ("to", "1900s"), ("from", "abc")] {
        stage.play(Event::YearTyped { param, text: text.into() });
    }
    assert_eq!((&*stage.address(), stage.state.bad_year), ("from=1850&to=1999", Some("from")));
}

#[test]
fn completions_keep_to_the_filters_and_the_marked_one_is_searched_for() {
    let mut stage = Stage::open(&[], "f.maker=Ash&sort=title");
    stage.type_in("ju");
    stage.wait(150);
    assert_eq!(stage.in_flight[0].1.params, super::stage::params("q=ju&f.maker=Ash"));
    stage.answer_all();
    stage.send(Event::KeyPressed(BoxKey::Down));
    stage.send(Event::Submitted("ju".into()));
    assert_eq!((&*stage.in_box, &*stage.state.view.query.text), ("jus", "jus"));
}

#[test]
fn the_maker_leads_the_filters_and_a_search_for_likeness_says_to_what() {
    let stage = Stage::open(&[], "like=7");
    assert_eq!((&*stage.state.lists[0].name, stage.state.likeness_title()), ("maker", Some("No. 7")));
    assert_eq!(Stage::open(&[], "like=99").failure_code(), Some("not_found"));
}
