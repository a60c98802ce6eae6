//! A row's makers, each with what the record says of how they stand to the work.

use rustc_hash::FxHashSet;
use vitrine_shared::names::without_biography;
use vitrine_shared::plan::is_private_role;
use vitrine_shared::roles::Role;
use vitrine_shared::tidy;
use vitrine_shared::vocabulary::{WordList, tokens};

use super::cells::{Splitting, clean, is_identifier, split};
use super::joint;
use super::reading::Reading;
use crate::findings::Cause;
use crate::name_kinds::Qualifier;
use crate::names::{FAMILY_NAMES, GIVEN_NAMES};
use crate::proposal::Companions;
use crate::table::Cells;
use crate::values::{says_nothing, says_unknown, without_role};

static QUALIFIERS: WordList = WordList::new("qualifier");
static FORMER: WordList = WordList::new("qualifier.former");
/// Qualifiers of someone whose work was copied, who is named after whoever copied it.
static OF_SOURCES: WordList = WordList::new("qualifier.source");
/// The last words of qualifiers that go before a name.
static LEADING: WordList = WordList::new("qualifier.leading");
static OTHER_ROLES: WordList = WordList::new("role.other");

const UNPLACED: Cause = Cause::doubt(
    "record",
    "with fewer qualifiers than makers, so that each is placed by a guess",
    "Leave an empty place between bars for a maker who has none.",
);

#[derive(Default)]
pub struct Makers {
    /// Names and qualifiers, with no biographies.
    pub summary: String,
    pub former: Vec<String>,
    in_full: Vec<(usize, String)>,
}

struct Maker {
    column: usize,
    /// As written, perhaps with a biography.
    name: String,
    /// What a card shows.
    short: String,
    is_former: bool,
    is_maker: bool,
}

impl Makers {
    pub fn of_column(&self, column: usize) -> Vec<String> {
        self.in_full.iter().filter(|(own, _)| *own == column).map(|(_, name)| name.clone()).collect()
    }
}

pub(super) fn read(reading: &mut Reading) -> Makers {
    let mut all = Vec::new();
    for (at, column) in reading.proposal.columns(Role::Maker).iter().copied().enumerate() {
        let mut makers: Vec<Maker> =
            names(reading, column).into_iter().map(|name| Maker::new(column, &name)).collect();
        let (headings, is_part) = (reading.names, is_name_part(reading, column));
        let is_its_own = |other: &&usize| {
            let [own, other] = [column, **other].map(|column| headings[column].ordinal());
            own == other && (at == 0 || own > 1 || is_part)
        };
        let Companions { roles, qualifiers, .. } = &reading.proposal.companions;
        roles.iter().filter(is_its_own).for_each(|role| dismiss_others(reading, *role, &mut makers));
        for qualifier in qualifiers.iter().filter(is_its_own).collect::<Vec<_>>() {
            qualify(reading, *qualifier, &mut makers);
        }
        makers.retain(|maker| maker.is_maker);
        let count = makers.len();
        makers = makers.into_iter().flat_map(|maker| maker.apart(reading)).collect();
        if makers.len() > count {
            roles.iter().filter(is_its_own).for_each(|role| dismiss_others(reading, *role, &mut makers));
        }
        all.extend(
            makers
                .into_iter()
                .filter(|maker| maker.is_maker && !maker.name.is_empty())
                .flat_map(Maker::apart_from_former),
        );
    }
    let mut makers = Makers::default();
    let (mut previous, mut seen) = (String::new(), FxHashSet::default());
    for maker in all {
        if maker.is_former {
            makers.former.push(maker.name);
        } else if seen.insert(maker.name.clone()) {
            // "Unknown, copy after Tom Orrel" is one statement.
            let goes_on = says_unknown(&previous) && OF_SOURCES.find_in(&tokens(&maker.short)).is_some();
            let separator = if goes_on {
                ", "
            } else if previous.is_empty() {
                ""
            } else {
                "; "
            };
            makers.summary.extend([
                separator,
                &if goes_on { with_small_start(&maker.short) } else { maker.short.clone() },
            ]);
            previous = maker.short;
            makers.in_full.push((maker.column, maker.name));
        }
    }
    makers
}

/// With any that are empty, so that each keeps its place.
fn places(reading: &Reading, column: usize) -> Vec<String> {
    places_in(reading, &reading.cells, column)
}

