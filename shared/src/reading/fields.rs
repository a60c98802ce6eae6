//! Sorts a record's fields into makers, prose and rows, by what their labels say.

use std::cell::RefCell;

use super::measures;
use crate::{Field, Item, names};

/// Each list has parts of labels, in lower case.
const PROSE: &str = "descri|beschr|beskriv|omschr|disgrif|summary|abstract|label text|résumé|解説|وصف";
const NOT_PROSE: &str = "physical|physique|fysiek|physisch|física|ffisegol|مادي";
const MEDIUM: &str = "medium|materi|matéri|techni|técnic|teknik|support|cyfrwng";
const SIZE: &str = "dimensi|measure|size|height|width|depth|maße|afmeting|mått|extent";
const PLACE: &str = "place|origin|countr|cultur|period|lieu|plaats|lugar";
const CREDIT: &str = "provenance|acqui|credit|donor|erwerb|verwerv";
const NUMBER: &str = "accession|inventa|invento|number|nummer|numéro|identifier";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Prose,
    // The rest are rows, in this order.
    Medium,
    Size,
    Place,
    Other,
    Credit,
    Number,
}

pub struct Maker<'a> {
    pub name: &'a str,
    /// With any dates and nationality that a field gives.
    pub in_full: &'a str,
}

pub struct Shown<'a> {
    pub field: &'a Field,
    /// What follows each of its values, if they are bare numbers.
    pub unit: Option<&'a str>,
}

pub struct Sorted<'a> {
    pub makers: Vec<Maker<'a>>,
    pub prose: Vec<&'a str>,
    pub prose_langs: Vec<&'a str>,
    pub fields: Vec<Shown<'a>>,
}

/// Enough for the labels' words above, which are in Latin-1 or have no case.
fn lower_case(label: &str) -> String {
    const TO_LOWER: u8 = b'a' - b'A';
    let lower =
        |c: char| if matches!(c, 'A'..='Z' | 'À'..='Þ') { char::from(c as u8 + TO_LOWER) } else { c };
    label.chars().map(lower).collect()
}

fn topic_of(label: &str) -> Topic {
    let label = lower_case(label);
    let has = |parts: &str| parts.split('|').any(|part| label.contains(part));
    if has(PROSE) && !has(NOT_PROSE) {
        return Topic::Prose;
    }
    let by_precedence = [
        (CREDIT, Topic::Credit),
        (NUMBER, Topic::Number),
        (MEDIUM, Topic::Medium),
        (SIZE, Topic::Size),
        (PLACE, Topic::Place),
    ];
    by_precedence.iter().find(|(parts, _)| has(parts)).map_or(Topic::Other, |(_, topic)| *topic)
}

/// A build reads the same few labels for every record.
fn known_topic(label: &str) -> Topic {
    const MOST_KNOWN: usize = 200;
    thread_local! {
        static KNOWN: RefCell<Vec<(String, Topic)>> = const { RefCell::new(Vec::new()) };
    }
    KNOWN.with_borrow_mut(|known| {
        if let Some((_, topic)) = known.iter().find(|(own, _)| own == label) {
            return *topic;
        }
        let topic = topic_of(label);
        if known.len() < MOST_KNOWN {
            known.push((label.into(), topic));
        }
        topic
    })
}

/// A field that was relabelled keeps its place by its name. Only a label makes it prose, which is shown with none.
fn topic_of_field(field: &Field) -> Topic {
    match (known_topic(&field.label), known_topic(&field.name)) {
        (Topic::Other, by_name) if by_name != Topic::Prose => by_name,
        (by_label, _) => by_label,
    }
}

/// Whether `text` is the name, perhaps with a bracket or with years after it.
fn is_of(name: &str, text: &str) -> bool {
    text.strip_prefix(name).is_some_and(|rest| {
        rest.is_empty()
            || rest.starts_with(" (")
            || (rest.starts_with(',') && rest.bytes().any(|byte| byte.is_ascii_digit()))
    })
}

/// Whether the field only names the makers. If so, they take from it what more it says of them.
fn complete_makers<'a>(makers: &mut [Maker<'a>], field: &'a Field) -> bool {
    let mut parts = Vec::new();
    for part in field.values.iter().flat_map(|value| names::split(value)) {
        let Some(maker) = makers.iter().position(|maker| is_of(maker.name, part)) else { return false };
        parts.push((maker, part));
    }
    for (maker, part) in parts {
        if part.len() > makers[maker].in_full.len() {
            makers[maker].in_full = part;
        }
    }
    true
}

/// Whether the record's date, type or rights say all that the field does.
fn is_said_elsewhere(field: &Field, item: &Item) -> bool {
    let is_said = |value: &String| {
        item.all_types().contains(value)
            || item.rights.as_ref().is_some_and(|rights| *value == rights.label || *value == rights.url)
    };
    field.values.iter().all(is_said) || field.values.join("; ") == item.date
}

pub fn sort(item: &Item) -> Sorted<'_> {
    let mut makers: Vec<Maker> =
        names::split(&item.maker).map(|name| Maker { name, in_full: name }).collect();
    let (mut prose, mut prose_langs, mut rows) = (Vec::new(), Vec::new(), Vec::<(Topic, &Field)>::new());
    // A schema's groups have an order of their own.
    let has_groups = item.fields.iter().any(|field| !field.group.is_empty());
    for field in item.fields.iter().filter(|field| field.values != std::slice::from_ref(&item.title)) {
        match topic_of_field(field) {
            Topic::Prose => {
                let lines = field.values.iter().flat_map(|value| value.split('\n'));
                for line in lines.map(str::trim).filter(|line| !line.is_empty()) {
                    prose.push(line);
                    prose_langs.push(field.lang.as_str());
                }
            }
            // Under any other topic a repeat means something: a donor may be the maker.
            Topic::Other if complete_makers(&mut makers, field) || is_said_elsewhere(field, item) => {}
            topic => {
                let place = rows.iter().take_while(|(earlier, _)| has_groups || *earlier <= topic).count();
                rows.insert(place, (topic, field));
            }
        }
    }
    let sizes = rows.iter().filter(|(topic, _)| *topic == Topic::Size).map(|(_, field)| *field).collect();
    let measures = measures::Measures::new(sizes, &item.fields);
    let shown = rows.into_iter().filter(|(_, field)| !measures.is_spare(field));
    let fields = shown.map(|(_, field)| Shown { field, unit: measures.unit_of(field) }).collect();
    Sorted { makers, prose, prose_langs, fields }
}
