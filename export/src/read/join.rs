//! Makes one table of several: finds the one that lists the objects, and joins the others to it by their keys.

use anyhow::{Result, bail};
use rustc_hash::{FxHashMap, FxHashSet};
use vitrine_shared::config::ExportConfig;
use vitrine_shared::plan::{Judge, NamedFlag, Subject};
use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::{WordList, fold, tokens};

use super::part::{Part, rules_for_parts};
use super::stacks::is_marked_private;
use crate::findings::{Cause, Findings};
use crate::held;
use crate::names::Name;
use crate::table::{Column, Prominence, Row, Table};
use crate::values::without_float_ending;

static OBJECT_TABLES: WordList = WordList::new("objects");

/// The most rows of one table that are joined to one object.
const MOST_JOINED: usize = 1_000;

const NOT_READ: Cause = Cause::notice(
    "table",
    "with no key in common with the objects",
    "Give it a column of their ids. To read another sheet instead, name it as `sheet` under [export].",
);
const ORPHANS: Cause = Cause::notice("row", "of a related table left out, since no object has its key", "");
const TOO_MANY: Cause =
    Cause::notice("record", "with over 1,000 related rows, of which the rest are left out", "");

/// A column of the objects, and one of a related table, that hold the same keys.
struct Link {
    ours: usize,
    theirs: usize,
    /// Lower is surer.
    doubt: usize,
}

/// The table, and a line for each join.
pub fn join(
    mut parts: Vec<Part>,
    config: &ExportConfig,
    findings: &mut Findings,
) -> Result<(Table, Vec<String>)> {
    let Some(main_at) = (0..parts.len()).rev().max_by_key(|at| merit(&parts[*at])) else {
        bail!("it holds no records")
    };
    let prefix = shared_prefix(&parts);
    let mut main = parts.remove(main_at);
    let mut joins = Vec::new();
    // A table may be linked only through another that is joined before it.
    while let Some((at, link)) = best_link(&main, &parts) {
        let mut related = parts.remove(at);
        if !only_flags_objects(&related) {
            drop_private_rows(&mut related.table, config, findings);
        }
        joins.push(format!(
            "{} is joined on \"{}\".",
            related.table.files[0].name, related.table.columns[link.theirs].name
        ));
        attach(&mut main.table, &related.table, &related.name[prefix..], &link, findings)?;
    }
    for part in parts {
        if lists_objects(&part)
            && !part.table.rows.is_empty()
            && !(part.is_sheet && is_marked_private(&part.name))
        {
            joins.push(format!("{} is read as more records.", part.table.files[0].name));
            main.table.append(part.table)?;
        } else {
            findings.count(&NOT_READ, || format!("\"{}\" was read and \"{}\" was not", main.name, part.name));
        }
    }
    Ok((main.table, joins))
}

fn column_for(table: &Table, role: Role) -> Option<usize> {
    table.columns.iter().position(|column| role.fit(&column.name).is_some_and(Role::is_sure))
}

/// How much a table is like the list of objects.
fn merit(part: &Part) -> (usize, usize) {
    let has = |role: &Role| part.table.columns.iter().any(|column| Name::of(column).suits(*role));
    let roles =
        [Role::Id, Role::Number, Role::Number, Role::Title, Role::Title, Role::Maker, Role::Date, Role::Type];
    let is_named_so = tokens(&part.name).last().is_some_and(|word| OBJECT_TABLES.has(word));
    if part.table.files[0].described.as_ref().is_some_and(|own| own.is_main) {
        return (usize::MAX, part.table.rows.len());
    }
    let has_title = column_for(&part.table, Role::Title).is_some();
    let merit =
        roles.into_iter().filter(has).count() + 3 * usize::from(is_named_so) + 2 * usize::from(has_title);
    (
        if is_marked_private(&part.name) || part.table.rows.is_empty() { 0 } else { merit },
        part.table.rows.len(),
    )
}

fn lists_objects(part: &Part) -> bool {
    let has = |role| column_for(&part.table, role).is_some();
    let has_name = || part.table.columns.iter().any(|column| Name::of(column).suits(Role::Title));
    (has(Role::Title) && part.table.columns.len() > 1) || (has(Role::Number) && has_name())
}

