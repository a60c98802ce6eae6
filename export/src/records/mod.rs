//! Makes a record of each row, for the shared publisher to make an item of.

mod cells;
mod joint;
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
use crate::labels;
use crate::names::Name;
use crate::proposal::Proposal;
use crate::rows::Kept;
use crate::text::excerpt;
use crate::values::{as_flag, file_kind, is_page, is_web_address, says_unknown};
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
    /// The columns that have twins.
    translated: Vec<usize>,
}

impl Records {
    pub fn new(given: Given, proposal: &Proposal, rules: Rules) -> Self {
        let names: Vec<Name> = given.table.columns.iter().map(Name::of).collect();
        let (slots, plan) = slots::with_plan(given, proposal, &names, rules);
        let translated = (0..names.len()).filter(|at| !given.table.columns[*at].twins.is_empty()).collect();
        Self { plan, names, slots, translated }
    }

    pub fn record(&self, given: Given, proposal: &Proposal, kept: &Kept, findings: &mut Findings) -> Record {
        let mut record = self.version(given, proposal, kept, 0, findings);
        for (language, tag) in given.config.languages.iter().enumerate().skip(1) {
            let is_in_it = |(column, _): (usize, &str)| given.table.columns[column].language == language;
            if kept.row.iter().any(is_in_it) {
                let version = self.version(given, proposal, kept, language, &mut Findings::default());
                record.versions.push((tag.clone(), version));
            }
        }
        record
    }

    /// The record as it reads in one of the build's languages.
    fn version(
        &self,
        given: Given,
        proposal: &Proposal,
        kept: &Kept,
        language: usize,
        findings: &mut Findings,
    ) -> Record {
        let (row, clearance) = (&*kept.row, &kept.clearance);
        let file = given.table.file_of(row);
        let reading = &mut Reading {
            given,
            proposal,
            names: &self.names,
            row,
            clearance,
            cells: row.cells(),
            language,
            sources: Vec::new(),
            file,
            findings,
        };
        reading.choose_sources(&self.translated);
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
        (record.title, record.title_lang) = title(reading);
        record.url = link(reading);
        record.rights = rights(reading);
        media::add(reading, &mut record);
        record
    }

    /// The publisher sees no field for a link or a recording, so one that is guarded is not read at all.
    /// Nor is a picture's description, if it is held back in any of its languages.
    fn skip_guarded(&self, reading: &mut Reading) {
        for (column, own) in reading.given.table.columns.iter().enumerate() {
            let is_field = || self.slots.iter().any(|slot| slot.column == column);
            if !own.twins.is_empty()
                && reading.clearance.holds_a_value_of(&own.name.to_lowercase())
                && !is_field()
            {
                reading.cells.remove(column);
            }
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
        let mut add = |name: &str, label: &str, lang: String, values: Vec<String>| match fields
            .iter_mut()
            .rev()
            .take(NEAR_FIELDS)
            .find(|field| field.name == name)
        {
            Some(namesake) => namesake.values.extend(values),
            None if values.is_empty() => {}
            None => fields.push(Field { lang, ..Field::new(name, label, values) }),
        };
        if date_column.is_none() && !date.is_empty() {
            add(OWN_DATE[0], OWN_DATE[1], String::new(), vec![date.to_owned()]);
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
            let source = Some(reading.source_of(*column)).filter(|source| source != column);
            let own_label = source.and_then(|twin| labels::own_label(reading.given.table, twin));
            // What only stands in keeps the label of the language that is being read.
            let is_read =
                reading.given.table.columns[reading.source_of(*column)].language == reading.language;
            add(name, own_label.as_ref().filter(|_| is_read).unwrap_or(label), reading.lang(*column), values);
        }
        if proposal.columns(Role::Maker).iter().any(|column| proposal.fields.contains(column)) {
            add(FORMER_ATTRIBUTION[0], FORMER_ATTRIBUTION[1], String::new(), makers.former.clone());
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
    let numbers = values.map(|value| tidy(&value)).filter(|value| !is_web_address(value));
    // Of several identifiers, one may be a file's name.
    numbers.min_by_key(|value| file_kind(value).is_some()).unwrap_or_default()
}

/// The first of the title's columns that has one, and its language. A description that stands in is cut short.
fn title(reading: &Reading) -> (String, String) {
    for column in reading.proposal.columns(Role::Title) {
        let Some(title) = reading.values(*column, Splitting::Title).into_iter().next() else { continue };
        let title = match reading.names[*column].is_title_stand_in() {
            true => excerpt(title.lines().next().unwrap_or_default(), STAND_IN_TITLE_CHARS),
            false => tidy(&title),
        };
        return (title, reading.lang(*column));
    }
    Default::default()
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
