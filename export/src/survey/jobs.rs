//! Scores every column for every job, by its name and its values, and chooses the jobs together.

use std::collections::BTreeMap;

use anyhow::Result;
use rustc_hash::FxHashSet;
use vitrine_shared::plan::Standing;
use vitrine_shared::roles::Role;

use super::evidence::Survey;
use super::pictures;
use super::profile::Profile;
use super::technical::has_technical_name;
use crate::name_kinds::{FAMILY_NAMES, GIVEN_NAMES};
use crate::names::{BEGIN, CERTAIN, END, ENOUGH, Name, TITLE_FALLBACKS};
use crate::proposal::{Job, Reason};
use crate::table::Prominence;
use crate::values::{
    FileKind, as_flag, file_kind, is_date, is_encoded, is_media_type, is_number, is_object_number, is_page,
    is_personal_name, is_timestamp, is_web_address, says_unknown,
};

pub type Jobs = BTreeMap<Role, Job>;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub role: Role,
    pub column: usize,
    score: f32,
    pub reason: Reason,
}

pub fn choose(survey: &Survey) -> Result<Jobs> {
    let mut jobs = Jobs::new();
    for role in Role::ALL {
        if let Some(mut columns) = survey.configured(role.key(), survey.given.config.columns(role))? {
            columns.retain(|column| survey.standings[*column].allows(role, true));
            jobs.insert(role, Job { columns, reason: Reason::Config });
        }
    }
    let mut all = candidates(survey);
    all.retain(|candidate| may_be_guessed(survey, candidate));
    if !jobs.contains_key(&Role::Picture) {
        let job = pictures::choose(survey, &|column| is_taken(&jobs, column));
        jobs.extend(job.map(|job| (Role::Picture, job)));
    }
    for Candidate { role, column, reason, .. } in all.iter().copied() {
        // A title's stand-in is better than a guess from values alone.
        let has_stand_in =
            role == Role::Title && reason == Reason::Values && !title_stand_ins(survey).is_empty();
        if !jobs.contains_key(&role) && !is_taken(&jobs, column) && !has_stand_in {
            jobs.insert(role, Job { columns: vec![column], reason });
        }
    }
    add_further_columns(survey, &all, &mut jobs);
    add_namesakes(survey, &mut jobs);
    add_title_stand_ins(survey, &mut jobs);
    share_identifiers(survey, &mut jobs);
    jobs.retain(|_, job| !job.columns.is_empty());
    Ok(jobs)
}

fn is_taken(jobs: &Jobs, column: usize) -> bool {
    jobs.values().any(|job| job.columns.contains(&column))
}

/// Best first, whatever any allow-list says.
pub fn candidates(survey: &Survey) -> Vec<Candidate> {
    let filled = survey
        .columns()
        .filter(|column| survey.profiles[*column].filled > 0 && survey.may_be_given_a_job(*column));
    let of_column =
        |column: usize| Role::ALL.into_iter().filter_map(move |role| candidate(survey, role, column));
    let mut all: Vec<Candidate> =
        filled.filter(|column| survey.flag(*column).is_none()).flat_map(of_column).collect();
    all.sort_by(|a, b| b.score.total_cmp(&a.score));
    all
}

/// A column that an allow-list leaves out is to stay unseen, unless it is plainly the title or the like.
fn may_be_guessed(survey: &Survey, Candidate { role, column, .. }: &Candidate) -> bool {
    let is_plainly_so = survey.names[*column].is_listed(*role);
    match role {
        _ if survey.is_allowed(*column) => true,
        Role::Id => true,
        Role::Maker | Role::Date | Role::Number => false,
        Role::Subjects => is_plainly_so && survey.standings[*column] == Standing::Public,
        _ => is_plainly_so,
    }
}

fn candidate(survey: &Survey, role: Role, column: usize) -> Option<Candidate> {
    let (name, profile) = (&survey.names[column], &survey.profiles[column]);
    let by_name = name.score(role).filter(|score| *score >= ENOUGH);
    let is_certain = by_name >= Some(CERTAIN);
    let (score, reason) = match by_name {
        Some(score) => (score, if is_certain { Reason::Name } else { Reason::NameAndValues }),
        None => (by_values(survey, role, column)?, Reason::Values),
    };
    let is_whole_name = role.names().has(&name.words.concat());
    if !is_whole_name && survey.privacy.is_private(column) {
        return None;
    }
    let needs_meaning =
        reason == Reason::Values || matches!(role, Role::Title | Role::Maker | Role::Type | Role::Subjects);
    let is_address = role.is_media() || role == Role::Link;
    if needs_meaning && !is_address && !name.is_listed(role) && has_technical_name(survey, column) {
        return None;
    }
    let is_sparse = profile.coverage() < 0.1;
    let score = score + suitability(survey, role, column, is_certain)? + 15.0 * profile.coverage();
    Some(Candidate { role, column, score: score - if is_sparse { 35.0 } else { 0.0 }, reason })
}

