//! The allow-list: every field of an object that may be shown, and which of them are searched.

use super::display_name;
use crate::sources::Repository;
use crate::{Field, Item};

pub struct Allowed {
    /// In `collectionobjects_common`, as NXQL spells it.
    pub path: &'static str,
    pub name: &'static str,
    pub label: &'static str,
    /// Few are, since each adds a clause for every word and the URL has a limit.
    pub is_searched: bool,
}

const fn allow(path: &'static str, name: &'static str, label: &'static str, is_searched: bool) -> Allowed {
    Allowed { path, name, label, is_searched }
}

const ALLOWED: &[Allowed] = &[
    allow("titleGroupList/*/title", "title", "Title", true),
    allow(
        "objectProductionPersonGroupList/*/objectProductionPerson",
        "objectProductionPerson",
        "Maker",
        true,
    ),
    allow(
        "objectProductionOrganizationGroupList/*/objectProductionOrganization",
        "objectProductionOrganization",
        "Manufacturer",
        true,
    ),
    allow("objectProductionDateGroupList/*/dateDisplayDate", "dateDisplayDate", "Date", false),
    allow("objectNumber", "objectNumber", "Object number", true),
    allow("objectNameList/*/objectName", "objectName", "Object name", true),
    allow("briefDescriptions/*", "briefDescription", "Description", true),
    allow("materialGroupList/*/material", "material", "Material", true),
    allow("techniqueGroupList/*/technique", "technique", "Technique", false),
    allow("objectProductionPlaceGroupList/*/objectProductionPlace", "objectProductionPlace", "Place", false),
    allow(
        "objectProductionPeopleGroupList/*/objectProductionPeople",
        "objectProductionPeople",
        "Culture",
        false,
    ),
    allow("measuredPartGroupList/*/dimensionSummary", "dimensionSummary", "Dimensions", false),
    allow("colors/*", "color", "Colour", false),
    allow("contentDescription", "contentDescription", "Content", false),
    allow("contentConcepts/*", "contentConcept", "Subjects", true),
    allow("responsibleDepartments/*", "responsibleDepartment", "Department", false),
];

/// The allow-list, less what the config or a schema hides.
pub fn visible<'a>(source: &'a Repository<'_>) -> impl Iterator<Item = &'static Allowed> + 'a {
    ALLOWED.iter().filter(|field| source.shows(field.name, field.label))
}

pub fn shown(source: &Repository<'_>, name: &str) -> Option<&'static Allowed> {
    visible(source).find(|field| field.name == name)
}

/// `values` gives the raw values at a path.
pub fn item<'a>(source: &Repository<'_>, id: &str, values: impl Fn(&str) -> Vec<&'a str>) -> Item {
    let field = |allowed: &Allowed| {
        let values = values(allowed.path).into_iter().map(display_name).filter(|value| !value.is_empty());
        Field::new(allowed.name, allowed.label, values.map(String::from).collect())
    };
    let mut fields: Vec<Field> =
        visible(source).map(field).filter(|field| !field.values.is_empty()).collect();
    let first =
        |name: &str| fields.iter().find(|field| field.name == name).map(|field| field.values[0].clone());
    let (title, item_type) =
        (["title", "objectName", "objectNumber"].into_iter().find_map(first), first("objectName"));
    let subjects = fields
        .extract_if(.., |field| field.name == "contentConcept")
        .flat_map(|field| field.values)
        .collect();
    Item {
        id: id.into(),
        reference: source.reference(id, &[]),
        title: title.unwrap_or_default(),
        item_type: item_type.unwrap_or_default(),
        subjects,
        fields,
        ..Item::default()
    }
}
