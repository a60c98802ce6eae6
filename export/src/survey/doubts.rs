//! Tells of whatever in a proposal the owner might not expect, and which guesses the owner must confirm.

use vitrine_shared::Cover;
use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::WordList;

use super::checks;
use super::evidence::Survey;
use super::jobs::Candidate;
use crate::findings::{Answerable, Case, Cause, Findings};
use crate::proposal::{Fate, Proposal, Reason};
use crate::systems::Known;
use crate::text::{count_of, excerpt};

static NOTES: WordList = WordList::new("notes");
static CREDITS: WordList = WordList::new("credits");
static COORDINATES: WordList = WordList::new("coordinates");

/// A notice names no more columns than this.
const NAMED: usize = 12;
const IN_JOBS: &str = "Change it under \"What each column is for\".";
const IN_COLUMNS: &str = "Change it under \"Every column\".";

const REPEATED: Cause = Cause::notice(
    "record",
    "whose public text repeats a column that is left out",
    "To take it out there too, add the column to `hide_fields` under [export].",
)
.on_page(
    "To take it out there too, choose \"Hidden, wherever it is repeated\" for the column.",
    Answerable::Elsewhere,
);

struct Report<'a> {
    survey: &'a Survey<'a>,
    proposal: &'a Proposal,
    candidates: &'a [Candidate],
    findings: Findings,
    unconfirmed: Vec<usize>,
}

/// The findings, and the columns that are in doubt.
pub(super) fn of(survey: &Survey, proposal: &Proposal, candidates: &[Candidate]) -> (Findings, Vec<usize>) {
    let mut report =
        Report { survey, proposal, candidates, findings: Findings::default(), unconfirmed: Vec::new() };
    report.private_columns();
    report.repeats_of_private_columns();
    let leaders = survey.columns().filter(|column| survey.given.table.leader(*column) == *column);
    leaders.for_each(|column| report.doubt_column(column));
    report.gone_columns();
    report.jobs();
    for role in [Role::Maker, Role::Date, Role::Number, Role::Link, Role::Picture] {
        report.unused(role);
    }
    (report.findings, report.unconfirmed)
}

