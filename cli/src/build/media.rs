//! Puts local pictures, sounds and videos in the site, under names that come from their content.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use vitrine_shared::http::public_link;
use vitrine_shared::{Item, Media};

use super::site::{Site, short_hash};
use crate::export::{is_recording, is_web_address};
use crate::pictures::{self, RESOLUTIONS, Size};

/// A file that cannot be used. It is left out, where any other error stops the build.
#[derive(Debug)]
struct Unusable;

impl std::fmt::Display for Unusable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("it is left out")
    }
}

pub fn publish(items: &mut [Item], site: &Site) -> Result<()> {
    let all = items.iter().flat_map(|item| item.images.iter().chain(&item.sounds).chain(&item.videos));
    let paths: BTreeSet<String> =
        all.filter(|media| !is_web_address(&media.src)).map(|media| media.src.clone()).collect();
    let (done, made) = (AtomicUsize::new(0), AtomicUsize::new(0));
    // Two files with one content have one name, so they must not be written side by side.
    let mut by_content: HashMap<String, Vec<&String>> = HashMap::new();
    for (hash, path) in paths
        .par_iter()
        .map(|path| Ok((short_hash(&std::fs::read(path).context(path.clone())?), path)))
        .collect::<Result<Vec<_>>>()?
    {
        by_content.entry(hash).or_default().push(path);
    }
    let publish_one = |(hash, paths): (&String, &Vec<&String>)| {
        let versions = match versions(Path::new(paths[0]), hash, site, &made) {
            Err(error) if error.is::<Unusable>() => {
                eprintln!("warning: {}: {error:#}", paths[0]);
                Vec::new()
            }
            versions => versions?,
        };
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        if done.is_multiple_of(100) || done == by_content.len() {
            eprintln!(
                "Media: {done} of {}, with {} new files",
                by_content.len(),
                made.load(Ordering::Relaxed)
            );
        }
        Ok(paths.iter().map(|path| ((*path).clone(), versions.clone())).collect::<Vec<_>>())
    };
    let published: HashMap<String, Vec<Media>> =
        by_content.par_iter().map(publish_one).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    items.par_iter_mut().for_each(|item| relink(item, &published));
    Ok(())
}

/// A picture's sizes, smallest first, or a recording as it is.
fn versions(path: &Path, hash: &str, site: &Site, made: &AtomicUsize) -> Result<Vec<Media>> {
    if is_recording(path) {
        let src =
            format!("media/{hash}.{}", path.extension().unwrap_or_default().to_string_lossy().to_lowercase());
        site.add(&src, || Ok(std::fs::read(path)?))?;
        return Ok(vec![Media { src, ..Media::default() }]);
    }
    let Ok(original) = pictures::measure(path) else {
        bail!(anyhow::anyhow!("it is not a JPEG, PNG, GIF or WebP picture").context(Unusable))
    };
    let mut sizes = RESOLUTIONS.map(|(_, longest)| original.within(longest)).to_vec();
    sizes.dedup();
    let mut decoded = None;
    let version = |Size { width, height }| {
        let src = format!("media/{hash}-{width}.jpg");
        site.add(&src, || {
            made.fetch_add(1, Ordering::Relaxed);
            let picture = decoded.take().map_or_else(|| pictures::open(path).context(Unusable), Ok)?;
            pictures::scaled_jpeg(decoded.insert(picture), width.max(height))
        })?;
        Ok(Media { src, width, height, ..Media::default() })
    };
    sizes.into_iter().map(version).collect()
}

fn relink(item: &mut Item, published: &HashMap<String, Vec<Media>>) {
    let versions = |(media, number): (Media, u32)| match published.get(&media.src) {
        Some(versions) => {
            // An alt text knows its picture by the id.
            let id = if media.id.is_empty() { number.to_string() } else { media.id };
            versions.iter().map(|version| Media { id: id.clone(), ..version.clone() }).collect()
        }
        None => Vec::from_iter(public_link(&media.src, None).map(|url| Media { src: url.into(), ..media })),
    };
    for list in [&mut item.images, &mut item.sounds, &mut item.videos] {
        *list = std::mem::take(list).into_iter().zip(1..).flat_map(versions).collect();
    }
    // A harvested item may have a small thumbnail of its own.
    let own = item.thumbnail.take().filter(|thumbnail| {
        thumbnail.width > 0 || (item.images.is_empty() && is_web_address(&thumbnail.src))
    });
    item.thumbnail = own.or_else(|| item.images.first().cloned());
    item.url = public_link(&item.url, None).map(String::from).unwrap_or_default();
}
