//! Gathers the sources' public records for a snapshot. A harvest is whole, or it fails.
//!
//! Every kind makes its calls through `caller`, keeps its place in `journal`, and is held to its server's word by
//! `count`. `searched`, `oai` and `iiif` know only how to ask for the next records.

mod caller;
mod count;
mod iiif;
mod journal;
mod kept_pictures;
mod media;
mod oai;
mod searched;
mod task;

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use vitrine_export::{
    Cause, Findings, PARTS_OF_AN_ITEM, findings_of_source, is_usual_facet, quoted, shorten_id,
};
use vitrine_shared::config::{Config, Kind, SourceConfig};
use vitrine_shared::lake::Schema;
use vitrine_shared::plan::HeldBack;
use vitrine_shared::{Item, RelatedRef};

use crate::any_source::AnySource;
use crate::config_file::ConfigFile;
use caller::Caller;
use count::NotWhole;
use journal::Journal;
use kept_pictures::KeptPictures;
pub use media::Host;
use task::Task;
pub use task::{Crop, Extent, Gathered};

pub struct Harvest<'a> {
    config: &'a Config,
    /// The config's folder, since nothing that is kept there should be deployed.
    kept: PathBuf,
    journal: Journal,
    pause: Duration,
    extent: Extent,
}

#[derive(Default)]
pub struct Harvested {
    /// A media `src` here is a web address, or the path of a file that exists.
    pub items: Vec<Item>,
    /// The names of the fields to filter by.
    pub facets: Vec<String>,
}

/// The first few records of a source, with nothing kept.
pub fn sample(source: &AnySource, file: &ConfigFile) -> Result<Crop> {
    let folder = tempfile::tempdir()?;
    Harvest::open(&folder.path().join("vitrine.toml"), file, Duration::ZERO, Extent::Sample)?.reap(source)
}

impl<'a> Harvest<'a> {
    pub fn open(config_path: &Path, file: &'a ConfigFile, pause: Duration, extent: Extent) -> Result<Self> {
        let kept = config_path.with_file_name("");
        Ok(Self { config: &file.config, journal: Journal::open(&kept, &file.text)?, kept, pause, extent })
    }

    /// The next harvest then starts afresh.
    pub fn finish(&self) {
        self.journal.discard();
    }

    fn reap(&self, source: &AnySource) -> Result<Crop> {
        let Self { config, kept, journal, pause, extent } = self;
        let caller = Caller::new(source, *pause);
        match source {
            AnySource::Searched(source) => searched::harvest(source, &caller, journal),
            AnySource::Listed(source) => {
                let task = Task { source, config, caller: &caller, journal, kept, extent: *extent };
                if source.config.kind == Kind::OaiPmh { oai::harvest(&task) } else { iiif::harvest(&task) }
            }
        }
    }

    pub fn gather<'s>(&self, source: &'s AnySource, findings: &mut Findings) -> Result<Gathered<'s>> {
        let (name, started) = (&source.config().name, Instant::now());
        let Crop { mut items, mut held, findings: own } = self.reap(source).map_err(|error| {
            if error.is::<NotWhole>() {
                // Or the next run would only repeat these pages.
                self.finish();
                error.context(format!("the harvest of \"{name}\" is not whole, so the site is left as it is"))
            } else {
                error.context(format!("the harvest of \"{name}\" stopped; run again to go on from here"))
            }
        })?;
        eprintln!("{name}: {} records in {:.1} s", items.len(), started.elapsed().as_secs_f64());
        held.remove_mentions(items.iter_mut().collect());
        for item in &mut items {
            shorten_id(&mut item.id, findings, || format!("a record of \"{name}\""));
        }
        findings.extend(own);
        findings.extend(findings_of_source(name, &held));
        note_idle_names(source.config(), &held, findings);
        Ok(Gathered { source, items, held_back: held.records.len() })
    }

    /// Makes one collection of them, with copies of the pictures that `host` needs.
    pub fn complete(&self, all: Vec<Gathered>, host: Host, findings: &mut Findings) -> Result<Harvested> {
        let copying = media::Copying::of(&all, host, findings);
        let mut pictures = KeptPictures::open(&self.kept, self.extent == Extent::All);
        let (mut harvested, mut facets, is_of_several) =
            (Harvested::default(), BTreeSet::new(), all.len() > 1);
        for Gathered { source, mut items, .. } in all {
            let (name, caller) = (&source.config().name, Caller::new(source, self.pause));
            copying.copy(source, &caller, &mut items, &mut pictures, findings).with_context(|| {
                format!("a picture of \"{name}\" failed; run again, and those that came are kept")
            })?;
            link_related(&mut items);
            if is_of_several {
                items.iter_mut().for_each(|item| prefix_ids(item, name));
            }
            facets.extend(facets_of(&items, caller.patiently(|| source.schema(&caller))?.as_deref()));
            harvested.items.extend(items);
        }
        pictures.forget_unused()?;
        Ok(Harvested { facets: facets.into_iter().collect(), ..harvested })
    }
}

/// A slip in such a name would publish its field.
fn note_idle_names(source: &SourceConfig, held: &HeldBack, findings: &mut Findings) {
    let known = held.fields_seen.iter().map(String::as_str).chain(PARTS_OF_AN_ITEM);
    let known: HashSet<String> = known.map(str::to_lowercase).collect();
    let is_idle = |name: &&String| !held.fields_seen.is_empty() && !known.contains(&name.to_lowercase());
    for name in source.hide_fields.iter().filter(is_idle) {
        let what = format!(
            "no record of \"{}\" has a field {}, so hiding it hides nothing",
            source.name,
            quoted(name)
        );
        findings.add(Cause::saying(what, "check its spelling in `hide_fields`"));
    }
}

fn facets_of(items: &[Item], schema: Option<&Schema>) -> Vec<String> {
    let fields: HashSet<_> =
        items.iter().flat_map(|item| &item.fields).map(|field| (&field.name, &field.label)).collect();
    let is_list = |name, label| {
        schema
            .and_then(|schema| schema.property(name, label))
            .is_some_and(|property| property.choices.is_some())
    };
    let facets = fields.into_iter().filter(|(name, label)| is_usual_facet(label) || is_list(name, label));
    facets.map(|(name, _)| name.clone()).collect()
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
