//! The same records give the same items, however they were saved.

use regex::Regex;
use serde_json::{Value, json};

use crate::archives::gzip;
use crate::support::*;

const HEADER: &[&str] =
    &["Object number", "Title", "Artist", "Date", "Keywords", "Medium", "Insurance value"];
const CAFE: &[&str] =
    &["0042", "Café at Dusk", "Míša Dolenská", "c.1997–9", "Night; Cafés", "Oil, on board", "9000"];
const KEEP: &[&str] = &["43", "The \"Keep\"", "Ash, A.; Birch", "1920", "", "Ink\nand wash", "50.5"];
const TABLE: &[&[&str]] = &[HEADER, CAFE, KEEP];

fn delimited(rows: &[&[&str]], mark: &str) -> String {
    let quoted = |cell: &str| match cell.contains(['"', '\n', ',', ';']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell.to_owned(),
    };
    let lines: Vec<String> =
        rows.iter().map(|row| row.iter().copied().map(quoted).collect::<Vec<_>>().join(mark)).collect();
    csv(&lines)
}

fn clean_csv() -> String {
    delimited(TABLE, ",")
}

fn clean() -> Read {
    read(file_with("objects.csv", clean_csv()))
}

fn record(row: &[&str]) -> Value {
    Value::Object(HEADER.iter().zip(row).map(|(&name, &cell)| (name.to_owned(), json!(cell))).collect())
}

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |c: char| match c {
        'š' => 0x9A,
        '–' => 0x96,
        _ => u8::try_from(c).unwrap(),
    };
    text.chars().map(byte).collect()
}

/// Each case is how the file was saved, its name and its content.
#[track_caller]
fn assert_same_items(cases: &[(&str, &str, impl AsRef<[u8]>)]) {
    let expected = clean().items;
    for (how, name, content) in cases {
        let result = try_read(file_with(name, content), "").expect(how);
        assert_eq!(result.items, expected, "saved {how}\n{}", result.summary);
    }
}

