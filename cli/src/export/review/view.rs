//! Fills the review page's template.

use std::path::Path;

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;
use vitrine_shared::Item;
use vitrine_shared::config::PublicRows;
use vitrine_shared::roles::Role;

use crate::export::collection::Collection;
use crate::export::guess::Fate;
use crate::export::summary::share;
use crate::export::table::Prominence;
use crate::export::values::is_web_address;
use crate::pictures;

const CARDS: usize = 4;
const ITEMS_AT_ONCE: usize = 4_096;

#[derive(Serialize)]
struct Page {
    is_changed: bool,
    records: usize,
    held_back: usize,
    publishes_all: bool,
    warnings: Vec<String>,
    jobs: Vec<JobRow>,
    /// Columns that the form has no control for, and must send back.
    companions: Vec<(&'static str, String)>,
    columns: Vec<ColumnRow>,
    cards: Vec<Card>,
    config: String,
}

#[derive(Serialize)]
struct JobRow {
    key: &'static str,
    /// The columns' numbers, as the form sends them.
    chosen: String,
    chosen_names: String,
    share: String,
    sample: String,
    reason: &'static str,
}

#[derive(Serialize)]
struct ColumnRow {
    number: String,
    name: String,
    share: String,
    sample: String,
    /// "shown", "filter" or "out".
    choice: &'static str,
    can_be_chosen: bool,
    is_private: bool,
    fate: String,
}

#[derive(Serialize)]
struct Card {
    item: Item,
    picture: Option<String>,
}

pub fn render(mut collection: Collection, is_changed: bool) -> Result<String> {
    let cards = cards(&mut collection);
    let (plan, table) = (&collection.plan, collection.given.table);
    let is_listed = |column: &usize| {
        table.columns[*column].prominence != Prominence::Superseded || plan.fates[*column] == Fate::Shown
    };
    let companions =
        [("rights", &plan.companions.rights), ("alt_text", &plan.companions.alt_text)].into_iter();
    let has_no_control = |columns: &[usize]| columns.iter().any(|column| plan.fates[*column] != Fate::Shown);
    let page = Page {
        is_changed,
        records: collection.len(),
        held_back: collection.held_back,
        publishes_all: matches!(collection.given.config.public_rows, Some(PublicRows::All(_))),
        warnings: collection.warnings.lines().collect(),
        jobs: jobs(&collection),
        companions: companions
            .filter(|(_, columns)| has_no_control(columns))
            .map(|(key, columns)| (key, numbers(columns)))
            .collect(),
        columns: (0..table.columns.len())
            .filter(is_listed)
            .map(|column| column_row(&collection, column))
            .collect(),
        cards,
        config: format!("version = 1\n\n{}", collection.mapping()),
    };
    // The name's ending turns escaping on.
    Ok(minijinja::Environment::new().render_named_str("page.html", include_str!("page.html"), page)?)
}

fn numbers(columns: &[usize]) -> String {
    columns.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
}

/// Items from all over the export. Making them all also counts how well each job is filled.
fn cards(collection: &mut Collection) -> Vec<Card> {
    let (count, mut cards) = (collection.len(), Vec::new());
    for start in (0..count).step_by(ITEMS_AT_ONCE) {
        let items = collection.items_at(start..count.min(start + ITEMS_AT_ONCE));
        let chosen = (start..).zip(items).filter(|(place, _)| place % count.div_ceil(CARDS) == 0);
        cards.extend(chosen.map(|(_, item)| Card { picture: picture(&item), item }));
    }
    cards
}

fn picture(item: &Item) -> Option<String> {
    let src = &item.thumbnail.as_ref()?.src;
    if is_web_address(src) {
        return Some(src.clone());
    }
    let jpeg = pictures::scaled_jpeg(&pictures::open(Path::new(src)).ok()?, pictures::THUMBNAIL).ok()?;
    Some(format!("data:image/jpeg;base64,{}", BASE64_STANDARD.encode(jpeg)))
}

fn jobs(collection: &Collection) -> Vec<JobRow> {
    let lines = collection.job_lines();
    let row = |role: Role| {
        let (columns, line) = (collection.plan.columns(role), lines.iter().find(|line| line.role == role));
        let names: Vec<&str> =
            columns.iter().map(|column| collection.given.table.columns[*column].name.as_str()).collect();
        JobRow {
            key: role.key(),
            chosen: numbers(columns),
            chosen_names: names.join(", "),
            share: line.map(|line| line.share.clone()).unwrap_or_default(),
            sample: line.map(|line| line.sample.clone()).unwrap_or_default(),
            reason: line.map_or("", |line| line.reason),
        }
    };
    Role::ALL.into_iter().map(row).collect()
}

fn column_row(collection: &Collection, column: usize) -> ColumnRow {
    let (plan, fate) = (&collection.plan, collection.plan.fates[column]);
    let jobs: Vec<&str> = plan.jobs_of(column).map(Role::key).collect();
    let description = match fate {
        _ if !jobs.is_empty() => format!("Gives the {}", jobs.join(" and the ")),
        Fate::Shown => "Published".into(),
        Fate::Used => "Adds to a job".into(),
        Fate::Empty => "Empty".into(),
        Fate::Private => "Looks private".into(),
        Fate::Hidden => "Hidden by the config".into(),
        Fate::Unlisted => "Not published".into(),
        Fate::Technical(content) => format!("Holds {content}"),
    };
    ColumnRow {
        number: column.to_string(),
        name: collection.given.table.columns[column].name.clone(),
        share: share(plan.notes[column].filled.min(collection.len()), collection.len()),
        sample: plan.notes[column].sample.clone(),
        choice: match fate {
            Fate::Shown if plan.facets.contains(&column) => "filter",
            Fate::Shown => "shown",
            _ => "out",
        },
        can_be_chosen: jobs.is_empty() && fate != Fate::Hidden,
        is_private: fate.is_secret(),
        fate: description,
    }
}
