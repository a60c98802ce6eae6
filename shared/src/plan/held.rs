//! What a plan held back, and why. It is for the owner, and never for a visitor.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::Item;

pub type Verdict = Result<Published, Withheld>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Why {
    /// A flag says that the record is not public.
    Flagged,
    /// A flag gives an answer that is not known.
    UnknownAnswer,
    /// By `hold_rows`.
    HeldByOwner,
    /// By `public_rows`.
    NotChosen,
    /// Some other field says to keep the record off the web.
    Instruction,
    /// The title holds what must not be shown, and only the owner may cut a title.
    SecretInTitle,
    /// A flag holds back some fields, or the pictures.
    Guarded,
    /// Such a flag gives an answer that is not known.
    GuardedInDoubt,
    /// One value is marked as being for staff, or gives a way to reach a person.
    PrivateValue,
    /// By `hide_values`.
    HiddenValue,
    /// A part of the record, such as one of its people, has a private role.
    PrivateRole,
    /// A value named a withheld record.
    Mention,
}

impl Why {
    /// Whether the whole record is withheld, and not only a part.
    pub fn withholds_record(self) -> bool {
        use Why::*;
        matches!(self, Flagged | UnknownAnswer | HeldByOwner | NotChosen | Instruction | SecretInTitle)
    }
}

/// The field and the value that decided.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Held {
    pub why: Why,
    pub field: String,
    pub value: String,
}

impl Held {
    pub(super) fn new(why: Why, field: &str, value: &str) -> Self {
        Self { why, field: field.to_owned(), value: value.to_owned() }
    }
}

/// What another record could know a record by.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Names {
    pub id: String,
    pub number: String,
    pub title: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub translated_titles: Vec<String>,
    /// Its other values, which a record that lists it may repeat.
    pub details: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Published {
    pub item: Item,
    /// The parts that it lacks.
    pub held: Vec<Held>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Withheld {
    pub held: Held,
    pub names: Box<Names>,
}

/// All that was held back of a run of records.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeldBack {
    pub records: Vec<Withheld>,
    /// Each after the names of the record that was published without it.
    pub parts: Vec<(Names, Held)>,
    /// The fields that were left out for looking private.
    #[serde(default)]
    pub suspected_fields: BTreeSet<String>,
    /// The name and label of every field that any record had.
    #[serde(default)]
    pub fields_seen: BTreeSet<String>,
}

impl HeldBack {
    /// Notes what the verdict held back, and gives its item if it has one.
    pub fn note(&mut self, verdict: Verdict) -> Option<Item> {
        let Published { item, held } = verdict.map_err(|withheld| self.records.push(withheld)).ok()?;
        self.note_parts(&item, held);
        Some(item)
    }

    pub fn note_parts(&mut self, item: &Item, held: Vec<Held>) {
        let names = || Names { id: item.id.clone(), number: item.number.clone(), ..Names::default() };
        self.parts.extend(held.into_iter().map(|held| (names(), held)));
    }

    /// For records that have since been read again.
    pub fn forget(&mut self, has_id: impl Fn(&str) -> bool) {
        self.records.retain(|withheld| !has_id(&withheld.names.id));
        self.parts.retain(|(names, _)| !has_id(&names.id));
    }

    pub fn extend(&mut self, other: Self) {
        self.records.extend(other.records);
        self.parts.extend(other.parts);
        self.suspected_fields.extend(other.suspected_fields);
        self.fields_seen.extend(other.fields_seen);
    }
}
