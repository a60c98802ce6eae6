//! Which parts of an item the name before a colon stands for.

use crate::format::slot;
use crate::read::Reader;

/// `name` is folded and has no spaces. `hidden` are the names of fields that may not be asked for.
pub fn slots_named(reader: &Reader, name: &str, hidden: &[String]) -> Vec<u32> {
    let Some(slotted) = reader.root.wording.slotted_fields.as_ref().filter(|_| !name.is_empty()) else {
        return Vec::new();
    };
    let is_it = |text: &str| reader.alphabet().words(text).concat() == name;
    let job_slot = |job: &str| slot::JOBS.iter().position(|own| *own == job);
    let mut slots = Vec::from_iter(job_slot(name));
    for view in &reader.root.views {
        let facets = || view.facets.iter().filter(|facet| is_it(&facet.name) || is_it(&facet.label));
        slots.extend(facets().filter_map(|facet| job_slot(&facet.name)));
        for field in &view.fields {
            let is_named =
                is_it(&field.name) || is_it(&field.label) || facets().any(|facet| facet.label == field.label);
            let own = slotted
                .iter()
                .position(|own| *own == field.name)
                .filter(|_| is_named && !hidden.contains(&field.name));
            slots.extend(own.map(|at| slot::JOBS.len() + at));
        }
    }
    if slots.is_empty() {
        let other_names = reader.opened.languages.iter().flat_map(|language| language.typed("jobs"));
        slots.extend(other_names.filter_map(|pair| job_slot(pair.strip_prefix(name)?.strip_prefix('=')?)));
    }
    slots.into_iter().map(|slot| slot as u32).collect()
}
