//! The order of the titles, by the language's own alphabet.

use icu_collator::options::{CollatorOptions, Strength};
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{Collator, CollatorPreferences};
use icu_locale_core::Locale;
use rayon::prelude::*;
use vitrine_shared::Item;

use super::columns::Column;
use super::languages::Spoken;
use crate::alphabet::is_of_a_word;
use crate::text::fold;

/// Titles that are the same for so many characters are equal.
const COMPARED: usize = 200;

/// By place, each title's words with a space between them.
#[derive(Default)]
pub struct Titles(Vec<Box<str>>);

impl Titles {
    pub fn add(&mut self, items: &[Item]) {
        let words = |item: &Item| {
            let start = item
                .title
                .char_indices()
                .nth(COMPARED)
                .map_or(item.title.as_str(), |(end, _)| &item.title[..end]);
            start
                .split(|c| !is_of_a_word(c))
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join(" ")
                .into()
        };
        self.0.extend(items.iter().map(words));
    }

    /// A title's article is passed over, and numbers go by size. Untitled items are last. Equal titles share a rank.
    pub fn ranks(self, language: &Spoken) -> Column {
        let mut preferences =
            CollatorPreferences::from(Locale::try_from_str(&language.tag).unwrap_or(Locale::UNKNOWN));
        preferences.numeric_ordering = Some(CollationNumericOrdering::True);
        let mut options = CollatorOptions::default();
        options.strength = Some(Strength::Primary);
        let collator = Collator::try_new(preferences, options)
            .expect("the data is compiled in, and falls back to Unicode's order");
        let articles = language.rules.typed("articles");
        let key = |title: Box<str>| {
            let after_article =
                title.split_once(' ').filter(|(first, _)| articles.contains(&fold(first).as_str()));
            let mut key = Vec::new();
            let Ok(()) = collator.write_sort_key_to(after_article.map_or(&title, |(_, rest)| rest), &mut key);
            (title.is_empty(), key)
        };
        let keys: Vec<(bool, Vec<u8>)> = self.0.into_par_iter().map(key).collect();
        let mut places: Vec<u32> = (0..keys.len() as u32).collect();
        places.par_sort_unstable_by_key(|place| &keys[*place as usize]);
        let mut ranks = vec![0; keys.len()];
        for (equal, rank) in places.chunk_by(|a, b| keys[*a as usize] == keys[*b as usize]).zip(0..) {
            equal.iter().for_each(|place| ranks[*place as usize] = rank);
        }
        let mut column = Column::for_items(ranks.len());
        ranks.into_iter().for_each(|rank| column.push(&[rank]));
        column
    }
}
