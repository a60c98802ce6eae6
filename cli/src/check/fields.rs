//! Says which fields the public will see.

use vitrine_export::{findings_of_source, quoted};
use vitrine_shared::Item;
use vitrine_shared::plan::HeldBack;
use vitrine_shared::roles::looks_private;

use super::report::Report;

/// Says what the plan held back of the records seen.
pub fn check_held(source: &str, held: &HeldBack, report: &Report) {
    let findings = findings_of_source(source, held);
    findings.notices().for_each(|notice| report.ok(&format!("Of the records seen, {notice}")));
    findings.doubts().for_each(|doubt| {
        report.warn(&format!("Of the records seen, {doubt}"), "Those keys go under [[source]].")
    });
}

pub fn check(items: &[Item], report: &Report) {
    let mut public: Vec<String> = Vec::new();
    let mut doubtful: Vec<String> = Vec::new();
    for field in items.iter().flat_map(|item| &item.fields) {
        let name = quoted(&field.name);
        if public.contains(&name) {
            continue;
        }
        if looks_private(&field.name) || looks_private(&field.label) {
            doubtful.push(name.clone());
        }
        public.push(name);
    }
    if !public.is_empty() {
        report.ok(&format!("In the records seen, these fields will be public: {}.", public.join(", ")));
    }
    if !doubtful.is_empty() {
        let names = doubtful.join(", ");
        report.warn(
            &format!("These public fields look private: {names}."),
            &format!("To keep them from visitors, add to hide_fields: [{names}]"),
        );
    }
}
