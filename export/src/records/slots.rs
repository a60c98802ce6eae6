//! The columns that become a record's fields, and the shared plan for those fields.

use vitrine_shared::plan::{Mapping, Plan, Rules};
use vitrine_shared::roles::Role;

use super::cells::Splitting;
use crate::given::Given;
use crate::names::Name;
use crate::proposal::{Fate, Proposal};

/// The jobs that the publisher gives to fields. A record comes with the rest done.
const OF_FIELDS: [Role; 6] = [Role::Title, Role::Maker, Role::Date, Role::Number, Role::Type, Role::Subjects];
/// The name and label of the field that a date has when it comes from no column of its own.
pub const OWN_DATE: [&str; 2] = ["date", "Date"];
pub const FORMER_ATTRIBUTION: [&str; 2] = ["former attribution", "Former attribution"];

pub struct Slot {
    pub column: usize,
    pub name: String,
    pub label: String,
    pub splitting: Splitting,
}

/// The public slots come first, in order.
pub fn with_plan(given: Given, proposal: &Proposal, names: &[Name], rules: Rules) -> (Vec<Slot>, Plan) {
    let field_name = |column: &usize| given.table.columns[*column].name.to_lowercase();
    // A record has its title already if that comes from a stand-in, which stays a field like any other.
    let of_job = |role: Role| match (role, proposal.columns(role)) {
        (Role::Title, [first, ..]) if names[*first].is_title_stand_in() => &[],
        (Role::Title, [first, ..]) => std::slice::from_ref(first),
        (_, all) => all,
    };
    let mut public = proposal.fields.clone();
    for column in OF_FIELDS.iter().flat_map(|role| of_job(*role)) {
        public.extend(Some(*column).filter(|column| !public.contains(column)));
    }
    let shown: Vec<String> =
        public.iter().map(field_name).chain([OWN_DATE[0], FORMER_ATTRIBUTION[0]].map(String::from)).collect();

    let slot = |column: usize| {
        let mut name = field_name(&column);
        // It must not pass as the public field of that name.
        while !public.contains(&column) && shown.contains(&name) {
            name.push('*');
        }
        Slot {
            column,
            name,
            label: proposal.label(given.table, column),
            splitting: Splitting::of(proposal, column),
        }
    };
    let covers = |column: &usize| proposal.companions.cover.contains(column);
    let is_needed =
        |column: &usize| !public.contains(column) && (proposal.fates[*column].is_secret() || covers(column));
    let others = (0..given.table.columns.len()).filter(is_needed);
    let slots: Vec<Slot> = public.iter().copied().chain(others).map(slot).collect();
    let names_where = |test: &dyn Fn(&usize) -> bool| -> Vec<String> {
        slots.iter().filter(|slot| test(&slot.column)).map(|slot| slot.name.clone()).collect()
    };

    let mut jobs = Mapping {
        joined: vec![Role::Maker, Role::Type, Role::Subjects],
        keeps_summary: true,
        cover: names_where(&covers),
        ..Mapping::default()
    };
    for role in OF_FIELDS.into_iter().filter(|role| !of_job(*role).is_empty()) {
        jobs.named.insert(role, of_job(role).iter().map(field_name).collect());
        jobs.also_shown.extend(Some(role).filter(|_| proposal.fields.contains(&of_job(role)[0])));
    }
    let mut plan = Plan::new(jobs, rules);
    plan.standings.hidden = names_where(&|column| proposal.fates[*column] == Fate::Hidden);
    let parts_of_an_item =
        given.config.hide_fields.iter().filter(|name| given.table.find_whole(name).is_none());
    plan.standings.hidden.extend(parts_of_an_item.cloned());
    plan.standings.shown = Some(shown);
    (slots, plan)
}
