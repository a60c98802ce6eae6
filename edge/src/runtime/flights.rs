//! Lets equal requests share one piece of work.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use super::waiting::{now, wait_a_little};
use crate::Millis;

/// Time for a leader that has run out of its own to say so.
const GRACE: Millis = 1_000.0;

pub struct Flights<T>(Rc<RefCell<HashMap<String, Rc<Flight<T>>>>>);

pub struct Flight<T> {
    outcome: OnceCell<T>,
    is_over: Cell<bool>,
    /// A leader can be killed without a word, for instance at the CPU limit. It is replaced after this.
    expires: Millis,
}

pub enum Seat<T> {
    Leader(Leader<T>),
    Follower(Rc<Flight<T>>),
}

/// Ends the flight when dropped.
pub struct Leader<T> {
    flights: Flights<T>,
    key: String,
    flight: Rc<Flight<T>>,
}

impl<T> Default for Flights<T> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

impl<T> Flights<T> {
    pub fn join(&self, key: &str, deadline: Millis) -> Seat<T> {
        let mut flights = self.0.borrow_mut();
        if let Some(flight) = flights.get(key).filter(|flight| now() < flight.expires) {
            return Seat::Follower(flight.clone());
        }
        let flight = Rc::new(Flight {
            outcome: OnceCell::new(),
            is_over: Cell::new(false),
            expires: deadline + GRACE,
        });
        flights.insert(key.to_owned(), flight.clone());
        Seat::Leader(Leader { flights: Self(self.0.clone()), key: key.to_owned(), flight })
    }
}

impl<T: Clone> Flight<T> {
    /// `None` if the leader never gave one.
    pub async fn outcome(&self) -> Option<T> {
        let since = now();
        while !self.is_over.get() && now() < self.expires {
            wait_a_little(since, self.expires).await;
        }
        self.outcome.get().cloned()
    }
}

impl<T> Leader<T> {
    pub fn finish(self, outcome: T) {
        let _ = self.flight.outcome.set(outcome);
    }
}

impl<T> Drop for Leader<T> {
    fn drop(&mut self) {
        let mut flights = self.flights.0.borrow_mut();
        if flights.get(&self.key).is_some_and(|flight| Rc::ptr_eq(flight, &self.flight)) {
            flights.remove(&self.key);
        }
        self.flight.is_over.set(true);
    }
}
