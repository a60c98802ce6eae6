//! Tells which files of a site are Vitrine's, where its ledger does not say.

use std::fs;
use std::path::Path;

use vitrine_index::page_path;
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
    let mut own: Vec<String> = site.ids().iter().map(|id| page_path(id)).collect();
    own.extend([STYLES_PATH, sitemap::PATH].map(String::from));
    own.extend((1..).map(sitemap::part_path).take_while(|path| folder.join(path).exists()));
    own
}

/// Files that some build wrote and the ledger does not list, as when old files are copied back over a site.
/// An owner's own file is known by its name or its content, and is not among them.
pub fn strays(folder: &Path, is_listed: impl Fn(&str) -> bool) -> Vec<String> {
    let read = |path: &str| fs::read(folder.join(path)).unwrap_or_default();
    let unlisted =
        |name| paths_in(folder, name).filter(|path| !is_listed(path)).collect::<Vec<_>>().into_iter();
    let mut own: Vec<String> = unlisted("data/").filter(|path| is_index_file(path, &read(path))).collect();
    own.extend(unlisted("media/").filter(|path| is_media_file(path)));

    let pages = unlisted("item/");
    if let Some(url) = (pages.len() > 0).then(|| BuiltSite::open(folder)?.url()).flatten() {
        own.extend(pages.filter(|path| {
            let page = String::from_utf8_lossy(&read(path)).into_owned();
            page.contains(STYLES_PATH) && page.contains(&format!("{url}{path}"))
        }));
    }
    own
}

/// What a build that was killed had begun to write.
pub fn remove_unfinished(folder: &Path, is_own: impl Fn(&str) -> bool) {
    for path in
        ["", "assets/", "data/", "item/", "media/"].into_iter().flat_map(|name| paths_in(folder, name))
    {
        if path.strip_suffix(UNFINISHED).is_some_and(&is_own) {
            let _ = fs::remove_file(folder.join(path));
        }
    }
}

fn paths_in(folder: &Path, name: &'static str) -> impl Iterator<Item = String> {
    let entries = fs::read_dir(folder.join(name)).into_iter().flatten().flatten();
    entries.filter_map(move |entry| Some(format!("{name}{}", entry.file_name().to_str()?)))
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
