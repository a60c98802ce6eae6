//! Makes a record of each row, as a plan says, for the pipeline to make an item of.

mod cells;
mod makers;
mod media;
mod years;

use vitrine_shared::record::{Gate, Mapping, Pipeline, Record};
use vitrine_shared::roles::Role;
use vitrine_shared::{Cover, Field, Rights, tidy};

use super::guess::{Fate, Given, Name, Plan};
use super::table::{Cells, File, Layout, Row};
use super::values::{as_flag, is_page, is_web_address, says_unknown};
use super::warnings::{Warnings, excerpt};
use cells::Splitting;
pub use years::year_of;

/// The jobs that the pipeline gives to fields. A record comes with the rest done.
const OF_FIELDS: [Role; 6] = [Role::Title, Role::Maker, Role::Date, Role::Number, Role::Type, Role::Subjects];
/// The name and label of the field that a date has when it comes from no column of its own.
const OWN_DATE: [&str; 2] = ["date", "Date"];
const FORMER_ATTRIBUTION: [&str; 2] = ["former attribution", "Former attribution"];
const STAND_IN_TITLE_CHARS: usize = 80;

pub struct Records<'a> {
    given: Given<'a>,
    plan: &'a Plan,
    /// By column.
    names: Vec<Name>,
    /// The columns that become fields, public or not, in order.
    slots: Vec<Slot>,
    mapping: Mapping,
    public_names: Vec<String>,
    hidden_names: Vec<String>,
}

struct Slot {
    column: usize,
    name: String,
    label: String,
    splitting: Splitting,
}

/// One row, as it is being read.
struct Reading<'a> {
    records: &'a Records<'a>,
    row: &'a Row,
    cells: Cells<'a>,
    file: &'a File,
    warnings: &'a mut Warnings,
}

impl<'a> Records<'a> {
    pub fn new(given: Given<'a>, plan: &'a Plan) -> Self {
        let columns = &given.table.columns;
        let field_name = |column: &usize| columns[*column].name.to_lowercase();
        // A record has its title already if that comes from a stand-in, which stays a field like any other.
        let is_stand_in = |column: &usize| Name::of(&columns[*column]).is_title_stand_in();
        let of_job = |role: Role| match (role, plan.columns(role)) {
            (Role::Title, [first, ..]) if is_stand_in(first) => &[],
            (Role::Title, [first, ..]) => std::slice::from_ref(first),
            (_, all) => all,
        };
        let mut public = plan.fields.clone();
        for column in OF_FIELDS.iter().flat_map(|role| of_job(*role)) {
            public.extend(Some(*column).filter(|column| !public.contains(column)));
        }
        let secret = (0..columns.len()).filter(|column| plan.fates[*column].is_secret());
        let slot = |column: usize| Slot {
            column,
            name: field_name(&column),
            label: plan.label(given.table, column),
            splitting: Splitting::of(plan, column),
        };
        let mut mapping = Mapping {
            joined: vec![Role::Maker, Role::Type, Role::Subjects],
            keeps_summary: true,
            ..Mapping::default()
        };
        for role in OF_FIELDS.into_iter().filter(|role| !of_job(*role).is_empty()) {
            mapping.named.insert(role, of_job(role).iter().map(field_name).collect());
            mapping.also_shown.extend(Some(role).filter(|_| plan.fields.contains(&of_job(role)[0])));
        }
        let is_hidden = |column: &usize| plan.fates[*column] == Fate::Hidden;
        Self {
            names: columns.iter().map(Name::of).collect(),
            public_names: public
                .iter()
                .map(field_name)
                .chain([OWN_DATE[0], FORMER_ATTRIBUTION[0]].map(String::from))
                .collect(),
            hidden_names: secret
                .clone()
                .filter(is_hidden)
                .map(|column| field_name(&column))
                .chain(given.config.hide_fields.clone())
                .collect(),
            slots: public.into_iter().chain(secret).map(slot).collect(),
            mapping,
            given,
            plan,
        }
    }

    pub fn pipeline(&self) -> Pipeline<'_> {
        let gate =
            Gate { hidden: &self.hidden_names, shown: Some(&self.public_names), schema: self.given.schema };
        Pipeline::new(&self.mapping, gate)
    }

    pub fn record(&self, row: &Row, id: &str, warnings: &mut Warnings) -> Record {
        let mut reading =
            Reading { records: self, row, cells: row.cells(), file: self.given.table.file_of(row), warnings };
        let mut record = Record { id: id.to_owned(), ..Record::default() };
        let makers = makers::read(&mut reading);
        let date = years::read(&mut reading);
        record.fields = reading.fields(&makers, &date.text);
        record.summary.maker = makers.summary;
        record.summary.date = date.text;
        record.summary.years = date.years;
        record.summary.number = reading.first_of(Role::Number, Splitting::Never).unwrap_or_default();
        record.title = reading.title();
        record.url = reading.link();
        record.rights = reading.rights();
        record.cover = reading.cover();
        media::add(&mut reading, &mut record);
        record
    }
}

