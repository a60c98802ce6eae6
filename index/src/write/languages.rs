//! Works out each view's language.

use rustc_hash::FxHashMap;
use vitrine_shared::language::Language;

use super::options::Options;
use super::texts::Texts;
use crate::text::words;

/// Scripts that name no one language: the second is Persian's or Urdu's.
const HAN: &str = "Han";
const BEYOND_ARABIC: &str = "beyond Arabic";
/// So many kana among Han characters show Japanese.
const TELLING_ONE_IN: u32 = 20;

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
    vec![Spoken::tagged(
        stated
            .or_else(|| by_script(texts))
            .or_else(|| told(texts, options))
            .unwrap_or(options.likely_language),
    )]
}

/// The language of a script that few others use, if most words are in it.
fn by_script(texts: &Texts) -> Option<&'static str> {
    let mut uses: FxHashMap<&str, u32> = FxHashMap::default();
    for word in texts.numbers.keys().filter(|word| word.starts_with(char::is_alphabetic)) {
        *uses.entry(script_of(word)).or_default() += texts.uses(word);
    }
    let (all, of) = (uses.values().sum::<u32>(), |script| uses.get(script).copied().unwrap_or(0));
    let is_most = |count: u32| count > all / 2;
    let is_telling = |sign, among| of(sign) * TELLING_ONE_IN > of(sign) + of(among);
    match () {
        () if is_most(of("ja") + of(HAN)) => is_telling("ja", HAN).then_some("ja"),
        () if is_most(of("ar") + of(BEYOND_ARABIC)) => (!is_telling(BEYOND_ARABIC, "ar")).then_some("ar"),
        () => ["he", "ko", "el", "th"].into_iter().find(|tag| is_most(of(tag))),
    }
}

fn script_of(word: &str) -> &'static str {
    match word.chars().next().unwrap_or_default() {
        '\u{370}'..='\u{3FF}' => "el",
        '\u{590}'..='\u{5FF}' => "he",
        '\u{600}'..='\u{6FF}' if word.contains(['پ', 'چ', 'ژ', 'گ', 'ے', 'ٹ']) => BEYOND_ARABIC,
        '\u{600}'..='\u{6FF}' => "ar",
        '\u{E00}'..='\u{E7F}' => "th",
        '\u{3040}'..='\u{30FF}' => "ja",
        '\u{3400}'..='\u{9FFF}' => HAN,
        '가'..='힣' => "ko",
        _ => "",
    }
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
