//! Turns a record and a plan into an item, or into the reason for withholding it.

use std::collections::{BTreeSet, HashMap};

use super::clearance::Clearance;
use super::data::Plan;
use super::held::{Held, HeldBack, Names, Published, Verdict, Why, Withheld};
use super::judge::Judge;
use super::mapped::Mapped;
use super::mapping::{Candidate, Fits};
use super::private_names::{Suspicion, is_internal};
use super::record::Record;
use super::secrets::Secrets;
use super::standings::Standing;
use super::{item, redaction, terms, versions};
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
            Err(held) => Err(Withheld { held, names: names_of(self.map_all(record)) }),
        }
    }

    /// The second half of [`Self::publish`]. An export must know its count before it makes any item, so it
    /// puts its rows to the plan's [`Judge`] first, and brings each clearance here.
    pub fn publish_cleared(&mut self, record: Record, clearance: &Clearance) -> Verdict {
        let langs: Vec<String> = record.versions.iter().map(|(lang, _)| lang.clone()).collect();
        let mut all = self.map_all(record);
        let twins = if langs.is_empty() { Clearance::whole() } else { clearance.of_twins(&all) };
        let (mut secrets, mut held, mut spoilt) = (Secrets::default(), Vec::new(), None);
        for (at, mapped) in all.iter_mut().enumerate() {
            let (own, of_twins) = (clearance.take_from(mapped), twins.take_from(mapped));
            let (title_field, title) = mapped.title();
            if (own.spoils_title || of_twins.spoils_title) && !self.judge.allows(title) {
                spoilt.get_or_insert_with(|| Held::new(Why::SecretInTitle, title_field, title));
            }
            let new: Vec<Held> = own.held.into_iter().filter(|own| at == 0 || !held.contains(own)).collect();
            held.extend(new);
            [own.secrets, of_twins.secrets].into_iter().for_each(|own| secrets.extend(own));
            redaction::add_secrets(mapped, &mut secrets);
        }
        if let Some(held) = spoilt {
            return Err(Withheld { held, names: names_of(all) });
        }
        let (standings, schema) = (&self.plan.standings, self.schema);
        let mut items =
            all.into_iter().map(|own| item::make(redaction::redact(own, &secrets, standings, schema)));
        let mut item = items.next().unwrap_or_default();
        langs.into_iter().zip(items).for_each(|(lang, own)| versions::add_translation(&mut item, lang, own));
        Ok(Published { item, held })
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
        let further = record.versions.iter().map(|(_, version)| version);
        for (at, version) in [record].into_iter().chain(further).enumerate() {
            let named = version
                .fields
                .iter()
                .map(|field| (field.name.as_str(), field.label.as_str(), &field.values[..]));
            let fixed = [
                (Role::Id, std::slice::from_ref(&version.id)),
                (Role::Title, std::slice::from_ref(&version.title)),
                (Role::Type, &version.types),
                (Role::Subjects, &version.subjects),
            ];
            for (name, label, own) in named.chain(fixed.map(|(role, own)| (role.key(), "", own))) {
                let key = self.judge.key(name, label);
                for value in own.iter().map(|value| (key, value.trim())) {
                    if at == 0 || !values.contains(&value) {
                        values.push(value);
                    }
                }
            }
        }
        self.judge.verdict(values.iter().copied())
    }

    /// The record, and then its versions. A field has one standing in all of them, whatever its label there.
    fn map_all(&mut self, mut record: Record) -> Vec<Mapped> {
        let versions = std::mem::take(&mut record.versions);
        let mut all: Vec<(Record, Vec<Candidate>)> = Vec::with_capacity(1 + versions.len());
        for mut own in [record].into_iter().chain(versions.into_iter().map(|(_, version)| version)) {
            let fields = std::mem::take(&mut own.fields);
            all.push((own, fields.into_iter().filter_map(|field| self.candidate(field)).collect()));
        }
        if all.len() > 1 {
            share_standings(&mut all);
        }
        all.into_iter().map(|(record, candidates)| self.map(record, candidates)).collect()
    }

    fn map(&self, mut record: Record, mut candidates: Vec<Candidate>) -> Mapped {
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

/// What keeps a field back in one language keeps it back in all.
fn share_standings(versions: &mut [(Record, Vec<Candidate>)]) {
    let all = versions.iter().flat_map(|(_, candidates)| candidates);
    let withheld = all.filter(|own| own.standing != Standing::Public);
    let withheld: Vec<_> = withheld.map(|own| (own.field.name.clone(), own.standing, own.fits)).collect();
    for own in versions.iter_mut().flat_map(|(_, candidates)| candidates) {
        for (_, standing, fits) in withheld.iter().filter(|(name, ..)| *name == own.field.name) {
            if own.standing == Standing::Public || *standing == Standing::Barred {
                (own.standing, own.fits) = (*standing, *fits);
            }
        }
    }
}

/// `versions` are the record in each of its languages.
fn names_of(versions: Vec<Mapped>) -> Box<Names> {
    let mut names = Names::default();
    for (at, mapped) in versions.into_iter().enumerate() {
        let title = mapped.title().1.to_owned();
        if at == 0 {
            let summary = mapped.record.summary.number.as_str();
            names.number = mapped.doing(Role::Number).map_or(summary, |(_, number)| number).to_owned();
            (names.id, names.title) = (mapped.record.id, title);
        } else {
            names.translated_titles.push(title);
        }
        names.details.extend(mapped.fields.into_iter().flat_map(|own| own.field.values));
    }
    Box::new(names)
}
