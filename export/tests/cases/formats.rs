//! The shapes that exports come in, and their pictures.

use std::path::Path;

use serde_json::{Map, Value, json};

use crate::archives::{Entry, gzip, tar, workbook, zip};
use crate::support::*;

const TRAP: [&str; 3] = ["Eel trap", "Wenna Trelask", "1894"];

fn summaries(read: &Read) -> Vec<[&str; 3]> {
    read.each(|item| [item.title.as_str(), item.maker.as_str(), item.date.as_str()])
}

/// For each kind of XML: its name, what comes before the records, a record, and what comes after.
const XML: [(&str, &str, &str, &str); 8] = [
    (
        "EMu",
        "<table>",
        r#"<tuple><atom name="TitAccessionNo">1.{id}</atom><atom name="TitMainTitle">Eel trap</atom>
        <table name="CreCreatorRef_tab"><tuple><atom name="NamFullName">Wenna Trelask</atom></tuple></table>
        <atom name="CreDateCreated_tab">1894</atom></tuple>"#,
        "</table>",
    ),
    (
        "Adlib",
        "<adlibXML><recordList>",
        r#"<record priref="{id}"><Title><title>Eel trap</title></Title>
        <Production><creator>Wenna Trelask</creator></Production>
        <Production_date><production.date.start>1894</production.date.start></Production_date></record>"#,
        "</recordList><diagnostic><hits>2</hits></diagnostic></adlibXML>",
    ),
    (
        "CONTENTdm",
        "<metadata>",
        "<record><title>Eel <i>trap</i></title><creator>Wenna Trelask</creator><date>1894</date>\
        <cdmid>{id}</cdmid></record>",
        "</metadata>",
    ),
    (
        "Dublin Core in OAI-PMH",
        "<OAI-PMH><ListRecords>",
        r#"<record><header><identifier>oai:m:{id}</identifier><datestamp>2025-01-0{id}</datestamp></header>
        <metadata><o:dc xmlns:o="urn:o" xmlns:dc="urn:dc"><dc:title>Eel trap</dc:title>
        <dc:creator>Wenna Trelask</dc:creator><dc:date>1894</dc:date></o:dc></metadata></record>"#,
        r#"<record><header status="deleted"><identifier>oai:m:3</identifier></header></record>
        </ListRecords></OAI-PMH>"#,
    ),
    (
        "MODS",
        "<modsCollection>",
        r#"<mods><titleInfo><title>Eel trap</title></titleInfo>
        <relatedItem><titleInfo><title>Baskets</title></titleInfo></relatedItem>
        <name><namePart type="family">Trelask</namePart><namePart type="given">Wenna</namePart></name>
        <name><namePart>Hicks</namePart><role><roleTerm>donor</roleTerm></role></name>
        <originInfo><dateCreated>1894</dateCreated></originInfo><identifier>{id}</identifier></mods>"#,
        "</modsCollection>",
    ),
    (
        "labelled fields",
        "<results>",
        r#"<object><field name="id" label="Id"><value>{id}</value></field>
        <field name="title" label="Name"><value>Eel trap</value></field>
        <field name="primaryMaker" label="By"><value>Wenna Trelask</value></field>
        <field name="displayDate" label="When"><value>1894</value></field></object>"#,
        "</results>",
    ),
    (
        "attributes",
        "<rows>",
        r#"<row id="{id}" title="Eel trap" maker="Wenna Trelask" date="1894"/>"#,
        "</rows>",
    ),
    (
        "FileMaker",
        r#"<FMPXMLRESULT>
        <METADATA><FIELD NAME="id"/><FIELD NAME="Title"/><FIELD NAME="Maker"/><FIELD NAME="Date"/></METADATA>
        <RESULTSET>"#,
        "<ROW><COL><DATA>{id}</DATA></COL><COL><DATA>Eel trap</DATA></COL>\
        <COL><DATA>Wenna Trelask</DATA></COL><COL><DATA>1894</DATA></COL></ROW>",
        "</RESULTSET></FMPXMLRESULT>",
    ),
];

