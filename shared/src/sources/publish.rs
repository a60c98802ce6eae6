//! The one gate between a repository's record and a visitor.

use std::collections::HashMap;

use super::Repository;
use crate::http::public_link;
use crate::roles::Role;
use crate::{Field, Item};

const SUMMARY: [Role; 3] = [Role::Maker, Role::Date, Role::Number];

pub struct Publisher<'a> {
    source: &'a Repository<'a>,
    /// How well each field's name fits the summary's roles. A page repeats the same few names.
    fits: HashMap<String, [Option<usize>; 3]>,
}

impl<'a> Publisher<'a> {
    pub fn new(source: &'a Repository<'a>) -> Self {
        Self { source, fits: HashMap::new() }
    }

    pub fn publish(&mut self, item: &mut Item) {
        let Repository { config, schema, .. } = self.source;
        item.source.clone_from(&config.name);
        if !item.fields.is_empty() {
            // A title often repeats a field, and must not outlast it.
            let is_hidden = |field: &Field| !self.source.shows(&field.name, &field.label);
            let is_barred = |field: &Field| self.source.bars(&field.name, &field.label);
            if item.fields.iter().any(|field| is_barred(field) && field.values.contains(&item.title)) {
                item.title.clear();
            }
            item.fields.retain(|field| !is_hidden(field));
            // After hiding, so that a hidden maker does not come back as the summary.
            [item.maker, item.date, item.number] = self.summary(&item.fields);
        }
        if let Some(schema) = schema {
            schema.describe(item);
        }

        let safe = |link: &str| public_link(link, Some(&config.url)).map(String::from).unwrap_or_default();
        item.url = safe(&item.url);
        item.retain_media(|media| {
            media.src = safe(&media.src);
            !media.src.is_empty()
        });
    }

    fn summary(&mut self, fields: &[Field]) -> [String; 3] {
        let mut best: [Option<(usize, &Field)>; 3] = [None; 3];
        for field in fields {
            let fits = self.fits.get(&field.name).copied().unwrap_or_else(|| {
                let fits = SUMMARY.map(|role| role.fit(&field.name).or_else(|| role.fit(&field.label)));
                *self.fits.entry(field.name.clone()).or_insert(fits)
            });
            for (best, fit) in best.iter_mut().zip(fits) {
                if let Some(fit) = fit.filter(|fit| best.is_none_or(|(so_far, _)| *fit < so_far)) {
                    *best = Some((fit, field));
                }
            }
        }
        best.map(|best| best.map(|(_, field)| field.values.join("; ")).unwrap_or_default())
    }
}
