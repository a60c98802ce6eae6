//! Writes items as a site: their pictures, the index, and any pages.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use vitrine_index::Index;
use vitrine_index::write::{Built, Options, build_in_batches};
use vitrine_shared::config::{SearchConfig, SiteConfig};
use vitrine_shared::{About, Item, Query};

use super::changes::Changes;
use super::former::BuiltSite;
use super::media::{Faults, Publisher};
use super::pages::{self, Pages};
use super::palettes;
use super::protections::Protections;
use super::site::Site;
use crate::cloudflare::HEADERS;
use crate::config_file::Look;
use crate::{installed, progress};

/// Where a site goes.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub folder: &'a Path,
    pub pages: WithPages<'a>,
}

/// What the command line says of record pages.
#[derive(Clone, Copy, Default)]
pub enum WithPages<'a> {
    At(&'a str),
    None,
    /// The site is a Worker's own files. That makes the pages, and the widget asks it.
    ByWorker,
    /// As the config says, or else as the site has them.
    #[default]
    Unsaid,
}

/// All that goes into a site but its items.
pub struct Writing<'a> {
    pub target: Target<'a>,
    pub former: Option<&'a BuiltSite>,
    pub look: &'a Look,
    pub protections: &'a Protections,
    pub options: Options<'a>,
}

pub struct Written {
    pub summary: String,
    pub faults: Faults,
}

impl<'a> Target<'a> {
    pub fn in_folder(folder: &'a Path) -> Self {
        Self { folder, pages: WithPages::Unsaid }
    }

    fn url(&self, site: &SiteConfig, former: Option<&BuiltSite>) -> Option<String> {
        match self.pages {
            WithPages::At(url) => Some(url.to_owned()),
            WithPages::None | WithPages::ByWorker => None,
            WithPages::Unsaid => site.url.clone().or_else(|| former?.url()),
        }
    }
}

pub fn options(search: &SearchConfig) -> Options<'_> {
    Options {
        language: search.language,
        synonyms: &search.synonyms,
        has_related_words: search.related_words,
        ..Options::default()
    }
}

impl Writing<'_> {
    pub fn write(
        self,
        count: usize,
        mut items_at: impl FnMut(Range<usize>) -> Vec<Item> + Send,
    ) -> Result<Written> {
        let Self { target, former, look, protections, options } = self;
        let (folder, url) = (target.folder, target.url(&look.site, former));
        let mut files =
            installed::files(if matches!(target.pages, WithPages::ByWorker) { "widget" } else { "site" })?;
        // It is the owner's to change.
        files.remove(HEADERS);
        let in_site = || format!("cannot write {}", folder.display());
        let site = Site::open(folder).with_context(in_site)?;
        let progress = progress::start("Indexing", Some(count));
        let mut publisher = Publisher::new(&site, &progress);
        let published_at = |places: Range<usize>| {
            let mut items = items_at(places);
            publisher.publish(&mut items)?;
            progress.inc(items.len() as u64);
            anyhow::Ok(items)
        };
        let described = vitrine_index::Site {
            url: url.clone().unwrap_or_default(),
            name: look.site.name.clone(),
            notice: look.site.notice.clone(),
        };
        let palette_of = |item: &Item| palettes::of(item, folder);
        let languages = &look.site.languages;
        let labels = if languages.len() > 1 { look.labels.with_usual() } else { look.labels.clone() };
        let options = Options {
            site: Some(&described),
            palette_of: Some(&palette_of),
            label_of: Some(&|name, label, lang| labels.of(name, label, lang)),
            languages: if languages.is_empty() { options.languages } else { languages },
            // The default says nothing of the records.
            likely_language: if look.site.language == "en" { "" } else { &look.site.language },
            ..options
        };
        let mut built = build_in_batches(count, options, published_at).with_context(in_site)?;
        refuse_oversized(&built)?;
        add_openings(&mut built, &look.site)?;
        progress.finish_and_clear();
        let (mut summary, faults) = publisher.finish();

        if let Some(changes) = former.and_then(|former| Changes::between(former, &built, count)) {
            write!(summary, "{changes}")?;
        }
        let own_pages = Pages::new(&site, &built, look.renderer()?, url.as_deref())?;
        summary += &own_pages.write(count, &mut files).with_context(in_site)?;
        files.extend(built.files);
        let progress = progress::start("Writing", None);
        let file_count =
            site.finish(&files, protections.added_to(&built.manifest)?.as_bytes()).with_context(in_site)?;
        progress.finish_and_clear();

        let megabytes = files.values().map(Vec::len).sum::<usize>() as f64 / 1e6;
        let facets = match built.facets.as_slice() {
            [] => "no facets".to_owned(),
            names => format!("the facets {}", names.join(", ")),
        };
        writeln!(summary, "Wrote {} files, {megabytes:.1} MB, with {facets}.", files.len() + 1)?;
        summary.extend(url.and_then(|_| pages::warning_of_limits(file_count)));
        Ok(Written { summary, faults })
    }
}

fn refuse_oversized(built: &Built) -> Result<()> {
    let first = built.oversized.first().map_or(String::new(), |id| vitrine_export::excerpt(id, 60));
    ensure!(
        built.oversized.is_empty(),
        "the record \"{first}\" is too long, so the site is left as it is. A title and maker may have 2 MB, and a \
         whole record 64 MB: shorten it, or leave its longest column out"
    );
    Ok(())
}

fn add_openings(built: &mut Built, site: &SiteConfig) -> Result<()> {
    built.add_opening(&pollster::block_on(opening_answers(built, site, ""))?);
    for lang in site.languages.iter().filter(|_| site.languages.len() > 1) {
        built.add_opening_in(
            lang,
            &pollster::block_on(opening_answers(built, &site.in_language(lang), lang))?,
        );
    }
    Ok(())
}

/// By route.
async fn opening_answers(built: &Built, site: &SiteConfig, lang: &str) -> Result<Vec<u8>> {
    let index = Index::new(String::new()).speaking(lang);
    let SiteConfig { name, notice, actions, .. } = site.clone();
    let about = About { name, notice, actions, ..index.about(built).await? };
    let search = index.search(built, &Query::default()).await?;
    Ok(serde_json::to_vec(&serde_json::json!({ "about": about, "search": search }))?)
}
