//! An export under one plan: its public rows, ready to be made into items a batch at a time.

use std::ops::Range;

use anyhow::Result;
use rayon::prelude::*;
use vitrine_shared::Item;
use vitrine_shared::roles::Role;

use super::guess::{Given, Job, Plan, Reason};
use super::public_rows::{self, Kept};
use super::published_ids;
use super::records::Records;
use super::rows::{self, Scheme};
use super::summary::Tallies;
use super::warnings::{Cause, Warnings};
use crate::search::BuiltSite;

const ROWS_PER_TASK: usize = 256;
const UNTITLED: Cause = Cause { counted: "record", what: "with no title, kept as untitled", remedy: "" };

pub struct Collection<'a> {
    pub given: Given<'a>,
    pub plan: Plan,
    pub rows: Vec<Kept<'a>>,
    pub held_back: usize,
    ids: Vec<String>,
    /// Of the items that have been made so far.
    pub tallies: Tallies,
    pub warnings: Warnings,
}

impl<'a> Collection<'a> {
    /// `site` is the one that it will replace, if any.
    pub fn new(given: Given<'a>, mut warnings: Warnings, site: Option<&BuiltSite>) -> Result<Self> {
        let table = given.table;
        let mut selection =
            public_rows::select(table, given.config, &mut warnings).inspect_err(|_| warnings.print())?;
        let mut doubts = Warnings::default();
        let mut plan = Plan::new(given, &selection, &mut doubts)?;
        // What those rows held may have swayed the plan.
        if rows::drop_non_records(table, &plan, &mut selection.rows, &mut warnings) {
            doubts = Warnings::default();
            plan = Plan::new(given, &selection, &mut doubts)?;
        }
        warnings.extend(doubts);
        rows::merge_repeats(table, &plan, &mut selection.rows, &mut warnings);
        let (rows, held_back) = (selection.rows, selection.held_back);
        let mut collection =
            Self { given, plan, rows, held_back, ids: Vec::new(), tallies: Tallies::default(), warnings };
        collection.give_ids(site);
        Ok(collection)
    }

    fn give_ids(&mut self, site: Option<&BuiltSite>) {
        let own = Scheme::of(&self.plan);
        let is_guessed = self.given.config.columns(Role::Id).is_none();
        let best = |site| published_ids::best_scheme(site, own, &self.rows, is_guessed);
        let (scheme, fits_site) = site.map_or((own, true), best);
        self.ids = rows::ids(self.given.table, scheme, &self.rows, &mut self.warnings);
        let is_unsteady = scheme == Scheme::RowNumbers || !fits_site;
        let carried = site
            .filter(|_| is_guessed && is_unsteady)
            .map_or(0, |site| published_ids::carry_over(site, &self.rows, &mut self.ids));

        const AFRESH: &str = "to start afresh, name `id` under [export] or build into an empty folder";
        if scheme != own || (carried > 0 && own != Scheme::RowNumbers) {
            self.warnings.say(format!("the site's items keep the ids that it was published with, so that links to them still open; {AFRESH}"));
            match scheme {
                Scheme::Column { column, .. } if carried == 0 => {
                    _ = self
                        .plan
                        .jobs
                        .insert(Role::Id, Job { columns: vec![column], reason: Reason::Published })
                }
                _ => _ = self.plan.jobs.remove(&Role::Id),
            }
        } else if scheme == Scheme::RowNumbers {
            self.warnings.say("no column looks like an id, so items are numbered in order, and links to them last only if you rebuild into the same folder; name one as `id` under [export]");
        } else if !fits_site {
            self.warnings
                .say("few of the site's items have the same id now, so old links to them will not open");
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// A media `src` here is a web address, or the path of a file that exists.
    pub fn items_at(&mut self, places: Range<usize>) -> Vec<Item> {
        let records = Records::new(self.given, &self.plan);
        let has_titles = self.plan.jobs.contains_key(&Role::Title);
        let make = |(rows, ids): (&[Kept], &[String])| {
            let (mut pipeline, mut warnings) = (records.pipeline(), Warnings::default());
            let item = |(kept, id): (&Kept, &String)| {
                let item = pipeline.item(records.record(&kept.row, id, &mut warnings));
                if has_titles && item.title.is_empty() {
                    warnings.count(&UNTITLED, || self.given.table.place(&kept.row));
                }
                item
            };
            (rows.iter().zip(ids).map(item).collect::<Vec<Item>>(), warnings)
        };
        let (rows, ids) = (&self.rows[places.clone()], &self.ids[places]);
        let made: Vec<_> =
            rows.par_chunks(ROWS_PER_TASK).zip(ids.par_chunks(ROWS_PER_TASK)).map(make).collect();
        let mut items = Vec::with_capacity(rows.len());
        for (some, warnings) in made {
            self.warnings.extend(warnings);
            items.extend(some);
        }
        items.iter().for_each(|item| self.tallies.add(item));
        items
    }

    /// The plan, as an `[export]` table.
    pub fn mapping(&self) -> String {
        self.plan.as_config(self.given.table, self.given.config)
    }

    /// The names of the fields to filter by, and what to name their facets after.
    pub fn facets(&self) -> (Vec<String>, Vec<String>) {
        let table = self.given.table;
        let fields = self.plan.facets.iter().map(|column| table.columns[*column].name.to_lowercase());
        let names = self.plan.facets.iter().map(|column| self.plan.facet_name(table, *column));
        // A schema's labels name its facets.
        (fields.collect(), names.filter(|_| self.given.schema.is_none()).collect())
    }
}
