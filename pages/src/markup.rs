//! Keeps text as text.

use std::borrow::Cow;

use minijinja::{Error, Output, State, Value};
use vitrine_shared::reading;

/// For an element's content or a quoted attribute, in HTML or XML.
pub fn escape(text: &str) -> Cow<'_, str> {
    // Of the characters that are not allowed, those beyond ASCII start with one of these two bytes.
    let is_suspect =
        |byte: u8| matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\'' | ..b' ' | 0x7F | 0xC2 | 0xEF);
    if !text.bytes().any(is_suspect) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len() + 16);
    for c in text.chars().filter(|c| is_allowed(*c)) {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            _ => escaped.push(c),
        }
    }
    escaped.into()
}

fn is_allowed(c: char) -> bool {
    matches!(c, '\n' | '\t')
        || !(c.is_control() || matches!(c, '\u{FDD0}'..='\u{FDEF}' | '\u{FFFE}' | '\u{FFFF}'))
}

/// In place of minijinja's own, which escapes slashes too. Some link previews do not undo that.
pub fn write_value(out: &mut Output, _: &State, value: &Value) -> Result<(), Error> {
    match value.as_str() {
        Some(markup) if value.is_safe() => out.write_str(markup)?,
        Some(text) => out.write_str(&escape(text))?,
        None if value.is_none() || value.is_undefined() => {}
        None => out.write_str(&escape(&value.to_string()))?,
    }
    Ok(())
}

/// The filter `linked`: text, with its web addresses as links.
pub fn linked(text: &str) -> Value {
    let mut markup = String::with_capacity(text.len());
    for piece in reading::pieces(text) {
        match &piece.href {
            Some(href) => {
                markup.extend([
                    "<a rel=\"nofollow\" href=\"",
                    &escape(href),
                    "\">",
                    &escape(piece.text),
                    "</a>",
                ]);
            }
            None => markup.push_str(&escape(piece.text)),
        }
    }
    Value::from_safe_string(markup)
}

/// JSON for a `<script>`, where no entity is read and `</script` or `<!--` would end or upset it.
pub fn script_json(json: &serde_json::Value) -> Value {
    let mut safe = json.to_string().replace('<', "\\u003c").replace('>', "\\u003e").replace('&', "\\u0026");
    if !safe.is_ascii() || safe.contains('\u{7F}') {
        safe.retain(is_allowed);
    }
    Value::from_safe_string(safe)
}