#[test]
fn an_ordinary_export_needs_no_mapping_and_what_looks_private_stays_out() {
    let Read { items, summary, .. } = clean();
    let expected = json!({
        "id": "0042",
        "number": "0042",
        "title": "Café at Dusk",
        "maker": "Míša Dolenská",
        "date": "c.1997–9",
        "years": [1997, 1999],
        "subjects": ["Night", "Cafés"],
        "fields": [
            { "name": "artist", "label": "Artist", "values": ["Míša Dolenská"] },
            { "name": "date", "label": "Date", "values": ["c.1997–9"] },
            { "name": "object number", "label": "Object number", "values": ["0042"] },
            { "name": "medium", "label": "Medium", "values": ["Oil, on board"] },
        ],
    });
    assert_eq!(json!(items[0]), expected);
    assert_eq!(items[1].fields[0].values, ["Ash, A.", "Birch"]);
    assert_matches(&summary, r#""Insurance value" looks private"#);
    assert_matches(&summary, r"2 of 2 understood \(100\.0%\)");
}

#[test]
fn the_same_items_come_from_each_encoding() {
    let text = clean_csv();
    let tabbed = format!("\u{FEFF}{}", delimited(TABLE, "\t"));
    assert_same_items(&[
        ("with a BOM and CRLF", "a.csv", format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes()),
        ("as UTF-16 with tabs", "a.txt", tabbed.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("in a Windows code page", "a.csv", windows_1252(&text)),
        ("gzipped", "a.csv.gz", gzip(text.as_bytes())),
    ]);
}

#[test]
fn the_same_items_come_from_each_layout() {
    let titled: &[&[&str]] =
        &[&["Our objects, by title"], &[], &["Date", "2026"], HEADER, &[], CAFE, &["", "", ""], KEEP, &[]];
    let shouted: Vec<String> = HEADER.iter().map(|name| format!(" {} ", name.to_uppercase())).collect();
    let shouted = shouted.join(",") + "\n" + &delimited(&[CAFE, KEEP], ",");
    let units: &[&str] = &["", "", "", "(yyyy)", "", "", "GBP"];
    let heading: &[&str] = &["Later additions"];
    let sideways: String =
        (0..HEADER.len()).map(|at| delimited(&[&[HEADER[at], CAFE[at], KEEP[at]]], ",")).collect();
    assert_same_items(&[
        ("with semicolons", "a.csv", delimited(TABLE, ";")),
        ("with Excel's sep line", "a.csv", format!("sep=;\n{}", delimited(TABLE, ";"))),
        ("with a title and empty rows", "a.csv", delimited(titled, ",")),
        ("with a shouted, padded header", "a.csv", shouted),
        ("with a total", "a.csv", clean_csv() + "Total,,,,,,9050.5\n"),
        ("with a row of units", "a.csv", delimited(&[HEADER, units, CAFE, KEEP], ",")),
        ("in a Markdown code block", "a.csv", format!("Here it is:\n```csv\n{}```\n", clean_csv())),
        ("with a heading among the rows", "a.csv", delimited(&[HEADER, CAFE, heading, KEEP], ",")),
        ("with its names down the side", "a.csv", sideways),
    ]);
}

#[test]
fn the_same_items_come_from_each_way_of_writing_a_cell() {
    let text = clean_csv();
    let html =
        text.replace("Café at", "<i>Caf&eacute;</i> at").replace("Ink\nand wash", "<p>Ink<br>and wash</p>");
    assert_same_items(&[
        ("with bars between values", "a.csv", text.replace("Night; Cafés", "Night|Cafés")),
        ("with commas between subjects", "a.csv", text.replace("Night; Cafés", "Night, Cafés")),
        ("with HTML", "a.csv", html),
        ("with a protected number", "a.csv", text.replace("0042", r#""=""0042""""#)),
        ("with a NUL byte", "a.csv", text.replace("Dusk", "Du\0sk")),
        ("with backslashes before quotation marks", "a.csv", text.replace(r#"""Keep"""#, r#"\"Keep\""#)),
    ]);
}

#[test]
fn the_same_items_come_from_each_shape_of_json() {
    let (cafe, keep) = (record(CAFE), record(KEEP));
    let list = json!([cafe, keep]);
    let table = json!({ "columns": HEADER, "data": [CAFE, KEEP] });
    assert_same_items(&[
        ("as JSON rows under their header", "a.json", table.to_string()),
        ("as JSON objects in a row", "a.json", format!("{cafe:#}\n{keep:#}")),
        ("as JSON", "a.json", format!("{list:#}")),
        ("as JSON in a wrapper", "a.json", json!({ "total": 2, "response": { "docs": list } }).to_string()),
        ("as JSON by id", "a.json", json!({ "a42": cafe, "a43": keep }).to_string()),
        ("as JSON Lines", "a.jsonl", format!("\u{FEFF}{cafe}\n{keep}\r\n\r\n")),
    ]);
}

#[test]
fn the_same_items_come_from_a_workbook() {
    let Read { items, summary, .. } = read(in_project("tests/fixtures/objects.xlsx"));
    assert_eq!(items[..2], clean().items);
    assert_eq!(items[2].date, "1901-05-14");
    assert_matches(&summary, r#""Objects" was read and "Notes" was not"#);
}

#[test]
fn the_same_items_come_from_a_folder() {
    let folder = folder_with(&[
        ("a/1.json", format!("{:#}", record(CAFE))),
        ("b.csv", delimited(&[HEADER, KEEP], ",")),
        ("README.md", "Notes".to_owned()),
    ]);
    assert_eq!(read(folder).items, clean().items);
}

#[test]
fn lido_gives_the_makings_maker_and_date_in_the_language_asked_for() {
    let path = in_project("tests/fixtures/objects.lido.xml");
    let result = read(&path);
    let item = &result.items[0];
    assert_eq!(
        [&item.id, &item.number, &item.title, &item.maker],
        ["7", "K 007", "Jug & Lid", "Skerrow Pottery"]
    );
    assert_eq!(item.years, Some([1710, 1720]));
    assert_eq!(json!(item.images), json!([{ "src": "https://pictures.test/7.jpg" }]));
    assert_no_match(&result.json(), "seller|2016");
    assert_eq!(read_with(&path, "[export]\nlanguage = \"de\"").items[0].title, "Krug & Deckel");
}

#[test]
fn a_saved_ibase_reply_is_read_less_its_private_fields() {
    let result = read(in_project("shared/tests/fixtures/full.xml"));
    assert_eq!(
        result.each(|item| [&item.id, &item.maker, &item.item_type]),
        [["70001", "Míša Example & Sons", "Paintings"], ["70002", "Unknown maker", "Drawings"]]
    );
    assert_no_match(&result.json(), "£4000");
}

#[test]
fn the_plan_can_be_pasted_into_a_config_and_changed() {
    let path = file_with("objects.csv", clean_csv());
    let Read { items, plan, .. } = clean();
    assert_eq!(read_with(&path, &plan).items, items);

    let medium_in_fields = Regex::new(r#"(?m)^(fields =.*)"Medium""#).unwrap();
    let edited = medium_in_fields.replace(&plan, r#"${1}"Insurance value""#);
    let changed = read_with(&path, &edited.replace(r#"title = "Title""#, r#"title = "medium""#)).items;
    assert_eq!(changed[0].title, "Oil, on board");
    assert_eq!(changed[0].fields.last().unwrap().values, ["9000"]);

    assert_no_match(&read_with(&path, "[export]\nfields = [\"Medium\"]").json(), "Dolenská");
    assert_matches(
        &refusal(&path, "[export]\ntitle = \"Name\""),
        r#"`title` under \[export\] names "Name", and the columns are "Object number""#,
    );
}

#[test]
fn missing_and_repeated_ids_are_kept_and_reported_with_their_line() {
    let rows = "id,title\n1,\"Two\nlines\"\n\n,No id\n1,Again\n1-2,Taken\n5,Five\n6,Six\n";
    let result = read(file_with("a.csv", rows));
    assert_eq!(result.ids(), ["1", "no-id-1", "1-3", "1-2", "5", "6"]);
    assert_matches(&result.summary, "line 5 has no id");
    assert_matches(&result.summary, r#"line 6 repeats the id "1" of \S+ line 2"#);
}

#[test]
fn a_guessed_code_page_is_reported_and_can_be_overruled() {
    let path = file_with("a.csv", windows_1252(&clean_csv()));
    assert_matches(
        &read(&path).summary,
        r#"read as windows-125\d; if "Café" on line 2 is wrong, set `encoding`"#,
    );
    assert_eq!(read_with(&path, "[export]\nencoding = \"windows-1251\"").items[0].title, "Cafй at Dusk");
}

#[test]
fn a_file_that_would_lose_or_shift_values_is_refused_with_its_line() {
    for (name, content, cause) in [
        ("a.csv", "id,title\n1,\"Open\n2,Next\n3,Last\n", "line 2 opens a quotation mark"),
        ("a.csv", "id,title\n1,\"Open\n2,\"Next\"\n3,Last\n", "line 2 opens a quotation mark"),
        (
            "a.csv",
            "id,title,valuation\n1,A,5\n2,Smith, John,9000\n",
            "line 3 has 4 cells and the header has 3",
        ),
        ("a.json", "[{\"id\": 1},\n{\"id\": ", "not JSON.*line 2"),
        ("a.xml", "<lidoWrap><lido>", "cut off"),
        ("a.xml", "<catalogue/>", "neither iBase nor LIDO"),
        ("a.xlsx", "PK\x03\x04 and no more", "not a workbook"),
    ] {
        let error = refusal(file_with(name, content), "");
        assert!(is_match(&error, cause), "{content:?}: {error}");
    }
}
