//! Where an item's page is.

use super::names::hash;

/// The file of an item's page. Links hold it, so it never changes.
///
/// It is the id where every file system and host would take that as it is. Otherwise it is what can be kept of the
/// id, an underscore, and the id's hash.
pub fn page_path(id: &str) -> String {
    page_path_in(id, "")
}

/// As [`page_path`], for one of the site's further languages. The first has an empty `lang`.
pub fn page_path_in(id: &str, lang: &str) -> String {
    const LONGEST: usize = 40;
    let mut name = String::new();
    for byte in id.bytes().take(LONGEST) {
        if byte.is_ascii_alphanumeric() {
            name.push(byte.to_ascii_lowercase().into());
        } else if !name.is_empty() && !name.ends_with('-') {
            name.push('-');
        }
    }
    // Windows keeps these names for devices, and a host takes an index for the folder itself.
    let is_taken = matches!(
        name.as_bytes(),
        b"index"
            | b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    );
    if name != id || name.is_empty() || is_taken {
        // Jekyll leaves out a file that starts with an underscore.
        name.push_str(if name.is_empty() { "0_" } else { "_" });
        let hash = hash(id);
        name.extend((0..12).filter_map(|digit| char::from_digit((hash >> (5 * digit)) as u32 & 31, 32)));
    }
    ["item/", lang, if lang.is_empty() { "" } else { "/" }, &name, ".html"].concat()
}
