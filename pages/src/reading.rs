//! Puts a record's fields in an order for reading. The widget's `reading.ts` does the same, from the same words.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::LazyLock;

use serde::Deserialize;
use vitrine_shared::{Field, Item, names};

/// Parts of labels, in lower case.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Words {
    prose: Vec<String>,
    not_prose: Vec<String>,
    first: Vec<Vec<String>>,
    last: Vec<Vec<String>>,
    /// The starts of the addresses of rights that allow a download.
    open: Vec<String>,
}

static WORDS: LazyLock<Words> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../widget/web/reading.json"))
        .expect("the file is part of the build")
});

pub struct Maker<'a> {
    pub name: &'a str,
    /// With any dates and nationality that a field gives.
    pub in_full: &'a str,
}

pub struct Reading<'a> {
    pub makers: Vec<Maker<'a>>,
    pub prose: Vec<&'a str>,
    pub fields: Vec<&'a Field>,
}

fn has(label: &str, parts: &[String]) -> bool {
    parts.iter().any(|part| label.contains(part))
}

/// Below 0 for what comes first, and above it for what comes last.
fn rank(label: &str) -> isize {
    let place =
        |groups: &[Vec<String>]| groups.iter().position(|parts| has(label, parts)).map(|at| at as isize);
    let first = || place(&WORDS.first).map(|at| at - WORDS.first.len() as isize);
    place(&WORDS.last).map(|at| at + 1).or_else(first).unwrap_or(0)
}

/// `None` for prose. Records repeat the same few labels.
fn known_rank(label: &str) -> Option<isize> {
    const MOST_KNOWN: usize = 1_000;
    thread_local! {
        static KNOWN: RefCell<HashMap<String, Option<isize>>> = RefCell::default();
    }
    KNOWN.with_borrow_mut(|known| {
        known.get(label).copied().unwrap_or_else(|| {
            let lower_case = label.to_lowercase();
            let is_prose = has(&lower_case, &WORDS.prose) && !has(&lower_case, &WORDS.not_prose);
            let rank = (!is_prose).then(|| rank(&lower_case));
            if known.len() < MOST_KNOWN {
                known.insert(label.to_owned(), rank);
            }
            rank
        })
    })
}

/// Whether `text` is the name, perhaps with a bracket or with years after it.
fn is_of(name: &str, text: &str) -> bool {
    text.strip_prefix(name).is_some_and(|rest| {
        rest.is_empty()
            || rest.starts_with(" (")
            || (rest.starts_with(',') && rest.contains(|c: char| c.is_ascii_digit()))
    })
}

pub fn of(item: &Item) -> Reading<'_> {
    let rights = item.rights.iter().flat_map(|rights| [&rights.label, &rights.url]);
    let said: Vec<&String> = rights.chain(item.all_types()).collect();
    let mut makers: Vec<Maker> =
        names::split(&item.maker).map(|name| Maker { name, in_full: name }).collect();

    let (mut prose, mut ranked) = (Vec::new(), Vec::new());
    for field in
        item.fields.iter().filter(|field| field.values.len() > 1 || field.values.first() != Some(&item.title))
    {
        let Some(rank) = known_rank(&field.label) else {
            prose.extend(field.values.iter().map(String::as_str));
            continue;
        };
        let parts = || field.values.iter().flat_map(|value| names::split(value));
        // A donor may be the maker, and the year of a gift the date.
        if rank == 0 && parts().all(|part| makers.iter().any(|maker| is_of(maker.name, part))) {
            for maker in &mut makers {
                let longer = parts().find(|part| part.len() > maker.in_full.len() && is_of(maker.name, part));
                maker.in_full = longer.unwrap_or(maker.in_full);
            }
        } else if rank != 0
            || !(field.values.iter().all(|value| said.contains(&value))
                || field.values.join("; ") == item.date)
        {
            ranked.push((rank, field));
        }
    }
    // A schema's groups have an order of their own.
    if ranked.iter().all(|(_, field)| field.group.is_empty()) {
        ranked.sort_by_key(|(rank, _)| *rank);
    }
    Reading { makers, prose, fields: ranked.into_iter().map(|(_, field)| field).collect() }
}

pub fn may_download(item: &Item) -> bool {
    let address = item.rights.as_ref().and_then(|rights| rights.url.split_once("://"));
    address.is_some_and(|(_, rest)| {
        WORDS.open.iter().any(|open| rest.trim_start_matches("www.").starts_with(open))
    })
}

/// "Maker, Title, Date. Museum, Number. Address"
pub fn citation(item: &Item, title: &str, site_name: &str) -> String {
    let makers: Vec<&str> = names::split(&item.maker).map(names::without_biography).collect();
    let sentences: [&[&str]; 2] = [&[&makers.join("; "), title, &item.date], &[site_name, &item.number]];
    let mut citation = String::new();
    for parts in sentences {
        let sentence = parts.iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join(", ");
        if !sentence.is_empty() {
            citation.extend([sentence.trim_end_matches('.'), ". "]);
        }
    }
    citation + &item.page
}
