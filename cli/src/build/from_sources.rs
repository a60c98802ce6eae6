//! Builds a site from a harvest of the config's sources.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, ensure};
use vitrine_export::{Case, Cause, Findings, is_web_address, quoted};
use vitrine_index::write::Options;
use vitrine_shared::Item;

use super::care::{Care, strict_refusal};
use super::former::BuiltSite;
use super::media::{self, Faults};
use super::protections::Protections;
use super::writing::{self, Target, WithPages, Writing};
use crate::config_file::ConfigFile;
use crate::harvest::{Extent, Gathered, Harvest, Harvested, Host};

const UNUSABLE: Cause =
    Cause::doubt("picture", "that cannot be used", "Save each again as a JPEG, in the repository.");
/// A source that gives less than this share of the records that the site has of it replaces nothing.
const LEAST_KEPT: f64 = 0.8;
/// With fewer pictures, or fewer fields, to lose them may well be meant.
const FEWEST_PICTURES: usize = 10;
const FEWEST_FIELDS: usize = 3;

#[derive(clap::Args)]
pub struct Harvesting {
    /// When a repository is harvested, the pause before each call
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 250)]
    pause: u32,
    /// Ask for every record and picture, and not only for what has changed
    #[arg(long)]
    full: bool,
}

pub fn harvest_site(config: &Path, mut target: Target, how: &Harvesting, care: &Care) -> Result<()> {
    let file = ConfigFile::read(config)?;
    let sources = file.sources()?;
    let protections = Protections::of(Some((&file.config, config)), true);
    care.check_first(&protections, target.folder, &[])?;
    let is_the_workers = |folder: &Path| folder.canonicalize().ok() == target.folder.canonicalize().ok();
    let host = match file.own_snapshot().filter(|folder| target.folder.exists() && is_the_workers(folder)) {
        Some(_) => Host::Worker,
        None => Host::Static,
    };
    if host == Host::Worker {
        target.pages = WithPages::ByWorker;
    }

    let extent = if how.full { Extent::All } else { Extent::Changes };
    let harvest = Harvest::open(config, &file, Duration::from_millis(how.pause.into()), extent)?;
    let mut findings = Findings::default();
    let gathered: Vec<Gathered> =
        sources.iter().map(|source| harvest.gather(source, &mut findings)).collect::<Result<_>>()?;
    // Whatever fails from here on, the next run reads the records afresh.
    harvest.finish();
    let former = BuiltSite::open(target.folder);
    if !care.allow_shrink {
        refuse_loss(&gathered, former.as_ref()).inspect_err(|_| eprint!("{findings}"))?;
    }
    let Harvested { mut items, facets } = harvest.complete(gathered, host, &mut findings)?;
    match &former {
        Some(_) if care.allow_shrink => {}
        Some(former) => refuse_bare_records(&items, former).inspect_err(|_| eprint!("{findings}"))?,
        None if items.iter().all(|item| item.fields.is_empty()) => {}
        None => eprintln!("These fields are public: {}.", field_names(&items).join(", ")),
    }
    let pictures: Vec<(String, String)> = items
        .iter()
        .flat_map(|item| item.images.iter().map(|image| (item.id.clone(), image.src.clone())))
        .filter(|(_, src)| !is_web_address(src))
        .collect();
    if care.strict {
        let faults = media::faults_of(pictures.iter().map(|(_, path)| path), target.folder);
        note_faults(&pictures, &faults, &mut findings);
    }
    let written = if care.stops_at(&findings) {
        Err(strict_refusal(&findings))
    } else {
        let options = Options { facet_fields: &facets, ..writing::options(&file.config.search) };
        let writing = Writing {
            target,
            former: former.as_ref(),
            look: &file.look(),
            protections: &protections,
            options,
        };
        let count = items.len();
        let items_at = |places: Range<usize>| items[places].iter_mut().map(std::mem::take).collect();
        let written = writing.write(count, items_at)?;
        note_faults(&pictures, &written.faults, &mut findings);
        Ok(written)
    };
    eprint!("{findings}");
    care.write_report(&findings)?;
    eprint!("{}", written?.summary);
    Ok(())
}

/// Each source stands by itself, or a large one would hide the loss of a small one. Records that are held back are not lost.
fn refuse_loss(all: &[Gathered], former: Option<&BuiltSite>) -> Result<()> {
    let ids = former.filter(|_| all.len() > 1).map(BuiltSite::ids);
    for Gathered { source, items, held_back } in all {
        let (name, found) = (&source.config().name, items.len());
        let before = match &ids {
            Some(ids) => {
                ids.iter().filter(|id| id.split_once(':').is_some_and(|(own, _)| own == name)).count()
            }
            None => former.map_or(0, |site| site.count),
        };
        let whose = if all.len() > 1 { format!(" of \"{name}\"") } else { String::new() };
        ensure!(
            found > 0 && (found + held_back) as f64 >= LEAST_KEPT * before as f64,
            "the harvest{whose} has {found} records and the site has {before}, so the site is left as it is; \
             if that is right, add --allow-shrink"
        );
    }
    Ok(())
}

/// A server in trouble may list every record, and leave out their pictures or their fields.
fn refuse_bare_records(items: &[Item], former: &BuiltSite) -> Result<()> {
    let remedy = "so the site is left as it is; if that is right, add --allow-shrink";
    let (now, before) =
        (items.iter().filter(|item| item.has_picture()).count(), former.count_with_pictures());
    ensure!(
        before < FEWEST_PICTURES || now * 2 >= before,
        "the harvest has {now} records with pictures and the site has {before}, {remedy}"
    );
    ensure!(
        former.fields().len() < FEWEST_FIELDS || items.iter().any(|item| !item.fields.is_empty()),
        "no record of the harvest has any field, {remedy}"
    );
    Ok(())
}

fn field_names(items: &[Item]) -> Vec<String> {
    let names: BTreeSet<&String> =
        items.iter().flat_map(|item| &item.fields).map(|field| &field.name).collect();
    names.into_iter().map(|name| quoted(name)).collect()
}

/// `pictures` are paths, after their item's id.
fn note_faults(pictures: &[(String, String)], faults: &Faults, findings: &mut Findings) {
    for (id, fault) in pictures.iter().filter_map(|(id, path)| Some((id, faults.get(path)?))) {
        let mut case = Case::from(fault.clone());
        case.number.clone_from(id);
        findings.count(&UNUSABLE, || case);
    }
}
