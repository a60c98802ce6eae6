//! Gathers the sources' public records for a snapshot: one call at a time, with a pause between.
//!
//! Each page is added to a journal as it comes, so a harvest that is stopped goes on where it was.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use pollster::block_on;
use serde::{Deserialize, Serialize};
use vitrine_export::{Findings, findings_of_source, is_usual_facet};
use vitrine_shared::config::{Config, Kind};
use vitrine_shared::http::{self, Request};
use vitrine_shared::plan::HeldBack;
use vitrine_shared::sources::{Download, Reference, Source};
use vitrine_shared::{Code, Error, Item, Media, Place, Query, RelatedRef, Warning, iiif, limits};

use crate::any_source::AnySource;
use crate::config_file::ConfigFile;
use crate::harvesters::{self, Crop, Extent, Task};
use crate::hash::short_hash;
use crate::http_client::HttpClient;

const TRIES: u32 = 4;
/// An older journal could hold records that have since been withdrawn.
const JOURNAL_LIFETIME: Duration = Duration::from_secs(86_400);

/// A line of the journal.
#[derive(Serialize, Deserialize)]
struct Page {
    /// The source, the criteria, the type and the first place.
    key: (String, String, String, u32),
    total: u32,
    places: Vec<Place<Item>>,
    #[serde(default)]
    held: HeldBack,
}

pub struct Harvest {
    /// Beside the config, since nothing in it should be deployed.
    folder: PathBuf,
    /// For what outlasts a harvest.
    kept: PathBuf,
    journal: File,
    done: HashMap<(String, String, String, u32), Page>,
    pause: Duration,
}

