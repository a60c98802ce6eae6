//! Proposes the rules for rows: which columns say what is public, and of what.
//!
//! A flag is known by its name, as in any source. A table's other rows can then make it surer, or show that the
//! column is something else.

use anyhow::Result;
use rustc_hash::FxHashMap;
use vitrine_shared::config::{ByColumn, Columns, ExportConfig, PublicRows};
use vitrine_shared::plan::{
    Answer, Certainty, Flag, NamedFlag, Rules, Sense, Subject, comparable, is_hidden_state,
};
use vitrine_shared::roles::Role;

use super::privacy::Privacy;
use crate::findings::{Answerable, Case, Cause, Findings};
use crate::given::Given;
use crate::proposal::FlagColumn;
use crate::systems::Known;
use crate::table::{Prominence, Row, Table};
use crate::text::excerpt;
use crate::values::{is_path, is_web_address};

/// A column with more different values than this is a flag only if it is named as one.
const MOST_STATES: usize = 50;
/// The share of its values that must be "Public", "Private" or the like, if it is not.
const FEWEST_PLAIN_STATES: f32 = 0.75;

/// How often a column has each value.
type States<'a> = FxHashMap<&'a str, usize>;

pub struct RowRules {
    pub rules: Rules,
    pub flags: Vec<FlagColumn>,
}

pub fn propose(given: Given, privacy: &Privacy, findings: &mut Findings) -> Result<RowRules> {
    let table = given.table;
    let config = with_whole_names(given)?;
    let mut rules = Rules::stated(config.rules());
    rules.guesses_flags = false;
    let listed = config.fields.iter().flat_map(|names| &names.0).filter_map(|name| table.find(name));
    let by_choice = listed.filter(|column| privacy.is_private_by_name(*column));
    rules.private_by_choice = by_choice.map(|column| table.columns[column].name.clone()).collect();

    let named: Vec<Option<NamedFlag>> =
        (0..table.columns.len()).map(|at| NamedFlag::of_path(table.plain_heading(at))).collect();
    let spoken_for = with_another_use(given);
    let all_states = states_by_column(table, &named);
    let mut flags = Vec::new();
    for (at, column) in table.columns.iter().enumerate() {
        let found = match rules.flags.get(&column.name) {
            Some(stated) => stated.clone().map(|(flag, subject)| (flag, with_columns(table, at, subject))),
            None if spoken_for.contains(&at)
                || column.known == Known::Public
                || column.prominence != Prominence::Main =>
            {
                None
            }
            None => all_states[at]
                .as_ref()
                .and_then(|states| guess(table, at, named[at].clone(), states, findings)),
        };
        if let Some((flag, subject)) = found {
            rules.flags.insert(column.name.clone(), Some((flag, subject.clone())));
            flags.push(FlagColumn { column: at, flag, subject });
        }
    }
    report_idle_values(table, &config.hold_rows, findings);
    Ok(RowRules { rules, flags })
}

/// The config, with each rule's column named as the table names it.
fn with_whole_names(given: Given) -> Result<ExportConfig> {
    let whole = |column: usize| given.table.columns[column].name.clone();
    let renamed = |key: &str, rule: &ByColumn| {
        let mut renamed = ByColumn::new();
        for (name, values) in rule {
            for column in given.with_namesakes(key, name)? {
                renamed.entry(whole(column)).or_default().0.extend(values.0.iter().cloned());
            }
        }
        anyhow::Ok(renamed)
    };
    let mut config = given.config.clone();
    config.hold_rows = renamed("hold_rows", &config.hold_rows)?;
    config.public_values = renamed("public_values", &config.public_values)?;
    config.hide_values = renamed("hide_values", &config.hide_values)?;
    config.guards = renamed("guards", &config.guards)?;
    for guarded in config.guards.values_mut().filter(|guarded| guarded.0 != Subject::Pictures.as_setting()) {
        *guarded = Columns(given.all_with_namesakes("guards", guarded)?.into_iter().map(whole).collect());
    }
    if let Some(PublicRows::Having(wanted)) = &mut config.public_rows {
        let rename =
            |(name, values): (String, Columns)| Ok((whole(given.column("public_rows", &name)?), values));
        *wanted = std::mem::take(wanted).into_iter().map(rename).collect::<Result<_>>()?;
    }
    let flags =
        given.config.flags.iter().map(|(name, setting)| Ok((whole(given.column("flags", name)?), *setting)));
    config.flags = flags.collect::<Result<_>>()?;
    for (at, column) in given.table.columns.iter().enumerate().filter(|(_, own)| own.leader.is_none()) {
        if let Some(setting) =
            given.table.system.and_then(|system| system.flag(given.table.plain_heading(at)))
        {
            config.flags.entry(column.name.clone()).or_insert(setting);
        }
    }
    Ok(config)
}

/// Columns that the owner has given a job, or made the cover. What the owner says beats a guess.
fn with_another_use(Given { table, config, .. }: Given) -> Vec<usize> {
    let jobs = Role::ALL.into_iter().filter_map(|role| config.columns(role));
    jobs.chain(&config.cover).flat_map(|names| &names.0).filter_map(|name| table.find(name)).collect()
}

/// `None` for a column that has too many to be a flag.
fn states_by_column<'a>(table: &'a Table, named: &[Option<NamedFlag>]) -> Vec<Option<States<'a>>> {
    let mut all = vec![Some(States::default()); table.columns.len()];
    for (column, value) in table.rows.iter().flat_map(Row::iter).filter(|(_, value)| !value.is_empty()) {
        if let Some(states) = &mut all[column] {
            *states.entry(value).or_default() += 1;
            all[column].take_if(|states| states.len() > MOST_STATES && named[column].is_none());
        }
    }
    all
}

