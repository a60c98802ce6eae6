//! What is known of each museum system and standard, from its profile in `export/systems/`.
//!
//! `docs/adding-a-system.md` describes a profile's keys.

pub mod path;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use anyhow::{Result, anyhow};
use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::IgnoredAny;
use vitrine_shared::config::{ExportConfig, FlagSetting};
use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::fold;

use crate::text::quoted;
use path::{Path, fits};

/// Each profile's key and text.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/systems.rs"));
/// As `system`, it leaves everything to the survey.
const NONE: &str = "none";

static ALL: LazyLock<Vec<System>> = LazyLock::new(|| {
    let read = |(key, text): &(&'static str, &str)| match toml::from_str(text) {
        Ok(system) => System { key, ..system },
        Err(error) => panic!("systems/{key}.toml: {error}"),
    };
    FILES.iter().map(read).collect()
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct System {
    #[serde(skip)]
    pub key: &'static str,
    pub name: String,
    /// Any one is enough.
    signs: Vec<Sign>,
    /// The elements that are records.
    pub record: Option<Path>,
    /// For a format whose meaning lies in its attributes or its nesting. Nothing else of it is read.
    pub read: Option<Mapping>,
    #[serde(default)]
    jobs: BTreeMap<Role, Vec<Pattern>>,
    #[serde(default)]
    pub first_year: Vec<Pattern>,
    #[serde(default)]
    pub last_year: Vec<Pattern>,
    #[serde(default)]
    labels: BTreeMap<Pattern, String>,
    #[serde(default)]
    flags: BTreeMap<Pattern, FlagSetting>,
    /// Columns that are for visitors, whatever their names suggest.
    #[serde(default)]
    public: Vec<Pattern>,
    #[serde(default)]
    private: Vec<Pattern>,
    #[serde(default)]
    unused: Vec<Pattern>,
    /// For the tests.
    #[serde(rename = "sample")]
    _sample: IgnoredAny,
}

/// All that it lists must be there.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Sign {
    elements: Vec<String>,
    text: Vec<String>,
    columns: Vec<Pattern>,
    /// Columns that must not be.
    lacks: Vec<Pattern>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Mapping {
    /// Elements that are never read, wherever they stand in a value.
    pub skip: Option<Path>,
    /// Whether values end in a cataloguer's punctuation, which is taken off.
    pub punctuated: bool,
    pub columns: Vec<Source>,
}

/// Where a column's values are.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Source {
    pub name: String,
    /// Parts of the record that give one value each, which is empty if they have none.
    pub each: Vec<Path>,
    /// The first that finds anything counts.
    pub from: Vec<Path>,
    /// Makes one value of those that are found.
    pub join: Option<String>,
    pub only_first: bool,
    /// Where in the text the value starts and ends.
    pub characters: Option<[usize; 2]>,
    /// The value, in place of whatever is found.
    pub says: Option<String>,
    /// Whether a record that has none takes that of the nearest element around it.
    pub inherited: bool,
    /// For an id that is unique only in its file: the column that names the file.
    pub within: Option<String>,
}

/// A column's name, without case, or any punctuation but dots. `*` stands for anything.
#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(from = "String")]
pub struct Pattern(String);

impl From<String> for Pattern {
    fn from(written: String) -> Self {
        Self(written.split('*').map(plain).collect::<Vec<_>>().join("*"))
    }
}

fn plain(name: &str) -> String {
    name.split('.').map(fold).collect::<Vec<_>>().join(".")
}

/// The place of the first pattern that the name fits.
pub fn place_among(patterns: &[Pattern], name: &str) -> Option<usize> {
    let name = plain(name);
    patterns.iter().position(|pattern| fits(&pattern.0, &name))
}

/// What a profile says of one column.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Known {
    #[default]
    Nothing,
    /// It has a job or a label, and takes no job that the profile does not give it.
    Public,
    Private,
    Unused,
}

impl System {
    /// Lower is better.
    pub fn rank(&self, role: Role, name: &str) -> Option<usize> {
        place_among(self.jobs.get(&role)?, name)
    }

