//! The words of a text with their places, so that some can be cut out.

use std::ops::Range;

use crate::vocabulary::fold;

const GAP: &str = "…";

pub struct Word {
    pub folded: String,
    pub bytes: Range<usize>,
}

pub fn words(text: &str) -> Vec<Word> {
    // Chinese, Japanese and Thai put no space between words, so each character stands for one.
    let stands_alone = |c: char| matches!(c, '\u{E00}'..='\u{E7F}' | '\u{3040}'..='\u{9FFF}');
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut may_continue = false;
    for (at, c) in text.char_indices().filter(|(_, c)| c.is_alphanumeric()) {
        match spans.last_mut() {
            Some(span) if may_continue && span.end == at && !stands_alone(c) => span.end += c.len_utf8(),
            _ => spans.push(at..at + c.len_utf8()),
        }
        may_continue = !stands_alone(c);
    }
    spans.into_iter().map(|bytes| Word { folded: fold(&text[bytes.clone()]), bytes }).collect()
}

pub fn spells(spelling: &[String], words: &[Word]) -> bool {
    spelling.iter().eq(words.iter().map(|word| &word.folded))
}

/// Puts one gap for each run of the `words` of `text` that `is_cut`.
pub fn leave_gaps(text: &mut String, words: &[Word], is_cut: Vec<bool>) {
    // From the end, so that the places of earlier words still hold.
    let marked: Vec<(&Word, bool)> = words.iter().zip(is_cut).collect();
    for run in marked.chunk_by(|a, b| a.1 == b.1).rev().filter(|run| run[0].1) {
        text.replace_range(run[0].0.bytes.start..run[run.len() - 1].0.bytes.end, GAP);
    }
}
