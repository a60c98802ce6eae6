//! What a column is called on the page.

use vitrine_shared::roles::{Role, words};
use vitrine_shared::vocabulary::fold;

use crate::names::{FACETS, Name, PLAIN};
use crate::proposal::Proposal;
use crate::table::Table;

impl Proposal {
    /// Its role, or its name in plain words.
    pub fn label(&self, table: &Table, column: usize) -> String {
        // A second column under one heading is labelled as the first is.
        let own = &table.columns[table.column_number(table.heading(column)).unwrap_or(column)];
        if let Some(label) = table.system.and_then(|system| system.label(own.plain_name())) {
            return label.to_owned();
        }
        let name = Name::of(own);
        let is_of_maker = name.parent_words().iter().any(|word| Role::Maker.names().has(word));
        let is_maker = self.columns(Role::Maker).contains(&column);
        let is_self_explaining =
            [&PLAIN, &FACETS].iter().any(|list| list.find_in(name.own_words()).is_some())
                && !name.own_words().iter().any(|word| word.ends_with("th") || word == "height");
        // As "provenance.description" is the provenance.
        let is_parent_telling =
            name.own_words() == ["description"] && PLAIN.find_in(name.parent_words()).is_some();
        if is_maker
            && (name.own_words().len() > 1
                || !name.own_words().iter().all(|word| Role::Maker.names().has(word)))
        {
            if name.words.iter().any(|word| word.starts_with("artist")) { "Artist" } else { "Maker" }.into()
        } else if is_of_maker && !is_maker {
            capitalised(&format!("maker's {}", plain_words(own.own_name())))
        } else if self.jobs_of(column).any(|job| matches!(job, Role::Date | Role::Number)) {
            self.facet_name(table, column)
        } else {
            let text = match (is_self_explaining || is_maker, is_parent_telling) {
                (true, true) => own.parent_name(),
                (true, false) => own.own_name(),
                (false, _) => own.plain_name(),
            };
            capitalised(&without_software_words(&plain_words(text)))
        }
    }

    /// What its facet is named after. Shared links hold that, so it must stay as it is for a column of this name.
    pub fn facet_name(&self, table: &Table, column: usize) -> String {
        let name = table.columns[column].plain_name();
        match self.jobs_of(column).find(|job| *job != Role::Id) {
            Some(Role::Maker) if words(name).iter().any(|word| word.starts_with("artist")) => "Artist".into(),
            Some(Role::Number) => "Object number".into(),
            Some(Role::Date) => "Date".into(),
            _ => capitalised(&plain_words(name)),
        }
    }
}

/// The heading of a translation, if that is not just the first language's again.
pub fn own_label(table: &Table, twin: usize) -> Option<String> {
    let [own, leader] = [twin, table.leader(twin)].map(|column| table.columns[column].own_name());
    (fold(own) != fold(leader)).then(|| capitalised(&plain_words(own)))
}

fn plain_words(name: &str) -> String {
    let is_plain = name.contains(' ') && !name.contains(['_', '.']);
    let plain = if is_plain { name.to_lowercase() } else { words(name).join(" ") };
    if plain.is_empty() { name.to_owned() } else { plain }
}

/// "department" for "department title", and "medium" for "med medium" and "dcterms medium".
fn without_software_words(label: &str) -> String {
    let mut words: Vec<&str> = label.split(' ').collect();
    if words.len() > 1
        && ["med", "acq", "tit", "cre", "phy", "des", "edi", "dc", "dcterms"].contains(&words[0])
    {
        words.remove(0);
    }
    if let [start @ .., last] = words.as_slice() {
        let is_whole = [&PLAIN, &FACETS].iter().any(|list| list.has(&fold(&start.concat())));
        let is_added = *last == "tab" || (is_whole && ["title", "titles", "display", "text"].contains(last));
        words.truncate(words.len() - usize::from(is_added && !start.is_empty()));
    }
    if words == ["desc"] { "description".into() } else { words.join(" ") }
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
