//! Museums' own exports, with no mapping.

use regex::Regex;
use serde_json::Value;

use crate::support::*;

/// Reads it, and holds it against its row of [`VALUES`].
#[track_caller]
fn read_and_check(name: &str) -> Option<Read> {
    let result = read(real_data("exports/real")?.join(name));
    let (_, doubts, values) = VALUES.into_iter().find(|(start, ..)| name.starts_with(start)).unwrap();
    let item = &result.items[1];
    let years = item.years.map(|[first, last]| format!("{first} {last}")).unwrap_or_default();
    let parts = [&item.id, &item.number, &item.title, &item.maker, &years, &item.item_type];
    assert_eq!(parts.map(String::as_str).join("|"), values);
    assert!(result.doubts.len() <= doubts, "{}", result.summary);
    assert_no_match(&result.doubts.join("\n"), "is taken as the");
    Some(result)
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
    let Some(result) = read_and_check("met/met.csv") else { return };
    assert_counts(&result, &[("id", 1517), ("url", 1517), ("title", 1517)]);
    assert_unshown(&result, &["Is highlight", "Metadata date"]);
    let qualifier = Regex::new("(?i)attributed to|workshop|after").unwrap();
    let qualified = result.items.iter().filter(|item| qualifier.is_match(&item.maker)).count();
    assert!(qualified >= 70, "{qualified} makers have a qualifier");
    assert_no_match(&result.each(|item| item.item_type.as_str()).join("\n"), r"\|");
}

#[test]
fn collectionbuilders_demo_is_read() {
    let Some(result) = read_and_check("cb-demo/_data/demo-metadata.csv") else { return };
    assert_counts(&result, &[("id", 7), ("images", 3)]);
    assert_shown(&result, "Location");
    assert_eq!(result.items[0].id, "demo_001");
}

#[test]
fn collectionbuilders_psychiana_is_read() {
    let Some(result) = read_and_check("cb-psychiana/demo_psychiana.csv") else { return };
    assert_counts(&result, &[("id", 114), ("url", 113)]);
    assert_shown(&result, "Location");
    assert_unshown(&result, &["Contentdm file path"]);
    assert_eq!(result.items[0].id, "demo_psychiana_yt1");
}

#[test]
fn waxs_demo_is_read() {
    let Some(result) = read_and_check("wax/_data/qatar.csv") else { return };
    assert_counts(&result, &[("id", 12), ("title", 12), ("images", 12)]);
    assert_eq!(result.items[0].id, "obj1");
}

#[test]
fn nmwas_csv_is_read() {
    let Some(result) = read_and_check("nmwa/NMWA_Data.csv") else { return };
    assert_counts(&result, &[("id", 2212), ("maker", 2212), ("images", 2048), ("url", 1849)]);
}

#[test]
fn crystal_bridges_csv_is_read() {
    let Some(result) = read_and_check("crystal-bridges/LOD CBMAA Objects.csv") else { return };
    assert_counts(&result, &[("id", 1556), ("title", 0), ("years", 1556)]);
    assert_unshown(&result, &["Data date"]);
}

#[test]
fn the_autrys_tables_are_read() {
    let Some(result) = read_and_check("autry-tables") else { return };
    assert_counts(&result, &[("id", 193), ("title", 193), ("url", 193), ("maker", 175), ("images", 165)]);
}

#[test]
fn the_amon_carters_xml_is_read() {
    let Some(result) = read_and_check("amon-carter-xml/acm-objects1.xml") else { return };
    assert_counts(&result, &[("id", 999), ("title", 999), ("number", 999), ("date", 999)]);
}

#[test]
fn chicagos_json_is_read_with_no_years_in_its_makers() {
    let Some(result) = read_and_check("aic-json/artworks") else { return };
    assert_counts(&result, &[("id", 10), ("number", 10), ("type", 10)]);
    assert_unshown(&result, &["Thumbnail lqip", "Is boosted", "Updated at"]);
    assert_no_match(&result.makers().join("\n"), r"\d{4}");
}

#[test]
fn leipzigs_csv_is_read() {
    let Some(result) = read_and_check("leipzig-sgm/Metadaten_SGM.csv") else { return };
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
    let Some(result) = read_and_check("berlin-stadtmuseum/data.csv") else { return };
    assert_counts(&result, &[("id", 125), ("maker", 115)]);
    assert_eq!(result.items[0].date, "1823");
}

#[test]
fn hinos_geojson_is_read_with_its_true_types() {
    let Some(result) = read_and_check("hino/data.geojson") else { return };
    assert_counts(&result, &[("id", 88), ("title", 88), ("url", 88)]);
    assert_shown(&result, "Description");
    assert!(result.items.iter().all(|item| item.item_type != "Feature"));
}

/// Each export, the most doubts that it may raise, and its second record's id, number, title, maker, years and type.
#[rustfmt::skip]
const VALUES: [(&str, usize, &str); 12] = [
    ("met/met.csv", 1, "237|1970.35.1|Armchair|Attributed to Pottier and Stymus Manufacturing Company|1870 1875|Furniture"),
    ("cb-demo/_data/demo-metadata.csv", 2, "demo_002|Postcard_032|Spokane County Court House, Spokane, Washington|Spokane Post Card Co.|1912 1912|Image"),
    ("cb-psychiana", 0, "demo_psychiana841|MG101_b7_f4_013|$10,000 Reward||1946 1946|Text"),
    ("wax/_data/qatar.csv", 0, "obj2||Sulwan Al-Muta'a|Unknown|1300 1399|manuscript"),
    ("nmwa", 0, "3197|W2006.020|Rungius Country|William Acheff|2000 2000|Painting"),
    ("crystal-bridges", 1, "125|2010.92|||1830 1830|Painting"),
    ("autry-tables", 0, "87.46.1|87.46.1|An Incident in the Opening up of a Cattle Country|Remington, Frederic|1887 1887|painting"),
    ("amon-carter-xml", 0, "1980.51|1980.51|Cardinal Grosbeak (Loxia cardinalis)||1791 1791|Watercolors"),
    ("aic-json", 0, "16|1887.249|The Fall of the Giants|Salvator Rosa|1663 1663|etching"),
    ("leipzig-sgm", 0, "BB045241|F/6422/2005|Negativ|Vogel, Hermann|1903 1903|Negativ"),
    ("berlin-stadtmuseum", 1, "GEM_68_53|GEM 68/53|Segelboote am Wannsee|Wunderwald, Gustav|1930 1930|"),
    ("hino", 0, "2||金剛寺仁王門|||重要文化財"),
];