/// The length of what all the names start with, as "Museum" in "MuseumObjects" and "MuseumMakers".
fn shared_prefix(parts: &[Part]) -> usize {
    let first = &parts[0].name;
    let starts_word = |name: &str, at: usize| {
        name.get(at..).is_some_and(|rest| rest.starts_with(char::is_uppercase))
            || (name.len() > at && name.get(..at).is_some_and(|start| start.ends_with(['_', '-', ' '])))
    };
    let is_shared = |at: &usize| {
        parts.iter().all(|part| part.name.get(..*at) == first.get(..*at) && starts_word(&part.name, *at))
    };
    (3..first.len()).rfind(is_shared).unwrap_or(0)
}

fn keys(row: &Row, column: usize) -> impl Iterator<Item = &str> {
    row.values(column).map(|key| without_float_ending(key).unwrap_or(key))
}

fn key_set(table: &Table, column: usize) -> FxHashSet<&str> {
    table.rows.iter().flat_map(|row| keys(row, column)).collect()
}

fn best_link(main: &Part, others: &[Part]) -> Option<(usize, Link)> {
    let links =
        others.iter().enumerate().flat_map(|(at, other)| links(main, other).map(move |link| (at, link)));
    let mut links: Vec<(usize, Link)> = links.collect();
    links.sort_by_key(|(_, link)| link.doubt);
    links.into_iter().find(|(at, link)| holds(link, &main.table, &others[*at].table))
}

/// Pairs of columns whose names say that they may hold the same keys.
fn links(main: &Part, other: &Part) -> impl Iterator<Item = Link> {
    let key_columns = |table: &Table| -> Vec<(usize, Column)> {
        table
            .columns
            .iter()
            .cloned()
            .enumerate()
            .filter(|(at, column)| *at == 0 || is_key(column))
            .take(40)
            .collect()
    };
    let (our_keys, their_keys) = (key_columns(&main.table), key_columns(&other.table));
    let pairs = our_keys.iter().flat_map(|ours| their_keys.iter().map(move |theirs| (ours, theirs)));
    let link = |((ours, our_column), (theirs, their_column)): (&(usize, Column), &(usize, Column))| {
        Some(Link { ours: *ours, theirs: *theirs, doubt: doubt(main, our_column, other, their_column)? })
    };
    pairs.filter_map(link).collect::<Vec<_>>().into_iter()
}

fn is_key(column: &Column) -> bool {
    let name = fold(column.own_name());
    let has_job = [Role::Id, Role::Number].iter().any(|role| role.fit(column.own_name()).is_some());
    has_job
        || ["id", "irn", "key", "ref", "nr", "no", "number", "nummer"].iter().any(|end| name.ends_with(end))
}

fn doubt(main: &Part, ours: &Column, other: &Part, theirs: &Column) -> Option<usize> {
    let (our_name, their_name) = (fold(ours.own_name()), fold(theirs.own_name()));
    // As "artist_id" names the "id" of the table "artists".
    let points_to = |name: &str, key: &str, table: &Part| {
        let thing = name.strip_suffix(key).filter(|thing| thing.len() >= 3);
        thing.is_some_and(|thing| fold(&table.name).contains(thing))
    };
    let is_own_key = |column: &Column| {
        column.own_start == 0 && [Role::Id, Role::Number].iter().any(|role| role.fit(&column.name).is_some())
    };
    let is_bare = |name: &str| ["id", "irn", "key", "no", "nr"].contains(&name);
    let names_things = || other.table.columns.iter().any(|column| Role::Title.fit(&column.name).is_some());
    if points_to(&our_name, &their_name, other) || points_to(&their_name, &our_name, main) {
        Some(0)
    } else if our_name == their_name && !is_bare(&our_name) {
        Some(1 + usize::from(!is_own_key(ours)))
    } else if is_own_key(ours) && is_own_key(theirs) && !is_bare(&their_name) {
        Some(3)
    } else {
        // Every table may count its own rows from 1.
        (our_name == their_name && ours.own_start == 0 && !names_things()).then_some(4)
    }
}

/// Whether the values bear the names out.
fn holds(link: &Link, main: &Table, other: &Table) -> bool {
    let (ours, theirs) = (key_set(main, link.ours), key_set(other, link.theirs));
    let shared = ours.intersection(&theirs).count();
    let is_a_key = ours.len() * 10 >= main.rows.len() * 9 || theirs.len() * 10 >= other.rows.len() * 9;
    shared > 0
        && shared * 2 >= ours.len().min(theirs.len())
        && is_a_key
        && !have_other_titles(link, main, other)
}

