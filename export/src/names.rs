//! How well a column's name suits a job.
//!
//! A name that is in the vocabulary suits best. A longer one may hold such a name, and suits less for
//! each word that is not understood, and not at all if a word says that it is about something else.

use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::{UNSURE, WordList, tokens};

use crate::about::About;
use crate::table::{Column, Prominence};

/// Later names in a list are all as good as this one.
const WORST_RANK: usize = 25;
/// How many of a list of stand-ins for the title are names of the object, and not descriptions.
const OBJECT_NAMES: usize = 4;

/// In the order of [`Role::ALL`].
static VETOES: [WordList; Role::ALL.len()] = [
    WordList::new("id.not"),
    WordList::new("number.not"),
    WordList::new("title.not"),
    WordList::new("maker.not"),
    WordList::new("date.not"),
    WordList::new("type.not"),
    WordList::new("subjects.not"),
    WordList::new("picture.not"),
    WordList::new("picture.not"),
    WordList::new("picture.not"),
    WordList::new("link.not"),
];
pub static LABEL_WORDS: WordList = WordList::new("label");
pub static TITLE_FALLBACKS: WordList = WordList::new("title.fallback");
pub static PLAIN: WordList = WordList::new("plain");
pub static FACETS: WordList = WordList::new("facet");
pub static BEGIN: WordList = WordList::new("date.begin");
pub static END: WordList = WordList::new("date.end");
pub static RIGHTS: WordList = WordList::new("rights");
pub static GIVEN_NAMES: WordList = WordList::new("name.given");
pub static FAMILY_NAMES: WordList = WordList::new("name.family");
pub static ROLE_COLUMNS: WordList = WordList::new("qualifier.role");
static EMBLEMS: WordList = WordList::new("picture.emblem");
static FRONTS: WordList = WordList::new("picture.front");
static PRIVATE: WordList = WordList::new("private");
static PICTURE_WORDS: [WordList; 3] =
    [WordList::new("picture.small"), WordList::new("picture.medium"), WordList::new("picture.view")];

/// A column's name, as folded words.
pub struct Name {
    pub words: Vec<String>,
    /// Where the words of its own key start, after those of what it is nested in.
    own_start: usize,
    text: String,
    own_text: String,
    pub prominence: Prominence,
}

/// How a name fits a job. The survey's table says what each part of that weighs.
#[derive(Clone, Copy, Default)]
pub struct Fit {
    pub scope: Scope,
    pub is_sure: bool,
    /// How many better names the vocabulary has.
    pub rank: usize,
    /// Its further words, by kind.
    pub filler: usize,
    pub unknown: usize,
    pub of_other_jobs: usize,
}

/// How much of the column's name is the job's.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Scope {
    #[default]
    Whole,
    /// Its own key, without what it is nested in.
    Own,
    Part,
}

impl Fit {
    fn new(scope: Scope, rank: usize) -> Self {
        Self { scope, is_sure: rank < UNSURE, rank: (rank % UNSURE).min(WORST_RANK), ..Self::default() }
    }

    pub fn is_plain(&self) -> bool {
        self.is_sure && self.scope != Scope::Part
    }
}

impl Name {
    pub fn of(column: &Column) -> Self {
        let words_of =
            |text: &str| -> Vec<String> { tokens(text).into_iter().take(16).flat_map(parts).collect() };
        let mut words = words_of(column.parent_name());
        let own_start = words.len();
        words.extend(words_of(column.own_name()));
        let (text, own_text) = (column.plain_name().to_owned(), column.own_name().to_owned());
        Self { words, own_start, text, own_text, prominence: column.prominence }
    }

    /// A word that ends every heading, as "value" may, says nothing of any.
    pub fn of_all(columns: &[Column]) -> Vec<Self> {
        let mut all: Vec<Self> = columns.iter().map(Self::of).collect();
        let ends_so = |name: &Self| name.own_words().len() > 1 && name.words.last() == all[0].words.last();
        if all.len() > 2 && all.iter().all(ends_so) {
            all.iter_mut().for_each(|name| _ = name.words.pop());
        }
        all
    }

    pub fn own_words(&self) -> &[String] {
        &self.words[self.own_start..]
    }

    pub fn parent_words(&self) -> &[String] {
        &self.words[..self.own_start]
    }

    pub fn has(&self, list: &WordList) -> bool {
        list.find_in(&self.words).is_some()
    }

    /// Whether it has a word that can only be the role's.
    pub fn mentions(&self, role: Role) -> bool {
        self.words.iter().any(|word| is_sure_word(role, word))
    }

    pub fn is_vetoed(&self, role: Role) -> bool {
        self.has(&VETOES[role as usize])
            || !self.may_be_about(&self.words, role)
            || self.words.iter().any(|word| excludes(role, word))
    }

