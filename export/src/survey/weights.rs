//! Every piece of evidence that a column has a job, and what it weighs.
//!
//! A column's score is that of its best ground, plus all the rest that holds. A name is one ground, made of its own
//! pieces. A piece's test gives how far it holds: a yes or no, a share of the values, or a count of words.

use vitrine_shared::roles::Role::{self, *};

use super::facts::Facts;
use crate::names::Scope;
use crate::proposal::Reason;
use crate::values::*;

/// The least that a name must weigh to be a ground, and the least at which it needs no help from the values.
const ENOUGH: f32 = 40.0;
const CERTAIN: f32 = 80.0;
/// The weight of what rules a job out.
const NEVER: f32 = -1000.0;

const ANY: &[Role] = &Role::ALL;
const WORDS: &[Role] = &[Title, Maker, Type, Subjects];

type Piece = (&'static str, &'static [Role], f32, fn(&Facts) -> f32);

fn yes(holds: bool) -> f32 {
    f32::from(u8::from(holds))
}

#[rustfmt::skip]
const NAME: &[Piece] = &[
    ("it has a name of the job",           ANY,  100.0, |it| yes(it.fit.is_some())),
    ("that name may mean something else",  ANY,  -45.0, |it| it.of_fit(|fit| yes(!fit.is_sure))),
    ("it is under another name",           ANY,  -12.0, |it| it.of_fit(|fit| yes(fit.scope == Scope::Own))),
    ("a sure name is only part of it",     ANY,  -22.0, |it| it.of_fit(|fit| yes(fit.scope == Scope::Part && fit.is_sure))),
    ("an unsure name is only part of it",  ANY,  -13.0, |it| it.of_fit(|fit| yes(fit.scope == Scope::Part && !fit.is_sure))),
    ("each better name in the vocabulary", ANY,   -0.4, |it| it.of_fit(|fit| fit.rank as f32)),
    ("each word of filler",                ANY,   -1.0, |it| it.of_fit(|fit| fit.filler as f32)),
    ("each word that is not known",        ANY,   -7.0, |it| it.of_fit(|fit| fit.unknown as f32)),
    ("each word of another job",           ANY,  -18.0, |it| it.of_fit(|fit| fit.of_other_jobs as f32)),
    ("it is a detail of another column",   ANY,   -8.0, |it| yes(it.is_detail())),
    ("that column is another thing",       &[Id, Number, Title, Type, Subjects, Link], -27.0, |it| yes(it.is_detail() && it.is_nested())),
    ("it is JSON-LD's own",                ANY,  -30.0, |it| yes(it.name.is_of_json_ld())),
];

#[rustfmt::skip]
const GROUNDS: &[(Reason, Piece)] = &[
    (Reason::System,  ("the system's profile names it",    ANY,       400.0, |it| yes(it.rank_in_system().is_some()))),
    (Reason::StandIn, ("it is the number, and a key",      &[Id],      79.0, |it| yes(it.is_named_for(Number) && it.is_key()))),
    (Reason::StandIn, ("it may be the number",             &[Id],      30.0, |it| yes(Facts::new(it.survey, it.column, Number).and_then(score).is_some()))),
    (Reason::StandIn, ("it is an id written as a number",  &[Number],  30.0, |it| yes(it.is_named_for(Id) && it.values.mostly(is_dotted_number)))),
    (Reason::StandIn, ("it is an id that is a page",       &[Link],    18.0, |it| yes(it.is_named_for(Id) && it.values.mostly(is_page)))),
    (Reason::StandIn, ("it names the object",              &[Title],   36.0, |it| yes(it.rank_as_title().is_some() && it.values.is_name_sized()))),
    (Reason::StandIn, ("it describes the object",          &[Title],   25.0, |it| yes(it.rank_as_title().is_some()))),
    (Reason::NameAndValues, ("its values bear out a weak name", ANY,   38.0, |it| yes(it.fit.is_some() && it.has_the_look()))),
    (Reason::NameAndValues, ("it has makers with roles",   &[Maker],   38.0, |it| yes(it.name.is_of_makers_and_roles() && it.has_the_look()))),
    (Reason::Values,  ("its values look so",               ANY,        20.0, |it| yes(it.is_open_to_a_guess() && it.has_the_look()))),
];

