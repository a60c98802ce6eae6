//! Holds one record's values against the rules.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value};

use super::answers::{Answer, Flag};
use super::clearance::Clearance;
use super::flag_names::{NamedFlag, Subject};
use super::held::{Held, Why};
use super::notes::{Note, has_contact, is_addressed_to_visitors, is_only_a_mark, note_in};
use super::private_names::{Suspicion, is_private_role, names_a_store};
use super::rules::{ByField, Rules, comparable};
use crate::settings::{lists, same_ignoring_case};
use crate::vocabulary::{WordList, tokens};

static ROLE_FIELDS: WordList = WordList::new("qualifier.role");
static KIND_FIELDS: WordList = WordList::new("qualifier.kind");

/// What parts the values of one cell. `hold_rows` heeds each.
const SEPARATORS: [char; 4] = ['|', ';', ',', '\n'];

pub struct Judge<'a> {
    rules: &'a Rules,
    /// By key.
    fields: Vec<FieldRules>,
    keys: HashMap<String, Vec<(String, usize)>>,
    required: Vec<Required<'a>>,
}

/// A field that withholds something when a record lacks it.
struct Required<'a> {
    name: &'a str,
    why: Why,
    subject: Subject,
    /// If any are given, the values that will do.
    wanted: HashSet<String>,
}

/// The rules that speak of one field.
struct FieldRules {
    name: String,
    flag: Option<(Flag, Subject)>,
    may_be_of_record: bool,
    held: HashSet<String>,
    public: HashSet<String>,
    hidden: HashSet<String>,
    /// Places in [`Judge::required`].
    requirements: Vec<usize>,
    reads_notes: bool,
    reads_contacts: bool,
    reads_stores: bool,
    is_role: bool,
}

/// A verdict in the making.
struct Hearing {
    clearance: Clearance,
    /// It counts only if nothing surer withholds the record.
    doubt: Option<Held>,
    met: Vec<usize>,
}

fn comparables<'v>(values: impl IntoIterator<Item = &'v String>) -> HashSet<String> {
    values.into_iter().map(|value| comparable(value)).collect()
}

