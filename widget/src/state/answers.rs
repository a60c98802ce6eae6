//! Every answer that is wanted or still fresh, by its request.

use std::rc::Rc;

use vitrine_shared::{About, Facet, Query};

use super::found::{Found, Record};

/// For Back, Forward and the page fetched ahead.
const MOST_SPARE: usize = 16;
/// As long as the edge lets a browser keep an answer.
const SPARE_MS: f64 = 60_000.0;

pub type Params = Vec<(String, String)>;
/// Tells one fetch or timer from all others.
pub type Ticket = u32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    About,
    Search,
    Item,
    Facet,
    Suggest,
}

impl Route {
    pub fn name(self) -> &'static str {
        match self {
            Self::About => "about",
            Self::Search => "search",
            Self::Item => "item",
            Self::Facet => "facet",
            Self::Suggest => "suggest",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub route: Route,
    pub params: Params,
}

impl Request {
    pub fn new(route: Route, query: &Query) -> Self {
        Self { route, params: query.to_params() }
    }

    pub fn item(reference: &str) -> Self {
        Self { route: Route::Item, params: Vec::new() }.with("ref", reference)
    }

    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.params.push((name.into(), value.into()));
        self
    }
}

#[derive(Clone)]
pub enum Body {
    About(Rc<About>),
    Found(Rc<Found>),
    Record(Rc<Record>),
    Facet(Rc<Facet>),
    Completions(Vec<String>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Failure {
    pub code: String,
    pub message: String,
}

impl Failure {
    /// The code for when no answer of the edge's own arrived.
    pub const NETWORK: &str = "network";
    /// The code for attributes that ask for what cannot be done.
    pub const BAD_ATTRIBUTE: &str = "bad_attribute";

    pub fn is_of_a_missing_record(&self) -> bool {
        matches!(self.code.as_str(), "not_found" | "invalid_ref")
    }
}

#[derive(Clone, PartialEq)]
pub enum Load<T> {
    Pending,
    Ready(T),
    Failed(Failure),
}

struct Entry {
    request: Request,
    /// Of the fetch that is under way, if one is.
    ticket: Option<Ticket>,
    asked_at: f64,
    load: Load<Body>,
    is_needed: bool,
}

impl Entry {
    fn is_worth_keeping(&self, now: f64) -> bool {
        let is_good = match &self.load {
            Load::Pending => true,
            Load::Ready(Body::Found(found)) => !found.is_stale,
            Load::Ready(_) => true,
            Load::Failed(_) => false,
        };
        self.is_needed || (is_good && now - self.asked_at < SPARE_MS)
    }
}

/// What a fetch that has ended was for.
pub struct Ended {
    pub route: Route,
    pub asked_at: f64,
    pub is_needed: bool,
}

#[derive(Default)]
pub struct Answers {
    /// The oldest first.
    entries: Vec<Entry>,
}

impl Answers {
    /// A request that has not been made is pending too.
    pub fn get(&self, request: &Request) -> &Load<Body> {
        let entry = self.entries.iter().find(|entry| entry.request == *request);
        entry.map_or(&Load::Pending, |entry| &entry.load)
    }

    pub fn has(&self, request: &Request) -> bool {
        self.entries.iter().any(|entry| entry.request == *request)
    }

    /// Any answer that it has stands until the new one comes.
    pub fn expect(&mut self, request: &Request, ticket: Ticket, now: f64) {
        match self.entries.iter_mut().find(|entry| entry.request == *request) {
            Some(entry) => entry.ticket = Some(ticket),
            None => self.entries.push(Entry {
                request: request.clone(),
                ticket: Some(ticket),
                asked_at: now,
                load: Load::Pending,
                is_needed: false,
            }),
        }
    }

    /// `None` if nothing waits for it any more. A failure never takes the place of an answer.
    pub fn take_in(&mut self, ticket: Ticket, outcome: Result<Body, Failure>) -> Option<Ended> {
        let entry = self.entries.iter_mut().find(|entry| entry.ticket == Some(ticket))?;
        entry.ticket = None;
        match outcome {
            Ok(body) => entry.load = Load::Ready(body),
            Err(_) if matches!(entry.load, Load::Ready(_)) => {}
            Err(failure) => entry.load = Load::Failed(failure),
        }
        Some(Ended { route: entry.request.route, asked_at: entry.asked_at, is_needed: entry.is_needed })
    }

    pub fn mark_needed(&mut self, needs: &[Request]) {
        for entry in &mut self.entries {
            entry.is_needed = needs.contains(&entry.request);
        }
    }

    /// Drops what would be wrong to show if it were needed again.
    pub fn forget_old(&mut self, now: f64) {
        let mut spare = self.entries.iter().filter(|entry| !entry.is_needed).count();
        self.keep(&mut |entry| {
            let is_one_too_many = !entry.is_needed && spare > MOST_SPARE;
            spare -= usize::from(is_one_too_many);
            !is_one_too_many && entry.is_worth_keeping(now)
        });
    }

    pub fn forget_failures(&mut self) {
        self.keep(&mut |entry| !matches!(entry.load, Load::Failed(_)));
    }

    pub fn forget_records(&mut self) {
        self.keep(&mut |entry| entry.request.route == Route::About);
    }

    fn keep(&mut self, is_kept: &mut dyn FnMut(&Entry) -> bool) {
        self.entries.retain(is_kept);
    }
}
