//! What a page tells search engines and link previews.

use serde_json::{Map, Value, json};
use vitrine_shared::{Item, names, tidy};

use crate::pictures;

const SUMMARY_CHARS: usize = 200;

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
    let makers = names::split(&item.maker).map(names::without_biography);
    let creators: Vec<Value> = makers.map(|name| json!({ "@type": "Person", "name": name })).collect();
    let one_year = item.years.filter(|[first, last]| first == last && (1000..=9999).contains(first));
    let members = [
        ("@context", json!("https://schema.org")),
        ("@type", json!(kind)),
        ("name", json!(title)),
        ("url", json!(item.page)),
        ("description", json!(summary)),
        ("image", json!(pictures::shared(item).map(|picture| &picture.src))),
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
    ];
    let is_empty =
        |value: &Value| value.is_null() || value == "" || value.as_array().is_some_and(Vec::is_empty);
    let filled = members.into_iter().filter(|(_, value)| !is_empty(value));
    Value::Object(filled.map(|(name, value)| (name.to_owned(), value)).collect::<Map<_, _>>())
}
