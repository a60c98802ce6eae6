//! The collection as it reads in each language: records, labels, facets and the order of titles.

use vitrine_shared::Item;

use super::facets::Facets;
use super::files::FileSet;
use super::languages::Spoken;
use super::options::Options;
use super::records::Records;
use super::titles::Titles;
use crate::format::{FieldName, View};

pub struct Views(Vec<Parts>);

struct Parts {
    records: Records,
    facets: Facets,
    titles: Titles,
}

impl Views {
    pub fn new(count: usize, options: Options) -> Self {
        let parts = |_| Parts {
            records: Records::new(count),
            facets: Facets::new(options.facet_fields, options.facet_names),
            titles: Titles::default(),
        };
        Self((0..options.views()).map(parts).collect())
    }

    pub fn add(&mut self, items: &[Item], options: Options) {
        let [first, _, ..] = options.languages else { return self.0[0].add(items) };
        for (parts, tag) in self.0.iter_mut().zip(options.languages) {
            parts.add(&Vec::from_iter(items.iter().map(|item| item.in_language(tag, first))));
        }
    }

    pub fn oversized(&self) -> Vec<String> {
        self.0.iter().flat_map(|parts| parts.records.oversized.clone()).collect()
    }

    pub fn write(
        self,
        count: usize,
        languages: &[Spoken],
        options: Options,
        files: &mut FileSet,
    ) -> Vec<View> {
        let (first_fields, facet_names) = (self.0[0].records.fields.clone(), self.0[0].facets.names());
        let view = |(Parts { mut records, facets, titles }, language): (Parts, &Spoken)| {
            let relabel = |name: &str, label: &str| {
                options.label_of.and_then(|label_of| label_of(name, label, &language.tag))
            };
            let fields: Vec<FieldName> = records
                .fields
                .iter()
                .map(|field| {
                    let is_translated = |own: &&FieldName| {
                        own.name == field.name
                            && !first_fields
                                .iter()
                                .any(|first| first.name == own.name && first.label == own.label)
                    };
                    let translated = records
                        .fields
                        .iter()
                        .filter(|_| languages.len() > 1)
                        .find(is_translated)
                        .map(|own| own.label.clone());
                    match relabel(&field.name, translated.as_ref().unwrap_or(&field.label)).or(translated) {
                        Some(label) => FieldName { label, ..field.clone() },
                        None if language.tag == languages[0].tag => field.clone(),
                        None => FieldName { label_lang: languages[0].tag.clone(), ..field.clone() },
                    }
                })
                .collect();
            View {
                language: language.tag.clone(),
                rules: (!language.has_english_rules()).then(|| language.rules.rules()),
                cards: records.write(files),
                facets: facets.write(count, &facet_names, &fields, &relabel, files),
                title_ranks: titles.ranks(language).write(files),
                fields,
            }
        };
        self.0.into_iter().zip(languages).map(view).collect()
    }
}

impl Parts {
    fn add(&mut self, items: &[Item]) {
        rayon::join(|| self.records.add(items), || (self.facets.add(items), self.titles.add(items)));
    }
}
