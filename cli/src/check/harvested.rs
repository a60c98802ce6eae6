//! Tries a source that has no search, by reading its first records.

use super::fields;
use super::report::Report;
use crate::any_source::AnySource;
use crate::config_file::ConfigFile;
use crate::harvest::{self, Crop};

pub fn check(source: &AnySource, file: &ConfigFile, report: &mut Report) {
    match harvest::sample(source, file) {
        Err(error) => report.fail(
            &format!("{error:#}"),
            "Check `url`: it is an OAI-PMH endpoint, or a IIIF collection or manifest.",
        ),
        Ok(Crop { items, held, .. }) if items.is_empty() && held.records.is_empty() => {
            report.warn("It lists no record.", "Check `url`, and any `set`.")
        }
        Ok(Crop { items, held, .. }) => {
            fields::check_held(&source.config().name, &held, report);
            let Some(first) = items.first() else { return };
            let with_pictures = items.iter().filter(|item| item.has_picture()).count();
            let (count, title) = (items.len(), &first.title);
            report.ok(&format!("It can be harvested. Of its first {count} records, {with_pictures} have a picture. One is \"{title}\"."));
            fields::check(&items, report);
        }
    }
}
