//! What is to be done with each column, by its number: the owner's choices, and the survey's for the rest.

use std::collections::BTreeMap;

use vitrine_shared::dates;
use vitrine_shared::plan::{Flag, Subject};
use vitrine_shared::roles::Role;

use crate::findings::Case;
use crate::table::{Row, Table};

#[derive(Default)]
pub struct Proposal {
    pub jobs: BTreeMap<Role, Job>,
    pub companions: Companions,
    /// The columns shown as an item's fields, in order.
    pub fields: Vec<usize>,
    /// The fields to filter by, beside maker, type and subjects.
    pub facets: Vec<usize>,
    /// Columns of which a guess is in doubt.
    pub unconfirmed: Vec<usize>,
    /// By column.
    pub fates: Vec<Fate>,
    pub notes: Vec<ColumnNotes>,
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
    System,
    Name,
    NameAndValues,
    Values,
    /// It has another job, and nothing else could do this one.
    StandIn,
    /// The site that is being rebuilt has these ids.
    Published,
}

/// The columns that add to a job.
#[derive(Default)]
pub struct Companions {
    /// The first year's column, and any for the last.
    pub years: Vec<usize>,
    pub qualifiers: Vec<usize>,
    /// Makers' roles. Whatever else is chosen, they keep a donor from being named as a maker.
    pub roles: Vec<usize>,
    pub alt_text: Vec<usize>,
    pub rights: Vec<usize>,
    pub public_domain: Vec<usize>,
    pub cover: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Shown,
    /// It has a job, or adds to one, and is not shown again.
    Used,
    Empty,
    Private,
    /// By `hide_fields` or a schema.
    Hidden,
    /// It would be shown, but for an allow-list.
    Unlisted,
    /// It has come since the plan was made.
    New,
    /// What it holds.
    Technical(&'static str),
}

/// A column that says what is public.
#[derive(Clone)]
pub struct FlagColumn {
    pub column: usize,
    pub flag: Flag,
    pub subject: Subject,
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
    pub has_names_on_lines: bool,
    pub has_surnames_first: bool,
    /// What its values show of how it writes dates.
    pub dates: dates::Column,
    /// What alone parts its values, if that is known.
    pub separator: Option<String>,
    pub is_split_only_for_a_job: bool,
}

impl Reason {
    pub fn text(self) -> &'static str {
        match self {
            Self::Config => "the config",
            Self::System => "the system",
            Self::Name => "its name",
            Self::NameAndValues => "its name and values",
            Self::Values => "its values",
            Self::StandIn => "lack of another",
            Self::Published => "the published site",
        }
    }
}

impl Fate {
    /// Whether its values must be looked for elsewhere in a record.
    pub fn is_secret(self) -> bool {
        matches!(self, Self::Private | Self::Hidden | Self::Unlisted | Self::New)
    }
}

impl Companions {
    /// Those whose values reach the public, each after what it gives.
    pub fn published(&self) -> [(&'static str, &[usize]); 5] {
        [
            ("years", &self.years),
            ("words before or after the maker's name", &self.qualifiers),
            ("description of the picture", &self.alt_text),
            ("rights", &self.rights),
            ("rights", &self.public_domain),
        ]
    }
}

impl Proposal {
    pub fn columns(&self, role: Role) -> &[usize] {
        self.jobs.get(&role).map_or(&[], |job| &job.columns)
    }

    pub fn jobs_of(&self, column: usize) -> impl Iterator<Item = Role> {
        self.jobs.iter().filter(move |(_, job)| job.columns.contains(&column)).map(|(role, _)| *role)
    }

    /// Whether anything of it reaches the public.
    pub fn publishes(&self, column: usize) -> bool {
        self.fates[column] == Fate::Shown
            || self.jobs_of(column).next().is_some()
            || self.companions.published().iter().any(|(_, columns)| columns.contains(&column))
    }

    /// The first value that does the job, as it is written.
    pub fn written<'a>(&self, row: &'a Row, role: Role) -> &'a str {
        self.columns(role).iter().find_map(|column| row.values(*column).next()).unwrap_or_default()
    }

    /// Where the owner will find the row.
    pub fn case(&self, table: &Table, row: &Row) -> Case {
        let mut numbers = [Role::Number, Role::Id].into_iter().map(|role| self.written(row, role));
        Case {
            number: numbers.find(|number| !number.is_empty()).unwrap_or_default().to_owned(),
            ..table.case(row)
        }
    }
}
