//! Carries out the state's effects as a browser would, with a clock and a network that a test works by hand.

use super::collection::{Collection, failure};
use crate::state::{Detail, Effect, Event, Failure, Outcome, Params, Request, Setup, State, Ticket};
use crate::view::View;

pub fn params(text: &str) -> Params {
    let pairs = text.split('&').filter_map(|pair| pair.split_once('='));
    pairs.map(|(name, value)| (name.into(), value.into())).collect()
}

#[derive(Default)]
pub struct Stage {
    pub state: State,
    pub collection: Collection,
    pub history: Vec<Params>,
    pub position: usize,
    /// Steps back that the browser has been asked for, and has not yet taken.
    pub going_back: Option<usize>,
    /// Each with the build that was there when it was asked.
    pub in_flight: Vec<(Ticket, Request, u32)>,
    timers: Vec<(f64, Ticket)>,
    now: f64,
    pub in_box: String,
    pub is_dialog_open: bool,
    pub focus_key: String,
    pub searched: Vec<(String, u32)>,
    pub warnings: Vec<String>,
}

impl Stage {
    /// With nothing answered yet. There are four results a page, unless `attributes` say otherwise.
    pub fn starting(attributes: &[(&str, &str)], address: &str) -> Self {
        let attribute = |name: &str| {
            let given = attributes.iter().chain(&[("per-page", "4")]).find(|(own, _)| *own == name);
            given.map_or("", |(_, value)| value).to_owned()
        };
        let setup = Setup::read(&attribute, &params(&attribute("filter")));
        let in_box = setup.start.clone().with_params(&params(address)).query.text;
        let state = State::with_draft(in_box.clone());
        let mut stage = Self { state, in_box, history: vec![params(address)], ..Self::default() };
        stage.send(Event::Configured(setup.into(), params(address)));
        stage
    }

    pub fn open(attributes: &[(&str, &str)], address: &str) -> Self {
        let mut stage = Self::starting(attributes, address);
        stage.answer_all();
        stage
    }

    pub fn send(&mut self, event: Event) {
        for effect in self.state.handle(event, self.now) {
            match effect {
                Effect::Fetch { ticket, request, .. } => {
                    self.in_flight.push((ticket, request, self.collection.build))
                }
                Effect::Wait { ticket, milliseconds } => {
                    self.timers.push((self.now + f64::from(milliseconds), ticket))
                }
                Effect::WriteAddress { params, replace } => self.write_address(params, replace),
                Effect::GoBack { steps } => {
                    assert!(steps <= self.position, "it would leave the site");
                    self.going_back = Some(steps);
                }
                Effect::SetBox(text) => self.in_box = text,
                Effect::ShowDialog(is_open) => self.is_dialog_open = is_open,
                Effect::Arrive { focus_key } => self.focus_key = focus_key,
                Effect::ReportSearch { text, total } => self.searched.push((text, total)),
                Effect::Warn(warning) => self.warnings.push(warning),
                Effect::WaitForIdle
                | Effect::DescribeBox(_)
                | Effect::ReportResults(_)
                | Effect::ReportError(_) => {}
            }
        }
    }

    fn write_address(&mut self, params: Params, replace: bool) {
        if !replace {
            self.going_back = None;
            self.history.truncate(self.position + 1);
            self.history.push(Params::new());
            self.position += 1;
        }
        self.history[self.position] = params;
    }

    /// Back or Forward. Says whether there was an entry to go to.
    pub fn travel(&mut self, steps: isize) -> bool {
        let Some(to) = self.position.checked_add_signed(steps).filter(|to| *to < self.history.len()) else {
            return false;
        };
        let has_changed = self.history[to] != self.history[self.position];
        (self.position, self.going_back) = (to, None);
        if has_changed {
            self.send(Event::AddressChanged(self.history[to].clone()));
        }
        true
    }

    pub fn finish_going_back(&mut self) {
        if let Some(steps) = self.going_back {
            self.travel(-(steps as isize));
        }
    }

    pub fn wait(&mut self, milliseconds: u32) {
        let until = self.now + f64::from(milliseconds);
        loop {
            self.timers.sort_by(|a, b| b.0.total_cmp(&a.0));
            let Some((due, ticket)) = self.timers.pop_if(|(due, _)| *due <= until) else { break };
            self.now = due;
            self.send(Event::Elapsed(ticket));
        }
        self.now = until;
    }

    pub fn answer(&mut self, at: usize) {
        let (ticket, request, build) = self.in_flight.remove(at);
        self.send(Event::Answered(ticket, Collection { build, ..self.collection }.answer(&request)));
    }

    pub fn fail(&mut self, at: usize) {
        let (ticket, ..) = self.in_flight.remove(at);
        self.send(Event::Answered(ticket, Err(failure(Failure::NETWORK))));
    }

    pub fn answer_all(&mut self) {
        self.end_all(Self::answer);
    }

    pub fn fail_all(&mut self) {
        self.end_all(Self::fail);
    }

    fn end_all(&mut self, end: fn(&mut Self, usize)) {
        for _ in 0..1_000 {
            if self.in_flight.is_empty() {
                return;
            }
            end(self, 0);
        }
        panic!("it never stops asking: {:?}", self.in_flight);
    }

    pub fn type_in(&mut self, text: &str) {
        self.in_box = text.into();
        self.send(Event::Typed(text.into()));
    }

    pub fn submit(&mut self, text: &str) {
        self.type_in(text);
        self.send(Event::Submitted(text.into()));
    }

    /// Sends `event`, and lets all that follows from it happen.
    pub fn play(&mut self, event: Event) {
        self.send(event);
        self.finish_going_back();
        self.answer_all();
    }

    pub fn address(&self) -> String {
        let pairs = self.history[self.position].iter().map(|(name, value)| format!("{name}={value}"));
        pairs.collect::<Vec<_>>().join("&")
    }

    pub fn view_in_address(&self) -> View {
        self.state.setup.start.clone().with_params(&self.history[self.position])
    }

    pub fn cards(&self) -> Vec<u32> {
        let records = self.state.page().into_iter().flat_map(|page| &page.found.records);
        records.map(|record| record.reference.parse().unwrap()).collect()
    }

    /// The `ref` of the record that the dialog shows.
    pub fn shown(&self) -> Option<String> {
        match self.state.detail() {
            Detail::Open { record, .. } if self.is_dialog_open => Some(record.reference.clone()),
            _ => None,
        }
    }

    pub fn failure_code(&self) -> Option<&str> {
        match &self.state.outcome {
            Outcome::Failed(failure) => Some(&failure.code),
            _ => None,
        }
    }
}
