//! Files with one entry an item: facets, years, pictures and the order of titles.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use vitrine_shared::{Item, limits, tidy};

use super::{FileSet, pack};
use crate::format::{FacetColumn, FacetFile, FileId};
use crate::text::words;

/// Facets beyond maker and type are counted for every search while together they are this small.
const EAGER_BYTES: usize = 6_000;

type Values<'a> = Box<dyn Fn(&Item) -> Vec<&str> + Sync + 'a>;

pub fn write_facets(items: &[Item], fields: &[String], files: &mut FileSet) -> Vec<FacetFile> {
    let mut facets: Vec<(String, String, Values)> = vec![
        ("type".into(), "Type".into(), Box::new(|item| vec![&item.item_type])),
        ("maker".into(), "Maker".into(), Box::new(|item| item.maker.split("; ").collect())),
        (
            "subjects".into(),
            "Subjects".into(),
            Box::new(|item| item.subjects.iter().map(String::as_str).collect()),
        ),
    ];
    for name in fields {
        let Some(field) = items.iter().flat_map(|item| &item.fields).find(|field| field.name == *name) else {
            continue;
        };
        let mut slug = words(&field.label).join("-");
        while slug.is_empty() || facets.iter().any(|(taken, ..)| *taken == slug) {
            slug.push('_');
        }
        let values: Values = Box::new(move |item| {
            item.fields
                .iter()
                .filter(|field| field.name == *name)
                .flat_map(|field| &field.values)
                .map(String::as_str)
                .collect()
        });
        facets.push((slug, field.label.clone(), values));
    }

    let columns: Vec<Option<Vec<u8>>> =
        facets.par_iter().map(|(.., values)| column(items, values).map(|column| pack(&column))).collect();
    let mut budget = EAGER_BYTES;
    let file = |((name, label, _), column): ((String, String, Values), Option<Vec<u8>>)| {
        let column = column?;
        let cost = if name == "type" || name == "maker" { 0 } else { column.len() };
        let is_eager = budget.checked_sub(cost).inspect(|left| budget = *left).is_some();
        Some(FacetFile { name, label, file: files.add(column), is_eager })
    };
    facets.into_iter().zip(columns).filter_map(file).collect()
}

/// `None` when no item has a value.
fn column(items: &[Item], values_of: &Values) -> Option<FacetColumn> {
    let mut cell_of: FxHashMap<&str, u32> =
        items.iter().flat_map(values_of).map(|value| (value, 0)).collect();
    // As a URL's parameter will spell them.
    let usable = |value: &String| (1..=limits::QUERY_CHARS).contains(&value.chars().count());
    let mut values: Vec<String> = cell_of.keys().map(|value| tidy(value)).filter(usable).collect();
    values.sort_unstable();
    values.dedup();
    for (value, cell) in &mut cell_of {
        *cell = values.binary_search(&tidy(value)).map_or(0, |index| index as u32 + 1);
    }
    let mut cells = Vec::with_capacity(items.len() * 2);
    for item in items {
        let mut own: Vec<u32> =
            values_of(item).iter().map(|value| cell_of[value]).filter(|cell| *cell > 0).collect();
        own.sort_unstable();
        own.dedup();
        cells.extend(own.into_iter().chain([0]));
    }
    (!values.is_empty()).then_some(FacetColumn { values, cells })
}

pub fn write_years(items: &[Item], files: &mut FileSet) -> Option<([i32; 2], FileId)> {
    let range = items.iter().filter_map(|item| item.years).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    let column: Vec<_> =
        items.iter().map(|item| item.years.map(|[first, last]| [first, last - first])).collect();
    Some((range, files.add(pack(&column))))
}

pub fn write_pictures(items: &[Item], files: &mut FileSet) -> Option<FileId> {
    let column: Vec<bool> =
        items.iter().map(|item| item.thumbnail.is_some() || !item.images.is_empty()).collect();
    (column.contains(&true) && column.contains(&false)).then(|| files.add(pack(&column)))
}

/// By folded words, with numbers in order of size and untitled items last. Equal titles share a rank.
pub fn write_title_ranks(items: &[Item], files: &mut FileSet) -> FileId {
    let sort_key = |item: &Item| {
        let padded = |word: String| {
            if word.bytes().all(|byte| byte.is_ascii_digit()) { format!("{word:0>12}") } else { word }
        };
        let key = words(&item.title).into_iter().map(padded).collect::<Vec<_>>().join(" ");
        (key.is_empty(), key)
    };
    let keys: Vec<_> = items.par_iter().map(sort_key).collect();
    let mut sorted: Vec<_> = keys.iter().collect();
    sorted.par_sort_unstable();
    sorted.dedup();
    let ranks: Vec<u32> =
        keys.par_iter().map(|key| sorted.partition_point(|other| *other < key) as u32).collect();
    files.add(pack(&ranks))
}
