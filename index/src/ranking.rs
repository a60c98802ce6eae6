//! BM25F. A word's weight in an item is worked out when the index is built, so that a search need
//! fetch no lengths. Scores are whole numbers, so every platform orders alike.

use vitrine_shared::Item;
use vitrine_shared::roles::Role;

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

/// What is searched of an item: each value, with its zone.
pub fn searched_values(item: &Item) -> impl Iterator<Item = (usize, &str)> {
    let is_repeat = |value: &&String| [&item.title, &item.number, &item.maker, &item.date].contains(value);
    let fields = item
        .fields
        .iter()
        .filter(|field| !field.unsearched)
        .flat_map(|field| &field.values)
        .filter(move |value| !is_repeat(value));
    let leading =
        [(Role::Title, 0, &item.title), (Role::Number, 0, number_of(item)), (Role::Maker, 1, &item.maker)];
    let types = item.all_types().iter().map(|name| (Role::Type, 2, name));
    let subjects = item.subjects.iter().map(|subject| (Role::Subjects, 2, subject));
    let with_jobs = leading.into_iter().chain(types).chain([(Role::Date, 3, &item.date)]).chain(subjects);
    with_jobs
        .filter(|(job, ..)| is_searched(item, *job))
        .map(|(_, zone, value)| (zone, value.as_str()))
        .chain(fields.map(|value| (3, value.as_str())))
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
