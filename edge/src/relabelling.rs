//! Puts the owner's `[labels]` on a source's answers. That is done after the cache, which has one entry for all languages.

use serde::Serialize;
use serde::de::DeserializeOwned;
use vitrine_shared::config::Labels;
use vitrine_shared::{About, Facet, Item, Place, Results, Window};

use crate::question::{Flagged, Question, json};

#[derive(Clone, Copy)]
pub struct Relabelling<'a> {
    labels: &'a Labels,
    lang: &'a str,
}

impl<'a> Relabelling<'a> {
    pub fn new(labels: &'a Labels, lang: &'a str) -> Self {
        Self { labels, lang }
    }

    /// The answer to `question`, if there is anything to change in it.
    pub fn answer(self, question: &Question, answer: &[u8]) -> Option<Vec<u8>> {
        match question {
            _ if self.labels.is_empty() => None,
            Question::Behind(question) => self.answer(question, answer),
            Question::Search(_) => edited(answer, |results| self.results(results)),
            Question::Window(..) => edited(answer, |window: &mut Window<Item>| {
                window.places.iter_mut().filter_map(Place::held_mut).for_each(|item| self.item(item));
            }),
            Question::Item(_) | Question::ItemIn(..) => {
                edited(answer, |flagged: &mut Flagged<Item>| self.item(&mut flagged.answer))
            }
            Question::About(_) => {
                edited(answer, |flagged: &mut Flagged<About>| self.about(&mut flagged.answer))
            }
            Question::Facet { .. } => {
                edited(answer, |flagged: &mut Flagged<Facet>| self.facet(&mut flagged.answer))
            }
            Question::List(..) | Question::Suggest(_) => None,
        }
    }

    pub fn about(self, about: &mut About) {
        about.facets.iter_mut().for_each(|facet| self.change(&facet.name, &mut facet.label));
    }

    pub fn facet(self, facet: &mut Facet) {
        self.change(&facet.name, &mut facet.label);
    }

    fn results(self, results: &mut Results) {
        results.items.iter_mut().for_each(|item| self.item(item));
        results.facets.iter_mut().for_each(|facet| self.facet(facet));
    }

    fn item(self, item: &mut Item) {
        for field in &mut item.fields {
            let Some(label) = self.labels.of(&field.name, &field.label, self.lang) else { continue };
            let is_for_all = self.labels.of(&field.name, &field.label, "").is_some();
            field.label_lang = if is_for_all { String::new() } else { self.lang.into() };
            field.label = label;
        }
    }

    fn change(self, name: &str, label: &mut String) {
        if let Some(own) = self.labels.of(name, label, self.lang) {
            *label = own;
        }
    }
}

fn edited<T: DeserializeOwned + Serialize>(answer: &[u8], edit: impl FnOnce(&mut T)) -> Option<Vec<u8>> {
    let mut value = serde_json::from_slice(answer).ok()?;
    edit(&mut value);
    Some(json(&value))
}

#[cfg(test)]
mod tests {
    use vitrine_shared::config::Config;
    use vitrine_shared::sources::Reference;

    use super::*;

    #[test]
    fn an_answer_is_relabelled_in_the_language_asked_and_is_otherwise_the_same() {
        let labels = Config::parse("[labels]\nmedium = 'Made of'\nsize = { cy = 'Maint' }").unwrap().labels;
        let question = Question::Item(Reference { source: "art".into(), id: "1".into(), clues: Vec::new() });
        let answer = |medium: &str, size: &str| {
            let fields =
                format!(r#"{{"name":"MEDIUM","label":"{medium}","values":["Clay"]}},{{"name":"f2",{size}}}"#);
            format!(r#"{{"stale":false,"id":"1","title":"Jug","years":[1850,1851],"fields":[{fields}]}}"#)
        };
        let (english, welsh) =
            (r#""label":"Size","values":["9"]"#, r#""label":"Maint","values":["9"],"label_lang":"cy""#);
        let relabelled =
            |lang| Relabelling::new(&labels, lang).answer(&question, answer("Medium", english).as_bytes());
        assert_eq!(relabelled("en"), Some(answer("Made of", english).into_bytes()));
        assert_eq!(relabelled("cy"), Some(answer("Made of", welsh).into_bytes()));
    }
}
