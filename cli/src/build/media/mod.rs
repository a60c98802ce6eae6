//! Puts local pictures, sounds and videos in the site, under names that come from their content.

mod picture_files;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use rayon::prelude::*;
use vitrine_export::{is_recording, is_web_address};
use vitrine_shared::http::public_link;
use vitrine_shared::iiif::Sizer;
use vitrine_shared::{Item, Media};

use super::site::Site;
use crate::hash::short_hash_of_file;
use crate::http_client::HttpClient;
use picture_files::{Published, Unusable};

const IIIF_SECONDS: f64 = 10.0;
const IIIF_CALLS_AT_ONCE: usize = 4;
/// Fewer than this are not worth asking a server about side by side.
const IIIF_ITEMS_PER_THREAD: usize = 64;
/// The most files that are named for their flaws.
const FLAWS_NAMED: usize = 10;

/// By path, what is wrong with each file that cannot be used.
pub type Faults = HashMap<String, String>;

pub struct Publisher<'a> {
    site: &'a Site,
    progress: &'a ProgressBar,
    /// By each file's path. A recording is one page in one size.
    published: HashMap<String, Published>,
    made: AtomicUsize,
    unusable: Faults,
    sizers: [Sizer; IIIF_CALLS_AT_ONCE],
    client: HttpClient,
}

impl<'a> Publisher<'a> {
    pub fn new(site: &'a Site, progress: &'a ProgressBar) -> Self {
        Self {
            site,
            progress,
            published: HashMap::new(),
            made: AtomicUsize::new(0),
            unusable: Faults::new(),
            sizers: std::array::from_fn(|_| Sizer::exact()),
            client: HttpClient::new(IIIF_SECONDS),
        }
    }

    pub fn publish(&mut self, items: &mut [Item]) -> Result<()> {
        self.size_iiif_pictures(items);
        let all = items.iter().flat_map(|item| item.images.iter().chain(&item.sounds).chain(&item.videos));
        let is_new = |path: &&String| !is_web_address(path) && !self.published.contains_key(*path);
        let paths: BTreeSet<&String> = all.map(|media| &media.src).filter(is_new).collect();
        let hashed = |path: &&String| {
            Ok((short_hash_of_file(Path::new(path)).context((*path).clone())?, (*path).clone()))
        };
        // Two files with one content have one name, so they must not be written side by side.
        let mut by_content: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for (hash, path) in paths.par_iter().map(hashed).collect::<Result<Vec<_>>>()? {
            by_content.entry(hash).or_default().push(path);
        }
        let publish_one = |(hash, paths): (String, Vec<String>)| {
            let versions = versions(Path::new(&paths[0]), &hash, self.site, &self.made);
            self.progress
                .set_message(format!("Indexing, with {} new pictures", self.made.load(Ordering::Relaxed)));
            (paths, versions)
        };
        for (paths, versions) in by_content.into_par_iter().map(publish_one).collect::<Vec<_>>() {
            let versions = match versions {
                Err(error) if error.is::<Unusable>() => {
                    self.unusable.extend(paths.iter().map(|path| (path.clone(), format!("{error:#}"))));
                    Published::default()
                }
                versions => versions?,
            };
            self.published.extend(paths.into_iter().map(|path| (path, versions.clone())));
        }
        items.par_iter_mut().for_each(|item| relink(item, &self.published));
        Ok(())
    }

    fn size_iiif_pictures(&mut self, items: &mut [Item]) {
        let mut unsized_items: Vec<&mut Item> =
            items.iter_mut().filter(|item| Sizer::has_work_in(item)).collect();
        let each = unsized_items.len().div_ceil(IIIF_CALLS_AT_ONCE).max(IIIF_ITEMS_PER_THREAD);
        let client = &self.client;
        std::thread::scope(|scope| {
            for (some, sizer) in unsized_items.chunks_mut(each).zip(&mut self.sizers) {
                scope.spawn(move || {
                    some.iter_mut().for_each(|item| pollster::block_on(sizer.size(item, client, &|_| true)))
                });
            }
        });
    }

