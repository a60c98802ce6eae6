//! How each column's cells are to be read: by the config, or else by the habits of its values.

use anyhow::Result;
use vitrine_shared::config::Separator;
use vitrine_shared::dates;

use super::profile::{MOST, Profile};
use crate::given::Given;
use crate::proposal::ColumnNotes;
use crate::text::excerpt;
use crate::values::{file_kind, is_personal_name, names_a_picture, without_float_ending};

/// Marks that programs put between a cell's values, and that no text holds.
const SEPARATORS: [&str; 5] = ["|~|", "^^", "~~", "¦", "‖"];
const SAMPLE_CHARS: usize = 120;
const MOST_OTHER_FILES: f32 = 0.1;
/// Among dates since this year, a small number is no year.
const MODERN: i32 = 1500;

pub fn of_columns(given: Given, profiles: &[Profile]) -> Result<Vec<ColumnNotes>> {
    let mut all: Vec<ColumnNotes> = profiles.iter().map(of_column).collect();
    match &given.config.separator {
        Some(Separator::Everywhere(mark)) => {
            // Prose has commas and semicolons of its own.
            let is_in_prose =
                [",", ";", "/", ":", "-", " "].contains(&mark.trim_end()) || mark.trim().is_empty();
            for (notes, profile) in all.iter_mut().zip(profiles) {
                notes.separator = Some(mark.clone());
                notes.is_split_only_for_a_job = is_in_prose && !mark.is_empty() && !profile.is_name_sized();
            }
        }
        Some(Separator::ByColumn(marks)) => {
            for (name, mark) in marks {
                given
                    .with_namesakes("separator", name)?
                    .into_iter()
                    .for_each(|at| all[at].separator = Some(mark.clone()));
            }
        }
        _ => {}
    }
    Ok(all)
}

fn of_column(profile: &Profile) -> ColumnNotes {
    let has = |marks: &[char]| profile.firsts().any(|value| value.contains(marks));
    let later_lines: Vec<&str> = profile.firsts().flat_map(|value| value.lines().skip(1)).collect();
    ColumnNotes {
        sample: excerpt(profile.firsts().next().unwrap_or_default(), SAMPLE_CHARS),
        filled: profile.filled,
        has_float_endings: profile.always(|value| without_float_ending(value).is_some()),
        has_day_numbers: profile.has_day_numbers(),
        has_recent_dates: profile.usual_year().is_some_and(|year| year >= MODERN),
        dates: profile.firsts().collect::<dates::Column>(),
        has_mixed_files: profile.share(|own| file_kind(own).is_some() && !names_a_picture(own))
            > MOST_OTHER_FILES,
        has_comma_lists: !profile.has_lists() && !has(&['|', ';', '\n']) && has(&[',', '、']),
        has_names_on_lines: later_lines.iter().filter(|line| is_personal_name(line)).count() * 2
            > later_lines.len(),
        has_surnames_first: profile.share(|value| value.contains(", ")) > MOST
            && profile.share(is_inverted) > 0.0,
        separator: SEPARATORS
            .into_iter()
            .find(|mark| profile.firsts().any(|own| own.contains(mark)))
            .map(String::from),
        is_split_only_for_a_job: false,
    }
}

fn is_inverted(name: &str) -> bool {
    name.split_once(", ").is_some_and(|(surname, given)| !surname.contains(' ') || !given.contains(' '))
}
