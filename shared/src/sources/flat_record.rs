//! Makes an item of a record that is only named values, by what the names suggest.

use std::collections::HashMap;

use super::Repository;
use crate::roles::Role;
use crate::{Field, Item, Media};

/// `values` are names and values, in order. Each of `title`, `type`, `subjects`, `picture` and `link`
/// comes from the field that its guess names, or else from the one whose name fits best.
pub fn item(source: &Repository<'_>, values: &[(&str, &str)], labels: &HashMap<String, String>) -> Item {
    let (mut fields, mut places) = (Vec::<Field>::new(), HashMap::new());
    for (name, value) in values.iter().filter(|(name, value)| !name.is_empty() && !value.is_empty()) {
        let place = *places.entry(*name).or_insert_with(|| {
            fields.push(Field::new(name, labels.get(*name).map_or(name, String::as_str), Vec::new()));
            fields.len() - 1
        });
        fields[place].values.push((*value).to_owned());
    }
    let mut take = |role: Role, guess: &str| {
        let fit = |field: &Field| match source.guess(guess) {
            "" => role
                .fit(field.name.rsplit([':', '.']).next().unwrap_or_default())
                .or_else(|| role.fit(&field.label)),
            named => (field.name == named).then_some(0),
        };
        let best = (0..fields.len())
            .filter_map(|at| Some((fit(&fields[at])?, at)))
            .min()
            .map(|(_, at)| fields.remove(at));
        best.filter(|field| !source.bars(&field.name, &field.label))
            .map(|field| field.values)
            .unwrap_or_default()
    };
    let media = |links: Vec<String>| {
        links.into_iter().map(|src| Media { src, ..Media::default() }).collect::<Vec<_>>()
    };
    let images = media(take(Role::Picture, "picture"));
    Item {
        title: take(Role::Title, "title").into_iter().next().unwrap_or_default(),
        item_type: take(Role::Type, "type").into_iter().next().unwrap_or_default(),
        url: take(Role::Link, "link").into_iter().next().unwrap_or_default(),
        subjects: take(Role::Subjects, "subjects"),
        sounds: media(take(Role::Sound, "sound")),
        videos: media(take(Role::Video, "video")),
        thumbnail: images.first().cloned(),
        images,
        fields,
        ..Item::default()
    }
}