#[test]
fn xml_of_each_kind_is_read_as_its_records() {
    for (kind, before, record, after) in XML {
        let records = ["1", "2"].map(|id| record.replace("{id}", id)).concat();
        let result = try_read(file_with("export.xml", format!("{before}{records}{after}")), "").expect(kind);
        assert_eq!(summaries(&result), [TRAP, TRAP], "{kind}\n{}", result.summary);
    }
}

#[test]
fn lidos_roles_and_qualifiers_stay_with_their_makers() {
    let actor = |name: &str, role: &str, qualifier: &str| {
        format!(
            "<eventActor><actorInRole>\
            <actor><nameActorSet><appellationValue>{name}</appellationValue></nameActorSet></actor>
            <roleActor><term>{role}</term></roleActor>\
            <attributionQualifierActor>{qualifier}</attributionQualifierActor></actorInRole></eventActor>"
        )
    };
    let record = |id: u32, actors: &[String]| {
        format!(
            "<lido><lidoRecID>{id}</lidoRecID>\
            <eventSet><event><eventType><term>Creation</term></eventType>{}</event></eventSet></lido>",
            actors.concat()
        )
    };
    let records = [
        record(0, &[actor("Wenna Trelask", "Painter", "Studio of")]),
        record(1, &[actor("Unknown", "Painter", ""), actor("Jory Penhale", "Copy after", "")]),
        record(2, &[actor("Jory Penhale", "Painter", ""), actor("Wenna Trelask", "Former attribution", "")]),
    ];
    let result = read(file_with("a.xml", format!("<lidoWrap>{}</lidoWrap>", records.concat())));
    assert_eq!(
        result.makers(),
        ["Studio of Wenna Trelask", "Unknown, copy after Jory Penhale", "Jory Penhale"]
    );
}

#[test]
fn json_of_names_and_values_is_read_by_its_own_names() {
    let texts =
        [("Title", TRAP[0]), ("Creator", TRAP[1]), ("Date", TRAP[2]), ("Description", "Split willow")]
            .map(|(name, text)| json!({ "text": text, "element": { "id": 1, "name": name } }));
    let omeka = read_json(&json!([
        { "id": 1, "url": "https://m.example/api/items/1", "public": true, "element_texts": texts },
    ]));
    assert_eq!(summaries(&omeka), [TRAP]);
    assert_eq!(omeka.labels().last(), Some(&"Description"));
    assert_eq!(omeka.items[0].url, "");
}

#[test]
fn geojson_is_read_by_its_own_names() {
    let url = "https://city.example/7";
    let feature = json!({
        "type": "Feature",
        "geometry": { "type": "Point", "coordinates": [135, 34] },
        "properties": { "name": "鐘楼", "type": "建造物", "desc": "港の鐘。", "url": url },
    });
    let collection = json!({ "type": "FeatureCollection", "features": [feature] });
    let result = read(file_with("a.geojson", collection.to_string()));
    let place = &result.items[0];
    assert_eq!([&place.title, &place.item_type, &place.url], ["鐘楼", "建造物", url]);
    assert_eq!(field_values(place), [["港の鐘。"]]);
}

#[test]
fn a_config_that_names_nested_columns_as_the_first_release_did_still_opens() {
    let feature = json!({ "type": "Feature", "properties": { "name": "Belfry", "desc": "A bell" } });
    let path = file_with("a.geojson", json!({ "features": [feature] }).to_string());
    let items = read_with(path, "[export]\ntitle = \"properties\"\nfields = [\"properties.desc\"]").items;
    assert_eq!(items[0].title, "Belfry");
    assert_eq!(items[0].fields[0].values, ["A bell"]);
}

