//! Text that the owner gives once, or once for each language.

use std::fmt;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::reading::is_same_language;

#[derive(Clone, Debug)]
pub(crate) enum Wording {
    ForAll(String),
    /// Each text after its language's tag.
    ByLanguage(Vec<(String, String)>),
}

impl Default for Wording {
    fn default() -> Self {
        Self::ForAll(String::new())
    }
}

impl Wording {
    /// The whole tag is tried first, and then its language alone.
    pub(crate) fn get(&self, lang: &str) -> Option<&str> {
        match self {
            Self::ForAll(text) => Some(text),
            Self::ByLanguage(texts) => {
                let exact = texts.iter().find(|(tag, _)| tag.eq_ignore_ascii_case(lang));
                let near = || texts.iter().find(|(tag, _)| is_same_language(tag, lang));
                exact.or_else(near).map(|(_, text)| text.as_str())
            }
        }
    }

    /// In `lang`, or else in `first`, or else in any language.
    pub(crate) fn nearest(&self, lang: &str, first: &str) -> &str {
        self.get(lang).or_else(|| self.get(first)).or_else(|| self.texts().next()).unwrap_or_default()
    }

    pub(crate) fn texts(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        match self {
            Self::ForAll(text) => Box::new([text.as_str()].into_iter()),
            Self::ByLanguage(texts) => Box::new(texts.iter().map(|(_, text)| text.as_str())),
        }
    }

    pub(crate) fn has_a_blank(&self) -> bool {
        self.texts().any(|text| text.trim().is_empty())
    }
}

impl<'de> Deserialize<'de> for Wording {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(WordingVisitor)
    }
}

struct WordingVisitor;

impl<'de> Visitor<'de> for WordingVisitor {
    type Value = Wording;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("text in quotes, or text for each language, such as { en = \"Size\", cy = \"Maint\" }")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Wording, E> {
        Ok(Wording::ForAll(text.into()))
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Wording, M::Error> {
        let mut texts = Vec::new();
        while let Some((tag, text)) = map.next_entry::<String, String>()? {
            if !is_language_tag(&tag) {
                return Err(Error::custom(format!(
                    "\"{tag}\" is not a language tag, such as en or pt-BR; a name with a dot in it needs quotes"
                )));
            }
            texts.push((tag, text));
        }
        match texts.is_empty() {
            true => Err(Error::invalid_length(0, &self)),
            false => Ok(Wording::ByLanguage(texts)),
        }
    }
}

pub(super) fn is_language_tag(tag: &str) -> bool {
    let is_subtag =
        |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric());
    let starts_well = tag.split('-').next().is_some_and(|language| (2..=3).contains(&language.len()));
    starts_well && tag.split('-').all(is_subtag)
}
