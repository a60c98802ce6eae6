//! Text and links, in all the shapes that versions 2 and 3 allow.

use serde_json::Value;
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

/// In `language`, or else English, or else no language, or else the first. They may be HTML.
pub fn written_in(value: &Value, language: &str) -> Vec<String> {
    let mut all = tagged(value, "");
    all.retain(|(_, text)| !text.trim().is_empty());
    let plain = |code: &str| code.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase();
    let rank =
        |code: &String| [language, "en", ""].iter().position(|wanted| wanted == code).unwrap_or(usize::MAX);
    let best = all.iter().map(|(code, _)| plain(code)).min_by_key(rank).unwrap_or_default();
    all.into_iter().filter(|(code, _)| plain(code) == best).map(|(_, text)| text).collect()
}

pub fn texts(value: &Value, language: &str) -> Vec<String> {
    written_in(value, language).iter().map(|text| as_text(text)).filter(|text| !text.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_sites_language_comes_first_and_then_english() {
        let map = json!({ "fr": ["Cruche"], "en-GB": ["Jug", "<b>Ewer</b>"], "cy": ["Jwg"], "none": ["7"] });
        let list = json!([{ "@value": "Cruche", "@language": "fr" }, "7", { "@value": "Jwg", "@language": "cy-GB" }]);
        assert_eq!(texts(&map, "cy"), ["Jwg"]);
        assert_eq!(texts(&map, "de"), ["Jug", "Ewer"]);
        assert_eq!(texts(&list, "cy"), ["Jwg"]);
        assert_eq!(texts(&list, "de"), ["7"]);
        assert_eq!(texts(&json!({ "fr": ["Cruche"], "nl": ["Kan"] }), "de"), ["Cruche"]);
    }
}
