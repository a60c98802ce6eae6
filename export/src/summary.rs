//! Tells the owner what will be published.

use std::fmt::Write;

use vitrine_shared::roles::Role;

use crate::collection::Collection;
use crate::given::Given;
use crate::text::{count_of, excerpt, printable};

/// The jobs that are worth naming when no column has them.
const MISSED: [Role; 7] =
    [Role::Title, Role::Maker, Role::Date, Role::Type, Role::Subjects, Role::Picture, Role::Link];

impl Collection<'_> {
    /// For the terminal, once the items have been made.
    pub fn summary(&self) -> String {
        let mut text = format!("Read {}.\n", count_of(self.count(), "record"));
        let table = self.given.table;
        match (table.system, table.files[0].record.as_str()) {
            (Some(system), _) => _ = writeln!(text, "Recognised as {}.", system.name),
            (None, "") => {}
            (None, element) => _ = writeln!(text, "Each <{element}> is taken as a record."),
        }
        self.joins.iter().for_each(|join| _ = writeln!(text, "{join}"));
        _ = writeln!(text, "\n{}", self.job_table());
        for (heading, list) in self.lists().iter().filter(|(_, list)| !list.is_empty()) {
            _ = writeln!(text, "{heading}: {list}.");
        }
        let is_in_doubt =
            self.proposal.columns(Role::Date).iter().any(|own| self.proposal.unconfirmed.contains(own));
        let caveat = if is_in_doubt { " They may be from the wrong column: see below." } else { "" };
        self.made.tallies.dates().into_iter().for_each(|dates| _ = writeln!(text, "{dates}{caveat}"));
        printable(&text) + &self.findings().to_string()
    }

    fn names(&self, columns: impl Iterator<Item = usize>) -> String {
        columns
            .map(|column| excerpt(&self.given.table.columns[column].name, 60))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn columns_for(&self, role: Role) -> String {
        let years = if role == Role::Date { self.proposal.companions.years.as_slice() } else { &[] };
        self.names(self.proposal.columns(role).iter().chain(years).copied())
    }

    fn job_table(&self) -> String {
        let jobs = Role::ALL.map(|role| (role, self.columns_for(role)));
        let width = jobs.iter().map(|(_, columns)| columns.chars().count()).max().unwrap_or(0).clamp(6, 36);
        let mut text = format!("  {:9}{:width$}  Filled  {:21}Sample\n", "Job", "Column", "Chosen by");
        for (role, columns) in jobs.iter().filter(|(_, columns)| !columns.is_empty()) {
            let (share, sample) = self.made.tallies.of(*role);
            let reason = self.proposal.jobs.get(role).map_or("their names", |job| job.reason.text());
            _ = writeln!(
                text,
                "  {:9}{:width$}  {share:>6}  {reason:21}{sample}",
                role.key(),
                excerpt(columns, width)
            );
        }
        text
    }

    fn pairs(&self) -> String {
        let Given { table, config, .. } = self.given;
        let named = |at: usize| {
            format!("\"{}\" ({})", table.columns[at].name, config.languages[table.columns[at].language])
        };
        let leaders = (0..table.columns.len()).filter(|at| !table.columns[*at].twins.is_empty());
        let pairs = leaders.map(|at| table.with_twins(at).map(named).collect::<Vec<_>>().join(" with "));
        pairs.collect::<Vec<_>>().join("; ")
    }

    fn lists(&self) -> [(&'static str, String); 7] {
        let proposal = &self.proposal;
        let missing = MISSED.into_iter().filter(|role| self.columns_for(*role).is_empty());
        let only_shown =
            proposal.fields.iter().copied().filter(|column| proposal.jobs_of(*column).next().is_none());
        let is_private = |column: &usize| proposal.fates[*column].is_secret() && !proposal.publishes(*column);
        let records = |count: usize| if count > 0 { count_of(count, "record") } else { String::new() };
        [
            ("Missing", missing.map(Role::key).collect::<Vec<_>>().join(", ")),
            ("Translations", self.pairs()),
            ("Also shown", self.names(only_shown)),
            ("Further filters", self.names(proposal.facets.iter().copied())),
            ("Kept private", self.names((0..proposal.fates.len()).filter(is_private))),
            ("Held back", records(self.held_back())),
            ("Covered", records(self.made.tallies.covered)),
        ]
    }
}
