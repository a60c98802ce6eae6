//! Reads an XML record once for each language. A further language's values go in columns such as `Title@cy`.

use vitrine_shared::xml::Tree;

use crate::languages::Languages;
use crate::table::{Prominence, Table};

/// Columns that have no language, whatever the element around them says.
const NEUTRAL: [&str; 7] =
    ["id", "url", "Picture", "Thumbnail", "Object number", "Earliest date", "Latest date"];

/// Elements that tell a reader what their parent is, and are understood in only some languages.
const FOR_THE_READER: [&str; 2] = ["eventType", "role"];

/// One record's values, each after its column's name.
#[derive(Default)]
pub struct Values(Vec<(String, String, Blank)>);

#[derive(Clone, Copy, PartialEq)]
enum Blank {
    IsDropped,
    KeepsItsPlace,
}

impl Values {
    pub fn add(&mut self, name: &str, value: &str) {
        self.0.push((name.to_owned(), value.to_owned(), Blank::IsDropped));
    }

    /// For columns whose values stand side by side, as each maker does beside a role.
    pub fn add_in_place(&mut self, name: &str, value: &str) {
        self.0.push((name.to_owned(), value.to_owned(), Blank::KeepsItsPlace));
    }

    fn of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(own, value, _)| own == name && !value.is_empty()).map(|own| &*own.1)
    }

    fn write(&self, table: &mut Table, ending: &str, is_wanted: impl Fn(&str) -> bool) {
        for (name, value, blank) in self.0.iter().filter(|(name, ..)| is_wanted(name)) {
            let mut column = table.column(name, 0, Prominence::Main);
            if !ending.is_empty() {
                column = table.column(&format!("{name}{ending}"), 0, Prominence::Main);
            }
            match blank {
                Blank::IsDropped => table.push(column, value),
                Blank::KeepsItsPlace => table.push_in_place(column, value),
            }
        }
    }
}

/// `read` is given the record, and the language to prefer if the build has several.
pub fn add_record(
    table: &mut Table,
    record: &Tree,
    languages: Languages,
    read: impl Fn(&Tree, Option<&str>) -> Values,
) {
    let is_neutral = |name: &str| NEUTRAL.contains(&name);
    read(record, None).write(table, "", |name| languages.all().is_empty() || is_neutral(name));
    let mut first = Values::default();
    for (place, tag) in languages.all().iter().enumerate() {
        let mut own_texts = Vec::new();
        let values = read(&Reader { languages, place }.view(record, "", &mut own_texts), Some(tag));
        if place == 0 {
            values.write(table, "", |name| !is_neutral(name));
            first = values;
            continue;
        }
        let mut names: Vec<&str> = values.0.iter().map(|(name, ..)| name.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        own_texts.sort_unstable();
        names.retain(|name| {
            let is_own = |text| own_texts.binary_search(&text).is_ok();
            !is_neutral(name) && (values.of(name).ne(first.of(name)) || values.of(name).any(is_own))
        });
        values.write(table, &format!("@{tag}"), |name| names.contains(&name));
    }
}

/// A reader of one of the languages.
struct Reader<'a> {
    languages: Languages<'a>,
    place: usize,
}

impl Reader<'_> {
    /// The element without what is in other languages. Each that is left says its own, as the config spells it.
    fn view<'t>(&self, element: &'t Tree, inherited: &'t str, own_texts: &mut Vec<&'t str>) -> Tree {
        let written = Some(element.attribute("lang")).filter(|own| !own.is_empty()).unwrap_or(inherited);
        if FOR_THE_READER.iter().any(|name| element.is(name)) {
            return element.clone();
        }
        let place = self.languages.place_of(written);
        let is_anothers = place.is_some_and(|place| place > 0 && place != self.place);
        own_texts.extend(Some(element.text.as_str()).filter(|_| place == Some(self.place)));
        let tag = place.map_or(written, |place| &self.languages.all()[place]);
        let others = element.attributes.iter().filter(|(key, _)| key != "lang").cloned();

        let names_in = |place: usize| {
            let is_in = |child: &&Tree| self.languages.place_of(child.attribute("lang")) == Some(place);
            let mut names: Vec<&str> = element.children.iter().filter(is_in).map(|own| &*own.name).collect();
            names.dedup();
            names
        };
        let (in_own, in_first) = (names_in(self.place), names_in(0));
        let is_replaced = |child: &Tree| match child.attribute("lang") {
            _ if !in_own.contains(&&*child.name) => false,
            // Where none says that it is in the first language, those that say nothing are.
            "" => !in_first.contains(&&*child.name),
            own => self.languages.place_of(own) != Some(self.place),
        };
        let children = element.children.iter().filter(|child| !is_replaced(child));
        Tree {
            name: element.name.clone(),
            attributes: others.chain([("lang".to_owned(), tag.to_owned())]).collect(),
            text: if is_anothers { String::new() } else { element.text.clone() },
            children: children.map(|child| self.view(child, written, own_texts)).collect(),
        }
    }
}

/// The texts in `language`, or else in the language of the first. Preferred ones come first.
pub fn in_language<'a>(mut elements: Vec<&'a Tree>, language: &str) -> Vec<&'a str> {
    elements.retain(|element| !element.text.is_empty());
    elements.sort_by_key(|element| !element.attribute("pref").ends_with("preferred"));
    let tags = elements.iter().map(|element| element.attribute("lang"));
    let wanted = tags.min_by_key(|own| !own.starts_with(language)).unwrap_or_default();
    elements.retain(|element| [wanted, ""].contains(&element.attribute("lang")));
    elements.sort_by_key(|element| element.attribute("lang") != wanted);
    elements.iter().map(|element| element.text.as_str()).collect()
}
