//! `[export]`: how to read a collection file. Whatever is left unsaid is guessed.

use encoding_rs::Encoding;
use serde::Deserialize;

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
    pub fields: Option<Columns>,
    pub facets: Option<Columns>,
    /// Columns whose values are taken out wherever a record repeats them.
    pub hide_fields: Vec<String>,

    #[serde(deserialize_with = "values::picture_url")]
    pub picture_url: Option<String>,
    #[serde(deserialize_with = "values::charset")]
    pub encoding: Option<&'static Encoding>,
    /// A LAKE schema: its API's root, or a file.
    pub schema: Option<String>,
    pub sheet: Option<String>,
    /// The language to prefer where LIDO has several.
    pub language: Option<String>,
}

/// One column's name, or a list of them.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "OneOrMany")]
pub struct Columns(pub Vec<String>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "this is a column's name, or a list of names")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

impl From<OneOrMany> for Columns {
    fn from(names: OneOrMany) -> Self {
        match names {
            OneOrMany::One(name) => Self(vec![name]),
            OneOrMany::Many(names) => Self(names),
        }
    }
}

impl ExportConfig {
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