fn share(states: &States, test: impl Fn(&str) -> bool) -> f32 {
    let passing: usize = states.iter().filter(|(state, _)| test(state)).map(|(_, count)| count).sum();
    passing as f32 / states.values().sum::<usize>().max(1) as f32
}

fn guess(
    table: &Table,
    column: usize,
    named: Option<NamedFlag>,
    states: &States,
    findings: &mut Findings,
) -> Option<(Flag, Subject)> {
    let Some(named) = named.filter(|_| !states.is_empty()) else {
        return by_values(states).map(|flag| (flag, Subject::Record));
    };
    let subject = match with_columns(table, column, named.subject.clone()) {
        Subject::Fields(names) if names.is_empty() && named.may_be_of_record => Subject::Record,
        Subject::Fields(names) if names.is_empty() => return None,
        subject => subject,
    };
    let mut flag = Flag::new(named.flag.sense, certainty(named.flag, &subject, states)?);
    if flag.sense == Sense::Public && flag.certainty == Certainty::Sure {
        let says_yes = states.keys().any(|state| flag.answer(state) == Answer::Public);
        let may_be_unused = named.flag.certainty == Certainty::Weak && !named.is_telling;
        if !says_yes && may_be_unused {
            if subject == Subject::Record {
                report_unused(&table.columns[column].name, findings);
            }
            return None;
        }
        let speaks_of_every_row =
            table.columns[column].own_start == 0 && (subject == Subject::Record || named.is_telling);
        flag.holds_blanks = says_yes && speaks_of_every_row;
    }
    Some((flag, subject))
}

/// `None` if its values show that it is no flag, as when "Published" holds a bibliography.
fn certainty(flag: Flag, subject: &Subject, states: &States) -> Option<Certainty> {
    let is_known = |state: &str| flag.known_answer(state).is_some();
    let has = |test: fn(&str) -> bool| states.keys().any(|state| test(state));
    match (flag.sense, flag.certainty) {
        (_, Certainty::Sure) => Some(Certainty::Sure),
        (Sense::Status, _)
            if has(Flag::says_published) || (has(is_hidden_state) && has(Flag::says_ready)) =>
        {
            Some(Certainty::Sure)
        }
        (Sense::Status, _) => Some(Certainty::Weak),
        _ if share(states, is_known) >= 0.5 => Some(Certainty::Sure),
        (_, Certainty::Likely) => (share(states, |state| is_known(state) || flag.takes_as_answer(state))
            >= 0.5)
            .then_some(Certainty::Likely),
        (Sense::Hidden, _) if *subject == Subject::Record => Some(Certainty::Weak),
        _ => None,
    }
}

/// A column of little but "Public" and "Private" is a flag, whatever it is called.
fn by_values(states: &States) -> Option<Flag> {
    let is_public = |state: &str| Flag::says_published(state) && Flag::is_about_publicity(state);
    let plain = share(states, |state| is_public(state) || is_hidden_state(state));
    let is_flag = states.keys().any(|state| is_public(state))
        && (plain >= 1.0
            || (plain >= FEWEST_PLAIN_STATES && states.keys().any(|state| is_hidden_state(state))));
    is_flag.then_some(Flag::new(Sense::Status, Certainty::Sure))
}

/// A subject that is some fields, as the columns that this table has.
fn with_columns(table: &Table, flag: usize, subject: Subject) -> Subject {
    if matches!(subject, Subject::Record | Subject::Pictures | Subject::Fields(_)) {
        return subject;
    }
    // "Image location" and "Web address" give no place away.
    let holds_files = |column: usize| {
        let first = table.rows.iter().find_map(|row| row.values(column).next());
        subject == Subject::Place && first.is_some_and(|value| is_web_address(value) || is_path(value))
    };
    let is_guarded = |at: &usize| {
        let column = &table.columns[*at];
        *at != flag
            && column.prominence != Prominence::Superseded
            && table.with_twins(*at).any(|own| subject.has_field(&table.columns[own].name))
            && !holds_files(*at)
    };
    Subject::Fields(
        (0..table.columns.len()).filter(is_guarded).map(|at| table.columns[at].name.clone()).collect(),
    )
}

fn report_unused(name: &str, findings: &mut Findings) {
    let cause = Cause::saying(
        format!("\"{name}\" never says yes, so it is taken to be unused, and holds nothing back"),
        format!(
            "under [export], set `flags = {{ \"{name}\" = \"none\" }}` if that is right, or \"yes-publishes\""
        ),
    );
    findings.count(&cause.as_doubt().on_page("", Answerable::Flag), || Case::default().about(name, ""));
}

/// A slip in such a value would publish its rows.
fn report_idle_values(table: &Table, hold_rows: &ByColumn, findings: &mut Findings) {
    for (name, values) in hold_rows {
        let Some(column) = table.column_number(name) else { continue };
        let cells: States = table
            .rows
            .iter()
            .flat_map(|row| table.with_twins(column).flat_map(|own| row.values(own)))
            .map(|value| (value, 0))
            .collect();
        let parts = cells.keys().flat_map(|cell| cell.split(['|', ';', ',', '\n']).chain([*cell]));
        let present: Vec<String> = parts.map(comparable).collect();
        for value in
            values.0.iter().filter(|value| !value.is_empty() && !present.contains(&comparable(value)))
        {
            let what = format!(
                "no row has \"{name}\" = \"{}\", so that rule holds nothing back",
                excerpt(value, 60)
            );
            findings.add(Cause::saying(what, "check its spelling"));
        }
    }
}
