//! `[source.map]`: the fields that do each job.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};

use serde::Deserialize;

use super::columns::Columns;
use crate::roles::Role;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "BTreeMap<Key, Columns>")]
pub struct Jobs {
    roles: BTreeMap<Role, Columns>,
    pub rights: Option<Vec<String>>,
    pub cover: Vec<String>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
enum Key {
    Role(Role),
    Rights,
    Cover,
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(key: String) -> Result<Self, String> {
        match (key.as_str(), Role::ALL.into_iter().find(|role| role.key() == key)) {
            (_, Some(role)) => Ok(Self::Role(role)),
            ("rights", _) => Ok(Self::Rights),
            ("cover", _) => Ok(Self::Cover),
            _ => {
                let roles = Role::ALL.map(Role::key).join(", ");
                Err(format!("unknown key `{key}`, expected one of {roles}, rights, cover"))
            }
        }
    }
}

impl From<BTreeMap<Key, Columns>> for Jobs {
    fn from(all: BTreeMap<Key, Columns>) -> Self {
        let mut jobs = Self::default();
        for (key, columns) in all {
            match key {
                Key::Role(role) => _ = jobs.roles.insert(role, columns),
                Key::Rights => jobs.rights = Some(columns.0),
                Key::Cover => jobs.cover = columns.0,
            }
        }
        jobs
    }
}

impl Jobs {
    pub fn is_empty(&self) -> bool {
        self.roles.is_empty() && self.rights.is_none() && self.cover.is_empty()
    }
}

impl Deref for Jobs {
    type Target = BTreeMap<Role, Columns>;

    fn deref(&self) -> &Self::Target {
        &self.roles
    }
}

impl DerefMut for Jobs {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.roles
    }
}
