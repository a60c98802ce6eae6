//! All the files of words: the dictionary, and those for words that it lacks.

use rayon::prelude::*;

use super::files::FileSet;
use super::languages::Spoken;
use super::options::Options;
use super::texts::Texts;
use super::variants::{self, ALPHABET};
use super::works::Works;
use super::{inverting, related, shards, spellings};
use crate::alphabet::stands_alone;
use crate::format::{Series, Shelf, Wording};

pub struct Written {
    pub words: Shelf,
    pub spellings: Shelf,
    pub real_words: Series,
    pub related: Series,
    pub wording: Wording,
}

pub fn write(
    texts: Texts,
    works: Works,
    languages: &[Spoken],
    items_per_chunk: u32,
    options: Options,
    files: &mut FileSet,
) -> Written {
    let (items, slotted_fields) = (texts.items as usize, Some(texts.slotted_fields.clone()));
    let mut terms = inverting::invert(texts, languages);
    terms.extend(spellings::misspellings(&terms, languages[0].rules));
    terms.extend(works.into_terms());
    terms.par_sort_unstable_by(|a, b| a.word.cmp(&b.word));

    let english = languages.iter().position(Spoken::may_be_english).filter(|_| options.has_related_words);
    let phrases = |group: &Vec<String>| {
        group.iter().map(|text| folded_phrase(text)).filter(|phrase| !phrase.is_empty()).collect::<Vec<_>>()
    };
    Written {
        words: shards::write(&terms, items, items_per_chunk, files),
        spellings: spellings::write(&terms, files),
        real_words: spellings::write_real_words(files),
        related: english.map(|view| related::write(&terms, view, files)).unwrap_or_default(),
        wording: Wording {
            synonyms: options.synonyms.iter().map(|group| phrases(group).join("=")).collect(),
            variants: variants::needed_for(terms.iter().map(|term| term.word.as_str())),
            slotted_fields,
        },
    }
}

/// A run of Chinese or Japanese is one term of a query.
fn folded_phrase(text: &str) -> String {
    let words = ALPHABET.words(text);
    words.join(if words.iter().all(|word| word.chars().all(stands_alone)) { "" } else { "_" })
}
