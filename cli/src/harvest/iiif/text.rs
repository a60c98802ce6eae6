//! Text and links, in all the shapes that versions 2 and 3 allow.

use serde_json::Value;
use vitrine_export::Languages;
use vitrine_shared::xml::as_text;

/// Any member may be one value or a list.
pub fn each(value: &Value) -> &[Value] {
    match value {
        Value::Array(list) => list,
        Value::Null => &[],
        one => std::slice::from_ref(one),
    }
}

pub fn address(value: &Value) -> Option<&str> {
    value.as_str().or(value["id"].as_str()).or(value["@id"].as_str()).filter(|address| !address.is_empty())
}

/// Without any prefix.
pub fn kind(value: &Value) -> &str {
    let written = each(value.get("type").unwrap_or(&value["@type"])).first().and_then(Value::as_str);
    written.and_then(|written| written.rsplit(':').next()).unwrap_or_default()
}

/// Each text as it is written, after its language. That is empty where it has none.
fn tagged<'a>(value: &'a Value, language: &'a str) -> Vec<(&'a str, String)> {
    match value {
        Value::String(text) => vec![(language, text.clone())],
        Value::Number(number) => vec![(language, number.to_string())],
        Value::Array(list) => list.iter().flat_map(|value| tagged(value, language)).collect(),
        Value::Object(members) => match members.get("@value").or(members.get("value")) {
            Some(text) => {
                tagged(text, value["@language"].as_str().or(value["language"].as_str()).unwrap_or_default())
            }
            None => members
                .iter()
                .flat_map(|(code, texts)| tagged(texts, if code.ends_with("none") { "" } else { code }))
                .collect(),
        },
        _ => Vec::new(),
    }
}

/// The language that a record is read in.
#[derive(Clone, Copy)]
pub struct Tongue<'a> {
    /// Without any region.
    pub code: &'a str,
    /// Those of the build, if it has several, and this one's place among them.
    pub languages: Languages<'a>,
    pub place: usize,
}

impl<'a> Tongue<'a> {
    pub fn only(code: &'a str) -> Self {
        Self { code, languages: Languages::default(), place: 0 }
    }

    /// Lower is better: its own, the build's others or no language, English, no language, any.
    fn rank(self, code: &str) -> (usize, usize) {
        let in_build = self.languages.first().map_or(0, |_| self.languages.rank(code, self.place));
        let plain = plain(code);
        (in_build, [self.code, "en", ""].iter().position(|wanted| *wanted == plain).unwrap_or(usize::MAX))
    }

    /// What an item says of the language of the value's texts.
    pub fn mark(self, value: &Value) -> String {
        self.languages.mark(best(value, self).0)
    }

    /// Whether the value's texts are in no language, as a number is.
    pub fn is_neutral(self, value: &Value) -> bool {
        best(value, self).0.is_empty()
    }
}

fn plain(code: &str) -> String {
    code.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase()
}

fn best<'a>(value: &'a Value, tongue: Tongue) -> (&'a str, Vec<String>) {
    let mut all = tagged(value, "");
    all.retain(|(_, text)| !text.trim().is_empty());
    let best = all.iter().map(|(code, _)| *code).min_by_key(|code| tongue.rank(code)).unwrap_or_default();
    all.retain(|(code, _)| plain(code) == plain(best) && tongue.rank(code) == tongue.rank(best));
    (best, all.into_iter().map(|(_, text)| text).collect())
}

/// In the best language that it has. They may be HTML.
pub fn written_in(value: &Value, tongue: Tongue) -> Vec<String> {
    best(value, tongue).1
}

pub fn texts(value: &Value, tongue: Tongue) -> Vec<String> {
    written_in(value, tongue).iter().map(|text| as_text(text)).filter(|text| !text.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_sites_language_comes_first_and_then_english() {
        let texts = |value: &Value, code: &str| texts(value, Tongue::only(code));
        let map = json!({ "fr": ["Cruche"], "en-GB": ["Jug", "<b>Ewer</b>"], "cy": ["Jwg"], "none": ["7"] });
        let list = json!([{ "@value": "Cruche", "@language": "fr" }, "7", { "@value": "Jwg", "@language": "cy-GB" }]);
        assert_eq!(texts(&map, "cy"), ["Jwg"]);
        assert_eq!(texts(&map, "de"), ["Jug", "Ewer"]);
        assert_eq!(texts(&list, "cy"), ["Jwg"]);
        assert_eq!(texts(&list, "de"), ["7"]);
        assert_eq!(texts(&json!({ "fr": ["Cruche"], "nl": ["Kan"] }), "de"), ["Cruche"]);
    }
}
