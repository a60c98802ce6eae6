//! Builds a site from an export.

use anyhow::{Result, anyhow};
use vitrine_export::{Cause, Collection, FormerSite};
use vitrine_index::write::Options;
use vitrine_shared::config::ExportConfig;

use super::care::{Care, strict_refusal};
use super::former::BuiltSite;
use super::media::{self, Faults};
use super::protections::Protections;
use super::writing::{self, Target, Writing, Written};
use crate::export::Opened;

/// An export that lacks this share of the site's records, and this many, may have been cut off.
const DOUBTFUL_LOSS: Loss = Loss { share: 0.2, records: 10 };
/// With this much gone, the site is left as it is.
const GRAVE_LOSS: Loss = Loss { share: 0.5, records: 100 };

struct Loss {
    share: f64,
    records: usize,
}

pub struct Build<'a> {
    pub opened: &'a Opened,
    pub config: &'a ExportConfig,
    pub protections: &'a Protections,
    pub target: Target<'a>,
}

impl<'a> Build<'a> {
    /// Prints the summary. Returns what was published, and the files that could not be.
    pub fn run(&self, care: &Care) -> Result<(Collection<'a>, Faults)> {
        let former = BuiltSite::open(self.target.folder);
        let mut collection = self.collection(former.as_ref())?;
        let mut refusal = former
            .as_ref()
            .filter(|_| !care.allow_shrink)
            .and_then(|former| doubt_loss(former, &mut collection));
        if care.strict || refusal.is_some() {
            collection.for_each_item(drop);
            let faults = media::faults_of(collection.picture_files(), self.target.folder);
            collection.note_unusable(|path| faults.get(path).map(String::as_str));
            let findings = collection.findings();
            refusal = refusal.or_else(|| care.stops_at(&findings).then(|| strict_refusal(&findings)));
        }
        let written = refusal.map_or_else(|| self.write(&mut collection, former.as_ref()), Err);
        eprintln!("{}", collection.summary());
        care.write_report(&collection.findings())?;
        let Written { summary, faults } = written?;
        eprint!("{summary}");
        Ok((collection, faults))
    }

    pub fn collection(&self, former: Option<&BuiltSite>) -> Result<Collection<'a>> {
        self.opened.export.collection(self.config, former.map(|site| site as &dyn FormerSite))
    }

    pub fn write(&self, collection: &mut Collection, former: Option<&BuiltSite>) -> Result<Written> {
        let Self { opened, protections, target, .. } = *self;
        let (facet_fields, facet_names) = collection.facets();
        let column_names = opened.export.column_names();
        let options = Options {
            facet_fields: &facet_fields,
            facet_names: &facet_names,
            column_names: &column_names,
            languages: self.config.language.as_slice(),
            ids_are_row_numbers: collection.ids_are_row_numbers(),
            ..writing::options(&opened.search)
        };
        let writing = Writing { target, former, look: &opened.look, protections, options };
        let written = writing.write(collection.count(), |places| collection.items_at(places))?;
        collection.note_unusable(|path| written.faults.get(path).map(String::as_str));
        Ok(written)
    }
}

/// Rows that are held back are not lost. Returns why the build must stop, if it must.
fn doubt_loss(former: &BuiltSite, collection: &mut Collection) -> Option<anyhow::Error> {
    let rows = collection.count() + collection.held_back();
    let lost = former.count.saturating_sub(rows);
    let reaches = |loss: Loss| lost >= loss.records && lost as f64 > loss.share * former.count as f64;
    let what = format!(
        "the export has {rows} records and the site has {}, so it may have been cut off",
        former.count
    );
    if reaches(DOUBTFUL_LOSS) {
        collection.add_finding(
            Cause::saying(what, "export it again, or add --allow-shrink if it is whole").as_doubt(),
        );
    }
    reaches(GRAVE_LOSS).then(|| {
        anyhow!(
            "so many records are gone that the site is left as it is; if that is right, add --allow-shrink"
        )
    })
}