impl Harvest {
    pub fn open(config_path: &Path, file: &ConfigFile, pause: Duration) -> Result<Self> {
        // A changed config starts afresh, as it may hide more.
        let folder = config_path.with_file_name(".vitrine-harvest-1").join(short_hash(file.text.as_bytes()));
        let path = folder.join("journal.jsonl");
        let age = fs::metadata(&path)
            .and_then(|about| about.created().or_else(|_| about.modified()))
            .ok()
            .and_then(|time| time.elapsed().ok());
        if age.is_some_and(|age| age > JOURNAL_LIFETIME) {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder).with_context(|| format!("cannot write {}", folder.display()))?;
        // A last line that was cut off is fetched again.
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap_or_default()).into_owned();
        let done: HashMap<_, _> = text
            .lines()
            .filter_map(|line| serde_json::from_str::<Page>(line).ok())
            .map(|page| (page.key.clone(), page))
            .collect();
        if !done.is_empty() {
            eprintln!("Going on from the {} pages of an unfinished harvest.", done.len());
        }
        Ok(Self {
            journal: File::options().create(true).append(true).open(path)?,
            folder,
            kept: config_path.with_file_name(""),
            done,
            pause,
        })
    }

    pub fn finish(self) {
        let _ = fs::remove_dir_all(&self.folder);
        let _ = self.folder.parent().map(fs::remove_dir);
    }

    pub fn run(&mut self, sources: &[AnySource], config: &Config, extent: Extent) -> Result<Harvested> {
        let (mut all, mut facets) = (Harvested::default(), BTreeSet::new());
        for source in sources {
            let (name, client) = (&source.config().name, HttpClient::new(source.config().timeout));
            let started = Instant::now();
            let crop = match source {
                AnySource::Listed(source) => harvesters::harvest(&Task {
                    source,
                    config,
                    pause: self.pause,
                    journal: &self.folder,
                    kept: &self.kept,
                    extent,
                }),
                AnySource::Searched(source) => self.gather(source, &client),
            };
            let Crop { mut items, mut held, findings } = crop.with_context(|| {
                format!("the harvest of \"{name}\" stopped; run again to go on from here")
            })?;
            held.remove_mentions(items.iter_mut().collect());
            all.findings.extend(findings);
            all.findings.extend(findings_of_source(name, &held));
            all.held_back += held.records.len();
            let schema = source.schema(&client)?;
            for item in &mut items {
                self.keep_media(source, &client, item).with_context(|| {
                    format!("a picture of \"{name}\" failed; run again to go on from here")
                })?;
            }
            eprintln!("{name}: {} records in {:.1} s", items.len(), started.elapsed().as_secs_f64());
            link_related(&mut items);
            if sources.len() > 1 {
                items.iter_mut().for_each(|item| prefix_ids(item, name));
            }
            let fields: HashSet<_> =
                items.iter().flat_map(|item| &item.fields).map(|field| (&field.name, &field.label)).collect();
            let is_list = |name, label| {
                schema
                    .as_ref()
                    .and_then(|schema| schema.property(name, label))
                    .is_some_and(|property| property.choices.is_some())
            };
            facets.extend(
                fields
                    .into_iter()
                    .filter(|(name, label)| is_usual_facet(label) || is_list(name, label))
                    .map(|(name, _)| name.clone()),
            );
            all.items.extend(items);
        }
        Ok(Harvested { facets: facets.into_iter().collect(), ..all })
    }

    fn gather(&mut self, source: &Source, client: &HttpClient) -> Result<Crop> {
        let (config, about) = (&source.config, source.about_offline());
        let mut searches: Vec<(&str, &str)> = Vec::new();
        if config.harvest.is_empty() && about.browse {
            searches.push(("", ""));
        } else if config.harvest.is_empty() {
            bail!(
                "it cannot list everything: give it words to search for, as in harvest = [\"the\", \"portrait\"]"
            );
        }
        for text in &config.harvest {
            // A server may cap its results, and by type more of them come within the cap.
            searches.extend(
                [""].into_iter()
                    .chain(about.types.iter().map(String::as_str))
                    .map(|item_type| (text.as_str(), item_type)),
            );
        }
        let size = config
            .page_sizes
            .iter()
            .copied()
            .max()
            .unwrap_or(limits::PER_PAGE)
            .min(source.protocol.largest_page());
        let (mut items, mut seen, mut held) = (Vec::new(), HashSet::new(), HeldBack::default());
        for (text, item_type) in searches {
            let query = Query { text: text.into(), item_type: item_type.into(), ..Query::default() };
            let (mut start, mut total) = (0, 1);
            while start < total {
                let mut page = self.page(source, client, &query, start, size)?;
                // A server that has stopped short would otherwise be asked for every later page.
                total = if page.places.is_empty() { 0 } else { page.total };
                // Several searches may find one record.
                page.held.forget(|id| seen.contains(id));
                seen.extend(page.held.records.iter().map(|withheld| withheld.names.id.clone()));
                held.extend(page.held);
                items.extend(
                    page.places
                        .into_iter()
                        .filter_map(Place::held)
                        .filter(|item| seen.insert(item.id.clone())),
                );
                start += size;
                if start >= total || start.is_multiple_of(size * 20) {
                    eprintln!(
                        "{}: \"{text}\" {item_type} {} of {}; {} records so far",
                        config.name,
                        start.min(page.total),
                        page.total,
                        items.len()
                    );
                }
            }
        }
        if !config.harvest.is_empty() {
            eprintln!(
                "warning: \"{}\" was harvested by searching, so records that match none of `harvest` are missing",
                config.name
            );
        }
        Ok(Crop { items, held, ..Crop::default() })
    }

    fn page(
        &mut self,
        source: &Source,
        client: &HttpClient,
        query: &Query,
        start: u32,
        size: u32,
    ) -> Result<Page> {
        let key = (source.config.name.clone(), query.text.clone(), query.item_type.clone(), start);
        if let Some(page) = self.done.remove(&key) {
            return Ok(page);
        }
        let mut held = HeldBack::default();
        let mut window =
            self.patiently(|| block_on(source.places_noting(client, query, start..start + size, &mut held)))?;
        for warning in window.warnings.iter().filter(|warning| warning.code != Warning::SHORT_PAGE) {
            eprintln!("warning: {}, from result {}: {}", source.config.name, start + 1, warning.message);
        }
        for place in &mut window.places {
            if let Place::Held(item @ Item { brief: true, .. }) = place {
                let reference = Reference::decode(&item.reference)?;
                held.forget(|id| id == item.id);
                *place = unless_gone(
                    self.patiently(|| block_on(source.item_noting(client, &reference, &mut held))),
                )?
                .into();
            }
        }
        let page = Page { key, total: window.total, places: window.places, held };
        self.journal.write_all(format!("\n{}", serde_json::to_string(&page)?).as_bytes())?;
        Ok(page)
    }

    fn patiently<T>(&self, mut call: impl FnMut() -> Result<T, Error>) -> Result<T, Error> {
        let mut tries = 1;
        loop {
            std::thread::sleep(self.pause * 4u32.pow(tries - 1));
            match call() {
                Err(error) if error.is_source_failure() && tries < TRIES => {
                    eprintln!("warning: {error}; trying again")
                }
                outcome => return outcome,
            }
            tries += 1;
        }
    }

    /// Fetches the pictures that only the repository could serve, so that the site works with it off.
    fn keep_media(&self, source: &AnySource, client: &HttpClient, item: &mut Item) -> Result<()> {
        let own = |media: &Media| {
            url::Url::parse(&media.src)
                .ok()
                .filter(|url| source.must_fetch(url) && !is_zoomable_here(source, url))
        };
        if item.images.is_empty() {
            item.images.extend(item.thumbnail.clone());
        }
        item.thumbnail.take_if(|thumbnail| own(thumbnail).is_some());
        for sizes in std::mem::take(&mut item.images).chunk_by(|a, b| a.id == b.id && !a.id.is_empty()) {
            match sizes.iter().max_by_key(|size| size.width).and_then(own) {
                Some(url) => {
                    let picture = self.fetch_picture(source, client, &url)?;
                    item.images.extend(picture.map(|picture| Media { id: sizes[0].id.clone(), ..picture }));
                }
                None => item.images.extend_from_slice(sizes),
            }
        }
        // Recordings are too large to copy. One that is not open to all is left out.
        let is_open = |media: &Media| {
            own(media).is_none_or(|url| !source.guards(&url) && source.media_log_in(&url).is_none())
        };
        item.sounds.retain(is_open);
        item.videos.retain(is_open);
        item.downloads.retain(is_open);
        Ok(())
    }

    fn fetch_picture(
        &self,
        source: &AnySource,
        client: &HttpClient,
        url: &url::Url,
    ) -> Result<Option<Media>> {
        let path = self.folder.join(short_hash(url.as_str().as_bytes()));
        let download = || match source.download(client, url)? {
            Download::Bytes(bytes) => Ok(bytes),
            Download::From(url) => match block_on(http::fetch(
                client,
                Request::get(url.to_string()).with_log_in(source.media_log_in(&url)),
            ))? {
                reply if reply.status == 200 => Ok(reply.body),
                reply if (400..500).contains(&reply.status) => Err(Code::NotFound.into()),
                reply => Err(http::status_error(reply.status)),
            },
        };
        if !path.exists() {
            let Some(bytes) = unless_gone(self.patiently(download))? else {
                eprintln!("warning: the picture {url} cannot be had, and is left out");
                return Ok(None);
            };
            fs::write(path.with_extension("part"), bytes)
                .and_then(|()| fs::rename(path.with_extension("part"), &path))?;
        }
        Ok(Some(Media { src: path.to_string_lossy().into_owned(), ..Media::default() }))
    }
}

