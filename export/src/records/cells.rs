//! Turns a cell into clean values: HTML becomes text, a list becomes its members, and junk goes.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use vitrine_shared::names::split_outside_brackets;
use vitrine_shared::roles::Role;
use vitrine_shared::xml::{html_to_text, is_stray};

use crate::proposal::Proposal;
use crate::values::{
    file_kind, is_encoded, is_media_type, is_web_address, is_zero, says_nothing, without_float_ending,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Splitting {
    /// An id or an address, taken exactly.
    Never,
    Title,
    /// Split at `|`.
    Text,
    /// Also at `;`.
    Names,
    /// Also at line breaks.
    List,
    /// Also at commas.
    CommaList,
    /// At any of those, but not inside an address or a file's name.
    Files,
}

#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// What alone parts its values, if that is known.
    pub separator: Option<&'a str>,
    pub is_spreadsheet: bool,
    pub has_float_endings: bool,
}

impl Splitting {
    pub fn of(proposal: &Proposal, column: usize) -> Self {
        let by_job = proposal.jobs_of(column).filter(|job| *job != Role::Title).last().map(|job| match job {
            Role::Id | Role::Number | Role::Link => Self::Never,
            Role::Title | Role::Date => Self::Title,
            Role::Maker => Self::Names,
            Role::Subjects if proposal.notes[column].has_comma_lists => Self::CommaList,
            Role::Type | Role::Subjects => Self::List,
            Role::Picture | Role::Sound | Role::Video => Self::Files,
        });
        let is_title = proposal.columns(Role::Title).first() == Some(&column);
        by_job.unwrap_or(if is_title { Self::Title } else { Self::Text })
    }
}

/// The cells' values, each once.
pub fn values<'a>(cells: impl Iterator<Item = &'a str>, splitting: Splitting, source: Source) -> Vec<String> {
    let mut values = Vec::new();
    for cell in cells {
        let cell = without_float_ending(cell).filter(|_| source.has_float_endings).unwrap_or(cell);
        let text = clean(cell, splitting, source.is_spreadsheet);
        values.extend(
            split(&text, splitting, source.separator)
                .into_iter()
                .filter(|value| !is_junk(value, splitting))
                .map(Cow::into_owned),
        );
    }
    if values.len() > 1 {
        let mut seen = FxHashSet::default();
        values.retain(|value| seen.insert(value.clone()));
    }
    values
}

/// With any that are empty, since their places may matter.
pub fn split<'a>(text: &'a str, splitting: Splitting, separator: Option<&str>) -> Vec<Cow<'a, str>> {
    if let Some(members) = written_list(text).filter(|_| splitting != Splitting::Never) {
        return members.into_iter().map(Cow::Owned).collect();
    }
    let parts: Vec<&str> = match splitting {
        Splitting::Never | Splitting::Title => vec![text],
        _ if separator == Some("") => vec![text],
        _ if separator.is_some() => text.split(separator.unwrap_or_default()).collect(),
        Splitting::Text => text.split('|').collect(),
        Splitting::Names if text.contains('|') || !text.contains(['(', '[']) => {
            text.split(['|', ';', '；']).collect()
        }
        Splitting::Names => split_outside_brackets(text, &[';']).collect(),
        Splitting::List => split_outside_brackets(text, &['|', ';', '；', '\n']).collect(),
        Splitting::CommaList => split_outside_brackets(text, &[',', '、', '|', ';', '\n']).collect(),
        Splitting::Files => split_files(text),
    };
    parts.into_iter().map(|part| part.trim().into()).collect()
}

/// A list as JSON or Python writes it, in one cell.
fn written_list(text: &str) -> Option<Vec<String>> {
    let inside =
        text.strip_prefix('[')?.strip_suffix(']').filter(|inside| inside.starts_with(['"', '\'']))?;
    let as_python = || {
        let inside = inside.strip_prefix(['\'', '"'])?.strip_suffix(['\'', '"'])?;
        let unified = inside
            .replace("\", '", "', '")
            .replace("', \"", "', '")
            .replace("\", \"", "', '")
            .replace("','", "', '");
        Some(unified.split("', '").map(String::from).collect())
    };
    serde_json::from_str(text).ok().or_else(as_python)
}

