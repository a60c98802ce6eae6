//! The allow-list: every field of an object that is read at all.

use std::collections::BTreeMap;

use crate::plan::{Mapping, Record, Standing};
use crate::roles::Role;
use crate::sources::repository::Repository;
use crate::{AltText, Field, Item, Media, Query};

pub const TITLE: &str = "title";
pub const MAKER: &str = "objectProductionPerson";
pub const MANUFACTURER: &str = "objectProductionOrganization";
pub const DATE: &str = "dateDisplayDate";
pub const NUMBER: &str = "objectNumber";
pub const OBJECT_NAME: &str = "objectName";
pub const SUBJECTS: &str = "contentConcept";
pub const DEPARTMENT: &str = "responsibleDepartment";
pub const CREDIT_LINE: &str = "creditLine";
pub const EXHIBITION: &str = "exhibition";
const ROLES: &str = "objectProductionPersonRole";
const RIGHTS: &str = "rights";
/// Where an object's title comes from, best first.
const TITLES: [&str; 3] = [TITLE, OBJECT_NAME, NUMBER];

/// A place in `collectionobjects_common`, as NXQL spells it.
#[derive(Clone, Copy)]
pub enum Path {
    Text(&'static str),
    /// Holds a term's refName, `urn:cspace:…:item:name(id)'What people read'`.
    Term(&'static str),
    /// One or the other, by the tenant's profile.
    Either(&'static str),
}

impl Path {
    pub fn text(self) -> &'static str {
        match self {
            Self::Text(path) | Self::Term(path) | Self::Either(path) => path,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Searched {
    /// Few are, since REST adds a clause for every word and its URL has a limit.
    Always,
    ByGateway,
    Never,
}

pub struct Allowed {
    pub name: &'static str,
    pub label: &'static str,
    pub searched: Searched,
    /// None, for a field that comes from related records or from several paths together.
    pub paths: &'static [Path],
}

const fn allow(
    name: &'static str,
    label: &'static str,
    searched: Searched,
    paths: &'static [Path],
) -> Allowed {
    Allowed { name, label, searched, paths }
}

#[rustfmt::skip]
pub const ALLOWED: &[Allowed] = {
    use Path::{Either, Term, Text};
    use Searched::{Always, ByGateway, Never};
    &[
        allow(TITLE, "Title", Always, &[Text("titleGroupList/*/title")]),
        allow(MAKER, "Maker", Always, &[Either("objectProductionPersonGroupList/*/objectProductionPerson")]),
        allow(ROLES, "Maker's role", Never, &[]),
        allow(MANUFACTURER, "Manufacturer", Always, &[
            Either("objectProductionOrganizationGroupList/*/objectProductionOrganization"),
        ]),
        allow(DATE, "Date", ByGateway, &[Text("objectProductionDateGroupList/*/dateDisplayDate")]),
        allow(NUMBER, "Object number", Always, &[Text("objectNumber")]),
        allow(OBJECT_NAME, "Object name", Always, &[
            Either("objectNameList/*/objectName"),
            Term("objectNameList/*/objectNameControlled"),
        ]),
        allow("briefDescription", "Description", Always, &[Text("briefDescriptions/*")]),
        allow("material", "Material", Always, &[
            Either("materialGroupList/*/material"),
            Term("materialGroupList/*/materialControlled"),
        ]),
        allow("technique", "Technique", ByGateway, &[Either("techniqueGroupList/*/technique")]),
        allow("objectProductionPlace", "Place", ByGateway, &[
            Either("objectProductionPlaceGroupList/*/objectProductionPlace"),
        ]),
        allow("objectProductionPeople", "Culture", ByGateway, &[
            Either("objectProductionPeopleGroupList/*/objectProductionPeople"),
        ]),
        allow("dimensionSummary", "Dimensions", Never, &[Text("measuredPartGroupList/*/dimensionSummary")]),
        allow("color", "Colour", ByGateway, &[Text("colors/*")]),
        allow("contentDescription", "Content", ByGateway, &[Text("contentDescription")]),
        allow(SUBJECTS, "Subjects", Always, &[
            Either("contentConcepts/*"),
            Term("contentPersons/*"),
            Term("contentOrganizations/*"),
            Term("contentEvents/*"),
        ]),
        allow(DEPARTMENT, "Department", ByGateway, &[Text("responsibleDepartments/*")]),
        allow(CREDIT_LINE, "Credit line", Never, &[]),
        allow(EXHIBITION, "Exhibitions", ByGateway, &[]),
        allow(RIGHTS, "Rights", Never, &[
            Term("rightsGroupList/*/standardizedRightStatement"),
            Text("rightsGroupList/*/rightStatement"),
            Text("rightsInGroupList/*/rightReproductionStatement"),
        ]),
    ]
};

/// A part of an object, in REST's XML or the gateway's JSON.
pub trait Part: Copy {
    fn at_path(self, path: &str) -> Vec<Self>;
    fn text(self) -> String;

    fn texts(self, path: &str) -> Vec<String> {
        self.at_path(path).into_iter().map(Self::text).collect()
    }
}

/// What an object's related records add to it.
#[derive(Default)]
pub struct Extras {
    pub credit_lines: Vec<String>,
    pub exhibitions: Vec<String>,
    pub years: Option<[i32; 2]>,
}

pub fn mapping() -> Mapping {
    let jobs: [(Role, &[&str]); 6] = [
        (Role::Title, &TITLES),
        (Role::Maker, &[MAKER, MANUFACTURER]),
        (Role::Date, &[DATE]),
        (Role::Number, &[NUMBER]),
        (Role::Type, &[OBJECT_NAME]),
        (Role::Subjects, &[SUBJECTS]),
    ];
    let named = jobs.map(|(role, names)| (role, names.iter().map(|name| (*name).to_owned()).collect()));
    Mapping {
        named: BTreeMap::from(named),
        also_shown: vec![Role::Title, Role::Maker, Role::Date, Role::Number, Role::Type],
        ..Mapping::default()
    }
}

/// The allow-list, less what the config or a schema hides.
pub fn visible<'a>(source: &'a Repository<'_>) -> impl Iterator<Item = &'static Allowed> + 'a {
    ALLOWED.iter().filter(|field| source.shows(field.name, field.label))
}

pub fn shown(source: &Repository<'_>, name: &str) -> Option<&'static Allowed> {
    ALLOWED.iter().find(|field| field.name == name && source.shows(field.name, field.label))
}

/// What the public sees of the field `name`.
pub fn public_values<'a>(item: &'a Item, name: &str) -> &'a [String] {
    match item.fields.iter().find(|field| field.name == name) {
        Some(field) => &field.values,
        None if name == SUBJECTS => &item.subjects,
        None => &[],
    }
}

pub fn is_in_years(item: &Item, query: &Query) -> bool {
    let overlaps = |[first, last]: [i32; 2]| {
        query.from.is_none_or(|from| from <= last) && query.to.is_none_or(|to| first <= to)
    };
    query.from.or(query.to).is_none() || item.years.is_some_and(overlaps)
}

pub fn record(source: &Repository<'_>, id: &str, common: impl Part, extras: &Extras) -> Record {
    let mut record = Record { id: id.into(), ..Record::default() };
    for allowed in ALLOWED {
        let raw = match allowed.name {
            ROLES if shown(source, MAKER).is_some() => makers_with_roles(common),
            CREDIT_LINE => extras.credit_lines.clone(),
            EXHIBITION => extras.exhibitions.clone(),
            _ => allowed.paths.iter().flat_map(|path| common.texts(path.text())).collect(),
        };
        let mut values: Vec<String> = Vec::new();
        for value in raw.iter().map(|value| as_read(allowed.name, value)) {
            if !value.is_empty() && !values.contains(&value) {
                values.push(value);
            }
        }
        // Here a title is a field like any other, and needs its place on an allow-list.
        let is_unlisted_title = TITLES.contains(&allowed.name)
            && source.standing(allowed.name, allowed.label) == Standing::Unlisted;
        if values.is_empty() || is_unlisted_title {
            continue;
        }
        if allowed.name == RIGHTS && shown(source, RIGHTS).is_some() {
            record.rights.label.clone_from(&values[0]);
        }
        record.fields.push(Field::new(allowed.name, allowed.label, values));
    }
    record.summary.years = extras.years.filter(|_| shown(source, DATE).is_some());
    record
}

pub fn add_picture(source: &Repository<'_>, record: &mut Record, picture: Media, alt_text: &str) {
    if !alt_text.is_empty() && source.shows("altText", "Alt text") {
        record.alt_texts.push(AltText { id: picture.id.clone(), text: crate::tidy(alt_text) });
    }
    record.images.push(picture);
}

fn makers_with_roles(common: impl Part) -> Vec<String> {
    let mut makers = Vec::new();
    for group in common.at_path("objectProductionPersonGroupList/*") {
        let [name, role] = [MAKER, ROLES].map(|field| as_read(field, &group.texts(field).concat()));
        if !name.is_empty() && !role.is_empty() {
            makers.push(format!("{name} ({role})"));
        }
    }
    makers
}

/// A stored value of the field `name`, as people read it.
pub fn as_read(name: &str, value: &str) -> String {
    match value.strip_prefix("urn:cspace:") {
        Some(rest) => {
            rest.split_once(")'").map_or("", |(_, name)| name.strip_suffix('\'').unwrap_or(name)).into()
        }
        None if name == DEPARTMENT => department(value),
        None => value.into(),
    }
}

/// The server stores an option's id, and only its web client knows the label. Most follow from the id.
fn department(id: &str) -> String {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    match id {
        "architecture-design" => "Architecture and Design".into(),
        "media-performance-art" => "Media and Performance Art".into(),
        "paintings-sculpture" => "Paintings and Sculpture".into(),
        "prints-drawings" => "Prints and Drawings".into(),
        _ if id.contains(|c: char| c.is_uppercase() || c == ' ') => id.into(),
        _ => id.split(['-', '_']).map(capitalised).collect::<Vec<_>>().join(" "),
    }
}
