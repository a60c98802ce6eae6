//! Omeka Classic's JSON, as version 3.2 sends it, and the record that it stands for.

use std::collections::HashMap;

use serde::Deserialize;

use crate::Media;
use crate::plan::Record;
use crate::settings::SourceConfig;
use crate::xml::as_text;

const RIGHTS: &str = "Rights";

#[derive(Clone, Deserialize)]
pub struct OmekaItem {
    pub id: u64,
    pub public: bool,
    item_type: Option<Named>,
    files: Option<Count>,
    #[serde(default)]
    tags: Vec<Named>,
    element_texts: Vec<ElementText>,
}

#[derive(Clone, Deserialize)]
struct Named {
    name: Option<String>,
}

#[derive(Clone, Deserialize)]
struct Count {
    count: u32,
}

#[derive(Clone, Deserialize)]
struct ElementText {
    #[serde(default)]
    html: bool,
    text: Option<String>,
    element: Named,
}

#[derive(Deserialize)]
pub struct File {
    id: u64,
    file_urls: FileUrls,
    #[serde(default)]
    has_derivative_image: bool,
    mime_type: Option<String>,
    order: Option<u32>,
    original_filename: Option<String>,
}

#[derive(Deserialize)]
struct FileUrls {
    original: Option<String>,
    fullsize: Option<String>,
    thumbnail: Option<String>,
}

impl ElementText {
    fn plain(&self) -> String {
        let text = self.text.as_deref().unwrap_or_default();
        if self.html { as_text(text) } else { text.trim().to_owned() }
    }

    /// The address of its first link, unless its text gives that too.
    fn link(&self) -> Option<&str> {
        let (_, rest) = self.text.as_deref().filter(|_| self.html)?.split_once("href=")?;
        let address = rest.split(['"', '\'']).nth(1)?;
        (address.starts_with("http") && !self.plain().contains(address)).then_some(address)
    }
}

impl OmekaItem {
    pub fn has_files(&self) -> bool {
        self.files.as_ref().is_some_and(|files| files.count > 0)
    }

    pub fn title(&self) -> String {
        self.texts_of("Title").next().map(ElementText::plain).unwrap_or_default()
    }

    fn texts_of(&self, element: &'static str) -> impl Iterator<Item = &ElementText> {
        self.element_texts.iter().filter(move |own| own.element.name.as_deref() == Some(element))
    }

    /// With no files yet.
    pub fn record(&self, config: &SourceConfig) -> Record {
        let texts: Vec<String> = self.element_texts.iter().map(ElementText::plain).collect();
        let names = self.element_texts.iter().map(|own| own.element.name.as_deref().unwrap_or_default());
        let mut values: Vec<(&str, &str)> = names.zip(texts.iter().map(String::as_str)).collect();
        // "Some rights reserved" says little without the licence that it links to.
        values.extend(self.texts_of(RIGHTS).find_map(ElementText::link).map(|address| (RIGHTS, address)));
        Record {
            types: self.item_type.iter().filter_map(|own| own.name.clone()).collect(),
            subjects: self.tags.iter().filter_map(|tag| tag.name.clone()).collect(),
            url: config.under(&format!("items/show/{}", self.id)),
            ..Record::of_values(&self.id.to_string(), &values, &HashMap::new())
        }
    }
}

pub fn add_files(record: &mut Record, mut files: Vec<File>) {
    files.sort_by_key(|file| (file.order.unwrap_or(u32::MAX), file.id));
    let media = |src: Option<String>| src.map(|src| Media { src, ..Media::default() });
    for File { file_urls: urls, has_derivative_image, mime_type, original_filename, .. } in files {
        let mime_type = mime_type.unwrap_or_default();
        // Where there is none, its address is that of an icon.
        if has_derivative_image {
            record.thumbnail = record.thumbnail.take().or(media(urls.thumbnail));
            record.images.extend(media(urls.fullsize));
        }
        let original = media(urls.original);
        match mime_type.split_once('/').unwrap_or_default() {
            ("image", "jpeg" | "png" | "gif" | "webp") if !has_derivative_image => {
                record.images.extend(original)
            }
            ("image", _) if has_derivative_image => {}
            ("audio", _) => record.sounds.extend(original),
            ("video", _) => record.videos.extend(original),
            _ => {
                let path = original_filename.unwrap_or_default();
                let id = path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
                record.downloads.extend(original.map(|original| Media { id, ..original }));
            }
        }
    }
    record.thumbnail = record.thumbnail.take().or_else(|| record.images.first().cloned());
}
