//! The state, played against a browser's history and a source that answers when a test says so.

mod collection;
mod faults;
mod pieces;
mod random_visits;
mod stage;
