//! LIDO 1.0 and 1.1, bare or inside a wrapper such as OAI-PMH.

use anyhow::Result;
use vitrine_shared::xml::Tree;

use super::translated::{self, Values, in_language};
use crate::languages::Languages;
use crate::table::Table;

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
    ("Rights", "rightsResource rightsType term"),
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

/// Columns whose values stand side by side, one for each maker.
const OF_EACH_MAKER: [&str; 3] = ["Maker", "Maker role", "Maker qualifier"];

pub fn read(records: &[&Tree], language: &str, languages: Languages) -> Result<Table> {
    let mut table = Table::default();
    for (record, number) in records.iter().zip(1..) {
        add_cells(&mut table, record, language, languages);
        table.end_row(number)?;
    }
    Ok(table)
}

pub fn add_cells(table: &mut Table, record: &Tree, language: &str, languages: Languages) {
    translated::add_record(table, record, languages, |record, wanted| {
        let mut all = Values::default();
        add_record(record, wanted.unwrap_or(language), &mut |name, values| {
            if OF_EACH_MAKER.contains(&name) {
                all.add_in_place(name, values.first().unwrap_or(&""));
            } else {
                values.iter().for_each(|value| all.add(name, value));
            }
        });
        all
    });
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
            add("Maker", &first_of(actor, &["nameActorSet appellationValue", "displayActorInRole"]));
            add("Maker role", &texts(actor, "roleActor term"));
            add(
                "Maker qualifier",
                &first_of(actor, &["attributionQualifierActor term", "attributionQualifierActor"]),
            );
        }
        add("Earliest date", &[event.text_at("eventDate earliestDate")]);
        add("Latest date", &[event.text_at("eventDate latestDate")]);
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
