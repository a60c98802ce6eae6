//! The one way from any record to the public.
//!
//! A reader or protocol gives a [`Record`]. A [`Mapping`] gives each of its values a job, the
//! [`Gate`] decides what is public, and the [`Item`] is made only from what passed. [`Pipeline`]
//! runs the three, and is the only way to get from the one type to the other.

mod found;
mod gate;
mod item;
mod mapping;
mod secrets;
mod terms;

use std::collections::HashMap;

pub use found::{Record, Summary};
pub use gate::{Gate, Standing};
pub use mapping::Mapping;

use crate::{Field, Item};
use mapping::{Candidate, Fits};
use terms::Terms;

pub struct Pipeline<'a> {
    mapping: &'a Mapping,
    gate: Gate<'a>,
    /// By a field's name, what is known for each label. Records repeat the same few names.
    known: HashMap<String, Vec<Known>>,
}

struct Known {
    label: String,
    fits: Fits,
    standing: Standing,
    terms: Terms,
}

impl<'a> Pipeline<'a> {
    pub fn new(mapping: &'a Mapping, gate: Gate<'a>) -> Self {
        Self { mapping, gate, known: HashMap::new() }
    }

    pub fn item(&mut self, mut record: Record) -> Item {
        let fields = std::mem::take(&mut record.fields);
        let candidates: Vec<Candidate> = fields.into_iter().map(|field| self.candidate(field)).collect();
        terms::apply(self.mapping, &candidates, &mut record);
        let mapped = self.mapping.assign(record, candidates);
        let public = self.gate.pass(mapped);
        item::make(public)
    }

    fn candidate(&mut self, field: Field) -> Candidate {
        let namesakes = self.known.get(&field.name);
        let known = namesakes.and_then(|namesakes| namesakes.iter().find(|known| known.label == field.label));
        if let Some(&Known { fits, standing, terms, .. }) = known {
            return Candidate { field, fits, standing, terms };
        }
        let fits = self.mapping.fits(&field);
        let standing = self.gate.standing(&field.name, &field.label);
        let terms = Terms::of(self.mapping, &field);
        let known = Known { label: field.label.clone(), fits, standing, terms };
        self.known.entry(field.name.clone()).or_default().push(known);
        Candidate { field, fits, standing, terms }
    }
}
