use serde::{Deserialize, Serialize};

use super::translation::{Langs, Translation};

/// One record of a collection. Empty members are left out of its JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Item {
    /// The repository's own, stable id.
    pub id: String,
    /// Whatever the source needs to find the item again.
    #[serde(rename = "ref", skip_serializing_if = "String::is_empty")]
    pub reference: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub source: String,
    /// The source's label, when results come from several.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub collection: String,
    pub title: String,
    /// The accession or object number.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub number: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub maker: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub date: String,
    /// The first and last year that `date` can mean. Years BC are negative.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub years: Option<[i32; 2]>,
    #[serde(rename = "type", skip_serializing_if = "String::is_empty")]
    pub item_type: String,
    /// Every type, when there are several. `item_type` is the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<String>,
    /// The repository's own page for the item.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub url: String,
    /// The address of Vitrine's page for the item, where there is one.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub page: String,
    /// Present when the pictures are to be shown only once the visitor asks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cover: Option<Cover>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thumbnail: Option<Media>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fields: Vec<Field>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub images: Vec<Media>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alt_texts: Vec<AltText>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sounds: Vec<Media>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub videos: Vec<Media>,
    /// Documents. The `id` of each is its file's name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub downloads: Vec<Media>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub subjects: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub related: Vec<Related>,
    /// For those of `related` that can be opened.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub related_refs: Vec<RelatedRef>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rights: Option<Rights>,
    /// Those of `title`, `number`, `maker`, `date`, `type` and `subjects` that an index leaves out
    /// of its words.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unsearched: Vec<String>,
    #[serde(skip_serializing_if = "Langs::is_empty")]
    pub langs: Langs,
    /// Only on the way into an index. An answer is in one language.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub translations: Vec<Translation>,
    /// Whether asking for the item by its `ref` gives more than this.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub brief: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Field {
    pub name: String,
    pub label: String,
    pub values: Vec<String>,
    /// The heading that it stands under, from a schema.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub group: String,
    /// An XML Schema type such as `date`, from a schema.
    #[serde(rename = "type", skip_serializing_if = "String::is_empty")]
    pub data_type: String,
    /// Shown, but left out of an index's words.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unsearched: bool,
    /// The language of its values, and of its label, where that is not the language of the rest.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub lang: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub label_lang: String,
}

impl Field {
    pub fn new(name: &str, label: &str, values: Vec<String>) -> Self {
        Self { name: name.into(), label: label.into(), values, ..Self::default() }
    }
}

/// A picture, sound or video. A number is zero when it is unknown or does not apply.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Media {
    pub src: String,
    /// Images that share an id are sizes of one picture.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub id: String,
    #[serde(skip_serializing_if = "is_zero")]
    pub width: u32,
    #[serde(skip_serializing_if = "is_zero")]
    pub height: u32,
    /// In seconds.
    #[serde(skip_serializing_if = "is_zero")]
    pub duration: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Related {
    pub id: String,
    pub title: String,
    /// How this item stands to the other, such as "Drawn by".
    pub relation: String,
}

/// How to open the related item that has this id.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct RelatedRef {
    pub id: String,
    #[serde(rename = "ref")]
    pub reference: String,
}

/// What the picture with this id shows, for those who cannot see it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct AltText {
    pub id: String,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rights {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub label: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub url: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Cover {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub reason: String,
}

impl Item {
    pub fn has_picture(&self) -> bool {
        self.thumbnail.is_some() || !self.images.is_empty()
    }

    pub fn all_types(&self) -> &[String] {
        match self.types.is_empty() && !self.item_type.is_empty() {
            true => std::slice::from_ref(&self.item_type),
            false => &self.types,
        }
    }

    /// Visits every picture, sound, video and download, and drops those for which `keep` is false.
    pub fn retain_media(&mut self, mut keep: impl FnMut(&mut Media) -> bool) {
        self.thumbnail.take_if(|thumbnail| !keep(thumbnail));
        for list in [&mut self.images, &mut self.sounds, &mut self.videos, &mut self.downloads] {
            list.retain_mut(&mut keep);
        }
    }
}

fn is_zero(number: &u32) -> bool {
    *number == 0
}
