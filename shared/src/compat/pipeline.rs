//! The way from a record to an item, before there was a plan.
#![expect(deprecated)]

use crate::Item;
use crate::lake::Schema;
use crate::plan::{Mapping, Plan, Publisher, Record, Standing, Standings};

#[deprecated = "use `plan::Standings`"]
#[derive(Clone, Copy, Default)]
pub struct Gate<'a> {
    /// By name or label.
    pub hidden: &'a [String],
    /// An allow-list, by name alone.
    pub shown: Option<&'a [String]>,
    pub schema: Option<&'a Schema>,
}

impl Gate<'_> {
    pub fn standing(&self, name: &str, label: &str) -> Standing {
        self.standings().of(name, label, self.schema)
    }

    pub fn bars_subjects(&self) -> bool {
        self.standings().bars_subjects(self.schema)
    }

    pub fn bars_related(&self) -> bool {
        self.standings().bars_related(self.schema)
    }

    fn standings(&self) -> Standings {
        Standings {
            hidden: self.hidden.to_vec(),
            hides_by_label: true,
            shown: self.shown.map(<[String]>::to_vec),
            ..Standings::default()
        }
    }
}

#[deprecated = "use `plan::Publisher`, which can also withhold a record"]
pub struct Pipeline<'a> {
    plan: Plan,
    schema: Option<&'a Schema>,
}

impl<'a> Pipeline<'a> {
    pub fn new(mapping: &'a Mapping, gate: Gate<'a>) -> Self {
        let plan = Plan { jobs: mapping.clone(), standings: gate.standings(), ..Plan::default() };
        Self { plan, schema: gate.schema }
    }

    pub fn item(&mut self, record: Record) -> Item {
        // A plan with no rules withholds no record.
        let verdict = Publisher::new(&self.plan, self.schema).publish(record);
        verdict.map(|published| published.item).unwrap_or_default()
    }
}
