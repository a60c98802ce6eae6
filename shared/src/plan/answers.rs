//! Reads the answer in a flag: a field that says what is public.

use crate::dates;
use crate::vocabulary::{WordList, fold, tokens};

static YES: WordList = WordList::new("yes");
static NO: WordList = WordList::new("no");
static TELLING: WordList = WordList::new("flag.telling");
static NEGATIONS: WordList = WordList::new("flag.negation");
static ABOUT_OTHER_THINGS: WordList = WordList::new("flag.not");
static ON_DISPLAY: WordList = WordList::new("flag.on display");
static HIDDEN: WordList = WordList::new("status.hidden");
static PUBLISHED: WordList = WordList::new("status.published");
static READY: WordList = WordList::new("status.ready");
static UNRESTRICTED: WordList = WordList::new("status.unrestricted");
static WHEREABOUTS: WordList = WordList::new("status.whereabouts");
static HESITATIONS: WordList = WordList::new("status.hesitation");
static PUBLICITY: WordList = WordList::new("status.publicity");

/// An answer is in its first words.
const OPENING_CHARS: usize = 60;
const STATE_WORDS: usize = 4;
/// More words than this are a statement, and not a terse answer.
const PHRASE_WORDS: usize = 6;
const LONGEST_YES_OR_NO: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sense {
    /// A yes publishes.
    Public,
    /// A yes withholds.
    Hidden,
    /// It holds a word such as "Draft".
    Status,
}

/// How sure it is that a field is a flag, which decides what an unknown answer means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Certainty {
    /// As "Status", which may say where the object is. Only a value about publishing is an answer.
    Weak,
    /// As "Published" and "Web". Any value but a citation or an address is an answer.
    Likely,
    /// As "Public". Every value is an answer.
    Sure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    pub sense: Sense,
    pub certainty: Certainty,
    /// An unticked box is often written as nothing.
    pub holds_blanks: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    Public,
    Withheld,
    Unknown,
}

impl Flag {
    pub fn new(sense: Sense, certainty: Certainty) -> Self {
        Self { sense, certainty, holds_blanks: false }
    }

    pub fn answer(self, value: &str) -> Answer {
        match self.known_answer(value) {
            Some(known) => known,
            None if self.takes_as_answer(value) => Answer::Unknown,
            None => Answer::Public,
        }
    }

    /// Whether a value that is not known could be an answer all the same.
    pub fn takes_as_answer(self, value: &str) -> bool {
        match self.certainty {
            Certainty::Sure => true,
            Certainty::Likely => opens_with_hesitation(value) || !is_citation(value),
            Certainty::Weak => hesitates_to_publish(value),
        }
    }

    pub fn known_answer(self, value: &str) -> Option<Answer> {
        let publishes = |is_public: bool| Some(if is_public { Answer::Public } else { Answer::Withheld });
        if value.ends_with('?') {
            return None;
        }
        if self.says_plainly_public(value) {
            return publishes(true);
        }
        match (self.sense, as_flag(value)) {
            (Sense::Public, Some(is_yes)) => publishes(is_yes),
            (Sense::Hidden, Some(is_yes)) => publishes(!is_yes),
            // Under a plain "State", NE is Nebraska and not a no.
            (Sense::Status, Some(is_yes)) if self.certainty == Certainty::Sure => publishes(is_yes),
            // As under "Deleted at" and "Embargo".
            (Sense::Hidden, None) if is_date(value) => publishes(false),
            // "Private notes" may open with "Staff only", and says nothing of the other notes.
            (Sense::Public | Sense::Hidden, None) if self.certainty == Certainty::Weak => {
                HIDDEN.has(&opening(value).concat()).then_some(Answer::Withheld)
            }
            _ if is_hidden_state(value) => publishes(false),
            _ => publishes(self.answer_with_a_reason(value)?),
        }
    }

    /// Whether it says in so many words that the record is published.
    pub fn says_published(value: &str) -> bool {
        PUBLISHED.has(&opening(value).concat()) || (as_flag(value) == Some(true) && TELLING.names(value))
    }

    /// As "Public" is, and unlike "Live" and "Online", which may describe a recording.
    pub fn is_about_publicity(value: &str) -> bool {
        TELLING.names(value)
    }

    /// As "Complete" does. Beside "Draft", that means that it may be published.
    pub fn says_ready(value: &str) -> bool {
        READY.has(&opening(value).concat())
    }

    fn says_plainly_public(self, value: &str) -> bool {
        let words = opening(value);
        let whole = words.concat();
        Self::says_published(value)
            || match self.sense {
                Sense::Public => READY.has(&whole),
                Sense::Hidden => UNRESTRICTED.has(&whole),
                Sense::Status => {
                    READY.has(&whole) || UNRESTRICTED.has(&whole) || says_only_whereabouts(value, &words)
                }
            }
    }

    /// Whether "No: the family objects" or "Yes, since 2019" publishes. "Yes, but ask first" says neither.
    fn answer_with_a_reason(self, value: &str) -> Option<bool> {
        let words = opening(value);
        let (first, rest) = words.split_first().filter(|(first, _)| first.len() > 1)?;
        let is_yes = as_flag(first).filter(|_| self.certainty == Certainty::Sure)?;
        let publishes = match self.sense {
            Sense::Public => is_yes,
            Sense::Hidden => !is_yes,
            Sense::Status => return None,
        };
        // "On hold" is no yes, and nor is "Public after 2030".
        let is_plain = first.len() > 2 || !is_yes;
        (!publishes || (is_plain && !has_hesitation(rest))).then_some(publishes)
    }
}

