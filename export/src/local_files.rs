//! Finds the pictures, sounds and videos that records name.
//!
//! Only files that really lie in the export's own tree are found, so a record cannot publish any other.
//! That tree is the folder or archive that was named, or a file's folder, and any folder beside it
//! that is named for media, such as `images`.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use vitrine_shared::vocabulary::{WordList, tokens};

use crate::table::File;
use crate::values::{FileKind, file_kind, names_a_picture};

static MEDIA_FOLDERS: WordList = WordList::new("folder.media");
static DATA_FOLDERS: WordList = WordList::new("folder.data");

const PATH_PARTS: usize = 16;
/// How far under a media folder a bare name is looked for.
const SEARCH_DEPTH: usize = 4;

/// Paths by lower-case name, since exports from Windows ignore letter case. A picture is under its stem too.
type Listing = FxHashMap<String, PathBuf>;
type ByFolder<T> = Mutex<FxHashMap<PathBuf, Arc<T>>>;

#[derive(Default)]
pub struct LocalFiles {
    folders: ByFolder<Listing>,
    media_folders: ByFolder<Vec<PathBuf>>,
    /// By an export's folder, the files in its media folders whose names no other has.
    media: ByFolder<Listing>,
}

/// Only such files are published as they are, so a record cannot publish a script or a spreadsheet.
pub fn is_recording(path: &Path) -> bool {
    matches!(file_kind(&path.to_string_lossy()), Some(FileKind::Sound | FileKind::Video))
}

impl LocalFiles {
    pub fn find(&self, export: &File, name: &str) -> Option<PathBuf> {
        let name = name.replace('\\', "/");
        let unescaped = || Some(percent_decode_str(&name).decode_utf8().ok()?).filter(|own| *own != name);
        self.find_as_written(export, &name).or_else(|| self.find_as_written(export, &unescaped()?))
    }

    fn find_as_written(&self, export: &File, name: &str) -> Option<PathBuf> {
        let parts: Vec<&str> = name.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
        let last = parts.last().filter(|_| parts.len() <= PATH_PARTS)?;
        let walk =
            |start: &Path, parts: &[&str]| self.walk(start, parts).and_then(|path| allowed(export, &path));
        // A site's root is above the folder that holds its data.
        let mut starts = export
            .folder
            .ancestors()
            .take_while(|start| export.tree.parent().is_none_or(|top| start.starts_with(top)));
        let is_from_other_machine = name.starts_with('/') || name.contains(":/");
        let by_its_end = || {
            (1..parts.len())
                .filter(|_| is_from_other_machine)
                .find_map(|skipped| walk(&export.folder, &parts[skipped..]))
        };
        let in_media_folder = || self.media_folders(export).iter().find_map(|folder| walk(folder, &parts));
        let by_its_name = || {
            let is_only_a_name = parts.len() == 1 || (is_from_other_machine && !last.starts_with("default."));
            allowed(export, look_up(&self.media_listing(export), last).filter(|_| is_only_a_name)?)
        };
        starts
            .find_map(|start| walk(start, &parts))
            .or_else(by_its_end)
            .or_else(in_media_folder)
            .or_else(by_its_name)
    }

    fn walk(&self, start: &Path, parts: &[&str]) -> Option<PathBuf> {
        let mut path = start.to_owned();
        for part in parts {
            path = match *part {
                ".." => path.parent()?.to_owned(),
                _ => {
                    let in_any_case = look_up(&self.listing(&path), part)?.clone();
                    Some(path.join(part)).filter(|exact| exact.exists()).unwrap_or(in_any_case)
                }
            };
        }
        Some(path)
    }

    fn listing(&self, folder: &Path) -> Arc<Listing> {
        remembered(&self.folders, folder, || {
            let mut listing = Listing::default();
            for path in entries(folder) {
                for name in names_of(&path) {
                    listing.entry(name).or_insert_with(|| path.clone());
                }
            }
            listing
        })
    }

    fn media_folders(&self, export: &File) -> Arc<Vec<PathBuf>> {
        remembered(&self.media_folders, &export.folder, || {
            // Beside an export in `Downloads` may be its owner's own `Pictures`, which a bare name must not find.
            let is_data_folder = is_named_from(&DATA_FOLDERS, &export.folder);
            let parent =
                export.folder.parent().filter(|parent| is_data_folder || parent.starts_with(&export.tree));
            let paths = [export.folder.as_path()].into_iter().chain(parent).flat_map(entries);
            paths.filter(|path| is_named_from(&MEDIA_FOLDERS, path) && path.is_dir()).collect()
        })
    }

    fn media_listing(&self, export: &File) -> Arc<Listing> {
        remembered(&self.media, &export.folder, || {
            let mut holders: FxHashMap<String, Vec<PathBuf>> = FxHashMap::default();
            let mut level = self.media_folders(export).to_vec();
            for _ in 0..SEARCH_DEPTH {
                let (folders, files): (_, Vec<PathBuf>) =
                    level.iter().flat_map(|folder| entries(folder)).partition(|path| path.is_dir());
                for path in &files {
                    names_of(path)
                        .into_iter()
                        .for_each(|name| holders.entry(name).or_default().push(path.clone()));
                }
                level = folders;
            }
            let is_in_one_folder =
                |paths: &[PathBuf]| paths.iter().all(|path| path.parent() == paths[0].parent());
            holders
                .into_iter()
                .filter(|(_, paths)| is_in_one_folder(paths))
                .map(|(name, mut paths)| (name, paths.remove(0)))
                .collect()
        })
    }
}

fn remembered<T>(memory: &ByFolder<T>, key: &Path, make: impl FnOnce() -> T) -> Arc<T> {
    let lock = || memory.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = lock().get(key) {
        return known.clone();
    }
    let made = Arc::new(make());
    lock().entry(key.to_owned()).or_insert(made).clone()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn names_of(path: &Path) -> Vec<String> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let stem = picture_stem(&name).map(String::from);
    [name].into_iter().chain(stem).collect()
}

fn picture_stem(name: &str) -> Option<&str> {
    name.rsplit_once('.').filter(|_| names_a_picture(name)).map(|(stem, _)| stem)
}

/// A record may name a TIFF of which only a JPEG was exported.
fn look_up<'a>(listing: &'a Listing, name: &str) -> Option<&'a PathBuf> {
    let name = name.to_lowercase();
    listing.get(&name).or_else(|| listing.get(picture_stem(&name)?))
}

fn is_named_from(names: &WordList, folder: &Path) -> bool {
    names.find_in(&tokens(&folder.file_name().unwrap_or_default().to_string_lossy())).is_some()
}

/// The file's real path, if that is in the export's tree.
fn allowed(export: &File, path: &Path) -> Option<PathBuf> {
    let path = path.canonicalize().ok().filter(|path| path.is_file())?;
    let is_beside = || {
        let sibling = path.ancestors().skip(1).find(|folder| folder.parent() == export.tree.parent());
        sibling.is_some_and(|sibling| {
            MEDIA_FOLDERS.names(&sibling.file_name().unwrap_or_default().to_string_lossy())
        })
    };
    (path.starts_with(&export.tree) || (!export.is_unpacked && is_beside())).then_some(path)
}
