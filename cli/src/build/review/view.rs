//! Fills the review page's templates.

use anyhow::Result;
use minijinja::{Environment, Value, context};
use serde::{Deserialize, Serialize};
use vitrine_export::{Answerable, Case, Choice, Collection, ColumnView, Finding, excerpt};
use vitrine_shared::config::PublicRows;

use super::session::Review;
use crate::hash::short_hash;

/// Beyond these, a doubt's rows are only in the file that the page offers.
const MOST_ROWS: usize = 1_000;
const MOST_VALUES: usize = 30;

/// A column whose values are being shown.
#[derive(Deserialize)]
pub struct Opening {
    column: usize,
    find: String,
}

#[derive(Serialize)]
struct FindingView {
    id: String,
    heading: String,
    remedy: String,
    answerable: &'static str,
    column: String,
    is_published: bool,
    /// Each different one, to be answered by itself.
    values: Vec<ValueCount>,
    cases: Vec<Value>,
    count: usize,
}

#[derive(Serialize)]
struct ValueCount {
    column: String,
    value: String,
    rows: usize,
}

/// `refusal` says why the last change was not made, if it was not.
pub fn render(template: &str, review: &Review, open: &[Opening], refusal: &str) -> Result<String> {
    let collection = review.inspected()?;
    let findings = collection.findings();
    let all_columns = collection.column_views();
    let views = |findings: &mut dyn Iterator<Item = &Finding>| -> Vec<FindingView> {
        findings.map(|finding| finding_view(finding, &all_columns)).collect()
    };
    let remarks = &review.last_build.remarks;
    let doubts_of_build = remarks.iter().filter(|finding| finding.cause.is_doubt);
    let values = context! {
        records => collection.count(),
        held_back => collection.held_back(),
        doubts => views(&mut findings.doubts().filter(|doubt| !doubt.is_of_the_build()).chain(doubts_of_build)),
        notices => views(&mut findings.notices().filter(|notice| !notice.is_of_the_build())),
        remarks => views(&mut remarks.iter().filter(|finding| !finding.cause.is_doubt)),
        jobs => collection.job_views(),
        columns => with_open_values(&all_columns, &collection, open),
        publishes_all => matches!(review.config.public_rows, Some(PublicRows::All(_))),
        chooses_rows => matches!(review.config.public_rows, Some(PublicRows::Having(_))),
        revision => review.revision,
        is_saved => review.saved_revision == Some(review.revision),
        is_changed => review.revision > review.saved_revision.unwrap_or(0),
        config_path => review.config_path.display().to_string(),
        command => review.command,
        refusal,
    };
    Ok(templates()?.get_template(template)?.render(values)?)
}

fn templates() -> Result<Environment<'static>> {
    let mut templates = Environment::new();
    // A name's ending turns escaping on.
    templates.add_template("page.html", include_str!("page.html"))?;
    templates.add_template("plan.html", include_str!("plan.html"))?;
    templates.add_template("parts.html", include_str!("parts.html"))?;
    templates.add_filter("json", |value: Value| serde_json::to_string(&value).unwrap_or_default());
    templates.add_filter("as_id", |text: &str| short_hash(text.as_bytes()));
    templates.add_filter("excerpt", |text: &str, most: usize| excerpt(text, most));
    Ok(templates)
}

fn with_open_values(columns: &[ColumnView], collection: &Collection, open: &[Opening]) -> Vec<Value> {
    let with_values = |column: &ColumnView| {
        let find =
            open.iter().find(|opening| opening.column == column.number).map(|opening| opening.find.as_str());
        let listed = find.map(|find| collection.column_values(column.number, find));
        context! { find, listed, ..Value::from_serialize(column) }
    };
    columns.iter().map(with_values).collect()
}

fn finding_view(finding: &Finding, columns: &[ColumnView]) -> FindingView {
    let case_view = |case: &Case| {
        let Case { file, row, number, column, value, example, .. } = case;
        context! { file => file.rsplit(['/', '\\']).next(), row, number, column, value, example }
    };
    let is_of_rows = |case: &&Case| !case.example.is_empty();
    let column = finding.cases.first().map(|case| case.column.clone()).unwrap_or_default();
    FindingView {
        id: short_hash(finding.heading_of_one().as_bytes()),
        heading: as_sentence(&finding.heading()),
        remedy: as_sentence(finding.cause.remedy_on_page()),
        answerable: match finding.cause.answerable {
            Answerable::Rows => "rows",
            Answerable::Guard => "guard",
            Answerable::Value => "value",
            Answerable::Column => "column",
            Answerable::Cover => "cover",
            Answerable::Flag => "flag",
            _ => "",
        },
        is_published: columns
            .iter()
            .any(|own| own.name == column && !matches!(own.choice, Choice::Out | Choice::Hidden)),
        column,
        values: value_counts(&finding.cases),
        cases: finding.cases.iter().filter(is_of_rows).take(MOST_ROWS).map(case_view).collect(),
        count: finding.count,
    }
}

fn value_counts(cases: &[Case]) -> Vec<ValueCount> {
    let mut counts: Vec<ValueCount> = Vec::new();
    for Case { column, value, .. } in cases {
        match counts.iter().position(|known| (&known.column, &known.value) == (column, value)) {
            Some(known) => counts[known].rows += 1,
            None if counts.len() < MOST_VALUES => {
                counts.push(ValueCount { column: column.clone(), value: value.clone(), rows: 1 })
            }
            None => {}
        }
    }
    counts
}

fn as_sentence(text: &str) -> String {
    let mut letters = text.trim_end_matches('.').chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).chain(['.']).collect()).unwrap_or_default()
}
