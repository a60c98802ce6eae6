//! The questions that the evidence asks of one column, for one job.

use rustc_hash::FxHashSet;
use vitrine_shared::roles::Role;

use super::evidence::Survey;
use super::profile::{MOST, NEARLY_ALL, Profile};
use super::technical::has_technical_name;
use crate::names::{Fit, Name};
use crate::systems::Known;
use crate::table::Prominence;
use crate::values::*;

/// One row in this many may lack a key or repeat it.
const ROWS_TO_A_STRAY: usize = 200;
/// How many of a column's names are looked for on disk.
const FILES_TRIED: usize = 30;
/// The least variety of ids, numbers and links: under a name that leaves no doubt, and under any other.
const LEAST_VARIETY: [f32; 2] = [0.25, 0.5];

pub(super) struct Facts<'a> {
    pub survey: &'a Survey<'a>,
    pub column: usize,
    pub role: Role,
    pub name: &'a Name,
    pub values: &'a Profile<'a>,
    pub fit: Option<Fit>,
    /// Whether its name or the system leaves no doubt. It is known once the grounds have been weighed.
    pub is_certain: bool,
}

impl<'a> Facts<'a> {
    /// `None` where the system's profile has another use for the column.
    pub fn new(survey: &'a Survey, column: usize, role: Role) -> Option<Self> {
        let (name, values) = (&survey.names[column], &survey.profiles[column]);
        let facts = Self { survey, column, role, name, values, fit: name.fit(role), is_certain: false };
        let is_free = match survey.given.table.columns[column].known {
            Known::Nothing => true,
            // A number can be the id too, and an id the number or the link.
            Known::Public => matches!(role, Role::Id | Role::Number | Role::Link) && !survey.is_mapped(),
            Known::Unused => role == Role::Id,
            Known::Private => false,
        };
        (is_free || facts.rank_in_system().is_some()).then_some(facts)
    }

    pub fn of_fit(&self, measure: fn(&Fit) -> f32) -> f32 {
        self.fit.as_ref().map_or(0.0, measure)
    }

    pub fn rank_in_system(&self) -> Option<usize> {
        let table = self.survey.given.table;
        table.system?.rank(self.role, table.plain_heading(self.column))
    }

    pub fn is_plainly_named(&self) -> bool {
        self.name.is_listed(self.role) || self.rank_in_system().is_some()
    }

    /// By the vocabulary or by the system.
    pub fn is_named_for(&self, role: Role) -> bool {
        let other = Self { role, fit: self.name.fit(role), ..*self };
        other.rank_in_system().is_some()
            || other.fit.is_some_and(|fit| fit.is_plain() && !self.is_detail() && !self.name.is_of_json_ld())
    }

    pub fn is_detail(&self) -> bool {
        self.name.prominence == Prominence::Minor
    }

    pub fn is_nested(&self) -> bool {
        !self.name.parent_words().is_empty()
    }

    pub fn has_technical_name(&self) -> bool {
        has_technical_name(self.survey, self.column)
    }

    pub fn rank_as_title(&self) -> Option<usize> {
        self.name.rank_as_title().filter(|_| self.survey.is_allowed(self.column))
    }

    /// Whether its name says nothing against the job, so that its values may speak.
    pub fn is_open_to_a_guess(&self) -> bool {
        let is_main = self.name.prominence == Prominence::Main;
        match self.role {
            Role::Sound | Role::Video => true,
            Role::Picture => {
                !self.name.is_of_another_picture()
                    && (self.has_pictures_at_hand() || (is_main && !self.has_technical_name()))
            }
            Role::Link => {
                is_main && !self.name.is_vetoed(self.role) && !self.survey.name(self.column).contains('@')
            }
            // Beside a title, a bare "Name" is a person's.
            Role::Maker if self.name.is_listed(Role::Title) => !self.name.mentions(Role::Title),
            _ => {
                is_main
                    && self.name.is_unknown()
                    && self.values.coverage() >= MOST
                    && !self.has_technical_name()
            }
        }
    }

