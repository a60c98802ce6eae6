//! An item's text in the collection's further languages.

use serde::{Deserialize, Serialize};

use crate::{AltText, Field, Item};

/// The language of each part that is not in the language of the rest. Each is a tag, or empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Langs {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub title: String,
    #[serde(rename = "type", skip_serializing_if = "String::is_empty")]
    pub item_type: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub subjects: String,
}

/// Only what the record has in this language. A field has the name of the item's own field that it translates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Translation {
    pub lang: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub title: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub maker: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub date: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub subjects: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fields: Vec<Field>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alt_texts: Vec<AltText>,
}

impl Langs {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Item {
    /// As it reads in `lang`. What it lacks in that language stays as it is, marked as being in `first`.
    pub fn in_language(&self, lang: &str, first: &str) -> Self {
        let mut item = Self { translations: Vec::new(), ..self.clone() };
        let none = Translation::default();
        let own = self.translations.iter().find(|own| own.lang == lang).unwrap_or(&none);
        let mark = |tag: &mut String, is_translated: bool, has_text: bool| {
            let written_in = if tag.is_empty() { first } else { tag.as_str() };
            let is_foreign = has_text && !is_translated && written_in != lang;
            *tag = if is_foreign { written_in.to_owned() } else { String::new() };
        };

        mark(&mut item.langs.title, replace_text(&mut item.title, &own.title), !self.title.is_empty());
        replace_text(&mut item.maker, &own.maker);
        replace_text(&mut item.date, &own.date);
        if let [leading, rest @ ..] = own.types.as_slice() {
            item.item_type.clone_from(leading);
            item.types = if rest.is_empty() { Vec::new() } else { own.types.clone() };
        }
        mark(&mut item.langs.item_type, !own.types.is_empty(), !self.item_type.is_empty());
        if !own.subjects.is_empty() {
            item.subjects.clone_from(&own.subjects);
        }
        mark(&mut item.langs.subjects, !own.subjects.is_empty(), !self.subjects.is_empty());
        for field in &mut item.fields {
            let translated = own.fields.iter().find(|own| own.name == field.name);
            if let Some(translated) = translated {
                field.values.clone_from(&translated.values);
                replace_text(&mut field.label, &translated.label);
            }
            mark(&mut field.lang, translated.is_some(), true);
        }
        for alt in &mut item.alt_texts {
            let translated = own.alt_texts.iter().find(|own| own.id == alt.id);
            translated.into_iter().for_each(|translated| alt.text.clone_from(&translated.text));
        }
        item
    }
}

/// Returns whether there was a translation.
fn replace_text(text: &mut String, translation: &str) -> bool {
    if !translation.is_empty() {
        translation.clone_into(text);
    }
    !translation.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_record_lacks_in_a_language_falls_back_and_is_marked() {
        let field = |name: &str, value: &str| Field::new(name, name, vec![value.into()]);
        let welsh = Translation {
            lang: "cy".into(),
            title: "Jwg".into(),
            fields: vec![field("medium", "Clai")],
            ..Translation::default()
        };
        let only_welsh = Field { lang: "cy".into(), ..field("mark", "Draig") };
        let item = Item {
            title: "Jug".into(),
            item_type: "Pottery".into(),
            fields: vec![field("medium", "Clay"), field("note", "Chipped"), only_welsh],
            translations: vec![welsh],
            ..Item::default()
        };
        let read = |item: Item| {
            let fields = item.fields.iter().map(|field| format!("{}/{}", field.values[0], field.lang));
            let own = [item.title + "/" + &item.langs.title, item.item_type + "/" + &item.langs.item_type];
            own.into_iter().chain(fields).collect::<Vec<_>>()
        };
        assert_eq!(
            read(item.in_language("cy", "en")),
            ["Jwg/", "Pottery/en", "Clai/", "Chipped/en", "Draig/"]
        );
        assert_eq!(read(item.in_language("en", "en")), ["Jug/", "Pottery/", "Clay/", "Chipped/", "Draig/cy"]);
    }
}
