//! The guards on calls to a source: a cap on those in flight, a time-out, and the pause.

use std::cell::{Cell, RefCell};

use vitrine_shared::config::SourceConfig;
use vitrine_shared::{Code, Error};

use super::waiting::{before, now, wait_a_little};
use crate::Millis;
use crate::breaker::Breaker;

/// Requests that may wait for a turn at one source.
const QUEUE_LENGTH: usize = 200;

#[derive(Default)]
pub struct Lane {
    /// Each request's number and deadline, in order of arrival. The first few are in flight.
    /// The deadline frees the place of a request that was killed.
    places: RefCell<Vec<(u64, Millis)>>,
    arrivals: Cell<u64>,
    breaker: RefCell<Breaker>,
}

pub struct Place<'a> {
    lane: &'a Lane,
    number: u64,
}

pub fn deadline(config: &SourceConfig) -> Millis {
    now() + config.timeout * 1000.0
}

fn busy(detail: &str) -> Error {
    Error::with_detail(Code::SourceBusy, detail)
}

impl Lane {
    /// Runs `calls` when it is their turn. Waiting counts towards `deadline`.
    pub async fn run<T>(
        &self,
        config: &SourceConfig,
        deadline: Millis,
        calls: impl Future<Output = Result<T, Error>>,
    ) -> Result<T, Error> {
        let _place = self.wait_for_turn(config, deadline).await?;
        let had_fair_time = deadline - now() > config.timeout * 500.0;
        let timed_out =
            || Err(Error::with_detail(Code::SourceTimeout, format!("no answer in {} s", config.timeout)));
        let outcome = before(deadline, calls).await.unwrap_or_else(timed_out);
        match &outcome {
            Err(error) if error.code == Code::SourceTimeout && !had_fair_time => {}
            Err(error) if error.code == Code::SourceBusy => {}
            Err(error) if error.is_source_failure() => self.breaker.borrow_mut().failed(now(), config),
            _ => self.breaker.borrow_mut().succeeded(),
        }
        outcome
    }

    pub async fn wait_for_turn(&self, config: &SourceConfig, deadline: Millis) -> Result<Place<'_>, Error> {
        let paused = || busy("calls are paused after repeated failures");
        let (cap, since) = (config.max_in_flight as usize, now());
        let place = Place { lane: self, number: self.arrivals.replace(self.arrivals.get() + 1) };
        self.places.borrow_mut().push((place.number, deadline));
        loop {
            match place.ahead() {
                None => return Err(busy("no turn came within the time-out")),
                Some(ahead) if ahead < cap => {
                    return self
                        .breaker
                        .borrow_mut()
                        .admit(now(), config)
                        .then_some(place)
                        .ok_or_else(paused);
                }
                Some(_) if self.breaker.borrow().is_paused(now()) => return Err(paused()),
                Some(ahead) if ahead - cap >= QUEUE_LENGTH => {
                    return Err(busy("too many requests are waiting"));
                }
                Some(_) => wait_a_little(since, deadline).await,
            }
        }
    }
}

impl Place<'_> {
    /// How many came before, or `None` once this one's time is up.
    fn ahead(&self) -> Option<usize> {
        let (mut places, now) = (self.lane.places.borrow_mut(), now());
        places.retain(|(_, deadline)| now < *deadline);
        places.iter().position(|(number, _)| *number == self.number)
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.lane.places.borrow_mut().retain(|(number, _)| *number != self.number);
    }
}
