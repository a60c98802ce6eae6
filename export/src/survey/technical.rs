//! Recognises columns that matter to a database, and not to a visitor.

use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::{UNSURE, WordList};

use super::evidence::Survey;
use crate::names::{BEGIN, END, FACETS, PLAIN};
use crate::proposal::Proposal;
use crate::systems::Known;
use crate::table::Prominence;
use crate::values::{
    as_flag, is_encoded, is_long_decimal, is_media_type, is_number, is_path, is_timestamp, is_web_address,
    is_zero, year_of,
};

static TECHNICAL: WordList = WordList::new("technical");

/// Whether the name and values say that it is one end of a range of years, of the object and not of its maker.
pub(super) fn is_year_column(survey: &Survey, column: usize, own_end: &WordList) -> bool {
    let name = &survey.names[column];
    let is_of_date = name.mentions(Role::Date)
        || name.words.len() == 1
        || name.words.iter().any(|word| Role::Date.is_filler(word));
    name.has(own_end)
        && name.is_one_end()
        && is_of_date
        && !name.is_vetoed(Role::Date)
        && survey.profiles[column].share(|value| value == "0" || year_of(value).is_some()) >= 0.8
        && !survey.privacy.is_private(column)
}

pub(super) fn has_technical_name(survey: &Survey, column: usize) -> bool {
    let name = &survey.names[column];
    let is_code =
        |value: &str| is_number(value) || (value.contains(char::is_numeric) && !value.contains(' '));
    let found = TECHNICAL.find_in(&name.words);
    let is_unknown = survey.given.table.columns[column].known != Known::Public;
    found
        .filter(|_| is_unknown)
        .is_some_and(|found| found.rank < UNSURE || survey.profiles[column].mostly(is_code))
        || survey.name(column).starts_with('@')
}

/// What the column holds, if that is of no use to a visitor.
pub(super) fn technical_content(survey: &Survey, proposal: &Proposal, column: usize) -> Option<&'static str> {
    let (name, profile) = (&survey.names[column], &survey.profiles[column]);
    let is_wanted_detail = || {
        let is_plain = [&PLAIN, &FACETS].iter().any(|list| list.has(&name.own_words().concat()))
            || name.own_words().ends_with(&["credit".into(), "line".into()]);
        is_plain
            && !profile.mostly(is_number)
            && !Role::ALL.iter().any(|role| {
                *role != Role::Date && name.parent_words().iter().any(|word| role.names().has(word))
            })
    };
    let is_of_picture = || {
        let is_nested_in_one = name.parent_words().iter().any(|word| Role::Picture.names().has(word));
        is_nested_in_one || (name.mentions(Role::Picture) && profile.always(|value| !value.contains(' ')))
    };
    let is_bare_number = || {
        !name.parent_words().is_empty()
            && profile.mostly(is_number)
            && PLAIN.find_in(name.own_words()).is_none()
            && !name.mentions(Role::Date)
    };
    let jobs = || proposal.jobs.values().flat_map(|job| &job.columns);
    let known = survey.given.table.columns[column].known;
    let tests: [(&str, &dyn Fn() -> bool); 16] = [
        ("the system's own data", &|| known == Known::Unused || survey.dates_the_record(column)),
        ("a detail of another column", &|| {
            name.prominence == Prominence::Minor && known != Known::Public && !is_wanted_detail()
        }),
        ("a detail of the picture", &is_of_picture),
        ("a detail of another column", &is_bare_number),
        ("yes or no", &|| {
            profile.always(|value| {
                as_flag(value).is_some()
                    && (value.len() > 1 || !value.contains(char::is_alphabetic) || profile.distinct() <= 2)
            })
        }),
        ("time stamps", &|| profile.mostly(is_timestamp)),
        ("encoded data", &|| profile.mostly(is_encoded)),
        ("web addresses", &|| profile.mostly(|value| is_web_address(value) && !value.contains(' '))),
        ("file paths", &|| profile.mostly(is_path)),
        ("file formats", &|| profile.mostly(is_media_type)),
        ("a program's measurements", &|| profile.mostly(is_long_decimal) && !name.has(&PLAIN)),
        ("the maker's name again", &|| {
            let is_again = |maker: &usize| profile.agrees_with(&survey.profiles[*maker]);
            name.is_unknown() && proposal.columns(Role::Maker).iter().any(is_again)
        }),
        ("only zeros", &|| profile.always(is_zero)),
        ("a database's own data", &|| {
            has_technical_name(survey, column)
                || Role::Id.names().rank(&name.own_words().concat()).is_some_and(|rank| rank < UNSURE)
        }),
        ("one end of a range of years", &|| {
            [&BEGIN, &END].iter().any(|end| is_year_column(survey, column, end))
        }),
        ("the same as another column", &|| jobs().any(|other| profile.repeats(&survey.profiles[*other]))),
    ];
    tests.into_iter().find(|(_, applies)| applies()).map(|(content, _)| content)
}
