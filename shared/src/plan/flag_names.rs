//! Tells from a field's name whether it is a flag, and what it speaks for.

use super::answers::{Certainty, Flag, Sense};
use crate::roles::{Role, looks_private};
use crate::settings::lists;
use crate::vocabulary::{WordList, fold, tokens};

static PUBLIC: WordList = WordList::new("flag.public");
static HIDDEN: WordList = WordList::new("flag.hidden");
static STATUS: WordList = WordList::new("flag.status");
static WEAK: WordList = WordList::new("flag.weak");
static LIKELY: WordList = WordList::new("flag.likely");
static FILLER: WordList = WordList::new("flag.filler");
static TELLING: WordList = WordList::new("flag.telling");
static WEB: WordList = WordList::new("flag.web");
static LEAVE: WordList = WordList::new("flag.leave");
static CONSENT: WordList = WordList::new("flag.consent");
static CONSENTERS: WordList = WordList::new("flag.consenter");
static NEGATIONS: WordList = WordList::new("flag.negation");
static ABOUT_OTHER_THINGS: WordList = WordList::new("flag.not");
static ON_DISPLAY: WordList = WordList::new("flag.on display");
static PUBLICITY: WordList = WordList::new("status.publicity");
static GUARDING: WordList = WordList::new("guard.hidden");
static SHOWING: WordList = WordList::new("guard.public");
static PLACE_GUARDS: WordList = WordList::new("guard.of place");
static PLACES: WordList = WordList::new("guard.place");
static PLACE_FIELDS: WordList = WordList::new("guard.place field");
static LABEL_WORDS: WordList = WordList::new("label");
static FIELD_WORDS: [WordList; 3] = [WordList::new("plain"), WordList::new("facet"), WordList::new("notes")];

/// Only the first of the vocabulary's words for a picture can mean nothing else.
const PLAIN_PICTURE_WORDS: usize = 20;

/// What a flag speaks for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    Record,
    Pictures,
    /// Just where something was found: its locality, its coordinates and the like.
    Place,
    /// The fields whose names have these words.
    FieldsCalled(Vec<String>),
    /// These very fields.
    Fields(Vec<String>),
}

