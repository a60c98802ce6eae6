//! How well a column's name suits a job.
//!
//! A name that is in the vocabulary suits best. A longer one may hold such a name, and suits less for
//! each word that is not understood, and not at all if a word says that it is about something else.

use vitrine_shared::roles::Role;
use vitrine_shared::vocabulary::{UNSURE, WordList, tokens};

use crate::table::{Column, Prominence};

/// The least score that earns a job.
pub const ENOUGH: f32 = 40.0;
/// The least that a name gets which is in the vocabulary and can mean nothing else.
pub const CERTAIN: f32 = 80.0;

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

pub fn score(role: Role, column: &Column) -> Option<f32> {
    Name::of(column).score(role).filter(|score| *score >= ENOUGH)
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
        self.has(&VETOES[role as usize]) || self.words.iter().any(|word| excludes(role, word))
    }

    /// Whether it says nothing that the vocabulary knows.
    pub fn is_unknown(&self) -> bool {
        !self.words.iter().any(|word| is_known(word) && !Role::Id.is_filler(word))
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

    /// About 100 at best.
    pub fn score(&self, role: Role) -> Option<f32> {
        // JSON-LD's own keys say nothing of the object.
        if self.prominence == Prominence::Superseded || (self.own_text.starts_with('@') && role != Role::Id) {
            return None;
        }
        let score = self.as_listed(role).or_else(|| self.loosely(role))?;
        let is_about_this_record =
            self.own_start == 0 || matches!(role, Role::Maker | Role::Date) || role.is_media();
        let penalties = [
            (self.prominence == Prominence::Minor, if is_about_this_record { 8.0 } else { 35.0 }),
            (self.own_text.starts_with('@'), 30.0),
        ];
        Some(score - penalties.iter().filter(|(applies, _)| *applies).map(|(_, cost)| cost).sum::<f32>())
    }

    fn as_listed(&self, role: Role) -> Option<f32> {
        if let Some(rank) = role.names().rank(&self.words.concat()) {
            return Some(of_rank(rank, 100.0, 55.0));
        }
        let fit = role.fit(&self.text).filter(|_| !self.has(&VETOES[role as usize]))?;
        Some(of_rank(fit / 8, 100.0, 55.0) - (fit % 8) as f32)
    }

    fn loosely(&self, role: Role) -> Option<f32> {
        let found = role.names().find_in(&self.words)?;
        let is_own_name = self.own_start > 0 && role.fit(&self.own_text).is_some();
        let mut score =
            if is_own_name { of_rank(found.rank, 88.0, 45.0) } else { of_rank(found.rank, 78.0, 42.0) };
        let (before, mut after) = (&self.words[..found.words.start], &self.words[found.words.end..]);
        // "Type title" is a type, where "Title type" is not.
        if after.last().is_some_and(|last| names_a_label(role, last)) {
            (after, score) = (&after[..after.len() - 1], score - 1.0);
        }
        if [before, after].iter().any(|words| VETOES[role as usize].find_in(words).is_some()) {
            return None;
        }
        for word in before.iter().chain(after) {
            score -= cost(role, word)?;
        }
        Some(score)
    }
}

fn of_rank(rank: usize, sure: f32, unsure: f32) -> f32 {
    let best = if rank < UNSURE { sure } else { unsure };
    best - 0.4 * (rank % UNSURE).min(25) as f32
}

fn is_sure_word(role: Role, word: &str) -> bool {
    role.names().rank(word).is_some_and(|rank| rank < UNSURE)
}

fn names_a_label(role: Role, word: &str) -> bool {
    matches!(role, Role::Maker | Role::Type | Role::Subjects) && LABEL_WORDS.has(word)
}

/// What a further word takes from a name's score. `None` if it rules the role out.
fn cost(role: Role, word: &str) -> Option<f32> {
    let names_a_size = role == Role::Picture && PICTURE_WORDS.iter().any(|list| list.has(word));
    if role.is_filler(word) || role.names().has(word) || names_a_label(role, word) || names_a_size {
        return Some(1.0);
    }
    if excludes(role, word) {
        return None;
    }
    Some(match Role::ALL.iter().any(|other| is_sure_word(*other, word)) {
        true => 18.0,
        false if word.parse::<u32>().is_ok() => 3.0,
        false => 7.0,
    })
}

/// As "artist" does in "Artist date", and "material" in "Material type".
fn excludes(role: Role, word: &str) -> bool {
    let takes_over = |other: &Role| *other != role && is_sure_word(*other, word) && !is_sure_word(role, word);
    let is_another_field = !role.is_media() && role != Role::Link && (PLAIN.has(word) || FACETS.has(word));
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

#[cfg(test)]
mod tests {
    use super::*;

    fn best_role(name: &str) -> Option<Role> {
        let column = Column { name: name.into(), ..Column::default() };
        let scored = Role::ALL.into_iter().filter_map(|role| Some((role, score(role, &column)?)));
        scored.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(role, _)| role)
    }

    #[test]
    fn longer_names_find_their_role() {
        for (role, names) in [
            (Role::Title, ["TitMainTitle", "Titre de l'œuvre", "作品名（日本語）"]),
            (Role::Maker, ["artist_title", "PRODUKTION_Künstler_Name", "Nombre del autor"]),
            (Role::Date, ["CreDateCreated_tab", "Aufnahmejahr", "productiondate"]),
            (Role::Picture, ["imagelink", "Image Full Size URL", "URL de la imagen"]),
            (Role::Link, ["MuseumObjectURL", "Link to Object on Website", "reference url"]),
        ] {
            names.iter().for_each(|name| assert_eq!(best_role(name), Some(role), "{name}"));
        }
    }

    #[test]
    fn names_that_are_about_something_else_find_none() {
        for name in [
            "Artist Begin Date",
            "acquisitionYear",
            "Erwerbungsjahr",
            "artist_id",
            "Material type",
            "Image credit",
        ] {
            assert_eq!(best_role(name), None, "{name}");
        }
    }
}
