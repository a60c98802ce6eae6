//! The widget's translations, which the pages share.

use std::collections::BTreeMap;

use serde::Deserialize;

macro_rules! translations {
    ($($code:literal)*) => { [$(($code, include_str!(concat!("../../widget/web/strings/", $code, ".json")))),*] };
}
const TRANSLATIONS: [(&str, &str); 7] = translations!("en" "ar" "cy" "de" "es" "fr" "nl");
const RIGHT_TO_LEFT: [&str; 4] = ["ar", "fa", "he", "ur"];

#[derive(Deserialize)]
#[serde(untagged)]
enum Entry {
    Plain(String),
    /// By plural category.
    Counted(BTreeMap<String, String>),
}

pub struct Strings {
    language: String,
    table: BTreeMap<String, Entry>,
}

impl Strings {
    /// English, where there is no translation.
    pub fn load(tag: &str) -> Self {
        let language = tag.split('-').next().unwrap_or_default().to_ascii_lowercase();
        let (_, json) =
            TRANSLATIONS.into_iter().find(|(code, _)| *code == language).unwrap_or(TRANSLATIONS[0]);
        Self { language, table: serde_json::from_str(json).expect("the translations are part of the build") }
    }

    pub fn direction(&self) -> &'static str {
        if RIGHT_TO_LEFT.contains(&self.language.as_str()) { "rtl" } else { "ltr" }
    }

    pub fn plain(&self) -> BTreeMap<&str, &str> {
        self.table.keys().map(|key| (key.as_str(), self.get(key))).collect()
    }

    pub fn get(&self, key: &str) -> &str {
        self.for_count(key, 0)
    }

    pub fn say(&self, key: &str, n: u32, total: u32, text: &str) -> String {
        let counted = self.for_count(key, n).replace("{n}", &n.to_string());
        counted.replace("{total}", &total.to_string()).replace("{text}", text)
    }

    /// Only a browser has each language's rules, so this knows just one and many.
    fn for_count(&self, key: &str, n: u32) -> &str {
        match self.table.get(key) {
            Some(Entry::Plain(text)) => text,
            Some(Entry::Counted(forms)) => {
                forms.get("one").filter(|_| n == 1).or(forms.get("other")).map_or("", String::as_str)
            }
            None => "",
        }
    }
}