/// The score of a column whose name says nothing for the role. Any that a name speaks for comes first.
fn by_values(survey: &Survey, role: Role, column: usize) -> Option<f32> {
    let (name, profile) = (&survey.names[column], &survey.profiles[column]);
    let is_nameless = name.prominence == Prominence::Main && name.is_unknown() && profile.coverage() >= 0.5;
    let has_kind = |kind| profile.mostly(|value| file_kind(value) == Some(kind));
    let is_wordy =
        |value: &str| value.contains(char::is_alphabetic) && (value.contains(' ') || !value.is_ascii());
    let is_code = |value: &str| value.len() <= 40 && value.contains(char::is_numeric) && !value.contains(' ');
    let fits = match role {
        Role::Link => {
            name.prominence == Prominence::Main
                && !name.is_vetoed(role)
                && !survey.name(column).contains('@')
                && profile.mostly(is_page)
        }
        Role::Sound => has_kind(FileKind::Sound),
        Role::Video => has_kind(FileKind::Video),
        // Beside a title, a bare "Name" is a person's.
        Role::Maker if Role::Title.fit(survey.name(column)).is_some_and(|fit| !Role::is_sure(fit)) => {
            profile.share(is_personal_name) >= 0.8
        }
        _ if !is_nameless => false,
        Role::Id => {
            column == 0
                && profile.always(is_code)
                && !profile.always(|value| is_date(value) && value.len() == 4)
                && is_key(survey, column)
        }
        Role::Number => {
            profile.share(|value| is_object_number(value) && value.len() >= 4) >= 0.9
                && profile.variety() >= 0.95
                && !profile.mostly(|value| is_plain_date(value) || is_number(value) || is_timestamp(value))
        }
        Role::Date => profile.share(is_plain_date) >= 0.8 && !name.is_vetoed(role),
        Role::Maker => profile.share(is_personal_name) >= 0.8 && profile.distinct() > 1,
        Role::Title => profile.mostly(is_wordy) && profile.variety() >= 0.6 && profile.mean_length() <= 80,
        _ => false,
    };
    // Of two nameless columns of text, the first is likelier the title.
    let order = if role == Role::Title { 10.0 } else { 20.0 };
    fits.then(|| order - column.min(50) as f32 / 10.0)
}

/// A date with a year that needs no era, so that heights and counts do not pass for dates.
pub fn is_plain_date(value: &str) -> bool {
    let is_recent = |years: [i32; 2]| years[0] >= 1000 || value.contains(char::is_alphabetic);
    let is_numbered =
        value.matches('.').count() == 1 && !value.contains(char::is_alphabetic) && !value.ends_with(".0");
    is_date(value)
        && !is_numbered
        && !is_timestamp(value)
        && vitrine_shared::dates::years(value).is_some_and(is_recent)
}

