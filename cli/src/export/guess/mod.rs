//! Decides what each column is for, and which columns the public may see.
//!
//! What the config leaves unsaid is guessed. `names` and `profile` are the two kinds of evidence,
//! `jobs` weighs them, `companions` finds the columns that add to a job, and `fields` deals with the rest.

mod as_config;
mod companions;
mod doubts;
mod fields;
mod jobs;
mod labels;
mod names;
mod pictures;
mod profile;

use std::collections::BTreeMap;

use anyhow::{Result, anyhow};
use vitrine_shared::config::{Columns, ExportConfig};
use vitrine_shared::lake::Schema;
use vitrine_shared::record::{Gate, Standing};
use vitrine_shared::roles::Role;

use super::local_files::LocalFiles;
use super::public_rows::Selection;
use super::table::Table;
use super::warnings::Warnings;
pub use as_config::quoted;
pub use companions::{Companions, Qualifier};
pub use fields::{Fate, is_usual_facet};
pub use jobs::{FAMILY_NAMES, GIVEN_NAMES};
pub use names::{Name, score as name_score};
pub use pictures::{Size, is_further_view};
pub use profile::Profile;

/// The export, and the rules that are given for it.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub table: &'a Table,
    pub config: &'a ExportConfig,
    pub schema: Option<&'a Schema>,
    pub local_files: &'a LocalFiles,
}

/// What is known before anything is chosen.
struct Survey<'a> {
    given: Given<'a>,
    selection: &'a Selection<'a>,
    /// Each by column.
    names: Vec<Name>,
    profiles: Vec<Profile<'a>>,
    standings: Vec<Standing>,
    /// The columns of `fields`, if the config has it.
    listed: Option<Vec<usize>>,
}

#[derive(Clone)]
pub struct Job {
    /// Best first.
    pub columns: Vec<usize>,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    Config,
    Name,
    NameAndValues,
    Values,
    /// It has another job, and nothing else could do this one.
    NothingBetter,
    /// The site that is being rebuilt has these ids.
    Published,
}

pub struct Plan {
    pub jobs: BTreeMap<Role, Job>,
    pub companions: Companions,
    /// The columns shown as an item's fields, in order.
    pub fields: Vec<usize>,
    /// The fields to filter by, beside maker, type and subjects.
    pub facets: Vec<usize>,
    /// By column.
    pub fates: Vec<Fate>,
    pub notes: Vec<ColumnNotes>,
}

/// What a column's values are like, for reading them and for showing the owner.
pub struct ColumnNotes {
    pub sample: String,
    pub filled: usize,
    pub has_float_endings: bool,
    pub has_day_numbers: bool,
    pub has_recent_dates: bool,
    /// Whether it names documents and recordings too, so that an address with no extension may be anything.
    pub has_mixed_files: bool,
    /// Whether commas part its values. One may lie inside a value, so they do only where nothing else does.
    pub has_comma_lists: bool,
}

impl Reason {
    pub fn text(self) -> &'static str {
        match self {
            Self::Config => "the config",
            Self::Name => "its name",
            Self::NameAndValues => "its name and values",
            Self::Values => "its values",
            Self::NothingBetter => "nothing better",
            Self::Published => "the published site",
        }
    }
}

impl Plan {
    pub fn new(given: Given, selection: &Selection, warnings: &mut Warnings) -> Result<Self> {
        let survey = Survey::new(given, selection)?;
        let jobs = jobs::choose(&survey)?;
        let companions = Companions::find(&survey, &jobs)?;
        let notes = survey.profiles.iter().map(Profile::notes).collect();
        let mut plan =
            Self { jobs, companions, fields: Vec::new(), facets: Vec::new(), fates: Vec::new(), notes };
        fields::choose(&survey, &mut plan)?;
        doubts::report(&survey, &plan, warnings);
        Ok(plan)
    }

    pub fn columns(&self, role: Role) -> &[usize] {
        self.jobs.get(&role).map_or(&[], |job| &job.columns)
    }

    pub fn jobs_of(&self, column: usize) -> impl Iterator<Item = Role> {
        self.jobs.iter().filter(move |(_, job)| job.columns.contains(&column)).map(|(role, _)| *role)
    }
}

impl<'a> Survey<'a> {
    fn new(given: Given<'a>, selection: &'a Selection<'a>) -> Result<Self> {
        let Given { table, config, schema, .. } = given;
        let mut hidden = Vec::new();
        for name in &config.hide_fields {
            let is_of_item = ["subjects", "related", "rights"].contains(&name.to_lowercase().as_str());
            match find_column(table, "hide_fields", name) {
                Ok(column) => hidden.push(table.columns[column].name.clone()),
                Err(error) if !is_of_item => return Err(error),
                Err(_) => {}
            }
        }
        let gate = Gate { hidden: &hidden, shown: None, schema };
        Ok(Self {
            given,
            selection,
            names: table.columns.iter().map(Name::of).collect(),
            profiles: profile::of_columns(table.columns.len(), &selection.rows),
            standings: table.columns.iter().map(|column| gate.standing(&column.name, "")).collect(),
            listed: config.fields.as_ref().map(|names| find_columns(table, "fields", names)).transpose()?,
        })
    }

    fn columns(&self) -> std::ops::Range<usize> {
        0..self.names.len()
    }

    fn name(&self, column: usize) -> &str {
        &self.given.table.columns[column].name
    }

    fn is_barred(&self, column: usize) -> bool {
        self.standings[column] == Standing::Barred
    }

    /// Whether no allow-list leaves it out.
    fn is_allowed(&self, column: usize) -> bool {
        self.standings[column] == Standing::Public
            && self.listed.as_ref().is_none_or(|listed| listed.contains(&column))
    }

    /// The columns that `key` names, less any that are hidden.
    fn configured(&self, key: &str, names: Option<&Columns>) -> Result<Option<Vec<usize>>> {
        let mut columns = names.map(|names| find_columns(self.given.table, key, names)).transpose()?;
        columns.iter_mut().for_each(|columns| columns.retain(|column| !self.is_barred(*column)));
        Ok(columns)
    }
}

fn find_columns(table: &Table, key: &str, names: &Columns) -> Result<Vec<usize>> {
    names.0.iter().filter(|name| !name.is_empty()).map(|name| find_column(table, key, name)).collect()
}

/// By its name in any case, or by its own name where it comes from a related table.
pub fn find_column(table: &Table, key: &str, name: &str) -> Result<usize> {
    let wanted = name.trim().to_lowercase();
    let in_any_case = || table.columns.iter().position(|column| column.name.to_lowercase() == wanted);
    let by_own_name = || table.columns.iter().position(|column| column.own_name().to_lowercase() == wanted);
    table.column_number(name).or_else(in_any_case).or_else(by_own_name).ok_or_else(|| {
        let known: Vec<_> = table.columns.iter().take(200).map(|column| quoted(&column.name)).collect();
        anyhow!("`{key}` under [export] names \"{name}\", and the columns are {}", known.join(", "))
    })
}
