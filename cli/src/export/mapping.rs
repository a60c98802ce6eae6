//! Decides what each column is for, and which columns the public may see.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use anyhow::{Result, anyhow};
use vitrine_shared::config::{Columns, ExportConfig};
use vitrine_shared::lake::Schema;
use vitrine_shared::roles::{Role, words};

use super::local_files::is_web_address;
use super::table::Table;

const ROLES: &[(Role, &str)] = &[
    (Role::Id, "id"),
    (Role::Number, "number"),
    (Role::Title, "title"),
    (Role::Maker, "maker"),
    (Role::Date, "date"),
    (Role::Type, "type"),
    (Role::Subjects, "subjects"),
    (Role::Picture, "picture"),
    (Role::Sound, "sound"),
    (Role::Video, "video"),
    (Role::Link, "link"),
];

/// Parts of a name that mark a column as not for the public.
const PRIVATE_PARTS: &[&str] = &[
    "valuation",
    "insur",
    "apprais",
    "storage",
    "address",
    "email",
    "telephone",
    "confidential",
    "password",
    "internal",
    "security",
    "sourcename",
    "vendor",
    "versicherung",
    "standort",
    "standplaats",
];
const PRIVATE_WORDS: &[&str] = &[
    "value",
    "price",
    "cost",
    "paid",
    "location",
    "shelf",
    "store",
    "phone",
    "mobile",
    "postcode",
    "zip",
    "contact",
    "private",
    "staff",
    "restricted",
];
/// Last words of names that matter to a database and not to a visitor.
const TECHNICAL_WORDS: &[&str] =
    &["id", "ids", "uuid", "count", "url", "uri", "flag", "earliest", "latest", "start", "end"];

/// Names of the columns that visitors like to filter by.
pub const FACET_NAMES: &str = "medium material materials technique objectname objecttype culture period movement movements style \
    place country region department collection nationality artistnationality";

const SAMPLE_ROWS: usize = 2_000;

#[derive(Debug, Default)]
pub struct Mapping {
    /// A role's columns, best first. Only media have more than one.
    pub roles: BTreeMap<Role, Vec<String>>,
    /// The columns shown as an item's fields.
    pub fields: Vec<String>,
    /// The fields to filter by, beside maker, type and subjects.
    pub facets: Vec<String>,
    pub left_out: Vec<String>,
}

impl Mapping {
    /// What `config` leaves unsaid is guessed.
    pub fn new(
        table: &Table,
        config: &ExportConfig,
        schema: Option<&Schema>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let samples = samples(table);
        let mut mapping = Self::default();
        let mut given = BTreeMap::new();
        for (role, key) in ROLES {
            given.extend(
                config
                    .columns(*role)
                    .map(|columns| find_columns(table, key, columns).map(|found| (*role, found)))
                    .transpose()?,
            );
        }
        let mut taken: HashSet<usize> = given.values().flatten().copied().collect();
        for (role, _) in ROLES {
            let columns = given.remove(role).unwrap_or_else(|| {
                let is_media = matches!(role, Role::Picture | Role::Sound | Role::Video);
                // A column left out of `fields` is to stay unseen, so it is not guessed into a role.
                let is_allowed = |column: &usize| {
                    *role == Role::Id
                        || config.fields.as_ref().is_none_or(|fields| {
                            !matches!(role, Role::Maker | Role::Date | Role::Number)
                                || fields
                                    .0
                                    .iter()
                                    .any(|name| name.eq_ignore_ascii_case(&table.columns[*column].name))
                        })
                };
                let free = candidates(table, &samples, *role)
                    .into_iter()
                    .filter(|column| !taken.contains(column))
                    .filter(is_allowed);
                free.take(if is_media { usize::MAX } else { 1 }).collect()
            });
            if !columns.is_empty() {
                mapping.roles.insert(
                    *role,
                    columns.iter().map(|column| table.columns[*column].name.clone()).collect(),
                );
            }
            taken.extend(columns);
        }
        if let (None, Some(number)) = (mapping.roles.get(&Role::Id), mapping.roles.get(&Role::Number)) {
            mapping.roles.insert(Role::Id, number.clone());
        }
        if !mapping.roles.contains_key(&Role::Title) {
            warnings.push(
                "no column looks like a title, so every item is untitled; name one as `title` under [export]"
                    .into(),
            );
        }
        let names = |key, columns| {
            Ok::<_, anyhow::Error>(
                find_columns(table, key, columns)?
                    .iter()
                    .map(|at| table.columns[*at].name.clone())
                    .collect::<Vec<_>>(),
            )
        };
        match &config.fields {
            Some(columns) => mapping.fields = names("fields", columns)?,
            None => mapping.choose_fields(table, &samples, &taken, warnings),
        }
        if let Some(schema) = schema {
            mapping.obey(schema, table, config.fields.is_some());
        }
        let is_list = |name: &str| {
            schema
                .and_then(|schema| schema.property(name, ""))
                .is_some_and(|property| property.choices.is_some())
        };
        mapping.facets = match &config.facets {
            Some(columns) => names("facets", columns)?,
            None => mapping
                .fields
                .iter()
                .filter(|name| is_list(name) || suits_a_facet(table, &samples, name))
                .cloned()
                .collect(),
        };
        if let Some(hidden) = mapping.facets.iter().find(|name| !mapping.fields.contains(name)) {
            return Err(anyhow!("the facet \"{hidden}\" is not public: add it to `fields` under [export]"));
        }
        Ok(mapping)
    }

