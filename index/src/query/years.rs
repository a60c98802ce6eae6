//! Reads decades, centuries and ranges as years.

use vitrine_shared::language::Language;

use super::pieces::Piece;
use super::term::{Need, Term, Way};
use crate::text::runs;

const FIRST_YEAR: i32 = -1_000_000;
const LAST_YEAR: i32 = 2_100;

/// Some years, and how many terms say so.
struct Span {
    years: [i32; 2],
    length: usize,
}

struct Reader<'a> {
    words: Vec<&'a str>,
    pieces: &'a [Piece],
    language: Language,
}

pub(super) fn add(terms: &mut [Term], pieces: &[Piece], language: Language) {
    let words = pieces
        .iter()
        .map(|piece| if piece.is_quoted || piece.words.len() > 1 { "" } else { piece.words[0].as_str() });
    let reader = Reader { words: words.collect(), pieces, language };
    let mut start = 0;
    while start < terms.len() {
        let Some(Span { years, length }) = reader.span_at(start) else {
            start += 1;
            continue;
        };
        for term in terms[start..start + length].iter_mut().filter(|term| term.need != Need::None) {
            term.ways.push(Way::Years(years));
        }
        start += length;
    }
}

impl Reader<'_> {
    fn word(&self, at: usize) -> &str {
        self.words.get(at).copied().unwrap_or_default()
    }

    fn is(&self, word: &str, key: &str) -> bool {
        !word.is_empty() && self.language.typed(key).contains(&word)
    }

    fn year(&self, at: usize) -> Option<i32> {
        self.word(at)
            .parse()
            .ok()
            .filter(|year| (100..=LAST_YEAR).contains(year) && !self.word(at).starts_with('0'))
    }

    fn span_at(&self, at: usize) -> Option<Span> {
        let open = |key: &str| self.year(at + 1).filter(|_| self.is(self.word(at), key));
        if let Some(year) = open("before") {
            return Some(Span { years: [FIRST_YEAR, year - 1], length: 2 });
        }
        if let Some(year) = open("after") {
            return Some(Span { years: [year + 1, LAST_YEAR], length: 2 });
        }
        let third = ["early", "middle", "late"].iter().position(|key| self.is(self.word(at), key));
        let Some(third) = third.map(|third| third as i32) else {
            return self.range_at(at).or_else(|| self.period_at(at)).or_else(|| self.year_bc_at(at));
        };
        let Span { years: [first, last], length } = self.period_at(at + 1)?;
        let size = last + 1 - first;
        Some(Span {
            years: [first + size * third / 3, first + (size * (third + 1) + 2) / 3 - 1],
            length: length + 1,
        })
    }

    /// "1914-18", "1850 to 1860" and "between 1850 and 1860".
    fn range_at(&self, at: usize) -> Option<Span> {
        let start = at + usize::from(self.word(at) == "between");
        let first = self.year(start).filter(|year| *year >= 1000)?;
        let is_dashed = self.pieces.get(start + 1).is_some_and(|piece| piece.follows_dash);
        let end = if is_dashed {
            start + 1
        } else {
            Some(start + 2).filter(|_| self.is(self.word(start + 1), "until"))?
        };
        let shortened = || {
            Some(
                first / 100 * 100
                    + self
                        .word(end)
                        .parse::<i32>()
                        .ok()
                        .filter(|_| is_dashed && self.word(end).len() == 2)?,
            )
        };
        let last = self.year(end).or_else(shortened).filter(|last| *last > first)?;
        // A third number makes it an object's.
        let goes_on = self.pieces.get(end + 1).is_some_and(|piece| piece.follows_dash);
        (!goes_on).then_some(Span { years: [first, last], length: end + 1 - at })
    }

    fn period_at(&self, at: usize) -> Option<Span> {
        let mut span = self.decade_at(at).or_else(|| self.century_at(at))?;
        if self.is(self.word(at + span.length), "bc") {
            span = Span { years: [-span.years[1] - 1, -span.years[0] - 1], length: span.length + 1 };
        }
        Some(span)
    }

    fn year_bc_at(&self, at: usize) -> Option<Span> {
        let year = self.word(at).parse::<i32>().ok().filter(|_| self.is(self.word(at + 1), "bc"))?;
        Some(Span { years: [-year; 2], length: 2 })
    }

    /// "1960s", "1960's", "60s", "sixties", "1960er Jahre" and "années 60".
    fn decade_at(&self, at: usize) -> Option<Span> {
        let word = self.word(at);
        let named = self.language.typed("decades").iter().position(|name| *name == word);
        let (digits, length) = match runs(word).as_slice() {
            _ if named.is_some() => {
                return named
                    .map(|tens| Span { years: [1920, 1929].map(|year| year + 10 * tens as i32), length: 1 });
            }
            [digits, ending] if self.is(ending, "decade") => {
                (*digits, 1 + usize::from(self.is(self.word(at + 1), "years")))
            }
            [digits] if self.is(self.word(at + 1), "decade") => (*digits, 2),
            _ if self.is(word, "years") => (self.word(at + 1), 2),
            _ => return None,
        };
        let first =
            digits.parse::<i32>().ok().filter(|first| first % 10 == 0 && (20..=LAST_YEAR).contains(first))?;
        let first = if digits.len() == 2 { 1900 + first } else { first };
        // As a record's "1800s" is read.
        let size = if first % 100 == 0 && first < 2000 { 100 } else { 10 };
        Some(Span { years: [first, first + size - 1], length })
    }

    /// "19th century", "nineteenth century", "19c", "XIXe siècle" and "siglo XIX".
    fn century_at(&self, at: usize) -> Option<Span> {
        let (word, next) = (self.word(at), self.word(at + 1));
        let (number, length) = match runs(word).as_slice() {
            [digits, "c" | "thc"] | ["c", digits] if digits.len() == 2 => (digits.parse().ok()?, 1),
            // A lone "c" after a plain number is likelier a part of an object.
            _ if self.is(next, "century") && (next != "c" || word.ends_with("th")) => {
                (self.ordinal(word)?, 2)
            }
            _ if self.is(word, "century") && word != "c" => (self.ordinal(next)?, 2),
            _ => return None,
        };
        (1..=21).contains(&number).then(|| Span { years: [number * 100 - 100, number * 100 - 1], length })
    }

    fn ordinal(&self, word: &str) -> Option<i32> {
        let numeral = word.trim_end_matches("eme").trim_end_matches('e');
        let in_roman = Language::ENGLISH
            .entries("numerals")
            .iter()
            .position(|own| *own == numeral)
            .map(|at| at as i32 + 1);
        let same = Language::ENGLISH.entries("same");
        let in_figures =
            same.iter().find_map(|group| group.strip_suffix(word)?.strip_suffix('=')).unwrap_or(word);
        match runs(in_figures).as_slice() {
            _ if in_roman.is_some() => in_roman,
            [digits] => digits.parse().ok(),
            [digits, ending] if self.is(ending, "nth") => digits.parse().ok(),
            _ => None,
        }
    }
}
