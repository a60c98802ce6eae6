//! Writes a page for each record in each language, the sitemap and the search pages. They are read back from the
//! index, as the Worker's are.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::Result;
use pollster::block_on;
use rayon::prelude::*;
use vitrine_index::write::Built;
use vitrine_index::{Index, page_path_in};
use vitrine_pages::{Addresses, Card, Location, Plain, Renderer, STYLES, STYLES_PATH, sitemap};
use vitrine_shared::About;

use super::site::{Site, search_page_path};
use crate::cloudflare::FREE_ASSETS;
use crate::progress;

const ITEMS_PER_TASK: usize = 512;
const ADDRESSES: Addresses =
    Addresses::new(|item, root, lang| root.to_owned() + &page_path_in(&item.id, lang), search_page_path);

pub struct Pages<'a> {
    site: &'a Site,
    built: &'a Built,
    /// Empty for a site that has no address, and so no record pages.
    root: &'a str,
    editions: Vec<Edition>,
}

/// The site in one language.
struct Edition {
    about: About,
    renderer: Renderer,
}

impl Edition {
    /// Empty for the first.
    fn lang(&self) -> &str {
        self.about.further_language()
    }
}

impl<'a> Pages<'a> {
    pub fn new(site: &'a Site, built: &'a Built, renderer: Renderer, root: Option<&'a str>) -> Result<Self> {
        let index = Index::new(String::new());
        let about = block_on(index.about(built))?;
        let mut editions = Vec::new();
        for lang in &about.languages {
            let about = block_on(index.speaking(lang).about(built))?;
            editions.extend(
                renderer.in_language_of(&about, ADDRESSES).map(|renderer| Edition { about, renderer }),
            );
        }
        if editions.is_empty() {
            editions.push(Edition { about, renderer });
        }
        Ok(Self { site, built, root: root.unwrap_or_default(), editions })
    }

    /// Puts the search pages among `files`, and returns what to tell the owner.
    pub fn write(&self, count: usize, files: &mut BTreeMap<String, Vec<u8>>) -> Result<String> {
        let (has_records, languages) = (!self.root.is_empty(), self.editions.len());
        // With no page among the files, a Worker makes it. With nothing to say on it, the widget's own will do.
        if !files.contains_key(&search_page_path("")) || (!has_records && languages == 1) {
            return Ok(String::new());
        }
        self.site.replace(STYLES_PATH, STYLES.as_bytes())?;
        for edition in &self.editions {
            let at = Location { root: if has_records { self.root } else { "./" }, to_root: "./" };
            let page = edition.renderer.search(Plain::Nothing, &edition.about, at)?;
            files.insert(search_page_path(edition.lang()), page.into_bytes());
        }
        let mut summary = String::new();
        if has_records {
            self.write_records(count)?;
            let in_each =
                if languages > 1 { format!(" in each of {languages} languages") } else { String::new() };
            summary =
                format!("Wrote {count} record pages{in_each}, listed in {}{}.\n", self.root, sitemap::PATH);
        }
        if languages > 1 {
            let paths = Vec::from_iter(self.editions.iter().map(|edition| search_page_path(edition.lang())));
            summary += &format!("Wrote a search page in each language: {}.\n", paths.join(", "));
        }
        Ok(summary)
    }

    fn write_records(&self, count: usize) -> Result<()> {
        let progress = progress::start("Writing pages", Some(count * self.editions.len()));
        let mut addresses = Vec::new();
        for edition in &self.editions {
            let runs: Vec<_> =
                tasks(count).map(|places| self.list(edition, places)).collect::<Result<_>>()?;
            let (cards, own): (Vec<Card>, Vec<String>) = runs.into_iter().flatten().unzip();
            addresses.extend(own);
            tasks(count).try_for_each(|places| {
                progress.inc(places.len() as u64);
                self.write_run(edition, &cards, places)
            })?;
        }
        progress.finish_and_clear();
        self.write_sitemap(&addresses)
    }

    fn index(&self, edition: &Edition) -> Index {
        Index::new(self.root.into()).speaking(edition.lang())
    }

    fn location(&self, edition: &Edition) -> Location<'a> {
        Location { root: self.root, to_root: if edition.lang().is_empty() { "../" } else { "../../" } }
    }

    /// The card and the address of each.
    fn list(&self, edition: &Edition, places: Range<usize>) -> Result<Vec<(Card, String)>> {
        let items =
            block_on(self.index(edition).list(self.built, places.start as u32..places.end as u32))?.items;
        let cards = edition.renderer.cards_of(&items, &edition.about, self.location(edition))?;
        Ok(cards.into_iter().zip(items.into_iter().map(|item| item.page)).collect())
    }

    /// `cards` has every record's, by place.
    fn write_run(&self, edition: &Edition, cards: &[Card], places: Range<usize>) -> Result<()> {
        let (index, places) = (self.index(edition), Vec::from_iter(places));
        let mut pages = Vec::new();
        for (item, place) in block_on(index.items_at(self.built, &places))?.iter().zip(places) {
            let similar = block_on(index.similar_to(self.built, place))?;
            let similar: Vec<Card> = similar.iter().map(|other| cards[*other as usize].clone()).collect();
            let page = edition.renderer.record(item, &similar, &edition.about, self.location(edition))?;
            pages.push((page_path_in(&item.id, edition.lang()), page));
        }
        self.site.replace_pages(&pages)
    }

    fn write_sitemap(&self, addresses: &[String]) -> Result<()> {
        let of = |addresses: &[String]| sitemap::of_pages(addresses.iter().map(String::as_str));
        if addresses.len() <= sitemap::MOST {
            return self.site.replace(sitemap::PATH, of(addresses).as_bytes());
        }
        let parts = addresses.chunks(sitemap::MOST);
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
