//! Turns a record and a plan into an item, or into the reason for withholding it.

use std::collections::{BTreeSet, HashMap};

use super::clearance::{Clearance, Taken};
use super::data::Plan;
use super::held::{Held, HeldBack, Names, Published, Verdict, Why, Withheld};
use super::judge::Judge;
use super::mapped::Mapped;
use super::mapping::{Candidate, Fits};
use super::private_names::{Suspicion, is_internal};
use super::record::Record;
use super::standings::Standing;
use super::{item, redaction, terms};
use crate::Field;
use crate::lake::Schema;
use crate::roles::Role;
use crate::settings::lists;

/// A plan, and what it has said of each field so far. Records repeat the same few names.
pub struct Publisher<'a> {
    plan: &'a Plan,
    schema: Option<&'a Schema>,
    judge: Judge<'a>,
    /// By a field's name, and then by its label.
    rulings: HashMap<String, Vec<(String, Ruling)>>,
    suspected: BTreeSet<String>,
}

#[derive(Clone, Copy)]
struct Ruling {
    fits: Fits,
    standing: Standing,
    states_rights: bool,
    covers: bool,
    is_unused: bool,
    /// Only where the plan leaves out what looks private.
    suspicion: Option<Suspicion>,
}

impl<'a> Publisher<'a> {
    pub fn new(plan: &'a Plan, schema: Option<&'a Schema>) -> Self {
        Self {
            plan,
            schema,
            judge: Judge::new(&plan.rules),
            rulings: HashMap::new(),
            suspected: BTreeSet::new(),
        }
    }

    pub fn publish(&mut self, record: Record) -> Verdict {
        match self.judge(&record) {
            Ok(clearance) => self.publish_cleared(record, &clearance),
            Err(held) => Err(Withheld { held, names: names_of(self.map(record)) }),
        }
    }

    /// The second half of [`Self::publish`]. An export must know its count before it makes any item, so it
    /// puts its rows to the plan's [`Judge`] first, and brings each clearance here.
    pub fn publish_cleared(&mut self, record: Record, clearance: &Clearance) -> Verdict {
        let mut mapped = self.map(record);
        let Taken { secrets, held, spoils_title } = clearance.take_from(&mut mapped);
        let (title_field, title) = mapped.title();
        if spoils_title && !self.judge.allows(title) {
            let held = Held::new(Why::SecretInTitle, title_field, title);
            return Err(Withheld { held, names: names_of(mapped) });
        }
        let public = redaction::redact(mapped, secrets, &self.plan.standings, self.schema);
        Ok(Published { item: item::make(public), held })
    }

    /// Tells `held` of the fields that it has met.
    pub(crate) fn note_fields(self, held: &mut HeldBack) {
        held.suspected_fields.extend(self.suspected);
        for (name, labels) in self.rulings {
            held.fields_seen.extend(labels.into_iter().map(|(label, _)| label).chain([name]));
        }
    }

    fn judge(&mut self, record: &Record) -> Result<Clearance, Held> {
        let mut values: Vec<(usize, &str)> = Vec::with_capacity(record.fields.len() + 2);
        let named =
            record.fields.iter().map(|field| (field.name.as_str(), field.label.as_str(), &field.values[..]));
        let fixed = [
            (Role::Id, std::slice::from_ref(&record.id)),
            (Role::Title, std::slice::from_ref(&record.title)),
            (Role::Type, &record.types),
            (Role::Subjects, &record.subjects),
        ];
        for (name, label, own) in named.chain(fixed.map(|(role, own)| (role.key(), "", own))) {
            let key = self.judge.key(name, label);
            values.extend(own.iter().map(|value| (key, value.trim())));
        }
        self.judge.verdict(values.iter().copied())
    }

    fn map(&mut self, mut record: Record) -> Mapped {
        let fields = std::mem::take(&mut record.fields);
        let mut candidates: Vec<Candidate> =
            fields.into_iter().filter_map(|field| self.candidate(field)).collect();
        terms::apply(&self.plan.jobs, &mut candidates, &mut record);
        self.plan.jobs.assign(record, candidates)
    }

    fn candidate(&mut self, field: Field) -> Option<Candidate> {
        let Ruling { mut fits, mut standing, states_rights, covers, is_unused, suspicion } =
            self.ruling(&field);
        // One record is too little to tell a place from a store.
        let is_private = |suspicion: Suspicion| {
            suspicion == Suspicion::IfIndoors
                || field.values.iter().any(|value| suspicion.is_borne_out_by(value))
        };
        if suspicion.is_some_and(is_private) && standing != Standing::Barred {
            if standing == Standing::Public && !is_unused && !self.suspected.contains(&field.name) {
                self.suspected.insert(field.name.clone());
            }
            (fits, standing) = (Fits::default(), Standing::Unlisted);
        }
        (!is_unused).then_some(Candidate { field, fits, standing, states_rights, covers })
    }

    fn ruling(&mut self, field: &Field) -> Ruling {
        let namesakes = self.rulings.get(&field.name);
        if let Some((_, known)) =
            namesakes.and_then(|all| all.iter().find(|(label, _)| *label == field.label))
        {
            return *known;
        }
        let (Plan { jobs, standings, .. }, name) = (self.plan, &field.name);
        let is_guessed_at = standings.vouched_for.as_ref().is_some_and(|names| !lists(names, name));
        let ruling = Ruling {
            fits: jobs.fits(field),
            standing: standings.of(name, &field.label, self.schema),
            states_rights: terms::states_rights(jobs, field),
            covers: terms::covers(jobs, field),
            is_unused: lists(&standings.unused, name)
                || (is_guessed_at && standings.has_servers_fields && is_internal(name)),
            suspicion: is_guessed_at
                .then(|| Suspicion::of(name).or_else(|| Suspicion::of(&field.label)))
                .flatten(),
        };
        self.rulings.entry(name.clone()).or_default().push((field.label.clone(), ruling));
        ruling
    }
}

fn names_of(mapped: Mapped) -> Box<Names> {
    let number =
        mapped.doing(Role::Number).map_or(mapped.record.summary.number.as_str(), |(_, number)| number);
    Box::new(Names {
        number: number.to_owned(),
        title: mapped.title().1.to_owned(),
        id: mapped.record.id,
        details: mapped.fields.into_iter().flat_map(|own| own.field.values).collect(),
    })
}