#[test]
fn related_tables_are_joined_on_their_keys() {
    let tables: [(&str, &[&str]); 4] = [
        ("Objects", &["ObjectID,Title", "1,Eel trap", "2,Creel"]),
        ("Credits", &["ObjectID,ArtistID,Role", "1,7,Maker", "2,8,Maker", "2,7,After"]),
        ("Artists", &["ArtistID,Name,Dates", "7,Wenna Trelask,1860-1931", "8,Jory Penhale,1875-1940"]),
        (
            "Media",
            &["ObjectID,imagelink,SortOrder", "1,https://m.example/b.jpg,2", "1,https://m.example/a.jpg,1"],
        ),
    ];
    let files = tables.map(|(name, rows)| (format!("{name}.csv"), csv(rows)));
    let entries = files.clone().map(|(name, text)| Entry::file(&name, text));
    for (how, path) in [
        ("a folder", folder_with(&files)),
        ("a zip", file_with("export.zip", zip(&entries))),
        ("a gzipped tar", file_with("export.tgz", gzip(&tar(&entries)))),
        ("a workbook", file_with("export.xlsx", workbook(&tables))),
    ] {
        let result = try_read(path, "").expect(how);
        let expected =
            [["Eel trap", "Wenna Trelask", ""], ["Creel", "Jory Penhale; After Wenna Trelask", ""]];
        assert_eq!(summaries(&result), expected, "{how}\n{}", result.summary);
        let pictures = [vec!["https://m.example/a.jpg", "https://m.example/b.jpg"], vec![]];
        assert_eq!(result.pictures(), pictures, "{how}");
    }
}

#[test]
fn tables_of_other_objects_are_stacked_though_their_ids_are_the_same() {
    let result = read(folder_with(&[
        ("baskets.csv", csv(&["id,title,maker,weave", "1,Creel,Penhale,Coiled"])),
        ("nets.csv", csv(&["id,title,date,mesh", "1,Seine,1902,Fine"])),
    ]));
    let mut titles = result.titles();
    titles.sort_unstable();
    assert_eq!(titles, ["Creel", "Seine"]);
}

#[test]
fn a_row_for_each_of_an_objects_pictures_is_one_object() {
    let result = read_csv(&[
        "id,title,image",
        "1,Trap,https://m.example/a.jpg",
        "1,Trap,https://m.example/b.jpg",
        "2,Net,",
    ]);
    assert_eq!(result.pictures(), [vec!["https://m.example/a.jpg", "https://m.example/b.jpg"], vec![]]);
}

#[test]
fn a_sheet_for_each_record_is_read() {
    let cards = workbook(&[
        ("a", &["Inventarnummer,K1", "Titel,Reuse", "Material,Weide"]),
        ("b", &["Inventarnummer,K2", "Titel,Korb", "Material,Weide"]),
    ]);
    assert_eq!(read(file_with("a.xlsx", cards)).titles(), ["Reuse", "Korb"]);
}

