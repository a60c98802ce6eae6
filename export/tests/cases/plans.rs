//! The printed plan says all that a guess would, and holds next month.

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use crate::support::*;

/// Also that the plan prints itself, and keeps every doubt.
#[track_caller]
fn assert_plan_reads_the_same(path: &Path) {
    let Ok(guessed) = try_read(path, "") else { return };
    let about = format!("{}\n{}", path.display(), guessed.plan);
    let planned = try_read(path, &guessed.plan).unwrap_or_else(|error| panic!("{error:#}\n{about}"));
    assert_eq!(planned.items.len(), guessed.items.len(), "{about}");
    planned.items.iter().zip(&guessed.items).for_each(|(own, other)| assert_eq!(own, other, "{about}"));
    assert_eq!(planned.plan, guessed.plan);
    assert_eq!(planned.doubts.len(), guessed.doubts.len(), "{}\n{}", guessed.summary, planned.summary);
}

const HEADINGS: &[&str] = &[
    "id",
    "Object No",
    "Title",
    "Name",
    "Artist",
    "Artist role",
    "Attribution",
    "Former attribution",
    "Date",
    "Start year",
    "End year",
    "Type",
    "Subjects",
    "Medium",
    "Description",
    "Notes",
    "Notes",
    "Donor",
    "Location",
    "Value",
    "Public",
    "Status",
    "Web",
    "Not for web",
    "On display",
    "image",
    "Alt text",
    "Image restricted",
    "Content warning",
    "Rights",
    "Is Public Domain",
    "locality",
    "localitySecurity",
    "Related",
    "URL",
    "Say \"when\"",
    "a.b",
    "Größe",
    "",
];
const CELLS: &[&[&str]] = &[
    &["Yes", "No", ""],
    &["Yes", "Yes", "TBC", "Not yet"],
    &["0", "1"],
    &["Published", "Draft", "In store"],
    &["Trap", "Harbour at dusk", "Deed of gift", "Venice", ""],
    &["Wenna Trelask", "Penhale, Jory", "Workshop of Carne", "Unknown"],
    &["1894", "c.1900", "1920s", "1912-06-03", ""],
    &["https://m.example/1.jpg", "https://m.example/2.jpg", ""],
    &["https://m.example/objects/1", "https://m.example/objects/2"],
    &["Shelf 4", "Venice", "Store 2"],
    &["£120", "80"],
    &[
        "Glazed",
        "Staff only: in safe 4",
        "Seen with Harbour at dusk",
        "kp@museum.example",
        "keep off website",
    ],
    &["boats; nets", "quays, ropes", "a|b"],
    &["K1", "K2", "K3", "K4", "K5", "K6", "K7", "K8", "K9"],
    &["CC BY 4.0", "Public domain"],
    &[""],
];

fn tables() -> impl Strategy<Value = String> {
    let column =
        |rows: usize| select(CELLS).prop_flat_map(move |cells| prop::collection::vec(select(cells), rows));
    let table = move |(headings, rows): (Vec<&'static str>, usize)| {
        prop::collection::vec(column(rows), headings.len()).prop_map(move |columns| {
            let line = |cells: Vec<&str>| {
                cells
                    .iter()
                    .map(|cell| format!("\"{}\"", cell.replace('"', "\"\"")))
                    .collect::<Vec<_>>()
                    .join(",")
            };
            let body = (0..rows).map(|row| line(columns.iter().map(|column| column[row]).collect()));
            csv(&[line(headings.clone())].into_iter().chain(body).collect::<Vec<_>>())
        })
    };
    (subsequence(HEADINGS, 2..12).prop_shuffle(), 1..9_usize).prop_flat_map(table)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_table_reads_the_same_with_its_plan(table in tables()) {
        assert_plan_reads_the_same(&file_with("objects.csv", table));
    }
}

const THIS_MONTH: [&str; 3] = ["id,Title,Medium,Public", "1,Trap,Willow,Yes", "2,Net,Hemp,Yes"];

fn next_month(rows: &[&str]) -> Read {
    read_with(file_with("objects.csv", csv(rows)), &read_csv(&THIS_MONTH).plan)
}

#[test]
fn a_column_that_the_plan_has_not_seen_is_withheld_and_named() {
    for heading in ["History", "Artist", "Subjects", "Image"] {
        let result = next_month(&[
            &format!("id,Title,Medium,Public,{heading}"),
            "1,Trap,Willow,Yes,https://m.example/zennor.jpg",
        ]);
        assert_no_match(&result.json(), "zennor");
        assert_matches(result.doubt(), &format!("\"{heading}\" is new"));
    }
}

#[test]
fn a_plan_still_heeds_new_answers_and_new_flags() {
    let rows = [
        "id,Title,Medium,Public,Embargoed",
        "1,Trap,Willow,Yes,no",
        "2,Net,Hemp,soon,no",
        "3,Deed,Ink,Yes,yes",
    ];
    assert_eq!(next_month(&rows).titles(), ["Trap"]);
}

#[test]
fn an_export_that_has_lost_the_plans_flag_is_refused() {
    let path = file_with("objects.csv", csv(&["id,Title,Medium", "1,Trap,Willow"]));
    assert_matches(&refusal(path, &read_csv(&THIS_MONTH).plan), "`flags`.*\"Public\"");
}

#[test]
fn a_plan_keeps_the_public_domain() {
    let path = file_with("objects.csv", csv(&["id,Title,Is Public Domain", "1,Trap,TRUE", "2,Net,FALSE"]));
    assert_matches(&read_with(&path, &read(&path).plan).json(), "Public domain");
}
