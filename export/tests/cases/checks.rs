//! A column that is about something else takes no job, and a weak choice is a doubt that names the runner-up.

use serde_json::json;

use crate::archives::workbook;
use crate::support::*;

/// Ten rows under the header. In `row`, `#` is the row's number.
fn sheet(header: &str, row: impl Fn(usize) -> String) -> Vec<String> {
    [header.to_owned()].into_iter().chain((0..10).map(|at| row(at).replace('#', &at.to_string()))).collect()
}

fn first_years(read: &Read) -> Vec<Option<i32>> {
    read.each(|item| item.years.map(|[first, _]| first))
}

#[test]
fn a_date_of_anything_but_the_object_is_not_its_date() {
    for name in [
        "Date catalogued",
        "Scan date",
        "Exhibition year",
        "Year of purchase",
        "Artist birth year",
        "Datum Erfassung",
        "Date de saisie",
    ] {
        let read = read_csv(&[format!("id,Title,{name}"), "1,Trap,1993".into(), "2,Net,1994".into()]);
        assert_eq!(first_years(&read), [None, None], "{name}");
    }
    let nested = json!([{ "id": 1, "title": "Trap", "media": [{ "date": "2011", "creator": "Scan Studio", "title": "Front" }] }]);
    let read = read_json(&nested);
    assert_eq!((read.titles(), read.makers(), first_years(&read)), (vec!["Trap"], vec![""], vec![None]));
    assert_eq!(first_years(&read_csv(&["id,Title,Photo date", "1,Quay,1926"])), [Some(1926)]);
}

#[test]
fn a_creation_date_beside_a_modification_date_is_the_records() {
    let read = read_csv(&[
        "id,title,date,date created,date modified",
        "1,Trap,1894,2018-05-02,2020-01-09",
        "2,Net,,2018-05-03,2020-01-09",
    ]);
    assert_eq!(first_years(&read), [Some(1894), None]);
    assert_no_match(&read.json(), "2018");
}

