//! A reply, element for element.
//!
//! Real data outgrows the published schema, so ids are text, numbers are 32 bits wide, and an item
//! may have any number of related items. An absent attribute is empty or zero.

#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    Page(Page),
    Fault(Fault),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fault {
    pub description: String,
    /// May hold anything, a database logon included.
    pub detail: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page {
    pub criteria: String,
    pub page_index: u32,
    pub results_per_page: u32,
    pub brief: bool,
    /// Matches on all pages.
    pub results: u32,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Item {
    pub id: String,
    pub title: String,
    pub thumbnail: Thumbnail,
    pub user_page: String,
    pub item_type: ItemType,
    pub record_id: String,
    pub fields: Vec<Field>,
    pub images: Vec<Image>,
    pub sounds: Vec<Sound>,
    pub videos: Vec<Video>,
    pub subjects: Vec<Subject>,
    pub related: Vec<RelatedItem>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Thumbnail {
    pub src: String,
    pub width: u32,
    pub height: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ItemType {
    pub id: u32,
    pub name: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Field {
    pub name: String,
    pub data_type: String,
    pub label: String,
    pub value: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    pub src: String,
    pub data_id: String,
    pub resolution: u32,
    pub depth: u32,
    pub width: u32,
    pub height: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sound {
    pub src: String,
    pub data_id: String,
    pub duration: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Video {
    pub src: String,
    pub data_id: String,
    pub width: u32,
    pub height: u32,
    pub frames: u32,
    pub duration: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Subject {
    pub id: String,
    pub name: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RelatedItem {
    pub description: String,
    pub forward_description: String,
    pub backward_description: String,
    pub item_id: String,
    pub item_title: String,
}
