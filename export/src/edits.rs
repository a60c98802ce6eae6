//! One choice of the owner's, as a change to a whole plan. Each changes only what it says.

use serde::Deserialize;
use vitrine_shared::config::{AllRows, ByColumn, Columns, ExportConfig, FlagSetting, PublicRows};
use vitrine_shared::plan::{Judge, Why, comparable};
use vitrine_shared::roles::Role;

use crate::collection::Collection;
use crate::inspection::Choice;

/// A column is given by its name.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "edit", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Edit {
    Job {
        job: Role,
        columns: Vec<String>,
    },
    Column {
        column: String,
        choice: Choice,
    },
    /// What is done with the column is right.
    Confirm {
        column: String,
    },
    Cover {
        column: String,
        on: bool,
    },
    /// Whether a yes in the column is needed to publish a row.
    Flag {
        column: String,
        on: bool,
    },
    /// Whether the rows with this value are withheld.
    Rows {
        column: String,
        value: String,
        on: bool,
    },
    /// Whether this value, or the part that it guards, is left out.
    Value {
        column: String,
        value: String,
        on: bool,
    },
    /// Whether to publish the rows that say they are not public.
    AllRows {
        on: bool,
    },
}

impl Collection<'_> {
    /// The whole plan, with one change.
    pub fn edited(&self, edit: &Edit) -> ExportConfig {
        let mut plan = Editing { config: self.settings(), collection: self };
        match edit {
            Edit::Job { job, columns } => plan.give_job(*job, columns),
            Edit::Column { column, choice } => plan.choose(column, *choice),
            Edit::Confirm { column } => plan.confirm(column),
            Edit::Cover { column, on } => {
                set(plan.config.cover.get_or_insert_default(), column, *on);
                plan.confirm(column);
            }
            Edit::Flag { column, on } => {
                let setting = if *on { FlagSetting::YesPublishes } else { FlagSetting::None };
                plan.config.flags.insert(column.clone(), setting);
            }
            Edit::Rows { column, value, on } => plan.withhold_rows(column, value, *on),
            Edit::Value { column, value, on } => {
                plan.set_value(|config| &mut config.hide_values, column, value, *on);
                plan.set_value(|config| &mut config.public_values, column, value, !*on);
            }
            Edit::AllRows { on } if !matches!(plan.config.public_rows, Some(PublicRows::Having(_))) => {
                plan.config.public_rows = on.then_some(PublicRows::All(AllRows::All));
            }
            Edit::AllRows { .. } => {}
        }
        plan.config
    }
}

struct Editing<'a> {
    config: ExportConfig,
    collection: &'a Collection<'a>,
}

fn set(Columns(list): &mut Columns, name: &str, is_on: bool) {
    match is_on {
        true if list.iter().any(|own| own == name) => {}
        true => list.push(name.to_owned()),
        false => list.retain(|own| own != name),
    }
}

impl Editing<'_> {
    /// The owner's own config may spell a column's name another way.
    fn is_same_column(&self, a: &str, b: &str) -> bool {
        let table = self.collection.given.table;
        let leader = |name: &str| table.find(name).map(|column| table.leader(column));
        a == b || leader(a).is_some_and(|column| leader(b) == Some(column))
    }

    fn confirm(&mut self, column: &str) {
        set(&mut self.config.unconfirmed, column, false);
    }

    fn has_job(&self, column: &str) -> bool {
        Role::ALL
            .iter()
            .filter_map(|role| self.config.columns(*role))
            .any(|own| own.0.iter().any(|name| name == column))
    }

    fn give_job(&mut self, job: Role, columns: &[String]) {
        let former = self.config.columns(job).cloned().unwrap_or_default();
        self.config.set_columns(job, Columns(columns.to_vec()));
        for column in columns {
            self.set_hidden(column, false);
            self.confirm(column);
            // These three also stand among a record's fields. Any other job would be said twice.
            if !former.0.contains(column) && job != Role::Id {
                self.show(column, matches!(job, Role::Maker | Role::Date | Role::Number), false);
            }
        }
        // It was published for its job, so without that it waits for the owner's word.
        for column in former.0.iter().filter(|column| !self.has_job(column)).collect::<Vec<_>>() {
            self.show(column, false, false);
            set(&mut self.config.unconfirmed, column, true);
        }
    }

    fn show(&mut self, column: &str, as_field: bool, as_filter: bool) {
        set(self.config.fields.get_or_insert_default(), column, as_field);
        set(self.config.facets.get_or_insert_default(), column, as_filter);
    }

    fn set_hidden(&mut self, column: &str, is_hidden: bool) {
        let mut hidden = std::mem::take(&mut self.config.hide_fields);
        hidden.retain(|own| !self.is_same_column(own, column));
        hidden.extend(is_hidden.then(|| column.to_owned()));
        self.config.hide_fields = hidden;
    }

    fn choose(&mut self, column: &str, choice: Choice) {
        self.show(column, matches!(choice, Choice::Shown | Choice::Filter), choice == Choice::Filter);
        self.set_hidden(column, choice == Choice::Hidden);
        if !self.config.cover.as_ref().is_some_and(|cover| cover.0.iter().any(|own| own == column)) {
            self.confirm(column);
        }
        if !matches!(choice, Choice::Out | Choice::Hidden) {
            return;
        }
        for role in Role::ALL {
            let mut columns = self.config.columns(role).cloned().unwrap_or_default();
            set(&mut columns, column, false);
            self.config.set_columns(role, columns);
        }
        let ExportConfig { years, qualifiers, alt_text, rights, public_domain, .. } = &mut self.config;
        for companion in [years, qualifiers, alt_text, rights, public_domain] {
            set(companion.get_or_insert_default(), column, false);
        }
    }

    fn withhold_rows(&mut self, column: &str, value: &str, is_withheld: bool) {
        self.set_value(|config| &mut config.hold_rows, column, value, is_withheld);
        if is_withheld {
            return self.set_value(|config| &mut config.public_values, column, value, false);
        }
        // Some other rule may withhold them too.
        let mut others = self.collection.records.plan.rules.clone();
        others.hold_rows.clear();
        let mut judge = Judge::new(&others);
        let key = judge.key(&column.to_lowercase(), "");
        let is_title =
            self.config.columns(Role::Title).is_some_and(|titles| titles.0.iter().any(|own| own == column));
        match judge.objection_to_value(key, value) {
            Some(Why::NotChosen) => self.choose_rows(column, value),
            why if why.is_some_and(Why::withholds_record) || is_title => {
                self.set_value(|config| &mut config.public_values, column, value, true)
            }
            _ => {}
        }
    }

    fn choose_rows(&mut self, column: &str, value: &str) {
        let Some(PublicRows::Having(mut wanted)) = self.config.public_rows.take() else { return };
        let own = wanted.iter_mut().filter(|(name, _)| self.is_same_column(name, column));
        own.for_each(|(_, values)| values.0.push(value.to_owned()));
        self.config.public_rows = Some(PublicRows::Having(wanted));
    }

    fn set_value(
        &mut self,
        rule: fn(&mut ExportConfig) -> &mut ByColumn,
        column: &str,
        value: &str,
        is_on: bool,
    ) {
        let mut all = std::mem::take(rule(&mut self.config));
        let own = all.iter_mut().filter(|(name, _)| self.is_same_column(name, column));
        own.for_each(|(_, values)| values.0.retain(|own| comparable(own) != comparable(value)));
        if is_on {
            all.entry(column.to_owned()).or_default().0.push(value.to_owned());
        }
        all.retain(|_, values| !values.0.is_empty());
        *rule(&mut self.config) = all;
    }
}