#[test]
fn a_sheet_of_drafts_is_not_read() {
    let lists = workbook(&[
        ("Draft", &["id,title,maker", "3,Deed,Penhale"]),
        ("Baskets", &["id,title,maker", "1,Creel,Penhale"]),
        ("Nets", &["id,title,maker", "2,Seine,Penhale"]),
    ]);
    let result = read(file_with("a.xlsx", lists));
    assert_eq!(result.titles(), ["Creel", "Seine"]);
    assert_matches(&result.warnings.join(","), r#"not read.*"Draft""#);
}

#[test]
fn pictures_are_found_in_nested_lists() {
    let address = "https://m.example/Image.aspx?irn=7";
    let result = read_json(&json!([
        { "id": 1, "title": "Trap", "images": [{ "image_url": address }] },
        { "id": 2, "title": "Net", "images": [] },
    ]));
    assert_eq!(result.pictures(), [vec![address], vec![]]);
}

#[test]
fn pictures_are_found_with_no_extension() {
    let result = read_csv(&["id,title,Image Full Size URL", "1,Trap,https://m.example/internal/7/full"]);
    assert_eq!(result.pictures(), [["https://m.example/internal/7/full"]]);

    let rows = csv(&["id,title,image", "1,Trap,K12"]);
    let folder = folder_with(&[("a.csv", rows.as_bytes()), ("photos/k12.webp", picture())]);
    assert_eq!(read(folder.join("a.csv")).pictures(), [["photos/k12.webp"]]);
}

#[test]
fn a_page_is_no_picture() {
    assert_eq!(
        read_csv(&["id,title,source", "1,Trap,https://w.example/wiki/File:Trap.jpg"]).pictures(),
        [NONE]
    );
}

#[test]
fn several_pictures_are_found_in_one_cell() {
    let rows = csv(&["id,title,Front,Back", r#"1,Trap,"a.webp, b.webp",c.webp"#]);
    let folder = folder_with(&[
        ("a.csv", rows.as_bytes()),
        ("a.webp", picture()),
        ("b.webp", picture()),
        ("images/2019/c.webp", picture()),
    ]);
    assert_eq!(read(folder.join("a.csv")).pictures(), [["a.webp", "b.webp", "images/2019/c.webp"]]);
}

#[test]
fn sizes_of_one_picture_named_from_the_sites_root_are_one_picture() {
    let rows = csv(&[
        "objectid,title,object_location,image_small,image_thumb",
        "w1,Trap,/objects/w1.webp,/objects/small/w1.webp,/objects/thumbs/w1.webp",
    ]);
    let folder = folder_with(&[
        ("_data/a.csv", rows.as_bytes()),
        ("a.csv", rows.as_bytes()),
        ("objects/w1.webp", picture()),
        ("objects/small/w1.webp", picture()),
        ("objects/thumbs/w1.webp", picture()),
    ]);
    assert_eq!(read(folder.join("a.csv")).pictures(), [["objects/w1.webp"]]);
    assert_eq!(read(folder.join("_data/a.csv")).pictures(), [["../objects/w1.webp"]]);
}

#[test]
fn no_pictures_path_leads_out_of_the_exports_own_tree() {
    let rows = csv(&[
        "id,title,image",
        "0,Trap 0,../secret.webp",
        "1,Trap 1,../private/secret.webp",
        "2,Trap 2,/private/secret.webp",
        "3,Trap 3,../../secret.webp",
        "4,Trap 4,link.webp",
        "5,Trap 5,mine.webp",
    ]);
    let folder = folder_with(&[
        ("downloads/a.csv", rows.as_bytes()),
        ("secret.webp", picture()),
        ("private/secret.webp", picture()),
        ("Pictures/mine.webp", picture()),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.join("secret.webp"), folder.join("downloads/link.webp")).unwrap();
    assert_eq!(read(folder.join("downloads/a.csv")).pictures(), [NONE; 6]);
}

#[test]
fn no_entry_leads_out_of_its_archive() {
    let secret = file_with("secret.webp", picture());
    let elsewhere = tempfile::tempdir().unwrap();
    let outside = elsewhere.path().join("escaped.csv");
    // An archive is unpacked in a temporary folder, so `elsewhere` is beside it.
    let climbing = Path::new("..").join(elsewhere.path().file_name().unwrap()).join("escaped.csv");
    let entries = [
        Entry::file("a.csv", csv(&["id,title,image", "1,Trap,link.webp"])),
        Entry::file(climbing.to_str().unwrap(), "x"),
        Entry::file(outside.to_str().unwrap(), "x"),
        Entry::link("link.webp", &secret),
    ];
    for (name, archive) in [("a.zip", zip(&entries[..3])), ("a.tar", tar(&entries))] {
        let result = try_read(file_with(name, archive), "").expect(name);
        assert_eq!(result.pictures(), [NONE], "{name}");
        assert!(!outside.exists(), "{name}");
        assert!(
            is_match(&result.warnings.join(","), "files left in the archive"),
            "{name}\n{}",
            result.summary
        );
    }
}

// The limit on a gzip is in tests/export-built.test.js, as a debug build is slow to unpack 2 GB.
#[test]
fn each_limit_is_refused_by_name() {
    let names: Vec<String> = (0..30_000).map(|at| format!("c{at}")).collect();
    let row = names.join(",");
    let record: Map<String, Value> = names.into_iter().map(|name| (name, json!(1))).collect();
    let halves = ["a.csv", "b.csv"].map(|name| Entry::claiming(name, 1_500_000_000));
    for (name, content, limit) in [
        ("a.csv", csv(&[&row, &row]).into_bytes(), "more than 5,000 columns"),
        ("a.json", json!([record]).to_string().into_bytes(), "more than 5,000 columns"),
        ("a.zip", zip(&halves), "larger than 2 GB unpacked"),
        ("a.tar", tar(&[Entry::claiming("a.csv", 3_000_000_000)]), "larger than 2 GB unpacked"),
    ] {
        let error = refusal(file_with(name, content), "");
        assert!(is_match(&error, limit), "{name}: {error}");
    }
}
