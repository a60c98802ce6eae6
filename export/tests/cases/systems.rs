//! Each system's profile, by its sample, and what an owner can say of how a file is read.

use std::fs;

use serde_json::{Value, json};
use vitrine_export::{HarvestedRows, Languages};
use vitrine_shared::config::Config;
use vitrine_shared::xml::Tree;

use crate::archives::{Entry, zip};
use crate::support::*;

#[test]
fn every_profile_reads_its_sample_as_it_says() {
    let files: Vec<_> =
        fs::read_dir(in_project("export/systems")).unwrap().map(|own| own.unwrap().path()).collect();
    let profiles: Vec<_> = files.iter().filter(|path| path.extension().unwrap() == "toml").collect();
    assert_eq!(profiles.len() * 2, files.len(), "each profile has one sample");
    for path in profiles {
        let key = path.file_stem().unwrap().to_str().unwrap();
        let profile: Value = toml::from_str(&fs::read_to_string(path).unwrap()).unwrap();
        let sample =
            files.iter().find(|own| own.file_stem().unwrap() == &*format!("{key}.sample")).expect(key);
        let (read, wanted) = (read(sample), &profile["sample"]);
        let told = format!("{key}\n{}{}", read.summary, read.json());
        assert!(
            read.summary.contains(&format!("Recognised as {}.", profile["name"].as_str().unwrap())),
            "{told}"
        );
        assert_eq!((json!(read.items.len()), &read.doubts), (wanted["count"].clone(), &Vec::new()), "{told}");
        let mut last = json!(read.items.last());
        last["picture"] = last["images"][0]["src"].clone();
        wanted["last"]
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(part, own)| assert_eq!(last[part], *own, "{told}"));
        for text in wanted["absent"].as_array().into_iter().flatten() {
            assert!(!read.json().contains(text.as_str().unwrap()), "{told}");
        }
        assert_eq!(read_with(sample, &read.plan).items, read.items, "{key}\n{}", read.plan);
    }
}

