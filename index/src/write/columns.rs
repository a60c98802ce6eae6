//! Files with one entry an item: years, pictures and the order of titles.

use rayon::prelude::*;
use vitrine_shared::Item;
use vitrine_shared::language::Language;

use super::{FileSet, pack};
use crate::format::FileId;
use crate::text::words;

/// Each by place.
#[derive(Default)]
pub struct Columns {
    years: Vec<Option<[i32; 2]>>,
    has_picture: Vec<bool>,
    title_keys: Vec<Box<str>>,
}

impl Columns {
    pub fn add(&mut self, items: &[Item]) {
        self.years.extend(items.iter().map(|item| item.years));
        self.has_picture.extend(items.iter().map(Item::has_picture));
        self.title_keys.par_extend(items.par_iter().map(|item| title_key(&item.title)));
    }

    pub fn write_years(&self, files: &mut FileSet) -> Option<([i32; 2], FileId)> {
        let range = self.years.iter().flatten().copied().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        let column: Vec<_> =
            self.years.iter().map(|years| years.map(|[first, last]| [first, last - first])).collect();
        Some((range, files.add(pack(&column))))
    }

    pub fn write_pictures(&self, files: &mut FileSet) -> Option<FileId> {
        let column = &self.has_picture;
        (column.contains(&true) && column.contains(&false)).then(|| files.add(pack(column)))
    }

    /// A title's article is passed over. Untitled items are last. Equal titles share a rank.
    pub fn write_title_ranks(&self, language: Language, files: &mut FileSet) -> FileId {
        let articles = language.typed("articles");
        let without_article = |key| {
            str::split_once(key, ' ')
                .filter(|(first, _)| articles.contains(first))
                .map_or(key, |(_, rest)| rest)
        };
        let keys: Vec<&str> = self.title_keys.iter().map(|key| without_article(key)).collect();
        let mut sorted: Vec<&str> = keys.iter().copied().filter(|key| !key.is_empty()).collect();
        sorted.par_sort_unstable();
        sorted.dedup();
        let rank = |key: &str| {
            if key.is_empty() { sorted.len() } else { sorted.partition_point(|other| *other < key) }
        };
        let ranks: Vec<u32> = keys.par_iter().map(|key| rank(key) as u32).collect();
        files.add(pack(&ranks))
    }
}

/// The folded words, with numbers in order of size.
fn title_key(title: &str) -> Box<str> {
    let padded = |word: String| {
        if word.bytes().all(|byte| byte.is_ascii_digit()) { format!("{word:0>12}") } else { word }
    };
    words(title).into_iter().map(padded).collect::<Vec<_>>().join(" ").into()
}
