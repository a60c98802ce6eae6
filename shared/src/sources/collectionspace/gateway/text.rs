//! Matches words as the index's `fulltext` analyzer does: whole, without case, accents or a plural's
//! ending, and also by their parts where case or digits change.

use crate::sources::collectionspace::words::runs;
use crate::vocabulary::{fold, tokens};

/// Lucene's English stop words, which the index does not hold.
const SMALL_WORDS: &str = "a an and are as at be but by for if in into is it no not of on or such that the \
                           their then there these they this to was will with";

pub struct Words {
    whole: Vec<String>,
    parts: Vec<String>,
    is_small: bool,
}

impl Words {
    pub fn of(text: &str) -> Self {
        // Each Chinese or Japanese character is a word.
        let is_ideograph = |c: char| matches!(c, '\u{3040}'..='\u{309F}' | '\u{3400}'..='\u{9FFF}');
        let mut spaced = String::with_capacity(text.len());
        for c in text.chars() {
            if is_ideograph(c) { spaced.extend([' ', c, ' ']) } else { spaced.push(c) }
        }
        Self {
            whole: runs(&spaced).iter().map(|run| singular(fold(run))).collect(),
            parts: tokens(&spaced).into_iter().map(singular).collect(),
            is_small: SMALL_WORDS.split(' ').any(|small| small.eq_ignore_ascii_case(text)),
        }
    }

    /// The terms less the small words, unless those are all there is.
    pub fn telling(mut terms: Vec<Self>) -> Vec<Self> {
        if terms.iter().any(|term| !term.is_small) {
            terms.retain(|term| !term.is_small);
        }
        terms
    }

    pub fn holds(&self, term: &Self) -> bool {
        let has_run = |words: &[String], run: &[String]| {
            !run.is_empty() && words.windows(run.len()).any(|window| window == run)
        };
        has_run(&self.whole, &term.whole) || has_run(&self.parts, &term.parts)
    }
}

fn singular(mut word: String) -> String {
    if word.len() > 3 && word.ends_with("ies") {
        word.replace_range(word.len() - 3.., "y");
    } else if word.len() > 2 && word.ends_with('s') && !word.ends_with("ss") && !word.ends_with("us") {
        word.pop();
    }
    word
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_words_and_their_parts_match() {
        let text = Words::of("Silver teapots by McCoy, Míša 2004.1.5 姫路城");
        for term in ["teapot", "SILVER teapot", "mccoy", "coy", "misa", "2004 1 5", "姫路"] {
            assert!(text.holds(&Words::of(term)), "{term}");
        }
        for term in ["tea", "teapot silver", "200", "路姫"] {
            assert!(!text.holds(&Words::of(term)), "{term}");
        }
    }
}