/// A separator counts only after a file's extension or before an address, since names may hold any of them.
fn split_files(text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, mark) in text.match_indices(['|', ';', ',', ' ', '\n']) {
        if mark == " " && text[..at].ends_with(char::is_whitespace) {
            continue;
        }
        let before = text[start..at].trim();
        let is_plain_separator = ["|", "\n"].contains(&mark) || (mark == ";" && !is_web_address(before));
        let ends_a_name = !is_web_address(before) && file_kind(before).is_some();
        if is_plain_separator || is_web_address(text[at + 1..].trim_start()) || ends_a_name {
            parts.push(before);
            start = at + 1;
        }
    }
    parts.push(&text[start..]);
    parts
}

fn is_junk(value: &str, splitting: Splitting) -> bool {
    let is_mark = value.len() <= 3 && value.chars().all(|c| "|;,/-–_. ".contains(c));
    let is_on_a_disk =
        || value.get(1..3) == Some(":\\") || value.starts_with("\\\\") || value.starts_with("file:/");
    match splitting {
        Splitting::Never | Splitting::Title | Splitting::Files => value.is_empty(),
        Splitting::Text => is_mark || is_zero(value) || is_encoded(value) || is_on_a_disk(),
        _ => is_mark || is_media_type(value) || says_nothing(value) || is_identifier(value),
    }
}

/// An authority's, which some exports give beside the name that it stands for.
pub fn is_identifier(value: &str) -> bool {
    (value.starts_with("urn:") || is_web_address(value)) && !value.contains(' ')
}

pub fn clean(cell: &str, splitting: Splitting, is_spreadsheet: bool) -> Cow<'_, str> {
    if !cell.contains(|c| matches!(c, '<' | '&' | '\r') || is_stray(c)) {
        return cell.into();
    }
    let may_hold_html = match splitting {
        Splitting::Never | Splitting::Files => false,
        Splitting::Title => is_spreadsheet,
        _ => true,
    };
    let cell = &without_colour_codes(cell);
    // FileMaker writes a line break as a vertical tab, and parts repeated values with a group separator.
    let plain =
        cell.replace("\r\n", "\n").replace(['\r', '\x0B'], "\n").replace('\x1D', "|").replace(is_stray, "");
    may_hold_html.then(|| html_to_text(&plain)).flatten().unwrap_or(plain).into()
}

/// A terminal's, which come with text that was copied from one.
fn without_colour_codes(text: &str) -> String {
    let mut pieces = text.split("\x1B[");
    let after_code = |piece| {
        str::trim_start_matches(piece, |c: char| c.is_ascii_digit() || c == ';')
            .strip_prefix('m')
            .unwrap_or(piece)
    };
    pieces.next().into_iter().chain(pieces.map(after_code)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_of_files_is_split_and_a_name_is_not() {
        for (cell, files) in [
            ("a.jpg, b.jpg;c d.png", vec!["a.jpg", "b.jpg", "c d.png"]),
            ("https://m.test/1 https://m.test/2", vec!["https://m.test/1", "https://m.test/2"]),
            ("https://m.test/full/250,/0/a.jpg;v=2", vec!["https://m.test/full/250,/0/a.jpg;v=2"]),
            ("Harbour, at dusk.jpg", vec!["Harbour, at dusk.jpg"]),
            ("['a.jpg', 'b.jpg']", vec!["a.jpg", "b.jpg"]),
        ] {
            let source = Source { separator: None, is_spreadsheet: true, has_float_endings: false };
            assert_eq!(values([cell].into_iter(), Splitting::Files, source), files);
        }
    }
}
