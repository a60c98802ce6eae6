//! A record on its way to being an item.

use super::record::Record;
use super::standings::Standing;
use crate::Field;
use crate::roles::Role;

pub(super) struct MappedField {
    pub field: Field,
    pub standing: Standing,
    pub jobs: Vec<Role>,
    /// Whether it stays among the fields, whatever its jobs.
    pub is_also_shown: bool,
}

pub(super) struct Mapped {
    /// With no fields of its own.
    pub record: Record,
    pub fields: Vec<MappedField>,
}

impl MappedField {
    pub fn is_seen(&self) -> bool {
        self.standing == Standing::Public || !self.jobs.is_empty()
    }

    pub fn does(&self, job: Role) -> bool {
        self.jobs.contains(&job)
    }
}

impl Mapped {
    /// The value that does a job, after its field's name.
    pub fn doing(&self, job: Role) -> Option<(&str, &str)> {
        let field = &self.fields.iter().find(|mapped| mapped.does(job))?.field;
        Some((&field.name, field.values.first()?))
    }

    pub fn title(&self) -> (&str, &str) {
        self.doing(Role::Title).unwrap_or((Role::Title.key(), &self.record.title))
    }
}
