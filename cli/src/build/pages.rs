//! Writes a page for each record, and the sitemap. They are read back from the index, as the Worker's are.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::Result;
use pollster::block_on;
use rayon::prelude::*;
use vitrine_index::write::Built;
use vitrine_index::{Index, page_path};
use vitrine_pages::{Card, Location, Plain, Renderer, STYLES, STYLES_PATH, sitemap};
use vitrine_shared::About;

use super::site::Site;
use crate::cloudflare::FREE_ASSETS;
use crate::progress;

const ITEMS_PER_TASK: usize = 512;

pub struct Pages<'a> {
    site: &'a Site,
    built: &'a Built,
    renderer: &'a Renderer,
    root: &'a str,
    about: About,
    /// Each by place.
    cards: Vec<Card>,
    addresses: Vec<String>,
}

fn of_records(root: &str) -> Location<'_> {
    Location { root, to_root: "../" }
}

impl<'a> Pages<'a> {
    pub fn new(
        site: &'a Site,
        built: &'a Built,
        renderer: &'a Renderer,
        root: &'a str,
        count: usize,
    ) -> Result<Self> {
        let list = |places: Range<usize>| {
            let listed =
                block_on(Index::new(root.into()).list(built, places.start as u32..places.end as u32))?;
            let cards = renderer.cards_of(&listed.items, &About::default(), of_records(root))?;
            anyhow::Ok(cards.into_iter().zip(listed.items.into_iter().map(|item| item.page)).collect())
        };
        let runs: Vec<Vec<(Card, String)>> = tasks(count).map(list).collect::<Result<_>>()?;
        let (cards, addresses) = runs.into_iter().flatten().unzip();
        let about = block_on(Index::new(root.into()).about(built))?;
        Ok(Self { site, built, renderer, root, about, cards, addresses })
    }

    /// Puts the site's own page, with its name and language, among `files`.
    pub fn write(&self, files: &mut BTreeMap<String, Vec<u8>>) -> Result<()> {
        let progress = progress::start("Writing pages", Some(self.cards.len()));
        self.site.replace(STYLES_PATH, STYLES.as_bytes())?;
        tasks(self.cards.len()).try_for_each(|places| {
            progress.inc(places.len() as u64);
            self.write_records(places)
        })?;
        self.write_sitemap()?;
        progress.finish_and_clear();

        let home =
            self.renderer.search(Plain::Nothing, &self.about, Location { root: self.root, to_root: "./" })?;
        files.insert("index.html".into(), home.into_bytes());
        Ok(())
    }

    fn write_records(&self, places: Range<usize>) -> Result<()> {
        let (index, places) = (Index::new(self.root.into()), Vec::from_iter(places));
        let mut pages = Vec::new();
        for (item, place) in block_on(index.items_at(self.built, &places))?.iter().zip(places) {
            let similar = block_on(index.similar_to(self.built, place))?;
            let similar: Vec<Card> =
                similar.iter().map(|other| self.cards[*other as usize].clone()).collect();
            let page = self.renderer.record(item, &similar, &self.about, of_records(self.root))?;
            pages.push((page_path(&item.id), page));
        }
        self.site.replace_pages(&pages)
    }

    fn write_sitemap(&self) -> Result<()> {
        let of = |addresses: &[String]| sitemap::of_pages(addresses.iter().map(String::as_str));
        if self.cards.len() <= sitemap::MOST {
            return self.site.replace(sitemap::PATH, of(&self.addresses).as_bytes());
        }
        let parts = self.addresses.chunks(sitemap::MOST);
        let whole = sitemap::of_parts(self.root, parts.len());
        for (addresses, number) in parts.zip(1..) {
            self.site.replace(&sitemap::part_path(number), of(addresses).as_bytes())?;
        }
        self.site.replace(sitemap::PATH, whole.as_bytes())
    }
}

fn tasks(count: usize) -> impl IndexedParallelIterator<Item = Range<usize>> {
    (0..count)
        .into_par_iter()
        .step_by(ITEMS_PER_TASK)
        .map(move |start| start..count.min(start + ITEMS_PER_TASK))
}

pub fn warning_of_limits(files: usize) -> Option<String> {
    (files > FREE_ASSETS).then(|| {
        format!(
            "warning: with its pages the site has {files} files. Cloudflare's free plan takes 20,000 files, and its paid \
             plan 100,000. Use a host with no such limit; or build with --no-pages, and put the Worker before the \
             site with kind = \"index\", which makes each page when it is asked for.\n"
        )
    })
}
