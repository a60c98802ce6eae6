//! Writes one picture file's pages, each in its sizes, under names that come from its content.

use std::path::Path;

use anyhow::{Context, Result};
use vitrine_shared::Media;

use crate::hash::short_hash;
use crate::pictures::{self, Page, RESOLUTIONS, Size};

/// Part of the name of each picture that is not plain. A rebuild reuses any file that has the right name, so
/// raise it when such pictures would come out differently.
const RECIPE: u32 = 2;

/// A file that cannot be used. It is left out, where any other error stops the build.
#[derive(Debug)]
pub struct Unusable;

impl std::fmt::Display for Unusable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("it is left out")
    }
}

#[derive(Clone, Default)]
pub struct Published {
    /// The sizes of each, smallest first.
    pub pages: Vec<Vec<Media>>,
    /// What is wrong with a file that was published all the same.
    pub flaw: Option<String>,
}

/// Makes a file's bytes.
pub type Make<'a> = &'a mut dyn FnMut() -> Result<Vec<u8>>;

/// `add` is given each file's path in the site, and makes it if it is not there yet.
pub fn publish(path: &Path, hash: &str, add: impl Fn(&str, Make) -> Result<()>) -> Result<Published> {
    let mut published = Published::default();
    for (page, number) in pictures::pages(path).context(Unusable)?.zip(1..) {
        let sizes = page.context(Unusable).and_then(|page| {
            if page.has_unreadable_profile() {
                published.flaw.get_or_insert_with(|| UNREADABLE_PROFILE.into());
            }
            sizes(&page, &name(&page, hash, number), &add)
        });
        match sizes {
            Ok(sizes) => published.pages.push(sizes),
            Err(error) if number > 1 && error.is::<Unusable>() => {
                published.flaw.get_or_insert_with(|| format!("page {number}: {error:#}"));
            }
            Err(error) => return Err(error),
        }
    }
    if published.pages.is_empty() {
        return Err(anyhow::anyhow!("it has no pages").context(Unusable));
    }
    Ok(published)
}

const UNREADABLE_PROFILE: &str =
    "its colour profile cannot be read, so its colours may be wrong; save it again as sRGB";

/// Fails where [`publish`] would, and writes nothing.
pub fn check(path: &Path, hash: &str, site: &Path) -> Result<()> {
    let page = pictures::first_page(path).context(Unusable)?;
    if !site.join(address(&name(&page, hash, 1), page.size().within(RESOLUTIONS[0].1))).exists() {
        page.open().context(Unusable)?;
    }
    Ok(())
}

/// A plain picture keeps the name that it has always had.
fn name(page: &Page, hash: &str, number: usize) -> String {
    if page.is_plain() { hash.into() } else { short_hash(format!("{hash} {RECIPE} {number}").as_bytes()) }
}

fn address(name: &str, size: Size) -> String {
    format!("media/{name}-{}.jpg", size.width)
}

fn sizes(page: &Page, name: &str, add: impl Fn(&str, Make) -> Result<()>) -> Result<Vec<Media>> {
    let mut sizes = RESOLUTIONS.map(|(_, longest)| page.size().within(longest)).to_vec();
    // A name has only the width, which the sizes of a very narrow picture share.
    sizes.dedup_by_key(|size| size.width);
    let mut opened = None;
    let version = |size: Size| {
        let src = address(name, size);
        add(&src, &mut || {
            let picture = opened.take().map_or_else(|| page.open().context(Unusable), Ok)?;
            pictures::scaled_jpeg(opened.insert(picture), size.longest())
        })?;
        Ok(Media { src, width: size.width, height: size.height, ..Media::default() })
    };
    sizes.into_iter().map(version).collect()
}