fn places_in(reading: &Reading, cells: &Cells, column: usize) -> Vec<String> {
    let of_cell = |cell: &str| -> Vec<String> {
        split(&clean(cell, Splitting::Names, true), Splitting::Names, reading.separator(column))
            .into_iter()
            .map(String::from)
            .collect()
    };
    cells.places(column).flat_map(of_cell).collect()
}

fn is_name_part(reading: &Reading, column: usize) -> bool {
    reading.names[column].has(&FAMILY_NAMES)
}

/// A column of given names is read with that of the surnames.
fn names(reading: &Reading, column: usize) -> Vec<String> {
    let names = &reading.names;
    let partner = |part: &WordList| {
        let is_partner = |other: &&usize| {
            names[**other].has(part)
                && names[**other].ordinal() == names[column].ordinal()
                && **other != column
        };
        reading.proposal.columns(Role::Maker).iter().find(is_partner).map(|other| places(reading, *other))
    };
    let own = places(reading, column);
    if is_name_part(reading, column) {
        let given = partner(&GIVEN_NAMES).unwrap_or_default();
        let whole = |at: usize| {
            [given.get(at), own.get(at)].into_iter().flatten().cloned().collect::<Vec<_>>().join(" ")
        };
        return (0..own.len().max(given.len())).map(whole).collect();
    }
    if names[column].has(&GIVEN_NAMES) && partner(&FAMILY_NAMES).is_some() { Vec::new() } else { own }
}

fn qualify(reading: &mut Reading, column: usize, makers: &mut [Maker]) {
    let kind = Qualifier::named(&reading.names[column]);
    let texts = places(reading, column);
    if texts.len() == makers.len() {
        makers.iter_mut().zip(&texts).for_each(|(maker, text)| maker.qualify(kind, text));
        return;
    }
    // Some systems drop the empty places.
    for text in texts
        .iter()
        .filter(|text| matches!(kind, Qualifier::Prefix | Qualifier::Suffix) && is_qualified(text))
    {
        let words = tokens(text);
        let is_former = FORMER.find_in(&words).is_some();
        if is_former && makers.len() > 1 && has_former_role(reading) {
            continue;
        }
        let is_for_last = is_former || OF_SOURCES.find_in(&words).is_some();
        let unqualified = |maker: &&mut Maker| !is_qualified(&maker.short);
        let maker = if is_for_last {
            makers.iter_mut().rfind(unqualified)
        } else {
            makers.iter_mut().find(unqualified)
        };
        maker.into_iter().for_each(|maker| maker.qualify(kind, text));
    }
    if makers.len() > 1 && kind == Qualifier::Prefix && texts.iter().any(|text| is_qualified(text)) {
        reading.report(&UNPLACED, column, &texts.join("|"));
    }
}

/// Whether a person with this role, such as a donor or former owner, had no part in making the work.
fn is_not_a_maker(role: &str) -> bool {
    OTHER_ROLES.names(role) || is_private_role(role)
}

/// A role counts in any of its languages, since only some are understood.
fn dismiss_others(reading: &Reading, role_column: usize, makers: &mut [Maker]) {
    let as_written = (!reading.sources.is_empty()).then(|| reading.row.cells());
    for column in reading.given.table.with_twins(role_column) {
        let roles = places_in(reading, as_written.as_ref().unwrap_or(&reading.cells), column);
        if roles.len() == makers.len() {
            makers.iter_mut().zip(&roles).for_each(|(maker, role)| maker.is_maker &= !is_not_a_maker(role));
        }
    }
}

fn has_former_role(reading: &Reading) -> bool {
    let is_role = |column: &&usize| Qualifier::named(&reading.names[**column]) == Qualifier::Role;
    let mut roles = reading
        .proposal
        .companions
        .qualifiers
        .iter()
        .filter(is_role)
        .flat_map(|column| places(reading, *column));
    roles.any(|role| FORMER.names(&role))
}

fn is_qualified(text: &str) -> bool {
    let words = tokens(text);
    QUALIFIERS.find_in(&words).is_some() || FORMER.find_in(&words).is_some()
}

fn is_former(text: &str) -> bool {
    FORMER.find_in(&tokens(text)).is_some()
}