    /// A schema decides which fields are public. An id, title or picture needs no entry there, but can be barred.
    fn obey(&mut self, schema: &Schema, table: &Table, are_fields_given: bool) {
        let is_public = |name: &String| schema.property(name, "").is_some();
        if !are_fields_given {
            self.fields.extend(std::mem::take(&mut self.left_out));
        }
        self.fields.retain(is_public);
        for (role, columns) in &mut self.roles {
            let needs_entry = matches!(role, Role::Maker | Role::Date | Role::Number | Role::Subjects);
            columns.retain(|name| if needs_entry { is_public(name) } else { !schema.bars(name, "") });
        }
        self.roles.retain(|_, columns| !columns.is_empty());
        let is_used =
            |name: &String| self.fields.iter().chain(self.roles.values().flatten()).any(|used| used == name);
        self.left_out =
            table.columns.iter().map(|column| column.name.clone()).filter(|name| !is_used(name)).collect();
    }

    fn choose_fields(
        &mut self,
        table: &Table,
        samples: &[Sample],
        taken: &HashSet<usize>,
        warnings: &mut Vec<String>,
    ) {
        let leading = [Role::Maker, Role::Date, Role::Number];
        self.fields = leading.iter().filter_map(|role| self.roles.get(role)).flatten().cloned().collect();
        for (number, column) in table.columns.iter().enumerate().filter(|(number, _)| !taken.contains(number))
        {
            let name = &column.name;
            let is_technical =
                words(name).last().is_some_and(|last| TECHNICAL_WORDS.contains(&last.as_str()));
            let repeats_a_role = taken.iter().any(|other| samples[number].repeats(&samples[*other]));
            if looks_private(name) {
                warnings.push(format!(
                    "\"{name}\" looks private, so it is left out; to publish it, add it to `fields`"
                ));
                self.left_out.push(name.clone());
            } else if column.is_minor || is_technical || repeats_a_role {
                self.left_out.push(name.clone());
            } else {
                self.fields.push(name.clone());
            }
        }
    }

    /// What a column is called on the page: its role, or its name in plain words.
    pub fn label(&self, column: &str) -> String {
        let role = ROLES.iter().find(|(role, _)| {
            self.roles.get(role).is_some_and(|own| own.iter().any(|name| name == column)) && *role != Role::Id
        });
        let is_plain = column.contains(' ') && !column.contains(['_', '.']);
        let plain = match role {
            Some((Role::Maker, _)) if words(column).iter().any(|word| word.starts_with("artist")) => {
                "artist".into()
            }
            Some((Role::Number, _)) => "object number".into(),
            Some((Role::Date, name)) => (*name).to_owned(),
            _ if is_plain => column.to_lowercase(),
            _ => words(column).join(" "),
        };
        let mut letters = plain.chars();
        letters
            .next()
            .map_or_else(|| column.to_owned(), |first| first.to_uppercase().chain(letters).collect())
    }
}

fn find_columns(table: &Table, key: &str, columns: &Columns) -> Result<Vec<usize>> {
    let find = |name: &String| {
        let in_any_case =
            || table.columns.iter().position(|column| column.name.to_lowercase() == name.to_lowercase());
        table.column_number(name).map(|number| number as usize).or_else(in_any_case).ok_or_else(|| {
            let known: Vec<_> = table.columns.iter().map(|column| quoted(&column.name)).collect();
            anyhow!("`{key}` under [export] names \"{name}\", and the columns are {}", known.join(", "))
        })
    };
    columns.0.iter().filter(|name| !name.is_empty()).map(find).collect()
}

