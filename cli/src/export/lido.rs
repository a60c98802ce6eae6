//! LIDO 1.0 and 1.1, bare or inside a wrapper such as OAI-PMH.

use anyhow::{Result, anyhow};
use vitrine_shared::xml::Tree;

use super::table::Table;

/// A column, and the path of its values in a record.
const COLUMNS: &[(&str, &str)] = &[
    ("Object number", "repositorySet workID"),
    ("Title", "titleSet appellationValue"),
    ("Type", "objectWorkType term"),
    ("Category", "classificationWrap term"),
    ("Description", "objectDescriptionSet descriptiveNoteValue"),
    ("Dimensions", "displayObjectMeasurements"),
    ("Inscription", "inscriptionTranscription"),
    ("Subjects", "subjectConcept term"),
    ("Subjects", "subjectActor appellationValue"),
    ("Subjects", "subjectPlace appellationValue"),
    ("Credit line", "rightsWorkSet creditLine"),
];

/// The same for the event that made the object. Other events, such as its purchase, have dates and
/// actors too, which are not its date and maker. Of paths in one entry, the first with values counts.
const MAKING_COLUMNS: &[(&str, &[&str])] = &[
    ("Medium", &["displayMaterialsTech", "termMaterialsTech term"]),
    ("Place", &["displayPlace", "eventPlace appellationValue"]),
    ("Culture", &["culture term"]),
];

/// LIDO's identifiers for creation and production, and the words for them.
const MAKING_EVENTS: &[&str] =
    &["lido00012", "lido00007", "creation", "production", "herstellung", "vervaardiging", "création"];

pub fn read(text: &str, language: &str) -> Result<Table> {
    let document = Tree::parse_export(text).map_err(|error| anyhow!(error.detail))?;
    let records = if document.is("lido") { vec![&document] } else { document.all("lido") };
    let mut table = Table::default();
    for (record, number) in records.into_iter().zip(1..) {
        table.start_row(number);
        add_record(record, language, &mut |name, values| {
            values.iter().for_each(|value| table.push_named(name, value))
        });
    }
    Ok(table)
}

fn add_record(record: &Tree, language: &str, add: &mut dyn FnMut(&str, &[&str])) {
    let texts = |element, path: &str| in_language(Tree::at(element, path), language);
    let first_of = |element, paths: &[&str]| {
        paths.iter().map(|path| texts(element, path)).find(|values| !values.is_empty()).unwrap_or_default()
    };
    // Some exporters give every record the same lidoRecID.
    add("id", first_of(record, &["recordWrap recordID", "lidoRecID"]).get(..1).unwrap_or_default());
    COLUMNS.iter().for_each(|(name, path)| add(name, &texts(record, path)));
    add("url", first_of(record, &["recordInfoLink", "objectPublishedID"]).get(..1).unwrap_or_default());

    for event in record.at("eventSet event").into_iter().filter(|event| is_making(event)) {
        for actor in event.all("eventActor") {
            add(
                "Maker",
                first_of(actor, &["nameActorSet appellationValue", "displayActorInRole"])
                    .get(..1)
                    .unwrap_or_default(),
            );
        }
        let mut span = vec![event.text_at("eventDate earliestDate"), event.text_at("eventDate latestDate")];
        span.retain(|year| !year.is_empty());
        span.dedup();
        add("Date", &[texts(event, "eventDate displayDate").first().copied().unwrap_or(&span.join(" – "))]);
        MAKING_COLUMNS.iter().for_each(|(name, paths)| add(name, &first_of(event, paths)));
    }
    for resource in record.all("resourceSet") {
        // Browsers do not show TIFF, and a IIIF address is not itself a picture.
        let is_showable = |link: &&Tree| {
            let described = [link.text.as_str(), link.attribute("label"), link.attribute("formatResource")]
                .concat()
                .to_lowercase();
            !link.text.is_empty()
                && !described.contains(".tif")
                && !described.ends_with("tiff")
                && link.attribute("label") != "iiif"
        };
        add(
            "Picture",
            &resource
                .all("linkResource")
                .into_iter()
                .filter(is_showable)
                .take(1)
                .map(|link| link.text.as_str())
                .collect::<Vec<_>>(),
        );
    }
}

fn is_making(event: &Tree) -> bool {
    let names = [event.at("eventType conceptID"), event.at("eventType term")].concat();
    names.iter().any(|name| MAKING_EVENTS.iter().any(|making| name.text.to_lowercase().ends_with(making)))
}

/// The texts in `language`, or else in the language of the first. Preferred ones come first.
fn in_language<'a>(mut elements: Vec<&'a Tree>, language: &str) -> Vec<&'a str> {
    elements.retain(|element| !element.text.is_empty());
    elements.sort_by_key(|element| !element.attribute("pref").ends_with("preferred"));
    let wanted = elements
        .iter()
        .map(|element| element.attribute("lang"))
        .min_by_key(|own| !own.starts_with(language))
        .unwrap_or_default();
    elements
        .iter()
        .filter(|element| [wanted, ""].contains(&element.attribute("lang")))
        .map(|element| element.text.as_str())
        .collect()
}
