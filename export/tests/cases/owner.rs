//! What the owner says beats any guess, and no key switches off another.

use crate::support::*;

const FLAGGED: [&str; 5] = [
    "id,Title,Use,Public,image,Image restricted",
    "1,Trap,web,Yes,https://m.example/1.jpg,no",
    "2,Deed,web,No,https://m.example/2.jpg,no",
    "3,Mask,web,Yes,https://m.example/3.jpg,yes",
    "4,Will,print; Family only,Yes,https://m.example/4.jpg,no",
];

fn has_pictures(result: &Read) -> Vec<bool> {
    result.each(|item| !item.images.is_empty())
}

#[test]
fn choosing_rows_leaves_the_flag_and_the_restricted_pictures_as_they_were() {
    let result = read_csv_with(&FLAGGED, "public_rows = { Use = \"web\" }");
    assert_eq!((result.titles(), has_pictures(&result)), (vec!["Trap", "Mask"], vec![true, false]));
}

#[test]
fn publishing_all_rows_leaves_held_rows_and_restricted_pictures_as_they_were() {
    let result = read_csv_with(&FLAGGED, "public_rows = \"all\"\nhold_rows = { Use = \"family only\" }");
    assert_eq!(result.titles(), ["Trap", "Deed", "Mask"]);
    assert_eq!(has_pictures(&result), [true, true, false]);
}

#[test]
fn held_rows_are_besides_those_that_a_flag_holds() {
    let result = read_csv_with(&FLAGGED, "hold_rows = { Use = [\"Family only\"] }");
    assert_eq!((result.titles(), result.doubts.len()), (vec!["Trap", "Mask"], 0));
}

#[test]
fn a_held_value_that_no_row_has_is_named() {
    let result = read_csv_with(&FLAGGED, "hold_rows = { Use = [\"Famly only\"] }");
    assert_matches(&result.summary, "no row has \"Use\" = \"Famly only\"");
}

#[test]
fn an_answer_ends_its_doubt_either_way() {
    let rows = ["id,Title,Public", "1,Trap,Yes", "2,Deed,TBC", "3,Net,Not yet"];
    let result =
        read_csv_with(&rows, "public_values = { Public = \"TBC\" }\nhold_rows = { Public = \"Not yet\" }");
    assert_eq!((result.titles(), result.doubts.len()), (vec!["Trap", "Deed"], 0));
}

#[test]
fn the_owners_cover_is_no_flag() {
    let rows = [
        "id,Title,image,Sensitive",
        "1,Mask,https://m.example/1.jpg,Y",
        "2,Bones,https://m.example/2.jpg,x",
        "3,Net,https://m.example/3.jpg,",
    ];
    let result = read_csv_with(&rows, "cover = \"Sensitive\"");
    assert_eq!(result.each(|item| item.cover.is_some()), [true, true, false]);
    assert_matches(&result.summary, "Covered: 2 records");
    assert_eq!(result.doubts, NONE);
}

#[test]
fn any_column_can_be_made_a_flag_or_a_guard() {
    let rows = ["id,Title,Findspot,OK2,Rare", "1,Axe,Top field,y,", "2,Torc,Long barrow,y,y", "3,Pin,Ford,,"];
    let result =
        read_csv_with(&rows, "flags = { OK2 = \"yes-publishes\" }\nguards = { Rare = \"Findspot\" }");
    assert_eq!(result.titles(), ["Axe", "Torc"]);
    assert_matches(&result.json(), "Top field");
    assert_no_match(&result.json(), "barrow");
}

#[test]
fn only_hide_fields_cuts_a_title() {
    let rows = ["id,Title,Location", "1,Venice,Venice", "2,Net,Hull"];
    assert_eq!(read_csv_with(&rows, "hide_fields = [\"Location\"]").titles(), ["", "Net"]);
}

#[test]
fn a_column_that_is_left_out_is_left_out_whatever_its_heading() {
    for heading in ["Date", "Former attribution", "Attribution", "Alt text"] {
        let rows = [
            format!("id,Title,Artist,Made,image,{heading}"),
            "1,Trap,Wenna Trelask,1894,https://m.example/1.jpg,Zennor school".into(),
        ];
        let settings = "date = \"Made\"\nalt_text = []\nqualifiers = []\nfields = [\"Artist\", \"Made\"]";
        assert_no_match(&read_csv_with(&rows, settings).json(), "Zennor");
        assert_no_match(&read_csv_with(&rows, &format!("hide_fields = [\"{heading}\"]")).json(), "Zennor");
    }
}
