//! The completions under the search box.

use super::answers::Request;
use super::event::BoxKey;

#[derive(Default)]
pub struct Completions {
    /// The options stay until its answer has come.
    pub request: Option<Request>,
    pub options: Vec<String>,
    pub active: Option<usize>,
}

impl Completions {
    /// Whether the last word of `text` is long enough to complete.
    pub fn suit(text: &str) -> bool {
        text.chars().rev().take(2).filter(|c| !c.is_whitespace()).count() == 2
    }

    pub fn press(&mut self, key: BoxKey) {
        // The box itself is one of the stops.
        self.active = match key {
            BoxKey::Down => Some(self.active.map_or(0, |at| at + 1)).filter(|at| *at < self.options.len()),
            BoxKey::Up => self.active.unwrap_or(self.options.len()).checked_sub(1),
            BoxKey::Escape => return *self = Self::default(),
        };
    }

    pub fn chosen(&self) -> Option<&String> {
        self.options.get(self.active?)
    }
}
