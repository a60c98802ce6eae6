//! Gives each of a record's fields its job.

use std::collections::BTreeMap;

use super::mapped::{Mapped, MappedField};
use super::record::Record;
use super::standings::Standing;
use crate::Field;
use crate::roles::Role;
use crate::settings::{Columns, same_ignoring_case};

#[derive(Clone, Debug, Default)]
pub struct Mapping {
    /// The fields that do a job, best first. The first that a record has does it, except for
    /// `joined` jobs. An empty list means that nothing does, whatever the format says.
    pub named: BTreeMap<Role, Vec<String>>,
    /// Jobs that, unless they are named, go to the field whose name fits best.
    pub guessed: Vec<Role>,
    /// Jobs that all their named fields do together.
    pub joined: Vec<Role>,
    /// Jobs whose fields are still shown as fields. Any other takes the values that it uses.
    pub also_shown: Vec<Role>,
    /// Whether a record's own summary stands, since its reader made it from the named fields.
    pub keeps_summary: bool,
    /// The fields that state the rights. Absent: found by name, if anything is guessed.
    pub rights: Option<Vec<String>>,
    /// The fields that can cover a record's pictures.
    pub cover: Vec<String>,
}

/// How well a field fits each role, in the order of [`Role::ALL`]. Lower is better.
pub(super) type Fits = [Option<u16>; Role::ALL.len()];

pub(super) struct Candidate {
    pub field: Field,
    pub fits: Fits,
    pub standing: Standing,
    pub states_rights: bool,
    pub covers: bool,
}

impl Mapping {
    const SUMMARY: [Role; 3] = [Role::Maker, Role::Date, Role::Number];

    /// For a format that fixes the title, type, subjects and media.
    pub fn of_summary() -> Self {
        Self { guessed: Self::SUMMARY.to_vec(), also_shown: Self::SUMMARY.to_vec(), ..Self::default() }
    }

    /// For a record that is only named values.
    pub fn by_names() -> Self {
        let guessed = Role::ALL.into_iter().filter(|role| *role != Role::Id).collect();
        Self { guessed, ..Self::of_summary() }
    }

    /// With these choices in place of its own.
    pub fn overruled(mut self, choices: &BTreeMap<Role, Columns>) -> Self {
        for (role, Columns(names)) in choices {
            self.named.insert(*role, names.iter().filter(|name| !name.is_empty()).cloned().collect());
            if role.is_media() || matches!(role, Role::Maker | Role::Subjects) {
                self.joined.push(*role);
            }
        }
        self
    }

    /// [`Self::by_names`], where a `[source.guess]` with a job's key names its field.
    pub(crate) fn by_guesses(guesses: &BTreeMap<String, String>) -> Self {
        let roles = [Role::Title, Role::Type, Role::Subjects, Role::Picture, Role::Link];
        let choice = |role: Role| {
            let name = guesses.get(role.key()).filter(|name| !name.is_empty())?;
            Some((role, vec![name.clone()]))
        };
        Self { named: roles.into_iter().filter_map(choice).collect(), ..Self::by_names() }
    }

    pub(super) fn fits(&self, field: &Field) -> Fits {
        let is_called =
            |name: &String| [&field.name, &field.label].iter().any(|own| same_ignoring_case(own, name));
        let fit = |role: Role| match self.named.get(&role) {
            Some(names) => {
                let exact = names.iter().position(|name| *name == field.name);
                exact.or_else(|| Some(names.len() + names.iter().position(is_called)?))
            }
            None if self.guessed.contains(&role) => {
                let unprefixed = field.name.rsplit([':', '.']).next().unwrap_or_default();
                [&field.name, unprefixed, &field.label].into_iter().find_map(|name| role.fit(name))
            }
            None => None,
        };
        Role::ALL.map(|role| fit(role).and_then(|fit| u16::try_from(fit).ok()))
    }

    pub(super) fn assign(&self, mut record: Record, candidates: Vec<Candidate>) -> Mapped {
        let mut jobs: Vec<Vec<Role>> = vec![Vec::new(); candidates.len()];
        let mut able: Vec<(u16, usize)> = Vec::new();
        for role in Role::ALL {
            let is_named = self.named.contains_key(&role);
            able.clear();
            for (at, candidate) in candidates.iter().enumerate() {
                let is_free = is_named || jobs[at].is_empty();
                able.extend(self.fit_for(role, candidate).filter(|_| is_free).map(|fit| (fit, at)));
            }
            able.sort_unstable();
            if !(is_named && self.joined.contains(&role)) {
                able.truncate(1);
            }
            able.iter().for_each(|(_, at)| jobs[*at].push(role));
            let is_replaced = self.named.get(&role).is_some_and(|names| names.is_empty() || !able.is_empty());
            if is_replaced && !(self.keeps_summary && Self::SUMMARY.contains(&role)) {
                forget_fixed(&mut record, role);
            }
        }
        let mapped = |(candidate, jobs): (Candidate, Vec<Role>)| MappedField {
            is_also_shown: jobs.iter().all(|job| self.also_shown.contains(job)),
            field: candidate.field,
            standing: candidate.standing,
            jobs,
        };
        Mapped { record, fields: candidates.into_iter().zip(jobs).map(mapped).collect() }
    }

    /// A job goes only to a field that may be seen in it, so a hidden field costs no other its turn.
    fn fit_for(&self, role: Role, candidate: &Candidate) -> Option<u16> {
        let fit = candidate.fits[role as usize]?;
        let is_named = self.named.contains_key(&role);
        let is_certain = is_named || Role::is_sure(fit.into());
        let is_address = role.is_media() || role == Role::Link;
        let has_the_form =
            is_named || !is_address || candidate.field.values.iter().all(|value| is_link(value));
        (has_the_form && candidate.standing.allows(role, is_certain)).then_some(fit)
    }
}

/// Tells `clips/4.mp3` from "stereo", "4.3" and "PAL/NTSC".
fn is_link(value: &str) -> bool {
    let is_extension = |end: &str| {
        (2..=5).contains(&end.len())
            && end.chars().all(|c| c.is_ascii_alphanumeric())
            && end.chars().any(|c| c.is_ascii_alphabetic())
    };
    let names_a_file = value.rsplit_once('.').is_some_and(|(_, end)| is_extension(end));
    let is_a_path = !value.contains(' ')
        && (value.starts_with('/')
            || (value.contains('?') && value.contains('='))
            || (value.contains('/')
                && value.starts_with(|c: char| c.is_lowercase())
                && value.contains(char::is_numeric)));
    value.contains("://") || names_a_file || is_a_path
}

/// The owner's choice replaces what the format gives.
fn forget_fixed(record: &mut Record, role: Role) {
    match role {
        Role::Id => {}
        Role::Number => record.summary.number.clear(),
        Role::Title => record.title.clear(),
        Role::Maker => record.summary.maker.clear(),
        Role::Date => record.summary.date.clear(),
        Role::Type => record.types.clear(),
        Role::Subjects => record.subjects.clear(),
        Role::Picture => {
            record.thumbnail = None;
            record.images.clear();
        }
        Role::Sound => record.sounds.clear(),
        Role::Video => record.videos.clear(),
        Role::Link => record.url.clear(),
    }
}
