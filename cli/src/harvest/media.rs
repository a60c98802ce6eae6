//! Copies the pictures that only the repository could serve, so that the site works with it off.

use anyhow::Result;
use url::Url;
use vitrine_export::{Case, Cause, Findings};
use vitrine_shared::config::Kind;
use vitrine_shared::{Item, Media, iiif};

use super::caller::Caller;
use super::kept_pictures::KeptPictures;
use super::task::Gathered;
use crate::any_source::AnySource;
use crate::cloudflare::FREE_ASSETS;
use crate::hash::short_hash;
use crate::pictures::RESOLUTIONS;
use crate::progress::Step;

/// An index has a file for about so many records, and some more whatever its size.
const RECORDS_PER_FILE: usize = 12;
const OTHER_FILES: usize = 600;
const MISSING: Cause = Cause::doubt(
    "picture",
    "that the repository will not send",
    "Each is left out. Open its address, and see what the repository says.",
);

/// What will serve the site.
#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Static,
    /// It can relay what is not copied, and takes only so many files.
    Worker,
}

pub struct Copying {
    host: Host,
    copies_pictures: bool,
}

impl Copying {
    pub fn of(all: &[Gathered], host: Host, findings: &mut Findings) -> Self {
        let records: usize = all.iter().map(|gathered| gathered.items.len()).sum();
        let pictures: usize = all.iter().map(|gathered| count_own(gathered.source, &gathered.items)).sum();
        let files = OTHER_FILES + records / RECORDS_PER_FILE + pictures * RESOLUTIONS.len();
        let copies_pictures = host == Host::Static || files <= FREE_ASSETS;
        if !copies_pictures && pictures > 0 {
            findings.say(format!(
                "{pictures} pictures are too many for Cloudflare's free plan to hold, so the Worker fetches each from the \
                 repository when it is asked for, and caches it"
            ));
        }
        Self { host, copies_pictures }
    }

    pub fn copy(
        &self,
        source: &AnySource,
        caller: &Caller,
        items: &mut [Item],
        kept: &mut KeptPictures,
        findings: &mut Findings,
    ) -> Result<()> {
        if self.host == Host::Static {
            items.iter_mut().for_each(|item| keep_open_recordings(source, item));
        }
        let count = if self.copies_pictures { count_own(source, items) } else { 0 };
        let (mut progress, mut done) = (Step::start("Fetching pictures", Some(count)), 0);
        for item in items {
            if item.images.is_empty() {
                item.images.extend(item.thumbnail.clone());
            }
            if count == 0 {
                continue;
            }
            let record = hash_of(item);
            item.thumbnail.take_if(|thumbnail| own_address(source, thumbnail).is_some());
            for sizes in pictures_in(&std::mem::take(&mut item.images)) {
                let Some(url) = largest_own(source, sizes) else {
                    item.images.extend_from_slice(sizes);
                    continue;
                };
                match kept.get(source, caller, &url, &record)? {
                    Some(path) => {
                        let (src, id) = (path.to_string_lossy().into_owned(), sizes[0].id.clone());
                        item.images.push(Media { src, id, ..Media::default() });
                    }
                    None => findings.count(&MISSING, || {
                        let mut case = Case::from(url.to_string());
                        case.number.clone_from(&item.id);
                        case
                    }),
                }
                done += 1;
                progress.reach(done, None);
            }
        }
        Ok(())
    }
}

/// Its `ref` holds its place in a search, which moves when other records come and go.
fn hash_of(item: &Item) -> String {
    short_hash(&serde_json::to_vec(&Item { reference: String::new(), ..item.clone() }).unwrap_or_default())
}

/// The sizes of each.
fn pictures_in(images: &[Media]) -> impl Iterator<Item = &[Media]> {
    images.chunk_by(|a, b| a.id == b.id && !a.id.is_empty())
}

fn largest_own(source: &AnySource, sizes: &[Media]) -> Option<Url> {
    own_address(source, sizes.iter().max_by_key(|size| size.width)?)
}

fn count_own(source: &AnySource, items: &[Item]) -> usize {
    let of_one = |item: &Item| {
        let images = if item.images.is_empty() { item.thumbnail.as_slice() } else { &item.images };
        pictures_in(images).filter_map(|sizes| largest_own(source, sizes)).count()
    };
    items.iter().map(of_one).sum()
}

/// Its address, if a browser could not load that itself.
fn own_address(source: &AnySource, media: &Media) -> Option<Url> {
    Url::parse(&media.src).ok().filter(|url| source.must_fetch(url) && !is_zoomable_here(source, url))
}

/// Recordings and documents are too large to copy, so one that is not open to all is left out.
fn keep_open_recordings(source: &AnySource, item: &mut Item) {
    let is_open = |media: &Media| {
        own_address(source, media)
            .is_none_or(|url| !source.guards(&url) && source.media_log_in(&url).is_none())
    };
    for list in [&mut item.sounds, &mut item.videos, &mut item.downloads] {
        list.retain(is_open);
    }
}

/// A copy could not be zoomed into, and a browser loads plain HTTP from its own machine.
fn is_zoomable_here(source: &AnySource, url: &Url) -> bool {
    let is_loopback = matches!(url.host_str(), Some("127.0.0.1" | "localhost" | "[::1]"));
    source.config().kind == Kind::Iiif
        && is_loopback
        && iiif::is_request(url.as_str())
        && source.media_log_in(url).is_none()
}
