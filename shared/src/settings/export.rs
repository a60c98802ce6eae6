//! `[export]`: how to read a collection file. Whatever is left unsaid is guessed.

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use serde::Deserialize;

use super::columns::Columns;
use super::rules::{ByColumn, FlagSetting, PublicRows, StatedRules};
use super::values;
use crate::roles::Role;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ExportConfig {
    id: Option<Columns>,
    number: Option<Columns>,
    title: Option<Columns>,
    maker: Option<Columns>,
    date: Option<Columns>,
    #[serde(rename = "type")]
    item_type: Option<Columns>,
    subjects: Option<Columns>,
    picture: Option<Columns>,
    sound: Option<Columns>,
    video: Option<Columns>,
    link: Option<Columns>,
    /// The columns of the first and the last year.
    pub years: Option<Columns>,
    /// Columns that say how each maker stands to the work.
    pub qualifiers: Option<Columns>,
    pub alt_text: Option<Columns>,
    pub rights: Option<Columns>,
    /// Columns in which a yes means that the work is in the public domain.
    pub public_domain: Option<Columns>,
    /// Columns that can cover a record's pictures until the visitor asks.
    pub cover: Option<Columns>,
    pub fields: Option<Columns>,
    pub facets: Option<Columns>,
    /// Columns whose values are taken out wherever a record repeats them.
    pub hide_fields: Vec<String>,
    /// Every column that the plan has seen. Any other is withheld.
    pub columns: Option<Columns>,
    /// Columns whose place in the plan is still a guess.
    pub unconfirmed: Columns,

    pub flags: BTreeMap<String, FlagSetting>,
    pub guards: ByColumn,
    pub public_rows: Option<PublicRows>,
    pub hold_rows: ByColumn,
    pub public_values: ByColumn,
    pub hide_values: ByColumn,

    #[serde(deserialize_with = "values::picture_url")]
    pub picture_url: Option<String>,
    #[serde(deserialize_with = "values::charset")]
    pub encoding: Option<&'static Encoding>,
    /// A LAKE schema: its API's root, or a file.
    pub schema: Option<String>,
    pub sheet: Option<String>,
    /// The key of the profile to read it by, or "none".
    pub system: Option<String>,
    /// The element or the path that is a record.
    pub record: Option<String>,
    pub separator: Option<Separator>,
    /// The language to prefer where a record has several.
    pub language: Option<String>,
    /// By language, the column that translates each column.
    pub translations: Option<BTreeMap<String, BTreeMap<String, String>>>,
    /// Those of `[site]`.
    #[serde(skip)]
    pub languages: Vec<String>,
}

/// What parts a cell's values. An empty one parts nothing.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "a text such as \";\", or a table with one for each column")]
#[non_exhaustive]
pub enum Separator {
    Everywhere(String),
    ByColumn(BTreeMap<String, String>),
}

impl ExportConfig {
    pub fn rules(&self) -> StatedRules<'_> {
        let Self { flags, guards, public_rows, hold_rows, public_values, hide_values, .. } = self;
        StatedRules {
            flags,
            guards,
            public_rows: public_rows.as_ref(),
            hold_rows,
            public_values,
            hide_values,
        }
    }

    /// Whether it names any column, and so may have been written for other names than the guess would use.
    pub fn names_columns(&self) -> bool {
        self.fields.is_some() || Role::ALL.iter().any(|role| self.columns(*role).is_some())
    }

    pub fn set_columns(&mut self, role: Role, columns: Columns) {
        let own = match role {
            Role::Id => &mut self.id,
            Role::Number => &mut self.number,
            Role::Title => &mut self.title,
            Role::Maker => &mut self.maker,
            Role::Date => &mut self.date,
            Role::Type => &mut self.item_type,
            Role::Subjects => &mut self.subjects,
            Role::Picture => &mut self.picture,
            Role::Sound => &mut self.sound,
            Role::Video => &mut self.video,
            Role::Link => &mut self.link,
        };
        *own = Some(columns);
    }

    pub fn columns(&self, role: Role) -> Option<&Columns> {
        match role {
            Role::Id => &self.id,
            Role::Number => &self.number,
            Role::Title => &self.title,
            Role::Maker => &self.maker,
            Role::Date => &self.date,
            Role::Type => &self.item_type,
            Role::Subjects => &self.subjects,
            Role::Picture => &self.picture,
            Role::Sound => &self.sound,
            Role::Video => &self.video,
            Role::Link => &self.link,
        }
        .as_ref()
    }
}
