//! What an export keeps from the public, with no mapping.

use serde_json::json;

use crate::support::*;

#[test]
fn a_row_that_is_flagged_as_private_is_held_back_with_one_warning() {
    for (column, open, closed) in [
        ("Public View", "Yes", "No"),
        ("Publish to web", "x", ""),
        ("publicationStatus", "Published", "Draft"),
        ("is_deleted", "0", "1"),
        ("Veröffentlichen", "ja", "nein"),
        ("Statut", "publié", "brouillon"),
        ("Openbaar", "ja", "nee"),
        ("Visibilidad", "público", "privado"),
        ("Pubblicato", "sì", "no"),
        ("Publicerad", "ja", "nej"),
        ("公開区分", "公開", "非公開"),
        ("tier", "Public", "Staff only"),
    ] {
        let rows = format!("id,title,{column}\n1,Trap,{open}\n2,Deed,{closed}\n3,Will,{closed}\n");
        let result = try_read(file_with("objects.csv", rows), "").expect(column);
        assert_eq!(result.titles(), ["Trap"], "{column}");
        assert_eq!(result.labels(), NONE, "{column}");
        let [warning] = result.warnings.as_slice() else { panic!("{column}: {:?}", result.warnings) };
        assert!(is_match(warning, "2 records held back.*line 3.*line 4.*public_rows"), "{column}: {warning}");
    }
}

#[test]
fn public_rows_chooses_the_rows_or_publishes_them_all() {
    let rows = csv(&["id,title,Public,Stage", "1,Trap,Yes,Checked", "2,Deed,No,Checked", "3,Net,Yes,New"]);
    let path = file_with("a.csv", rows);
    // The deed is checked too, but its own flag still stands.
    assert_eq!(read_with(&path, "[export]\npublic_rows = { stage = \"checked\" }").ids(), ["1"]);
    assert_eq!(read_with(&path, "[export]\npublic_rows = \"all\"").ids(), ["1", "2", "3"]);
    assert_matches(
        &refusal(&path, "[export]\npublic_rows = { Stge = \"New\" }"),
        r#"`public_rows` under \[export\] names "Stge""#,
    );
}

#[test]
fn an_export_with_no_public_row_is_an_error() {
    let path = file_with("objects.csv", csv(&["id,title,Public", "1,Deed,No"]));
    assert_matches(&refusal(path, ""), "error: no record is marked as public");
}

#[test]
fn a_flag_that_is_about_something_else_holds_nothing_back() {
    let result = read_csv(&[
        "id,title,Is Public Domain,Published,State",
        "1,Trap,FALSE,Harbour Notes 12,Maine",
        "2,Net,TRUE,,Ohio",
    ]);
    assert_eq!(result.items.len(), 2);
    assert_eq!(result.labels(), ["Published", "State"]);
}

#[test]
fn donors_staff_and_internal_notes_stay_out_and_a_credit_line_stays_in() {
    let result = read_csv(&[
        "id,title,Credit Line,Contributor/Donor,archivistNote,Bearbeiter,Remark,Who",
        "1,Trap,Gift of Morwen Hicks,Morwen Hicks,Deed is lost,KP,Staff only: ask first,kp@museum.example",
    ]);
    assert_eq!(field_values(&result.items[0]), [["Gift of Morwen Hicks"]]);
    assert_no_match(&result.json(), "Deed|KP|Staff|kp@");
    assert_eq!(result.warnings.len(), 1, "{}", result.summary);
}

#[test]
fn a_location_is_private_when_it_is_a_shelf() {
    for (name, value) in
        [("location", "Store 2 shelf 4"), ("location", "Attic"), ("Home Location", "Porthmellin")]
    {
        let result = read_csv(&[format!("id,title,{name}"), format!("1,Quay,{value}")]);
        assert_eq!(result.labels(), NONE, "{value}");
    }
}

#[test]
fn a_private_picture_goes_and_its_record_stays() {
    let result = read_csv(&[
        "id,title,image,Image restricted",
        "1,Mask,https://m.example/1.jpg,yes",
        "2,Net,https://m.example/2.jpg,no",
    ]);
    assert_eq!(result.pictures(), [vec![], vec!["https://m.example/2.jpg"]]);
}

#[test]
fn a_private_value_goes_and_its_record_stays() {
    let values =
        json!([{ "@value": "Woven", "is_public": true }, { "@value": "Stolen", "is_public": false }]);
    let result = read_json(&json!([{ "o:id": 1, "o:title": "Trap", "dcterms:description": values }]));
    assert_eq!(field_values(&result.items[0]), [["Woven"]]);
}

#[test]
fn a_private_related_row_goes_and_its_record_stays() {
    let media = ["object_id,image,public", "1,https://m.example/1.jpg,no", "1,https://m.example/2.jpg,yes"];
    let result = read(folder_with(&[
        ("objects.csv", csv(&["object_id,title", "1,Trap", "2,Deed"])),
        ("media.csv", csv(&media)),
        ("review.csv", csv(&["object_id,public", "1,yes", "2,no"])),
    ]));
    assert_eq!(result.pictures(), [["https://m.example/2.jpg"]]);
}

#[test]
fn a_fields_list_keeps_the_ids_and_says_which_jobs_it_leaves_out() {
    let rows = csv(&["Object No,Title,Artist,Date,Medium", "K 12,Trap,Wenna Trelask,1894,Willow"]);
    let result = read_with(file_with("a.csv", rows), "[export]\nfields = [\"Medium\"]");
    let item = &result.items[0];
    assert_eq!([&item.id, &item.maker, &item.date], ["K 12", "", ""]);
    assert_matches(
        &result.warnings.join("\n"),
        r#""Artist" looks like the maker(?s:.*)"Date" looks like the date"#,
    );
}

#[test]
fn a_name_in_hide_fields_that_is_no_column_is_an_error() {
    let path = file_with("a.csv", csv(&["id,title,Owner", "1,Trap,Hicks"]));
    assert_matches(
        &refusal(path, "[export]\nhide_fields = [\"Onwer\"]"),
        r#"`hide_fields` under \[export\] names "Onwer""#,
    );
}
