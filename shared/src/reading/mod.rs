//! How a record reads: what stands where, and where its links lead. The widget and the pages both draw this.
//!
//! The widget downloads this code, so it does without sorting, hashing and Unicode's tables of case.

mod actions;
mod addresses;
mod fields;
mod languages;
mod loosening;
mod measures;
mod pictures;
mod reuse;

pub use actions::Placeholder;
pub use addresses::{Piece, is_web_address, pieces};
pub use languages::{further_language, is_same_language, primary_subtag};
#[cfg(feature = "sources")]
pub(crate) use loosening::is_of_matches;
pub use loosening::{Saying, heading_of_offered, note_on_matches};
pub use pictures::{Picture, pictures, preview};
pub use reuse::{Download, citation, downloads};

use crate::{About, Item, names};

/// Facets that no field stands behind.
const OWN_FACETS: [&str; 5] = ["type", "maker", "subjects", "rights", "source"];

#[non_exhaustive]
pub struct Reading<'a> {
    pub makers: Vec<Value>,
    /// Paragraphs.
    pub prose: Vec<&'a str>,
    /// The language of each, as for a [`Row`].
    pub prose_langs: Vec<&'a str>,
    pub groups: Vec<Group<'a>>,
    pub subjects: Vec<Value>,
    pub related: Vec<Value>,
}

#[non_exhaustive]
pub struct Group<'a> {
    /// Empty for none.
    pub heading: &'a str,
    pub rows: Vec<Row<'a>>,
}

#[non_exhaustive]
pub struct Row<'a> {
    pub label: Label<'a>,
    pub values: Vec<Value>,
    /// The language of its values, and of a [`Label::Text`]. Each is empty if it is that of the rest.
    pub lang: &'a str,
    pub label_lang: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Label<'a> {
    /// The key of one of the widget's own strings.
    Key(&'static str),
    /// The collection's own words.
    Text(&'a str),
}

impl<'a> Label<'a> {
    /// `say` gives the string that has a key.
    pub fn text<T: From<&'a str>>(self, say: impl FnOnce(&'static str) -> T) -> T {
        match self {
            Self::Key(key) => say(key),
            Self::Text(text) => text.into(),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    pub text: String,
    pub link: Option<Link>,
}

#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link {
    /// To a new search that has only this parameter.
    Search { param: String, value: String },
    /// To the record with this `ref`.
    Record(String),
    /// To the terms on which the record's pictures may be used.
    Rights(String),
}

impl<'a> Reading<'a> {
    /// `about` says which values can lead to a filter.
    pub fn of(item: &'a Item, about: &About) -> Self {
        let fields::Sorted { makers, prose, prose_langs, fields } = fields::sort(item);
        let maker = |maker: &fields::Maker| Value {
            text: maker.in_full.into(),
            link: Some(search_for(names::without_biography(maker.name), "maker", about)),
        };
        Self {
            makers: makers.iter().map(maker).collect(),
            prose,
            prose_langs,
            groups: groups(item, fields, about),
            subjects: values(&item.subjects, Some("subjects"), about),
            related: related(item, about),
        }
    }
}

/// What the collection calls one of the facets that the widget has a word for, if it has been relabelled.
pub fn owners_label<'a>(name: &str, about: &'a About) -> Option<&'a str> {
    let usual = if name == "source" { "collection" } else { name };
    let facet = about.facets.iter().find(|facet| facet.name == name)?;
    (!facet.label.eq_ignore_ascii_case(usual)).then_some(&facet.label)
}

/// To the filter by this value, or else to a search for it.
fn search_for(value: &str, facet: &str, about: &About) -> Link {
    let (param, value) = if about.facets.iter().any(|offered| offered.name == facet) {
        (["f.", facet].concat(), value.into())
    } else if facet == "type" && about.types.iter().any(|offered| offered == value) {
        ("type".into(), value.into())
    } else {
        let words: String =
            value.chars().map(|c| if matches!(c, '"' | '“' | '”') { ' ' } else { c }).collect();
        ("q".into(), if value.contains(' ') { ["\"", &words, "\""].concat() } else { words })
    };
    Link::Search { param, value }
}

/// A search that is one phrase, for a sentence that puts quotation marks of its own round it.
pub fn without_outer_quotes(words: &str) -> &str {
    let inside = words.strip_prefix(['"', '“']).and_then(|rest| rest.strip_suffix(['"', '”']));
    inside.filter(|inside| !inside.contains(['"', '“', '”'])).unwrap_or(words)
}

fn values(texts: &[String], facet: Option<&str>, about: &About) -> Vec<Value> {
    let value =
        |text: &String| Value { text: text.clone(), link: facet.map(|facet| search_for(text, facet, about)) };
    texts.iter().map(value).collect()
}