    /// Whether it says nothing that the vocabulary knows.
    pub fn is_unknown(&self) -> bool {
        !self.words.iter().any(|word| is_known(word) && !Role::Id.is_filler(word))
            && About::of(&self.words).next().is_none()
            && !self.has(&PLAIN)
            && !self.has(&FACETS)
    }

    /// As "Object name" and "Description" are, and "Object title" is not.
    pub fn is_title_stand_in(&self) -> bool {
        self.has(&TITLE_FALLBACKS) && !self.mentions(Role::Title)
    }

    /// Its number, as in "Artist 2". The first of a series may have none.
    pub fn ordinal(&self) -> u32 {
        self.own_words().iter().find_map(|word| word.parse().ok()).unwrap_or(1).max(1)
    }

    /// Whether the vocabulary has the whole name, but for filler.
    pub fn is_listed(&self, role: Role) -> bool {
        role.fit(&self.text).is_some()
    }

    pub fn is_of_json_ld(&self) -> bool {
        self.own_text.starts_with('@')
    }

    pub fn is_one_end(&self) -> bool {
        self.has(&BEGIN) != self.has(&END)
    }

    /// As "Creator and role" is.
    pub fn is_of_makers_and_roles(&self) -> bool {
        let is_of_either = |word: &String| {
            Role::Maker.names().has(word) || Role::Maker.is_filler(word) || ROLE_COLUMNS.has(word)
        };
        self.mentions(Role::Maker) && self.words.iter().all(|word| is_of_either(word) || word == "and")
    }

    /// As a maker's portrait, a logo and an exhibition's poster are.
    pub fn is_of_another_picture(&self) -> bool {
        self.mentions(Role::Maker)
            || self.has(&EMBLEMS)
            || About::of(&self.words).any(|about| !about.allows(Role::Picture))
    }

    pub fn is_of_people(&self) -> bool {
        self.has(Role::Maker.names()) || self.is_about(About::Person)
    }

    pub fn is_about(&self, subject: About) -> bool {
        About::of(&self.words).any(|about| about == subject)
    }

    pub fn is_front(&self) -> bool {
        self.has(&FRONTS)
    }

    /// Its place among the names of what an object with no title is called.
    pub fn rank_as_title(&self) -> Option<usize> {
        let (words, found) = (self.own_words(), TITLE_FALLBACKS.find_in(self.own_words())?);
        let is_telling = !words[found.words.clone()].iter().all(|word| Role::Id.is_filler(word));
        let is_most = words.len() <= found.words.len() + 2 && found.rank < OBJECT_NAMES && is_telling;
        let is_own = About::of(self.parent_words()).next().is_none();
        (is_own && (found.words.len() == words.len() || (is_most && !self.is_vetoed(Role::Picture))))
            .then_some(found.rank)
    }

    /// Its words, less those that number it or say which part of a person's name it is.
    pub fn stem(&self) -> Vec<&String> {
        let is_own = |word: &&String| {
            word.parse::<u32>().is_err() && !GIVEN_NAMES.has(word) && !FAMILY_NAMES.has(word)
        };
        self.words.iter().filter(is_own).filter(|word| *word != "name").collect()
    }

    pub fn is_in_series_with(&self, other: &Self) -> bool {
        let is_part = |name: &Self| name.has(&GIVEN_NAMES) || name.has(&FAMILY_NAMES);
        self.stem() == other.stem()
            && (self.ordinal() != other.ordinal() || (is_part(self) && is_part(other)))
    }

    /// Whether its name alone speaks for the job.
    pub fn suits(&self, role: Role) -> bool {
        self.fit(role).is_some_and(|fit| {
            fit.scope == Scope::Whole || (fit.is_sure && self.prominence == Prominence::Main)
        })
    }

    pub fn fit(&self, role: Role) -> Option<Fit> {
        // JSON-LD's own keys say nothing of the object.
        if self.prominence == Prominence::Superseded || (self.is_of_json_ld() && role != Role::Id) {
            return None;
        }
        if let Some(rank) = role.names().rank(&self.words.concat()) {
            return Some(Fit::new(Scope::Whole, rank));
        }
        let core: Vec<&str> =
            self.words.iter().filter(|word| !role.is_filler(word)).map(String::as_str).collect();
        if let Some(rank) = role.names().rank(&core.concat()) {
            let filler: Vec<String> =
                self.words.iter().filter(|word| role.is_filler(word)).cloned().collect();
            let fit = Fit { filler: self.words.len(), ..Fit::new(Scope::Whole, rank) };
            return (!self.has(&VETOES[role as usize]) && self.may_be_about(&filler, role)).then_some(fit);
        }
        let found = role.names().find_in(&self.words)?;
        let is_own_name = self.own_start > 0 && role.fit(&self.own_text).is_some();
        let mut fit = Fit::new(if is_own_name { Scope::Own } else { Scope::Part }, found.rank);
        let (before, mut after) = (&self.words[..found.words.start], &self.words[found.words.end..]);
        // "Type title" is a type, where "Title type" is not.
        if after.last().is_some_and(|last| names_a_label(role, last)) {
            (after, fit.filler) = (&after[..after.len() - 1], 1);
        }
        for words in [before, after] {
            if VETOES[role as usize].find_in(words).is_some() || !self.may_be_about(words, role) {
                return None;
            }
            words.iter().try_for_each(|word| count(&mut fit, role, word))?;
        }
        Some(fit)
    }

