//! The terms on which a record is shown: its rights, and any cover over its pictures.

use super::answers::as_flag;
use super::mapping::{Candidate, Mapping};
use super::record::Record;
use super::standings::Standing;
use crate::settings::lists;
use crate::vocabulary::{WordList, fold};
use crate::{Cover, Field, Rights, tidy};

static RIGHTS: WordList = WordList::new("rights");
static YES: WordList = WordList::new("yes");
static NO: WordList = WordList::new("no");

fn is_among(names: &[String], field: &Field) -> bool {
    lists(names, &field.name) || lists(names, &field.label)
}

pub(super) fn states_rights(mapping: &Mapping, field: &Field) -> bool {
    let is_guessed = || {
        let unprefixed = field.name.rsplit([':', '.']).next().unwrap_or_default();
        !mapping.guessed.is_empty() && (RIGHTS.names(unprefixed) || RIGHTS.names(&field.label))
    };
    mapping.rights.as_deref().map_or_else(is_guessed, |names| is_among(names, field))
}

pub(super) fn covers(mapping: &Mapping, field: &Field) -> bool {
    is_among(&mapping.cover, field)
}

impl Cover {
    /// Any value covers, but a plain no. It is the reason too, if it is public and more than a plain yes.
    pub fn called_for(value: &str, is_public: bool) -> Option<Self> {
        let word = fold(value);
        if value.trim().is_empty() || as_flag(value) == Some(false) || NO.has(&word) || word == "none" {
            return None;
        }
        let is_reason = is_public && word.chars().count() > 1 && !YES.has(&word);
        Some(Self { reason: if is_reason { tidy(value) } else { String::new() } })
    }
}

pub(super) fn apply(mapping: &Mapping, candidates: &mut [Candidate], record: &mut Record) {
    let is_public = |candidate: &Candidate| candidate.standing == Standing::Public;
    // A hidden field still covers.
    let cover = candidates.iter().filter(|candidate| candidate.covers).find_map(|candidate| {
        candidate.field.values.iter().find_map(|value| Cover::called_for(value, is_public(candidate)))
    });
    record.cover = cover.or(record.cover.take());
    // "Content warning: no" tells a visitor nothing.
    for candidate in candidates.iter_mut().filter(|candidate| candidate.covers) {
        candidate.field.values.retain(|value| Cover::called_for(value, true).is_some());
    }

    if mapping.rights.is_some() || record.rights == Rights::default() {
        let stating = candidates.iter().filter(|candidate| candidate.states_rights && is_public(candidate));
        let values = stating.flat_map(|candidate| &candidate.field.values);
        let (addresses, labels): (Vec<&String>, Vec<&String>) = values
            .filter(|value| !YES.names(value) && !NO.names(value))
            .partition(|value| value.starts_with("http") && !value.contains(' '));
        let first = |values: Vec<&String>| values.first().map(|value| tidy(value)).unwrap_or_default();
        record.rights = Rights { label: first(labels), url: first(addresses) };
    }
}
