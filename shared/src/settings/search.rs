//! `[search]`: how a built index reads what visitors type.

use serde::{Deserialize, Deserializer};

use crate::language::Language;
use crate::limits;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct SearchConfig {
    /// Absent: told from the records.
    #[serde(deserialize_with = "language")]
    pub language: Option<Language>,
    /// Groups of words or phrases that find each other.
    #[serde(deserialize_with = "synonyms")]
    pub synonyms: Vec<Vec<String>>,
    pub related_words: bool,
}

impl Default for SearchConfig {
    fn default() -> Self {
        Self { language: None, synonyms: Vec::new(), related_words: true }
    }
}

fn language<'de, D: Deserializer<'de>>(value: D) -> Result<Option<Language>, D::Error> {
    let codes = || Language::ALL.map(|language| language.code).join(", ");
    let known = Language::named(&String::deserialize(value)?);
    known.map(Some).ok_or_else(|| serde::de::Error::custom(format!("this is one of {}", codes())))
}

fn synonyms<'de, D: Deserializer<'de>>(value: D) -> Result<Vec<Vec<String>>, D::Error> {
    let groups = Vec::<Vec<String>>::deserialize(value)?;
    match groups.iter().map(Vec::len).sum::<usize>() <= limits::SYNONYMS {
        true => Ok(groups),
        false => Err(serde::de::Error::custom("there are more than 2,000 synonyms, which is the limit")),
    }
}
