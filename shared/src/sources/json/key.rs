//! Takes the API's key out of a reply that echoes it.

use serde_json::Value;

use crate::http::encode;

/// As it is, and as an address has it, once or within another.
pub fn spellings(key: &str) -> Vec<String> {
    let once = [encode(key), url::form_urlencoded::byte_serialize(key.as_bytes()).collect()];
    let lower_case = |encoded: &String| {
        let mut pieces = encoded.split('%');
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |text, piece| text + "%" + &piece[..2].to_lowercase() + &piece[2..])
    };
    let others = once.iter().flat_map(|encoded| [encode(encoded), lower_case(encoded)]);
    let escaped = [
        html_escape::encode_safe(key).into_owned(),
        html_escape::encode_text(key).into_owned(),
        key.replace('/', "\\/"),
    ];
    others.chain(once.clone()).chain(escaped).chain([key.to_owned()]).collect()
}

/// An address loses the parameter that holds it. Any other value that holds it is emptied.
pub fn remove(value: &mut Value, spellings: &[String]) {
    let has_key = |text: &str| spellings.iter().any(|spelling| text.contains(spelling));
    match value {
        Value::String(text) if has_key(text) => {
            let (address, query) =
                text.split_once('?').filter(|_| text.starts_with("http")).unwrap_or_default();
            let kept: Vec<&str> = query.split('&').filter(|pair| !has_key(pair)).collect();
            let rest = format!("{address}?{}", kept.join("&"));
            *text = if has_key(&rest) { String::new() } else { rest.trim_end_matches('?').to_owned() };
        }
        Value::Number(number) if has_key(&number.to_string()) => *value = Value::Null,
        Value::Array(list) => list.iter_mut().for_each(|value| remove(value, spellings)),
        Value::Object(members) => {
            members.retain(|name, _| !has_key(name));
            members.values_mut().for_each(|value| remove(value, spellings));
        }
        _ => {}
    }
}
