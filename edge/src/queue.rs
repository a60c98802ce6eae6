//! Whose turn it is at a source. Visitors go first, and some places are kept for them.

use crate::Millis;

/// Requests of one rank that may wait.
const LENGTH: usize = 200;

/// The first goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rank {
    Visitor,
    Crawler,
}

#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Turn {
    Now,
    Later,
    TooManyWaiting,
    TimeIsUp,
}

/// In order of rank, and then of arrival.
#[derive(Default)]
pub struct Queue {
    requests: Vec<Request>,
    arrivals: u64,
}

struct Request {
    number: u64,
    rank: Rank,
    /// It frees the place of a request that was killed.
    deadline: Millis,
    is_in_flight: bool,
}

impl Queue {
    /// Returns the request's number.
    pub fn join(&mut self, rank: Rank, deadline: Millis) -> u64 {
        self.arrivals += 1;
        let at = self.requests.partition_point(|other| other.rank <= rank);
        self.requests.insert(at, Request { number: self.arrivals, rank, deadline, is_in_flight: false });
        self.arrivals
    }

    pub fn leave(&mut self, number: u64) {
        self.requests.retain(|request| request.number != number);
    }

    pub fn move_deadline(&mut self, number: u64, deadline: Millis) {
        self.requests.iter_mut().filter(|own| own.number == number).for_each(|own| own.deadline = deadline);
    }

    /// At [`Turn::Now`] the request is in flight, until it leaves.
    pub fn turn_of(&mut self, number: u64, cap: usize, now: Millis) -> Turn {
        self.requests.retain(|request| now < request.deadline);
        let Some(at) = self.requests.iter().position(|request| request.number == number) else {
            return Turn::TimeIsUp;
        };
        let rank = self.requests[at].rank;
        let in_flight = || self.requests.iter().filter(|other| other.is_in_flight);
        let waiting_ahead = || self.requests[..at].iter().filter(|other| !other.is_in_flight);
        let is_its_peer = |other: &&Request| other.rank == rank;
        let cap_of_peers = if rank == Rank::Crawler { cap.div_ceil(2) } else { cap };

        let has_room = in_flight().chain(waiting_ahead()).count() < cap
            && in_flight().chain(waiting_ahead()).filter(is_its_peer).count() < cap_of_peers;
        if has_room {
            self.requests[at].is_in_flight = true;
            Turn::Now
        } else if waiting_ahead().filter(is_its_peer).count() >= LENGTH {
            Turn::TooManyWaiting
        } else {
            Turn::Later
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Turn::{Later, Now, TimeIsUp, TooManyWaiting};
    use super::*;

    fn arrive(queue: &mut Queue, rank: Rank) -> (u64, Turn) {
        let number = queue.join(rank, 100.0);
        (number, queue.turn_of(number, 4, 0.0))
    }

    #[test]
    fn no_number_of_crawlers_keeps_a_visitor_waiting() {
        let mut queue = Queue::default();
        let crawlers: Vec<Turn> = (0..203).map(|_| arrive(&mut queue, Rank::Crawler).1).collect();
        assert_eq!(
            (&crawlers[..3], &crawlers[201..]),
            (&[Now, Now, Later][..], &[Later, TooManyWaiting][..])
        );
        let [(_, first), (_, second), (third, last)] = [(); 3].map(|()| arrive(&mut queue, Rank::Visitor));
        assert_eq!([first, second, last], [Now, Now, Later]);

        queue.leave(1);
        assert_eq!([queue.turn_of(3, 4, 0.0), queue.turn_of(third, 4, 0.0)], [Later, Now]);
    }

    #[test]
    fn a_place_is_freed_when_its_time_is_up() {
        let mut queue = Queue::default();
        let (killed, next) = (queue.join(Rank::Visitor, 10.0), queue.join(Rank::Visitor, 100.0));
        assert_eq!([killed, next].map(|number| queue.turn_of(number, 1, 0.0)), [Now, Later]);
        assert_eq!([killed, next].map(|number| queue.turn_of(number, 1, 10.0)), [TimeIsUp, Now]);
    }
}
