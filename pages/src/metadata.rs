//! What a page tells search engines and link previews.

use serde_json::{Map, Value, json};
use vitrine_shared::vocabulary::tokens;
use vitrine_shared::{Item, Media, names, tidy};

use crate::pictures;

const SUMMARY_CHARS: usize = 200;
/// In words.
const LONGEST_NAME: usize = 5;
const GROUP_WORDS: [&str; 24] = [
    "after",
    "and",
    "anonymous",
    "artist",
    "attributed",
    "brothers",
    "century",
    "circle",
    "co",
    "company",
    "culture",
    "factory",
    "follower",
    "ltd",
    "manufactory",
    "people",
    "pottery",
    "press",
    "school",
    "studio",
    "unidentified",
    "unknown",
    "works",
    "workshop",
];

/// schema.org's type, by a part of the item's.
const TYPES: [(&str, &str); 7] = [
    ("painting", "Painting"),
    ("photograph", "Photograph"),
    ("drawing", "Drawing"),
    ("sculpture", "Sculpture"),
    ("print", "VisualArtwork"),
    ("manuscript", "Manuscript"),
    ("poster", "Poster"),
];

/// A line or two, for under the title.
pub fn summary(item: &Item, prose: &[&str]) -> String {
    let heading = [&item.maker, &item.date, &item.item_type].map(String::as_str);
    let heading = heading.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
    let parts = [heading.trim_end_matches('.')].into_iter().chain(prose.first().copied());
    let text = tidy(&parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(". "));
    match text.char_indices().nth(SUMMARY_CHARS) {
        Some((end, _)) => text[..text[..end].rfind(' ').unwrap_or(end)].to_owned() + "…",
        None => text,
    }
}

pub fn structured(item: &Item, title: &str, summary: &str, site_name: &str) -> Value {
    let own_type = item.item_type.to_lowercase();
    let kind =
        TYPES.iter().find(|(part, _)| own_type.contains(part)).map_or("CreativeWork", |(_, kind)| kind);
    let creators: Vec<Value> = names::split(&item.maker).map(creator).collect();
    let one_year = item.years.filter(|[first, last]| first == last && (1000..=9999).contains(first));
    object([
        ("@context", json!("https://schema.org")),
        ("@type", json!(kind)),
        ("name", json!(title)),
        ("url", json!(item.page)),
        ("description", json!(summary)),
        ("image", json!(pictures::shared(item).map(|picture| image(item, picture)))),
        ("creator", json!(creators)),
        ("dateCreated", json!(one_year.map(|[year, _]| year.to_string()))),
        ("temporal", json!(item.date)),
        ("genre", json!(item.item_type)),
        ("identifier", json!(item.number)),
        ("keywords", json!(item.subjects)),
        ("license", json!(item.rights.as_ref().map(|rights| &rights.url))),
        ("copyrightNotice", json!(item.rights.as_ref().map(|rights| &rights.label))),
        ("sameAs", json!(item.url)),
        (
            "provider",
            json!((!site_name.is_empty()).then(|| json!({ "@type": "Organization", "name": site_name }))),
        ),
    ])
}

/// A maker may be a culture, a workshop or a firm. Only what is surely a person's name is called one.
fn creator(maker: &str) -> Value {
    let name = names::without_biography(maker);
    let words = tokens(name);
    let has_life_dates = name != maker;
    let is_a_full_name =
        (2..=LONGEST_NAME).contains(&words.len()) && !words.iter().all(|word| is_of_a_people(word));
    let is_a_group = words.iter().any(|word| GROUP_WORDS.contains(&word.as_str())) || name.contains('&');
    match !is_a_group && (has_life_dates || is_a_full_name) {
        true => json!({ "@type": "Person", "name": name }),
        false => json!(name),
    }
}

/// As "Dutch", "Ancient Greek" and "South Italian" are.
fn is_of_a_people(word: &str) -> bool {
    ["ish", "an", "ese", "ch", "ern", "ancient", "greek", "north", "south", "east", "west", "central"]
        .iter()
        .any(|ending| word.ends_with(ending))
}

/// Search engines look for a picture's licence on the picture itself.
fn image(item: &Item, picture: &Media) -> Value {
    object([
        ("@type", json!("ImageObject")),
        ("contentUrl", json!(picture.src)),
        ("url", json!(picture.src)),
        ("license", json!(item.rights.as_ref().map(|rights| &rights.url))),
        ("copyrightNotice", json!(item.rights.as_ref().map(|rights| &rights.label))),
    ])
}

/// Without the members that are empty.
fn object<const N: usize>(members: [(&str, Value); N]) -> Value {
    let is_empty =
        |value: &Value| value.is_null() || value == "" || value.as_array().is_some_and(Vec::is_empty);
    let filled = members.into_iter().filter(|(_, value)| !is_empty(value));
    Value::Object(filled.map(|(name, value)| (name.to_owned(), value)).collect::<Map<_, _>>())
}

#[cfg(test)]
mod tests {
    use vitrine_shared::Rights;

    use super::*;

    #[test]
    fn only_a_person_is_called_one() {
        for maker in ["Wenna Trelask", "Penhale, Jory", "Giotto (Italian, 1267–1337)"] {
            assert_eq!(creator(maker)["@type"], "Person", "{maker}");
        }
        for maker in ["Dutch", "South Italian", "Quay Works", "Workshop of Jory Penhale", "Unknown potter"] {
            assert_eq!(creator(maker), maker);
        }
    }

    #[test]
    fn a_picture_carries_its_licence() {
        let licence = "https://creativecommons.org/licenses/by/4.0/";
        let item = Item {
            images: vec![Media { src: "https://m.example/1.jpg".into(), ..Media::default() }],
            rights: Some(Rights { label: "CC BY".into(), url: licence.into() }),
            ..Item::default()
        };
        let image = &structured(&item, "Jug", "", "")["image"];
        let members = ["@type", "contentUrl", "license"].map(|name| &image[name]);
        assert_eq!(members, ["ImageObject", "https://m.example/1.jpg", licence]);
    }
}