impl Subject {
    pub fn has_field(&self, name: &str) -> bool {
        match self {
            Self::Record | Self::Pictures => false,
            // By itself, "long" is a longitude.
            Self::Place => PLACE_FIELDS.find_in(&tokens(name)).is_some() || name.eq_ignore_ascii_case("long"),
            Self::FieldsCalled(words) => tokens(name).windows(words.len()).any(|run| run == words),
            Self::Fields(names) => lists(names, name),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedFlag {
    pub flag: Flag,
    pub subject: Subject,
    /// Whether it speaks for the record, where no field is called as its subject is.
    pub may_be_of_record: bool,
    /// Whether it has a word that can only be about publicity, as "Published" and unlike "Approved".
    pub is_telling: bool,
}

impl NamedFlag {
    /// For a name that may be a path, as `admin.published` and `o:is_public` are.
    pub fn of_path(path: &str) -> Option<Self> {
        let Some((parent, own)) = path.rsplit_once(['.', ':']) else { return Self::of(path) };
        if LABEL_WORDS.names(own) {
            return Self::of_path(parent);
        }
        let by_own_name = Self::of(own).filter(|named| named.is_telling || named.subject != Subject::Record);
        match Self::of(path) {
            Some(whole) if !matches!(whole.subject, Subject::FieldsCalled(_)) => Some(whole),
            whole => by_own_name.or(whole),
        }
    }

    pub fn of(name: &str) -> Option<Self> {
        let words = tokens(name);
        let has = |list: &WordList| list.find_in(&words).is_some();
        if has(&ON_DISPLAY) && !has(&PUBLICITY) {
            return None;
        }
        let is_telling = has(&TELLING);
        let named = |flag, subject| Self { flag, subject, may_be_of_record: false, is_telling };
        if PLACE_GUARDS.has(&words.concat()) {
            return Some(named(Flag::new(Sense::Hidden, Certainty::Sure), Subject::Place));
        }
        if let Some(flag) = exactly(&words) {
            return Some(named(flag, Subject::Record));
        }
        if let Some(flag) = asking_leave(&words) {
            return Some(named(flag, Subject::Record));
        }
        if let Some(others) = without_picture(&words) {
            let mut flag = exactly(&others).or_else(|| asking_leave(&others)).or_else(|| loosely(&others))?;
            flag.certainty = match flag.sense {
                // "Web image" and "Published image" may hold one.
                _ if !is_telling => Certainty::Weak,
                Sense::Public => flag.certainty.min(Certainty::Likely),
                _ => flag.certainty,
            };
            return Some(named(flag, Subject::Pictures));
        }
        let of_record = loosely(&words);
        let Some((sense, about)) = guarding(&words) else {
            return of_record.map(|flag| named(flag, Subject::Record));
        };
        let flag = Flag::new(sense, Certainty::Weak);
        if PLACES.has(&about.concat()) {
            return Some(named(flag, Subject::Place));
        }
        let may_be_of_record = of_record.is_some() && !is_a_known_field(&about);
        Some(Self { may_be_of_record, ..named(flag, Subject::FieldsCalled(about)) })
    }
}

fn without_picture(words: &[String]) -> Option<Vec<String>> {
    let found = Role::Picture.names().find_in(words).filter(|found| found.rank < PLAIN_PICTURE_WORDS)?;
    Some([&words[..found.words.start], &words[found.words.end..]].concat())
}

fn listed(name: &str) -> Option<Flag> {
    let senses = [(&STATUS, Sense::Status), (&HIDDEN, Sense::Hidden), (&PUBLIC, Sense::Public)];
    let (_, sense) = senses.into_iter().find(|(list, _)| list.has(name))?;
    let certainty = match (WEAK.has(name), LIKELY.has(name)) {
        (true, _) => Certainty::Weak,
        (_, true) => Certainty::Likely,
        _ => Certainty::Sure,
    };
    Some(Flag::new(sense, certainty))
}

/// A name of the vocabulary, perhaps negated or with filler.
fn exactly(words: &[String]) -> Option<Flag> {
    if let Some(flag) = listed(&words.concat()) {
        return Some(flag);
    }
    let affirmed = || words.iter().filter(|word| !NEGATIONS.has(word)).map(String::as_str);
    let without_filler: String = affirmed().filter(|word| !FILLER.has(word)).collect();
    let flag = listed(&affirmed().collect::<String>()).or_else(|| listed(&without_filler))?;
    Some(Flag { sense: turned_if_negated(flag.sense, words), ..flag })
}

/// "Put online?" and "Family consent". Only their values can show that they are flags.
fn asking_leave(words: &[String]) -> Option<Flag> {
    let is_plain = |word: &String| [&WEB, &LEAVE, &FILLER, &NEGATIONS].iter().any(|list| list.has(word));
    let is_of_the_web = words.iter().any(|word| WEB.has(word)) && words.iter().all(is_plain);
    let is_of_consent = words.split_last().is_some_and(|(last, before)| {
        CONSENT.has(last) && before.iter().all(|word| is_plain(word) || CONSENTERS.has(word))
    });
    (is_of_the_web || is_of_consent)
        .then(|| Flag::new(turned_if_negated(Sense::Public, words), Certainty::Weak))
}

/// A longer name with a word such as "publish" in it.
fn loosely(words: &[String]) -> Option<Flag> {
    TELLING.find_in(words).filter(|_| ABOUT_OTHER_THINGS.find_in(words).is_none())?;
    let senses = [(&STATUS, Sense::Status), (&HIDDEN, Sense::Hidden), (&PUBLIC, Sense::Public)];
    let (_, sense) = senses.into_iter().find(|(list, _)| list.find_in(words).is_some())?;
    Some(Flag::new(turned_if_negated(sense, words), Certainty::Weak))
}

/// The sense of "Hide provenance" or "Provenance public", and the words for what it is about.
fn guarding(words: &[String]) -> Option<(Sense, Vec<String>)> {
    let senses = [(&GUARDING, Sense::Hidden), (&SHOWING, Sense::Public)];
    let (found, sense) = senses.into_iter().find_map(|(list, sense)| Some((list.find_in(words)?, sense)))?;
    let others = words[..found.words.start].iter().chain(&words[found.words.end..]);
    let about: Vec<String> =
        others.filter(|word| !FILLER.has(word) && !NEGATIONS.has(word)).cloned().collect();
    (!about.is_empty()).then(|| (turned_if_negated(sense, words), about))
}

fn turned_if_negated(sense: Sense, words: &[String]) -> Sense {
    // "Yes/No" after a name negates nothing.
    let is_negated =
        words.iter().take(2).any(|word| NEGATIONS.has(word)) && !words.iter().any(|word| word == "yes");
    match sense {
        Sense::Public if is_negated => Sense::Hidden,
        Sense::Hidden if is_negated => Sense::Public,
        sense => sense,
    }
}

fn is_a_known_field(words: &[String]) -> bool {
    let name = words.join(" ");
    FIELD_WORDS.iter().any(|list| list.has(&fold(&name)))
        || Role::Maker.fit(&name).is_some()
        || looks_private(&name)
}

#[cfg(test)]
mod tests {
    use super::super::answers::Answer;
    use super::*;

    #[test]
    fn flags_hold_back_in_many_languages() {
        for (name, held, published) in [
            ("Public View", "No", "Yes"),
            ("Publish to eMuseum (Y/N)", "N", "Y"),
            ("Not for web", "x", "0"),
            ("For website", "no", "yes"),
            ("Can it go online?", "no", "https://museum.example/7"),
            ("Not online", "yes", "no"),
            ("Family consent", "no", "Do not publish without permission"),
            ("deleted_at", "2024-03-01", "false"),
            ("Record status", "Restricted: ask first", "No restrictions"),
            ("Freigabe Internet", "nein", "ja"),
            ("Statut", "brouillon", "publié"),
            ("Openbaar", "nee", "ja"),
            ("Publicado", "no", "sí"),
            ("公開区分", "非公開", "公開"),
            ("o:is_public", "false", "true"),
            ("status.name", "Draft", "Live"),
        ] {
            let NamedFlag { flag, subject, may_be_of_record, .. } = NamedFlag::of_path(name).expect(name);
            assert!(subject == Subject::Record || may_be_of_record, "{name}");
            assert_eq!(
                [flag.answer(held), flag.answer(published)],
                [Answer::Withheld, Answer::Public],
                "{name}"
            );
        }
    }

    #[test]
    fn other_flags_say_nothing_of_a_record() {
        for name in [
            "Is Public Domain",
            "Is Highlight",
            "on view",
            "On display",
            "On public display",
            "Public description",
            "Signature visible",
            "Web highlight",
            "Photo permission",
        ] {
            let speaks_for_record =
                |named: NamedFlag| named.subject == Subject::Record || named.may_be_of_record;
            assert!(!NamedFlag::of(name).is_some_and(speaks_for_record), "{name}");
        }
    }

    #[test]
    fn a_flag_may_speak_for_a_part() {
        let subject = |name| NamedFlag::of(name).expect(name).subject;
        assert_eq!(subject("Image restricted"), Subject::Pictures);
        for name in ["localitySecurity", "Hide findspot", "geoprivacy"] {
            assert!(
                subject(name).has_field("decimalLatitude") && !subject(name).has_field("county"),
                "{name}"
            );
        }
        assert!(subject("Provenance public").has_field("provenance_text"));
    }
}
