//! Cuts a query's text into words, phrases and operators.

use crate::text::{is_unspaced, words};

const QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];

#[derive(Default)]
pub struct Piece {
    pub words: Vec<String>,
    pub is_quoted: bool,
    /// Whether it is a run of Chinese, Japanese or Thai.
    pub is_unspaced: bool,
    pub is_excluded: bool,
    pub follows_or: bool,
    /// Whether a dash, and perhaps spaces, stands between it and the one before.
    pub follows_dash: bool,
}

/// A quote that is never closed is ignored.
pub fn of(text: &str) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut next = Piece::default();
    let parts: Vec<&str> = text.split(QUOTES).collect();
    for (index, part) in parts.iter().enumerate() {
        if index % 2 == 1 && index + 1 < parts.len() {
            let is_excluded = parts[index - 1].rsplit(' ').next() == Some("-");
            let phrase =
                Piece { words: words(part), is_quoted: true, is_excluded, ..std::mem::take(&mut next) };
            pieces.extend(Some(phrase).filter(|phrase| !phrase.words.is_empty()));
            continue;
        }
        for stretch in part.split_whitespace() {
            let excluded = stretch.strip_prefix('-').filter(|rest| rest.starts_with(char::is_alphabetic));
            if stretch == "OR" && pieces.last().is_some_and(|last| !last.is_excluded) {
                next.follows_or = true;
            } else if let Some(rest) = excluded {
                next = Piece::default();
                pieces.push(Piece { words: words(rest), is_excluded: true, ..Piece::default() });
            } else {
                add_stretch(&mut pieces, &mut next, stretch);
            }
        }
    }
    pieces.retain(|piece| !piece.words.is_empty());
    for (at, piece) in pieces.iter_mut().enumerate() {
        piece.follows_or &= at > 0 && !piece.is_excluded;
    }
    pieces
}

fn add_stretch(pieces: &mut Vec<Piece>, next: &mut Piece, stretch: &str) {
    for (index, between_dashes) in stretch.split(['-', '–', '—']).enumerate() {
        next.follows_dash |= index > 0;
        let words = words(between_dashes);
        for run in words.chunk_by(|a, b| script(a).is_some() && script(a) == script(b)) {
            let is_unspaced = script(&run[0]).is_some();
            pieces.push(Piece { words: run.to_vec(), is_unspaced, ..std::mem::take(next) });
        }
    }
}

/// For a character that is a word by itself. In Japanese, a change of script mostly starts another word.
fn script(word: &str) -> Option<u8> {
    let first = word.chars().next().filter(|c| is_unspaced(*c))?;
    Some(match first {
        '\u{3040}'..='\u{309F}' => 1,
        '\u{30A0}'..='\u{30FF}' => 2,
        _ => 0,
    })
}

/// A small word of Japanese.
pub fn is_particle(word: &str) -> bool {
    ["の", "と", "に", "は", "を", "が", "で", "や"].contains(&word)
}