#[rustfmt::skip]
const REST: &[Piece] = &[
    ("each better column in the profile",  ANY,        -20.0, |it| it.rank_in_system().unwrap_or(0) as f32),
    ("the share of rows that it fills",    ANY,         15.0, |it| it.values.coverage()),
    ("it is nearly empty",                 ANY,        -35.0, |it| yes(it.values.is_sparse())),
    ("each column before it",              ANY,       -0.001, |it| it.column as f32),
    ("it looks private",                   ANY,        NEVER, |it| yes(!it.is_plainly_named() && it.survey.privacy.is_private(it.column))),
    ("it is for the database",             WORDS,      NEVER, |it| yes(!it.is_plainly_named() && it.has_technical_name())),
    ("it holds addresses",                 &[Number, Title, Maker, Date, Type, Subjects], NEVER, |it| yes(it.values.mostly_only(is_web_address))),
    ("it holds no words",                  WORDS,      NEVER, |it| yes(!it.holds_words())),
    ("its values repeat",                  &[Id, Number, Link], NEVER, |it| yes(it.is_too_uniform())),
    ("it is no key",                       &[Id],      -25.0, |it| yes(!it.is_key())),
    ("it has no digits, or is a time",     &[Number],  NEVER, |it| yes(!it.is_certain && !it.values.mostly(may_be_object_number))),
    ("each better stand-in for a title",   &[Title],    -0.4, |it| it.rank_as_title().unwrap_or(0) as f32),
    ("it is prose",                        &[Title, Maker], -25.0, |it| yes(it.values.is_prose() && !it.name.is_title_stand_in())),
    ("it is no short label",               &[Type],    NEVER, |it| yes(!it.values.is_short() || it.values.mostly(is_media_type))),
    ("it hardly varies",                   &[Title, Date], -20.0, |it| yes(it.values.is_uniform())),
    ("it sorts nothing",                   &[Type],    -12.0, |it| yes(it.values.is_uniform() || it.values.is_scattered())),
    ("it has several values in a cell",    &[Type],     -2.0, |it| yes(it.values.has_lists())),
    ("the share of people's names",        &[Maker],     4.0, |it| it.values.share(is_personal_name)),
    ("it holds log-in names",              &[Maker],   -40.0, |it| yes(it.values.mostly(is_user_name))),
    ("the share of dates",                 &[Date],     10.0, |it| it.values.share_of_dates()),
    ("it holds few dates",                 &[Date],    NEVER, |it| yes(!it.is_certain && !it.values.is_dated())),
    ("it is one end of a range",           &[Date],    NEVER, |it| yes(it.name.is_one_end() && !it.is_plainly_named())),
    ("it says when the record was made",   &[Date],    NEVER, |it| yes(it.survey.dates_the_record(it.column))),
    ("it has times of day",                &[Date],    -30.0, |it| yes(it.values.mostly(has_time_of_day))),
    ("its years are rounded",              &[Date],    -50.0, |it| yes(it.values.has_round_years())),
    ("it is recent, beside much older",    &[Date],    -30.0, |it| yes(it.survey.much_older_than(it.column).is_some())),
    ("it holds no pages",                  &[Link],    NEVER, |it| yes(!it.values.mostly(is_page))),
    ("it holds no files",                  &[Sound, Video], NEVER, |it| yes(!it.values.mostly(names_a_file))),
    ("it holds no pictures",               &[Picture], NEVER, |it| yes(!it.has_pictures_at_hand() && it.values.share(names_a_picture) == 0.0)),
    ("it has one picture for all",         &[Picture], NEVER, |it| yes(it.values.is_uniform() && !it.is_plainly_named())),
];

fn weigh(pieces: &[Piece], facts: &Facts) -> f32 {
    let applying = pieces.iter().filter(|(_, jobs, ..)| jobs.contains(&facts.role));
    applying.map(|(_, _, weight, test)| weight * test(facts)).sum()
}

/// The column's score for the job and the ground of it, unless nothing speaks for it or something rules it out.
pub(super) fn score(mut facts: Facts) -> Option<(f32, Reason)> {
    let of_name = Some(weigh(NAME, &facts)).filter(|weight| *weight >= ENOUGH);
    let by_name =
        of_name.map(|weight| (weight, if weight >= CERTAIN { Reason::Name } else { Reason::NameAndValues }));
    let others = GROUNDS.iter().filter(|(_, (_, _, most, _))| of_name < Some(*most));
    let others = others.map(|(reason, piece)| (weigh(std::slice::from_ref(piece), &facts), *reason));
    let (ground, reason) =
        others.chain(by_name).max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 0.0)?;
    facts.is_certain = matches!(reason, Reason::Name | Reason::System);
    let score = ground + weigh(REST, &facts);
    (score > NEVER / 2.0).then_some((score, reason))
}
