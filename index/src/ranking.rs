//! BM25F. A word's weight in an item is worked out when the index is built, so that a search need
//! fetch no lengths. Scores are whole numbers, so every platform orders alike.

use vitrine_shared::roles::Role;
use vitrine_shared::{Field, Item};

/// The title and number, the maker, the subjects and type, and every other field.
pub const ZONES: usize = 4;
const ZONE_WEIGHTS: [f32; ZONES] = [6.0, 4.0, 2.0, 1.0];
const LENGTH_EFFECT: f32 = 0.6;
const SATURATION: f32 = 4.0;
const IMPACT_LEVELS: f32 = 48.0;

/// How a word in the index stands to the word typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Typo = 3,
    Prefix = 4,
    Form = 8,
    Same = 10,
}

/// One value of an item.
pub(crate) struct Part<'a> {
    pub value: &'a str,
    /// [`ZONES`] for a field that only repeats the title or the like. It can be asked for by name, and weighs nothing.
    pub zone: usize,
    #[cfg_attr(not(feature = "write"), allow(dead_code, reason = "only a build reads it"))]
    pub origin: Origin<'a>,
    /// Empty for the collection's first language.
    #[cfg_attr(not(feature = "write"), allow(dead_code, reason = "only a build reads it"))]
    pub lang: &'a str,
}

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "write"), allow(dead_code, reason = "only a build reads it"))]
pub(crate) enum Origin<'a> {
    Job(Role),
    Field(&'a str),
}

/// What is searched of an item: each value, with its zone.
pub fn searched_values(item: &Item) -> impl Iterator<Item = (usize, &str)> {
    searched_parts(item).filter(|part| part.zone < ZONES).map(|part| (part.zone, part.value))
}

pub(crate) fn searched_parts(item: &Item) -> impl Iterator<Item = Part<'_>> {
    let mut parts = Vec::with_capacity(8 + item.subjects.len() + item.fields.len());
    let one = std::slice::from_ref;
    let own = [
        (Role::Title, one(&item.title), &*item.langs.title),
        (Role::Number, one(number_of(item)), ""),
        (Role::Maker, one(&item.maker), ""),
        (Role::Type, item.all_types(), &item.langs.item_type),
        (Role::Date, one(&item.date), ""),
        (Role::Subjects, &item.subjects, &item.langs.subjects),
    ];
    add_jobs(&mut parts, item, &own);
    add_fields(&mut parts, item, &item.fields, "");
    for other in &item.translations {
        let translated = [
            (Role::Title, one(&other.title)),
            (Role::Maker, one(&other.maker)),
            (Role::Type, &other.types),
            (Role::Date, one(&other.date)),
            (Role::Subjects, &other.subjects),
        ];
        add_jobs(&mut parts, item, &translated.map(|(job, values)| (job, values, other.lang.as_str())));
        add_fields(&mut parts, item, &other.fields, &other.lang);
    }
    parts.into_iter()
}

fn add_jobs<'a>(parts: &mut Vec<Part<'a>>, item: &Item, jobs: &[(Role, &'a [String], &'a str)]) {
    for &(job, values, lang) in jobs.iter().filter(|(job, ..)| is_searched(item, *job)) {
        let zone = match job {
            Role::Title | Role::Number => 0,
            Role::Maker => 1,
            Role::Type | Role::Subjects => 2,
            _ => 3,
        };
        parts.extend(values.iter().map(|value| Part { value, zone, origin: Origin::Job(job), lang }));
    }
}

fn add_fields<'a>(parts: &mut Vec<Part<'a>>, item: &Item, fields: &'a [Field], lang: &'a str) {
    let jobs = [
        (Role::Title, &item.title),
        (Role::Number, &item.number),
        (Role::Maker, &item.maker),
        (Role::Date, &item.date),
    ];
    for field in fields.iter().filter(|field| !field.unsearched) {
        for value in &field.values {
            let repeated = jobs.iter().find(|(_, own)| *own == value).map(|(job, _)| *job);
            if repeated.is_none_or(|job| is_searched(item, job)) {
                let (zone, lang) = (
                    if repeated.is_some() { ZONES } else { 3 },
                    if field.lang.is_empty() { lang } else { &field.lang },
                );
                parts.push(Part { value, zone, origin: Origin::Field(&field.name), lang });
            }
        }
    }
}

pub fn is_searched(item: &Item, job: Role) -> bool {
    !item.unsearched.iter().any(|key| key == job.key())
}

/// The id stands in where there is no accession number.
pub fn number_of(item: &Item) -> &String {
    if item.number.is_empty() { &item.id } else { &item.number }
}

/// How much a word says about an item, from its count and the item's length in each zone.
pub fn impact(counts: [u32; ZONES], lengths: [u32; ZONES], mean_lengths: [f32; ZONES]) -> u8 {
    let weighted = |zone: usize| {
        let relative_length = lengths[zone] as f32 / mean_lengths[zone].max(1.0);
        ZONE_WEIGHTS[zone] * counts[zone] as f32 / (1.0 - LENGTH_EFFECT + LENGTH_EFFECT * relative_length)
    };
    let frequency: f32 = (0..ZONES).map(weighted).sum();
    (IMPACT_LEVELS * frequency / (SATURATION + frequency)).ceil() as u8
}

/// How much it means to match a word that `matching` of `all` items have.
pub fn rarity(matching: usize, all: usize) -> u32 {
    (100.0 * (1.0 + (all.saturating_sub(matching) as f64 + 0.5) / (matching as f64 + 0.5)).ln()) as u32 + 1
}

/// Added for a title or number that is the whole query.
pub const EXACT_BONUS: u32 = 1 << 28;

/// What is added to a score to put an item before all that lack it, however well those match.
pub mod tier {
    /// It has a word of the framing, such as "paintings".
    pub const PREFERRED: u32 = 1 << 25;
    /// The query names its maker, among other things.
    pub const MAKER: u32 = 1 << 26;
    /// It matches by the query's own words, and not by related ones.
    pub const MATCH: u32 = 1 << 27;
    pub const EXACT: u32 = super::EXACT_BONUS;
    /// The query is its maker's name.
    pub const NAMED_MAKER: u32 = 1 << 29;
    pub const SPELLED_THE_SAME: u32 = 1 << 30;
}