#[test]
fn the_config_can_name_the_system_or_none() {
    let rows = ["OBJECTID,TITLE,PEOPLE", "1.1,Trap,Morwen Hicks"];
    assert_eq!(read_csv(&rows).makers(), ["Morwen Hicks"]);
    assert_eq!(read_csv_with(&rows, "system = \"pastperfect\"").makers(), [""]);
    let sample = in_project("export/systems/tms.sample.csv");
    assert_no_match(&read_with(&sample, "[export]\nsystem = \"none\"").summary, "Recognised");
    assert_matches(&refusal(&sample, "[export]\nsystem = \"abacus\""), r#"one of "adlib", .*"none""#);
}

#[test]
fn a_config_that_names_linked_arts_own_keys_still_opens() {
    let sample = in_project("export/systems/linked-art.sample.json");
    assert_eq!(read_with(sample, "[export]\ntitle = \"_label\"").titles(), ["Object 4"]);
}

#[test]
fn an_ead3_with_no_ids_has_a_record_at_every_depth() {
    let xml = r#"<ead><control><recordid>q8</recordid></control><archdesc level="fonds"><did><unittitle>Papers</unittitle></did>
        <dsc><c><did><unittitle>Letters</unittitle></did><c><did><unittitle>To the harbour master</unittitle>
        <unitdatestructured><daterange><fromdate>1901</fromdate><todate>1903</todate></daterange></unitdatestructured>
        <origination><persname><part>Penhale</part><part>Jory</part></persname></origination></did></c></c></dsc></archdesc></ead>"#;
    let read = read(file_with("a.xml", xml));
    assert_eq!(read.ids(), ["q8_1", "q8_2", "q8_3"]);
    let last = &read.items[2];
    assert_eq!(
        (&*last.title, &*last.maker, last.years),
        ("To the harbour master", "Penhale, Jory", Some([1901, 1903]))
    );
    assert_matches(&read.summary, "3 records with no id or reference");
}

#[test]
fn harvested_marc_is_read_as_a_file_of_it_is() {
    let sample = in_project("export/systems/marc.sample.xml");
    let metadata =
        Tree::parse(&format!("<metadata>{}</metadata>", fs::read_to_string(&sample).unwrap())).unwrap();
    let config = "[[source]]\nname = \"a\"\nkind = \"oai-pmh\"\nurl = \"https://library.example/oai\"";
    let mut rows = HarvestedRows::default();
    assert_eq!(rows.add("oai:a:1", &metadata, "en", Languages::default()).unwrap(), Some(1));
    let (items, _) =
        rows.into_items(&Config::parse(config).unwrap().sources[0], Default::default(), None).unwrap();
    let (harvested, exported) = (&items[0], &read(sample).items[0]);
    assert_eq!(
        (&*harvested.id, &harvested.title, &harvested.fields),
        ("oai:a:1", &exported.title, &exported.fields)
    );
}

#[test]
fn a_darwin_core_archive_is_read_by_its_description() {
    let table = |kind: &str, file: &str, key: &str, terms: &[&str]| {
        let field = |(term, at)| format!(r#"<field index="{at}" term="http://terms.example/{term}"/>"#);
        let fields: String = terms.iter().zip(1..).map(field).collect();
        format!(
            r#"<{kind} rowType="{file}" fieldsTerminatedBy="\t" fieldsEnclosedBy=""><files><location>{file}</location></files>
            <{key} index="0"/>{fields}</{kind}>"#
        )
    };
    let meta = format!(
        "<archive>{}{}</archive>",
        table("core", "sheets.txt", "id", &["catalogNumber", "scientificName", "eventDate"]),
        table("extension", "multimedia.txt", "coreid", &["identifier", "title", "creator", "created"]),
    );
    let archive = zip(&[
        Entry::file("meta.xml", meta),
        Entry::file("eml.xml", "<eml><title>A herbarium</title><id>1</id></eml>"),
        Entry::file("sheets.txt", "7\tH1\tCrambe maritima\t1899-06-02\n8\tH2\t\"Armeria\" sp.\t1902\n"),
        Entry::file("multimedia.txt", "8\thttps://m.example/8.jpg\tSheet 8\tScan Studio\t2019-01-01\n"),
    ]);
    let read = read(file_with("a.zip", archive));
    assert_eq!((read.ids(), read.titles()), (vec!["7", "8"], vec!["Crambe maritima", "\"Armeria\" sp."]));
    assert_eq!(
        (read.makers(), read.pictures()),
        (vec!["", ""], vec![vec![], vec!["https://m.example/8.jpg"]])
    );
    assert_eq!(read.items[1].years, Some([1902, 1902]));
}

#[test]
fn records_within_records_are_a_doubt_that_record_settles() {
    let part = |id: u32, inside: &str| format!("<unit><id>{id}</id><title>Part {id}</title>{inside}</unit>");
    let xml = format!("<all>{}{}</all>", part(1, &(part(2, "") + &part(3, ""))), part(4, ""));
    let file = file_with("a.xml", xml);
    let guessed = read(&file);
    assert_matches(&guessed.summary, "Each <unit> is taken as a record");
    assert_matches(&guessed.doubts[0], "hold 2 of <unit>; set `record`");
    let stated = read_with(&file, "[export]\nrecord = \"unit\"");
    assert_eq!((stated.ids(), stated.labels(), stated.doubts.len()), (vec!["1", "2", "3", "4"], vec![], 0));
    assert_eq!(read_with(&file, &stated.plan).items, stated.items);
    assert_eq!(read_with(&file, "[export]\nrecord = \"unit/unit\"").ids(), ["2", "3"]);
    assert_matches(&refusal(&file, "[export]\nrecord = \"item\""), "no such element under <all>");
    assert_matches(&refusal(&file, "[export]\nrecord = \"a[\""), "is not an element's name");
}

#[test]
fn record_is_a_path_of_keys_in_json() {
    let rooms = json!({ "rooms": [
        { "title": "Hall", "things": [{ "id": 1, "title": "Trap" }] },
        { "title": "Loft", "things": [{ "id": 2, "title": "Net" }] },
    ] });
    let file = file_with("a.json", rooms.to_string());
    assert_eq!(read_with(&file, "[export]\nrecord = \"rooms.things\"").titles(), ["Trap", "Net"]);
    assert_matches(&refusal(&file, "[export]\nrecord = \"halls\""), "nothing is there");
}

#[test]
fn a_separator_is_guessed_or_set() {
    let guessed = read_csv(&[
        "id,Title,Type,Subjects",
        "1,Trap,Basket|~|Tool,Eels|~|Rivers",
        "2,Net,Sin datos,not recorded",
    ]);
    assert_eq!(
        guessed.each(|item| item.subjects.join("+") + "/" + &item.all_types().join("+")),
        ["Eels+Rivers/Basket+Tool", "/"]
    );

    let rows =
        ["id,Title,Maker,Subjects", "1,In/out,\"Trelask, W./Penhale, J.\",\"Eels, young/Rivers; tidal\""];
    let read = read_csv_with(&rows, "separator = \"/\"");
    assert_eq!((read.titles(), read.makers()), (vec!["In/out"], vec!["Trelask, W.; Penhale, J."]));
    assert_eq!(read.items[0].subjects, ["Eels, young", "Rivers; tidal"]);
    let read = read_csv_with(&rows, "separator = { Subjects = \"\" }");
    assert_eq!(read.items[0].subjects, ["Eels, young/Rivers; tidal"]);
    assert_matches(&read.plan, r#"separator = \{ "Subjects" = "" \}"#);
}
