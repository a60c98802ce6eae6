//! MODS, whose meaning lies in its attributes.

use anyhow::Result;
use vitrine_shared::xml::Tree;

use crate::table::{Prominence, Table};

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

pub fn read(records: &[&Tree]) -> Result<Table> {
    let mut table = Table::default();
    for (record, number) in records.iter().zip(1..) {
        add_cells(&mut table, record);
        table.end_row(number)?;
    }
    Ok(table)
}

pub fn add_cells(table: &mut Table, record: &Tree) {
    // A related item has a title, names and dates too, which are not this record's.
    let own = record.children.iter().filter(|child| !child.is("relatedItem")).cloned().collect();
    add_record(table, &Tree { children: own, ..Tree::default() });
}

fn add_record(table: &mut Table, record: &Tree) {
    let children = |name: &'static str| record.children.iter().filter(move |child| child.is(name));
    for (name, path) in COLUMNS {
        record.at(path).iter().for_each(|element| table.push_named(name, &element.text));
    }
    if let Some(title) = children("titleInfo").min_by_key(|title| !title.attribute("type").is_empty()) {
        let main = format!("{} {}", title.text_at("nonSort"), title.text_at("title"));
        let parts = [main.trim(), title.text_at("subTitle")];
        table.push_named("Title", parts.join(": ").trim_end_matches(": "));
    }
    let types = Some(record.all("genre")).filter(|genres| !genres.is_empty());
    for kind in types.unwrap_or_else(|| record.all("typeOfResource")) {
        table.push_named("Type", &kind.text);
    }
    children("name").for_each(|name| add_name(table, name));
    for identifier in children("identifier") {
        let is_address = identifier.text.contains("://");
        table.push_named(if is_address { "url" } else { "Object number" }, &identifier.text);
    }
    for url in record.at("location url") {
        let column = match url.attribute("access") {
            "preview" => "Thumbnail",
            "raw object" => "Picture",
            _ => "url",
        };
        table.push_named(column, &url.text);
    }
    table.push_named(
        "Place",
        record
            .at("originInfo placeTerm")
            .iter()
            .rfind(|term| term.attribute("type") != "code")
            .map_or("", |term| &term.text),
    );
    table.push_named("Date", &date(record));
}

fn add_name(table: &mut Table, name: &Tree) {
    let mut parts = name.all("namePart");
    parts.retain(|part| part.attribute("type") != "date");
    parts.sort_by_key(|part| part.attribute("type") != "given");
    let parts: Vec<&str> = parts.iter().map(|part| part.text.as_str()).collect();
    let roles = name.all("roleTerm");
    let role = roles.iter().min_by_key(|role| role.attribute("type") == "code").map_or("", |role| &role.text);
    for (column, value) in
        [("Maker", parts.join(" ").as_str()), ("Maker role", if role == "dnr" { "donor" } else { role })]
    {
        let column = table.column(column, 0, Prominence::Main);
        table.push_in_place(column, value);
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