/// The type comes first, and the rights last.
fn groups<'a>(item: &'a Item, fields: Vec<fields::Shown<'a>>, about: &About) -> Vec<Group<'a>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut add = |heading: &'a str, label: Label<'a>, values: Vec<Value>, lang, label_lang| {
        let row = Row { label, values, lang, label_lang };
        match groups.last_mut().filter(|last| last.heading == heading) {
            Some(last) => last.rows.push(row),
            None => groups.push(Group { heading, rows: vec![row] }),
        }
    };
    if !item.all_types().is_empty() {
        add(
            "",
            Label::Key("type"),
            values(item.all_types(), Some("type"), about),
            &*item.langs.item_type,
            "",
        );
    }
    for fields::Shown { field, unit } in fields {
        let facet = about
            .facets
            .iter()
            .find(|facet| facet.label == field.label && !OWN_FACETS.contains(&facet.name.as_str()));
        let mut values = values(&field.values, facet.map(|facet| facet.name.as_str()), about);
        if let Some(unit) = unit {
            values.iter_mut().for_each(|value| value.text = [&value.text, " ", unit].concat());
        }
        add(&field.group, Label::Text(&field.label), values, &field.lang, &field.label_lang);
    }
    if let Some(rights) = &item.rights {
        let text = if rights.label.is_empty() { &rights.url } else { &rights.label };
        let link = is_web_address(&rights.url).then(|| Link::Rights(rights.url.clone()));
        add("", Label::Key("rights"), vec![Value { text: text.clone(), link }], "", "");
    }
    groups
}

fn related(item: &Item, about: &About) -> Vec<Value> {
    let mut values = Vec::new();
    for other in item.related.iter().filter(|other| !other.title.is_empty()) {
        let link = match item.related_refs.iter().find(|own| own.id == other.id) {
            Some(openable) => Link::Record(openable.reference.clone()),
            None => search_for(&other.title, "", about),
        };
        let colon = if other.relation.is_empty() { "" } else { ": " };
        values.push(Value { text: [&other.relation, colon, &other.title].concat(), link: Some(link) });
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FacetName, Field};

    fn item(fields: &[(&str, &str)]) -> Item {
        let field = |(label, value): &(&str, &str)| Field::new(label, label, vec![value.to_string()]);
        Item {
            title: "Jug".into(),
            maker: "Ada Fenwick".into(),
            date: "1850".into(),
            fields: fields.iter().map(field).collect(),
            ..Item::default()
        }
    }

    fn rows(fields: &[(&str, &str)]) -> Vec<String> {
        let item = item(fields);
        let reading = Reading::of(&item, &About::default());
        let row = |row: &Row| format!("{}: {}", row.label.text(|key| key), row.values[0].text);
        reading.groups.iter().flat_map(|group| &group.rows).map(row).collect()
    }

    #[test]
    fn the_medium_comes_first_the_number_last_and_nothing_twice() {
        let fields = [
            ("Number", "1.2"),
            ("Donor", "Ada Fenwick"),
            ("Name", "Jug"),
            ("Made", "1850"),
            ("Artist", "Ada Fenwick (1801–1870)"),
            ("Mark", "AF"),
            ("MATÉRIAU", "Clay"),
            ("Description", "Tall.\n\nBlue."),
        ];
        assert_eq!(rows(&fields), ["MATÉRIAU: Clay", "Mark: AF", "Donor: Ada Fenwick", "Number: 1.2"]);
        let item = item(&fields);
        let reading = Reading::of(&item, &About::default());
        assert_eq!(
            (&*reading.makers[0].text, reading.prose),
            ("Ada Fenwick (1801–1870)", vec!["Tall.", "Blue."])
        );
    }

    #[test]
    fn a_relabelled_field_keeps_its_place_and_each_text_its_language() {
        let field = |name, label, lang: &str| Field {
            lang: lang.into(),
            ..Field::new(name, label, vec!["x".into()])
        };
        let fields =
            vec![field("mark", "Marc", "en"), field("dimensions", "Maint", ""), field("text", "الوصف", "en")];
        let item = Item { fields, ..Item::default() };
        let reading = Reading::of(&item, &About::default());
        let rows =
            Vec::from_iter(reading.groups[0].rows.iter().map(|row| (row.label.text(|key| key), row.lang)));
        assert_eq!((rows, reading.prose_langs), (vec![("Maint", ""), ("Marc", "en")], vec!["en"]));
    }

    #[test]
    fn a_bare_measure_gets_its_unit_or_gives_way_to_the_dimensions() {
        let bare = [("Height", "39"), ("Width", "41.5"), ("Units", "mm")];
        assert_eq!(rows(&bare), ["Height: 39 mm", "Width: 41.5 mm"]);
        let beside = |dimensions| rows(&[&bare[..], &[("Dimensions", dimensions)]].concat());
        assert_eq!(beside("support: 39 x 41.5 mm"), ["Dimensions: support: 39 x 41.5 mm"]);
        assert_eq!(beside("frame: 390 x 41.5 mm"), ["Height: 39 mm", "Dimensions: frame: 390 x 41.5 mm"]);
        assert_eq!(
            rows(&[("Height", "39 cm"), ("Unit", "2nd Fusiliers")]),
            ["Height: 39 cm", "Unit: 2nd Fusiliers"]
        );
    }

    #[test]
    fn a_value_leads_to_its_filter_or_else_to_a_search() {
        let about = About {
            facets: vec![FacetName { name: "maker".into(), label: "Maker".into() }],
            ..About::default()
        };
        let search = |param: &str, value: &str| Link::Search { param: param.into(), value: value.into() };
        assert_eq!(search_for("Ada Fenwick", "maker", &about), search("f.maker", "Ada Fenwick"));
        assert_eq!(search_for("Tea, \"green\"", "subjects", &about), search("q", "\"Tea,  green \""));
    }
}
