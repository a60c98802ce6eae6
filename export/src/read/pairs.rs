//! Pairs the columns that say the same in several languages, such as "Title" and "Title (cy)".

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use vitrine_shared::config::ExportConfig;
use vitrine_shared::plan::NamedFlag;
use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::fold;

use crate::findings::{Cause, Findings};
use crate::languages::{Languages, known_tag};
use crate::table::{Prominence, Table};
use crate::text::quoted;

/// Codes that are everyday words too, as in "object_id" and "Cat no".
const WORDS_TOO: [&str; 12] =
    ["id", "no", "is", "it", "cat", "per", "ind", "est", "fin", "lit", "ice", "nor"];
const JOINERS: [char; 7] = ['_', '@', '.', '-', ':', '/', ' '];
const PAIRS_NAMED: usize = 3;

/// A column's name, parted into what it holds and its language.
struct Marked<T> {
    stem: String,
    language: T,
    /// Whether it can be nothing but a language. "Welsh county" may be in English.
    is_sure: bool,
}

fn marked<T>(name: &str, language_of: impl Fn(&str) -> Option<T>) -> Option<Marked<T>> {
    let bracketed = name.strip_suffix([')', ']', '）']).and_then(|rest| rest.rsplit_once(['(', '[', '（']));
    let at_joiners =
        || name.match_indices(JOINERS).map(|(at, joiner)| (&name[..at], joiner, &name[at + 1..]));
    let ends = at_joiners().map(|(stem, joiner, marker)| (stem, marker, joiner));
    let start = at_joiners().next().map(|(marker, _, stem)| (stem, marker, " "));
    let ways = bracketed.map(|(stem, marker)| (stem, marker, "(")).into_iter().chain(ends).chain(start);
    ways.into_iter().find_map(|(stem, marker, joiner)| {
        let (stem, marker) = (stem.trim_matches(JOINERS), marker.trim());
        let is_set_apart = ["(", "@"].contains(&joiner);
        let is_word = WORDS_TOO.contains(&marker.to_lowercase().as_str());
        let language = language_of(marker).filter(|_| !stem.is_empty() && !marker.contains(JOINERS[1]))?;
        Some(Marked { stem: stem.to_owned(), language, is_sure: is_set_apart || (joiner != " " && !is_word) })
    })
}

/// The columns under one name: the one that has no marker, and those that have.
#[derive(Default)]
struct Group<T> {
    unmarked: Option<usize>,
    marked: Vec<(usize, Marked<T>)>,
}

fn groups<T>(table: &Table, language_of: impl Fn(&str) -> Option<T>) -> Vec<Group<T>> {
    let mut by_stem: BTreeMap<String, Group<T>> = BTreeMap::new();
    let current =
        table.columns.iter().enumerate().filter(|(_, own)| own.prominence != Prominence::Superseded);
    for (at, column) in current {
        let found = marked(&column.name, &language_of);
        let stem = fold(found.as_ref().map_or(&column.name, |found| &found.stem));
        let group = by_stem.entry(stem).or_insert(Group { unmarked: None, marked: Vec::new() });
        match found {
            Some(found) => group.marked.push((at, found)),
            None => _ = group.unmarked.get_or_insert(at),
        }
    }
    let is_of_languages = |group: &Group<T>| match group.marked.as_slice() {
        [] => false,
        [(at, only)] => {
            let name = table.columns[*at].name.to_lowercase();
            let has_word = name.split(JOINERS).any(|word| WORDS_TOO.contains(&word));
            only.is_sure || (group.unmarked.is_some() && !has_word)
        }
        _ => true,
    };
    let mut all: Vec<Group<T>> = by_stem.into_values().filter(is_of_languages).collect();
    all.sort_by_key(|group| group.marked[0].0);
    all
}