/// Its first line, with no biography.
fn short_name(name: &str) -> String {
    let line = tidy(name.lines().next().unwrap_or_default());
    let short = match line.rsplit_once("), ") {
        // As in "Ada Fenwick (British, 1801–1870), painter".
        Some((start, role))
            if !is_qualified(role) && role.starts_with(char::is_lowercase) && !role.contains('(') =>
        {
            let with_bracket = &line[..=start.len()];
            Some(without_biography(with_bracket)).filter(|short| *short != with_bracket).unwrap_or(&line)
        }
        // Several names with their biographies cannot be told apart.
        _ if line.matches('(').count() > 1 && line.matches(char::is_numeric).count() > 8 => &line,
        _ => without_biography(&line),
    };
    if is_qualified(&line[short.len()..]) { line.clone() } else { short.to_owned() }
}

fn with_small_start(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

impl Maker {
    fn new(column: usize, name: &str) -> Self {
        let name = name.lines().map(tidy).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
        let is_a_name = (name.contains(char::is_alphanumeric) || name == "?")
            && !is_identifier(&name)
            && !says_nothing(&name);
        let name = if is_a_name { name } else { String::new() };
        let is_maker = !name
            .rsplit_once(", ")
            .is_some_and(|(_, role)| role.starts_with(char::is_lowercase) && OTHER_ROLES.names(role));
        Self { column, short: short_name(without_role(&name).0), name, is_former: false, is_maker }
    }

    /// Each of those that it names together.
    fn apart(self, reading: &Reading) -> Vec<Self> {
        match joint::names_in(&self.name, reading, self.column).filter(|_| !self.is_former) {
            Some(names) => names.into_iter().map(|name| Self::new(self.column, name)).collect(),
            None => vec![self],
        }
    }

    fn qualify(&mut self, kind: Qualifier, text: &str) {
        let is_bare_qualifier = QUALIFIERS.names(text) || FORMER.names(text);
        match kind {
            _ if text.is_empty() || self.name.is_empty() => {}
            Qualifier::Role if is_not_a_maker(text) => self.is_maker = false,
            Qualifier::Role | Qualifier::Statement if is_bare_qualifier => self.add(text, false),
            Qualifier::Role => {}
            Qualifier::Statement => {
                let statement = short_name(text);
                if statement.contains(&self.short) && is_qualified(&statement.replace(&self.short, " ")) {
                    self.name.clone_from(&statement);
                    self.short = statement;
                }
            }
            Qualifier::Prefix | Qualifier::Suffix => self.add(text, kind == Qualifier::Suffix),
        }
    }

    /// A qualifier goes on the card too. Other words, such as "Printed by", are only in the field.
    fn add(&mut self, text: &str, is_suffix: bool) {
        let words = tokens(text);
        if is_former(text) {
            self.is_former = true;
            return;
        }
        if self.name.to_lowercase().contains(&text.to_lowercase()) {
            return;
        }
        let is_addition = is_suffix || words.first().is_some_and(|word| word == "and") && words.len() > 1;
        let leads = words.last().is_some_and(|word| LEADING.has(word)) || text.ends_with(':');
        let with = |name: &str| match (is_addition, leads) {
            (true, _) => format!("{name} {text}"),
            (_, true) => format!("{text} {name}"),
            _ => format!("{name} ({text})"),
        };
        self.name = with(&self.name);
        if is_qualified(text) {
            self.short = with(&self.short);
        }
    }

    /// Parts "Ines Varga, formerly attributed to Tom Orrel".
    fn apart_from_former(mut self) -> Vec<Self> {
        if self.is_former || !is_former(&self.short) {
            return vec![self];
        }
        let starts_as_former =
            |text: &str| FORMER.find_in(&tokens(text)).is_some_and(|found| found.words.start == 0);
        let split_at = self
            .name
            .match_indices([',', '('])
            .map(|(at, _)| at)
            .find(|at| starts_as_former(&self.name[at + 1..]));
        let former = split_at
            .map(|at| self.name[at + 1..].trim_matches([' ', ')']))
            .filter(|rest| !FORMER.names(rest));
        match split_at.zip(former) {
            Some((at, former)) => vec![
                Self::new(self.column, &self.name[..at]),
                Self { is_former: true, ..Self::new(self.column, former) },
            ],
            None => {
                self.is_former = true;
                vec![self]
            }
        }
    }
}