fn suits_a_facet(table: &Table, samples: &[Sample], name: &str) -> bool {
    let Some(sample) = table.column_number(name).map(|number| &samples[number as usize]) else {
        return false;
    };
    let varies = sample.filled().any(|value| Some(value) != sample.filled().next());
    FACET_NAMES.split_whitespace().any(|known| known == words(name).concat())
        && varies
        && !sample.is_mostly_unique()
}

fn looks_private(name: &str) -> bool {
    let words = words(name);
    let joined = words.concat();
    PRIVATE_PARTS.iter().any(|part| joined.contains(part))
        || words.iter().any(|word| PRIVATE_WORDS.contains(&word.as_str()))
}

/// A column's first value in each of some rows spread over the table.
struct Sample<'a>(Vec<Option<&'a str>>);

fn samples(table: &Table) -> Vec<Sample<'_>> {
    let rows: Vec<_> = table.rows.iter().step_by(table.rows.len().div_ceil(SAMPLE_ROWS).max(1)).collect();
    let mut samples: Vec<_> = table.columns.iter().map(|_| Sample(vec![None; rows.len()])).collect();
    for (index, row) in rows.iter().enumerate() {
        for (column, value) in &row.cells {
            samples[*column as usize].0[index].get_or_insert(value);
        }
    }
    samples
}

impl Sample<'_> {
    fn filled(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flatten().copied()
    }

    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        self.filled().filter(|value| test(value)).count() * 2 > self.filled().count()
    }

    fn is_sparse(&self) -> bool {
        self.filled().count() * 10 < self.0.len()
    }

    fn is_mostly_unique(&self) -> bool {
        self.filled().collect::<HashSet<_>>().len() * 2 >= self.filled().count()
    }

    fn repeats(&self, other: &Sample) -> bool {
        let same = self.0.iter().zip(&other.0).filter(|(own, other)| own.is_some() && own == other).count();
        same >= 20 && same * 100 >= self.filled().count() * 90
    }
}

/// The columns that could play `role`, best first.
fn candidates(table: &Table, samples: &[Sample], role: Role) -> Vec<usize> {
    const NESTED: usize = 1_000;
    const BY_VALUE: usize = 2_000;
    const SPARSE: usize = 4_000;
    let fit = |(number, (column, sample)): (usize, (&super::table::Column, &Sample))| {
        let name = &column.name;
        let by_last_key = || {
            let (_, key) = name
                .rsplit_once('.')
                .filter(|_| !column.is_minor || matches!(role, Role::Maker | Role::Date))?;
            Some(role.fit(key)? + NESTED)
        };
        let by_value = || {
            (role == Role::Picture && !column.is_minor && sample.mostly(names_a_picture)).then_some(BY_VALUE)
        };
        let has_values = sample.filled().next().is_some();
        let suits = match role {
            Role::Id | Role::Number => sample.is_mostly_unique(),
            Role::Picture | Role::Sound | Role::Video => {
                !has_values || sample.mostly(|value| value.contains(['.', '/']))
            }
            Role::Link => !has_values || sample.mostly(is_web_address),
            _ => true,
        };
        let fit = role
            .fit(name)
            .or_else(by_last_key)
            .or_else(by_value)
            .filter(|_| suits && !looks_private(name))?;
        Some((fit + if sample.is_sparse() { SPARSE } else { 0 }, number))
    };
    let mut fits: Vec<_> = table.columns.iter().zip(samples).enumerate().filter_map(fit).collect();
    fits.sort_unstable();
    fits.into_iter().map(|(_, number)| number).collect()
}

fn names_a_picture(value: &str) -> bool {
    let extension = value.rsplit_once('.').map_or("", |(_, extension)| extension);
    ["jpg", "jpeg", "png", "gif", "webp"].iter().any(|known| known.eq_ignore_ascii_case(extension))
}

/// A TOML string. JSON's escapes are all valid there.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7F', "\\u007F")
}

impl fmt::Display for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |names: &[String]| names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
        writeln!(f, "[export]")?;
        for (role, key) in ROLES {
            match self.roles.get(role).map(Vec::as_slice) {
                Some([only]) => writeln!(f, "{key} = {}", quoted(only))?,
                Some(several) => writeln!(f, "{key} = [{}]", list(several))?,
                None => {}
            }
        }
        writeln!(f, "fields = [{}]", list(&self.fields))?;
        writeln!(f, "facets = [{}]", list(&self.facets))?;
        if !self.left_out.is_empty() {
            writeln!(f, "# Left out: {}", list(&self.left_out))?;
        }
        Ok(())
    }
}