impl Report<'_> {
    fn notice(&mut self, what: String, remedy: String, on_page: &'static str) {
        self.findings.add(Cause::saying(what, remedy).on_page(on_page, Answerable::Elsewhere));
    }

    /// Such as `"A", "B"`, if there are any, and how many.
    fn list(&self, test: impl Fn(usize) -> bool) -> Option<(String, usize)> {
        let columns = self.survey.columns().filter(|column| test(*column));
        let names: Vec<String> = columns.map(|column| format!("\"{}\"", self.survey.name(column))).collect();
        let more =
            if names.len() > NAMED { format!(" and {} more", names.len() - NAMED) } else { String::new() };
        (!names.is_empty()).then(|| (names[..names.len().min(NAMED)].join(", ") + &more, names.len()))
    }

    fn is_only_shown(&self, column: usize) -> bool {
        self.proposal.fates[column] == Fate::Shown && self.proposal.jobs_of(column).next().is_none()
    }

    fn private_columns(&mut self) {
        let Self { survey, proposal, .. } = *self;
        let is_guessed = survey.listed.is_none();
        if let Some((names, count)) =
            self.list(|column| is_guessed && proposal.fates[column] == Fate::Private)
        {
            let (verb, left) = if count == 1 { ("looks", "it is") } else { ("look", "they are") };
            let remedy = "to publish a column, add it to `fields` under [export]";
            self.notice(format!("{names} {verb} private, so {left} left out"), remedy.into(), IN_COLUMNS);
        }
        if let Some((names, count)) =
            self.list(|column| self.is_only_shown(column) && survey.privacy.is_private(column))
        {
            let what = format!(
                "{} that may be private will be published, as you chose: {names}",
                count_of(count, "column")
            );
            self.notice(what, String::new(), "");
        }
        let has_coordinates = survey.names.iter().any(|name| name.has(&COORDINATES));
        let is_place = |column| {
            is_guessed && !has_coordinates && self.is_only_shown(column) && survey.privacy.is_place(column)
        };
        if let Some((names, _)) = self.list(is_place) {
            let remedy = "if it says where the object is kept, add it to `hide_fields` under [export]";
            self.notice(
                format!("{names} is taken as a place on the map, and will be published"),
                remedy.into(),
                IN_COLUMNS,
            );
        }
    }

    /// Leaving a column out takes nothing from the others. A credit line is meant to name the donor.
    fn repeats_of_private_columns(&mut self) {
        let Self { survey, proposal, .. } = *self;
        let is_credit = |column: usize| survey.names[column].has(&CREDITS);
        let is_read = |column: usize| {
            let leader = survey.given.table.leader(column);
            proposal.publishes(leader) && !is_credit(leader)
        };
        let is_secret = |column: usize| proposal.fates[column] == Fate::Private;
        let (read, secret): (Vec<bool>, Vec<bool>) =
            survey.columns().map(|at| (is_read(at), is_secret(at))).unzip();
        for kept in survey.rows.iter().filter(|_| secret.contains(&true)) {
            let is_in_a_text = |(_, value): &(usize, &str)| {
                kept.row
                    .iter()
                    .any(|(other, text)| read[other] && text.len() > value.len() && text.contains(value))
            };
            let is_telling = |(column, value): &(usize, &str)| secret[*column] && value.contains(' ');
            if let Some((column, value)) = kept.row.iter().filter(is_telling).find(is_in_a_text) {
                let (name, case) = (survey.name(column), proposal.case(survey.given.table, &kept.row));
                let example = format!("\"{name}\" at {}", case.example);
                self.findings.count(&REPEATED, || case.about(name, value).saying(example));
            }
        }
    }

    fn doubt_column(&mut self, column: usize) {
        let Self { survey, proposal, .. } = *self;
        let (name, is_unconfirmed) = (survey.name(column), survey.is_unconfirmed(column));
        let remedy = |guessed: &str| match is_unconfirmed {
            true => "if that is right, take it out of `unconfirmed` under [export]".to_owned(),
            false => guessed.to_owned(),
        };
        let is_owners_cover = survey.given.config.cover.iter().flat_map(|names| &names.0).any(|own| {
            survey.given.with_namesakes("cover", own).is_ok_and(|columns| columns.contains(&column))
        });
        if proposal.companions.cover.contains(&column) && (is_unconfirmed || !is_owners_cover) {
            self.doubt_cover(column, remedy("Name it as `cover` under [export], or set `cover = []`."));
            if proposal.fates[column] != Fate::New {
                return;
            }
        }
        let is_repeat_unlisted = survey.given.config.columns.is_none()
            && proposal.fates[column] == Fate::Unlisted
            && survey
                .given
                .table
                .find_whole(survey.given.table.heading(column))
                .is_some_and(|first| first != column && self.is_only_shown(first));
        let is_guessed = survey.listed.is_none()
            && survey.given.schema.is_none()
            && survey.given.table.columns[column].known != Known::Public;
        let (what, remedy) = if proposal.fates[column] == Fate::New {
            let guessed =
                "to publish it, add it to `fields` under [export]; to keep it out, add it to `columns`";
            (format!("\"{name}\" is new since the plan was made, so it is left out"), guessed.to_owned())
        } else if is_repeat_unlisted {
            let guessed =
                "to publish it, add that name to `fields` under [export]; to keep it out, to `hide_fields`";
            (format!("\"{name}\" has the heading of an earlier column, and is left out"), guessed.to_owned())
        } else if let Some((role, how)) = self.job_in_doubt(column) {
            let key = role.key();
            (
                format!("\"{name}\" is taken as the {key} {how}"),
                remedy(&format!("set `{key}` under [export] to say so, or to name another")),
            )
        } else if self.is_only_shown(column)
            && (is_unconfirmed || (is_guessed && survey.names[column].has(&NOTES)))
        {
            let guessed = "add it to `hide_fields` under [export] if so, or else to `fields`";
            (format!("\"{name}\" will be published, and might hold what is for staff"), remedy(guessed))
        } else if is_unconfirmed && !proposal.publishes(column) {
            (format!("\"{name}\" is left out until you say whether to publish it"), remedy(""))
        } else {
            return;
        };
        let cause = Cause::saying(what, remedy).as_doubt().on_page("", Answerable::Column);
        self.findings.count(&cause, || Case::default().about(name, &proposal.notes[column].sample));
        self.unconfirmed.push(column);
    }

    /// The job, and what to say of it.
    fn job_in_doubt(&self, column: usize) -> Option<(Role, String)> {
        self.proposal.jobs_of(column).find_map(|role| {
            let is_first = self.proposal.columns(role)[0] == column;
            let fault =
                is_first.then(|| checks::fault(self.survey, self.proposal, self.candidates, role)).flatten();
            let (why, runner_up) =
                fault.or(self.survey.is_unconfirmed(column).then(|| ("by a guess".into(), None)))?;
            let next = runner_up
                .map(|other| format!(". The runner-up is {}", checks::with_sample(self.survey, other)));
            let sample = excerpt(&self.proposal.notes[column].sample, 40);
            Some((role, format!("{why}: it has \"{sample}\"{}", next.unwrap_or_default())))
        })
    }

    fn doubt_cover(&mut self, column: usize, remedy: String) {
        let (table, name) = (self.survey.given.table, self.survey.name(column));
        let what =
            format!("\"{name}\" looks like a content warning, so it covers pictures until the visitor asks");
        let cause = Cause::saying(what, remedy).as_doubt().on_page("", Answerable::Cover);
        for kept in self.survey.rows {
            if let Some(value) =
                kept.row.values(column).find(|value| Cover::called_for(value, true).is_some())
            {
                let case = self.proposal.case(table, &kept.row).about(name, value);
                let example = format!("\"{}\" at {}", excerpt(value, 40), case.example);
                self.findings.count(&cause, || case.saying(example));
            }
        }
        // Even if it covers nothing yet.
        self.unconfirmed.push(column);
    }

    fn gone_columns(&mut self) {
        let given = self.survey.given;
        let shown = given.config.fields.iter().flat_map(|names| &names.0);
        for name in shown.filter(|name| {
            !name.is_empty() && given.table.find_whole(name).is_none() && given.plan_lists(name)
        }) {
            let what = format!("\"{name}\" is in the plan, and not in the export");
            let cause = Cause::saying(
                what,
                "export it again, or take it out of `fields` and `facets` under [export]",
            );
            self.findings
                .add(cause.as_doubt().on_page("Saving takes it out of the plan.", Answerable::Elsewhere));
        }
    }

    fn jobs(&mut self) {
        let Self { survey, proposal, .. } = *self;
        for (role, job) in &proposal.jobs {
            let first = job.columns[0];
            let (name, notes) = (survey.name(first), &proposal.notes[first]);
            let (what, remedy, on_page) = match role {
                Role::Title if job.reason == Reason::StandIn && !survey.profiles[first].is_name_sized() => (
                    format!("no column looks like a title, so the start of \"{name}\" stands in"),
                    "name a better one as `title` under [export]",
                    IN_JOBS,
                ),
                Role::Subjects if job.reason != Reason::Config && !survey.is_allowed(first) => (
                    format!("\"{name}\" gives the subjects, though it is not in `fields`"),
                    "for none, set `subjects = []` under [export]",
                    IN_JOBS,
                ),
                Role::Subjects if notes.has_comma_lists && notes.separator.is_none() => (
                    format!("\"{name}\" is split at commas"),
                    "if a comma belongs inside a subject, separate subjects with semicolons",
                    "If a comma belongs inside a subject, separate subjects with semicolons.",
                ),
                Role::Date if notes.has_day_numbers => (
                    format!("\"{name}\" is read as a spreadsheet's day numbers, counted from 1900"),
                    "if that is wrong, format it as dates or text",
                    "If that is wrong, format it as dates or text.",
                ),
                _ => continue,
            };
            self.notice(what, remedy.into(), on_page);
        }
        if !proposal.jobs.contains_key(&Role::Title) {
            let what = "no column looks like a title, so every item is untitled";
            self.notice(what.into(), "name one as `title` under [export]".into(), IN_JOBS);
        }
    }

    fn unused(&mut self, role: Role) {
        let Self { survey, proposal, .. } = *self;
        let has_years = role == Role::Date && !proposal.companions.years.is_empty();
        if proposal.jobs.contains_key(&role) || has_years || survey.given.config.columns(role).is_some() {
            return;
        }
        let key = role.key();
        let is_free = |column: usize| checks::is_unused(survey, proposal, column);
        let unlisted = self
            .candidates
            .iter()
            .find(|own| own.role == role && is_free(own.column) && !survey.is_allowed(own.column));
        if let Some(own) = unlisted.filter(|own| own.reason != Reason::Values) {
            let name = survey.name(own.column);
            self.notice(
                format!("\"{name}\" looks like the {key}, and is left out since it is not listed as public"),
                format!("add it to `fields` or name it as `{key}` under [export], or set `{key} = []`"),
                IN_JOBS,
            );
        } else if let Some((names, _)) =
            self.list(|column| is_free(column) && checks::hints_at(survey, column, role))
        {
            let pattern = if role == Role::Picture {
                ", with `picture_url` if it holds only part of an address"
            } else {
                ""
            };
            self.notice(
                format!("no {key} was found, though {names} may hold one"),
                format!("if so, name it as `{key}` under [export]{pattern}"),
                IN_JOBS,
            );
        }
    }
}
