//! An export under one plan: its public rows, ready to be made into items a batch at a time.

use std::borrow::Cow;
use std::ops::Range;

use anyhow::{Result, bail};
use rayon::prelude::*;
use vitrine_shared::Item;
use vitrine_shared::plan::{Held, Judge, Mentions, Names, Published, Publisher, Rules, Why};
use vitrine_shared::roles::Role;

use crate::findings::{Cause, Findings};
use crate::given::Given;
use crate::held;
use crate::proposal::{FlagColumn, Proposal};
use crate::published_ids::{self, FormerSite};
use crate::records::Records;
use crate::rows::{self, Kept};
use crate::survey;
use crate::survey::flags::{self, RowRules};
use crate::survey::privacy::Privacy;
use crate::table::{Row, Table};
use crate::tallies::Tallies;
use crate::text::excerpt;
use crate::values::is_web_address;

const ROWS_PER_TASK: usize = 256;
const ITEMS_AT_ONCE: usize = 4_096;
const UNTITLED: Cause = Cause::notice("record", "with no title, kept as untitled", "");
const UNUSABLE: Cause = Cause::doubt("file", "that cannot be used", "Save each again as a JPEG.");

pub struct Collection<'a> {
    pub(crate) given: Given<'a>,
    pub(crate) joins: &'a [String],
    pub(crate) proposal: Proposal,
    pub(crate) flags: Vec<FlagColumn>,
    pub(crate) privacy: Privacy,
    pub(crate) records: Records,
    rows: Vec<Kept<'a>>,
    ids: Vec<String>,
    held_back: usize,
    mentions: Mentions,
    /// What was found before any item was made.
    findings: Findings,
    pub(crate) made: Made,
}

/// What has been learnt from the items, since the first was made.
#[derive(Default)]
pub(crate) struct Made {
    pub tallies: Tallies,
    findings: Findings,
    /// The paths of the pictures on disk, after their item's place.
    pictures: Vec<(usize, Vec<String>)>,
}

type Withheld<'a> = Vec<(&'a Row, Held)>;

impl<'a> Collection<'a> {
    pub(crate) fn new(
        given: Given<'a>,
        joins: &'a [String],
        mut findings: Findings,
        site: Option<&dyn FormerSite>,
    ) -> Result<Self> {
        let table = given.table;
        let mut privacy = Privacy::of(table);
        let RowRules { rules, flags } = flags::propose(given, &privacy, &mut findings)?;
        let (mut rows, mut withheld) = judge(table, &rules);
        if rows.is_empty() {
            refuse(table, &withheld)?;
        }
        privacy.count_staff_notes(&rows);

        let (mut proposal, mut doubts) = survey::propose(given, &rows, &flags, &privacy)?;
        // What those rows held may have swayed the survey.
        if rows::drop_non_records(table, &proposal, &mut rows, &mut findings) {
            (proposal, doubts) = survey::propose(given, &rows, &flags, &privacy)?;
        }
        let records = Records::new(given, &proposal, rules);
        withheld.extend(withhold_by_titles(given, &proposal, &records, &mut rows));
        if rows.is_empty() {
            refuse(table, &withheld)?;
        }
        withheld.iter().for_each(|(row, held)| held::note_row(&mut findings, held, table, &proposal, row));
        findings.extend(doubts);
        rows::merge_repeats(table, &proposal, &mut rows, &mut findings);

        let mentions = mentions_of(table, &proposal, &withheld, &rows);
        let ids = published_ids::give(given, &mut proposal, &rows, site, &mut findings);
        let (held_back, made) = (withheld.len(), Made::default());
        Ok(Self {
            given,
            joins,
            proposal,
            flags,
            privacy,
            records,
            rows,
            ids,
            held_back,
            mentions,
            findings,
            made,
        })
    }

    /// How many records are published.
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// Whether the items are numbered in order, for lack of a column of ids.
    pub fn ids_are_row_numbers(&self) -> bool {
        self.proposal.columns(Role::Id).is_empty()
    }

    pub fn held_back(&self) -> usize {
        self.held_back
    }