    pub fn has_the_look(&self) -> bool {
        let values = self.values;
        let nearly_all = |test: fn(&str) -> bool| values.share(test) >= NEARLY_ALL;
        match self.role {
            Role::Id => {
                self.column == 0 && values.always(is_code) && !values.always(is_year) && self.is_key()
            }
            Role::Number => nearly_all(is_surely_object_number) && values.variety() >= NEARLY_ALL,
            Role::Title => values.mostly(is_wordy) && values.variety() > MOST && values.is_short(),
            Role::Maker => {
                nearly_all(is_personal_name) && (values.distinct() > 1 || self.name.is_listed(Role::Title))
            }
            Role::Date => nearly_all(is_plain_date),
            Role::Picture => {
                values.share(|value| names_a_picture(value) || is_picture_service(value)) >= MOST
            }
            Role::Sound => values.mostly(|value| file_kind(value) == Some(FileKind::Sound)),
            Role::Video => values.mostly(|value| file_kind(value) == Some(FileKind::Video)),
            Role::Link => values.mostly(is_page),
            Role::Type | Role::Subjects => false,
        }
    }

    /// A work that is surely titled may be called "1984", or "No".
    pub fn holds_words(&self) -> bool {
        let is_data = |value: &str| {
            is_number(value)
                || is_encoded(value)
                || (self.role == Role::Maker && !self.is_certain && is_plain_date(value))
        };
        (self.role == Role::Title && self.is_certain)
            || !(self.values.always(|value| as_flag(value).is_some()) || self.values.mostly_only(is_data))
    }

    pub fn is_too_uniform(&self) -> bool {
        let variety = self.values.variety();
        match self.role {
            Role::Link if self.is_certain => false,
            Role::Id if self.values.is_thin() => true,
            Role::Id if !self.is_certain && !self.is_named_for(Role::Number) => variety < NEARLY_ALL,
            _ => variety < LEAST_VARIETY[usize::from(!self.is_certain && !self.is_named_for(Role::Number))],
        }
    }

    /// Whether every row has a value, and no two the same.
    pub fn is_key(&self) -> bool {
        let (rows, mut seen) = (self.survey.rows, FxHashSet::default());
        let mut strays = rows
            .iter()
            .filter(|kept| !kept.row.values(self.column).next().is_some_and(|own| seen.insert(own)));
        strays.nth(rows.len() / ROWS_TO_A_STRAY).is_none()
    }

    /// Whether its pictures can be had: on the web, by the config's pattern, or on disk.
    pub fn has_pictures_at_hand(&self) -> bool {
        let Survey { given, rows, .. } = self.survey;
        let is_named = self.fit.is_some_and(|fit| fit.is_sure) || self.rank_in_system().is_some();
        let is_address = |value: &str| {
            is_web_address(value) && file_kind(value).is_none_or(|kind| kind == FileKind::Picture)
        };
        let sample = self.values.sample();
        let is_on_disk = |row: usize, name: &str| {
            let found = given.local_files.find(given.table.file_of(&rows[row].row), name.trim());
            found.is_some_and(|path| names_a_picture(&path.to_string_lossy()))
        };
        let has_the_look = self.has_the_look();
        let is_on_the_web = || given.config.picture_url.is_some() || self.values.share(is_address) > 0.0;
        let mut tried = sample.iter().step_by(sample.len().div_ceil(FILES_TRIED).max(1));
        ((is_named || has_the_look || self.values.share(names_a_picture) > 0.0) && is_on_the_web())
            || ((is_named || has_the_look || self.fit.is_some())
                && tried.any(|own| {
                    let cell = own.values[0];
                    [cell]
                        .into_iter()
                        .chain(cell.split(['|', ';', ',', '\n']).next())
                        .any(|name| is_on_disk(own.row, name))
                }))
    }
}
