//! Recognises a column that says whether its record is public.

use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::{WordList, tokens};

use super::values::{as_flag, is_date};

static PUBLIC: WordList = WordList::new("flag.public");
static HIDDEN: WordList = WordList::new("flag.hidden");
static STATUS: WordList = WordList::new("flag.status");
static FILLER: WordList = WordList::new("flag.filler");
static TELLING: WordList = WordList::new("flag.telling");
static NEGATIONS: WordList = WordList::new("flag.negation");
static ABOUT_OTHER_THINGS: WordList = WordList::new("flag.not");
static HIDDEN_STATES: WordList = WordList::new("status.hidden");
static PRIVATE_ROLES: WordList = WordList::new("role.other");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sense {
    /// A yes publishes.
    Public,
    /// A yes holds back.
    Hidden,
    /// It holds a word such as "Draft".
    Status,
}

#[derive(Clone, Copy, Debug)]
pub struct Flag {
    pub sense: Sense,
    /// Whether it speaks of the record's picture, and not of the record.
    pub is_of_picture: bool,
    /// Whether its name can mean nothing else, as "Published" and unlike "Approved".
    pub is_telling: bool,
}

impl Flag {
    pub fn named(name: &str) -> Option<Self> {
        let mut words = tokens(name);
        let picture = Role::Picture.names().find_in(&words).filter(|found| found.rank < 20);
        let is_of_picture = picture.map(|found| words.drain(found.words)).is_some();
        let is_telling = TELLING.find_in(&words).is_some();
        Some(Self { sense: sense_of(&words)?, is_of_picture, is_telling })
    }

    /// The yes or no in a value, which may go on to give a reason.
    pub fn answer(self, value: &str) -> Option<bool> {
        let first_word = value.split([' ', ',', ':', ';']).next().filter(|word| word.len() > 1);
        as_flag(value).or_else(|| as_flag(first_word.filter(|_| self.sense != Sense::Status)?))
    }

    pub fn withholds(self, value: &str) -> bool {
        match (self.sense, self.answer(value)) {
            (Sense::Public, Some(is_yes)) => !is_yes,
            // The word "public" counts as a yes, and under "Private" it still means public.
            (Sense::Hidden, Some(is_yes)) => is_yes && !PUBLIC.names(value),
            (Sense::Hidden, None) if is_date(value) => true,
            (Sense::Status, Some(_)) if value.len() == 1 => false,
            _ => is_hidden_state(value),
        }
    }
}

fn sense_of(words: &[String]) -> Option<Sense> {
    let senses = [(&STATUS, Sense::Status), (&HIDDEN, Sense::Hidden), (&PUBLIC, Sense::Public)];
    let exactly = |name: &str| senses.iter().find(|(list, _)| list.has(name)).map(|(_, sense)| *sense);
    if let Some(sense) = exactly(&words.concat()) {
        return Some(sense);
    }
    // "Yes/No" after a name negates nothing.
    let is_negated =
        words.iter().take(2).any(|word| NEGATIONS.has(word)) && !words.iter().any(|word| word == "yes");
    let affirmed = || words.iter().filter(|word| !NEGATIONS.has(word)).map(String::as_str);
    let without_filler: String = affirmed().filter(|word| !FILLER.has(word)).collect();
    let loosely = || {
        TELLING.find_in(words).filter(|_| ABOUT_OTHER_THINGS.find_in(words).is_none())?;
        senses.iter().find(|(list, _)| list.find_in(words).is_some()).map(|(_, sense)| *sense)
    };
    Some(
        match exactly(&affirmed().collect::<String>())
            .or_else(|| exactly(&without_filler))
            .or_else(loosely)?
        {
            Sense::Public if is_negated => Sense::Hidden,
            Sense::Hidden if is_negated => Sense::Public,
            sense => sense,
        },
    )
}

/// "Draft", and also "Restricted: ask the registrar".
pub fn is_hidden_state(value: &str) -> bool {
    let words = tokens(&value.chars().take(40).collect::<String>());
    let starts_with_state =
        (1..=words.len().min(4)).any(|length| HIDDEN_STATES.has(&words[..length].concat()));
    let is_only_a_no = words.len() > 1 && NEGATIONS.has(&words[0]) && !HIDDEN_STATES.has(&words.concat());
    starts_with_state && !is_only_a_no
}

/// Whether a person with this role, such as a donor or former owner, had no part in making the work.
pub fn is_not_a_maker(role: &str) -> bool {
    PRIVATE_ROLES.names(role) || is_private_role(role)
}

pub fn is_private_role(role: &str) -> bool {
    role.len() <= 40 && vitrine_shared::roles::looks_private(role)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_hold_back_in_many_languages() {
        for (name, held, published) in [
            ("Public View", "No", "Yes"),
            ("Publish to eMuseum (Y/N)", "N", "Y"),
            ("Not for web", "x", "0"),
            ("deleted_at", "2024-03-01", "false"),
            ("Record status", "Restricted: ask first", "No restrictions"),
            ("Freigabe Internet", "nein", "ja"),
            ("Statut", "brouillon", "publié"),
            ("Openbaar", "nee", "ja"),
            ("Publicado", "no", "sí"),
            ("公開区分", "非公開", "公開"),
        ] {
            let flag = Flag::named(name).expect(name);
            assert!(flag.withholds(held) && !flag.withholds(published), "{name}");
        }
    }

    #[test]
    fn other_flags_say_nothing_of_publicity() {
        for name in ["Is Public Domain", "Is Highlight", "on view", "Public description", "Signature visible"]
        {
            assert!(Flag::named(name).is_none(), "{name}");
        }
        assert!(Flag::named("Image restricted").is_some_and(|flag| flag.is_of_picture));
    }
}
