//! Puts into words what a plan held back.

use vitrine_shared::plan::{Held, HeldBack, Names, Why};

use crate::findings::{Answerable, Case, Cause, Findings};
use crate::proposal::Proposal;
use crate::table::{Row, Table};
use crate::text::{excerpt, quoted};

const VALUE_CHARS: usize = 60;

const FLAGGED: Cause = Cause::notice(
    "record",
    "held back as not public",
    "To choose otherwise, set `public_rows` or `public_values` in the config.",
)
.on_page("To publish some of them, open that column's values below.", Answerable::Elsewhere);
const HELD_BY_OWNER: Cause = Cause::notice("record", "held back as you chose", "");
const NOT_CHOSEN: Cause = Cause::notice("record", "held back for lacking a value that you ask for", "");
const UNKNOWN_ANSWER: Cause = Cause::doubt(
    "record",
    "held back, since it is not clear whether the answer means public",
    "Change each to a yes or a no, or add it to `hold_rows` or `public_values` in the config.",
)
.on_page("Say what each answer means.", Answerable::Rows);
const INSTRUCTION: Cause = Cause::doubt(
    "record",
    "held back, since a cell seems to say so",
    "Add each value to `hold_rows` or `public_values` in the config.",
)
.on_page("Say whether that is right.", Answerable::Rows);
const SECRET_IN_TITLE: Cause = Cause::doubt(
    "record",
    "held back, since the title holds something that is not public",
    "Change the title, or add it to `hold_rows` or `public_values` in the config.",
)
.on_page("Change the title in your export, or choose here.", Answerable::Rows);
const GUARDED: Cause = Cause::notice("record", "published without a part that is marked as not public", "");
const GUARDED_IN_DOUBT: Cause = Cause::doubt(
    "record",
    "published without a part, since it is not clear whether the answer means public",
    "Change each to a yes or a no, or add it to `hide_values` or `public_values` in the config.",
)
.on_page("Say what each answer means.", Answerable::Guard);
const PRIVATE_VALUE: Cause = Cause::doubt(
    "value",
    "left out, as perhaps meant for staff",
    "Change the cell, or add it to `hide_values` or `public_values` in the config.",
)
.on_page("The rest of each record is published.", Answerable::Value);
const HIDDEN_VALUE: Cause = Cause::notice("value", "left out as you chose", "");
const PRIVATE_ROLE: Cause = Cause::notice("record", "published without a donor or the like", "");
const MENTION: Cause = Cause::notice("value", "cut, so as not to name a record that is held back", "");

fn cause_of(why: Why) -> Cause {
    match why {
        Why::HeldByOwner => HELD_BY_OWNER,
        Why::NotChosen => NOT_CHOSEN,
        Why::UnknownAnswer => UNKNOWN_ANSWER,
        Why::Instruction => INSTRUCTION,
        Why::SecretInTitle => SECRET_IN_TITLE,
        Why::Guarded => GUARDED,
        Why::GuardedInDoubt => GUARDED_IN_DOUBT,
        Why::PrivateValue => PRIVATE_VALUE,
        Why::HiddenValue => HIDDEN_VALUE,
        Why::PrivateRole => PRIVATE_ROLE,
        Why::Mention => MENTION,
        _ => FLAGGED,
    }
    .naming_values()
}

/// `case` says where it was, and its example is that place. `column` is the field as the owner knows it.
pub fn note(findings: &mut Findings, held: &Held, column: &str, case: Case) {
    let example = format!(
        "{} has \"{}\" = \"{}\"",
        case.example,
        excerpt(column, VALUE_CHARS),
        excerpt(&held.value, VALUE_CHARS)
    );
    findings.count(&cause_of(held.why), || case.about(column, &held.value).saying(example));
}

pub fn note_row(findings: &mut Findings, held: &Held, table: &Table, proposal: &Proposal, row: &Row) {
    let column = table.find_whole(&held.field).map_or(&held.field, |column| &table.columns[column].name);
    note(findings, held, column, proposal.case(table, row));
}

/// For the records of a repository, which have no rows.
pub fn findings_of_source(source: &str, held_back: &HeldBack) -> Findings {
    let mut findings = Findings::default();
    let records = held_back.records.iter().map(|withheld| (&*withheld.names, &withheld.held));
    for (Names { id, number, .. }, held) in
        records.chain(held_back.parts.iter().map(|(names, held)| (names, held)))
    {
        let case = Case {
            file: source.to_owned(),
            number: if number.is_empty() { id } else { number }.clone(),
            example: format!("a record of \"{source}\""),
            ..Case::default()
        };
        note(&mut findings, held, &held.field, case);
    }
    if !held_back.suspected_fields.is_empty() {
        let names: Vec<String> = held_back.suspected_fields.iter().map(|name| quoted(name)).collect();
        findings.add(Cause::saying(
            format!("fields of \"{source}\" that look private are left out: {}", names.join(", ")),
            "to publish one, list every public field in `show_fields`",
        ));
    }
    findings
}
