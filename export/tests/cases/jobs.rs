//! Which column gets which job, with no mapping.

use serde_json::json;

use crate::support::*;

const HEADERS: [(&str, &str); 10] = [
    (
        "German",
        "Inv.-Nr.,Objekttitel,PRODUKTION_Hersteller_Name,PRODUKTION_Datierung verbal,\
        GRUPPE_Objektbezeichnung,Index_Schlagwort",
    ),
    ("French", "N° d'inventaire,Titre de l'œuvre,Auteur,Date de création,Domaine,Mots-clés"),
    ("Dutch", "objectnummer,titel,vervaardiger,datering,objectnaam,trefwoorden"),
    ("Spanish", "Nº de inventario,Título,Nombre del autor,Datación,Tipología,Palabras clave"),
    ("Italian", "Numero di inventario,Titolo,Autore,Datazione,Tipologia,Soggetto"),
    ("Swedish", "Inventarienummer,Titel,Tillverkare,Datering,Sakord,Ämnesord"),
    ("Japanese", "資料番号,資料名,作者名（漢字）,制作年,分類,キーワード"),
    ("TMS", "ObjectNumber,Title,DisplayName,Dated,Classification,Keywords"),
    ("EMu", "TitAccessionNo,TitMainTitle,CreCreator,CreDateCreated_tab,MedObjectType,DesSubjects_tab"),
    ("an API", "main_reference_number,title,artist_title,date_display,artwork_type_title,subject_titles"),
];

#[test]
fn every_job_is_found_in_a_header_from_each_language_and_system() {
    for (origin, header) in HEADERS {
        let result = read_csv(&[
            header,
            "K 12,Eel trap,Wenna Trelask,1894,Basket,Fishing;Willow",
            "K 13,Creel,Jory Penhale,1902,Basket,",
        ]);
        let item = &result.items[0];
        assert_eq!(
            [&item.id, &item.number, &item.title, &item.maker, &item.date, &item.item_type],
            ["K 12", "K 12", "Eel trap", "Wenna Trelask", "1894", "Basket"],
            "{origin}"
        );
        assert_eq!(item.subjects, ["Fishing", "Willow"], "{origin}");
        assert_eq!(result.warnings, NONE, "{origin}");
    }
}

#[test]
fn names_that_say_nothing_leave_it_to_the_values_with_a_warning_for_each_guess() {
    let result = read_csv(&[
        "kenn,heiti,hofundur,timi,slod",
        "a71,Eel trap of split willow,Wenna Trelask,1894,https://museum.example/71",
        "a72,Creel with a lid,Jory Penhale,c. 1902,https://museum.example/72",
    ]);
    let item = &result.items[0];
    assert_eq!(
        [&item.id, &item.title, &item.maker, &item.date, &item.url],
        ["a71", "Eel trap of split willow", "Wenna Trelask", "1894", "https://museum.example/71"]
    );
    let guesses = result.warnings.iter().filter(|line| line.contains("by its values alone"));
    assert_eq!(guesses.count(), 4, "{}", result.summary);
}

#[test]
fn the_id_is_the_column_that_every_row_has() {
    assert_eq!(read_csv(&["objectid,title,identifier", "w1,Trap,Box 4", "w2,Creel,"]).ids(), ["w1", "w2"]);
    assert_eq!(read_csv(&["pid,label", "w1,Trap", "w2,Creel"]).titles(), ["Trap", "Creel"]);
}

#[test]
fn a_floats_ending_is_not_part_of_an_id() {
    assert_eq!(read_csv(&["id,title", "7.0,Trap", "8.0,Creel"]).ids(), ["7", "8"]);
    assert_eq!(read_csv(&["id,title", "7.0,Trap", "7.1,Creel"]).ids(), ["7.0", "7.1"]);
}

#[test]
fn an_object_with_no_title_is_called_by_its_object_name() {
    let result =
        read_csv(&["id,Title,Object Name,Classification", "1,The Catch,print,Prints", "2,,creel,Baskets"]);
    assert_eq!(result.titles(), ["The Catch", "creel"]);
    assert_eq!(result.each(|item| &item.item_type), ["Prints", "Baskets"]);
}

#[test]
fn a_pages_address_is_the_link_and_an_apis_or_a_makers_is_not() {
    for name in ["Link Resource", "reference url", "HarbourObjectURL", "Web Page/ Link to Object"] {
        let header = format!("id,title,ArtistURL,{name}");
        let result = read_csv(&[header.as_str(), "1,Trap,https://m.example/p/1,https://m.example/o/1"]);
        assert_eq!(result.each(|item| &item.url), ["https://m.example/o/1"], "{name}");
        assert_eq!(result.labels(), NONE, "{name}");
    }
    let result = read_csv(&["id,title,url", "1,Trap,https://m.example/api/items/1"]);
    assert_eq!(result.each(|item| &item.url), [""]);
}

#[test]
fn a_year_beats_a_decade() {
    let result = read_csv(&["id,title,year,yearExact", "1,Trap,1890,1894", "2,Creel,1900,1902"]);
    assert_eq!(result.each(|item| &item.date), ["1894", "1902"]);
}

