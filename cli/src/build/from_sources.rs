//! Builds a site from a harvest of the config's sources.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail};
use vitrine_export::{Case, Cause, Findings, is_web_address};
use vitrine_index::write::Options;

use super::care::{Care, strict_refusal};
use super::former::BuiltSite;
use super::harvest::{Harvest, Harvested};
use super::media::{self, Faults};
use super::protections::Protections;
use super::writing::{self, Target, Writing};
use crate::config_file::ConfigFile;
use crate::harvesters::Extent;

const UNUSABLE: Cause =
    Cause::doubt("picture", "that cannot be used", "Save each again as a JPEG, in the repository.");

#[derive(clap::Args)]
pub struct Harvesting {
    /// With --config and no FILE, the sources are harvested. This is the pause before each call
    #[arg(long, value_name = "MILLISECONDS", default_value_t = Self::default().pause)]
    pause: u32,
    /// Ask an OAI-PMH source for every record, and not only for what has changed
    #[arg(long)]
    full: bool,
}

impl Default for Harvesting {
    fn default() -> Self {
        Self { pause: 250, full: false }
    }
}

pub fn harvest_site(config: &Path, target: Target, how: &Harvesting, care: &Care) -> Result<()> {
    let file = ConfigFile::read(config)?;
    let sources = file.sources()?;
    let protections = Protections::of(Some((&file.config, config)), true);
    care.check_first(&protections, target.folder, &[])?;
    let mut harvest = Harvest::open(config, &file, Duration::from_millis(how.pause.into()))?;
    let Harvested { mut items, facets, mut findings, held_back } =
        harvest.run(&sources, &file.config, if how.full { Extent::All } else { Extent::Changes })?;

    let former = BuiltSite::open(target.folder);
    let (found, before) = (items.len(), former.as_ref().map_or(0, |site| site.count));
    if !care.allow_shrink && (found == 0 || (found + held_back) * 5 < before * 4) {
        // Or the next run would only repeat these pages.
        harvest.finish();
        eprint!("{findings}");
        bail!(
            "the harvest has {found} records and the site has {before}, so the site is left as it is; if that is right, add --allow-shrink"
        );
    }
    let pictures: Vec<(String, String)> = items
        .iter()
        .flat_map(|item| item.images.iter().map(|image| (item.id.clone(), image.src.clone())))
        .filter(|(_, src)| !is_web_address(src))
        .collect();
    if care.strict {
        note_faults(
            &pictures,
            &media::faults_of(pictures.iter().map(|(_, path)| path), target.folder),
            &mut findings,
        );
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
        let items_at = |places: Range<usize>| items[places].iter_mut().map(std::mem::take).collect();
        let written = writing.write(found, items_at)?;
        note_faults(&pictures, &written.faults, &mut findings);
        Ok(written)
    };
    // After a refusal too, since the owner may now mend the records themselves.
    harvest.finish();
    eprint!("{findings}");
    care.write_report(&findings)?;
    eprint!("{}", written?.summary);
    Ok(())
}

/// `pictures` are paths, after their item's id.
fn note_faults(pictures: &[(String, String)], faults: &Faults, findings: &mut Findings) {
    for (id, fault) in pictures.iter().filter_map(|(id, path)| Some((id, faults.get(path)?))) {
        let mut case = Case::from(fault.clone());
        case.number.clone_from(id);
        findings.count(&UNUSABLE, || case);
    }
}
