//! Writes commands that the owner can paste.

use std::path::Path;

pub fn word(path: &Path) -> String {
    let text = path.display().to_string();
    let is_plain = text
        .chars()
        .all(|c| c.is_alphanumeric() || "/._-".contains(c) || (cfg!(windows) && "\\:".contains(c)));
    match text {
        _ if is_plain => text,
        _ if cfg!(windows) => format!("\"{text}\""),
        _ => format!("'{}'", text.replace('\'', "'\\''")),
    }
}