    /// Returns what to tell the owner, and the files that were left out.
    pub fn finish(self) -> (String, Faults) {
        let mut summary = String::new();
        let silent: BTreeMap<_, _> = self.sizers.iter().flat_map(|sizer| &sizer.silent).collect();
        for (server, cause) in silent {
            summary += &format!(
                "warning: the IIIF server {server} did not answer, so its pictures' sizes are a guess: {cause}\n"
            );
        }
        let flaws: BTreeMap<_, _> =
            self.published.iter().filter_map(|(path, own)| Some((path, own.flaw.as_ref()?))).collect();
        for (path, flaw) in flaws.iter().take(FLAWS_NAMED) {
            summary += &format!("warning: {:?}: {flaw}\n", Path::new(path).file_name().unwrap_or_default());
        }
        if flaws.len() > FLAWS_NAMED {
            summary += &format!("warning: {} more pictures have such faults\n", flaws.len() - FLAWS_NAMED);
        }
        if !self.published.is_empty() {
            summary +=
                &format!("Media: {}, with {} new files.\n", self.published.len(), self.made.into_inner());
        }
        (summary, self.unusable)
    }
}

/// The faults that a build would find in these pictures, found without writing anything.
pub fn faults_of<'a>(paths: impl Iterator<Item = &'a String>, site: &Path) -> Faults {
    let check = |path: &Path| picture_files::check(path, &short_hash_of_file(path)?, site);
    let paths: BTreeSet<&String> = paths.collect();
    paths
        .into_par_iter()
        .filter_map(|path| Some((path.clone(), format!("{:#}", check(Path::new(path)).err()?))))
        .collect()
}

/// A picture's pages and sizes, or a recording as it is.
fn versions(path: &Path, hash: &str, site: &Site, made: &AtomicUsize) -> Result<Published> {
    if is_recording(path) {
        let src =
            format!("media/{hash}.{}", path.extension().unwrap_or_default().to_string_lossy().to_lowercase());
        site.add(&src, || Ok(std::fs::read(path)?))?;
        return Ok(Published { pages: vec![vec![Media { src, ..Media::default() }]], flaw: None });
    }
    picture_files::publish(path, hash, |src, make| {
        site.add(src, || make().inspect(|_| _ = made.fetch_add(1, Ordering::Relaxed)))
    })
}

/// The sizes of one page share an id. An alt text knows its picture by the id, so the first page keeps it.
fn with_ids(pages: &[Vec<Media>], id: &str) -> Vec<Media> {
    let mut all = Vec::new();
    for (sizes, number) in pages.iter().zip(1..) {
        let id = if number == 1 { id.to_owned() } else { format!("{id}-page-{number}") };
        all.extend(sizes.iter().map(|size| Media { id: id.clone(), ..size.clone() }));
    }
    all
}

fn relink(item: &mut Item, published: &HashMap<String, Published>) {
    let versions = |(media, number): (Media, u32)| match published.get(&media.src) {
        Some(own) => with_ids(&own.pages, &if media.id.is_empty() { number.to_string() } else { media.id }),
        None => Vec::from_iter(public_link(&media.src, None).map(|url| Media { src: url.into(), ..media })),
    };
    for list in [&mut item.images, &mut item.sounds, &mut item.videos] {
        *list = std::mem::take(list).into_iter().zip(1..).flat_map(versions).collect();
    }
    // An item may have a small thumbnail of its own on the web.
    let own = item.thumbnail.take().filter(|thumbnail| {
        let has_sizes = item.images.first().is_some_and(|image| !is_web_address(&image.src));
        thumbnail.width > 0 || (!has_sizes && is_web_address(&thumbnail.src))
    });
    let own = own.and_then(|own| Some(Media { src: public_link(&own.src, None)?.into(), ..own }));
    item.thumbnail = own.or_else(|| item.images.first().cloned());
    item.url = public_link(&item.url, None).map(String::from).unwrap_or_default();
}
