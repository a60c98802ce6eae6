//! The items themselves: what a card shows, and the rest.

use serde::{Deserialize, Serialize};
use vitrine_shared::Media;

use super::names::FileId;

#[derive(Serialize, Deserialize)]
pub struct Block<'a> {
    /// A list of [`Kept`], which may serve several blocks, and where this block's start in it.
    pub details: (FileId, u32),
    #[serde(borrow)]
    pub cards: Vec<Card<'a>>,
}

#[derive(Serialize, Deserialize)]
pub struct Card<'a> {
    pub id: &'a str,
    pub title: &'a str,
    pub maker: &'a str,
    pub date: &'a str,
    pub years: Option<[i32; 2]>,
    pub item_type: &'a str,
    pub thumbnail: Option<StoredMedia<'a>>,
    pub images: Vec<StoredMedia<'a>>,
    /// Why its pictures are covered, if they are.
    pub cover: Option<&'a str>,
    pub title_lang: &'a str,
    pub type_lang: &'a str,
}

#[derive(Serialize, Deserialize)]
pub enum Kept<'a> {
    Here(#[serde(borrow)] Box<Details<'a>>),
    /// A file of its [`Details`] alone, since they are long.
    Apart(FileId),
}

#[derive(Default, Serialize, Deserialize)]
pub struct Details<'a> {
    pub number: &'a str,
    pub url: &'a str,
    pub fields: Vec<StoredField<'a>>,
    pub sounds: Vec<StoredMedia<'a>>,
    pub videos: Vec<StoredMedia<'a>>,
    pub downloads: Vec<StoredMedia<'a>>,
    pub subjects: Vec<&'a str>,
    pub subjects_lang: &'a str,
    /// All of them, if there are several.
    pub types: Vec<&'a str>,
    /// Id, title and relation.
    pub related: Vec<[&'a str; 3]>,
    /// The ids of the related items that the index holds too.
    pub openable: Vec<&'a str>,
    /// A picture's id, and its text.
    pub alt_texts: Vec<[&'a str; 2]>,
    /// The label and the address.
    pub rights: Option<[&'a str; 2]>,
    /// For too many pictures for a card, a file that lists them all as [`StoredMedia`].
    pub gallery: Option<FileId>,
}

#[derive(Serialize, Deserialize)]
pub struct StoredField<'a> {
    /// An index into the view's fields.
    pub number: u32,
    pub values: Vec<&'a str>,
    pub lang: &'a str,
}

#[derive(Serialize, Deserialize)]
pub struct StoredMedia<'a> {
    /// It may be relative to the manifest.
    pub src: &'a str,
    pub id: &'a str,
    pub width: u32,
    pub height: u32,
    pub duration: u32,
}

impl<'a> From<&'a Media> for StoredMedia<'a> {
    fn from(Media { src, id, width, height, duration }: &'a Media) -> Self {
        Self { src, id, width: *width, height: *height, duration: *duration }
    }
}