    /// In a sheet of photographs, "Photo date" is the object's. In a record's list of pictures it never is.
    fn may_be_about(&self, words: &[String], role: Role) -> bool {
        let is_flat = !self.text.contains('.');
        About::of(words)
            .all(|about| about.allows(role) || (about == About::Picture && is_flat && role != Role::Id))
    }
}

fn is_sure_word(role: Role, word: &str) -> bool {
    role.names().rank(word).is_some_and(|rank| rank < UNSURE)
}

fn names_a_label(role: Role, word: &str) -> bool {
    matches!(role, Role::Maker | Role::Type | Role::Subjects) && LABEL_WORDS.has(word)
}

/// Counts a further word of a name. `None` if it rules the role out.
fn count(fit: &mut Fit, role: Role, word: &str) -> Option<()> {
    let names_a_size = role == Role::Picture && PICTURE_WORDS.iter().any(|list| list.has(word));
    let is_harmless = role.is_filler(word) || role.names().has(word) || word.parse::<u32>().is_ok();
    *match () {
        () if is_harmless || names_a_label(role, word) || names_a_size => &mut fit.filler,
        () if excludes(role, word) => return None,
        () if FACETS.has(word) || Role::ALL.iter().any(|other| is_sure_word(*other, word)) => {
            &mut fit.of_other_jobs
        }
        () => &mut fit.unknown,
    } += 1;
    Some(())
}

/// As "artist" does in "Artist date", and "material" in "Material type".
fn excludes(role: Role, word: &str) -> bool {
    let takes_over = |other: &Role| *other != role && is_sure_word(*other, word) && !is_sure_word(role, word);
    let is_another_field = !role.is_media()
        && role != Role::Link
        && (PLAIN.has(word) || (FACETS.has(word) && role != Role::Date));
    let others: &[Role] = match role {
        Role::Number => &[Role::Maker, Role::Subjects, Role::Picture, Role::Date],
        Role::Link => &[Role::Maker, Role::Subjects, Role::Id, Role::Picture, Role::Sound, Role::Video],
        Role::Id => &[Role::Maker, Role::Subjects, Role::Picture, Role::Type, Role::Sound, Role::Video],
        _ => &[Role::Maker, Role::Subjects, Role::Id, Role::Link],
    };
    if role.is_media() && RIGHTS.has(word) {
        return true;
    }
    let is_address_word = role.is_media() && is_sure_word(Role::Link, word);
    (others.iter().any(takes_over) && !is_address_word) || is_another_field
}

fn is_known(word: &str) -> bool {
    let of_role =
        |role: &Role| role.names().has(word) || role.is_filler(word) || VETOES[*role as usize].has(word);
    Role::ALL.iter().any(of_role)
        || About::of(&[word.to_owned()]).next().is_some()
        || [&PLAIN, &FACETS, &BEGIN, &END, &PRIVATE].iter().any(|list| list.has(word))
}

/// The words of "imagelink" or "Aufnahmejahr". Where words are joined, the last says what the whole is.
fn parts(word: String) -> Vec<String> {
    if is_known(&word) || word.len() > 48 {
        return vec![word];
    }
    let splits = || word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
    let is_word = |part: &str| part.len() >= 2 && is_known(part);
    let both_known = splits().find(|(start, end)| start.len() >= 3 && is_word(start) && is_word(end));
    let is_unspaced = !word.starts_with(|c: char| c < '\u{3040}');
    let is_head =
        |end: &str| end.len() >= 6 || ["jahr", "jaar", "titel", "datum", "type", "typ"].contains(&end);
    let head_known = || splits().find(|(start, end)| start.len() >= 3 && is_head(end) && is_word(end));
    let start_known =
        || splits().filter(|(start, _)| is_unspaced && start.len() >= 6 && is_word(start)).last();
    match both_known.or_else(head_known).or_else(start_known) {
        // German joins words with an "s".
        Some((start, end)) => {
            vec![start.strip_suffix('s').filter(|own| is_known(own)).unwrap_or(start).into(), end.into()]
        }
        None => vec![word],
    }
}
