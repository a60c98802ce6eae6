//! A page's versions in a collection's other languages, and the marks on text that is not in the page's.

use serde::Serialize;
use vitrine_shared::reading::{further_language, is_same_language, primary_subtag};
use vitrine_shared::{About, Item};

/// Each language by its own name. Any other is shown by its tag.
const NAMES: &str = "af Afrikaans|ar العربية|bg Български|br Brezhoneg|ca Català|cs Čeština|cy Cymraeg|da Dansk|\
    de Deutsch|el Ελληνικά|en English|es Español|et Eesti|eu Euskara|fa فارسی|fi Suomi|fo Føroyskt|fr Français|\
    fy Frysk|ga Gaeilge|gd Gàidhlig|gl Galego|gv Gaelg|he עברית|hi हिन्दी|hr Hrvatski|hu Magyar|id Bahasa Indonesia|\
    is Íslenska|it Italiano|iu ᐃᓄᒃᑎᑐᑦ|ja 日本語|ko 한국어|kw Kernewek|la Latina|lb Lëtzebuergesch|lt Lietuvių|\
    lv Latviešu|mi Te reo Māori|mt Malti|nb Norsk bokmål|nl Nederlands|nn Nynorsk|no Norsk|pl Polski|pt Português|\
    rm Rumantsch|ro Română|ru Русский|se Davvisámegiella|sk Slovenčina|sl Slovenščina|sr Српски|sv Svenska|th ไทย|\
    tr Türkçe|uk Українська|ur اردو|vi Tiếng Việt|zh 中文";

/// Where a site has its pages in each language. The language is empty for the first.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Addresses {
    pub(crate) record: fn(item: &Item, root: &str, lang: &str) -> String,
    pub(crate) search: fn(lang: &str) -> String,
}

impl Addresses {
    /// `record` gives a whole address, and `search` one from the site's root.
    pub const fn new(record: fn(&Item, &str, &str) -> String, search: fn(&str) -> String) -> Self {
        Self { record, search }
    }
}

#[derive(Serialize)]
pub(crate) struct Version<'a> {
    lang: &'a str,
    name: &'a str,
    /// For search engines, which want it whole.
    address: String,
    href: String,
    is_current: bool,
}

/// The first language comes first. `address_in` is as for [`Addresses`], and `near` makes a link of what it gives.
pub(crate) fn versions<'a>(
    about: &'a About,
    address_in: impl Fn(&str) -> String,
    near: impl Fn(&str) -> String,
) -> Vec<Version<'a>> {
    let version = |lang: &'a String| {
        let address = address_in(further_language(&about.languages, lang));
        let is_current = is_same_language(lang, &about.language);
        Version { lang, name: name_of(lang), href: near(&address), address, is_current }
    };
    about.languages.iter().map(version).collect()
}

fn name_of(tag: &str) -> &str {
    let mut names = NAMES.split('|').filter_map(|entry| entry.split_once(' '));
    names.find(|(code, _)| code.eq_ignore_ascii_case(primary_subtag(tag))).map_or(tag, |(_, name)| name)
}

#[derive(Clone, Copy)]
pub(crate) struct Marker<'a> {
    pub page: &'a str,
    /// Empty if it is not known.
    pub records: &'a str,
}

impl<'a> Marker<'a> {
    /// The `lang` of a record's text, given its `own` mark. Empty where the page's is right.
    pub fn of(self, own: &'a str) -> &'a str {
        let lang = if own.is_empty() { self.records } else { own };
        if is_same_language(lang, self.page) { "" } else { lang }
    }
}
