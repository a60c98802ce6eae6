//! Works out each view's language.

use vitrine_shared::language::Language;

use super::options::Options;
use super::texts::Texts;
use crate::text::words;

pub struct Spoken {
    /// Empty if it is not known.
    pub tag: String,
    /// English's, for a language that has none of its own.
    pub rules: Language,
}

impl Spoken {
    fn tagged(tag: &str) -> Self {
        Self { tag: tag.into(), rules: Language::named(tag).unwrap_or(Language::ENGLISH) }
    }

    pub fn has_english_rules(&self) -> bool {
        self.rules.code == Language::ENGLISH.code
    }

    pub fn may_be_english(&self) -> bool {
        self.has_english_rules() && (self.tag.is_empty() || Language::named(&self.tag).is_some())
    }
}

/// By view.
pub fn of(texts: &Texts, options: Options) -> Vec<Spoken> {
    if options.languages.len() > 1 {
        return options.languages.iter().map(|tag| Spoken::tagged(tag)).collect();
    }
    let stated =
        options.language.map(|language| language.code).or(options.languages.first().map(String::as_str));
    vec![Spoken::tagged(stated.or_else(|| told(texts, options)).unwrap_or(options.likely_language))]
}

/// The language whose telltale words the records and their columns use most. One alone proves nothing.
fn told(texts: &Texts, options: Options) -> Option<&'static str> {
    let hints: Vec<String> = options.column_names.iter().flat_map(|name| words(name)).collect();
    let evidence = |language: &Language| {
        let uses = |sign: &&str| texts.uses(sign) + hints.iter().filter(|hint| hint == sign).count() as u32;
        let uses: Vec<u32> = language.entries("signs").iter().map(uses).filter(|uses| *uses > 0).collect();
        (uses.len() >= 2 || *language == Language::ENGLISH, uses.iter().sum::<u32>(), uses.len())
    };
    let best = Language::ALL
        .into_iter()
        .rev()
        .filter(|language| evidence(language).0)
        .max_by_key(|language| evidence(language).1)?;
    (evidence(&best).2 >= 2).then_some(best.code)
}
