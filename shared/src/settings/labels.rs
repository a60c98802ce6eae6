//! `[labels]`: what the owner calls a field or a facet, in each language.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::wording::Wording;
use crate::reading::is_same_language;

/// A column for each language, which the first line names. A slash parts a label from others that mean the same.
const USUAL: &str = include_str!("usual-labels.txt");

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Labels {
    /// By [`key_of`] a name or a label.
    own: BTreeMap<String, Wording>,
    translates_usual: bool,
}

impl Labels {
    /// For a build in several languages: these, and then the usual translation of a usual label.
    pub fn with_usual(&self) -> Self {
        Self { translates_usual: true, ..self.clone() }
    }

    pub fn is_empty(&self) -> bool {
        self.own.is_empty() && !self.translates_usual
    }

    /// What a field or a facet is called in `lang`, if anything here says.
    pub fn of(&self, name: &str, label: &str, lang: &str) -> Option<String> {
        let usual = |label: &str| usual(label, lang).filter(|_| self.translates_usual);
        match self.own.get(&key_of(name)).or_else(|| self.own.get(&key_of(label))) {
            Some(Wording::ForAll(own)) => usual(own).or_else(|| Some(own.clone())),
            Some(own) => own.get(lang).map(String::from).or_else(|| usual(label)),
            None => usual(label),
        }
    }
}

/// One for `credit_line`, `creditLine` and "Credit line".
fn key_of(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A label that is already in `lang` stays as it is written.
fn usual(label: &str, lang: &str) -> Option<String> {
    static ROWS: LazyLock<Vec<Vec<&str>>> =
        LazyLock::new(|| USUAL.lines().map(|line| line.split(" | ").collect()).collect());
    let (languages, rows) = ROWS.split_first()?;
    let column = languages.iter().position(|own| is_same_language(own, lang))?;
    let key = key_of(label);
    let has_it = |cell: &&str| cell.split('/').any(|form| key_of(form) == key);
    if rows.iter().any(|row| has_it(&row[column])) {
        return Some(label.into());
    }
    rows.iter().find(|row| row.iter().any(has_it))?[column].split('/').next().map(String::from)
}

impl<'de> Deserialize<'de> for Labels {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut own = BTreeMap::new();
        for (name, wording) in BTreeMap::<String, Wording>::deserialize(input)? {
            let key = key_of(&name);
            if key.is_empty() {
                return Err(Error::custom(format!("\"{name}\" has no letter or digit, so names no field")));
            } else if wording.has_a_blank() {
                return Err(Error::custom(format!(
                    "the label of \"{name}\" is empty; to hide a field, list it in hide_fields"
                )));
            } else if own.insert(key, wording).is_some() {
                return Err(Error::custom(format!("\"{name}\" is labelled twice: keep one")));
            }
        }
        Ok(Self { own, translates_usual: false })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels() -> Labels {
        let text = "medium = 'Materials'\n'Credit line' = 'Thanks to'\ndimensions = { en = 'Size', cy-GB = 'Maint' }";
        toml::from_str(text).unwrap()
    }

    #[test]
    fn the_owner_relabels_by_name_or_label_and_by_language() {
        let of = |name, label, lang| labels().of(name, label, lang);
        assert_eq!(of("Medium", "Stuff", "").as_deref(), Some("Materials"));
        assert_eq!(of("f12", "creditLine", "cy").as_deref(), Some("Thanks to"));
        assert_eq!(of("medium", "Credit line", "en").as_deref(), Some("Materials"));
        assert_eq!(of("dimensions", "Dimensions", "cy").as_deref(), Some("Maint"));
        assert_eq!(of("dimensions", "Dimensions", "EN-gb").as_deref(), Some("Size"));
        assert_eq!([of("dimensions", "Dimensions", "de"), of("text", "Description", "cy")], [None, None]);
    }

    #[test]
    fn usual_labels_are_translated_from_any_language_where_the_owner_is_silent() {
        let of = |label, lang| labels().with_usual().of("", label, lang);
        for (label, lang, expected) in [
            ("Description", "cy", "Disgrifiad"),
            ("Disgrifiad", "en", "Description"),
            ("Accession number", "en", "Accession number"),
            ("Accession number", "de-CH", "Inventarnummer"),
            ("Dimensions", "cy", "Maint"),
            ("Dimensions", "de", "Maße"),
            ("Medium", "cy", "Deunyddiau"),
            ("Credit line", "cy", "Thanks to"),
        ] {
            assert_eq!(of(label, lang).as_deref(), Some(expected), "{label} in {lang}");
        }
        assert_eq!([of("Glaze", "cy"), of("Description", "sv"), of("", "en")], [None, None, None]);
    }

    #[test]
    fn every_usual_label_is_in_every_language() {
        let has_all = |line: &str| line.split(" | ").filter(|cell| !key_of(cell).is_empty()).count() == 7;
        assert_eq!(USUAL.lines().find(|line| !has_all(line)), None);
    }
}
