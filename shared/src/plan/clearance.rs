//! Leave to publish a record, less any parts that its own values hold back.

use super::flag_names::Subject;
use super::held::{Held, Why};
use super::mapped::{Mapped, MappedField};
use super::notes::{has_contact, is_only_a_mark, is_staff_note};
use super::secrets::{Secrecy, Secrets};
use crate::Field;
use crate::roles::Role;

/// Only a `Judge` gives one.
#[derive(Clone, Debug)]
pub struct Clearance {
    pub(super) guards: Vec<(Subject, Held)>,
    pub(super) values: Vec<Held>,
}

/// What a clearance took out of a record.
#[derive(Default)]
pub(super) struct Taken {
    pub secrets: Secrets,
    /// Only what the public would otherwise have seen.
    pub held: Vec<Held>,
    /// Whether the title cannot be shown as it is.
    pub spoils_title: bool,
}

impl Clearance {
    pub(super) fn whole() -> Self {
        Self { guards: Vec::new(), values: Vec::new() }
    }

    pub fn is_whole(&self) -> bool {
        self.guards.is_empty() && self.values.is_empty()
    }

    /// For a record that is made of several rows.
    pub fn narrow(&mut self, other: Self) {
        self.guards.extend(other.guards);
        self.values.extend(other.values);
    }

    /// The flag that holds back the pictures, if one does.
    pub fn guard_of_pictures(&self) -> Option<&Held> {
        self.guards.iter().find(|(subject, _)| *subject == Subject::Pictures).map(|(_, held)| held)
    }

    /// The flag that holds back this field, if one does.
    pub fn guard_of(&self, field: &str) -> Option<&Held> {
        self.guards.iter().find(|(subject, _)| subject.has_field(field)).map(|(_, held)| held)
    }

    pub fn holds_a_value_of(&self, field: &str) -> bool {
        self.values.iter().any(|held| held.field == field)
    }

    /// Forgets the values of fields that the record will not be given.
    pub fn retain_fields(&mut self, is_given: impl Fn(&str) -> bool) {
        self.values.retain(|held| is_given(&held.field));
    }

    /// What the other languages say in place of each value that is held back.
    pub(super) fn of_twins(&self, versions: &[Mapped]) -> Self {
        let mut twins = Self::whole();
        for (held, version) in self.values.iter().flat_map(|held| versions.iter().map(move |own| (held, own)))
        {
            let field = version.fields.iter().find(|own| own.field.name == held.field);
            let title = std::slice::from_ref(&version.record.title);
            let values = match field {
                Some(own) => &own.field.values[..],
                None if held.field == Role::Title.key() => title,
                None => &[],
            };
            // A version that has the value itself loses just that.
            if values.iter().any(|value| !is_part_of(held, value)) && !values.contains(&held.value) {
                twins.values.extend(values.iter().map(|value| Held::new(held.why, &held.field, value)));
            }
        }
        twins
    }

    pub(super) fn take_from(&self, mapped: &mut Mapped) -> Taken {
        let mut taken = Taken::default();
        for (subject, held) in &self.guards {
            let was_seen = match subject {
                Subject::Pictures => take_pictures(mapped),
                _ => take_fields(mapped, subject, held, &mut taken),
            };
            taken.held.extend(was_seen.then(|| held.clone()));
        }
        self.values.iter().for_each(|held| take_value(mapped, held, &mut taken));
        taken.spoils_title |= !self.is_whole() && taken.secrets.is_given_away_by(mapped.title().1);
        taken
    }
}

fn take_pictures(Mapped { record, fields }: &mut Mapped) -> bool {
    let is_picture = |mapped: &mut MappedField| mapped.does(Role::Picture);
    let had_fields = fields.extract_if(.., is_picture).count() > 0;
    let had_own = record.thumbnail.take().is_some() | !std::mem::take(&mut record.images).is_empty();
    record.alt_texts.clear();
    had_fields || had_own
}

fn take_fields(mapped: &mut Mapped, subject: &Subject, flag: &Held, taken: &mut Taken) -> bool {
    let is_guarded = |own: &MappedField| own.field.name != flag.field && subject.has_field(&own.field.name);
    let titles = mapped.fields.iter().filter(|own| own.does(Role::Title));
    taken.spoils_title |= titles.into_iter().any(is_guarded);
    let mut was_seen = false;
    for guarded in mapped.fields.iter_mut().filter(|own| is_guarded(own) && !own.does(Role::Title)) {
        taken.secrets.add(&guarded.field, Secrecy::Withheld);
        was_seen |= guarded.is_seen();
        // One that is not seen keeps its values, since the owner may have hidden them from the title too.
        if guarded.is_seen() {
            guarded.field.values.clear();
        }
    }
    was_seen
}

/// A cell may have been split or cleaned since it was judged.
fn is_part_of(held: &Held, value: &str) -> bool {
    held.value.contains(value) || is_staff_note(value)
}

fn take_value(mapped: &mut Mapped, held: &Held, taken: &mut Taken) {
    let is_owners = held.why == Why::HiddenValue;
    let title = mapped.title().1;
    if !is_owners && held.value == title && is_only_a_mark(title) {
        return;
    }
    taken.spoils_title |=
        !is_owners && (is_staff_note(title) || has_contact(title)) && !is_only_a_mark(title);
    for own in mapped.fields.iter_mut().filter(|own| own.field.name == held.field) {
        if !own.is_seen() && !is_owners {
            return;
        }
        if is_owners || !own.does(Role::Title) {
            own.field.values.retain(|value| !is_part_of(held, value));
        }
    }
    let secrecy = if is_owners { Secrecy::Hidden } else { Secrecy::Withheld };
    taken.secrets.add(&Field::new("", "", vec![held.value.clone()]), secrecy);
    taken.held.push(held.clone());
}