impl<'a> Judge<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let of_record = |name, why, wanted| Required { name, why, subject: Subject::Record, wanted };
        let mut required = Vec::new();
        for (name, values) in &rules.public_rows {
            required.push(of_record(name.as_str(), Why::NotChosen, comparables(values)));
        }
        for (name, _) in rules.hold_rows.iter().filter(|(_, values)| values.iter().any(String::is_empty)) {
            required.push(of_record(name, Why::HeldByOwner, HashSet::new()));
        }
        for (name, (flag, subject)) in
            rules.flags.iter().filter_map(|(name, own)| Some((name, own.as_ref()?)))
        {
            let allows_blanks = rules.public_values.get(name).is_some_and(|own| own.contains(&String::new()));
            let is_overruled =
                *subject == Subject::Record && (rules.wants_all_rows || rules.public_rows.contains_key(name));
            if flag.holds_blanks && !allows_blanks && !is_overruled {
                required.push(Required {
                    subject: subject.clone(),
                    ..of_record(name, Why::Flagged, HashSet::new())
                });
            }
        }
        Self { rules, fields: Vec::new(), keys: HashMap::new(), required }
    }

    /// The number by which [`Self::verdict`] knows a field. They count from 0, in the order of first asking.
    pub fn key(&mut self, name: &str, label: &str) -> usize {
        // Most labels are empty, and `==` on two empty strings is slow on some processors.
        let has_label = |(own, _): &&(String, usize)| own.chars().eq(label.chars());
        let known = self.keys.get(name).and_then(|labels| labels.iter().find(has_label));
        if let Some((_, key)) = known {
            return *key;
        }
        self.keys.entry(name.to_owned()).or_default().push((label.to_owned(), self.fields.len()));
        self.fields.push(self.rules_for(name, label));
        self.fields.len() - 1
    }

    fn rules_for(&self, name: &str, label: &str) -> FieldRules {
        let rules = self.rules;
        let is_it = |other: &str| {
            same_ignoring_case(other, name) || (rules.knows_labels && same_ignoring_case(other, label))
        };
        let listed =
            |all: &ByField| comparables(all.iter().filter(|(own, _)| is_it(own)).flat_map(|(_, own)| own));
        let settled = rules.flags.iter().find(|(own, _)| is_it(own)).map(|(_, flag)| flag.clone());
        let guessed = (settled.is_none() && rules.guesses_flags)
            .then(|| NamedFlag::of_path(name).or_else(|| NamedFlag::of(label).filter(|_| rules.knows_labels)))
            .flatten();
        // The owner has said what this very field means.
        let is_overruled = rules.wants_all_rows || rules.public_rows.keys().any(|own| is_it(own));
        let may_be_of_record = !is_overruled && guessed.as_ref().is_some_and(|named| named.may_be_of_record);
        let flag = settled.flatten().or(guessed.map(|named| (named.flag, named.subject)));
        let suspicion = Suspicion::of(name).or_else(|| Suspicion::of(label));
        let reads_notes =
            rules.reads_values && !is_addressed_to_visitors(name) && !is_addressed_to_visitors(label);
        let is_meant_so = lists(&rules.private_by_choice, name);
        FieldRules {
            name: name.to_owned(),
            flag: flag.filter(|(_, subject)| *subject != Subject::Record || !is_overruled),
            may_be_of_record,
            held: listed(&rules.hold_rows),
            public: &listed(&rules.public_values) | &listed(&rules.public_rows),
            hidden: listed(&rules.hide_values),
            requirements: (0..self.required.len()).filter(|at| is_it(self.required[*at].name)).collect(),
            reads_notes,
            reads_contacts: reads_notes && !is_meant_so,
            reads_stores: reads_notes && !is_meant_so && suspicion == Some(Suspicion::IfIndoors),
            is_role: ROLE_FIELDS.find_in(&tokens(name.rsplit('.').next().unwrap_or(name))).is_some(),
        }
    }

    /// Whether a field of this name can withhold anything by its mere value.
    pub(crate) fn has_rule_for(&mut self, name: &str) -> bool {
        let key = self.key(name, "");
        let FieldRules { flag, held, requirements, .. } = &self.fields[key];
        flag.is_some() || !held.is_empty() || !requirements.is_empty()
    }

    /// Whether a record may be published, and without what. `values` are its own, each after its field's key.
    pub fn verdict<'v>(
        &self,
        values: impl Iterator<Item = (usize, &'v str)> + Clone,
    ) -> Result<Clearance, Held> {
        self.hear(values.filter(|(_, value)| !value.is_empty()), 0..self.required.len())
    }

    /// What this one value, or its lack, holds back of any record that has it.
    pub fn objection_to_value(&self, key: usize, value: &str) -> Option<Why> {
        let values = Some((key, value)).filter(|_| !value.is_empty()).into_iter();
        match self.hear(values, self.fields[key].requirements.iter().copied()) {
            Ok(Clearance { guards, values }) => guards.into_iter().map(|(_, held)| held).chain(values).next(),
            Err(held) => Some(held),
        }
        .map(|held| held.why)
    }

    fn hear<'v>(
        &self,
        values: impl Iterator<Item = (usize, &'v str)> + Clone,
        requirements: impl Iterator<Item = usize>,
    ) -> Result<Clearance, Held> {
        let mut hearing = Hearing { clearance: Clearance::whole(), doubt: None, met: Vec::new() };
        for (key, value) in values.clone() {
            let field = &self.fields[key];
            if self.hear_owner(field, value, &mut hearing)? {
                continue;
            }
            if let Some((flag, subject)) = &field.flag {
                let is_its_subject =
                    |(other, _): (usize, &str)| other != key && subject.has_field(&self.fields[other].name);
                let is_of_record = field.may_be_of_record && !values.clone().any(is_its_subject);
                let subject = if is_of_record { &Subject::Record } else { subject };
                hearing.hear_answer(flag.answer(value), subject, field, value)?;
            }
            self.read_value(field, value, &mut hearing);
        }
        for at in requirements.filter(|at| !hearing.met.contains(at)) {
            let required = &self.required[at];
            let own = values.clone().find(|(key, _)| self.fields[*key].requirements.contains(&at));
            let held = |why| Held::new(why, required.name, own.map_or("", |(_, value)| value));
            match &required.subject {
                _ if own.is_none() && required.wanted.contains("") => {}
                Subject::Record => return Err(held(required.why)),
                part => hearing.clearance.guards.push((part.clone(), held(Why::Guarded))),
            }
        }
        hearing.doubt.map_or(Ok(hearing.clearance), Err)
    }

    /// Returns whether the owner has spoken of the value, which leaves nothing to guess.
    fn hear_owner(&self, field: &FieldRules, value: &str, hearing: &mut Hearing) -> Result<bool, Held> {
        let lists = [&field.held, &field.public, &field.hidden];
        if field.requirements.is_empty() && lists.iter().all(|list| list.is_empty()) {
            return Ok(false);
        }
        let own = comparable(value);
        let mut parts = value.split(SEPARATORS).filter(|part| !part.trim().is_empty());
        if field.held.contains(&own) || parts.any(|part| field.held.contains(&comparable(part))) {
            return Err(Held::new(Why::HeldByOwner, &field.name, value));
        }
        let meets = |at: &&usize| {
            let Required { why, wanted, .. } = &self.required[**at];
            *why != Why::NotChosen || wanted.contains(&own)
        };
        hearing.met.extend(field.requirements.iter().filter(meets));
        if field.hidden.contains(&own) {
            let held = |why| Held::new(why, &field.name, value);
            hearing.clearance.values.push(held(Why::HiddenValue));
            match &field.flag {
                Some((_, Subject::Record)) => return Ok(false),
                Some((_, part)) => hearing.clearance.guards.push((part.clone(), held(Why::Guarded))),
                None => {}
            }
            return Ok(true);
        }
        Ok(field.public.contains(&own))
    }

    fn read_value(&self, field: &FieldRules, value: &str, hearing: &mut Hearing) {
        if !field.reads_notes {
            return;
        }
        let note = note_in(value);
        if note == Some(Note::Instruction) && field.flag.is_none() && !self.rules.wants_all_rows {
            hearing.doubt.get_or_insert_with(|| Held::new(Why::Instruction, &field.name, value));
        } else if note.is_some()
            || (field.reads_contacts && has_contact(value))
            || (field.reads_stores && names_a_store(value))
        {
            hearing.clearance.values.push(Held::new(Why::PrivateValue, &field.name, value));
        }
    }

    /// Why a part of a record, such as one of its pictures or people, must go. `values` are the part's own.
    pub fn objection_to_part<'v>(&self, values: impl Iterator<Item = (usize, &'v str)>) -> Option<Held> {
        let objection = |(key, value): (usize, &str)| {
            let field = &self.fields[key];
            let speaks_for_part = |(_, subject): &&(Flag, Subject)| {
                matches!(subject, Subject::Record | Subject::Pictures) || field.may_be_of_record
            };
            let answer = field.flag.as_ref().filter(speaks_for_part).map(|(flag, _)| flag.answer(value));
            let why = match answer {
                Some(Answer::Withheld) => Why::Guarded,
                Some(Answer::Unknown) if field.hidden.contains(&comparable(value)) => Why::Guarded,
                Some(Answer::Unknown) => Why::GuardedInDoubt,
                _ if field.is_role && is_private_role(value) => Why::PrivateRole,
                _ => return None,
            };
            (!field.public.contains(&comparable(value))).then(|| Held::new(why, &field.name, value))
        };
        values.filter(|(_, value)| !value.is_empty()).find_map(objection)
    }

    /// As [`Self::objection_to_part`], for an object inside a record. Its fields are known by their own keys.
    pub fn objection_to_object(&mut self, part: &Map<String, Value>) -> Option<Held> {
        let mut values = Vec::new();
        for (name, value) in part {
            let text = match value {
                Value::Bool(true) => "true",
                Value::Bool(false) => "false",
                Value::Number(number) if number.as_u64() == Some(1) => "1",
                Value::Number(number) if number.as_u64() == Some(0) => "0",
                Value::String(text) => text.trim(),
                _ => continue,
            };
            let key = self.key(name, "");
            let field = &self.fields[key];
            values.extend((field.flag.is_some() || field.is_role).then_some((key, text)));
        }
        self.objection_to_part(values.into_iter())
            .or_else(|| marked_kind(part).filter(|_| self.rules.reads_values))
    }

    /// Whether the owner has said that this text may be published.
    pub(super) fn allows(&self, text: &str) -> bool {
        let text = comparable(text);
        self.rules.public_values.values().flatten().any(|value| comparable(value) == text)
    }
}

