//! Puts files and sheets that hold the same kind of record on top of each other.

use anyhow::Result;
use rustc_hash::FxHashSet;
use vitrine_shared::plan::is_hidden_state;
use vitrine_shared::roles::{Role, looks_private};
use vitrine_shared::vocabulary::fold;

use super::part::Part;
use crate::findings::{Cause, Findings};
use crate::table::{Prominence, Row, Table};

const PRIVATE_SHEET: Cause = Cause::notice(
    "sheet",
    "not read, as a copy or as not for the public",
    "To read one, name it as `sheet` under [export].",
);
const HELP_SHEET: Cause = Cause::notice(
    "table",
    "left out, since it lists another's headings and so seems to explain them",
    "If it holds records, copy them into the other.",
);
const STACKED_SHEET: Cause = Cause::notice(
    "sheet",
    "read as more of the same records",
    "To read only one sheet, name it as `sheet` under [export].",
);

#[derive(Default)]
pub struct Stacks(pub Vec<Part>);

impl Stacks {
    pub fn add(&mut self, mut part: Part, findings: &mut Findings) -> Result<()> {
        if part.table.rows.is_empty() {
            // A sheet of one line is kept only to be named as not read.
            self.0.extend(Some(part).filter(|part| part.is_sheet && !part.table.columns.is_empty()));
            return Ok(());
        }
        let place = part.table.files[0].name.clone();
        let Some(stack) =
            self.0.iter_mut().find(|stack| !stack.table.rows.is_empty() && are_alike(stack, &part))
        else {
            self.0.push(part);
            return Ok(());
        };
        if stack.is_turned != part.is_turned {
            if stack.is_turned {
                std::mem::swap(stack, &mut part);
            }
            findings.count(&HELP_SHEET, || part.table.files[0].name.clone());
            return Ok(());
        }
        if part.is_sheet && !part.is_one_record {
            if is_marked_private(&stack.name) && !is_marked_private(&part.name) {
                std::mem::swap(stack, &mut part);
            }
            if is_marked_private(&part.name) || repeats(&part.table, &stack.table) {
                findings.count(&PRIVATE_SHEET, || part.table.files[0].name.clone());
                return Ok(());
            }
            findings.count(&STACKED_SHEET, || place);
        }
        stack.table.append(part.table)
    }
}

pub fn is_marked_private(name: &str) -> bool {
    is_hidden_state(name) || looks_private(name) || fold(name).starts_with("deaccession")
}

fn names(table: &Table) -> FxHashSet<String> {
    let own = table.columns.iter().filter(|column| column.prominence == Prominence::Main);
    own.map(|column| fold(&column.name)).collect()
}

fn are_alike(stack: &Part, part: &Part) -> bool {
    // Files of one record each leave out whatever they lack.
    let are_records = stack.is_one_record && part.is_one_record;
    if are_records
        && part.table.columns.iter().all(|column| stack.table.column_number(&column.name).is_some())
    {
        return true;
    }
    let (ours, theirs) = (names(&stack.table), names(&part.table));
    let shared: Vec<&String> = ours.intersection(&theirs).collect();
    let share_of = |all: usize| shared.len() as f64 / all.max(1) as f64;
    let (fewest, most) = (ours.len().min(theirs.len()), ours.len().max(theirs.len()));
    let share_a_title = shared.iter().any(|name| Role::Title.fit(name).is_some());
    share_of(most) > 0.8
        || (are_records && share_of(fewest) >= 0.5)
        || (share_a_title && share_of(fewest) >= 0.75)
}

/// Whether most rows start as a row of the other table does.
fn repeats(table: &Table, other: &Table) -> bool {
    let start = |row: &Row| row.iter().take(2).map(|(_, value)| value).collect::<String>();
    let known: FxHashSet<String> = other.rows.iter().map(start).collect();
    table.rows.iter().filter(|row| known.contains(&start(row))).count() * 2 > table.rows.len()
}