pub fn pair(table: &mut Table, config: &ExportConfig, findings: &mut Findings) -> Result<()> {
    let languages = Languages::new(&config.languages);
    if languages.all().is_empty() {
        ensure!(
            config.translations.as_ref().is_none_or(BTreeMap::is_empty),
            "`translations` under [export] needs two or more `languages` under [site]"
        );
        suggest_languages(table, findings);
        return Ok(());
    }
    let found = groups(table, |marker| languages.place_of(marker));
    let leaders: Vec<usize> = found.iter().map(|group| mark(table, group, languages)).collect();
    pair_as_stated(table, config)?;
    // A whole plan names its pairs, and a column that has come since is left out as any new one is.
    let is_open = |table: &Table, column: usize| match &config.columns {
        Some(seen) => config.translations.is_none() && seen.0.contains(&table.columns[column].name),
        None => true,
    };
    for (group, leader) in found.iter().zip(&leaders) {
        for (twin, _) in group.marked.iter().filter(|(twin, _)| twin != leader) {
            if is_open(table, *twin) {
                table.pair(*leader, *twin);
            }
        }
    }
    // "Teitl (cy)" translates "Title (en)", and "Title" too.
    for twin in leaders {
        let column = &table.columns[twin];
        let job = sure_job(column.plain_name()).filter(|_| column.language > 0 && is_open(table, twin));
        let is_its_first =
            |at: &usize| table.columns[*at].language == 0 && sure_job(table.columns[*at].plain_name()) == job;
        let firsts = job.map(|_| (0..table.columns.len()).filter(is_its_first).collect::<Vec<_>>());
        if let Some([first]) = firsts.as_deref() {
            table.pair(*first, twin);
        }
    }
    Ok(())
}

fn sure_job(name: &str) -> Option<Role> {
    let jobs = [Role::Title, Role::Maker, Role::Date, Role::Type, Role::Subjects];
    jobs.into_iter().find(|role| role.fit(name).is_some_and(Role::is_sure))
}

/// Gives each column its language, and returns the one that stands for them all.
fn mark(table: &mut Table, group: &Group<usize>, languages: Languages) -> usize {
    for (at, Marked { stem, language, .. }) in &group.marked {
        let column = &mut table.columns[*at];
        (column.unmarked, column.language) = (Some(stem.clone()), *language);
    }
    let is_unclaimed = |place: &usize| group.marked.iter().all(|(_, own)| own.language != *place);
    match group.unmarked.zip((0..languages.all().len()).find(is_unclaimed)) {
        Some((unmarked, language)) => {
            table.columns[unmarked].language = language;
            unmarked
        }
        None => group.marked.iter().min_by_key(|(_, own)| own.language).map_or(0, |(at, _)| *at),
    }
}

fn pair_as_stated(table: &mut Table, config: &ExportConfig) -> Result<()> {
    for (tag, pairs) in config.translations.iter().flatten() {
        let language = Languages::new(&config.languages).place_of(tag).with_context(|| {
            format!("`translations` under [export] has \"{tag}\": add it to `languages` under [site]")
        })?;
        for (name, twin_name) in pairs {
            let find = |name: &str| {
                table.find_whole(name).with_context(|| {
                    format!("`translations` under [export] names \"{name}\", and no column is so called")
                })
            };
            let has_gone = |name: &String| {
                table.find_whole(name).is_none() && config.columns.iter().any(|seen| seen.0.contains(name))
            };
            if has_gone(name) || has_gone(twin_name) {
                continue;
            }
            let (leader, twin) = (find(name)?, find(twin_name)?);
            // As a translation it would no longer be heard.
            let is_flag = |column: usize| NamedFlag::of_path(table.columns[column].plain_name()).is_some();
            if is_flag(twin) && !is_flag(leader) {
                continue;
            }
            table.columns[twin].language = language;
            if table.columns[leader].language == language && leader != twin {
                table.columns[leader].language = usize::from(language == 0);
            }
            ensure!(
                table.pair(leader, twin),
                "`translations` under [export] cannot pair \"{name}\" with \"{twin_name}\": a column translates one \
                 other, and has one translation in each language"
            );
        }
    }
    Ok(())
}

fn suggest_languages(table: &Table, findings: &mut Findings) {
    let mut found = groups(table, known_tag);
    found.retain(|group| group.marked.len() + usize::from(group.unmarked.is_some()) > 1);
    let mut tags: Vec<&str> = Vec::new();
    for (_, Marked { language, .. }) in found.iter().flat_map(|group| &group.marked) {
        tags.extend(Some(*language).filter(|tag| !tags.contains(tag)));
    }
    match tags[..] {
        [] => return,
        ["en"] => tags.insert(0, "…"),
        [_] => tags.insert(0, "en"),
        _ => {}
    }
    let names = |group: &Group<&str>| {
        let columns = group.unmarked.into_iter().chain(group.marked.iter().map(|(at, _)| *at));
        columns.map(|at| quoted(&table.columns[at].name)).collect::<Vec<_>>().join(" and ")
    };
    let named: Vec<String> = found.iter().take(PAIRS_NAMED).map(names).collect();
    let tags: Vec<String> = tags.into_iter().map(quoted).collect();
    findings.add(Cause::saying(
        format!("some columns look like translations of each other: {}", named.join("; ")),
        format!("to pair them, set `languages = [{}]` under [site]", tags.join(", ")),
    ));
}