#[test]
fn day_numbers_are_dates() {
    let days = read_csv(&["id,title,date", "1,Trap,1200", "2,Creel,9000", "3,Net,21000"]);
    assert_eq!(days.each(|item| item.years.unwrap()[0]), [1903, 1924, 1957]);
    assert_matches(&days.warnings.join(","), "day numbers");

    let mixed = read_csv(&["id,title,date", "1,Trap,1894", "2,Creel,865", "3,Net,1920"]);
    assert_matches(&mixed.warnings.join(","), r#"day number.*"865""#);
}

#[test]
fn columns_of_first_and_last_years_fill_in_for_a_date_that_is_empty_open_or_in_another_era() {
    let result = read_csv(&[
        "id,title,dated,date_earliest,date_latest,Artist Begin Date",
        "1,A,,1921-01-01,1935-01-01,1880",
        "2,B,Edo period,1615,1868,",
        "3,C,c. 60-410,0055,0415,",
        r#"4,D,"Middle Kingdom, c. 2040-1640",-2065,-1615,"#,
        "5,E,before 1750,1600,1750,",
        "6,F,n.d.,0,0,",
    ]);
    assert_eq!(
        result.each(|item| item.years),
        [
            Some([1921, 1935]),
            Some([1615, 1868]),
            Some([60, 410]),
            Some([-2040, -1640]),
            Some([1600, 1750]),
            None
        ]
    );
}

#[test]
fn a_qualifier_stays_with_its_maker_and_a_former_attribution_or_a_donor_is_no_maker() {
    let result = read_csv(&[
        "id,title,Artist Prefix,Artist Name,Artist Suffix,Artist Role",
        "1,A,Workshop of,Wenna Trelask,,Maker",
        "2,B,|After,Jory Penhale|Wenna Trelask,,Engraver|Painter",
        "3,C,,Wenna Trelask,and workshop,",
        "4,D,,Jory Penhale|Wenna Trelask,,Painter|Former attribution",
        "5,E,,Jory Penhale|Morwen Hicks,,Painter|Donor",
        r#"6,F,,"Jory Penhale, formerly attributed to Wenna Trelask",,"#,
    ]);
    let makers = [
        "Workshop of Wenna Trelask",
        "Jory Penhale; After Wenna Trelask",
        "Wenna Trelask and workshop",
        "Jory Penhale",
        "Jory Penhale",
        "Jory Penhale",
    ];
    assert_eq!(result.makers(), makers);
    let former = result.items[3].fields.iter().find(|field| field.label == "Former attribution").unwrap();
    assert_eq!(former.values, ["Wenna Trelask"]);
    assert_no_match(&result.json(), "Hicks");
}

#[test]
fn a_qualifier_is_found_in_a_list_of_people_and_in_a_fuller_statement() {
    let creators = json!([{ "name": "Jory Penhale" }, { "name": "Wenna Trelask", "qualifier": "manner of" }]);
    let listed = read_json(&json!([{ "id": 1, "title": "A", "creators": creators }]));
    assert_eq!(listed.makers(), ["Jory Penhale; manner of Wenna Trelask"]);

    let stated = read_csv(&[
        "id,title,Display Name,Attribution",
        "1,A,Wenna Trelask,Circle of Wenna Trelask",
        "2,B,Jory Penhale,Jory Penhale",
    ]);
    assert_eq!(stated.makers(), ["Circle of Wenna Trelask", "Jory Penhale"]);
}

#[test]
fn given_names_and_surnames_and_numbered_columns_are_read_together() {
    let parted = read_csv(&["id,title,Artist Last Name,Artist First Name", "1,A,Trelask,Wenna"]);
    assert_eq!(parted.makers(), ["Wenna Trelask"]);
    let numbered = read_csv(&["id,title,Artist 1,Artist 2", "1,A,Wenna Trelask,Jory Penhale"]);
    assert_eq!(numbered.makers(), ["Wenna Trelask; Jory Penhale"]);
}

#[test]
fn flags_time_stamps_paths_encoded_data_and_zeros_are_not_shown() {
    let record = |id: u32, title: &str, height: u32| {
        json!({
            "id": id,
            "title": title,
            "height": height,
            "is_featured": true,
            "changed": "2025-03-04T10:11:12Z",
            "scan": "/harbour/image/4.jp2",
            "cdmid": 4,
            "preview": { "lqip": "data:image/gif;base64,R0lGOD" },
            "depth": 0,
            "format": "image/jpeg",
        })
    };
    let result = read_json(&json!([record(1, "Trap", 30), record(2, "Net", 0)]));
    assert_eq!(result.labels(), ["Height"]);
    assert!(result.items[1].fields.is_empty(), "{}", result.json());
}

#[test]
fn a_maker_or_picture_that_seems_to_be_there_and_is_not_used_is_a_warning() {
    let result = read_csv(&["id,title,artist_id,image_id", "1,Trap,71,a7f3", "2,Net,72,b9c1"]);
    assert_matches(
        &result.warnings.join("\n"),
        r#"no maker was found, though "artist_id"(?s:.*)no picture was found, though "image_id".*picture_url"#,
    );
}

#[test]
fn the_summary_gives_each_jobs_column_share_and_sample_and_one_warning_a_cause() {
    let mut lines = vec!["id,title,artist".to_owned()];
    for (at, artist) in ["Wenna Trelask", ""].into_iter().cycle().take(20).enumerate() {
        let id = if at < 12 { at.to_string() } else { String::new() };
        lines.push(format!("{id},Net {at},{artist}"));
    }
    let Read { summary, warnings, .. } = read_csv(&lines);
    assert_matches(&summary, "maker +artist +50% +its name +Wenna Trelask");
    assert_matches(&summary, r"Missing: date, type, subjects, picture, link\.");
    assert_eq!(warnings.len(), 1, "{summary}");
    assert_matches(
        &warnings[0],
        r"8 records with no id: .*line 14 .*line 15 .*line 16 .*and more\. Give each one",
    );
}
