//! The terms on which a record is shown: its rights, and any cover over its pictures.

use super::found::Record;
use super::gate::Standing;
use super::mapping::{Candidate, Mapping};
use crate::settings::lists;
use crate::vocabulary::{WordList, fold};
use crate::{Cover, Field, Rights, tidy};

static RIGHTS: WordList = WordList::new("rights");
static YES: WordList = WordList::new("yes");
static NO: WordList = WordList::new("no");

/// What a field says of the terms.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    states_rights: bool,
    covers: bool,
}

impl Terms {
    pub fn of(mapping: &Mapping, field: &Field) -> Self {
        let is_among = |names: &[String]| lists(names, &field.name) || lists(names, &field.label);
        let is_guessed = || {
            let unprefixed = field.name.rsplit([':', '.']).next().unwrap_or_default();
            !mapping.guessed.is_empty() && (RIGHTS.names(unprefixed) || RIGHTS.names(&field.label))
        };
        Self {
            states_rights: mapping.rights.as_deref().map_or_else(is_guessed, is_among),
            covers: is_among(&mapping.cover),
        }
    }
}

impl Cover {
    /// Any value covers, but a plain no. It is the reason too, if it is public and more than a plain yes.
    pub fn called_for(value: &str, is_public: bool) -> Option<Self> {
        let word = fold(value);
        if value.trim().is_empty() || NO.has(&word) || word == "none" {
            return None;
        }
        let is_reason = is_public && word.chars().count() > 1 && !YES.has(&word);
        Some(Self { reason: if is_reason { tidy(value) } else { String::new() } })
    }
}

pub(super) fn apply(mapping: &Mapping, candidates: &[Candidate], record: &mut Record) {
    let is_public = |candidate: &Candidate| candidate.standing == Standing::Public;
    // A hidden field still covers.
    let cover = candidates.iter().filter(|candidate| candidate.terms.covers).find_map(|candidate| {
        candidate.field.values.iter().find_map(|value| Cover::called_for(value, is_public(candidate)))
    });
    record.cover = cover.or(record.cover.take());

    if mapping.rights.is_some() || record.rights == Rights::default() {
        let stating =
            candidates.iter().filter(|candidate| candidate.terms.states_rights && is_public(candidate));
        let values = stating.flat_map(|candidate| &candidate.field.values);
        let (addresses, labels): (Vec<&String>, Vec<&String>) = values
            .filter(|value| !YES.names(value) && !NO.names(value))
            .partition(|value| value.starts_with("http") && !value.contains(' '));
        let first = |values: Vec<&String>| values.first().map(|value| tidy(value)).unwrap_or_default();
        record.rights = Rights { label: first(labels), url: first(addresses) };
    }
}
