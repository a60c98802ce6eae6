//! Tells the owner what will be published.

use std::fmt::Write;

use vitrine_shared::roles::Role;
use vitrine_shared::{Item, Media};

use super::collection::Collection;
use super::guess::Fate;
use super::values::is_web_address;
use super::warnings::{count_of, excerpt};

/// The jobs that are worth naming when no column has them.
const MISSED: [Role; 7] =
    [Role::Title, Role::Maker, Role::Date, Role::Type, Role::Subjects, Role::Picture, Role::Link];

#[derive(Default)]
pub struct Tallies {
    items: usize,
    /// In the order of [`Role::ALL`].
    jobs: [JobTally; Role::ALL.len()],
    dates_understood: usize,
    /// Dates with a digit and no years. With no digit, as in "n.d.", there was no year to find.
    dates_unclear: usize,
    unclear_example: String,
}

#[derive(Default)]
struct JobTally {
    filled: usize,
    sample: String,
}

pub struct JobLine {
    pub role: Role,
    pub columns: String,
    pub share: String,
    pub sample: String,
    pub reason: &'static str,
}

impl Tallies {
    pub fn add(&mut self, item: &Item) {
        self.items += 1;
        for (role, tally) in Role::ALL.into_iter().zip(&mut self.jobs) {
            let value = value_for(item, role);
            tally.filled += usize::from(!value.is_empty());
            if tally.sample.is_empty() {
                tally.sample = excerpt(value, 36);
            }
        }
        if item.years.is_some() && !item.date.is_empty() {
            self.dates_understood += 1;
        } else if item.date.contains(|c: char| c.is_ascii_digit()) {
            self.dates_unclear += 1;
            if self.unclear_example.is_empty() {
                self.unclear_example = format!(", such as \"{}\"", excerpt(&item.date, 40));
            }
        }
    }

    fn dates(&self) -> Option<String> {
        let Self { dates_understood: understood, dates_unclear: unclear, unclear_example: example, .. } =
            self;
        let dated = Some(self.jobs[Role::Date as usize].filled).filter(|dated| *dated > 0)?;
        let (share, yearless) = (100.0 * *understood as f64 / dated as f64, dated - understood - unclear);
        Some(format!(
            "Dates: {understood} of {dated} understood ({share:.1}%); {yearless} name no year; {unclear} are unclear{example}."
        ))
    }
}

fn value_for(item: &Item, role: Role) -> &str {
    fn first(list: &[Media]) -> &str {
        let src = list.first().map_or("", |media| &media.src);
        if is_web_address(src) { src } else { src.rsplit(['/', '\\']).next().unwrap_or(src) }
    }
    match role {
        Role::Id => &item.id,
        Role::Number => &item.number,
        Role::Title => &item.title,
        Role::Maker => &item.maker,
        Role::Date => &item.date,
        Role::Type => &item.item_type,
        Role::Subjects => item.subjects.first().map_or("", String::as_str),
        Role::Picture => first(&item.images),
        Role::Sound => first(&item.sounds),
        Role::Video => first(&item.videos),
        Role::Link => &item.url,
    }
}

/// Never 100% or 0% unless it is.
pub fn share(part: usize, whole: usize) -> String {
    let percent = (100 * part / whole.max(1)).max(usize::from(part > 0));
    format!("{percent}%")
}

impl Collection<'_> {
    fn names(&self, columns: impl Iterator<Item = usize>) -> String {
        columns
            .map(|column| excerpt(&self.given.table.columns[column].name, 60))
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn job_lines(&self) -> Vec<JobLine> {
        let line = |role: Role| {
            let years = if role == Role::Date { self.plan.companions.years.as_slice() } else { &[] };
            let columns: Vec<usize> = self.plan.columns(role).iter().chain(years).copied().collect();
            let tally = &self.tallies.jobs[role as usize];
            (!columns.is_empty()).then(|| JobLine {
                role,
                columns: self.names(columns.into_iter()),
                share: share(tally.filled, self.tallies.items),
                sample: tally.sample.clone(),
                reason: self.plan.jobs.get(&role).map_or("their names", |job| job.reason.text()),
            })
        };
        Role::ALL.into_iter().filter_map(line).collect()
    }

    /// On standard error, once the items have been made. `joins` says how several tables became one.
    pub fn report(&self, joins: &[String]) {
        let mut text = format!("Read {}.\n", count_of(self.len(), "record"));
        joins.iter().for_each(|join| _ = writeln!(text, "{join}"));
        let lines = self.job_lines();
        let width = lines.iter().map(|line| line.columns.chars().count()).max().unwrap_or(0).clamp(6, 36);
        _ = writeln!(text, "\n  {:9}{:width$}  Filled  {:21}Sample", "Job", "Column", "Chosen by");
        for JobLine { role, columns, share, sample, reason } in &lines {
            _ = writeln!(
                text,
                "  {:9}{:width$}  {share:>6}  {reason:21}{sample}",
                role.key(),
                excerpt(columns, width)
            );
        }
        let missing: Vec<&str> = MISSED
            .iter()
            .filter(|role| lines.iter().all(|line| line.role != **role))
            .map(|role| role.key())
            .collect();
        let with_fate = |test: fn(Fate) -> bool| {
            self.names((0..self.plan.fates.len()).filter(move |column| test(self.plan.fates[*column])))
        };
        let lists = [
            ("Missing", missing.join(", ")),
            (
                "Also shown",
                self.names(
                    self.plan
                        .fields
                        .iter()
                        .copied()
                        .filter(|column| self.plan.jobs_of(*column).next().is_none()),
                ),
            ),
            ("Further filters", self.names(self.plan.facets.iter().copied())),
            ("Kept private", with_fate(Fate::is_secret)),
            (
                "Held back",
                if self.held_back > 0 { count_of(self.held_back, "record") } else { String::new() },
            ),
        ];
        text.push('\n');
        lists
            .iter()
            .filter(|(_, list)| !list.is_empty())
            .for_each(|(heading, list)| _ = writeln!(text, "{heading}: {list}."));
        self.tallies.dates().into_iter().for_each(|dates| _ = writeln!(text, "{dates}"));
        eprintln!("{text}\nTo change this mapping, paste it into a --config file:\n\n{}", self.mapping());
        self.warnings.print();
    }
}
