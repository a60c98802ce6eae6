//! Museums' own exports, with no mapping.

use regex::Regex;
use serde_json::Value;

use crate::support::*;

fn read_real(name: &str) -> Option<Read> {
    Some(read(real_data("exports/real")?.join(name)))
}

/// `counts` says how many items have each member of an item's JSON.
#[track_caller]
fn assert_counts(result: &Read, counts: &[(&str, usize)]) {
    let items: Vec<Value> = result.each(|item| serde_json::to_value(item).unwrap());
    let having = |key: &str| items.iter().filter(|item| !item[key].is_null() && item[key] != "").count();
    let found: Vec<(&str, usize)> = counts.iter().map(|&(key, _)| (key, having(key))).collect();
    assert_eq!(found, counts);
}

#[track_caller]
fn assert_shown(result: &Read, label: &str) {
    assert!(result.labels().contains(&label), "{label} is not among {:?}", result.labels());
}

#[track_caller]
fn assert_unshown(result: &Read, labels: &[&str]) {
    let shown = result.labels();
    for label in labels {
        assert!(!shown.contains(label), "{label} is shown");
    }
}

#[test]
fn the_mets_csv_is_read_with_its_qualifiers_and_types() {
    let Some(result) = read_real("met/met.csv") else { return };
    assert_counts(&result, &[("id", 1517), ("url", 1517), ("title", 1517)]);
    assert_unshown(&result, &["Is highlight", "Metadata date"]);
    let qualifier = Regex::new("(?i)attributed to|workshop|after").unwrap();
    let qualified = result.items.iter().filter(|item| qualifier.is_match(&item.maker)).count();
    assert!(qualified >= 70, "{qualified} makers have a qualifier");
    assert_no_match(&result.each(|item| item.item_type.as_str()).join("\n"), r"\|");
}

#[test]
fn collectionbuilders_demo_is_read() {
    let Some(result) = read_real("cb-demo/_data/demo-metadata.csv") else { return };
    assert_counts(&result, &[("id", 7), ("images", 3)]);
    assert_shown(&result, "Location");
    assert_eq!(result.items[0].id, "demo_001");
}

#[test]
fn collectionbuilders_psychiana_is_read() {
    let Some(result) = read_real("cb-psychiana/demo_psychiana.csv") else { return };
    assert_counts(&result, &[("id", 114), ("url", 113)]);
    assert_shown(&result, "Location");
    assert_unshown(&result, &["Contentdm file path"]);
    assert_eq!(result.items[0].id, "demo_psychiana_yt1");
}

#[test]
fn waxs_demo_is_read() {
    let Some(result) = read_real("wax/_data/qatar.csv") else { return };
    assert_counts(&result, &[("id", 12), ("title", 12), ("images", 12)]);
    assert_eq!(result.items[0].id, "obj1");
}

#[test]
fn nmwas_csv_is_read() {
    let Some(result) = read_real("nmwa/NMWA_Data.csv") else { return };
    assert_counts(&result, &[("id", 2212), ("maker", 2212), ("images", 2048), ("url", 1849)]);
}

#[test]
fn crystal_bridges_csv_is_read() {
    let Some(result) = read_real("crystal-bridges/LOD CBMAA Objects.csv") else { return };
    assert_counts(&result, &[("id", 1556), ("title", 0), ("years", 1556)]);
    assert_unshown(&result, &["Data date"]);
}

#[test]
fn the_autrys_tables_are_read() {
    let Some(result) = read_real("autry-tables") else { return };
    assert_counts(&result, &[("id", 193), ("title", 193), ("url", 193), ("maker", 175), ("images", 165)]);
}

#[test]
fn the_amon_carters_xml_is_read() {
    let Some(result) = read_real("amon-carter-xml/acm-objects1.xml") else { return };
    assert_counts(&result, &[("id", 999), ("title", 999), ("number", 999), ("date", 999)]);
}

#[test]
fn chicagos_json_is_read_with_no_years_in_its_makers() {
    let Some(result) = read_real("aic-json/artworks") else { return };
    assert_counts(&result, &[("id", 10), ("number", 10), ("type", 10)]);
    assert_unshown(&result, &["Thumbnail lqip", "Is boosted", "Updated at"]);
    assert_no_match(&result.makers().join("\n"), r"\d{4}");
}

#[test]
fn leipzigs_csv_is_read() {
    let Some(result) = read_real("leipzig-sgm/Metadaten_SGM.csv") else { return };
    assert_counts(
        &result,
        &[
            ("id", 71),
            ("number", 71),
            ("title", 71),
            ("maker", 71),
            ("date", 65),
            ("type", 71),
            ("subjects", 59),
        ],
    );
    assert_unshown(&result, &["Bearbeiter"]);
}

#[test]
fn berlins_csv_is_read_with_its_true_dates() {
    let Some(result) = read_real("berlin-stadtmuseum/data.csv") else { return };
    assert_counts(&result, &[("id", 125), ("maker", 115)]);
    assert_eq!(result.items[0].date, "1823");
}

#[test]
fn hinos_geojson_is_read_with_its_true_types() {
    let Some(result) = read_real("hino/data.geojson") else { return };
    assert_counts(&result, &[("id", 88), ("title", 88), ("url", 88)]);
    assert_shown(&result, "Description");
    assert!(result.items.iter().all(|item| item.item_type != "Feature"));
}