impl Reading<'_> {
    fn plan(&self) -> &Plan {
        self.records.plan
    }

    fn place(&self) -> String {
        self.records.given.table.place(self.row)
    }

    fn values(&self, column: usize, splitting: Splitting) -> Vec<String> {
        let source = cells::Source {
            is_spreadsheet: self.file.layout == Layout::Spreadsheet,
            has_float_endings: self.plan().notes[column].has_float_endings,
        };
        cells::values(self.cells.values(column), splitting, source)
    }

    fn first_of(&self, role: Role, splitting: Splitting) -> Option<String> {
        let values = self.plan().columns(role).iter().flat_map(|column| self.values(*column, splitting));
        values.map(|value| tidy(&value)).find(|value| role != Role::Number || !is_web_address(value))
    }

    fn fields(&self, makers: &makers::Makers, date: &str) -> Vec<Field> {
        let plan = self.plan();
        let date_column = plan.columns(Role::Date).iter().find(|column| self.cells.first(**column).is_some());
        let date_column = date_column.or(plan.columns(Role::Date).first());
        let mut fields: Vec<Field> = Vec::with_capacity(self.records.slots.len().min(64));
        let mut add = |name: &str, label: &str, values: Vec<String>| match fields
            .iter_mut()
            .rev()
            .take(64)
            .find(|field| field.name == name)
        {
            Some(namesake) => namesake.values.extend(values),
            None if values.is_empty() => {}
            None => fields.push(Field::new(name, label, values)),
        };
        if date_column.is_none() && !date.is_empty() {
            add(OWN_DATE[0], OWN_DATE[1], vec![date.to_owned()]);
        }
        for Slot { column, name, label, splitting } in &self.records.slots {
            let values = if plan.columns(Role::Maker).contains(column) {
                makers.of_column(*column)
            } else if date_column == Some(column) && !date.is_empty() {
                [date.to_owned()]
                    .into_iter()
                    .chain(self.values(*column, *splitting).into_iter().skip(1))
                    .collect()
            } else {
                self.values(*column, *splitting)
            };
            add(name, label, values);
        }
        if plan.columns(Role::Maker).iter().any(|column| plan.fields.contains(column)) {
            add(FORMER_ATTRIBUTION[0], FORMER_ATTRIBUTION[1], makers.former.clone());
        }
        fields
    }

    /// The first of the title's columns that has one. A description that stands in is cut short.
    fn title(&self) -> String {
        for column in self.plan().columns(Role::Title) {
            let Some(title) = self.values(*column, Splitting::Title).into_iter().next() else { continue };
            let is_stand_in = self.records.names[*column].is_title_stand_in();
            return if is_stand_in {
                excerpt(title.lines().next().unwrap_or_default(), STAND_IN_TITLE_CHARS)
            } else {
                tidy(&title)
            };
        }
        String::new()
    }

    fn link(&self) -> String {
        let cells =
            self.plan().columns(Role::Link).iter().flat_map(|column| self.values(*column, Splitting::Files));
        let addresses: Vec<String> = cells.filter(|link| is_web_address(link)).collect();
        addresses.iter().find(|link| is_page(link)).or(addresses.first()).cloned().unwrap_or_default()
    }

    fn cover(&self) -> Option<Cover> {
        self.plan().companions.cover.iter().find_map(|column| {
            let is_public = self.plan().fields.contains(column);
            let values = self.values(*column, Splitting::Title);
            let mut telling = values.iter().filter(|value| as_flag(value) != Some(false));
            telling.find_map(|value| Cover::called_for(value, is_public))
        })
    }

    fn rights(&self) -> Rights {
        let values =
            self.plan().companions.rights.iter().flat_map(|column| self.values(*column, Splitting::Title));
        let is_statement = |value: &String| !says_unknown(value) && as_flag(value).is_none();
        let (addresses, labels): (Vec<String>, Vec<String>) =
            values.filter(is_statement).partition(|value| is_web_address(value) && !value.contains(' '));
        Rights {
            label: labels
                .first()
                .map(|label| tidy(label))
                .or_else(|| self.flagged_rights())
                .unwrap_or_default(),
            url: addresses.into_iter().next().unwrap_or_default(),
        }
    }

    /// From a yes in a column such as "Is public domain".
    fn flagged_rights(&self) -> Option<String> {
        let says_yes = |column: &usize| self.cells.first(*column).and_then(as_flag) == Some(true);
        self.plan().companions.public_domain.iter().any(says_yes).then(|| "Public domain".to_owned())
    }
}
