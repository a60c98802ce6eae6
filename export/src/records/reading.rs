//! One row, as it is being made into a record.

use vitrine_shared::plan::{Clearance, Held};

use super::cells::{self, Splitting};
use crate::findings::{Cause, Findings};
use crate::given::Given;
use crate::held;
use crate::names::Name;
use crate::proposal::Proposal;
use crate::table::{Cells, File, Layout, Row};
use crate::text::excerpt;

const VALUE_CHARS: usize = 80;

pub struct Reading<'a> {
    pub given: Given<'a>,
    pub proposal: &'a Proposal,
    /// By column.
    pub names: &'a [Name],
    pub row: &'a Row,
    pub clearance: &'a Clearance,
    pub cells: Cells<'a>,
    /// A place among the build's languages.
    pub language: usize,
    /// Each column that has twins, and the one whose cells it has been given.
    pub sources: Vec<(usize, usize)>,
    pub file: &'a File,
    pub findings: &'a mut Findings,
}

impl Reading<'_> {
    /// Gives each of these columns its values in its language, or else in the first language that has any.
    pub fn choose_sources(&mut self, translated: &[usize]) {
        let (table, language) = (self.given.table, self.language);
        for column in translated {
            let filled = table.with_twins(*column).filter(|own| self.cells.first(*own).is_some());
            let best = filled
                .min_by_key(|own| (table.columns[*own].language != language, table.columns[*own].language));
            if let Some(best) = best {
                self.cells.replace(*column, best);
                self.sources.push((*column, best));
            }
        }
    }

    pub fn source_of(&self, column: usize) -> usize {
        self.sources.iter().find(|(own, _)| *own == column).map_or(column, |(_, source)| *source)
    }

    /// The tag of its values' language, unless that is the first.
    pub fn lang(&self, column: usize) -> String {
        match self.given.table.columns[self.source_of(column)].language {
            0 => String::new(),
            place => self.given.config.languages[place].clone(),
        }
    }

    pub fn values(&self, column: usize, splitting: Splitting) -> Vec<String> {
        let source = cells::Source {
            separator: self.separator(column).filter(|_| {
                splitting != Splitting::Text || !self.proposal.notes[column].is_split_only_for_a_job
            }),
            is_spreadsheet: self.file.layout == Layout::Spreadsheet,
            has_float_endings: self.proposal.notes[column].has_float_endings,
        };
        cells::values(self.cells.values(column), splitting, source)
    }

    pub fn separator(&self, column: usize) -> Option<&str> {
        self.proposal.notes[column].separator.as_deref()
    }

    pub fn report(&mut self, cause: &Cause, column: usize, value: &str) {
        let table = self.given.table;
        let case = self.proposal.case(table, self.row).about(&table.columns[column].name, value);
        let example = format!("\"{}\" at {}", excerpt(value, VALUE_CHARS), case.example);
        self.findings.count(cause, || case.saying(example));
    }

    pub fn report_held(&mut self, held: &Held) {
        held::note_row(self.findings, held, self.given.table, self.proposal, self.row);
    }
}
