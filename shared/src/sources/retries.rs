//! What to ask a repository next, when it finds nothing for a visitor's own words.

use crate::language::Language;
use crate::vocabulary::fold;
use crate::{Loosened, Query, Window};

/// The most further searches for one answer.
const MOST: usize = 2;

pub struct Retry {
    pub text: String,
    dropped: Vec<String>,
    is_respelled: bool,
}

/// First without framing and small words, and then with other spellings too.
pub fn of(query: &Query) -> Vec<Retry> {
    let typed: Vec<&str> = query.text.split(' ').collect();
    let is_plain = |word: &&str| {
        let is_operator = ["OR", "AND", "NOT"].contains(word) || word.starts_with('-');
        !is_operator && word.chars().all(|c| c.is_alphanumeric() || "'’-.,?!".contains(c))
    };
    if query.exact || !typed.iter().all(is_plain) {
        return Vec::new();
    }
    let folded: Vec<String> = typed.iter().map(|word| fold(word)).collect();
    let folded: Vec<&str> = folded.iter().map(String::as_str).collect();
    let framing_in = |language: &Language| language.framing(&folded).length;
    let language = Language::ALL.into_iter().rev().max_by_key(framing_in).unwrap_or(Language::ENGLISH);
    let (framing, small) = (framing_in(&language), language.typed("small"));
    let (kept, dropped): (Vec<usize>, Vec<usize>) =
        (0..typed.len()).partition(|at| *at >= framing && !small.contains(&folded[*at]));
    let dropped: Vec<String> = dropped.into_iter().map(|at| typed[at].to_owned()).collect();

    let respelled = |at: &usize| other_spelling(folded[*at]).unwrap_or_else(|| typed[*at].to_owned());
    let plain = kept.iter().map(|at| typed[*at]).collect::<Vec<_>>().join(" ");
    let other = kept.iter().map(respelled).collect::<Vec<_>>().join(" ");
    let mut retries = Vec::with_capacity(MOST);
    if !plain.is_empty() && !dropped.is_empty() {
        retries.push(Retry { text: plain.clone(), dropped: dropped.clone(), is_respelled: false });
    }
    if other != plain {
        retries.push(Retry { text: other, dropped, is_respelled: true });
    }
    retries
}

/// A repository cannot be asked which spellings it has, so only the likeliest is tried.
fn other_spelling(word: &str) -> Option<String> {
    let abbreviations = [["st", "saint"], ["mt", "mount"]]
        .into_iter()
        .flat_map(|[short, long]| [[short, long], [long, short]]);
    let written_out =
        abbreviations.into_iter().find(|[own, _]| *own == word).map(|[_, other]| other.to_owned());
    // A doubled l needs an ending after it: "travelled", and not "travell".
    let is_word = |other: &String| !other.ends_with("ll") && !other.ends_with("lls");
    written_out.or_else(|| Language::ENGLISH.other_spellings(word).into_iter().find(is_word))
}

impl Retry {
    /// Says in `found` what was searched for.
    pub fn label<T>(self, found: &mut Window<T>) {
        if self.is_respelled {
            found.corrected = self.text;
        }
        if !self.dropped.is_empty() {
            found.loosened = Some(Loosened { dropped: self.dropped, ..Loosened::default() });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str) -> Vec<String> {
        of(&Query { text: text.into(), ..Query::default() }).into_iter().map(|retry| retry.text).collect()
    }

    #[test]
    fn framing_goes_first_and_then_the_spelling_changes() {
        assert_eq!(texts("Pictures of the harbor"), ["harbor", "harbour"]);
        assert_eq!(texts("Bilder von Pferden"), ["Pferden"]);
        assert_eq!(texts("Saint Ives"), ["st Ives"]);
    }

    #[test]
    fn nothing_else_is_tried() {
        for text in ["jug", "travel", "the", "\"the harbor\"", "harbor -boats", "title:harbor", ""] {
            assert_eq!(texts(text), [""; 0], "{text}");
        }
    }
}
