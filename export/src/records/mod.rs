//! Makes a record of each row, for the shared publisher to make an item of.

mod cells;
mod makers;
mod media;
mod reading;
mod slots;
mod years;

use vitrine_shared::plan::{Plan, Record, Rules};
use vitrine_shared::roles::Role;
use vitrine_shared::{Field, Rights, tidy};

use crate::findings::Findings;
use crate::given::Given;
use crate::names::Name;
use crate::proposal::Proposal;
use crate::rows::Kept;
use crate::text::excerpt;
use crate::values::{as_flag, is_page, is_web_address, says_unknown};
use cells::Splitting;
use makers::Makers;
use reading::Reading;
use slots::{FORMER_ATTRIBUTION, OWN_DATE, Slot};

const STAND_IN_TITLE_CHARS: usize = 80;
/// How far back a field of the same name is looked for.
const NEAR_FIELDS: usize = 64;

pub struct Records {
    pub plan: Plan,
    /// By column.
    names: Vec<Name>,
    slots: Vec<Slot>,
}

impl Records {
    pub fn new(given: Given, proposal: &Proposal, rules: Rules) -> Self {
        let names: Vec<Name> = given.table.columns.iter().map(Name::of).collect();
        let (slots, plan) = slots::with_plan(given, proposal, &names, rules);
        Self { plan, names, slots }
    }

    pub fn record(&self, given: Given, proposal: &Proposal, kept: &Kept, findings: &mut Findings) -> Record {
        let (row, clearance) = (&*kept.row, &kept.clearance);
        let file = given.table.file_of(row);
        let reading = &mut Reading {
            given,
            proposal,
            names: &self.names,
            row,
            clearance,
            cells: row.cells(),
            file,
            findings,
        };
        if !clearance.is_whole() {
            self.skip_guarded(reading);
        }
        let mut record = Record::default();
        let makers = makers::read(reading);
        let date = years::read(reading);
        record.fields = self.fields(reading, &makers, &date.text);
        record.summary.maker = makers.summary;
        record.summary.date = date.text;
        record.summary.years = date.years;
        record.summary.number = number(reading);
        record.title = title(reading);
        record.url = link(reading);
        record.rights = rights(reading);
        media::add(reading, &mut record);
        record
    }

    /// The publisher sees no field for a link or a recording, so one that is guarded is not read at all.
    fn skip_guarded(&self, reading: &mut Reading) {
        for (column, own) in reading.given.table.columns.iter().enumerate() {
            let is_field = || self.slots.iter().any(|slot| slot.column == column);
            let Some(held) = reading.clearance.guard_of(&own.name).filter(|_| !is_field()) else { continue };
            if reading.proposal.publishes(column) && reading.cells.first(column).is_some() {
                reading.report_held(held);
                reading.cells.remove(column);
            }
        }
    }

    fn fields(&self, reading: &Reading, makers: &Makers, date: &str) -> Vec<Field> {
        let proposal = reading.proposal;
        let dates = proposal.columns(Role::Date);
        let date_column =
            dates.iter().find(|column| reading.cells.first(**column).is_some()).or(dates.first());
        let mut fields: Vec<Field> = Vec::with_capacity(self.slots.len().min(NEAR_FIELDS));
        let mut add = |name: &str, label: &str, values: Vec<String>| match fields
            .iter_mut()
            .rev()
            .take(NEAR_FIELDS)
            .find(|field| field.name == name)
        {
            Some(namesake) => namesake.values.extend(values),
            None if values.is_empty() => {}
            None => fields.push(Field::new(name, label, values)),
        };
        if date_column.is_none() && !date.is_empty() {
            add(OWN_DATE[0], OWN_DATE[1], vec![date.to_owned()]);
        }
        for Slot { column, name, label, splitting } in &self.slots {
            let values = if proposal.columns(Role::Maker).contains(column) {
                makers.of_column(*column)
            } else if date_column == Some(column) && !date.is_empty() {
                [date.to_owned()]
                    .into_iter()
                    .chain(reading.values(*column, *splitting).into_iter().skip(1))
                    .collect()
            } else {
                reading.values(*column, *splitting)
            };
            add(name, label, values);
        }
        if proposal.columns(Role::Maker).iter().any(|column| proposal.fields.contains(column)) {
            add(FORMER_ATTRIBUTION[0], FORMER_ATTRIBUTION[1], makers.former.clone());
        }
        fields
    }
}

fn values_of<'a>(
    reading: &'a Reading,
    columns: &'a [usize],
    splitting: Splitting,
) -> impl Iterator<Item = String> + 'a {
    columns.iter().flat_map(move |column| reading.values(*column, splitting))
}

fn number(reading: &Reading) -> String {
    let values = values_of(reading, reading.proposal.columns(Role::Number), Splitting::Never);
    values.map(|value| tidy(&value)).find(|value| !is_web_address(value)).unwrap_or_default()
}

/// The first of the title's columns that has one. A description that stands in is cut short.
fn title(reading: &Reading) -> String {
    for column in reading.proposal.columns(Role::Title) {
        let Some(title) = reading.values(*column, Splitting::Title).into_iter().next() else { continue };
        return match reading.names[*column].is_title_stand_in() {
            true => excerpt(title.lines().next().unwrap_or_default(), STAND_IN_TITLE_CHARS),
            false => tidy(&title),
        };
    }
    String::new()
}

fn link(reading: &Reading) -> String {
    let cells = values_of(reading, reading.proposal.columns(Role::Link), Splitting::Files);
    let addresses: Vec<String> = cells.filter(|link| is_web_address(link)).collect();
    addresses.iter().find(|link| is_page(link)).or(addresses.first()).cloned().unwrap_or_default()
}

fn rights(reading: &Reading) -> Rights {
    let companions = &reading.proposal.companions;
    let is_statement = |value: &String| !says_unknown(value) && as_flag(value).is_none();
    let (addresses, labels): (Vec<String>, Vec<String>) =
        values_of(reading, &companions.rights, Splitting::Title)
            .filter(is_statement)
            .partition(|value| is_web_address(value) && !value.contains(' '));
    let says_yes = |column: &usize| reading.cells.first(*column).and_then(as_flag) == Some(true);
    let flagged = || companions.public_domain.iter().any(says_yes).then(|| "Public domain".to_owned());
    Rights {
        label: labels.first().map(|label| tidy(label)).or_else(flagged).unwrap_or_default(),
        url: addresses.into_iter().next().unwrap_or_default(),
    }
}
