//! Takes out the fields that are not public, and their values wherever the record repeats them.

use std::cell::LazyCell;
use std::collections::HashSet;

use super::mapped::{Mapped, MappedField};
use super::record::Record;
use super::secrets::{Secrecy, Secrets};
use super::standings::{Standing, Standings};
use crate::lake::Schema;
use crate::roles::Role;
use crate::{Media, Rights};

/// What is left. Its member is private, so only [`redact`] can make one.
pub(super) struct Public(Mapped);

impl Public {
    pub fn into_inner(self) -> Mapped {
        self.0
    }
}

/// Adds the values of the fields that are not public.
pub(super) fn add_secrets(mapped: &Mapped, secrets: &mut Secrets) {
    for MappedField { field, standing, .. } in mapped.fields.iter().filter(|mapped| !mapped.is_seen()) {
        secrets.add(field, if *standing == Standing::Barred { Secrecy::Hidden } else { Secrecy::Unlisted });
    }
}

/// `secrets` are those of the record in all its languages.
pub(super) fn redact(
    mapped: Mapped,
    secrets: &Secrets,
    standings: &Standings,
    schema: Option<&Schema>,
) -> Public {
    let Mapped { mut record, mut fields } = mapped;
    fields.retain(MappedField::is_seen);
    if standings.bars_subjects(schema) {
        record.subjects.clear();
        fields.retain(|mapped| !mapped.does(Role::Subjects));
    }
    if standings.bars_related(schema) {
        record.related.clear();
    }
    if standings.bars_rights(schema) {
        record.rights = Rights::default();
    }
    if let Some(schema) = schema {
        label(schema, &mut record, &mut fields);
    }
    if secrets.has_taken_any() {
        remove_from_fields(secrets, &mut fields);
        remove_from_fixed(secrets, &mut record, &fields);
        remove_unfounded_summary(&mut record, &fields);
    }
    Public(Mapped { record, fields })
}

fn label(schema: &Schema, record: &mut Record, fields: &mut [MappedField]) {
    record.types.iter_mut().for_each(|name| schema.label_type(name));
    for mapped in fields {
        schema.label_field(&mut mapped.field);
        if mapped.does(Role::Type) {
            mapped.field.values.iter_mut().for_each(|name| schema.label_type(name));
        }
    }
}

/// What the fields that passed say, which it would hide nothing to leave out elsewhere.
fn said_openly(fields: &[MappedField]) -> HashSet<&str> {
    let open = fields.iter().filter(|mapped| !mapped.does(Role::Subjects));
    open.flat_map(|mapped| &mapped.field.values).map(String::as_str).collect()
}

fn remove_from_fields(secrets: &Secrets, fields: &mut Vec<MappedField>) {
    for at in 0..fields.len() {
        let mut values = std::mem::take(&mut fields[at].field.values);
        match fields[at].jobs.first() {
            _ if fields[at].does(Role::Title) => {
                values.iter_mut().for_each(|value| secrets.cut_from_title(value))
            }
            Some(Role::Subjects) => {
                let open = said_openly(fields);
                values.retain(|value| !secrets.bars_name(value, open.contains(value.as_str())))
            }
            Some(Role::Picture | Role::Sound | Role::Video | Role::Link) => {
                values.retain(|link| !secrets.bars_link(link));
            }
            Some(Role::Date | Role::Number | Role::Id) => {
                values.iter_mut().for_each(|value| secrets.cut_words(value))
            }
            _ => values.iter_mut().for_each(|value| secrets.cut(value)),
        }
        values.retain(|value| !value.is_empty());
        fields[at].field.values = values;
    }
    fields.retain(|mapped| !mapped.field.values.is_empty());
}

fn remove_from_fixed(secrets: &Secrets, record: &mut Record, fields: &[MappedField]) {
    secrets.cut_from_title(&mut record.title);
    let title = &record.title;
    let open = LazyCell::new(|| said_openly(fields));
    let is_barred = |name: &str| secrets.bars_name(name, name == title || open.contains(name));
    record.subjects.retain(|subject| !is_barred(subject));
    record.related.retain(|other| !is_barred(&other.title) && !secrets.bars_link(&other.id));
    record.alt_texts.retain(|alt| !is_barred(&alt.text));
    record.types.retain(|name| !secrets.bars_name(name, true));
    record.related.iter_mut().for_each(|other| secrets.cut(&mut other.relation));

    record.cover.iter_mut().for_each(|cover| secrets.cut(&mut cover.reason));
    secrets.cut(&mut record.rights.label);
    for link in [&mut record.url, &mut record.rights.url] {
        if secrets.bars_link(link) {
            link.clear();
        }
    }
    let is_barred = |media: &Media| secrets.bars_link(&media.src);
    record.thumbnail.take_if(|thumbnail| is_barred(thumbnail));
    for list in [&mut record.images, &mut record.sounds, &mut record.videos, &mut record.downloads] {
        list.retain(|media| !is_barred(media));
    }
    record.downloads.iter_mut().for_each(|download| secrets.cut(&mut download.id));
    secrets.cut_from_reference(&mut record.reference);
}

/// A ready-made summary may come from a field that is now withheld, so it needs a public one behind it.
fn remove_unfounded_summary(record: &mut Record, fields: &[MappedField]) {
    let is_founded = |text: &str| {
        let values = || fields.iter().flat_map(|mapped| &mapped.field.values);
        // The parts are mostly in the order of their values, so each is first looked for after the last.
        let mut rest = values().peekable();
        text.split("; ").all(|part| {
            while rest.next_if(|value| !value.contains(part)).is_some() {}
            rest.peek().is_some() || values().any(|value| value.contains(part))
        })
    };
    let summary = &mut record.summary;
    if !is_founded(&summary.date) {
        summary.years = None;
    }
    for text in [&mut summary.maker, &mut summary.date, &mut summary.number] {
        if !is_founded(text) {
            text.clear();
        }
    }
}
