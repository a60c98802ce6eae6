//! Cuts a query's text into words, phrases and operators.

use crate::alphabet::{Alphabet, is_of_a_word, stands_alone};

const QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];
/// The most pieces before a colon's own word that are tried as the start of a label.
const LABEL_REACH: usize = 3;
/// Both kana use it.
const LONG_VOWEL: &str = "ー";
const SHORTEST_KOREAN_NOUN: usize = 2;

#[derive(Default)]
pub struct Piece {
    pub words: Vec<String>,
    pub is_quoted: bool,
    /// Whether it is a run of Chinese, Japanese, Korean or Thai.
    pub is_unspaced: bool,
    pub is_excluded: bool,
    pub is_prefix: bool,
    pub follows_or: bool,
    /// Whether a dash, and perhaps spaces, stands between it and the one before.
    pub follows_dash: bool,
    /// The name before its colon, and the parts of an item that go by that.
    pub field: String,
    pub slots: Vec<u32>,
}

impl Piece {
    pub fn has_syntax(&self) -> bool {
        self.is_quoted || self.is_excluded || self.is_prefix || self.follows_or || !self.field.is_empty()
    }

    /// A text that would be read as this piece again.
    pub fn written(&self, text: &str) -> String {
        let mark = |is_so: bool, mark: &'static str| if is_so { mark } else { "" };
        let (quote, colon) = (mark(self.is_quoted, "\""), mark(!self.field.is_empty(), ":"));
        let text = if self.is_quoted { text.to_owned() } else { text.replace(' ', ".") };
        [mark(self.is_excluded, "NOT "), &self.field, colon, quote, &text, quote, mark(self.is_prefix, "*")]
            .concat()
    }
}

struct Cutter<'a> {
    pieces: Vec<Piece>,
    /// What has been said of the piece to come.
    next: Piece,
    alphabet: &'a Alphabet,
    slots_named: &'a dyn Fn(&str) -> Vec<u32>,
}

/// A quote that is never closed is ignored.
pub fn of(text: &str, alphabet: &Alphabet, slots_named: &dyn Fn(&str) -> Vec<u32>) -> Vec<Piece> {
    let mut cutter = Cutter { pieces: Vec::new(), next: Piece::default(), alphabet, slots_named };
    let parts: Vec<&str> = text.split(QUOTES).collect();
    for (index, part) in parts.iter().enumerate() {
        if index % 2 == 1 && index + 1 < parts.len() {
            cutter.next.is_excluded |= parts[index - 1].rsplit(' ').next() == Some("-");
            cutter.next.is_quoted = true;
            cutter.push(cutter.words(part));
        } else {
            part.split_whitespace().for_each(|stretch| cutter.add_stretch(stretch));
        }
    }
    // An operator with nothing after it is a word.
    let Piece { field, is_excluded, .. } = std::mem::take(&mut cutter.next);
    cutter.push(cutter.words(if is_excluded && field.is_empty() { "not" } else { &field }));
    for (at, piece) in cutter.pieces.iter_mut().enumerate() {
        piece.follows_or &= at > 0 && !piece.is_excluded;
    }
    cutter.pieces
}

impl Cutter<'_> {
    /// Other scripts' digits become ours at once, so that they can be years.
    fn words(&self, text: &str) -> Vec<String> {
        let in_digits =
            |word: String| Some(self.alphabet.plain(&word)).filter(|plain| plain.is_ascii()).unwrap_or(word);
        self.alphabet.words(text).into_iter().map(in_digits).filter(|word| !word.is_empty()).collect()
    }

    fn push(&mut self, words: Vec<String>) {
        let is_unspaced = words.iter().all(|word| script(word).is_some());
        let piece = Piece { words, is_unspaced, ..std::mem::take(&mut self.next) };
        self.pieces.extend(Some(piece).filter(|piece| !piece.words.is_empty()));
    }

    fn add_stretch(&mut self, stretch: &str) {
        if stretch == "OR" && self.pieces.last().is_some_and(|last| !last.is_excluded) {
            self.next.follows_or = true;
        } else if stretch == "NOT" {
            self.next.is_excluded = true;
        } else {
            let is_a_letter = |c: char| is_of_a_word(c) && !c.is_ascii_digit();
            let excluded = stretch.strip_prefix('-').filter(|rest| rest.starts_with(is_a_letter));
            self.next.is_excluded |= excluded.is_some();
            let rest = self.after_field(excluded.unwrap_or(stretch));
            self.add_words(rest);
        }
    }

    /// An operator is for all of them together.
    fn add_words(&mut self, stretch: &str) {
        let (words, is_prefix) = (self.words(stretch), stretch.ends_with('*'));
        if !words.is_empty() && (self.next.is_excluded || is_prefix || !self.next.field.is_empty()) {
            self.next.is_prefix = is_prefix;
            return self.push(words);
        }
        for (index, between_dashes) in stretch.split(['-', '–', '—']).enumerate() {
            self.next.follows_dash |= index > 0;
            let mut run = Vec::new();
            for word in self.words(between_dashes) {
                if !continues(&run, &word) {
                    self.push(without_particle(std::mem::take(&mut run)));
                }
                run.push(word);
            }
            if !run.is_empty() {
                self.push(without_particle(run));
            }
        }
    }

    /// What follows the colon, if a field's name comes before it. That may have begun in the pieces before.
    fn after_field<'s>(&mut self, stretch: &'s str) -> &'s str {
        let Some((own, rest)) = stretch.split_once([':', '：']).filter(|_| self.next.field.is_empty())
        else {
            return stretch;
        };
        for start in self.pieces.len().saturating_sub(LABEL_REACH)..=self.pieces.len() {
            let earlier = &self.pieces[start..];
            let name = earlier
                .iter()
                .map(|piece| piece.words.concat())
                .chain(self.words(own))
                .collect::<Vec<_>>()
                .concat();
            let slots = (self.slots_named)(&name);
            if !slots.is_empty() && earlier.iter().all(|piece| piece.field.is_empty()) {
                self.next.is_excluded |= earlier.first().is_some_and(|first| first.is_excluded);
                self.next.follows_or |= earlier.first().is_some_and(|first| first.follows_or);
                (self.next.field, self.next.slots) = (name, slots);
                self.pieces.truncate(start);
                return rest;
            }
        }
        stretch
    }
}

/// For a character that is a word by itself. In Japanese, a change of script mostly starts another word.
fn script(word: &str) -> Option<u8> {
    let first = word.chars().next().filter(|c| stands_alone(*c) && c.len_utf8() == word.len())?;
    Some(match first {
        '\u{3040}'..='\u{309F}' => 1,
        '\u{30A0}'..='\u{30FF}' => 2,
        _ => 0,
    })
}

fn continues(run: &[String], word: &str) -> bool {
    let Some(first) = run.first() else { return true };
    script(first).is_some() && (script(first) == script(word) || word == LONG_VOWEL)
}

/// Korean joins a particle to its noun. These few end hardly any noun of their own.
fn without_particle(mut run: Vec<String>) -> Vec<String> {
    let is_a_particle = |last: &String| ["을", "를", "은", "는", "의", "에"].contains(&last.as_str());
    if run.len() > SHORTEST_KOREAN_NOUN && run.last().is_some_and(is_a_particle) {
        run.pop();
    }
    run
}

/// A small word of Japanese.
pub fn is_particle(word: &str) -> bool {
    ["の", "と", "に", "は", "を", "が", "で", "や"].contains(&word)
}
