//! Exports read from end to end. The cases share one binary, so that they are linked only once.

mod archives;
mod checks;
mod doubts;
mod formats;
mod jobs;
mod languages;
mod outsized;
mod owner;
mod plans;
mod privacy;
mod real;
mod saving;
mod support;
mod systems;
