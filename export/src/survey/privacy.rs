//! Which columns look private as a whole. Nothing here is sampled: every value is looked at.

use rayon::prelude::*;
use vitrine_shared::plan::{Suspicion, is_personal, is_staff_note};

use crate::names::{Name, RIGHTS};
use crate::rows::Kept;
use crate::systems::Known;
use crate::table::{Column, Row, Table};

const ROWS_PER_TASK: usize = 20_000;
/// A "Town Hall" or two does not make a column of places one of shelves.
const MOST_INDOORS: f32 = 0.2;
const FEWEST_PERSONAL: f32 = 0.3;
/// With fewer, the column stays, and the plan withholds just those values.
const MOST_STAFF_NOTES: f32 = 0.5;

pub struct Privacy(Vec<Tally>);

#[derive(Clone, Default)]
struct Tally {
    suspicion: Option<Suspicion>,
    /// What is private in one language is private in all.
    twins: Vec<usize>,
    is_of_rights: bool,
    values: usize,
    /// Values that bear out the suspicion.
    suspicious: usize,
    personal: usize,
    is_mostly_for_staff: bool,
}

impl Privacy {
    pub fn of(table: &Table) -> Self {
        let empty = |column: &Column| Tally {
            suspicion: match column.known {
                Known::Private => Some(Suspicion::Private),
                Known::Public => None,
                _ => Suspicion::of(column.plain_name()),
            },
            twins: column.twins.clone(),
            is_of_rights: Name::of(column).has(&RIGHTS),
            ..Tally::default()
        };
        let empty: Vec<Tally> = table.columns.iter().map(empty).collect();
        let tally = |rows: &[Row]| {
            let mut tallies = empty.clone();
            let filled = rows.iter().flat_map(Row::iter).filter(|(_, value)| !value.is_empty());
            filled.for_each(|(column, value)| tallies[column].add(value));
            tallies
        };
        let sum = |mut all: Vec<Tally>, more: Vec<Tally>| {
            all.iter_mut().zip(more).for_each(|(all, more)| all.extend(&more));
            all
        };
        Self(table.rows.par_chunks(ROWS_PER_TASK).map(tally).reduce(|| empty.clone(), sum))
    }

    /// The judge has read every value for notes, so only the rows in which it found something are read again.
    pub fn count_staff_notes(&mut self, rows: &[Kept]) {
        let mut notes = vec![0; self.0.len()];
        for kept in rows.iter().filter(|kept| !kept.clearance.is_whole()) {
            kept.row
                .iter()
                .filter(|(_, value)| is_staff_note(value))
                .for_each(|(column, _)| notes[column] += 1);
        }
        for (tally, notes) in self.0.iter_mut().zip(notes) {
            tally.is_mostly_for_staff = tally.share(notes) > MOST_STAFF_NOTES;
        }
    }

    pub fn is_filled(&self, column: usize) -> bool {
        self.0[column].values > 0 || self.0[column].twins.iter().any(|twin| self.is_filled(*twin))
    }

    pub fn is_private(&self, column: usize) -> bool {
        let tally = &self.0[column];
        self.is_private_by_name(column)
            || tally.twins.iter().any(|twin| self.is_private(*twin))
            || tally.is_mostly_for_staff
            || (tally.share(tally.personal) >= FEWEST_PERSONAL && !tally.is_of_rights)
    }

    /// Whether its name looks private, and its values bear that out.
    pub fn is_private_by_name(&self, column: usize) -> bool {
        let tally = &self.0[column];
        match tally.suspicion {
            None => false,
            Some(Suspicion::Private) => true,
            Some(Suspicion::IfIndoors) => tally.share(tally.suspicious) > MOST_INDOORS,
            Some(_) => tally.suspicious > 0,
        }
    }

    /// Whether it is a location on the map, and not in the museum's store.
    pub fn is_place(&self, column: usize) -> bool {
        self.0[column].suspicion == Some(Suspicion::IfIndoors) && !self.is_private_by_name(column)
    }
}

impl Tally {
    fn add(&mut self, value: &str) {
        self.values += 1;
        self.suspicious += usize::from(self.suspicion.is_some_and(|own| own.is_borne_out_by(value)));
        self.personal += usize::from(is_personal(value));
    }

    fn extend(&mut self, other: &Self) {
        self.values += other.values;
        self.suspicious += other.suspicious;
        self.personal += other.personal;
    }

    fn share(&self, count: usize) -> f32 {
        count as f32 / self.values.max(1) as f32
    }
}
