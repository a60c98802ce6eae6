//! Thousands of seeded visits, with answers that are slow, late or fail.
//!
//! The visitor works only controls that the screen offers, and notes what each choice was meant to show.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vitrine_shared::Query;

use super::collection::{MAKERS, RECORDS, WORDS};
use super::stage::Stage;
use crate::state::{Detail, Event, Outcome, Step, Values};
use crate::view::View;

const VISITS: u32 = 3_000;
const ATTRIBUTES: [&[(&str, &str)]; 4] =
    [&[], &[("query", "jug")], &[("filter", "from=1910")], &[("highlights", "20 12 28 9 30")]];
const ADDRESSES: [&str; 4] = ["", "q=bowl&page=2", "q=jug&item=8", "item=17&page=99"];

#[derive(Clone, Copy, Debug)]
enum Move {
    Type(&'static str),
    Submit(&'static str),
    Page(u32),
    Tick(&'static str),
    Select(usize),
    Follow(u32),
    Step(Step),
    Close { may_go_back: bool },
    Travel(isize),
    Retry,
    // What the visitor has no say in.
    Wait(u32),
    Answer(usize),
    AnswerAll,
    Fail(usize),
    FinishGoingBack,
    Idle,
    Rebuild,
}

fn any_move() -> impl Strategy<Value = Move> {
    let word = || prop::sample::select([&WORDS[..], &[""]].concat());
    prop_oneof![
        2 => word().prop_map(Move::Type),
        2 => word().prop_map(Move::Submit),
        2 => (1..4u32).prop_map(Move::Page),
        1 => prop::sample::select(&MAKERS[..]).prop_map(Move::Tick),
        5 => (0..4usize).prop_map(Move::Select),
        1 => (1..=RECORDS).prop_map(Move::Follow),
        5 => prop::sample::select(vec![Step::Next, Step::Next, Step::Previous]).prop_map(Move::Step),
        2 => any::<bool>().prop_map(|may_go_back| Move::Close { may_go_back }),
        3 => prop::sample::select(vec![-1isize, -1, -2, 1]).prop_map(Move::Travel),
        1 => Just(Move::Retry),
        3 => prop::sample::select(vec![50, 200, 400, 3_000, 70_000]).prop_map(Move::Wait),
        5 => (0..4usize).prop_map(Move::Answer),
        4 => Just(Move::AnswerAll),
        2 => (0..4usize).prop_map(Move::Fail),
        2 => Just(Move::FinishGoingBack),
        1 => Just(Move::Idle),
        1 => Just(Move::Rebuild),
    ]
}

/// What the visitor's last choice was meant to show.
#[derive(Debug)]
enum Meant {
    Words(&'static str),
    Results(Query),
    Record(String),
    /// The result at this place, from 1.
    Place(u32),
    /// Whatever the address says.
    Address(View),
}

struct Visit {
    stage: Stage,
    meant: Meant,
    /// A rebuild may move a result from its place.
    has_rebuilt: bool,
    /// Until a source has said that it is quick, it may seem too slow to search while typing.
    may_need_enter: bool,
}

impl Visit {
    fn make(&mut self, step: Move) {
        let stage = &mut self.stage;
        let flights = stage.in_flight.len();
        match step {
            // A browser takes no more than a moment to go back.
            Move::Wait(milliseconds) => {
                stage.finish_going_back();
                stage.wait(milliseconds);
            }
            Move::Answer(at) if flights > 0 => stage.answer(at % flights),
            Move::Fail(at) if flights > 0 => stage.fail(at % flights),
            Move::AnswerAll => stage.answer_all(),
            Move::FinishGoingBack => stage.finish_going_back(),
            Move::Idle => stage.send(Event::Idle),
            Move::Retry => stage.send(Event::Retried),
            Move::Rebuild if stage.collection.build < 3 => {
                stage.collection.build += 1;
                self.has_rebuilt = true;
            }
            Move::Travel(_) if stage.going_back.is_some() => {}
            Move::Travel(steps) => {
                let before = stage.address();
                if stage.travel(steps) && stage.address() != before {
                    self.meant = Meant::Address(stage.view_in_address());
                }
            }
            _ if stage.is_dialog_open => self.make_in_dialog(step),
            _ => self.make_in_results(step),
        }
    }

    fn make_in_results(&mut self, step: Move) {
        let stage = &mut self.stage;
        let page = stage.state.page().cloned();
        self.meant = match (step, page) {
            (Move::Type(text), _) => {
                self.may_need_enter |= stage.state.about.search_as_you_type.is_none();
                stage.type_in(text);
                Meant::Words(text)
            }
            (Move::Submit(text), _) => {
                stage.submit(text);
                Meant::Words(text)
            }
            (Move::Page(number), Some(page)) if number <= page.last() => {
                let view = page.view(false).on_page(number);
                stage.send(Event::Linked(view.clone().into()));
                Meant::Results(view.query)
            }
            (Move::Tick(maker), _) if stage.state.offers_filters() => {
                let was_ticked = stage.state.view.query.has_filter("maker", maker);
                stage.send(Event::Filtered { param: "f.maker".into(), value: maker.into() });
                assert_ne!(stage.view_in_address().query.has_filter("maker", maker), was_ticked);
                // Words that were being typed are still searched for.
                Meant::Words(WORDS.into_iter().find(|word| *word == stage.in_box).unwrap_or(""))
            }
            (Move::Select(at), Some(page)) if at < page.found.records.len() => {
                let reference = page.found.records[at].reference.clone();
                stage.send(Event::Selected(reference.clone()));
                Meant::Record(reference)
            }
            _ => return,
        };
    }

    fn make_in_dialog(&mut self, step: Move) {
        let stage = &mut self.stage;
        // Once Close is pressed, nothing else in the dialog counts.
        let is_closing = stage.going_back.is_some();
        let meant = match step {
            Move::Follow(number) if stage.shown().is_some() => {
                stage.send(Event::Followed(number.to_string()));
                Meant::Record(number.to_string())
            }
            Move::Step(step) if stage.state.can_step(step) => {
                let (place, _) = stage.state.position().unwrap();
                stage.send(Event::Stepped(step));
                Meant::Place(if step == Step::Next { place + 1 } else { place - 1 })
            }
            Move::Close { may_go_back } => {
                let query = stage.state.view.query.clone();
                stage.send(Event::Closed { may_go_back });
                Meant::Results(query)
            }
            _ => return,
        };
        if !is_closing {
            self.meant = meant;
        }
    }

    /// The visitor leaves it alone for a minute with a healthy source, and tries again whatever has failed.
    fn settle(&mut self) {
        self.stage.finish_going_back();
        if self.may_need_enter && matches!(self.meant, Meant::Words(_)) {
            self.stage.send(Event::Submitted(self.stage.in_box.clone()));
        }
        for _ in 0..2 {
            self.stage.wait(30_000);
            self.stage.answer_all();
            self.stage.play(Event::Retried);
        }
        self.stage.wait(50_000);
        self.stage.answer_all();
    }

    fn assert_screen_matches_address(&self) {
        let Self { stage, .. } = self;
        let (state, view) = (&stage.state, stage.view_in_address());
        assert_eq!(state.view, view);
        assert!(!state.is_loading && state.step_load().is_none());
        assert_eq!(stage.in_box, view.query.text);

        let asked = state.setup.fixed.applied_to(&view.query).unwrap();
        assert!(matches!(&state.outcome, Outcome::Found(page) if page.query == view.query));
        assert_eq!(stage.cards(), stage.collection.page(&asked));
        let makers = stage.collection.makers(&Query { ids: Vec::new(), ..asked });
        assert!(matches!(state.values_of(0), Values::Listed { facet, .. } if *facet == makers));

        assert_eq!(stage.is_dialog_open, !view.item.is_empty());
        match state.detail() {
            Detail::Closed => assert_eq!(view.item, ""),
            Detail::Open { record, is_cut_short } => {
                assert!(record.reference == view.item && !record.is_brief && !is_cut_short);
                assert!(stage.collection.has(&view.item));
            }
            Detail::Failed(_) => assert!(!stage.collection.has(&view.item)),
            Detail::Loading => panic!("the record never came"),
        }
    }

    fn assert_last_choice_stands(&self) {
        let (state, view) = (&self.stage.state, self.stage.view_in_address());
        // A page past the end gives way to the last.
        let last = state.page().unwrap().last();
        let reachable = |query: &Query| Query { page: query.page.min(last), ..query.clone() };
        match &self.meant {
            Meant::Words(text) => assert_eq!((&*view.query.text, &*view.item), (*text, "")),
            Meant::Results(query) => assert_eq!((view.query, &*view.item), (reachable(query), "")),
            Meant::Record(reference) => assert_eq!(view.item, *reference),
            Meant::Place(_) if self.has_rebuilt => assert_ne!(view.item, ""),
            Meant::Place(place) => assert_eq!(state.position().map(|(own, _)| own), Some(*place)),
            Meant::Address(meant) => {
                assert_eq!(view, View { query: reachable(&meant.query), ..meant.clone() })
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: VISITS, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn when_a_visit_settles_the_screen_matches_the_address_and_the_last_choice_stands(
        attributes in prop::sample::select(&ATTRIBUTES[..]),
        address in prop::sample::select(&ADDRESSES[..]),
        moves in prop::collection::vec(any_move(), 0..40),
    ) {
        let stage = Stage::starting(attributes, address);
        let mut visit = Visit { meant: Meant::Address(stage.view_in_address()), stage, has_rebuilt: false, may_need_enter: false };
        moves.into_iter().for_each(|step| visit.make(step));
        visit.settle();
        visit.assert_screen_matches_address();
        visit.assert_last_choice_stands();
    }
}
