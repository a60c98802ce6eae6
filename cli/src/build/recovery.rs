//! Tells which files of a site are Vitrine's, when its ledger has been lost or is another build's.

use std::fs;
use std::path::Path;

use vitrine_export::FormerSite;
use vitrine_index::page_path;
use vitrine_pages::{STYLES_PATH, sitemap};

use super::former::BuiltSite;
use crate::hash::short_hash;

const ITEMS_AT_ONCE: usize = 4_096;
/// Hexadecimal digits of its content's hash, in an index file's name and in a picture's.
const DATA_DIGITS: usize = 10;
const MEDIA_DIGITS: usize = 16;

/// By path. An owner's own file is known by its name or its content, and is not among them.
pub fn own_files(folder: &Path) -> Vec<String> {
    let read = |path: &str| fs::read(folder.join(path)).unwrap_or_default();
    let mut own: Vec<String> =
        paths_in(folder, "data").filter(|path| is_index_file(path, &read(path))).collect();
    own.extend(paths_in(folder, "media").filter(|path| is_media_file(path)));

    let Some((url, site)) = BuiltSite::open(folder).and_then(|site| Some((site.url()?, site))) else {
        return own;
    };
    for places in Vec::from_iter(0..site.count).chunks(ITEMS_AT_ONCE) {
        own.extend(site.items_at(places).iter().map(|item| page_path(&item.id)));
    }
    // An earlier release may have left pages that its index no longer lists.
    own.sort_unstable();
    let is_left_over = |path: &String| {
        own.binary_search(path).is_err() && {
            let page = String::from_utf8_lossy(&read(path)).into_owned();
            page.contains(STYLES_PATH) && page.contains(&format!("{url}{path}"))
        }
    };
    let left_over: Vec<String> = paths_in(folder, "item").filter(is_left_over).collect();
    own.extend(left_over);
    own.extend([STYLES_PATH, sitemap::PATH].map(String::from));
    own.extend((1..).map(sitemap::part_path).take_while(|path| folder.join(path).exists()));
    own
}

fn paths_in(folder: &Path, name: &'static str) -> impl Iterator<Item = String> {
    let entries = fs::read_dir(folder.join(name)).into_iter().flatten().flatten();
    entries.filter_map(move |entry| Some(format!("{name}/{}", entry.file_name().to_str()?)))
}

fn is_index_file(path: &str, content: &[u8]) -> bool {
    path.ends_with(&format!("{}.bin", &short_hash(content)[..DATA_DIGITS]))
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