/// Paintings and prints that are each numbered from 1 are not the same objects.
fn have_other_titles(link: &Link, main: &Table, other: &Table) -> bool {
    let (Some(ours), Some(theirs)) = (column_for(main, Role::Title), column_for(other, Role::Title)) else {
        return false;
    };
    let has_same_key_name = fold(&main.columns[link.ours].name) == fold(&other.columns[link.theirs].name);
    let is_listed_once = key_set(other, link.theirs).len() == other.rows.len();
    let titles = key_set(main, ours);
    let shared = key_set(other, theirs).intersection(&titles).count();
    let describes_objects = [Role::Maker, Role::Date, Role::Number, Role::Type]
        .iter()
        .any(|role| column_for(other, *role).is_some());
    has_same_key_name && is_listed_once && describes_objects && shared * 2 < other.rows.len()
}

/// Such a table's "No" speaks of the object, and not of its own row.
fn only_flags_objects(part: &Part) -> bool {
    let is_other = |column: &Column| !is_key(column) && NamedFlag::of(&column.name).is_none();
    let is_named_so = NamedFlag::of(&part.name).is_some_and(|named| named.subject == Subject::Record);
    !part.table.columns.iter().any(is_other) || is_named_so
}

/// Each row is a part of its object, such as one of its pictures or people.
fn drop_private_rows(table: &mut Table, config: &ExportConfig, findings: &mut Findings) {
    let rules = rules_for_parts(config);
    let mut judge = Judge::new(&rules);
    let keys: Vec<usize> = table.columns.iter().map(|column| judge.key(&column.name, "")).collect();
    let mut rows = std::mem::take(&mut table.rows);
    rows.retain(|row| {
        let objection = judge.objection_to_part(row.iter().map(|(column, value)| (keys[column], value)));
        objection.inspect(|held| held::note(findings, held, &held.field, table.case(row))).is_none()
    });
    table.rows = rows;
}

fn attach(main: &mut Table, related: &Table, name: &str, link: &Link, findings: &mut Findings) -> Result<()> {
    let add = |(at, column): (usize, &Column)| {
        let prominence = if at == link.theirs { Prominence::Superseded } else { column.prominence };
        main.column(&format!("{name}.{}", column.name), name.len() + 1 + column.own_start, prominence)
    };
    let numbers: Vec<usize> = related.columns.iter().enumerate().map(add).collect();
    main.check_width()?;
    let mut by_key: FxHashMap<&str, Vec<&Row>> = FxHashMap::default();
    for row in &related.rows {
        keys(row, link.theirs).for_each(|key| by_key.entry(key).or_default().push(row));
    }
    put_in_order(&mut by_key, related);
    report_orphans(main, related, link, findings);
    for at in 0..main.rows.len() {
        let row = &main.rows[at];
        let theirs: Vec<&Row> = keys(row, link.ours)
            .filter_map(|key| by_key.get(key))
            .flatten()
            .copied()
            .take(MOST_JOINED + 1)
            .collect();
        if theirs.len() > MOST_JOINED {
            findings.count(&TOO_MANY, || main.place(row));
        }
        let mut added = Vec::new();
        for other in theirs.iter().take(MOST_JOINED) {
            let cells = other.cells();
            for (column, number) in numbers.iter().enumerate() {
                added.extend(cells.places(column).map(|value| (*number, value)));
                // So that each maker keeps its own role.
                added.extend(
                    (theirs.len() > 1 && cells.places(column).next().is_none()).then_some((*number, "")),
                );
            }
        }
        main.rows[at] = row.with(row.iter().chain(added));
    }
    Ok(())
}

/// By a column such as "SortOrder", so that the first picture is the main one.
fn put_in_order(by_key: &mut FxHashMap<&str, Vec<&Row>>, table: &Table) {
    let is_order =
        |column: &Column| ["order", "rank", "sequence"].iter().any(|end| fold(&column.name).ends_with(end));
    if let Some(column) = table.columns.iter().position(is_order) {
        let place = |row: &&Row| {
            keys(row, column).next().and_then(|value| value.parse::<u32>().ok()).unwrap_or(u32::MAX)
        };
        by_key.values_mut().for_each(|rows| rows.sort_by_key(place));
    }
}

/// A list of artists may well have some with no works, but a row about an object should have its object.
fn report_orphans(main: &Table, related: &Table, link: &Link, findings: &mut Findings) {
    let ours = &main.columns[link.ours];
    if [Role::Id, Role::Number].iter().any(|role| role.fit(&ours.name).is_some()) {
        let known = key_set(main, link.ours);
        let orphans =
            related.rows.iter().filter(|row| !keys(row, link.theirs).any(|key| known.contains(key)));
        orphans.for_each(|row| findings.count(&ORPHANS, || related.place(row)));
    }
}
