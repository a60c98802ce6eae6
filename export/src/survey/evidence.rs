//! What is known of each column before anything is chosen.

use anyhow::Result;
use vitrine_shared::config::Columns;
use vitrine_shared::plan::{Standing, Standings};
use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::WordList;

use super::privacy::Privacy;
use super::profile::{self, Profile};
use crate::about::About;
use crate::given::Given;
use crate::names::Name;
use crate::proposal::FlagColumn;
use crate::rows::Kept;
use crate::table::Prominence;

/// In `hide_fields`, these stand for parts of an item where no column is so called.
const PARTS_OF_AN_ITEM: [&str; 3] = ["subjects", "related", "rights"];
/// Since this year, a date may be that on which the record was typed or the picture scanned.
const RECENT: i32 = 1985;
const MUCH_OLDER: i32 = 20;

static CREATED: WordList = WordList::new("record.created");
static CHANGED: WordList = WordList::new("record.changed");

pub struct Survey<'a> {
    pub given: Given<'a>,
    pub rows: &'a [Kept<'a>],
    pub flags: &'a [FlagColumn],
    pub privacy: &'a Privacy,
    /// Each by column.
    pub names: Vec<Name>,
    pub profiles: Vec<Profile<'a>>,
    pub standings: Vec<Standing>,
    is_new: Vec<bool>,
    usual_years: Vec<Option<i32>>,
    /// The columns of `fields`, if the config has it.
    pub listed: Option<Vec<usize>>,
}

impl<'a> Survey<'a> {
    pub fn new(
        given: Given<'a>,
        rows: &'a [Kept<'a>],
        flags: &'a [FlagColumn],
        privacy: &'a Privacy,
    ) -> Result<Self> {
        let Given { table, config, schema, .. } = given;
        let listed =
            config.fields.as_ref().map(|names| given.columns_still_there("fields", names)).transpose()?;
        let mut hidden = Vec::new();
        for name in &config.hide_fields {
            if table.find(name).is_some() || !PARTS_OF_AN_ITEM.contains(&name.to_lowercase().as_str()) {
                hidden.extend(given.with_namesakes("hide_fields", name)?);
            }
        }
        let mut by_name = Standings::default();
        by_name.hidden = hidden.iter().map(|column| table.columns[*column].name.clone()).collect();

        let jobs = Role::ALL.into_iter().filter_map(|role| config.columns(role)).flat_map(|names| &names.0);
        let named: Vec<usize> =
            jobs.filter_map(|name| table.find(name)).chain(listed.iter().flatten().copied()).collect();
        let is_new = |column: usize| {
            config.columns.is_some()
                && table.columns[column].prominence != Prominence::Superseded
                && !given.plan_has_seen(column)
                && !named.contains(&column)
                && !hidden.contains(&column)
        };
        let profiles = profile::of_columns(table, rows);
        Ok(Self {
            usual_years: profiles.iter().map(Profile::usual_year).collect(),
            names: Name::of_all(&table.columns),
            profiles,
            standings: table.columns.iter().map(|column| by_name.of(&column.name, "", schema)).collect(),
            is_new: (0..table.columns.len()).map(is_new).collect(),
            given,
            rows,
            flags,
            privacy,
            listed,
        })
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        0..self.names.len()
    }

    pub fn name(&self, column: usize) -> &str {
        &self.given.table.columns[column].name
    }

    pub fn flag(&self, column: usize) -> Option<&FlagColumn> {
        self.flags.iter().find(|flag| flag.column == column)
    }

    pub fn is_barred(&self, column: usize) -> bool {
        self.standings[column] == Standing::Barred
    }

    /// Whether the config is a plan that has not seen it.
    pub fn is_new(&self, column: usize) -> bool {
        self.is_new[column]
    }

    pub fn may_be_given_a_job(&self, column: usize) -> bool {
        !self.is_barred(column) && !self.is_new(column)
    }

    /// Whether no allow-list leaves it out.
    pub fn is_allowed(&self, column: usize) -> bool {
        self.standings[column] == Standing::Public
            && !self.is_new(column)
            && self.listed.as_ref().is_none_or(|listed| listed.contains(&column))
    }

    /// Whether a profile made the columns, and so has spoken of each.
    pub fn is_mapped(&self) -> bool {
        self.given.table.system.is_some_and(|system| system.read.is_some())
    }

    /// Its name may say so. A recent "Date created" beside a "Date modified" does too.
    pub fn dates_the_record(&self, column: usize) -> bool {
        let is_recent_day = |at: usize| {
            self.usual_years[at] >= Some(RECENT)
                && self.profiles[at].always(|value| value.len() >= "1/1/2001".len())
        };
        let is_of_changes = |other: usize| self.names[other].has(&CHANGED) && is_recent_day(other);
        let name = &self.names[column];
        let is_created = || name.has(&CREATED) && self.columns().any(is_of_changes);
        is_recent_day(column) && (name.is_about(About::Record) || is_created())
    }

    /// If the column's dates are recent, another that may be of the object and whose dates are much older.
    pub fn much_older_than(&self, column: usize) -> Option<usize> {
        let own = self.usual_years[column].filter(|year| *year >= RECENT)?;
        self.columns().find(|other| {
            let is_open = !self.names[*other].is_vetoed(Role::Date) && !self.privacy.is_private(*other);
            self.usual_years[*other].is_some_and(|year| year + MUCH_OLDER <= own)
                && is_open
                && !self.is_barred(*other)
        })
    }

    /// Whether the config says that it is still a guess.
    pub fn is_unconfirmed(&self, column: usize) -> bool {
        self.given.config.unconfirmed.0.iter().any(|name| self.given.table.find_whole(name) == Some(column))
    }

    /// The columns that `key` names, less any that are hidden.
    pub fn configured(&self, key: &str, names: Option<&Columns>) -> Result<Option<Vec<usize>>> {
        let mut columns = names.map(|names| self.given.all_with_namesakes(key, names)).transpose()?;
        columns.iter_mut().for_each(|columns| columns.retain(|column| !self.is_barred(*column)));
        Ok(columns)
    }
}
