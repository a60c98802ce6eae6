//! What is not known is held back and named, and what is plain raises no doubt.

use serde_json::json;

use crate::support::*;

#[test]
fn an_answer_that_is_not_known_withholds_its_row_and_is_named() {
    for (column, open, unclear) in [
        ("Public", "Yes", "Not yet"),
        ("Public", "Yes", "TBC"),
        ("Public", "Yes", "Yes?"),
        ("Status", "Published", "Not yet published"),
        ("Status", "In store", "Not yet published"),
        ("Not for web", "", "family request"),
        ("Web", "", "keep off"),
        ("Web", "yes", "ask the curator"),
        ("Freigabe", "ja", "noch nicht"),
    ] {
        let result = read_csv(&[
            format!("Object No,Title,{column}"),
            format!("K1,Trap,{open}"),
            format!("K2,Deed,{unclear}"),
            format!("K3,Net,{open}"),
        ]);
        assert_eq!(result.titles(), ["Trap", "Net"], "{column} = {unclear}");
        let doubt = result.doubt();
        assert!(doubt.contains(&format!("\"{column}\" = \"{unclear}\"")), "{doubt}");
        assert_matches(doubt, r"line 3.*object K2.*hold_rows");
    }
}

#[test]
fn one_note_to_staff_is_found_at_any_row_and_its_column_stays() {
    const ROWS: usize = 5_000;
    for place in [1, 23, 26, ROWS] {
        let row = |at: usize| match at {
            0 => "id,Title,Description".to_owned(),
            _ if at == place => format!("{at},Jug {at},Staff only: kept in safe 4"),
            _ => format!("{at},Jug {at},A glazed jug with {at} spots"),
        };
        let result = read_csv(&(0..=ROWS).map(row).collect::<Vec<_>>());
        assert_eq!(result.items.iter().filter(|item| !item.fields.is_empty()).count(), ROWS - 1);
        assert_eq!(result.items.len(), ROWS);
        assert!(!result.json().contains("safe 4"), "row {place}");
        assert_matches(result.doubt(), &format!("line {} .*Staff only: kept in safe 4", place + 1));
    }
}

#[test]
fn an_internal_combustion_engine_is_no_note_to_staff() {
    let result = read_csv(&["id,Title,Description", "1,Engine,\"Internal, four-stroke engine\""]);
    assert_eq!(field_values(&result.items[0]), [["Internal, four-stroke engine"]]);
    assert_eq!(result.doubts, NONE);
}

#[test]
fn a_draft_in_json_is_held_back() {
    let result = read_json(&json!([
        { "id": 1, "title": "Trap", "published": true, "status": "live" },
        { "id": 2, "title": "Deed", "published": false, "status": "draft" },
    ]));
    assert_eq!(result.titles(), ["Trap"]);
}

#[test]
fn a_protected_specimen_is_published_without_its_place() {
    let result = read_csv(&[
        "catalogNumber,scientificName,county,locality,decimalLatitude,decimalLongitude,habitat,localitySecurity",
        "H1,Bellis perennis,Skerrow,Chapel Green,50.101,-5.201,Lawn,0",
        "H2,Epipogium aphyllum,Skerrow,Dunnock Wood,50.333,-5.444,Beech litter in Dunnock Wood,1",
    ]);
    assert_eq!(result.items.len(), 2);
    assert_matches(&result.json(), "Chapel Green");
    assert_no_match(&result.json(), r"Dunnock|50\.333|5\.444");
    assert!(field_values(&result.items[1]).contains(&vec!["Skerrow"]));
}

#[test]
fn a_withheld_record_is_not_named_by_another() {
    let result = read_json(&json!([
        { "id": "a1", "title": "Family papers", "public": true,
          "description": "Letters, kept with the Adoption file of Loveday Carne.",
          "children": [{ "id": "a2", "title": "Adoption file of Loveday Carne" }, { "id": "a3", "title": "Farm ledger" }] },
        { "id": "a2", "title": "Adoption file of Loveday Carne", "public": false },
        { "id": "a3", "title": "Farm ledger", "public": true },
    ]));
    assert_eq!(result.ids(), ["a1", "a3"]);
    assert_no_match(&result.json(), "Loveday|a2");
    assert!(field_values(&result.items[0]).contains(&vec!["Farm ledger"]), "{}", result.json());
}

#[test]
fn a_withheld_teapot_costs_the_others_nothing() {
    let result = read_csv(&[
        "id,Title,Object name,Description,Public",
        "1,Teapot,Teapot,Cracked,No",
        "2,Brown teapot,Teapot,Teapot with a lid,Yes",
    ]);
    assert_eq!(result.titles(), ["Brown teapot"]);
    assert_matches(&result.json(), "Teapot with a lid");
    assert_eq!(result.items[0].item_type, "Teapot");
}

#[test]
fn a_person_under_an_acquisition_is_withheld() {
    let object = |number: &str, giver: &str| {
        format!(
            "<Object><ObjectIdentity><Number>{number}</Number></ObjectIdentity><Title>Trap {number}</Title>\
             <Acquisition><Method>gift</Method><Person><PersonName>{giver}</PersonName></Person></Acquisition></Object>"
        )
    };
    let xml =
        format!("<Objects>{}{}</Objects>", object("K1", "Hicks, Morwen"), object("K2", "Carne, Loveday"));
    let result = read(file_with("objects.xml", xml));
    assert_eq!(result.titles(), ["Trap K1", "Trap K2"]);
    assert_no_match(&result.json(), "Hicks|Carne");
}

