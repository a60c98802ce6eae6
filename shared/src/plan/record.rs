//! What a reader or protocol found, before anything is decided about it.

use std::collections::HashMap;

use url::Url;

use crate::{AltText, Cover, Field, Item, Media, Related, Rights};

/// Named values, and those whose job the format fixes. It has no `Serialize`, since it may hold
/// anything: only a `Publisher` can make something of it to send.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    pub id: String,
    /// Hidden ones too, so that the plan can find where they are repeated.
    pub fields: Vec<Field>,
    pub title: String,
    /// As a field's `lang`: empty unless it is known to be another than the collection's first.
    pub title_lang: String,
    pub types_lang: String,
    pub subjects_lang: String,
    /// The whole record again as it reads in each further language, after that language's tag.
    pub versions: Vec<(String, Record)>,
    pub summary: Summary,
    pub types: Vec<String>,
    pub subjects: Vec<String>,
    pub related: Vec<Related>,
    /// The repository's own page.
    pub url: String,
    pub thumbnail: Option<Media>,
    pub images: Vec<Media>,
    pub alt_texts: Vec<AltText>,
    pub sounds: Vec<Media>,
    pub videos: Vec<Media>,
    pub downloads: Vec<Media>,
    pub rights: Rights,
    pub cover: Option<Cover>,
    /// What relative addresses start from. With none they are left alone, as an export's files are.
    pub base: Option<Url>,
    /// A `ref` that came with the record, from a protocol that makes its own.
    pub reference: String,
    /// Whether asking for the record by itself gives more.
    pub brief: bool,
}

/// What is worked out from a record's fields, where a source has done so already.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    pub maker: String,
    pub date: String,
    pub number: String,
    pub years: Option<[i32; 2]>,
}

impl Record {
    /// From names and values, in order. A name that has no label is its own.
    pub fn of_values(id: &str, values: &[(&str, &str)], labels: &HashMap<String, String>) -> Self {
        let mut fields = Vec::new();
        let mut places = HashMap::new();
        for (name, value) in values.iter().filter(|(name, value)| !name.is_empty() && !value.is_empty()) {
            let place = *places.entry(*name).or_insert_with(|| {
                let label = labels.get(*name).map_or(*name, String::as_str);
                fields.push(Field::new(name, label, Vec::new()));
                fields.len() - 1
            });
            fields[place].values.push((*value).to_owned());
        }
        Self { id: id.into(), fields, ..Self::default() }
    }
}

/// For the two sources whose records are stored as items: a snapshot, and a protocol that has only `search` and `item`.
impl From<Item> for Record {
    fn from(item: Item) -> Self {
        Self {
            types: item.all_types().to_vec(),
            id: item.id,
            fields: item.fields,
            title: item.title,
            title_lang: item.langs.title,
            types_lang: item.langs.item_type,
            subjects_lang: item.langs.subjects,
            versions: Vec::new(),
            summary: Summary { maker: item.maker, date: item.date, number: item.number, years: item.years },
            subjects: item.subjects,
            related: item.related,
            url: item.url,
            thumbnail: item.thumbnail,
            images: item.images,
            alt_texts: item.alt_texts,
            sounds: item.sounds,
            videos: item.videos,
            downloads: item.downloads,
            rights: item.rights.unwrap_or_default(),
            cover: item.cover,
            base: None,
            reference: item.reference,
            brief: item.brief,
        }
    }
}
