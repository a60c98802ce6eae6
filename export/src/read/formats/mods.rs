//! MODS, whose meaning lies in its attributes.

use anyhow::Result;
use vitrine_shared::xml::Tree;

use super::translated::{self, Values, in_language};
use crate::languages::Languages;
use crate::table::Table;

/// A column, and the path of its values in a record. A note is left out, since it may be for staff.
const COLUMNS: &[(&str, &str)] = &[
    ("id", "recordInfo recordIdentifier"),
    ("Description", "abstract"),
    ("Dimensions", "physicalDescription extent"),
    ("Medium", "physicalDescription form"),
    ("Publisher", "originInfo publisher"),
    ("Subjects", "subject topic"),
    ("Subjects", "subject geographic"),
    ("Subjects", "subject namePart"),
    ("Rights", "accessCondition"),
];

pub fn read(records: &[&Tree], languages: Languages) -> Result<Table> {
    let mut table = Table::default();
    for (record, number) in records.iter().zip(1..) {
        add_cells(&mut table, record, languages);
        table.end_row(number)?;
    }
    Ok(table)
}

pub fn add_cells(table: &mut Table, record: &Tree, languages: Languages) {
    // A related item has a title, names and dates too, which are not this record's.
    let own = record.children.iter().filter(|child| !child.is("relatedItem")).cloned().collect();
    let record = Tree { children: own, attributes: record.attributes.clone(), ..Tree::default() };
    translated::add_record(table, &record, languages, values_of);
}

fn values_of(record: &Tree, language: Option<&str>) -> Values {
    let mut values = Values::default();
    let texts = |path: &str| match language {
        Some(language) => in_language(record.at(path), language),
        None => record.at(path).iter().map(|element| element.text.as_str()).collect(),
    };
    let children = |name: &'static str| record.children.iter().filter(move |child| child.is(name));
    for (name, path) in COLUMNS {
        texts(path).iter().for_each(|text| values.add(name, text));
    }
    let is_foreign =
        |info: &Tree| info.all("title").iter().all(|own| Some(own.attribute("lang")) != language);
    let titles = children("titleInfo").filter(|info| !info.text_at("title").is_empty());
    if let Some(title) = titles.min_by_key(|info| (is_foreign(info), !info.attribute("type").is_empty())) {
        let main = format!("{} {}", title.text_at("nonSort"), title.text_at("title"));
        let parts = [main.trim(), title.text_at("subTitle")];
        values.add("Title", parts.join(": ").trim_end_matches(": "));
    }
    for kind in texts(if record.all("genre").is_empty() { "typeOfResource" } else { "genre" }) {
        values.add("Type", kind);
    }
    children("name").for_each(|name| add_name(&mut values, name));
    for identifier in children("identifier") {
        let is_address = identifier.text.contains("://");
        values.add(if is_address { "url" } else { "Object number" }, &identifier.text);
    }
    for url in record.at("location url") {
        let column = match url.attribute("access") {
            "preview" => "Thumbnail",
            "raw object" => "Picture",
            _ => "url",
        };
        values.add(column, &url.text);
    }
    values.add(
        "Place",
        record
            .at("originInfo placeTerm")
            .iter()
            .rfind(|term| term.attribute("type") != "code")
            .map_or("", |term| &term.text),
    );
    values.add("Date", &date(record));
    values
}

fn add_name(values: &mut Values, name: &Tree) {
    let mut parts = name.all("namePart");
    parts.retain(|part| part.attribute("type") != "date" && !part.text.is_empty());
    parts.sort_by_key(|part| part.attribute("type") != "given");
    let parts: Vec<&str> = parts.iter().map(|part| part.text.as_str()).collect();
    let roles = name.all("roleTerm");
    let role = roles.iter().min_by_key(|role| role.attribute("type") == "code").map_or("", |role| &role.text);
    for (column, value) in
        [("Maker", parts.join(" ").as_str()), ("Maker role", if role == "dnr" { "donor" } else { role })]
    {
        values.add_in_place(column, value);
    }
}

fn date(record: &Tree) -> String {
    let kinds = ["dateCreated", "dateIssued", "dateOther", "copyrightDate"];
    let dates = kinds.iter().map(|kind| record.all(kind)).find(|dates| !dates.is_empty()).unwrap_or_default();
    let at = |point: &str| {
        dates.iter().find(|date| date.attribute("point") == point).map(|date| date.text.as_str())
    };
    at("").map_or_else(
        || [at("start"), at("end")].into_iter().flatten().collect::<Vec<_>>().join("–"),
        String::from,
    )
}
