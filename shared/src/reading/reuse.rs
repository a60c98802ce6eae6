//! What a visitor can take away from a record: its files, and a citation.

use super::{is_web_address, pictures};
use crate::{Item, names};

/// The starts of the addresses of rights that allow a download.
const OPEN_RIGHTS: [&str; 6] = [
    "creativecommons.org/licenses/",
    "creativecommons.org/publicdomain/",
    "rightsstatements.org/vocab/NoC-US/",
    "rightsstatements.org/vocab/NoC-NC/",
    "rightsstatements.org/page/NoC-US/",
    "rightsstatements.org/page/NoC-NC/",
];
const PICTURE_ENDINGS: [&str; 7] = [".jpg", ".jpeg", ".png", ".webp", ".gif", ".avif", ".tif"];
/// In characters, well within what any file system takes.
const LONGEST_TITLE: usize = 60;

#[non_exhaustive]
pub struct Download<'a> {
    pub src: &'a str,
    pub file_name: String,
    is_picture: bool,
}

impl Download<'_> {
    /// The key of its label. A browser saves only a file from the page's own origin, and opens any other.
    pub fn label_key(&self, can_be_saved: bool) -> &'static str {
        match (self.is_picture, can_be_saved) {
            (true, true) => "downloadPicture",
            (true, false) => "openPicture",
            (false, true) => "download",
            (false, false) => "open",
        }
    }
}

fn has_open_rights(item: &Item) -> bool {
    let Some(rights) = item.rights.as_ref().filter(|rights| is_web_address(&rights.url)) else {
        return false;
    };
    let after_scheme = rights.url.splitn(3, '/').last().unwrap_or_default();
    let address = after_scheme.strip_prefix("www.").unwrap_or(after_scheme);
    OPEN_RIGHTS.iter().any(|open| address.starts_with(open))
}

/// With no ending known, the browser adds one, provided that the name has no dot.
fn picture_name(item: &Item, title: &str, src: &str) -> String {
    let ending = PICTURE_ENDINGS.into_iter().find(|ending| src.ends_with(ending)).unwrap_or_default();
    let is_barred = |c: char| "/\\:*?\"<>|".contains(c) || c.is_control() || (c == '.' && ending.is_empty());
    let name = title.chars().take(LONGEST_TITLE).chain([' ']).chain(item.number.chars());
    let name: String = name.map(|c| if is_barred(c) { '-' } else { c }).collect();
    [name.trim(), ending].concat()
}

/// The first picture, if its rights allow, and then the documents.
pub fn downloads<'a>(item: &'a Item, title: &str) -> Vec<Download<'a>> {
    let mut downloads = Vec::new();
    if has_open_rights(item)
        && let Some(picture) = pictures(item).first()
    {
        let src = &picture.largest().src;
        downloads.push(Download { src, file_name: picture_name(item, title, src), is_picture: true });
    }
    for document in &item.downloads {
        downloads.push(Download { src: &document.src, file_name: document.id.clone(), is_picture: false });
    }
    downloads
}

/// "Maker, Title, Date. Museum, Number. Address"
pub fn citation(item: &Item, title: &str, site_name: &str, address: &str) -> String {
    let makers: Vec<String> =
        names::split(&item.maker).map(|maker| names::without_biography(maker).to_owned()).collect();
    let sentences: [&[&str]; 2] = [&[&makers.join("; "), title, &item.date], &[site_name, &item.number]];
    let mut citation = String::new();
    for parts in sentences {
        let parts: Vec<&str> = parts.iter().copied().filter(|part| !part.is_empty()).collect();
        if !parts.is_empty() {
            citation = [&citation, parts.join(", ").trim_end_matches('.'), ". "].concat();
        }
    }
    citation + address
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Media, Rights};

    #[test]
    fn a_picture_with_open_rights_is_saved_under_the_objects_name() {
        let names = |rights: &str, src: &str| {
            let item = Item {
                number: "1950.1/a".into(),
                images: vec![Media { src: src.into(), ..Media::default() }],
                rights: Some(Rights { url: rights.into(), ..Rights::default() }),
                ..Item::default()
            };
            downloads(&item, "Jug?").into_iter().map(|download| download.file_name).collect::<Vec<_>>()
        };
        let open = "http://www.creativecommons.org/licenses/by/4.0/";
        assert_eq!(names(open, "media/0f3a.webp"), ["Jug- 1950.1-a.webp"]);
        assert_eq!(names(open, "https://m.example/v1/media/x"), ["Jug- 1950-1-a"]);
        assert!(names("https://rightsstatements.org/vocab/InC/1.0/", "a.jpg").is_empty());
    }
}
