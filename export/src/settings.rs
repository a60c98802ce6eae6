//! A collection's whole plan, as the `[export]` table that gives it again.

use vitrine_shared::config::{Columns, ExportConfig};
use vitrine_shared::plan::{NamedFlag, Subject};
use vitrine_shared::roles::Role;

use crate::collection::Collection;
use crate::proposal::{Fate, FlagColumn};
use crate::table::Prominence;

impl Collection<'_> {
    /// The owner's config, with everything that was guessed written out.
    pub fn settings(&self) -> ExportConfig {
        let (table, proposal) = (self.given.table, &self.proposal);
        let names = |columns: &[usize]| {
            Columns(columns.iter().map(|column| table.columns[*column].name.clone()).collect())
        };
        let mut config = self.given.config.clone();
        Role::ALL.into_iter().for_each(|role| config.set_columns(role, names(proposal.columns(role))));
        let companions = &proposal.companions;
        config.years = Some(names(&companions.years));
        config.qualifiers = Some(names(&companions.qualifiers));
        config.alt_text = Some(names(&companions.alt_text));
        config.rights = Some(names(&companions.rights));
        config.public_domain = Some(names(&companions.public_domain));
        config.cover = Some(names(&companions.cover));
        config.fields = Some(names(&proposal.fields));
        config.facets = Some(names(&proposal.facets));
        let mut unconfirmed = proposal.unconfirmed.clone();
        unconfirmed.dedup();
        config.unconfirmed = names(&unconfirmed);

        // Nobody could judge an empty column, so it counts as new once it is filled.
        let is_seen = |column: &usize| {
            let is_own = table.columns[table.leader(*column)].prominence != Prominence::Superseded;
            is_own
                && (self.privacy.is_filled(*column)
                    || self.given.plan_has_seen(*column)
                    || table.leader(*column) != *column
                    || proposal.publishes(*column))
        };
        config.columns = Some(names(&(0..table.columns.len()).filter(is_seen).collect::<Vec<_>>()));
        if config.languages.len() > 1 {
            let pairs = config.translations.get_or_insert_default();
            pairs.clear();
            for (twin, leader) in
                table.columns.iter().filter_map(|own| Some((own, &table.columns[own.leader?])))
            {
                let language = config.languages[twin.language].clone();
                pairs.entry(language).or_default().insert(leader.name.clone(), twin.name.clone());
            }
        }
        self.spell_out_namesakes(&mut config);
        self.flags.iter().for_each(|flag| self.settle_flag(flag, &mut config));
        config
    }

    /// A rule for a heading was for every column under it. A whole plan names each.
    fn spell_out_namesakes(&self, config: &mut ExportConfig) {
        let later = |name: &str| -> Vec<String> {
            let columns = self.given.with_namesakes("", name).unwrap_or_default();
            columns.iter().skip(1).map(|column| self.given.table.columns[*column].name.clone()).collect()
        };
        let hidden: Vec<String> = config.hide_fields.iter().flat_map(|name| later(name)).collect();
        config.hide_fields.extend(hidden);
        for rule in [&mut config.hold_rows, &mut config.public_values, &mut config.hide_values] {
            for (name, values) in rule.clone() {
                rule.extend(later(&name).into_iter().map(|other| (other, values.clone())));
            }
        }
    }

    fn settle_flag(&self, FlagColumn { column, flag, subject }: &FlagColumn, config: &mut ExportConfig) {
        let Some(setting) = flag.as_setting() else { return };
        let table = self.given.table;
        let name = &table.columns[*column].name;
        let is_another = |other: &String| table.find(other) != Some(*column);
        config.flags.retain(|other, _| is_another(other));
        config.guards.retain(|other, _| is_another(other));
        config.flags.insert(name.clone(), setting);

        let mut guarded = subject.as_setting();
        let by_name =
            NamedFlag::of_path(name).filter(|named| !named.may_be_of_record).map(|named| named.subject);
        if let (Subject::Fields(_), Some(by_name)) = (subject, &by_name) {
            // The owner may yet choose to show a column that has come since, and it must then be guarded too.
            let new = table.columns.iter().zip(&self.proposal.fates).filter(|(_, fate)| **fate == Fate::New);
            let new: Vec<String> = new
                .map(|(own, _)| own.name.clone())
                .filter(|own| by_name.has_field(own) && !guarded.contains(own))
                .collect();
            guarded.extend(new);
        }
        if *subject != Subject::Record || by_name.is_some_and(|by_name| by_name != Subject::Record) {
            config.guards.insert(name.clone(), Columns(guarded));
        }
    }
}
