//! Turns any JSON record into named values.

use serde_json::Value;

use crate::Field;
use crate::roles::{looks_private, words};
use crate::xml::as_text;

/// Members of an object that stand for it, as in JSON-LD and Omeka S.
const STANDS_FOR: [&str; 4] = ["@value", "display_title", "o:label", "@id"];
/// Words of names that are for the server's own use.
const INTERNAL: [&str; 9] =
    ["access", "acl", "permission", "permissions", "roles", "owner", "token", "secret", "password"];
const MOST_FIELDS: usize = 200;

/// What lies at `path`. A key may itself hold dots, and a number picks from a list.
pub fn at<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    if path.is_empty() {
        return Some(value);
    }
    let member = |key: &str| value.get(key).or_else(|| value.get(key.parse::<usize>().ok()?));
    let deeper = |(dot, _)| at(member(&path[..dot])?, &path[dot + 1..]);
    member(path).or_else(|| path.match_indices('.').find_map(deeper))
}

/// Of a list, the first.
pub fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        // Some servers write every number as a fraction, a total or a year too.
        Value::Number(number) => Some(number.to_string().trim_end_matches(".0").to_owned()),
        Value::Bool(flag) => Some(flag.to_string()),
        Value::Array(list) => text(list.first()?),
        _ => None,
    }
}

/// With a key, a server may send what it marks as not public.
pub fn is_private(value: &Value) -> bool {
    ["is_public", "o:is_public"].iter().any(|key| value[key] == false)
}

pub fn is_internal(name: &str) -> bool {
    let is_marked = name.split('.').any(|key| key.starts_with(['_', '@']));
    is_marked || looks_private(name) || words(name).iter().any(|word| INTERNAL.contains(&word.as_str()))
}

/// Each field is named by its path, less the places in lists.
pub fn fields(record: &Value) -> Vec<Field> {
    let mut fields = Vec::new();
    add(record, "", &mut fields);
    fields
}

fn add(value: &Value, name: &str, fields: &mut Vec<Field>) {
    let mut push = |text: Option<String>, label: Option<&str>| {
        let Some(text) = text.map(|text| as_text(&text)).filter(|text| !text.is_empty()) else { return };
        match fields.iter().rposition(|field| field.name == name) {
            Some(known) => fields[known].values.push(text),
            None if fields.len() < MOST_FIELDS => {
                fields.push(Field::new(name, &label.map_or_else(|| label_of(name), String::from), vec![text]))
            }
            None => {}
        }
    };
    match value {
        _ if is_private(value) => {}
        Value::Array(list) => list.iter().for_each(|value| add(value, name, fields)),
        Value::Object(members) => match STANDS_FOR.iter().find_map(|key| members.get(*key).and_then(text)) {
            Some(standing) if !name.is_empty() => push(Some(standing), value["property_label"].as_str()),
            _ => members.iter().for_each(|(key, value)| {
                add(value, &if name.is_empty() { key.clone() } else { format!("{name}.{key}") }, fields)
            }),
        },
        _ => push(text(value), None),
    }
}

/// "Creation date" for `creation_date`, `dcterms:creationDate` and Solr's `creation_date_tesim`.
fn label_of(name: &str) -> String {
    let mut words = words(name.rsplit(':').next().unwrap_or(name));
    let is_solr_type = |word: &String| {
        let flags = ["te", "dt", "s", "t", "i"].iter().find_map(|kind| word.strip_prefix(kind));
        flags.is_some_and(|flags| ["", "s", "i", "m", "si", "sm", "im", "sim", "xt"].contains(&flags))
    };
    if words.len() > 1 && name.contains('_') && words.last().is_some_and(is_solr_type) {
        words.pop();
    }
    let label = words.join(" ");
    let mut letters = label.chars();
    letters.next().map_or_else(|| name.to_owned(), |first| first.to_uppercase().chain(letters).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use serde_json::json;

    use super::*;

    #[test]
    fn a_path_passes_through_lists_and_dotted_keys() {
        let record = json!({ "a.b": { "c": [{ "d": 1 }, { "d": 2 }] } });
        assert_eq!(at(&record, "a.b.c.1.d"), Some(&json!(2)));
        assert_eq!(at(&record, "a.c"), None);
    }

    #[test]
    fn a_whole_number_has_no_point() {
        let texts = [json!(1850.0), json!(100), json!(10.05)].map(|number| text(&number).unwrap());
        assert_eq!(texts, ["1850", "100", "10.05"]);
    }

    #[test]
    fn values_are_named_and_private_ones_left_out() {
        let record = json!({
            "dcterms:creator": [
                { "@value": "Ada Fenwick", "property_label": "Made by" },
                { "@value": "A donor", "is_public": false },
            ],
            "place_name_tesim": ["Quay &amp; Harbour"],
            "sizes": [{ "cm": 2 }, { "cm": 3 }, null],
        });
        let expected = [
            Field::new("dcterms:creator", "Made by", vec!["Ada Fenwick".into()]),
            Field::new("place_name_tesim", "Place name", vec!["Quay & Harbour".into()]),
            Field::new("sizes.cm", "Sizes cm", vec!["2".into(), "3".into()]),
        ];
        assert_eq!(fields(&record), expected);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn a_value_is_found_at_its_fields_name(keys in prop::collection::vec("[a-cé:_]{1,3}(\\.[a-c])?", 1..5)) {
            let record = keys.iter().rev().fold(json!("found"), |inner, key| json!({ key: inner }));
            let [field] = fields(&record).try_into().unwrap();
            prop_assert!(!field.label.is_empty());
            prop_assert_eq!(at(&record, &field.name), Some(&json!("found")));
        }
    }
}