    /// A media `src` here is a web address, or the path of a file that exists. Ask for the places in order.
    pub fn items_at(&mut self, places: Range<usize>) -> Vec<Item> {
        if places.start == 0 {
            self.made = Made::default();
        }
        let tasks = places.clone().into_par_iter().step_by(ROWS_PER_TASK);
        let made: Vec<_> =
            tasks.map(|start| self.make(start..places.end.min(start + ROWS_PER_TASK))).collect();
        let mut items = Vec::with_capacity(places.len());
        for (some, findings) in made {
            self.made.findings.extend(findings);
            items.extend(some);
        }
        for (item, place) in items.iter().zip(places) {
            self.made.tallies.add(item);
            let paths: Vec<String> = item
                .images
                .iter()
                .filter(|image| !is_web_address(&image.src))
                .map(|image| image.src.clone())
                .collect();
            self.made.pictures.extend((!paths.is_empty()).then_some((place, paths)));
        }
        items
    }

    pub fn all_items(&mut self) -> Vec<Item> {
        self.items_at(0..self.count())
    }

    /// Makes every item, a batch at a time, which completes the summary and the findings.
    pub fn for_each_item(&mut self, mut take: impl FnMut(Item)) {
        for start in (0..self.count()).step_by(ITEMS_AT_ONCE) {
            self.items_at(start..self.count().min(start + ITEMS_AT_ONCE)).into_iter().for_each(&mut take);
        }
    }

    fn make(&self, places: Range<usize>) -> (Vec<Item>, Findings) {
        let Self { given, proposal, .. } = self;
        let mut publisher = Publisher::new(&self.records.plan, given.schema);
        let mut findings = Findings::default();
        let item = |place: usize| {
            let kept = &self.rows[place];
            let mut record = self.records.record(*given, proposal, kept, &mut findings);
            record.id.clone_from(&self.ids[place]);
            // Only a row that was merged from several can still fail here. It keeps its place, and nothing else.
            let (mut item, mut parts) = match publisher.publish_cleared(record, &kept.clearance) {
                Ok(Published { item, held, .. }) => (item, held),
                Err(withheld) => {
                    (Item { id: self.ids[place].clone(), ..Item::default() }, vec![withheld.held])
                }
            };
            parts.extend(self.mentions.remove_from(&mut item));
            parts
                .iter()
                .for_each(|held| held::note_row(&mut findings, held, given.table, proposal, &kept.row));
            if item.title.is_empty() && proposal.jobs.contains_key(&Role::Title) {
                findings.count(&UNTITLED, || proposal.case(given.table, &kept.row));
            }
            item
        };
        (places.map(item).collect(), findings)
    }

    /// The pictures on disk, of the items that have been made.
    pub fn picture_files(&self) -> impl Iterator<Item = &String> {
        self.made.pictures.iter().flat_map(|(_, paths)| paths)
    }

    /// `fault_of` says what is wrong with one of [`Self::picture_files`], if anything is.
    pub fn note_unusable<'f>(&mut self, fault_of: impl Fn(&str) -> Option<&'f str>) {
        let Made { tallies, findings, pictures } = &mut self.made;
        for (place, paths) in pictures.iter() {
            let faults: Vec<_> = paths.iter().filter_map(|path| Some((path, fault_of(path)?))).collect();
            if faults.len() == paths.len() {
                tallies.lose_picture();
            }
            for (path, fault) in faults {
                let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
                let column = self
                    .proposal
                    .columns(Role::Picture)
                    .first()
                    .map_or("", |at| &self.given.table.columns[*at].name);
                let case = self.proposal.case(self.given.table, &self.rows[*place].row).about(column, name);
                let example = format!("{}: {fault}, at {}", excerpt(name, 80), case.example);
                findings.count(&UNUSABLE, || case.saying(example));
            }
        }
    }

    /// They are complete once every item has been made.
    pub fn findings(&self) -> Findings {
        let mut all = self.findings.clone();
        all.extend(self.made.findings.clone());
        all
    }

    /// For what the caller has found, such as a site that would shrink.
    pub fn add_finding(&mut self, cause: Cause) {
        self.findings.add(cause);
    }

    /// The names of the fields to filter by, and what to name their facets after.
    pub fn facets(&self) -> (Vec<String>, Vec<String>) {
        let table = self.given.table;
        let fields = self.proposal.facets.iter().map(|column| table.columns[*column].name.to_lowercase());
        let names = self.proposal.facets.iter().map(|column| self.proposal.facet_name(table, *column));
        // A schema's labels name its facets.
        (fields.collect(), names.filter(|_| self.given.schema.is_none()).collect())
    }
}