/// `Some(true)` for a yes in any language.
pub fn as_flag(value: &str) -> Option<bool> {
    if ["✓", "✔", "☑", "○", "〇", "-1", "1.0"].contains(&value) {
        return Some(true);
    }
    if ["✗", "✘", "☐", "×", "0.0"].contains(&value) {
        return Some(false);
    }
    let folded = Some(value).filter(|value| value.len() <= LONGEST_YES_OR_NO).map(fold)?;
    YES.has(&folded).then_some(true).or(NO.has(&folded).then_some(false))
}

/// "Draft", and also "Restricted: ask the registrar".
pub fn is_hidden_state(value: &str) -> bool {
    let words = opening(value);
    let is_only_a_no = words.len() > 1 && NEGATIONS.has(&words[0]) && !HIDDEN.has(&words.concat());
    opens_with(&HIDDEN, &words) && !is_only_a_no
}

fn is_date(value: &str) -> bool {
    value.len() <= OPENING_CHARS && value.starts_with(char::is_numeric) && dates::years(value).is_some()
}

fn opening(value: &str) -> Vec<String> {
    tokens(&value.chars().take(OPENING_CHARS).collect::<String>())
}

fn opens_with(list: &WordList, words: &[String]) -> bool {
    (1..=words.len().min(STATE_WORDS)).any(|length| list.has(&words[..length].concat()))
}

/// "On loan to Leeds", but not "In store, not for the web".
fn says_only_whereabouts(value: &str, words: &[String]) -> bool {
    opens_with(&WHEREABOUTS, words) && HIDDEN.find_in(words).is_none() && !hesitates_to_publish(value)
}

fn has_hesitation(words: &[String]) -> bool {
    HESITATIONS.find_in(words).is_some() || words.iter().any(|word| NEGATIONS.has(word))
}

fn opens_with_hesitation(value: &str) -> bool {
    let words = opening(value);
    let is_issue_number = value.starts_with("No.");
    !is_issue_number && (opens_with(&HESITATIONS, &words) || opens_with(&NEGATIONS, &words))
}

/// "Not yet published" and "keep off the website", but not "Not on public display".
fn hesitates_to_publish(value: &str) -> bool {
    let words = opening(value);
    let has = |list: &WordList| list.find_in(&words).is_some();
    let is_about_the_web = has(&PUBLICITY) || (has(&TELLING) && !has(&ON_DISPLAY) && !has(&HIDDEN));
    words.len() <= PHRASE_WORDS
        && has_hesitation(&words)
        && is_about_the_web
        && !has(&ABOUT_OTHER_THINGS)
        && !value.contains("://")
        // "Do not publish without permission" is a rights statement.
        && !words.iter().any(|word| word == "without")
}

/// As "Harbour Notes 12", "London" and "museum.example/7" are, and "family request" is not.
fn is_citation(value: &str) -> bool {
    let words: Vec<&str> = value.split_whitespace().collect();
    let is_a_name = words.iter().all(|word| word.starts_with(char::is_uppercase) || word.len() <= 3)
        && value.starts_with(char::is_uppercase);
    let is_address = words.len() == 1 && value.trim_end_matches('.').contains(['.', '/']);
    value.contains(char::is_numeric)
        || value.contains([',', ':'])
        || words.len() > PHRASE_WORDS
        || is_a_name
        || is_address
}

#[cfg(test)]
mod tests {
    use super::Answer::{Public, Unknown, Withheld};
    use super::*;

    fn assert_answers(flag: Flag, expected: &[(Answer, &[&str])]) {
        for (answer, values) in expected {
            values.iter().for_each(|value| assert_eq!(flag.answer(value), *answer, "{value}"));
        }
    }

    #[test]
    fn under_public_only_a_yes_publishes() {
        assert_answers(
            Flag::new(Sense::Public, Certainty::Sure),
            &[
                (Public, &["Yes", "x", "TRUE", "ja", "OK", "Yes, since 2019", "Published"]),
                (Withheld, &["No", "0", "No: the family objects", "Draft"]),
                (
                    Unknown,
                    &["Not yet", "TBC", "Yes?", "Yes, but ask first", "On hold", "2030", "?", "ask KP"],
                ),
            ],
        );
    }

    #[test]
    fn under_private_only_a_no_publishes() {
        assert_answers(
            Flag::new(Sense::Hidden, Certainty::Sure),
            &[
                (Public, &["No", "false", "None", "No restrictions", "Not restricted", "public"]),
                (Withheld, &["x", "Yes", "2024-03-01", "Restricted"]),
                (Unknown, &["family request", "see file", "No, but check"]),
            ],
        );
    }

    #[test]
    fn a_citation_or_an_address_is_no_answer() {
        assert_answers(
            Flag::new(Sense::Public, Certainty::Likely),
            &[
                (Public, &["Harbour Notes 12", "London", "No. 4, 1850", "https://m.example/7", "true"]),
                (Withheld, &["false"]),
                (Unknown, &["keep off", "Keep Off", "TBC", "family request", "not until 2030"]),
            ],
        );
    }

    #[test]
    fn where_an_object_is_says_nothing_of_its_record() {
        let elsewhere =
            ["In store", "Not on display", "Not on public display", "On loan to Leeds", "Missing"];
        assert_answers(
            Flag::new(Sense::Status, Certainty::Weak),
            &[
                (Public, &elsewhere),
                (Public, &["NE", "Awaiting conservation", "No restrictions", "Not in public domain"]),
                (Withheld, &["Draft", "Restricted: ask first"]),
                (Unknown, &["Not yet published", "Awaiting approval", "In store, not for the web"]),
            ],
        );
        let sure = Flag::new(Sense::Status, Certainty::Sure);
        assert_answers(sure, &[(Public, &elsewhere), (Unknown, &["With the registrar"])]);
    }
}