/// A copy could not be zoomed into, and a browser loads plain HTTP from its own machine.
fn is_zoomable_here(source: &AnySource, url: &url::Url) -> bool {
    let is_loopback = matches!(url.host_str(), Some("127.0.0.1" | "localhost" | "[::1]"));
    source.config().kind == Kind::Iiif
        && is_loopback
        && iiif::is_request(url.as_str())
        && source.media_log_in(url).is_none()
}

/// A related item can be opened if the snapshot holds it too.
fn link_related(items: &mut [Item]) {
    let held: HashSet<String> = items.iter().map(|item| item.id.clone()).collect();
    for item in items {
        let openable = item.related.iter().filter(|other| held.contains(&other.id));
        item.related_refs =
            openable.map(|other| RelatedRef { id: other.id.clone(), ..RelatedRef::default() }).collect();
    }
}

/// Keeps apart the ids of several sources.
fn prefix_ids(item: &mut Item, source: &str) {
    let related = item.related.iter_mut().map(|other| &mut other.id);
    let openable = item.related_refs.iter_mut().map(|other| &mut other.id);
    for id in related.chain(openable).chain([&mut item.id]).filter(|id| !id.is_empty()) {
        *id = format!("{source}:{id}");
    }
}

fn unless_gone<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    match outcome {
        Err(error) if matches!(error.code, Code::NotFound | Code::SourceReplyTooLarge) => Ok(None),
        outcome => outcome.map(Some),
    }
}

#[derive(Default)]
pub struct Harvested {
    /// A media `src` here is a web address, or the path of a file that exists.
    pub items: Vec<Item>,
    /// The names of the fields to filter by.
    pub facets: Vec<String>,
    pub findings: Findings,
    pub held_back: usize,
}
