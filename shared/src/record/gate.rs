//! Decides what is public. Nothing else does.

use super::found::Record;
use super::secrets::Secrets;
use crate::lake::Schema;
use crate::roles::Role;
use crate::settings::lists;
use crate::{Field, Media, Rights};

/// The names that hide what a format gives outside its fields.
const SUBJECTS: [&str; 2] = ["subjects", "subject"];
const RELATED: [&str; 3] = ["related", "related items", "relateditem"];

/// The owner's rules.
#[derive(Clone, Copy, Default)]
pub struct Gate<'a> {
    /// By name or label.
    pub hidden: &'a [String],
    /// An allow-list, by name alone. Each of the two errs towards showing less.
    pub shown: Option<&'a [String]>,
    /// Also an allow-list.
    pub schema: Option<&'a Schema>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Public,
    /// Not on an allow-list.
    Unlisted,
    /// Named as hidden.
    Barred,
}

impl Standing {
    /// An allow-list of fields need not name the title or the picture, if that is certainly what it is.
    pub fn allows(self, job: Role, is_certain: bool) -> bool {
        let needs_listing = matches!(job, Role::Maker | Role::Date | Role::Number | Role::Subjects);
        match self {
            Self::Public => true,
            Self::Unlisted => is_certain && !needs_listing,
            Self::Barred => false,
        }
    }
}

pub(super) struct MappedField {
    pub field: Field,
    pub standing: Standing,
    pub jobs: Vec<Role>,
    /// Whether it stays among the fields, whatever its jobs.
    pub is_also_shown: bool,
}

pub(super) struct Mapped {
    pub record: Record,
    pub fields: Vec<MappedField>,
}

/// What passed. Its member is private, so only [`Gate::pass`] can make one.
pub(super) struct Public(Mapped);

impl Public {
    pub fn into_inner(self) -> Mapped {
        self.0
    }
}

impl Gate<'_> {
    pub fn standing(&self, name: &str, label: &str) -> Standing {
        let described = self.schema.and_then(|schema| schema.property(name, label));
        let is_hidden = lists(self.hidden, name)
            || lists(self.hidden, label)
            || described.is_some_and(|property| lists(self.hidden, &property.label));
        if is_hidden || self.schema.is_some_and(|schema| schema.bars(name, label)) {
            return Standing::Barred;
        }
        let is_listed = self.shown.is_none_or(|shown| lists(shown, name));
        let is_described = self.schema.is_none() || described.is_some();
        if is_listed && is_described { Standing::Public } else { Standing::Unlisted }
    }

    pub fn bars_subjects(&self) -> bool {
        self.bars_any(&SUBJECTS)
    }

    pub fn bars_related(&self) -> bool {
        self.bars_any(&RELATED)
    }

    fn bars_any(&self, names: &[&str]) -> bool {
        let may_bar = !self.hidden.is_empty() || self.schema.is_some();
        may_bar && names.iter().any(|name| self.standing(name, name) == Standing::Barred)
    }

    pub(super) fn pass(&self, Mapped { mut record, mut fields }: Mapped) -> Public {
        let is_withheld =
            |mapped: &mut MappedField| mapped.standing != Standing::Public && mapped.jobs.is_empty();
        let withheld: Vec<MappedField> = fields.extract_if(.., is_withheld).collect();
        self.remove_named_parts(&mut record, &mut fields);
        if let Some(schema) = self.schema {
            label(schema, &mut record, &mut fields);
        }
        if !withheld.is_empty() {
            let mut secrets = Secrets::default();
            for MappedField { field, standing, .. } in &withheld {
                secrets.add(field, *standing == Standing::Barred);
            }
            remove_from_fields(&secrets, &mut fields);
            remove_from_fixed(&secrets, &mut record, &fields);
            remove_unfounded_summary(&mut record, &fields);
        }
        Public(Mapped { record, fields })
    }

    fn remove_named_parts(&self, record: &mut Record, fields: &mut Vec<MappedField>) {
        if self.bars_subjects() {
            record.subjects.clear();
            fields.retain(|mapped| !mapped.jobs.contains(&Role::Subjects));
        }
        if self.bars_related() {
            record.related.clear();
        }
        if self.bars_any(&["rights"]) {
            record.rights = Rights::default();
        }
    }
}

fn label(schema: &Schema, record: &mut Record, fields: &mut [MappedField]) {
    record.types.iter_mut().for_each(|name| schema.label_type(name));
    for mapped in fields {
        schema.label_field(&mut mapped.field);
        if mapped.jobs.contains(&Role::Type) {
            mapped.field.values.iter_mut().for_each(|name| schema.label_type(name));
        }
    }
}

/// Whether a field that passed says the same, so that leaving it out elsewhere would hide nothing.
fn is_said_openly(text: &str, fields: &[MappedField]) -> bool {
    let mut open = fields.iter().filter(|mapped| !mapped.jobs.contains(&Role::Subjects));
    open.any(|mapped| mapped.field.values.iter().any(|value| value == text))
}

fn remove_from_fields(secrets: &Secrets, fields: &mut Vec<MappedField>) {
    for at in 0..fields.len() {
        let mut values = std::mem::take(&mut fields[at].field.values);
        match fields[at].jobs.first() {
            Some(Role::Subjects) => {
                values.retain(|value| !secrets.bars_name(value, is_said_openly(value, fields)))
            }
            Some(Role::Picture | Role::Sound | Role::Video | Role::Link) => {
                values.retain(|link| !secrets.bars_link(link));
            }
            Some(Role::Date | Role::Number | Role::Id) => {
                values.iter_mut().for_each(|value| secrets.cut_words(value))
            }
            Some(Role::Title) => values.iter_mut().for_each(|value| secrets.cut_from_title(value)),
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
    let is_barred = |name: &str| secrets.bars_name(name, name == title || is_said_openly(name, fields));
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
        text.split("; ").all(|part| values().any(|value| value.contains(part)))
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
