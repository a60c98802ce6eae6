//! Tries a source that has no search, by reading its first records.

use std::time::Duration;

use vitrine_shared::config::Config;
use vitrine_shared::sources::Listing;

use super::fields;
use super::report::Report;
use crate::harvesters::{self, Crop, Extent, Task};

pub fn check(source: &Listing, config: &Config, report: &mut Report) {
    let outcome = tempfile::tempdir().map_err(anyhow::Error::from).and_then(|folder| {
        let folder = folder.path();
        harvesters::harvest(&Task {
            source,
            config,
            pause: Duration::ZERO,
            journal: folder,
            kept: folder,
            extent: Extent::Sample,
        })
    });
    match outcome {
        Err(error) => report.fail(
            &format!("{error:#}"),
            "Check `url`: it is an OAI-PMH endpoint, or a IIIF collection or manifest.",
        ),
        Ok(Crop { items, held, .. }) if items.is_empty() && held.records.is_empty() => {
            report.warn("It lists no record.", "Check `url`, and any `set`.")
        }
        Ok(Crop { items, held, .. }) => {
            fields::check_held(&source.config.name, &held, report);
            let Some(first) = items.first() else { return };
            let with_pictures = items.iter().filter(|item| item.has_picture()).count();
            let (count, title) = (items.len(), &first.title);
            report.ok(&format!("It can be harvested. Of its first {count} records, {with_pictures} have a picture. One is \"{title}\"."));
            fields::check(&items, report);
        }
    }
}
