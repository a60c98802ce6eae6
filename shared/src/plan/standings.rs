//! Which fields the public may see.

use crate::lake::Schema;
use crate::roles::Role;
use crate::settings::{SourceConfig, lists};

/// The names that hide what a format gives outside its fields.
const SUBJECTS: [&str; 2] = ["subjects", "subject"];
const RELATED: [&str; 3] = ["related", "related items", "relateditem"];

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

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Standings {
    pub hidden: Vec<String>,
    /// Whether `hidden` may give a label, and not only a name.
    pub hides_by_label: bool,
    /// An allow-list, by name alone. A schema is one too.
    pub shown: Option<Vec<String>>,
    /// Fields that the rules may read, and that are otherwise as if absent.
    pub unused: Vec<String>,
    /// If given, a field that looks private is left out unless it is one of these.
    pub vouched_for: Option<Vec<String>>,
    /// Whether that goes too for one that looks like the server's own.
    pub has_servers_fields: bool,
}

impl Standings {
    /// Every field that the owner has named.
    pub(crate) fn named_by(config: &SourceConfig) -> Vec<String> {
        let mapped =
            config.map.values().map(|names| &names.0).chain(&config.map.rights).chain([&config.map.cover]);
        mapped.chain(&config.show_fields).chain([&config.hide_fields]).flatten().cloned().collect()
    }

    pub fn of(&self, name: &str, label: &str, schema: Option<&Schema>) -> Standing {
        let described = schema.and_then(|schema| schema.property(name, label));
        let is_hidden = lists(&self.hidden, name)
            || (self.hides_by_label && lists(&self.hidden, label))
            || described.is_some_and(|property| lists(&self.hidden, &property.label));
        if is_hidden || schema.is_some_and(|schema| schema.bars(name, label)) {
            return Standing::Barred;
        }
        let is_listed = self.shown.as_ref().is_none_or(|shown| lists(shown, name));
        let is_described = schema.is_none() || described.is_some();
        if is_listed && is_described { Standing::Public } else { Standing::Unlisted }
    }

    pub fn bars_subjects(&self, schema: Option<&Schema>) -> bool {
        self.bars_any(&SUBJECTS, schema)
    }

    pub(crate) fn bars_related(&self, schema: Option<&Schema>) -> bool {
        self.bars_any(&RELATED, schema)
    }

    pub(crate) fn bars_rights(&self, schema: Option<&Schema>) -> bool {
        self.bars_any(&["rights"], schema)
    }

    fn bars_any(&self, names: &[&str], schema: Option<&Schema>) -> bool {
        let may_bar = !self.hidden.is_empty() || schema.is_some();
        may_bar && names.iter().any(|name| self.of(name, name, schema) == Standing::Barred)
    }
}
