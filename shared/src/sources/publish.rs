//! The one gate between a repository's record and a visitor.

use std::collections::HashMap;

use crate::config::SourceConfig;
use crate::http::public_link;
use crate::roles::Role;
use crate::{Field, Item};

pub struct Publisher<'a> {
    config: &'a SourceConfig,
    /// How well each field's name fits maker and date. A page repeats the same few names.
    fits: HashMap<String, [Option<usize>; 2]>,
}

impl<'a> Publisher<'a> {
    pub fn new(config: &'a SourceConfig) -> Self {
        Self { config, fits: HashMap::new() }
    }

    pub fn publish(&mut self, item: &mut Item) {
        let config = self.config;
        item.source.clone_from(&config.name);
        item.fields.retain(|field| config.shows_field(&field.name, &field.label));
        // After hiding, so that a hidden maker does not come back as the summary.
        [item.maker, item.date] = self.summary(&item.fields);

        let safe = |link: &str| public_link(link, Some(&config.url)).map(String::from).unwrap_or_default();
        item.url = safe(&item.url);
        item.retain_media(|media| {
            media.src = safe(&media.src);
            !media.src.is_empty()
        });
    }

    fn summary(&mut self, fields: &[Field]) -> [String; 2] {
        let mut best: [Option<(usize, &Field)>; 2] = [None; 2];
        for field in fields {
            let fits = self.fits.get(&field.name).copied().unwrap_or_else(|| {
                let fits = [Role::Maker, Role::Date]
                    .map(|role| role.fit(&field.name).or_else(|| role.fit(&field.label)));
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