    pub fn label(&self, name: &str) -> Option<&str> {
        value_for(&self.labels, name).map(String::as_str)
    }

    pub fn flag(&self, name: &str) -> Option<FlagSetting> {
        value_for(&self.flags, name).copied()
    }

    pub fn knows(&self, name: &str) -> Known {
        let lists = |patterns: &Vec<Pattern>| place_among(patterns, name).is_some();
        let has_job = self.jobs.values().chain([&self.first_year, &self.last_year]).any(lists);
        match () {
            () if has_job || self.label(name).is_some() => Known::Public,
            () if lists(&self.private) => Known::Private,
            () if lists(&self.unused) => Known::Unused,
            () if self.read.is_some() || lists(&self.public) => Known::Public,
            () => Known::Nothing,
        }
    }

    /// A config may have been written for the columns that the file has when it is read as any XML or JSON.
    fn suits(&self, config: &ExportConfig) -> bool {
        let Some(Mapping { columns, .. }) = &self.read else { return true };
        let jobs = Role::ALL.into_iter().filter_map(|role| config.columns(role)).chain(&config.fields);
        let names: Vec<String> = jobs.flat_map(|names| &names.0).map(|name| fold(name)).collect();
        let is_ours = |name: &&String| columns.iter().any(|own| fold(&own.name) == **name);
        names.iter().filter(is_ours).count() * 2 >= names.iter().filter(|name| !name.is_empty()).count()
    }
}

fn value_for<'a, T>(all: &'a BTreeMap<Pattern, T>, name: &str) -> Option<&'a T> {
    let name = plain(name);
    all.iter().find(|(pattern, _)| fits(&pattern.0, &name)).map(|(_, value)| value)
}

/// What a file shows of where it is from.
#[derive(Default)]
pub struct Clues<'a> {
    /// In lower case, with no prefix.
    pub elements: FxHashSet<String>,
    pub text: &'a str,
    pub columns: Vec<&'a str>,
}

impl<'a> Clues<'a> {
    /// From the start of a file of XML or JSON.
    pub fn of_text(text: &'a str) -> Self {
        const ENOUGH_BYTES: usize = 200_000;
        let end = (0..=text.len().min(ENOUGH_BYTES)).rfind(|at| text.is_char_boundary(*at));
        let text = &text[..end.unwrap_or_default()];
        let name = |tag: &str| {
            let name = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next()?;
            name.rsplit(':').next().map(str::to_lowercase)
        };
        let is_xml = text.starts_with('<');
        let elements = text.split('<').filter(|_| is_xml).filter_map(name).collect();
        Self { elements, text, columns: Vec::new() }
    }

    /// How many things the sign lists, if all are here.
    fn bear_out(&self, Sign { elements, text, columns, lacks }: &Sign) -> Option<usize> {
        let has_column = |own: &Pattern| {
            self.columns.iter().any(|name| place_among(std::slice::from_ref(own), name).is_some())
        };
        let holds = elements.iter().all(|name| self.elements.contains(&name.to_lowercase()))
            && text.iter().all(|part| self.text.contains(part))
            && columns.iter().all(has_column)
            && !lacks.iter().any(has_column);
        holds.then_some(elements.len() + text.len() + columns.len())
    }
}

/// The one that the config names, or else the one of which there are most signs.
pub fn recognise(clues: &Clues, config: &ExportConfig) -> Result<Option<&'static System>> {
    if let Some(key) = &config.system {
        let named = ALL.iter().find(|system| fold(system.key) == fold(key));
        return named.map(Some).or((key == NONE).then_some(None)).ok_or_else(|| {
            let keys: Vec<String> = ALL.iter().map(|system| system.key).chain([NONE]).map(quoted).collect();
            anyhow!("`system` under [export] is \"{key}\", and must be one of {}", keys.join(", "))
        });
    }
    let strength = |system: &System| system.signs.iter().filter_map(|sign| clues.bear_out(sign)).max();
    let found = ALL.iter().filter_map(|system| Some((strength(system)?, system)));
    Ok(found
        .filter(|(_, system)| system.suits(config))
        .max_by_key(|(signs, _)| *signs)
        .map(|(_, system)| system))
}