/// Puts every row to the plan's judge, under the name that its field will have.
fn judge<'a>(table: &'a Table, rules: &Rules) -> (Vec<Kept<'a>>, Withheld<'a>) {
    let mut judge = Judge::new(rules);
    let name = |column: usize| &table.columns[table.leader(column)].name;
    let keys: Vec<usize> =
        (0..table.columns.len()).map(|column| judge.key(&name(column).to_lowercase(), "")).collect();
    // A flag's answers are understood in few languages, so its translation is heard only where it says nothing.
    let translates_a_flag: Vec<bool> = (0..table.columns.len())
        .map(|column| {
            table.leader(column) != column && matches!(rules.flags.get(name(column)), Some(Some(_)))
        })
        .collect();
    table.rows.par_iter().enumerate().partition_map(|(at, row)| {
        let is_heard = |(column, value): &(usize, &str)| {
            !translates_a_flag[*column]
                || row.values(table.leader(*column)).next().is_none()
                || matches!(
                    judge.objection_to_value(keys[*column], value),
                    Some(Why::HeldByOwner | Why::Flagged)
                )
        };
        match judge.verdict(row.iter().filter(is_heard).map(|(column, value)| (keys[column], value))) {
            Ok(clearance) => {
                rayon::iter::Either::Left(Kept { number: at as u32 + 1, row: Cow::Borrowed(row), clearance })
            }
            Err(held) => rayon::iter::Either::Right((row, held)),
        }
    })
}

/// A title may give away what its row holds back. That can be told only once the title's column is known.
fn withhold_by_titles<'a>(
    given: Given<'a>,
    proposal: &Proposal,
    records: &Records,
    rows: &mut Vec<Kept<'a>>,
) -> Withheld<'a> {
    let published = given.table.columns.iter().enumerate().filter(|(column, _)| proposal.publishes(*column));
    let published: Vec<String> = published.map(|(_, column)| column.name.to_lowercase()).collect();
    let mut publisher = Publisher::new(&records.plan, given.schema);
    let mut withheld = Vec::new();
    rows.retain_mut(|kept| {
        kept.clearance.retain_fields(|field| published.iter().any(|name| name == field));
        if kept.clearance.is_whole() {
            return true;
        }
        let record = records.record(given, proposal, kept, &mut Findings::default());
        let Err(verdict) = publisher.publish_cleared(record, &kept.clearance) else { return true };
        withheld.push((&given.table.rows[kept.number as usize - 1], verdict.held));
        false
    });
    withheld
}

fn mentions_of(table: &Table, proposal: &Proposal, withheld: &Withheld, rows: &[Kept]) -> Mentions {
    const KNOWN_BY: [Role; 3] = [Role::Id, Role::Number, Role::Title];
    let twins = proposal.columns(Role::Title).iter().flat_map(|column| &table.columns[*column].twins);
    let names = |(row, _): &(&Row, Held)| {
        let mut names = Names::default();
        [names.id, names.number, names.title] = KNOWN_BY.map(|role| proposal.written(row, role).to_owned());
        names.translated_titles =
            twins.clone().flat_map(|twin| row.values(*twin)).map(String::from).collect();
        names.details = row.iter().map(|(_, value)| value.to_owned()).collect();
        names
    };
    let published = rows.iter().map(|kept| KNOWN_BY.map(|role| proposal.written(&kept.row, role)));
    let translated = rows.iter().flat_map(|kept| twins.clone().flat_map(|twin| kept.row.values(*twin)));
    Mentions::of(
        withheld.iter().map(names).collect(),
        published.chain(translated.map(|title| ["", "", title])),
    )
}

fn refuse(table: &Table, withheld: &Withheld) -> Result<()> {
    let mut findings = Findings::default();
    withheld
        .iter()
        .for_each(|(row, held)| held::note_row(&mut findings, held, table, &Proposal::default(), row));
    bail!("no record is marked as public, so there is nothing to publish.\n{}", findings.to_string().trim())
}