/// What the values add to a score or take from it. `None` if they rule the job out.
fn suitability(survey: &Survey, role: Role, column: usize, is_certain: bool) -> Option<f32> {
    let profile = &survey.profiles[column];
    let is_text = || !profile.mostly(is_web_address) && !profile.always(|value| as_flag(value).is_some());
    let is_words = || is_text() && !profile.mostly(|value| is_number(value) || is_encoded(value));
    let cost_if = |applies: bool, cost: f32| if applies { -cost } else { 0.0 };
    match role {
        Role::Id => {
            let is_varied = profile.variety() >= if is_certain { 0.25 } else { 0.9 };
            (is_varied && profile.coverage() >= 0.3).then(|| cost_if(!is_key(survey, column), 25.0))
        }
        Role::Number => {
            let looks_so =
                is_certain || profile.mostly(|value| value.len() <= 40 && value.contains(char::is_numeric));
            (profile.variety() >= if is_certain { 0.25 } else { 0.5 }
                && looks_so
                && !profile.mostly(is_web_address))
            .then_some(0.0)
        }
        Role::Title => (if is_certain { !profile.mostly(is_web_address) } else { is_words() })
            .then(|| cost_if(profile.mean_length() > 150, 20.0) + cost_if(profile.variety() < 0.05, 20.0)),
        Role::Maker => (is_words() && !profile.mostly(is_plain_date)
            || is_certain && is_text() && !profile.mostly(is_number))
        .then(|| cost_if(profile.mean_length() > 150, 30.0) + 4.0 * profile.share(is_personal_name)),
        Role::Date => date_suitability(survey, column, is_certain),
        Role::Type => {
            (is_words() && !profile.mostly(is_media_type) && profile.mean_length() <= 80).then(|| {
                cost_if(profile.filled >= 50 && profile.variety() > 0.5, 10.0)
                    + cost_if(profile.filled >= 20 && profile.distinct() == 1, 12.0)
                    + cost_if(profile.sample().iter().any(|sampled| sampled.values.len() > 1), 2.0)
            })
        }
        Role::Subjects => is_words().then_some(0.0),
        Role::Link => {
            let is_varied = profile.variety() >= 0.5 || is_certain;
            (profile.mostly(is_page) && is_varied).then_some(0.0)
        }
        Role::Sound | Role::Video => {
            profile.mostly(|value| is_web_address(value) || file_kind(value).is_some()).then_some(0.0)
        }
        Role::Picture => None,
    }
}

fn date_suitability(survey: &Survey, column: usize, is_certain: bool) -> Option<f32> {
    let (name, profile) = (&survey.names[column], &survey.profiles[column]);
    let has_years = |value: &str| value.len() <= 200 && vitrine_shared::dates::years(value).is_some();
    let dated = if profile.has_day_numbers() {
        1.0
    } else {
        profile.share(|value| has_years(value) || says_unknown(value))
    };
    let is_stamped = profile.mostly(|value| is_timestamp(value) && !value.contains("00:00"));
    let is_one_end = name.has(&BEGIN) != name.has(&END) && !name.is_listed(Role::Date);
    if is_one_end || profile.mostly(is_web_address) || (!is_certain && (dated < 0.5 || is_stamped)) {
        return None;
    }
    let is_only_decades =
        profile.distinct() > 1 && profile.always(|value| value.len() == 4 && value.ends_with('0'));
    let costs = [
        (is_only_decades, 35.0),
        (is_stamped, 30.0),
        (profile.filled >= 20 && profile.distinct() == 1, 20.0),
    ];
    Some(10.0 * dated - costs.iter().filter(|(applies, _)| *applies).map(|(_, cost)| cost).sum::<f32>())
}

/// Whether every row has a value, and no two the same.
fn is_key(survey: &Survey, column: usize) -> bool {
    let (profile, rows) = (&survey.profiles[column], survey.rows);
    let mut seen = FxHashSet::default();
    // One stray row does not spoil a key.
    let spare = rows.len() / 200;
    profile.filled + spare >= rows.len()
        && profile.variety() > 0.99
        && rows
            .iter()
            .filter(|kept| !kept.row.values(column).next().is_some_and(|value| seen.insert(value)))
            .count()
            <= spare
}

/// "Artist 2" beside "Artist 1", a surname beside a given name, and "Photographer" where "Artist" is empty.
fn add_further_columns(survey: &Survey, all: &[Candidate], jobs: &mut Jobs) {
    for role in [Role::Maker, Role::Date, Role::Subjects] {
        let Some(first) =
            jobs.get(&role).filter(|job| job.reason != Reason::Config).map(|job| job.columns[0])
        else {
            continue;
        };
        let stem = |column: usize| {
            let words = survey.names[column].words.iter();
            words
                .filter(|word| {
                    word.parse::<u32>().is_err()
                        && !GIVEN_NAMES.has(word)
                        && !FAMILY_NAMES.has(word)
                        && *word != "name"
                })
                .collect::<Vec<_>>()
        };
        let belongs = |other: &&Candidate| {
            let is_of_a_series = role != Role::Date
                && stem(other.column) == stem(first)
                && survey.names[other.column].words != survey.names[first].words
                && is_numbered_or_part(survey, other.column, first);
            let fills_gaps = survey.profiles[other.column].fills_gaps_of(&survey.profiles[first]) >= 0.8;
            other.role == role
                && !is_taken(jobs, other.column)
                && (is_of_a_series || (fills_gaps && other.reason == Reason::Name))
        };
        let mut columns: Vec<usize> =
            all.iter().filter(belongs).map(|other| other.column).chain([first]).collect();
        columns.sort_by_key(|column| (stem(*column) != stem(first), *column));
        jobs.entry(role).and_modify(|job| job.columns = columns);
    }
}

