//! Says which fields the public will see.

use vitrine_shared::Item;
use vitrine_shared::lake::Schema;
use vitrine_shared::record::{Gate, Standing};
use vitrine_shared::roles::looks_private;
use vitrine_shared::sources::Source;

use super::report::Report;
use crate::export::quoted;

pub fn check(source: &Source, schema: Option<&Schema>, items: &[Item], report: &Report) {
    let config = &source.config;
    let gate = Gate { hidden: &config.hide_fields, shown: config.show_fields.as_deref(), schema };
    let mut public: Vec<String> = Vec::new();
    let mut doubtful: Vec<String> = Vec::new();
    for field in items.iter().flat_map(|item| &item.fields) {
        let name = quoted(&field.name);
        if public.contains(&name) || gate.standing(&field.name, &field.label) != Standing::Public {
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
