//! The timers that are running. One that has been stopped or set again still elapses, and is then unknown.

use super::answers::Ticket;

#[derive(Clone, Copy, PartialEq)]
pub enum Timer {
    /// A pause in typing, after which the words are searched for.
    Search,
    /// A shorter one, after which they are completed.
    Complete,
    /// A longer one, after which the visitor has settled on them.
    Settle,
    /// The time that the browser gets to go back.
    GoBack,
    /// Between looks for a new build.
    Watch,
}

impl Timer {
    pub fn milliseconds(self) -> u32 {
        match self {
            Self::Search => 300,
            Self::Complete => 120,
            Self::Settle => 2_500,
            Self::GoBack => 1_000,
            Self::Watch => 45_000,
        }
    }
}

#[derive(Default)]
pub struct Timers(Vec<(Timer, Ticket)>);

impl Timers {
    pub fn start(&mut self, timer: Timer, ticket: Ticket) {
        self.stop(timer);
        self.0.push((timer, ticket));
    }

    pub fn stop(&mut self, timer: Timer) {
        self.0.retain(|(own, _)| *own != timer);
    }

    pub fn is_running(&self, timer: Timer) -> bool {
        self.0.iter().any(|(own, _)| *own == timer)
    }

    pub fn elapse(&mut self, ticket: Ticket) -> Option<Timer> {
        let (timer, _) = *self.0.iter().find(|(_, own)| *own == ticket)?;
        self.stop(timer);
        Some(timer)
    }
}