/// A list is often written as several columns under one heading.
fn add_namesakes(survey: &Survey, jobs: &mut Jobs) {
    let takes_several =
        |role: &Role| role.is_media() || matches!(role, Role::Maker | Role::Type | Role::Subjects);
    for (_, job) in jobs.iter_mut().filter(|(role, job)| takes_several(role) && job.reason != Reason::Config)
    {
        let namesakes: Vec<usize> =
            job.columns.iter().flat_map(|first| survey.given.table.namesakes(*first)).collect();
        for column in namesakes {
            if survey.may_be_given_a_job(column)
                && !survey.privacy.is_private(column)
                && !job.columns.contains(&column)
            {
                job.columns.push(column);
            }
        }
    }
}

fn is_numbered_or_part(survey: &Survey, column: usize, first: usize) -> bool {
    let [own, other] = [column, first].map(|column| &survey.names[column]);
    let is_part = |name: &Name| name.has(&GIVEN_NAMES) || name.has(&FAMILY_NAMES);
    own.ordinal() != other.ordinal() || (is_part(own) && is_part(other))
}

/// What an object with no title is called, best first.
fn title_stand_ins(survey: &Survey) -> Vec<usize> {
    let rank = |column: usize| {
        let (name, profile) = (&survey.names[column], &survey.profiles[column]);
        let found = TITLE_FALLBACKS.find_in(name.own_words())?;
        let is_whole = found.words.len() == name.own_words().len();
        let is_most = name.own_words().len() <= found.words.len() + 2
            && name.own_words().concat().len() > 8
            && !name.is_vetoed(Role::Picture)
            && found.rank < 4
            && !name.own_words()[found.words.clone()].iter().all(|word| Role::Id.is_filler(word));
        let is_words =
            profile.filled > 0 && !profile.mostly(|value| is_number(value) || is_web_address(value));
        let is_public = survey.is_allowed(column)
            && !survey.privacy.is_private(column)
            && name.prominence != Prominence::Superseded;
        ((is_whole || is_most) && is_words && is_public).then_some((
            profile.mean_length() > 40,
            found.rank,
            column,
        ))
    };
    let mut ranked: Vec<_> = survey.columns().filter_map(rank).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(.., column)| column).collect()
}

fn add_title_stand_ins(survey: &Survey, jobs: &mut Jobs) {
    let job = jobs.entry(Role::Title).or_insert(Job { columns: Vec::new(), reason: Reason::StandIn });
    let is_complete = |column: &usize| Profile::coverage(&survey.profiles[*column]) >= 1.0;
    for column in title_stand_ins(survey).into_iter().take(2) {
        if job.reason != Reason::Config
            && !job.columns.iter().any(is_complete)
            && !job.columns.contains(&column)
        {
            job.columns.push(column);
        }
    }
}

/// An object number can be the id too, and an id may be the object number or the page's address.
fn share_identifiers(survey: &Survey, jobs: &mut Jobs) {
    let job_for = |column: usize| Job { columns: vec![column], reason: Reason::StandIn };
    let first_of = |jobs: &Jobs, role| jobs.get(&role).and_then(|job: &Job| job.columns.first().copied());
    let unlisted_number = || {
        candidates(survey)
            .into_iter()
            .find(|own| own.role == Role::Number && own.reason == Reason::Name)
            .map(|own| own.column)
    };
    let number = first_of(jobs, Role::Number).or_else(unlisted_number);
    let is_doubtful = |job: &Job| match job.reason {
        Reason::Config => false,
        reason => {
            number.is_some_and(|number| is_key(survey, number))
                && (reason != Reason::Name || !is_key(survey, job.columns[0]))
        }
    };
    if let Some(number) = number.filter(|_| jobs.get(&Role::Id).is_none_or(is_doubtful)) {
        jobs.insert(Role::Id, job_for(number));
    }
    let Some(id) = first_of(jobs, Role::Id).filter(|id| survey.is_allowed(*id)) else { return };
    let profile = &survey.profiles[id];
    if profile.mostly(|value| is_object_number(value) && value.contains(['.', '/']) && !value.contains(':')) {
        jobs.entry(Role::Number).or_insert(job_for(id));
    }
    if profile.mostly(is_page) {
        jobs.entry(Role::Link).or_insert(job_for(id));
    }
}
