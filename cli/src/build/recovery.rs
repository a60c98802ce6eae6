//! Tells which files of a site are Vitrine's, where its ledger does not say.

use std::fs;
use std::path::Path;

use pollster::block_on;
use vitrine_index::{Index, page_path_in};
use vitrine_pages::{STYLES_PATH, sitemap};

use super::former::BuiltSite;
use super::staging::UNFINISHED;
use crate::hash::short_hash;

/// Hexadecimal digits of its content's hash, in an index file's name and in a picture's.
const DATA_DIGITS: usize = 10;
const MEDIA_DIGITS: usize = 16;

/// The paths of the pages and sitemaps that the site's index stands for.
pub fn listed_pages(folder: &Path) -> Vec<String> {
    let Some(site) = BuiltSite::open(folder).filter(|site| site.url().is_some()) else { return Vec::new() };
    let languages = block_on(Index::new(String::new()).about(&site.files)).unwrap_or_default().languages;
    let (ids, mut own) = (site.ids(), Vec::new());
    for lang in [""].into_iter().chain(languages.iter().skip(1).map(String::as_str)) {
        own.extend(ids.iter().map(|id| page_path_in(id, lang)));
    }
    own.extend([STYLES_PATH, sitemap::PATH].map(String::from));
    own.extend((1..).map(sitemap::part_path).take_while(|path| folder.join(path).exists()));
    own
}

/// Files that some build wrote and the ledger does not list, as when old files are copied back over a site.
/// An owner's own file is known by its name or its content, and is not among them.
pub fn strays(folder: &Path, is_listed: impl Fn(&str) -> bool) -> Vec<String> {
    let read = |path: &str| fs::read(folder.join(path)).unwrap_or_default();
    let unlisted = |name: &str| paths_in(folder, name).into_iter().filter(|path| !is_listed(path));
    let mut own: Vec<String> = unlisted("data/").filter(|path| is_index_file(path, &read(path))).collect();
    own.extend(unlisted("media/").filter(|path| is_media_file(path)));

    let pages: Vec<String> = folders_of_pages(folder).iter().flat_map(|name| unlisted(name)).collect();
    if let Some(url) = (!pages.is_empty()).then(|| BuiltSite::open(folder)?.url()).flatten() {
        own.extend(pages.into_iter().filter(|path| {
            let page = String::from_utf8_lossy(&read(path)).into_owned();
            page.contains(STYLES_PATH) && page.contains(&format!("{url}{path}"))
        }));
    }
    own
}

/// What a build that was killed had begun to write.
pub fn remove_unfinished(folder: &Path, is_own: impl Fn(&str) -> bool) {
    let names =
        ["", "assets/", "data/", "media/"].map(String::from).into_iter().chain(folders_of_pages(folder));
    for path in names.flat_map(|name| paths_in(folder, &name)) {
        if path.strip_suffix(UNFINISHED).is_some_and(&is_own) {
            let _ = fs::remove_file(folder.join(path));
        }
    }
}

/// The first language's, and those inside it. A page's name has a dot, and a language's has none.
fn folders_of_pages(folder: &Path) -> Vec<String> {
    let further = paths_in(folder, "item/").into_iter().filter(|path| !path.contains('.'));
    further.map(|path| path + "/").chain(["item/".into()]).collect()
}

fn paths_in(folder: &Path, name: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.join(name)).into_iter().flatten().flatten();
    entries.filter_map(|entry| Some(format!("{name}{}", entry.file_name().to_str()?))).collect()
}

fn is_index_file(path: &str, content: &[u8]) -> bool {
    let has_such_a_name = path.ends_with(".bin") && path.len() == "data/.bin".len() + DATA_DIGITS;
    path.ends_with(&format!("{}.bin", &short_hash(content)[..DATA_DIGITS]))
        || (has_such_a_name && vitrine_index::write::is_of_a_series(content))
}

/// `media/HASH-WIDTH.jpg`, or a recording's `media/HASH.mp3`.
fn is_media_file(path: &str) -> bool {
    let name = path.trim_start_matches("media/");
    let Some((hash, rest)) = name.split_at_checked(MEDIA_DIGITS) else { return false };
    let is_sized = rest
        .strip_prefix('-')
        .and_then(|rest| rest.strip_suffix(".jpg"))
        .is_some_and(|width| width.parse::<u32>().is_ok());
    hash.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f'))
        && (is_sized || (rest.starts_with('.') && vitrine_export::is_recording(Path::new(name))))
}