#[test]
fn an_object_in_store_is_public() {
    for (column, shown, stored) in [
        ("On display", "Yes", "No"),
        ("On view", "true", "false"),
        ("On public display", "Y", "N"),
        ("Status", "On display", "In store"),
        ("Display status", "On display", "Not on display"),
    ] {
        let result =
            read_csv(&[format!("id,Title,{column}"), format!("1,Trap,{shown}"), format!("2,Net,{stored}")]);
        assert_eq!(result.titles(), ["Trap", "Net"], "{column}");
        assert_eq!(result.doubts, NONE, "{column}");
    }
}

#[test]
fn a_clean_sheet_has_no_warning() {
    let result = read_csv(&[
        "Object No,Title,Artist,Date,Medium,Description,Credit line,Public",
        "K1,Private view,Wenna Trelask,1894,Oil,A crowd waits for a private view,Gift of the artist,Yes",
        "K2,Draft horse,Jory Penhale,c.1900,Ink,Not yet finished when he died,Bought 1950,Yes",
        "K3,Staff of office,Unknown,1750,Oak,Carried by the mayor,Lent by the town,Yes",
    ]);
    assert_eq!(result.items.len(), 3);
    assert_eq!(result.warnings, NONE);
}

#[test]
fn a_content_warning_with_no_cover_is_a_doubt_and_covers() {
    let result = read_csv(&[
        "id,title,image,content_warning",
        "1,Wreck,https://m.example/1.jpg,Shows the drowned",
        "2,Net,https://m.example/2.jpg,no",
    ]);
    assert_eq!(result.each(|item| item.cover.is_some()), [true, false]);
    assert_matches(result.doubt(), "content_warning.*line 2.*`cover`");
    assert_matches(&result.summary, "Covered: 1 record");
    assert_eq!(result.items[1].fields, []);
}

#[test]
fn a_guess_never_cuts_a_title() {
    for (column, settings) in [("Location", "fields = [\"Medium\"]"), ("Current location", ""), ("Donor", "")]
    {
        let rows =
            [format!("id,Title,Medium,{column}"), "1,Venice,Oil,Venice".into(), "2,Net,Ink,Shelf 4".into()];
        let result = read_csv_with(&rows, settings);
        assert_eq!(result.titles(), ["Venice", "Net"], "{column}");
        assert_no_match(&result.summary, "no title");
    }
}

#[test]
fn a_column_that_ends_in_value_is_money_only_if_it_holds_some() {
    let result = read_csv(&[
        "id,title,material_value,culture_value,purchase_value",
        "1,Trap,Willow,Cornish,£120",
        "2,Net,Hemp,Breton,£80",
    ]);
    assert_eq!(field_values(&result.items[0]), [["Willow"], ["Cornish"]]);
}

#[test]
fn two_columns_with_one_heading_are_two_columns() {
    let rows = ["id,Title,Inscription,Inscription", "1,Trap,Signed,Scratched out", "2,Net,Dated,Torn"];
    assert_eq!(field_values(&read_csv(&rows).items[0]), [["Signed"], ["Scratched out"]]);
    let result = read_csv_with(&rows, "hide_fields = [\"Inscription (2)\"]");
    assert_eq!(field_values(&result.items[0]), [["Signed"]]);
}

#[test]
fn a_csv_that_ends_within_a_row_is_a_doubt() {
    let whole: String = (1..=20).flat_map(|id| [id.to_string(), ",Jug,Yes\n".into()]).collect();
    let result = read(file_with("objects.csv", format!("id,Title,Public\n{whole}21,Dee")));
    assert_eq!(result.items.len(), 20);
    assert_matches(result.doubt(), "line 22.*cut off");
}

#[test]
fn a_heading_that_asks_leave_is_a_flag_if_its_answers_are_yes_and_no() {
    for heading in
        ["For website", "Website", "Put online?", "Online OK", "Include", "Cleared", "Can we share?"]
    {
        let rows = ["K1,Trap,yes", "K2,Deed,no", "K3,Will,ask family", "K4,Net,yes"].map(String::from);
        let result = read_csv(&[&[format!("Object No,Title,{heading}")], &rows[..]].concat());
        assert_eq!(result.titles(), ["Trap", "Net"], "{heading}");
        assert_matches(result.doubt(), "ask family");
    }
    let terms = read_csv(&["id,Title,Permission", "1,Trap,Ask the museum first", "2,Net,Free to use"]);
    assert_eq!((terms.titles(), terms.doubts.len()), (vec!["Trap", "Net"], 0));
}

#[test]
fn text_that_its_own_attribute_marks_as_internal_is_left_out() {
    let result = read(file_with(
        "objects.xml",
        r#"<records>
            <record><id>1</id><title>Plate</title><description audience="internal">A dispute is on</description></record>
            <record><id>2</id><title>Jug</title><description>A tall jug</description>
                <description type="internal">Probably a fake</description><height type="internal">12 cm</height></record>
        </records>"#,
    ));
    assert_eq!(result.titles(), ["Plate", "Jug"]);
    assert_no_match(&result.json(), "dispute|fake");
    assert_matches(&result.json(), "A tall jug.*12 cm");
}

#[test]
fn where_an_object_is_kept_is_left_out_and_a_repeat_of_its_donor_is_named() {
    let result = read_csv(&[
        "Object No,Title,Description,Credit line,Donor,Where kept",
        "K1,Jug,Made for Edith Quarrell,,Edith Quarrell,Store 2 shelf 4",
        "K2,Net,Tarred,Given by Tom Orrel,Tom Orrel,Safe in back office",
    ]);
    assert_no_match(&result.json(), "shelf|office");
    assert_matches(&result.summary, r#"1 record whose public text repeats.*"Donor".*object K1.*hide_fields"#);
}
