//! Small pieces of what is said to the owner.

/// "1 record", or "2 records".
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A value on one line, short enough to quote.
pub fn excerpt(value: &str, most: usize) -> String {
    let start: String = value.chars().take(4 * most).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let text = vitrine_shared::tidy(&start);
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text,
    }
}

/// A TOML string. JSON's escapes are all valid there.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7F', "\\u007F")
}

/// Never 100% or 0% unless it is.
pub fn share(part: usize, whole: usize) -> String {
    let percent = (100 * part / whole.max(1)).max(usize::from(part > 0));
    format!("{percent}%")
}

/// With nothing that a terminal would obey. A file's name or a heading may hold anything.
pub fn printable(text: &str) -> String {
    let is_obeyed = |c: char| {
        (c.is_control() && c != '\n') || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(is_obeyed, "\u{FFFD}")
}