/// As `"type": "internal"` is beside a note, and is not beside a measurement.
fn marked_kind(part: &Map<String, Value>) -> Option<Held> {
    let (name, kind) = part.iter().find(|(name, _)| KIND_FIELDS.has(name))?;
    let is_measure = |value: &Value| {
        value.is_number() || value.as_str().is_some_and(|text| text.starts_with(char::is_numeric))
    };
    let is_prose =
        |value: &Value| value.as_str().is_some_and(|text| text.contains(' ')) && !is_measure(value);
    let kind = kind.as_str().filter(|kind| is_only_a_mark(kind))?;
    part.values().any(is_prose).then(|| Held::new(Why::Guarded, name, kind))
}

impl Hearing {
    fn hear_answer(
        &mut self,
        answer: Answer,
        subject: &Subject,
        field: &FieldRules,
        value: &str,
    ) -> Result<(), Held> {
        let held = |why| Held::new(why, &field.name, value);
        match (answer, subject) {
            (Answer::Public, _) => {}
            (Answer::Withheld, Subject::Record) => return Err(held(Why::Flagged)),
            (Answer::Unknown, Subject::Record) => {
                _ = self.doubt.get_or_insert_with(|| held(Why::UnknownAnswer))
            }
            (Answer::Withheld, part) => self.clearance.guards.push((part.clone(), held(Why::Guarded))),
            (Answer::Unknown, part) => self.clearance.guards.push((part.clone(), held(Why::GuardedInDoubt))),
        }
        Ok(())
    }
}
