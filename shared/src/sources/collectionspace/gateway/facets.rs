//! The facets of CollectionSpace's own public browser.

use crate::sources::collectionspace::fields;
use crate::sources::repository::Repository;
use crate::{Facet, FacetValue, Item, Query};

pub struct Offered {
    pub name: &'static str,
    pub label: &'static str,
    /// The field of the allow-list that it shows.
    pub shows: &'static str,
    /// Its field in the index.
    pub indexed: &'static str,
}

const fn offer(
    name: &'static str,
    label: &'static str,
    shows: &'static str,
    indexed: &'static str,
) -> Offered {
    Offered { name, label, shows, indexed }
}

pub const TYPE: &str = "type";

#[rustfmt::skip]
const OFFERED: &[Offered] = &[
    offer(TYPE, "Type", fields::OBJECT_NAME, "collectionspace_denorm:objectNameList.objectName"),
    offer("maker", "Maker", fields::MAKER,
        "collectionobjects_common:objectProductionPersonGroupList.objectProductionPerson.displayName"),
    offer("material", "Material", "material", "collectionspace_denorm:materialGroupList.material"),
    offer("technique", "Technique", "technique", "collectionobjects_common:techniqueGroupList.technique"),
    offer("place", "Place", "objectProductionPlace",
        "collectionobjects_common:objectProductionPlaceGroupList.objectProductionPlace"),
    offer("subjects", "Subjects", fields::SUBJECTS, "collectionspace_denorm:contentSubjectList.subject"),
    offer("department", "Department", fields::DEPARTMENT, "collectionobjects_common:responsibleDepartments"),
    offer("culture", "Culture", "objectProductionPeople",
        "collectionobjects_common:objectProductionPeopleGroupList.objectProductionPeople"),
    offer("colour", "Colour", "color", "collectionobjects_common:colors"),
    offer("manufacturer", "Manufacturer", fields::MANUFACTURER,
        "collectionobjects_common:objectProductionOrganizationGroupList.objectProductionOrganization.displayName"),
    offer("exhibition", "Exhibition", fields::EXHIBITION, "collectionspace_denorm:exhibition.title"),
];

/// How many of a facet's values to count, if any.
pub type Wanted<'a> = &'a dyn Fn(&Offered) -> Option<usize>;

pub fn offered(source: &Repository<'_>) -> Vec<&'static Offered> {
    OFFERED.iter().filter(|facet| fields::shown(source, facet.shows).is_some()).collect()
}

impl Offered {
    pub fn chosen<'a>(&self, query: &'a Query) -> Vec<&'a String> {
        query.filters.iter().filter(|(name, _)| name == self.name).map(|(_, value)| value).collect()
    }

    pub fn values<'a>(&self, item: &'a Item) -> &'a [String] {
        fields::public_values(item, self.shows)
    }

    /// Whether the item shows one of the values chosen, if any are.
    pub fn admits(&self, query: &Query, item: &Item) -> bool {
        let chosen = self.chosen(query);
        chosen.is_empty() || self.values(item).iter().any(|value| chosen.contains(&value))
    }

    /// The `most` commonest. Two terms may read the same, so a value may be counted more than once.
    pub fn of_counts(&self, counts: impl Iterator<Item = (String, u32)>, most: usize) -> Facet {
        let mut sums = std::collections::BTreeMap::<String, u32>::new();
        for (value, count) in counts {
            let sum = sums.entry(value).or_default();
            *sum = sum.saturating_add(count);
        }
        let mut values: Vec<FacetValue> =
            sums.into_iter().map(|(value, count)| FacetValue { value, count }).collect();
        values.sort_by_key(|value| std::cmp::Reverse(value.count));
        let more = values.len() > most;
        values.truncate(most);
        Facet { name: self.name.into(), label: self.label.into(), values, more }
    }
}