#[test]
fn a_recent_date_beside_a_much_older_one_is_a_doubt() {
    let rows = sheet("id,Title,Date,Zeitstellung", |_| "#,Jug #,1993-04-1#,188#".into());
    let read = read_csv(&rows);
    assert_matches(
        read.doubt(),
        r#""Date" .*recent.*"1993-04-10".*runner-up is "Zeitstellung", with "1880"; set `date`"#,
    );
    assert_matches(&read.summary, "They run from 1993 to 1993. They may be from the wrong column");
    assert_matches(&read.plan, r#"unconfirmed = \["Date"\]"#);
    assert_eq!(read_csv_with(&rows, "date = \"Date\"").doubts, NONE);
    let named = read_csv(&sheet("id,Title,Date,Year made", |_| "#,Jug #,1993-04-1#,188#".into()));
    assert_eq!(first_years(&named)[0], Some(1880));
}

#[test]
fn a_job_that_is_the_same_in_every_record_or_barely_filled_is_a_doubt() {
    let people = ["Wenna Trelask", "Jory Penhale"];
    let same =
        read_csv(&sheet("id,Title,Creator,Hand", |at| format!("#,Jug #,Morwen Hicks,{}", people[at % 2])));
    assert_matches(
        same.doubt(),
        r#""Creator" .*same in every record.*runner-up is "Hand", with "Wenna Trelask""#,
    );
    let bare =
        read_csv(&sheet("id,Title,Date", |at| format!("#,Jug #,{}", if at == 0 { "1894" } else { "" })));
    assert_matches(bare.doubt(), "only 10% of records have one");
}

#[test]
fn a_narrow_win_is_a_doubt() {
    let read = read_csv(&[
        "id,Title,Artist,Author",
        "1,Trap,Wenna Trelask,Morwen Hicks",
        "2,Net,Jory Penhale,Loveday Carne",
    ]);
    assert_matches(read.doubt(), r#"narrow lead.*runner-up is "Author", with "Morwen Hicks""#);
}

#[test]
fn rounded_years_a_log_in_name_and_a_half_known_heading_lose_or_are_doubted() {
    let read = read_csv(&sheet("id,Title,Year,Place and date,Creator,Artist name", |at| {
        format!("#,Coin #,18#0,\"Skerrow, 18#4\",user{},Jory Penhale {}", at % 2, ["I", "II"][at % 2])
    }));
    assert_eq!((first_years(&read)[1], read.makers()[0]), (Some(1814), "Jory Penhale I"));
    assert_matches(read_csv(&sheet("id,Title,Year", |_| "#,Coin #,18#0".into())).doubt(), "look rounded");
    assert_matches(read_csv(&["id,Title,Data xyzzy", "1,Trap,1951"]).doubt(), "by half of its name");
}

#[test]
fn dates_are_found_under_odd_headings_and_read_by_their_columns_habit() {
    let long =
        read_csv(&["id,titre,oeuvre - AFFICHAGE_DATE_EXEC_TXT", "1,Dalle,Vers 1473", "2,Buste,18e siècle"]);
    assert_eq!(first_years(&long), [Some(1473), Some(1700)]);
    assert_eq!(read_csv(&["id,Title,Period", "1,Bodice,1860-1870"]).items[0].years, Some([1860, 1870]));
    assert_eq!(first_years(&read_csv(&["id,Title,Period", "1,Print,Ukiyo"])), [None]);
    let months = read_csv(&["id,Title,Date", "1,A,1912-06", "2,B,1916-05-03", "3,C,1901-05"]);
    assert_eq!(months.each(|item| item.years.unwrap()), [[1912, 1912], [1916, 1916], [1901, 1901]]);
    assert_matches(read_csv(&["id,Title,Date", "1,A,1901-05", "2,B,1920"]).doubt(), "a month or a range");
    let marked = read_csv(&["id,Title,Date", "1,A,\"1,921\"", "2,B,1.921", "3,C,1 921", "4,D,1250 AH"]);
    assert_eq!(first_years(&marked), [Some(1921), Some(1921), Some(1921), Some(1834)]);
}

#[test]
fn a_day_number_among_years_is_given_none() {
    for number in ["7700", "45123", "7700.5"] {
        let read = read_csv(&["id,Title,Date", "1,A,1894", "2,B,1902", &format!("3,C,{number}")]);
        assert_eq!(first_years(&read), [Some(1894), Some(1902), None], "{number}");
        assert_matches(read.doubt(), "day number");
    }
}

#[test]
fn joint_makers_are_each_a_maker() {
    let people = json!([{ "fc": "Wenna Trelask", "role": "artist" }, { "fc": "Sir Jory Penhale, Bt", "role": "artist" }]);
    let listed = json!([{ "id": 1, "title": "A", "all_artists": "Wenna Trelask, after Sir Jory Penhale, Bt", "contributors": people }]);
    assert_eq!(read_json(&listed).makers(), ["Wenna Trelask; after Sir Jory Penhale, Bt"]);
    for (cell, makers) in [
        ("Wenna Trelask\nJory Penhale", "Wenna Trelask; Jory Penhale"),
        ("Mary Trelask, J. Penhale", "Mary Trelask; J. Penhale"),
        ("Mary Trelask, Port Skerrow", "Mary Trelask, Port Skerrow"),
        ("Skerrow Arts and Crafts Colony", "Skerrow Arts and Crafts Colony"),
        ("Wenna Trelask (1860-1931) and Jory Penhale", "Wenna Trelask; Jory Penhale"),
        ("Wenna Trelask\nBritish, 1860-1931", "Wenna Trelask"),
        ("Trelask, Wenna Mary", "Trelask, Wenna Mary"),
        ("Wenna and Jory Penhale", "Wenna and Jory Penhale"),
        ("Skerrow Harbour and Dock Company", "Skerrow Harbour and Dock Company"),
        ("Jory Penhale, New Quay", "Jory Penhale, New Quay"),
    ] {
        assert_eq!(read_csv(&["id,Title,Artist", &format!("1,A,\"{cell}\"")]).makers(), [makers]);
    }
    let inverted =
        read_csv(&["id,Title,Artist", "1,A,\"Penhale, Jory\"", "2,B,\"Trelask Carne, Wenna Mary\""]);
    assert_eq!(inverted.makers()[1], "Trelask Carne, Wenna Mary");
}

#[test]
fn a_running_time_is_no_number_and_names_with_roles_are_makers() {
    let film = |at: u32, people: &[&str]| json!({ "id": at, "reel_identifier": format!("R77{at}0"), "title": "Tide", "artist_role": people, "length": format!("00:0{at}:30") });
    let read = read_json(&json!([
        film(1, &["Wenna Trelask, director", "Morwen Hicks, donor"]),
        film(2, &["Jory Penhale, camera"])
    ]));
    assert_eq!(
        (read.each(|item| &*item.number), read.makers()),
        (vec!["R7710", "R7720"], vec!["Wenna Trelask", "Jory Penhale"])
    );
}

#[test]
fn an_authoritys_identifier_is_no_maker_and_a_namespace_no_field() {
    let record = |id: u32| {
        format!(
            r#"<r xmlns:x="java:a.B"><id>{id}</id><title>Trap</title><creator>urn:p:{id}</creator><creator>Penhale, Jory</creator></r>"#
        )
    };
    let read = read(file_with("a.xml", format!("<all>{}{}</all>", record(1), record(2))));
    assert_eq!(read.makers(), ["Penhale, Jory"; 2]);
    assert_no_match(&read.json(), "urn:|java:");
}

#[test]
fn an_image_service_stands_in_for_files_that_are_not_there() {
    let read = read_csv(&[
        "id,Title,File,IIIF Service URL,IIIF manifest",
        "1,Trap,scans/1.tif,https://m.example/iiif/3/a1,https://m.example/iiif/3/a1/manifest",
    ]);
    assert_eq!(read.pictures(), [["https://m.example/iiif/3/a1/full/!1200,1200/0/default.jpg"]]);
    assert_eq!(read.doubts, NONE);
}

#[test]
fn a_sheet_that_explains_the_headings_is_no_record() {
    let (records, help): (&[&str], &[&str]) =
        (&["id,Title,Maker", "1,Trap,Penhale"], &["id,A number", "Title,Its name", "Maker,Who made it"]);
    for sheets in [[("Things", records), ("Key", help)], [("Key", help), ("Things", records)]] {
        let read = read(file_with("a.xlsx", workbook(&sheets)));
        assert_eq!(read.titles(), ["Trap"]);
        assert_matches(&read.summary, r#"seems to explain them.*"Key""#);
    }
}

#[test]
fn a_word_that_ends_every_heading_says_nothing_and_an_address_may_be_a_title() {
    let read = read_csv(&[
        "reference_value,text_value,start_date_value,end_date_value",
        "3/1,Pilots' log book,1899,1904",
        "3/2,Tide tables,1910,1912",
    ]);
    assert_eq!(
        (read.titles()[0], &*read.items[0].number, read.items[0].years),
        ("Pilots' log book", "3/1", Some([1899, 1904]))
    );
    assert_eq!(read_csv(&["id,Titel,Adresse", "1,Kaiweg 2,Kaiweg 2"]).titles(), ["Kaiweg 2"]);
}
