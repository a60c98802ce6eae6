//! The guards on calls to a source: a cap on those in flight, a time-out, and the pause.

use std::cell::RefCell;
use std::rc::Rc;

use vitrine_shared::config::SourceConfig;
use vitrine_shared::{Code, Error};

use super::waiting::{before, now, wait_a_little};
use crate::Millis;
use crate::breaker::Breaker;
use crate::queue::{Queue, Rank, Turn};

#[derive(Default)]
pub struct Lane {
    queue: RefCell<Queue>,
    breaker: RefCell<Breaker>,
}

/// It is given up when it is dropped, or at its deadline.
pub struct Place {
    lane: Rc<Lane>,
    number: u64,
}

pub fn deadline(config: &SourceConfig) -> Millis {
    now() + config.timeout * 1000.0
}

fn busy(detail: &str) -> Error {
    Error::with_detail(Code::SourceBusy, detail)
}

impl Lane {
    pub async fn wait_for_turn(
        self: Rc<Self>,
        config: &SourceConfig,
        rank: Rank,
        deadline: Millis,
    ) -> Result<Place, Error> {
        let paused = || busy("calls are paused after repeated failures");
        let (since, number) = (now(), self.queue.borrow_mut().join(rank, deadline));
        let place = Place { lane: self.clone(), number };
        loop {
            let turn = self.queue.borrow_mut().turn_of(number, config.max_in_flight as usize, now());
            match turn {
                Turn::TimeIsUp => return Err(busy("no turn came within the time-out")),
                Turn::Now if self.breaker.borrow_mut().admit(now(), config) => return Ok(place),
                Turn::Now => return Err(paused()),
                _ if self.breaker.borrow().is_paused(now()) => return Err(paused()),
                Turn::TooManyWaiting => return Err(busy("too many requests are waiting")),
                Turn::Later => wait_a_little(since, deadline).await,
            }
        }
    }
}

impl Place {
    /// Makes the calls that it waited for. Their outcome counts towards the pause.
    pub async fn run<T>(
        &self,
        config: &SourceConfig,
        deadline: Millis,
        calls: impl Future<Output = Result<T, Error>>,
    ) -> Result<T, Error> {
        let had_fair_time = deadline - now() > config.timeout * 500.0;
        let timed_out =
            || Err(Error::with_detail(Code::SourceTimeout, format!("no answer in {} s", config.timeout)));
        let outcome = before(deadline, calls).await.unwrap_or_else(timed_out);
        let mut breaker = self.lane.breaker.borrow_mut();
        match &outcome {
            Err(error) if error.code == Code::SourceTimeout && !had_fair_time => {}
            Err(error) if error.code == Code::SourceBusy => {}
            Err(error) if error.is_source_failure() => breaker.failed(now(), config),
            _ => breaker.succeeded(),
        }
        outcome
    }

    pub fn keep_until(&self, deadline: Millis) {
        self.lane.queue.borrow_mut().move_deadline(self.number, deadline);
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        self.lane.queue.borrow_mut().leave(self.number);
    }
}
