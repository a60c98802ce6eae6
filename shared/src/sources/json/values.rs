//! Turns any JSON record into named values.

use serde_json::{Map, Value};

use crate::Field;
use crate::plan::Judge;
use crate::roles::words;
use crate::xml::as_text;

/// Members of an object that stand for it, as in JSON-LD and Omeka S.
const STANDS_FOR: [&str; 4] = ["@value", "display_title", "o:label", "@id"];
/// Members that make an object a thing of its own, whose flags do not speak for the record.
const NAMING: [&str; 6] = ["name", "title", "label", "term", "value", "text"];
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

/// Each field is named by its path, less the places in lists. A part that the judge objects to is left out.
pub fn fields(record: &Value, judge: &mut Judge) -> Vec<Field> {
    let mut reader = Reader { fields: Vec::new(), judge };
    reader.add(record, "", false);
    reader.fields
}

struct Reader<'a, 'rules> {
    fields: Vec<Field>,
    judge: &'a mut Judge<'rules>,
}

impl Reader<'_, '_> {
    fn add(&mut self, value: &Value, name: &str, is_in_list: bool) {
        match value {
            Value::Array(list) => list.iter().for_each(|value| self.add(value, name, true)),
            Value::Object(members) => self.add_object(members, name, is_in_list),
            _ => self.push(name, text(value), None),
        }
    }

    fn add_object(&mut self, members: &Map<String, Value>, name: &str, is_in_list: bool) {
        let is_named = STANDS_FOR.iter().chain(&NAMING).any(|key| members.contains_key(*key));
        let is_part = !name.is_empty() && (is_in_list || is_named);
        if is_part && self.judge.objection_to_object(members).is_some() {
            return;
        }
        match STANDS_FOR.iter().find_map(|key| members.get(*key).and_then(text)) {
            Some(standing) if !name.is_empty() => {
                self.push(name, Some(standing), members.get("property_label").and_then(Value::as_str))
            }
            _ => members.iter().for_each(|(key, value)| {
                self.add(
                    value,
                    &if name.is_empty() { key.clone() } else { format!("{name}.{key}") },
                    is_in_list,
                )
            }),
        }
    }

    fn push(&mut self, name: &str, text: Option<String>, label: Option<&str>) {
        let Some(text) = text.map(|text| as_text(&text)).filter(|text| !text.is_empty()) else { return };
        match self.fields.iter().rposition(|field| field.name == name) {
            Some(known) => self.fields[known].values.push(text),
            // A flag is read however late it comes.
            None if self.fields.len() < MOST_FIELDS || self.judge.has_rule_for(name) => self
                .fields
                .push(Field::new(name, &label.map_or_else(|| label_of(name), String::from), vec![text])),
            None => {}
        }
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
    use crate::plan::Rules;

    fn fields(record: &Value) -> Vec<Field> {
        super::fields(record, &mut Judge::new(&Rules { guesses_flags: true, ..Rules::default() }))
    }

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
